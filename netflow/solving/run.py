"""Answers an instance: lower it, find a solution that passes the checker, lift it, and check the lifted plan."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from netflow.model.instance import BUNDLES, Instance
from netflow.model.options import Options
from netflow.model.solution import Prices, Proof, Solution, Status
from netflow.model.trace import check_stepping_size
from netflow.model.vector import Vector
from netflow.solving import float_totals, horizon_search, starting_flow
from netflow.solving.attempts import Attempt, first_proved
from netflow.solving.choice import check_bundles
from netflow.solving.engines import choosing
from netflow.solving.engines.rounding import rounded_first
from netflow.solving.explain import Proved, explain
from netflow.solving.lowering import Chain, permits
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.verify import check


def answer(instance: Instance, options: Options) -> Result:
    result = _answer(instance, options)
    if result.status is Status.INFEASIBLE and result.proved.verdict.shortfall <= float_totals.ROUNDING_ERROR:
        for roomier in float_totals.with_more_room(instance):
            result = replace(_answer(roomier, options), network=instance.network)
            if result.status is not Status.INFEASIBLE:
                tolerance = max(result.tolerance, float_totals.TOLERANCE)
                return replace(result, tolerance=tolerance, notices=(float_totals.NOTICE, *result.notices))
    if result.status is Status.INFEASIBLE and options.advise:
        return horizon_search.advised(result, partial(_is_feasible, result.instance, options))
    return result


def _answer(instance: Instance, options: Options) -> Result:
    method = Method(options.method)
    if instance.horizon is not None:
        options.watch.tick("Expanding the network over time")
    chain = Chain.of(instance)
    check_bundles(chain, instance.problem, method)
    if options.start is not None:
        starting_flow.check_start(instance, options.start)
        options = replace(options, start=starting_flow.lowered(chain, options.start))
    return _result(chain, _proved(chain.static, options), method)


def checked_result(instance: Instance, solution: Solution, method: Method, chain: Chain | None = None) -> Result:
    """For a solution found elsewhere, such as in a student's game. If the instance was lowered, give its chain."""
    chain = chain or Chain(instance, instance, None, None)
    return _result(chain, Proved(instance, solution, check(instance, solution)), method)


def _proved(instance: Instance, options: Options, known: Solution | None = None) -> Proved:
    """For a static instance. ``known`` is a solution that an engine has already given."""
    if options.record:
        check_stepping_size(len(instance.network.nodes), len(instance.network.arcs), len(instance.commodities))
    solution, verdict = first_proved(_attempts(instance, options, known), partial(check, instance))
    if solution.status is not Status.INFEASIBLE or not instance.commodities or instance.problem.maximises_flow:
        return Proved(instance, solution, verdict)
    most = _proved(instance.demands_as_limits(), replace(options, record=False), solution.most_that_fits)
    return Proved(instance, solution, verdict, most)


def _attempts(instance: Instance, options: Options, known: Solution | None) -> Iterator[Attempt[Solution]]:
    """A named method has only itself."""
    method = Method(options.method)
    if known is not None:
        yield partial(
            rounded_first, known, instance.commodity_count * len(instance.network.arcs) > choosing.EXACT_FIRST_COLUMNS
        )
    if not instance.commodities and instance.conserves_flow and instance.terminals.demand > instance.terminals.supply:
        everywhere = Prices.of(Vector.full(len(instance.network.nodes), -1))
        yield lambda: [Solution(Status.INFEASIBLE, "adding up supply and demand", Proof(conflict=everywhere))]
    elif method is Method.AUTO:
        yield from choosing.attempts(instance, options)
    elif BUNDLES in instance.features - method.spec.features:
        lowered = permits.LOWERING(instance)
        yield lambda: [lowered.lift(method.solve(lowered.instance, options))]
    else:
        yield lambda: [method.solve(instance, options)]


def _is_feasible(instance: Instance, options: Options, horizon: int) -> bool:
    options.watch.tick(f"Trying a horizon of {horizon:,}")
    trial = Chain.of(replace(instance, horizon=horizon)).static
    trial = trial if trial.commodities else trial.with_costs(Vector.full(len(trial.network.arcs)))
    solution, _ = first_proved(_attempts(trial, Options(watch=options.watch), None), partial(check, trial))
    return solution.status is not Status.INFEASIBLE


def _result(chain: Chain, proved: Proved, method: Method) -> Result:
    instance, solution = chain.original, proved.solution
    plan = chain.lift(proved.verdict.plan) if solution.status is Status.OPTIMAL and proved.verdict.plan else None
    words = explain(proved, chain.origins, plan)
    timed = horizon_search.notices(instance.network, chain.expansion, plan) if chain.expansion else []
    return Result(
        network=instance.network,
        problem=instance.problem,
        method=method,
        engine=solution.engine,
        status=solution.status,
        summary=words.summary,
        reason=words.reason,
        verified=True,
        tolerance=max(
            proved.verdict.tolerance, proved.most_that_fits.verdict.tolerance if proved.most_that_fits else 0
        ),
        horizon=instance.horizon,
        proof_nodes=words.nodes,
        proof_arcs=words.arcs,
        notices=(*words.notices, *timed),
        proof=solution.proof if chain.static is instance else None,
        trace=solution.trace,
        rounds=solution.rounds,
        instance=instance,
        proved=proved,
        chain=chain,
    ).with_plan(plan)

"""Solves the problem ``frontier``: rules out an unbounded criterion, finds the boundary and has it checked."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from netflow.algorithms.kit.two_criteria import swapped, two_criteria
from netflow.frontier import budgets, dichotomic_search, sentences
from netflow.frontier.dichotomic_search import Sketch
from netflow.frontier.result import FrontierResult, recast
from netflow.frontier.weighted_lemon import RoundedLemon, WeightedLemon
from netflow.model.boundary import Boundary, Prove
from netflow.model.errors import InputError
from netflow.model.instance import CHOICES, PLAIN, Instance, Problem
from netflow.model.network import Network
from netflow.model.numbers import Number, is_computed
from netflow.model.options import Options
from netflow.model.solution import Status
from netflow.model.trace import check_stepping_size
from netflow.solving import choice
from netflow.solving.attempts import first_proved
from netflow.solving.engines.choosing import EXACT_FIRST_ARCS
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.verify.boundary import BoundaryChecker


def check_two_criteria(network: Network) -> None:
    if network.cost2_name is None:
        raise InputError("A second cost is needed: add a column named cost2 or CO2 to the arcs.")


def underlying_problem(network: Network, options: Options) -> Problem:
    """The one-criterion problem whose feasible flows are compared: min-cost, or min-cost-max-flow."""
    check_two_criteria(network)
    return Problem.MIN_COST if choice.has_demands(network, options) else Problem.MIN_COST_MAX_FLOW


def solve(instance: Instance, options: Options, sketch: Sketch | None = None) -> FrontierResult:
    if instance.features & CHOICES:
        return budgets.solve(instance, options, solve)
    method = Method(options.method)
    if options.record:
        check_stepping_size(len(instance.network.nodes), len(instance.network.arcs))
    first = _one_criterion_at_a_time(instance, options)
    result = recast(first, FrontierResult, network=instance.network, problem=Problem.FRONTIER, method=method)
    if first.flow_value is None:
        return result
    static, value = first.proved.instance, first.static.flow_value or 0
    choice.check_bundles(first.chain, Problem.FRONTIER, method)
    if options.record:
        check_stepping_size(len(static.network.nodes), len(static.network.arcs))

    def attempt(find: Callable[[Prove], Boundary]) -> Iterator[tuple[Boundary, BoundaryChecker]]:
        checker = BoundaryChecker(static, value, first.proved.solution.proof.value_prices)
        yield find(checker.prove), checker

    attempts = (partial(attempt, find) for find in _finders(static, value, options, sketch))
    (boundary, _), verdict = first_proved(attempts, lambda found: found[1].check(found[0]))
    result = replace(
        result,
        boundary=boundary,
        leeway=verdict.leeway,
        engine=boundary.engine,
        tolerance=max(verdict.tolerance, first.tolerance),
        proof=None,
        proof_nodes=(),
        proof_arcs=(),
        trace=boundary.trace,
    )
    summary, reason, notices = sentences.explanation(result, boundary, verdict.leeway)
    result = result.with_plan(result.plan(0).checked_plan)
    cheapest = boundary.points[0].cost
    return replace(
        result, summary=summary, reason=reason, notices=(*result.notices, *notices), cost=cheapest, objective=cheapest
    )


def _one_criterion_at_a_time(instance: Instance, options: Options) -> Result:
    """The result for the first cost alone, which fixes the flow value; or the result that shows there is no optimum."""
    method = Method.AUTO if options.method == Method.AUTO or not instance.features <= PLAIN else Method.NETWORK_SIMPLEX
    single = Options(method, watch=options.watch, advise=options.advise)
    first, arcs = answer(instance, single), instance.network.arcs
    if first.status is not Status.OPTIMAL or not (
        (arcs.capacity.unlimited & (arcs.cost2 < 0)).any() or (instance.network.nodes.cost2 < 0).any()
    ):
        return first
    second = answer(swapped(instance), single)
    if second.status is Status.OPTIMAL:
        return first
    name = second.network.cost_name
    summary = f"Unbounded: the second cost ({name}) can fall without end."
    return replace(second, summary=summary, reason=f"Take {name} as the cost. {second.reason}")


def _finders(
    instance: Instance, value: Number, options: Options, sketch: Sketch | None
) -> Iterator[Callable[[Prove], Boundary]]:
    """Ways to find the boundary, best first: exact ones come before floats, unless they would be slow."""
    method, watch = Method(options.method), options.watch

    def by_method(method: Method, prove: Prove) -> Boundary:
        boundary: Boundary = method.solve(two_criteria(instance, value), prove, options)
        return boundary

    def by_lemon(kind: type[WeightedLemon], prove: Prove) -> Boundary:
        solver = kind(two_criteria(instance, value))
        # A coarse boundary is for showing, or for when time runs out. On a small network it is often the whole one.
        walk_first = not is_small and sketch is None and watch.time_limit is None
        return dichotomic_search.solve(solver, prove, watch, sketch, solver.walk, walk_first)

    def by_program(arithmetic: str, prove: Prove) -> Boundary:
        from netflow.frontier.weighted_program import WeightedProgram  # HiGHS is slow to load.

        return dichotomic_search.solve(WeightedProgram(instance, value, watch, arithmetic), prove, watch, sketch)

    arcs = instance.network.arcs
    is_small, is_exact = len(arcs) <= EXACT_FIRST_ARCS, not isinstance(value, float)
    if method is not Method.AUTO:
        yield partial(by_method, method)
    elif instance.features <= PLAIN and is_exact:
        yield partial(by_lemon, WeightedLemon)
        if not is_small or any(map(is_computed, chain(arcs.cost, arcs.cost2))):
            yield partial(by_lemon, RoundedLemon)
        yield from [partial(by_program, "floats")] * (not is_small)
        yield partial(by_method, Method.BINS)
    else:
        kinds = {
            "rounded": is_small and is_exact,
            "floats": True,
            "floats afresh": True,
            "exact": is_small and is_exact,
        }
        yield from (partial(by_program, arithmetic) for arithmetic, applies in kinds.items() if applies)

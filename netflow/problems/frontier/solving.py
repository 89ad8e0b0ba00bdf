"""Poses the task, makes sure that both criteria have an optimum, runs a method and has its boundary checked."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace

from netflow.algorithms import dichotomic_search
from netflow.algorithms.bins import method as bins
from netflow.algorithms.dichotomic_search import Sketch
from netflow.analysis.frontier_checker import FrontierChecker, Verdict
from netflow.engines.weighted_lemon import WeightedLemon
from netflow.model.answer import Status
from netflow.model.boundary import Boundary, Prove
from netflow.model.errors import InputError, SolverError, TimeLimitError
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.result import Result
from netflow.model.task import Method, Options, Problem, Task
from netflow.model.trace import check_stepping_size
from netflow.problems import choice, over_time
from netflow.problems.frontier import wording
from netflow.problems.frontier.result import FrontierResult
from netflow.problems.single_commodity import EXACT_FIRST_ARCS, solve_task
from netflow.transforms.terminals import pose
from netflow.transforms.two_criteria import swapped, two_criteria


def check_two_criteria(network: Network) -> None:
    if network.cost2_name is None:
        raise InputError("A second cost is needed: add a column named cost2 or CO2 to the arcs.")


def solve(network: Network, problem: Problem, options: Options, sketch: Sketch | None = None) -> FrontierResult:
    """``sketch`` is shown the boundary as ``auto`` sharpens it."""
    check_two_criteria(network)
    posed = Problem.MIN_COST if choice.has_demands(network, options) else Problem.MIN_COST_MAX_FLOW
    expansion = None if options.horizon is None else over_time.expanded(network, posed, options)
    task = pose(network, posed, options.sources, options.sinks) if expansion is None else expansion.task
    if options.record:
        check_stepping_size(len(task.network.nodes), len(task.network.arcs))
    static = _one_criterion_at_a_time(task, options)
    base = static if expansion is None else over_time.explained(expansion, static, options)
    own = {field.name: getattr(base, field.name) for field in fields(Result)}
    own |= {"network": network, "problem": problem, "method": options.method}
    result = FrontierResult(expansion=expansion, **own)
    if static.status is not Status.OPTIMAL:
        return result
    boundary, verdict = _checked_boundary(task, static, options, sketch)
    cheapest = boundary.plans.first
    result = replace(
        result,
        boundary=boundary,
        leeway=verdict.leeway,
        engine=boundary.engine,
        tolerance=verdict.tolerance,
        objective=boundary.points[0].cost,
        cost=boundary.points[0].cost,
        flows=cheapest if expansion is None else expansion.arc_flows(cheapest),
        proof=None,
        proof_nodes=(),
        proof_arcs=(),
        trace=boundary.trace,
    )
    return wording.explained(result, over_maximum_flows=posed.maximises_flow)


def _one_criterion_at_a_time(task: Task, options: Options) -> Result:
    """The cheapest plan, which settles the flow's value; or why one of the criteria has no optimum."""
    single = Options(Method.NETWORK_SIMPLEX if options.method is Method.BINS else Method.AUTO, watch=options.watch)
    first, arcs = solve_task(task, single), task.network.arcs
    if first.status is not Status.OPTIMAL or not (arcs.capacity.unlimited & (arcs.cost2 < 0)).any():
        return first
    second = solve_task(swapped(task), single)
    if second.status is Status.OPTIMAL:
        return first
    name = second.network.cost_name
    summary = f"Unbounded: the second cost ({name}) can fall without end."
    return replace(second, summary=summary, reason=f"Take {name} as the cost. {second.reason}")


def _checked_boundary(task: Task, first: Result, options: Options, sketch: Sketch | None) -> tuple[Boundary, Verdict]:
    """The first boundary that passes the checker."""
    assert first.flow_value is not None and first.proof is not None
    failure: SolverError | None = None
    for attempt in _attempts(task, first.flow_value, options, sketch):
        checker = FrontierChecker(task, first.flow_value, first.proof.value_prices)
        try:
            boundary = attempt(checker.prove)
            return boundary, checker.check(boundary)
        except TimeLimitError:
            raise
        except SolverError as error:
            failure = error
    raise SolverError(f"No boundary passed the check ({failure}). Round the costs, or give them in other units.")


def _attempts(
    task: Task, flow_value: Number, options: Options, sketch: Sketch | None
) -> Iterator[Callable[[Prove], Boundary]]:
    """Ways to find the boundary, best first: exact ones come before floats, unless they would be slow."""
    criteria, watch = two_criteria(task, flow_value), options.watch

    def by_bins(prove: Prove) -> Boundary:
        return bins.solve(criteria, prove, watch, options.record)

    def by_lemon(prove: Prove) -> Boundary:
        return dichotomic_search.solve(WeightedLemon(criteria), prove, watch, sketch)

    def by_highs(prove: Prove, in_fractions: bool = False, warm: bool = True) -> Boundary:
        from netflow.engines.weighted_highs import WeightedHighs  # Slow to load, and most networks don't need it.

        return dichotomic_search.solve(WeightedHighs(criteria, watch, in_fractions, warm), prove, watch, sketch)

    is_small = len(task.network.arcs) <= EXACT_FIRST_ARCS
    if options.method is Method.BINS:
        yield by_bins
    elif task.network.has_shares or isinstance(flow_value, float):
        if is_small and not isinstance(flow_value, float):
            yield lambda prove: by_highs(prove, in_fractions=True)
        yield by_highs
        yield lambda prove: by_highs(prove, warm=False)
    else:
        yield from (by_lemon, by_bins) if is_small else (by_lemon, by_highs, by_bins)

"""Picks the way to solve, and accepts only an answer that passes the checker."""

from collections.abc import Iterator
from dataclasses import replace

from netflow.algorithms.gub import method as gub
from netflow.analysis import multicommodity_checker as checker
from netflow.analysis.checker import Rejected
from netflow.model.answer import Status
from netflow.model.errors import LimitError, SolverError, TimeLimitError
from netflow.model.multicommodity import Routing, RoutingTask
from netflow.model.network import Network
from netflow.model.task import Method, Options, Problem, Watch
from netflow.model.trace import check_stepping_size
from netflow.problems.horizon_search import advised
from netflow.problems.multicommodity import posing
from netflow.problems.multicommodity.explanation import explain
from netflow.problems.multicommodity.result import MulticommodityResult

EXACT_FIRST_COLUMNS = 1_500
"""Up to this many commodities times arcs, ``auto`` prefers the exact method to an approximate answer."""
STEPPING_COLUMNS = 5_000
EXACT_COLUMNS = 2_000_000


def solve(network: Network, problem: Problem, options: Options) -> MulticommodityResult:
    posed = posing.pose(network, problem, options)
    task = posed.task
    if options.record:
        _check_stepping_size(task)
    routing, tolerance = checked_routing(task, options)
    most = None
    if routing.status is Status.INFEASIBLE and not task.maximises:
        most, own_tolerance = checked_routing(task.relaxed(), replace(options, record=False), routing.most)
        tolerance = max(tolerance, own_tolerance)
    words = explain(posed, routing, most)
    result = MulticommodityResult(
        network=network,
        problem=problem,
        method=options.method,
        engine=routing.engine,
        status=routing.status,
        summary=words.summary,
        reason=words.reason,
        verified=True,
        tolerance=tolerance,
        horizon=options.horizon,
        proof_nodes=words.nodes,
        proof_arcs=words.arcs,
        notices=(*posing.notices(network, problem), *words.notices),
        trace=routing.trace,
        posed=posed,
        routing=replace(routing, most=most),
    )
    if routing.status is Status.INFEASIBLE and posed.expansion and options.advise and not task.maximises:
        demands = posed.own_nodes(task.ends.node[task.ends.is_sink & (task.ends.amount > 0)])
        return advised(result, posed.expansion, demands, lambda horizon: _fits(network, problem, options, horizon))
    if routing.status is not Status.OPTIMAL or routing.flows is None:
        return result
    value, cost = checker.delivered(task, routing.flows).sum(), checker.charges(task, routing.flows).sum()
    loads = posed.own_flows(routing.flows).loads(len(network.arcs))
    return replace(result, flows=loads, flow_value=value, cost=cost, objective=value if task.maximises else cost)


def _fits(network: Network, problem: Problem, options: Options, horizon: int) -> bool:
    trial = Options(horizon=horizon, watch=options.watch)
    return checked_routing(posing.pose(network, problem, trial).task, trial)[0].status is not Status.INFEASIBLE


def checked_routing(task: RoutingTask, options: Options, known: Routing | None = None) -> tuple[Routing, float]:
    """The first answer that passes, and the tolerance of its check. ``known`` is one that HiGHS has already given."""
    complaint = ""
    for routing in _candidates(task, options, known):
        try:
            return routing, checker.check(task, routing)
        except Rejected as rejection:
            complaint = f" ({rejection})"
    raise SolverError(
        f"No answer for the commodities passed the check{complaint}. If some numbers are many millions of times "
        "others, choose other units, or leave a capacity empty where a very large one means no limit."
    )


def _candidates(task: RoutingTask, options: Options, known: Routing | None) -> Iterator[Routing]:
    """Answers, best first, each worked out only if it is needed. A named method has only itself."""
    columns = _columns(task)
    if options.method is Method.GUB:
        if columns > EXACT_COLUMNS:
            raise LimitError(f"gub takes up to {EXACT_COLUMNS:,} commodities times arcs, not {columns:,}. Use auto.")
        yield gub.solve(task, options.watch, options.record)
        return
    from netflow.engines.multicommodity.scaled import rounded  # HiGHS is slow to load.

    can_be_exact = not task.network.has_shares and columns <= EXACT_COLUMNS
    if (approximate := known or _by_highs(task, options.watch)) is not None:
        if (in_fractions := rounded(approximate)) is not None:
            yield in_fractions
        if not can_be_exact or columns > EXACT_FIRST_COLUMNS:
            yield approximate
    if can_be_exact:
        yield gub.solve(task, options.watch)


def _by_highs(task: RoutingTask, watch: Watch) -> Routing | None:
    """None if the numbers defeat it."""
    from netflow.engines.multicommodity import arcs, paths

    try:
        return arcs.solve(task, watch) if task.network.has_shares else paths.solve(task, watch)
    except TimeLimitError:
        raise
    except SolverError:
        return None


def _columns(task: RoutingTask) -> int:
    return len(task.network.commodities) * len(task.network.arcs)


def _check_stepping_size(task: RoutingTask) -> None:
    network = task.network
    check_stepping_size(len(network.nodes), len(network.arcs))
    if _columns(task) > STEPPING_COLUMNS:
        raise LimitError(
            f"Stepping takes up to {STEPPING_COLUMNS:,} commodities times arcs; this network has "
            f"{len(network.commodities):,} commodities and {len(network.arcs):,} arcs."
        )

"""Advice on the horizon of a flow over time: where to start, and the shortest that works."""

from collections.abc import Callable
from dataclasses import replace

from netflow.model import limits
from netflow.model.errors import InputError, SolverError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.network import Network
from netflow.solving.lowering.time import Expansion
from netflow.solving.lowering.time.pruning import NEVER
from netflow.solving.result import Result
from netflow.verify import Plan

SEARCHED_PERIODS = 1_024
SEARCHED_ARCS = 200_000
"""The search goes at least this far, and at least to eight times the horizon and the size given."""


def is_timed(network: Network) -> bool:
    arcs, is_dated = network.arcs, network.last_dated_period is not None
    return bool(
        is_dated or arcs.transit_time.any() or (arcs.period != EVERY_PERIOD).any() or network.nodes.storage.any()
    )


def check_timed(network: Network) -> None:
    if not is_timed(network):
        raise InputError("It has no times: add a transit_time column to the arcs.")


def suggested_horizon(network: Network) -> int:
    """A horizon to start from: time for the last dated departure, and for two of the slowest arcs in a row."""
    arcs = network.arcs
    if network.last_dated_period is not None:
        return network.last_dated_period
    return int(max(2 * arcs.transit_time.max(initial=0), (arcs.period + arcs.transit_time).max(initial=0), 4))


def notices(network: Network, expansion: Expansion, plan: Plan | None) -> list[str]:
    pruning, found = expansion.pruning, []
    if network.last_dated_period is None and not (
        network.arcs.transit_time.any() or (network.arcs.period != EVERY_PERIOD).any()
    ):
        found.append("No arc has a transit_time, so every shipment arrives in the period in which it leaves.")
    if (network.nodes.holding_cost.nonzero() & ~network.nodes.storage.nonzero()).any():
        found.append("A holding cost has no effect at a node without storage.")
    quickest = int(pruning.earliest[pruning.ends.sinks].min(initial=NEVER))
    if plan is not None and not plan.value and expansion.horizon < quickest < NEVER:
        found.append(f"The horizon is too short for anything to arrive: that takes {quickest:,}.")
    return found


def advised(result: Result, works: Callable[[int], bool]) -> Result:
    """The infeasible result, saying which horizon works or how far none does."""
    expansion, terminals = result.expansion, result.instance.terminals
    is_due = (terminals.is_sink & (terminals.period != EVERY_PERIOD)).any()
    if expansion is None or is_due or (terminals.demand > terminals.supply and result.instance.conserves_flow):
        return result
    try:
        shortest, searched = _search(expansion, works)
    except SolverError as error:
        # The answer itself is proved, and must not be lost with the advice.
        return replace(result, notices=(*result.notices, f"The search for a longer horizon that works failed. {error}"))
    if shortest is None:
        hint = "" if result.network.nodes.storage.any() else " Nothing can wait, as no node has storage."
        return replace(
            result, reason=f"{result.reason} A longer horizon does not help, up to {searched:,} at least.{hint}"
        )
    summary = f"Infeasible: a horizon of {expansion.horizon:,} is too short. The shortest that works is {shortest:,}."
    return replace(result, summary=summary, shortest_horizon=shortest)


def _search(expansion: Expansion, works: Callable[[int], bool]) -> tuple[int | None, int]:
    """The horizon, if one is found, and how far the search went.

    It doubles and then bisects. But a lower bound applies in every period, so that with one a longer horizon can
    fail where a shorter one worked: then each horizon is tried in turn.
    """
    pruning, arcs, failed = expansion.pruning, expansion.original.network.arcs, expansion.horizon
    terminals = expansion.original.terminals
    needed = int(pruning.earliest[terminals.node[terminals.is_sink & (terminals.least > 0)]].max(initial=0))
    if needed == NEVER:
        return None, max(failed, SEARCHED_PERIODS)
    longest = max(SEARCHED_PERIODS, 8 * max(failed, needed, int((arcs.period + arcs.transit_time).max(initial=0))))
    width = expansion.instance.commodity_count
    budget = min(limits.EXPANDED_ARCS, max(SEARCHED_ARCS // width**2, 8 * pruning.size(max(failed, needed))))
    failed, stride = max(failed, needed - 1), 1
    while (trial := min(failed + stride, longest)) > failed and (size := pruning.size(trial)) <= budget:
        if works(trial):
            while trial - failed > 1:
                middle = (failed + trial) // 2
                failed, trial = (failed, middle) if works(middle) else (middle, trial)
            return trial, trial
        failed = trial
        stride, budget = (1, budget - max(size, SEARCHED_ARCS // 50)) if arcs.lower.any() else (2 * stride, budget)
    return None, failed

"""For a flow over time that is infeasible: the shortest horizon that works."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from netflow.model import limits
from netflow.model.errors import SolverError
from netflow.model.result import Result
from netflow.model.vector import Indices
from netflow.transforms.time_expansion import Expansion
from netflow.transforms.time_expansion.pruning import NEVER

R = TypeVar("R", bound=Result)

SEARCHED_PERIODS = 1_024
SEARCHED_ARCS = 200_000
"""The search goes at least this far, and at least to eight times the horizon and the size given."""


def advised(result: R, expansion: Expansion, demands: Indices, works: Callable[[int], bool]) -> R:
    """The infeasible result, saying which horizon works or how far none does. ``demands`` are original nodes."""
    result = replace(result, reason=_for_people(result.reason))
    try:
        shortest, searched = _search(expansion, demands, works)
    except SolverError as error:
        # The answer itself is proved, and must not be lost with the advice.
        return replace(result, notices=(*result.notices, f"The search for a longer horizon that works failed. {error}"))
    if shortest is None:
        hint = "" if expansion.original.nodes.storage.any() else " Nothing can wait, as no node has storage."
        return replace(
            result, reason=f"{result.reason} A longer horizon does not help, up to {searched:,} at least.{hint}"
        )
    summary = f"Infeasible: a horizon of {expansion.horizon:,} is too short. The shortest that works is {shortest:,}."
    return replace(result, summary=summary, shortest_horizon=shortest)


def _for_people(reason: str) -> str:
    """The proof speaks of the expanded network, where t@all is the sink t over all periods."""
    reason = re.sub(r"@(all|any)\b", "", reason)
    return f"{reason} After @ comes the period." if re.search(r"@\d", reason) else reason


def _search(expansion: Expansion, demands: Indices, works: Callable[[int], bool]) -> tuple[int | None, int]:
    """The horizon, if one is found, and how far the search went.

    It doubles and then bisects. But a lower bound applies in every period, so that with one a longer horizon can
    fail where a shorter one worked: then each horizon is tried in turn.
    """
    pruning, arcs, failed = expansion.pruning, expansion.original.arcs, expansion.horizon
    needed = int(pruning.earliest[demands].max(initial=0))
    if needed == NEVER:
        return None, max(failed, SEARCHED_PERIODS)
    longest = max(SEARCHED_PERIODS, 8 * max(failed, needed, int((arcs.period + arcs.transit_time).max(initial=0))))
    width = max(len(expansion.network.commodities), 1)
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

"""Shares as people give them: fractions of 1, percentages, rounded thirds, or parts."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from netflow.formats.report import ImportReport
from netflow.formats.tables.names import lookalike_of, lookalike_warning
from netflow.model.fields import EVERY_PERIOD
from netflow.model.messages import Message, Remedy
from netflow.model.network import ArcTable
from netflow.model.numbers import Number, divide, exact_text, show
from netflow.model.validation import MOST_OF_A_KIND, share_totals
from netflow.model.vector import Mask, Vector, grouped

_MOST_ROUNDING = Fraction(1, 40)
_MOST_NOTICES = 5


def normalised(
    arcs: ArcTable,
    field: str,
    given: Mask,
    place: Callable[[str, int], Message],
    report: ImportReport,
    *answers: Remedy,
) -> ArcTable:
    """With each node's shares scaled to add up to 1. A written 0 among real shares closes its arc.

    A node with a missing or a negative share is left for validation to report. ``answers`` are further ways to
    read shares that don't add up.
    """
    shares: Vector = getattr(arcs, field)
    ends = arcs.tail if field == "ratio" else arcs.head

    def at_nodes_with(some: Mask) -> Mask:
        return (np.bincount(ends[some], minlength=len(arcs.names)) > 0)[ends]

    totals, dated = share_totals(arcs, field), arcs.period != EVERY_PERIOD
    faulty = at_nodes_with((shares < 0) | shares.unlimited | (~given & (arcs.capacity > 0)))
    # Each period has shares of its own, unless undated rows tie the periods together.
    periods = np.where(at_nodes_with(~dated), 0, arcs.period + (0 if field == "ratio" else arcs.transit_time))
    groups, _ = grouped(ends, periods)
    order = np.lexsort((~dated, groups))
    starts = np.searchsorted(groups[order], np.arange(groups.max() + 2))
    leaders = order[starts[:-1]]
    factors: list[Number] = [1] * len(leaders)
    asked = rounded = 0
    for group in np.flatnonzero((totals.nonzero() & (totals - 1).nonzero() & ~faulty)[leaders]).tolist():
        arc = int(leaders[group])
        total = totals[arc]
        factors[group] = divide(1, total)
        if total == 100 or report.choices.shares_as_parts:
            continue
        sums = f"The shares at node {arcs.names[ends[arc]]} add up to {show(total)}"
        if _is_rounding(list(shares.take(order[starts[group] : starts[group + 1]])), total):
            if (rounded := rounded + 1) <= _MOST_NOTICES:
                report.note(place(f"{sums}. That was taken for rounding, and they were scaled to fit.", arc))
        elif (asked := asked + 1) <= MOST_OF_A_KIND:
            name = arcs.names[ends[arc]]
            trouble = f"{sums}, not to 1 or 100. Correct them, unless they are parts."
            if other := lookalike_of(name, arcs.names):
                advice = f"If not, correct the shares at {name}, which add up to {show(total)}, unless they are parts."
                trouble = f"{lookalike_warning(name, other)} {advice}"
            report.ask(
                place(trouble, arc), Remedy("read them as parts, like 2:1:1", {"shares_as_parts": True}), *answers
            )
    if rounded > _MOST_NOTICES:
        report.note(f"The rounded shares of {rounded - _MOST_NOTICES:,} more nodes were scaled to fit.")
    changes: dict[str, Any] = {field: shares * Vector.of(factors).take(groups)}
    if (closed := given & ~shares.nonzero() & at_nodes_with(shares.nonzero())).any():
        report.inform(
            place("A share of 0 means that the arc carries nothing, so its capacity is 0.", int(closed.argmax()))
        )
        changes["capacity"] = arcs.capacity.where(~closed)
    return replace(arcs, **changes)


def _is_rounding(shares: list[Number], total: Number) -> bool:
    """Whether rounding each share to the decimals in use can explain the gap."""
    whole = 1 if total < 10 else 100
    decimals = max(len(exact_text(divide(share, whole)).partition(".")[2]) for share in shares)
    gap = abs(Fraction(total) / whole - 1)
    explained = gap < Fraction(len(shares), 2 * 10**decimals) or gap <= Fraction(1, 1000)
    return decimals >= 2 and explained and gap <= _MOST_ROUNDING

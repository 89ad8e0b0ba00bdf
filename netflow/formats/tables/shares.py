"""Shares as people give them: fractions of 1, percentages, rounded thirds, or parts."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from netflow.formats.report import Answer, Choices, Report
from netflow.model.errors import Fault
from netflow.model.numbers import Number, divide, show, spell
from netflow.model.validation import MOST_OF_A_KIND
from netflow.model.vector import Indices, Mask, Vector

_MOST_ROUNDING = Fraction(1, 40)


def normalised(
    shares: Vector,
    given: Mask,
    ends: Indices,
    names: tuple[str, ...],
    place: Callable[[str, int], Fault],
    report: Report,
) -> tuple[Vector, Mask]:
    """Each node's shares scaled to add up to 1, and the arcs whose share is a written 0 among real ones.

    A node with a missing or a negative share is left for validation to report.
    """
    if not shares.any():
        return shares, np.zeros(len(ends), dtype=bool)
    totals = shares.finite().sum_by(ends, len(names))
    shared = np.bincount(ends[shares.nonzero()], minlength=len(names)) > 0
    broken = np.bincount(ends[(shares < 0) | shares.unlimited], minlength=len(names)) > 0
    lacking = np.bincount(ends[~given], minlength=len(names)) > 0
    closed = given & ~shares.nonzero() & shared[ends]
    uneven = np.flatnonzero(shared & ~broken & ~lacking & (totals - 1).nonzero())
    factors: list[Number] = [1] * len(names)
    order = np.argsort(ends, kind="stable")
    starts = np.searchsorted(ends[order], np.arange(len(names) + 1))
    asked = rounded = 0
    for node in uneven.tolist():
        total, arcs = totals[node], order[starts[node] : starts[node + 1]]
        factors[node] = divide(1, total)
        if total == 100 or report.choices.shares_as_parts:
            continue
        sums = f"The shares at node {names[node]} add up to {show(total)}"
        if _is_rounding(list(shares.take(arcs)), total):
            if (rounded := rounded + 1) <= 5:
                report.note(place(f"{sums}. That was taken for rounding, and they were scaled to fit.", int(arcs[0])))
        elif (asked := asked + 1) <= MOST_OF_A_KIND:
            about = place(f"{sums}, not to 1 or 100. Correct them, unless they are parts.", int(arcs[0]))
            report.ask(about, Answer("read them as parts, like 2:1:1", Choices(shares_as_parts=True)))
    if rounded > 5:
        report.note(f"The rounded shares of {rounded - 5:,} more nodes were scaled to fit.")
    return (shares * Vector.of(factors).take(ends) if len(uneven) else shares), closed


def _is_rounding(shares: list[Number], total: Number) -> bool:
    """Whether rounding each share to the decimals in use can explain the gap."""
    whole = 1 if total < 10 else 100
    decimals = max(len(spell(divide(share, whole)).partition(".")[2]) for share in shares)
    gap = abs(divide(total, whole) - 1)
    explained = gap < Fraction(len(shares), 2 * 10**decimals) or gap <= Fraction(1, 1000)
    return decimals >= 2 and explained and gap <= _MOST_ROUNDING

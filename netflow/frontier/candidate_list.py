"""The entering arc of the parametric simplex, from a short list that provably holds it.

A residual arc outside the tree has the reduced costs r1 and r2, and r1 + λ r2 >= 0 at the present λ. If r2 < 0, that
fails beyond λ = r1 / -r2, and the arc with the least such λ enters next. It is the one of least *slope* r2 / r1.

A pivot at λ leaves every r1 + λ r2 as it is, and changes only the rate r2 at which it moves. Suppose that since the
list was made, at λ0, no two nodes' second potentials have moved apart by more than an *allowance* K. Then no rate has
changed by more than K, so an arc can't enter before λ = (r1 + K λ0) / (K - r2), and never if r2 >= K. The list has
every arc that could so enter by a *horizon*. It is made anew before λ passes the horizon, and before λ rises at all
once the allowance is spent.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netflow.model.vector import Indices

PIVOTS = 64
"""The horizon is where this many arcs would have entered, if no pivot changed the others."""
_SAFE = 1 - 1e-9
"""Floats only narrow the choice, with this factor to cover their rounding. Whole numbers make it."""


class Outside(NamedTuple):
    """Residual arcs outside the tree. ``costs`` has a column for each criterion."""

    arcs: Indices
    origins: Indices
    targets: Indices
    costs: Indices


class Entering(NamedTuple):
    slot: int
    paid: int
    """r1"""
    saved: int
    """-r2"""


class CandidateList:
    def __init__(self, outside: Outside, potentials: Indices) -> None:
        """``potentials`` has a column for each criterion. The caller changes it in place."""
        self.outside, self.potentials = outside, potentials
        self.places: Indices = np.zeros(0, dtype=np.int64)
        self.listed = Outside(*(column[:0] for column in outside))
        self.horizon = 0.0
        """As a slope."""
        self.reference = potentials[:, 1].copy()
        self.allowance = self.spread = 0
        """``spread`` is at least how far the second potentials have moved apart from ``reference``."""

    def entering(self, paid: int, saved: int) -> Entering | None:
        """The arc of least slope, given that λ has reached ``paid / saved``. None if no arc lowers the second cost."""
        if len(self.places):
            reduced, slopes = self._priced(self.listed)
            slot = int(slopes.argmin())
            first, second = reduced[slot].tolist()
            if second < 0 and first * saved == -second * paid:
                return Entering(slot, first, -second)
            if slopes.item(slot) <= self.horizon and self._is_within_allowance():
                return _least(reduced, slopes, slot)
        if not self._refresh(paid / saved):
            return None
        reduced, slopes = self._priced(self.listed)
        return _least(reduced, slopes, int(slopes.argmin()))

    def replace(self, entered: Entering, arc: int, origin: int, target: int, first: int, second: int) -> None:
        """After a pivot: the arc that left takes the place of the one that entered."""
        (arcs, origins, targets, costs), slot = self.listed, entered.slot
        arcs[slot], origins[slot], targets[slot], costs[slot, 0], costs[slot, 1] = arc, origin, target, first, second
        self.spread += entered.saved

    def _priced(self, arcs: Outside) -> tuple[Indices, NDArray[np.float64]]:
        """Both reduced costs, and the slopes. Where r2 < 0, r1 is at least 1."""
        reduced = self.potentials.take(arcs.targets, axis=0)
        reduced -= self.potentials.take(arcs.origins, axis=0)
        reduced += arcs.costs
        return reduced, reduced[:, 1] / np.maximum(reduced[:, 0], 1)

    def _is_within_allowance(self) -> bool:
        if self.spread > self.allowance:
            self.spread = self._true_spread()
        return self.spread <= self.allowance

    def _true_spread(self) -> int:
        moved = self.potentials[:, 1] - self.reference
        return int(moved.item(moved.argmax()) - moved.item(moved.argmin()))

    def _refresh(self, reached: float) -> bool:
        """Makes the list anew at λ0 = ``reached``. Returns whether any arc can enter."""
        for column, part in zip(self.outside, self.listed, strict=True):
            column[self.places] = part
        reduced, slopes = self._priced(self.outside)
        if (least := slopes.min(initial=0)) == 0:
            return False
        soon = slopes.compress(slopes < least / 2)
        self.horizon = float(np.partition(soon, PIVOTS)[PIVOTS]) if len(soon) > PIVOTS else least / 2
        self.allowance, self.spread = self._true_spread() * 5 // 4, 0
        self.reference = self.potentials[:, 1].copy()
        # r1 + λ r2 <= K (λ - λ0), at a λ just past the horizon
        last = -1 / (self.horizon * _SAFE)
        lowest = (reduced[:, 1] - self.allowance) * last
        lowest += reduced[:, 0]
        self.places = np.flatnonzero(lowest <= -self.allowance * reached * _SAFE)
        self.listed = Outside(*(column.take(self.places, axis=0) for column in self.outside))
        return True


def _least(reduced: Indices, slopes: NDArray[np.float64], slot: int) -> Entering:
    """The arc of least slope exactly, given the least in floats."""
    if len(close := (slopes <= slopes.item(slot) * _SAFE).nonzero()[0]) > 1:
        slot = min(close.tolist(), key=lambda slot: Fraction(reduced.item(slot, 1), reduced.item(slot, 0)))
    return Entering(slot, reduced.item(slot, 0), -reduced.item(slot, 1))

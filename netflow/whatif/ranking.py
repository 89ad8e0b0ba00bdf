"""The order of the bottlenecks: by worth, then by the units for which it lasts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netflow.model.numbers import Number
from netflow.model.vector import Indices
from netflow.solving.residual import Floats


class Worth(NamedTuple):
    """The slope and the length of the first straight stretch of a limit's gain, which is concave."""

    rate: Number = 0
    units: Number = 0


class Ranking:
    """By limit: a ``Worth`` that it can't beat. A limit whose bound leads, and is its true worth, is the next best."""

    def __init__(self, prices: Sequence[Number]) -> None:
        self.rate, self.units = np.array(prices, dtype=float), np.zeros(len(prices))

    def leader(self) -> int:
        tied = np.flatnonzero(self.rate == self.rate.max())
        return int(tied[self.units[tied].argmax()])

    def lower(self, limits: Indices, rate: Floats, units: Floats) -> None:
        """Keeps, for each of these limits, the lower of its bound and the new one."""
        old, units = self.rate[limits], np.where(rate > 0, units, 0)
        is_lower = (rate < old) | ((rate == old) & (units < self.units[limits]))
        self.rate[limits[is_lower]], self.units[limits[is_lower]] = rate[is_lower], units[is_lower]

    def remove(self, limit: int) -> None:
        self.rate[limit] = -np.inf

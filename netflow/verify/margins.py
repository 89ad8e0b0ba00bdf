"""How far a comparison of floats may be off. Exact numbers get no margin.

A margin comes from the user's own numbers at that place: a capacity may be passed by TOLERANCE times that capacity.
Large numbers in the answer, such as potentials or a circulation, only add their rounding error, and only up to a cap.
So no answer can buy itself a wider margin by being large.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netflow.model.vector import Mask, Vector

TOLERANCE = 1e-7
ROUNDING = 1e-12
"""The most error that float arithmetic is taken to leave in a sum, as a part of the size of its terms."""


@dataclass(frozen=True)
class Margin:
    """For sums that should be 0, such as a node's balance."""

    smallest: float
    """The smallest number of that kind in the question. TOLERANCE times this is always allowed."""
    scale: float
    """A number that the answer is about, such as the total flow. TOLERANCE times this caps the rounding error."""

    def beside(self, terms: NDArray[np.float64]) -> NDArray[np.float64]:
        """The margin of each sum, given the size of its terms."""
        return TOLERANCE * self.smallest + np.minimum(ROUNDING * terms, TOLERANCE * self.scale)


def sizes(vector: Vector) -> NDArray[np.float64]:
    """Magnitudes, with 0 for UNLIMITED."""
    return np.abs(vector.finite().floats())


def smallest(*vectors: Vector) -> float:
    """The smallest magnitude that is not 0; or 0 if there is none."""
    found = np.concatenate([sizes(vector) for vector in vectors])
    return float(found[found > 0].min()) if found.any() else 0.0


def exceeds(amount: Vector, bound: Vector, margin: NDArray[np.float64] | float = 0.0) -> Mask:
    """Whether each amount is above its bound: in floats, by more than TOLERANCE times the bound, plus ``margin``."""
    if amount.is_exact:
        return amount > bound
    return np.asarray(amount.floats() > bound.floats() + TOLERANCE * sizes(bound) + margin)


def falls_short(amount: Vector, bound: Vector, margin: NDArray[np.float64] | float = 0.0) -> Mask:
    if amount.is_exact:
        return amount < bound
    return np.asarray(amount.floats() < bound.floats() - TOLERANCE * sizes(bound) - margin)

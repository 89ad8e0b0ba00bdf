"""The efficient boundary of two criteria, as a method claims it and the checker is asked to confirm it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from netflow.model.numbers import Number, divide
from netflow.model.solution import Prices
from netflow.model.trace import Trace
from netflow.model.vector import Indices, Vector


class Point(NamedTuple):
    """A plan's totals under the two criteria."""

    cost: Number
    cost2: Number


Weights: TypeAlias = tuple[Number, Number]
"""Of the first and the second criterion. Neither is negative."""

FIRST_ONLY: Weights = (1, 0)
SECOND_ONLY: Weights = (0, 1)

Prove: TypeAlias = Callable[[Weights, Vector, Prices], None]
"""Takes weights, flows of least weighted cost and the prices that show it. Prices are handed over as they are found,
since keeping them all would take corners times nodes of memory."""


def weighted(weights: Weights, point: Point) -> Number:
    return weights[0] * point.cost + weights[1] * point.cost2


def exchange_rates(points: Sequence[Point]) -> list[Number]:
    """By edge: how much of the first criterion is paid for each unit of the second that is saved."""
    return [divide(right.cost - left.cost, left.cost2 - right.cost2) for left, right in pairwise(points)]


class Supports(NamedTuple):
    """Weights under which no plan beats an edge's left corner, and its right one. Equal ones prove the edge."""

    left: Weights
    right: Weights

    def depth(self, run: Number, fall: Number) -> tuple[Number, Number]:
        """Between corners this far apart, any better plan lies in the triangle that the supporting lines make with
        the straight one. This is twice the triangle's area, as a numerator and a denominator."""
        (a, b), (c, d) = self
        turn = a * d - b * c
        return (max((d * fall - c * run) * (a * run - b * fall), 0), turn) if turn > 0 else (0, 1)

    def leeway(self, left: Point, right: Point) -> Point:
        """By criterion: the most that a plan could save on the line between the corners, at no cost in the other."""
        run, fall = right.cost - left.cost, left.cost2 - right.cost2
        above, below = self.depth(run, fall)
        return Point(divide(above, below * fall), divide(above, below * run)) if above else Point(0, 0)


@dataclass(frozen=True)
class Plans:
    """The flows at each corner, kept as what changes from one corner to the next."""

    first: Vector
    arcs: Indices
    flows: Vector
    """The new flow on each of ``arcs``."""
    ends: Indices
    """By corner: how many of the changes lead up to it."""

    @staticmethod
    def of(first: Vector, changed_arcs: list[Indices], flows: Vector) -> "Plans":
        """``changed_arcs`` has an item for each corner after the first."""
        arcs = np.concatenate([np.zeros(0, dtype=np.int64), *changed_arcs])
        return Plans(first, arcs, flows, np.cumsum([0, *map(len, changed_arcs)]))

    @cached_property
    def history(self) -> Vector:
        """The first flows, then the changes."""
        return Vector.join(self.first, self.flows)

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, corner: int) -> Vector:
        latest, count = np.arange(len(self.first)), self.ends[corner]
        np.maximum.at(latest, self.arcs[:count], len(latest) + np.arange(count))
        return self.history.take(latest)

    def __iter__(self) -> Iterator[Vector]:
        return map(self.__getitem__, range(len(self)))


@dataclass(frozen=True)
class Boundary:
    engine: str
    points: tuple[Point, ...]
    """The corners, by rising cost."""
    plans: Plans
    supports: tuple[Supports, ...]
    """By edge."""
    trace: Trace | None = None

    @property
    def is_complete(self) -> bool:
        return all(left == right for left, right in self.supports)


class NextCorner(NamedTuple):
    """A corner, as the changes from the one before, with the weights and prices that prove the edge between them."""

    weights: Weights
    prices: Prices
    arcs: Indices
    flows: Indices
    """On ``arcs``."""


Walk: TypeAlias = Callable[[Indices], Iterator[NextCorner | None]]
"""Given flows of least first cost, yields the corners from left to right, and None now and then while it works.
It may stop short of the last."""


class WeightedSolver(Protocol):
    """Finds the flow of least weighted cost, again and again. Its arrays are in units of its own."""

    name: str
    costs: NDArray[Any]
    """A row for each criterion and a column for each of the network's arcs."""
    unit: int
    """``costs @ abs(flows) / unit`` is the point."""

    def minimise(self, weights: Weights) -> tuple[Weights, NDArray[Any]]:
        """The weights used, which are others nearby if those given are too wide, and the flows."""
        ...

    def prices(self) -> Prices:
        """Those that prove the last flows."""
        ...

    def vector(self, flows: NDArray[Any]) -> Vector:
        """Flows in the network's units."""
        ...

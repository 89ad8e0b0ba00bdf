"""The least weighted cost that prices allow, by weak duality. A large boundary needs thousands of these floors.

What the terminals send and receive counts as flow on arcs from one extra node and to another. The weighted cost of any
flow is then the worth of its value plus each arc's reduced cost times its flow, which is least at a bound.

Neighbouring edges have nearly the same weights and prices, so most reduced costs keep their sign. Those arcs are summed
once, and for each further set of prices only the nodes and the other arcs are looked at.
"""

import math
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from netflow.model.boundary import Weights
from netflow.model.instance import PLAIN, Instance
from netflow.model.numbers import Number, divide, simplest
from netflow.model.solution import Prices
from netflow.model.vector import Indices, Mask, Vector
from netflow.verify.margins import TOLERANCE
from netflow.verify.rejection import Rejected

Array: TypeAlias = NDArray[Any]

SPLIT_FROM_ARCS = 10_000
"""Below this, it is as quick to look at every arc."""
NEAR_PART = 1 / 10
"""Of the arcs whose reduced cost is not 0, the part that is looked at each time."""
TURN = 1 / 64
"""How far a criterion's share in a typical arc's weighted cost may change before the arcs are split again."""
_LEAST_BETWEEN_SPLITS = 16
"""A split takes as long as several floors on all arcs, and where prices move fast it serves only one."""
_SPARE = 10 * TOLERANCE
"""The split is made in floats. This part covers their rounding, and the margin of approximate prices."""
_ROUNDING = 1e-14
"""In floats, a reduced cost counts as 0 within this part of the largest potential plus TOLERANCE of the arc's cost."""
_INT64 = 2**63


class Floors:
    def __init__(self, instance: Instance, flow_value: Number) -> None:
        arcs, terminals, self.node_count = instance.network.arcs, instance.terminals, len(instance.network.nodes)
        both, sources, sinks = arcs.take(arcs.undirected), terminals.sources, terminals.sinks
        ends = np.argsort(terminals.is_sink, kind="stable")
        self.tail = np.concatenate([arcs.tail, both.head, np.full(len(sources), self.node_count), sinks])
        self.head = np.concatenate([arcs.head, both.tail, sources, np.full(len(sinks), self.node_count + 1)])
        upper = Vector.join(arcs.capacity, both.capacity, terminals.most.take(ends))
        lower = Vector.join(arcs.lower, both.lower, terminals.least.take(ends))
        self.flow_value, self.flow_scale = flow_value, math.lcm(upper.scale, lower.scale)
        self.upper, self.lower = upper.integers(self.flow_scale), lower.integers(self.flow_scale)
        self.unlimited = upper.unlimited
        self.most_flow = int((upper.finite().sum() + lower.sum()) * self.flow_scale)
        free = Vector.full(len(ends))
        self.costs = Vector.join(arcs.cost, both.cost, free), Vector.join(arcs.cost2, both.cost2, free)
        self.scale = math.lcm(*(cost.scale for cost in self.costs))
        self.largest = [int(cost.largest() * self.scale) + 1 for cost in self.costs]
        self.applies = instance.features <= PLAIN and not isinstance(flow_value, float) and self.most_flow < _INT64 // 2
        self._split: _Split | None = None
        self._since_split = 0

    def floor(self, weights: Weights, prices: Prices) -> Number | None:
        """Exact for exact prices, and to TOLERANCE for floats. None if the numbers don't suit this way of checking."""
        given = prices.potentials
        if not self.applies or not given.bounded or len(given) != self.node_count:
            return None
        least = self._exact(weights, prices) if given.is_exact else self._approximate(weights, prices)
        return None if least is None else prices.value_price * self.flow_value + least

    def _exact(self, weights: Weights, prices: Prices) -> Number | None:
        given, (first, second) = prices.potentials, weights
        value_price, factor = simplest(prices.value_price * self.scale), self.scale // given.scale
        if (
            self._whole is None
            or not type(first) is type(second) is type(value_price) is int
            or self.scale % given.scale
        ):
            return None
        if given.values.dtype == object and set(map(type, given.values)) != {int}:
            return None
        highest = max(int(given.largest() * self.scale), factor, value_price, -value_price)
        reach = first * self.largest[0] + second * self.largest[1] + 2 * highest
        potentials = np.zeros(self.node_count + 2, dtype=np.int64 if reach < _INT64 else object)
        potentials[:-2], potentials[-2] = given.values, value_price
        if factor != 1:
            potentials[:-2] *= factor
        least = self._least(self._whole, weights, potentials, is_wide=reach * self.most_flow >= _INT64)
        if least is None:
            raise Rejected("an arc or a terminal without a limit would do better with more flow")
        return divide(least, self.scale * self.flow_scale)

    def _approximate(self, weights: Weights, prices: Prices) -> Number | None:
        potentials = np.append(prices.potentials.floats(), [float(prices.value_price), 0])
        # Huge potentials would drown the costs in rounding errors.
        most = (weights[0] * self.largest[0] + weights[1] * self.largest[1]) / self.scale * self.node_count
        if self._floats is None or not np.abs(potentials).max() <= 8 * most:
            return None
        least = self._least(self._floats, (float(weights[0]), float(weights[1])), potentials, is_wide=False)
        return None if least is None else least / self.flow_scale

    def _least(self, arcs: "_Arcs", weights: Weights, potentials: Array, is_wide: bool) -> Number | None:
        if len(arcs.tail) < SPLIT_FROM_ARCS or not any(weights):
            return arcs.least(weights, potentials, is_wide)
        self._since_split += 1
        if self._split is not None and self._split.whole is arcs and self._split.holds(weights, potentials):
            return self._split.least(weights, potentials, is_wide)
        if self._split is None or self._since_split >= _LEAST_BETWEEN_SPLITS:
            self._split, self._since_split = _Split(arcs, weights, potentials), 0
            return self._split.least(weights, potentials, is_wide)
        return arcs.least(weights, potentials, is_wide)

    @cached_property
    def _whole(self) -> "_Arcs | None":
        first, second = (cost.integers(self.scale) for cost in self.costs)
        return None if first is None or second is None else self._arcs(first, second)

    @cached_property
    def _floats(self) -> "_Arcs | None":
        return self._arcs(*(cost.floats() for cost in self.costs))

    def _arcs(self, first: Array, second: Array) -> "_Arcs | None":
        if self.lower is None or self.upper is None:
            return None
        return _Arcs(self.tail, self.head, first, second, self.lower, self.upper, self.unlimited)


@dataclass(frozen=True)
class _Arcs:
    tail: Indices
    head: Indices
    first: Array
    second: Array
    lower: Indices
    upper: Indices
    unlimited: Mask

    @cached_property
    def forced(self) -> Indices:
        return np.flatnonzero(self.lower)

    @cached_property
    def typical(self) -> list[float]:
        """By criterion, the median size of the costs that are not 0."""
        return [float(np.median(sizes[sizes > 0])) if sizes.any() else 1.0 for sizes in self._sizes]

    def take(self, chosen: Indices) -> "_Arcs":
        return _Arcs(*(getattr(self, column.name).take(chosen) for column in fields(self)))

    def reduced(self, weights: Weights, potentials: Array) -> Array:
        """In the type of the potentials."""
        reduced = potentials.take(self.head, mode="wrap")  # The mode only skips NumPy's range check.
        reduced -= potentials.take(self.tail, mode="wrap")
        reduced += weights[0] * self.first.astype(potentials.dtype, copy=False)
        reduced += weights[1] * self.second.astype(potentials.dtype, copy=False)
        return reduced

    def sizes(self, weights: Weights) -> Array:
        return np.asarray(weights[0] * self._sizes[0] + weights[1] * self._sizes[1])

    @cached_property
    def _sizes(self) -> Array:
        return np.abs([self.first, self.second], dtype=float)

    def least(self, weights: Weights, potentials: Array, is_wide: bool) -> Number | None:
        """Of the sum of reduced cost times flow. None if it falls without end."""
        reduced = self.reduced(weights, potentials)
        gaining = (reduced < 0).nonzero()[0]
        if reduced.dtype == float:
            margin = TOLERANCE * self.sizes(weights).take(gaining) + _ROUNDING * np.abs(potentials).max()
            gaining = gaining[reduced[gaining] < -margin]
        if self.unlimited[gaining].any():
            return None
        least = _dot(reduced[gaining], self.upper[gaining], is_wide)
        if len(self.forced):
            least += _dot(np.maximum(reduced[self.forced], 0), self.lower[self.forced], is_wide)
        return least


class _Split:
    """The arcs as *near* ones, and far ones whose reduced costs keep their signs for as long as ``holds``.

    Weights and potentials are first divided by the weighted cost of a typical arc. A reduced cost then changes by the
    changes in the weights times the arc's costs, and by at most the range of the changes in the potentials.
    """

    def __init__(self, arcs: _Arcs, weights: Weights, potentials: Array) -> None:
        self.whole = arcs
        self.weights, self.potentials = self._divided(weights, potentials)
        reduced = arcs.reduced(self.weights, self.potentials)
        clearance = np.abs(reduced) - arcs.sizes((TURN / arcs.typical[0], TURN / arcs.typical[1]))
        clearance -= _SPARE * np.abs(self.potentials).max()
        sample = np.sort(clearance[:: len(clearance) // 512 + 1])
        sample = sample[sample > 0]
        self.drift = sample.item(int(len(sample) * NEAR_PART)) if len(sample) else np.inf
        is_fixed = arcs.lower == arcs.upper
        is_far = np.where(arcs.unlimited, (clearance > self.drift) & (reduced > 0), (clearance > self.drift) | is_fixed)
        self.near = arcs.take(np.flatnonzero(~is_far))

        bound = np.where(reduced < 0, arcs.upper, arcs.lower)
        used = np.flatnonzero(is_far & (bound != 0))
        flows = Vector(bound[used])
        self.totals = [flows.dot(Vector(cost[used])) for cost in (arcs.first, arcs.second)]
        inflow = flows.sum_by(arcs.head[used], len(potentials)) - flows.sum_by(arcs.tail[used], len(potentials))
        self.nodes = np.flatnonzero(inflow.values)
        self.inflow = inflow.values[self.nodes].astype(np.int64)

    def holds(self, weights: Weights, potentials: Array) -> bool:
        (first, _), moved = self._divided(weights, potentials)
        moved -= self.potentials
        highest, lowest = moved.item(moved.argmax()), moved.item(moved.argmin())
        turn = abs(first - self.weights[0]) * self.whole.typical[0]
        return bool(turn + _SPARE <= TURN and highest - lowest + _SPARE * max(highest, -lowest) <= self.drift)

    def least(self, weights: Weights, potentials: Array, is_wide: bool) -> Number | None:
        if (near := self.near.least(weights, potentials, is_wide)) is None:
            return None
        costs = weights[0] * self.totals[0] + weights[1] * self.totals[1]
        return near + costs + _dot(potentials.take(self.nodes), self.inflow, is_wide)

    def _divided(self, weights: Weights, potentials: Array) -> tuple[tuple[float, float], NDArray[np.float64]]:
        part = 1 / (float(weights[0]) * self.whole.typical[0] + float(weights[1]) * self.whole.typical[1])
        return (float(weights[0]) * part, float(weights[1]) * part), np.asarray(potentials * part, dtype=float)


def _dot(prices: Array, flows: Indices, is_wide: bool) -> Number:
    total: Any = (prices.astype(object) if is_wide else prices) @ flows
    return float(total) if prices.dtype == float else int(total)

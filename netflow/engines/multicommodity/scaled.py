"""A task's numbers as floats near 1, since HiGHS's tolerances are absolute; and the way back to exact numbers."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from netflow.engines.highs import typical_size as typical
from netflow.engines.linear_program import Floats
from netflow.model.multicommodity import Duals, Flows, Potentials, Routing, RoutingTask
from netflow.model.vector import Indices, Vector

NEGLIGIBLE = 1e-11
"""A scaled flow or price below this is rounding error."""

_LARGEST_DENOMINATOR = 10**5
_LARGEST_SCALE = 10**9


class Scaled:
    """A *link* is one direction of an arc: the arcs in order, then the reverse of each undirected one."""

    def __init__(self, task: RoutingTask) -> None:
        self.task, arcs, ends = task, task.network.arcs, task.ends
        back = np.flatnonzero(arcs.undirected)
        self.arc: Indices = np.concatenate([np.arange(len(arcs)), back])
        self.direction = np.repeat([1.0, -1.0], [len(arcs), len(back)])
        self.tail, self.head = np.append(arcs.tail, arcs.head[back]), np.append(arcs.head, arcs.tail[back])
        forced = arcs.lower if task.maximises else Vector.join(ends.amount.take(ends.is_sink), arcs.lower)
        self.unit = typical(forced if forced.any() else Vector.join(ends.amount, arcs.capacity))
        self.lower, self.capacity, self.amount = (
            amounts.floats() / self.unit for amounts in (arcs.lower, arcs.capacity, ends.amount)
        )
        costs = {first: task.costs(first) for first in np.unique(task.alike).tolist()}
        self.cost_unit = typical(Vector.join(*costs.values()))
        self.costs = {first: own.floats()[self.arc] / self.cost_unit for first, own in costs.items()}
        """By link, for the first of each set of commodities with the same costs. Infinite where closed."""

    def flows(self, commodity: Indices, link: Indices, amount: Floats) -> Flows:
        flows = Flows.summed(commodity, self.arc[link], Vector.approximate(amount * self.direction[link] * self.unit))
        return flows.take(np.abs(flows.amount.values) > NEGLIGIBLE * self.unit)


class _NotSimple(Exception):
    pass


def rounded(routing: Routing) -> Routing | None:
    """The answer in simple fractions, for the checker to try exactly. None if its numbers don't look like any."""

    def exact_flows(flows: Flows | None) -> Flows | None:
        if flows is None:
            return None
        amount = _fractions(flows.amount)
        return replace(flows, amount=amount).take(amount.nonzero())

    def exact_potentials(own: Potentials) -> Potentials:
        split, mix = (None if part is None else _fractions(part) for part in (own.split, own.mix))
        return Potentials(_fractions(own.nodes), split, mix)

    try:
        routing = replace(routing, flows=exact_flows(routing.flows), ray=exact_flows(routing.ray))
        if (duals := routing.duals) is None:
            return routing
        prices, exact = _fractions(duals.prices), {own: exact_potentials(own) for own in set(duals.potentials)}
        return replace(routing, duals=Duals(prices, tuple(exact[own] for own in duals.potentials)))
    except _NotSimple:
        return None


def _fractions(vector: Vector) -> Vector:
    """Grows a common denominator, one stray value at a time, until every value is a whole number of its parts."""
    values, scale = vector.floats(), 1
    noise = 1e-12 * np.abs(values).max(initial=0) + 1e-9 * np.abs(values).clip(max=1)
    while (stray := np.abs(values * scale - np.round(values * scale)) > noise * scale).any():
        denominator = Fraction(values[stray.argmax()]).limit_denominator(_LARGEST_DENOMINATOR).denominator
        if scale % denominator == 0 or (scale := math.lcm(scale, denominator)) > _LARGEST_SCALE:
            raise _NotSimple
    if not np.abs(values).max(initial=0) * scale < 2**53:
        raise _NotSimple
    return Vector(np.round(values * scale).astype(np.int64), scale)

"""The residual network of an optimal plan on a plain network, as arrays: every way in which its flow could move.

One added node, ``outside``, feeds the sources and drains the sinks. A *link* is an arc, one direction of an undirected
arc, or the connection of a terminal to that node. A *step* is a link with room for more flow, or the reverse of one
with room for less. Its length is its reduced cost, which is never negative because the plan is optimal.
"""

from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from netflow.model.errors import SolverError
from netflow.model.fields import take
from netflow.model.instance import Instance
from netflow.model.numbers import Number
from netflow.model.solution import Prices
from netflow.model.vector import Indices, Mask, Vector
from netflow.verify import Plan
from netflow.verify.reduced_costs import ReducedCosts

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Floats = NDArray[np.float64]
NOISE = 1e-9
"""A float that is this near to a bound, as a part of its size, is at the bound."""
_WHOLE_FLOATS = 2**52
"""Floats add two whole numbers of this size exactly."""


def has_room(values: Vector, least: Vector, most: Vector) -> tuple[Mask, Mask]:
    """Whether each value can fall, and whether it can rise."""
    if values.is_exact:
        return values > least, values < most
    margin = Vector.approximate(NOISE * np.abs(values.floats()))
    return values - margin > least, values + margin < most


@dataclass(frozen=True)
class Links:
    """The arcs, then the terminals, then each undirected arc again. Its better direction comes first."""

    tail: Indices
    head: Indices
    reduced: Vector
    flow: Vector
    least: Vector
    most: Vector
    arc: Indices
    """The arc whose flow it carries, or -1 for a terminal."""
    direction: Indices
    """-1 where it runs from that arc's head to its tail."""

    @staticmethod
    def of(instance: Instance, plan: Plan, prices: Prices, reduced: ReducedCosts) -> "Links":
        """In a maximum flow, the prices are those for its value."""
        arcs, terminals, outside = instance.network.arcs, instance.terminals, len(instance.network.nodes)
        both, direction = np.flatnonzero(arcs.undirected), np.ones(len(arcs), dtype=np.int64)
        direction[both[prices.potentials.take(arcs.head[both]) > prices.potentials.take(arcs.tail[both])]] = -1
        tail, head = np.where(direction > 0, arcs.tail, arcs.head), np.where(direction > 0, arcs.head, arcs.tail)
        flow = plan.flows.net(len(arcs)) * Vector(direction)
        against = -flow.take(both)
        # The reduced costs of the two directions add up to twice the cost.
        twice = Vector.full(len(both)) if instance.problem.maximises_flow else arcs.cost.take(both) * 2
        return Links(
            np.concatenate([tail, np.where(terminals.is_sink, terminals.node, outside), head[both]]),
            np.concatenate([head, np.where(terminals.is_sink, outside, terminals.node), tail[both]]),
            Vector.join(reduced.arcs, reduced.terminals, twice - reduced.arcs.take(both)),
            Vector.join(flow.where(flow > 0), plan.handled, against.where(against > 0)),
            Vector.join(arcs.lower, terminals.least, Vector.full(len(both))),
            Vector.join(arcs.capacity, terminals.most, arcs.capacity.take(both)),
            np.concatenate([np.arange(len(arcs)), np.full(len(terminals), -1), both]),
            np.concatenate([direction, np.ones(len(terminals), dtype=np.int64), -direction[both]]),
        )

    def steps(self) -> "Steps":
        back, on = map(np.flatnonzero, has_room(self.flow, self.least, self.most))
        return Steps(
            np.append(self.tail[on], self.head[back]),
            np.append(self.head[on], self.tail[back]),
            Vector.join(self.reduced.take(on), -self.reduced.take(back)),
            Vector.join(self.most.take(on) - self.flow.take(on), self.flow.take(back) - self.least.take(back)),
            np.append(self.arc[on], self.arc[back]),
            np.append(self.direction[on], -self.direction[back]),
        )


@dataclass(frozen=True)
class Steps:
    tail: Indices
    head: Indices
    length: Vector
    room: Vector
    arc: Indices
    direction: Indices
    """What a unit along the step adds to the flow of that arc."""

    def take(self, chosen: Mask) -> "Steps":
        rows = np.flatnonzero(chosen)
        columns: list[Any] = [take(getattr(self, column.name), rows) for column in fields(self)]
        return Steps(*columns)

    def reversed(self) -> "Steps":
        return replace(self, tail=self.head, head=self.tail)

    def slack(self, distances: Vector) -> Vector:
        """By step: how much longer than the shortest way to its head the way along it is."""
        return self.length + distances.take(self.tail) - distances.take(self.head)

    def distances(self, start: int, farthest: Number, node_count: int) -> Vector:
        """By node: the exact length of the shortest way from the start, or ``farthest`` if that is less.

        The lengths must be whole. SciPy adds floats, so wide ones are rounded down to a unit at which that is exact.
        Each way is then short by less than a unit for each node, and a second search on the slack adds the rest.
        """
        from scipy.sparse.csgraph import dijkstra  # SciPy is slow to load.

        near, unit = self.take(self.length < farthest), int(farthest) // _WHOLE_FLOATS + 1
        if unit == 1 and (near.length.integers(1) is None or farthest != int(farthest)):
            raise SolverError("The costs have no common denominator.")
        most, length = int(farthest) // unit, near.length.values if unit == 1 else near.length.values.astype(object)
        network = graph(near.tail, near.head, node_count, (length // unit).astype(float))
        found = Vector(np.minimum(dijkstra(network, indices=start, limit=most), most).astype(np.int64)) * unit
        if unit > 1:
            found += replace(near, length=near.slack(found)).distances(start, unit * node_count, node_count)
        return found.where(found < farthest, farthest)


def graph(tail: Indices, head: Indices, node_count: int, length: Floats | None = None) -> "csr_array":
    """For SciPy's searches. Of parallel steps it has the shortest."""
    from scipy.sparse import csr_array  # SciPy is slow to load.

    if length is None:
        return csr_array((np.ones(len(tail)), (tail, head)), shape=(node_count, node_count))
    order = np.argsort(pair := tail * node_count + head)
    first = np.flatnonzero(np.diff(pair[order], prepend=-1))
    shortest = np.maximum(np.minimum.reduceat(length[order], first), 0)
    starts = np.searchsorted(tail[order[first]], np.arange(node_count + 1))
    return csr_array((shortest, head[order[first]], starts), shape=(node_count, node_count))

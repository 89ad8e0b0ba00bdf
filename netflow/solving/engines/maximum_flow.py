"""Maximum flow by SciPy's Dinic method, exact for numbers of any size.

SciPy works in 32-bit integers. Wider capacities are rounded down to a step at which they fit, and what that leaves
unsent is a smaller problem with narrower numbers, which is solved in the same way.
"""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution
from netflow.model.numbers import Number
from netflow.model.reach import strong_components
from netflow.model.solution import Status
from netflow.model.vector import Indices, Mask, Vector
from netflow.solving.engines import lemon, refining

NAME = "SciPy"
_WIDEST = 2**30 - 1
"""SciPy adds the flow in one direction to the capacity in the other, and does not check for overflow."""


def solve(problem: FlowProblem) -> FlowSolution | None:
    """For the standard form of a maximum flow with no lower bounds, whose last arc returns from sink to source.

    None if the capacities have no common denominator.
    """
    count, source, sink = len(problem.supply), int(problem.head[-1]), int(problem.tail[-1])
    tail, head, scale = problem.tail[:-1], problem.head[:-1], problem.upper.scale
    capacity = problem.upper[:-1].numerators(scale)
    if capacity.values.dtype == object and Fraction in set(map(type, capacity.values)):
        return None
    if (endless := _Tree(tail, head, capacity.unlimited, count, source)).holds[sink]:
        route = endless.flows(Vector((np.arange(count) == sink).astype(np.int64))).nonzero()
        arcs = endless.arcs[route[endless.arcs]]
        return FlowSolution(Status.UNBOUNDED, problem.lower, cycle=(*arcs.tolist(), len(tail)))
    flows, source_side = _maximum(tail, head, capacity, count, source, sink)
    flows = _without_cycles(tail, head, flows, count)
    flows = Vector.join(flows, Vector.of([flows.take(tail == source).sum()]))
    return FlowSolution(Status.OPTIMAL, Vector(flows.values, scale), source_side=source_side)


def _maximum(tail: Indices, head: Indices, capacity: Vector, count: int, source: int, sink: int) -> tuple[Vector, Mask]:
    """The flows, and the nodes on the source's side of a minimum cut. The capacities are whole, and limit the flow."""
    if not len(tail):
        return capacity, np.arange(count) == source
    # SciPy takes one capacity from one node to another, so parallel arcs add up.
    all_finite, step = capacity.finite().sum(), 1
    if all_finite > _WIDEST:
        step += int(_graph(tail, head, capacity.values.astype(float), count).data.max()) // _WIDEST
    steps = np.where(capacity.unlimited, _WIDEST, capacity.values // step).astype(np.int64) * (tail != head)
    graph = _graph(tail, head, steps, count)
    has_parallels = graph.nnz < np.count_nonzero(steps)
    graph.data = np.minimum(graph.data, _WIDEST).astype(np.int32)
    net = csgraph.maximum_flow(graph, source, sink).flow
    sent = net[tail, head].astype(np.int64)
    flows = Vector(np.clip(sent - _on_earlier_arcs(tail, head, steps) if has_parallels else sent, 0, steps)) * step

    side = np.zeros(count, dtype=bool)
    side[csgraph.breadth_first_order(graph - net, source, return_predecessors=False)] = True
    leaving = side[tail] & ~side[head]
    if not (most := (capacity.take(leaving) - flows.take(leaving)).sum()):
        return flows, side
    most = min(most, all_finite)
    room = Vector.join(capacity - flows, flows)
    room = room.where(room <= most, most + 1).narrowed()
    more, side = _rest(np.append(tail, head), np.append(head, tail), room, most, count, source, sink)
    return flows + (more[: len(tail)] - more[len(tail) :]), side


def _rest(
    tail: Indices, head: Indices, room: Vector, most: Number, count: int, source: int, sink: int
) -> tuple[Vector, Mask]:
    """As ``_maximum``, for a flow of at most ``most``. An arc with more room than that is no limit, so the nodes that
    such arcs join to the source count as the source, and likewise for the sink. That leaves few nodes."""
    ample = room > most
    outward, inward = _Tree(tail, head, ample, count, source), _Tree(head, tail, ample, count, sink)
    counts_as = np.select([outward.holds, inward.holds], [source, sink], np.arange(count))
    kept, merged = np.unique(counts_as, return_inverse=True)
    arcs = np.flatnonzero(room.nonzero() & ~outward.holds[head] & ~inward.holds[tail])
    flows, side = _maximum(
        merged[tail[arcs]], merged[head[arcs]], room.take(arcs), len(kept), merged.item(source), merged.item(sink)
    )
    to_them, from_them = outward.flows(flows.sum_by(tail[arcs], count)), inward.flows(flows.sum_by(head[arcs], count))
    return flows.sum_by(arcs, len(tail)) + to_them + from_them, side[merged]


class _Tree:
    """The shortest routes from a root, along the usable arcs."""

    def __init__(self, tail: Indices, head: Indices, usable: Mask, count: int, root: int) -> None:
        self._tail, self._head, self._usable = tail, head, usable
        self._order, self._parent = csgraph.breadth_first_order(_graph(tail, head, usable, count), root)
        self.holds: Mask = np.zeros(count, dtype=bool)
        self.holds[self._order] = True

    @cached_property
    def arcs(self) -> Indices:
        """The arc into each node but the root, the nearest first."""
        arcs = np.flatnonzero(self._usable & (self._parent[self._head] == self._tail))
        into = np.zeros(len(self.holds), dtype=np.int64)
        into[self._head[arcs]] = arcs
        return np.asarray(into[self._order[1:]])

    def flows(self, wanted: Vector) -> Vector:
        """By arc: the flow that brings each node of the tree the whole amount that it wants."""
        below, nodes = wanted.values.tolist(), self._order[:0:-1]
        for node, parent in zip(nodes.tolist(), self._parent[nodes].tolist(), strict=True):
            below[parent] += below[node]
        return Vector.of(below).take(self._order[1:]).sum_by(self.arcs, len(self._tail))


def _graph(tail: Indices, head: Indices, weights: NDArray[Any], count: int) -> Any:
    used = np.flatnonzero(weights)
    return csr_array((weights[used], (tail[used].astype(np.int32), head[used].astype(np.int32))), shape=(count, count))


def _on_earlier_arcs(tail: Indices, head: Indices, capacity: Indices) -> Indices:
    """By arc: the capacity of the arcs before it that have the same ends. Those are filled first."""
    order, rank = lemon.sorting(tail, head)
    ends, earlier = (tail * 2**32 + head)[order], capacity[order].cumsum() - capacity[order]
    return np.asarray((earlier - earlier[np.searchsorted(ends, ends)])[rank])


def _without_cycles(tail: Indices, head: Indices, flows: Vector, count: int) -> Vector:
    """Dinic's method may leave flow that goes round in a circle. Where it does, LEMON finds the least that will do."""
    used = flows.nonzero()
    part = strong_components(tail[used], head[used], count)
    if not len(arcs := np.flatnonzero(used & (part[tail] == part[head]))):
        return flows
    nodes, ends = np.unique(np.append(tail[arcs], head[arcs]), return_inverse=True)
    (start, end), most = np.split(ends, 2), flows.take(arcs)
    supply = most.sum_by(start, len(nodes)) - most.sum_by(end, len(nodes))
    problem = FlowProblem(supply, start, end, Vector.full(len(arcs)), most, Vector.full(len(arcs), 1))
    least, values = refining.solve(problem, lemon.Solver()), flows.values.copy()
    assert least is not None, "the flows are whole"
    values[arcs] = least.flows.values
    return Vector(values)

"""Solves a large problem again after a bulk change, on the arcs that lie near its first optimum.

LEMON's own restart gives up when many supplies or capacities change, and then solves from scratch. But a large network
uses few of its arcs, and a changed one uses mostly their neighbours. So only a *core* of the arcs is solved, for the
difference from the first flow. The answer stands if potentials can be found that price every other arc out too.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow.model.vector import Indices, Mask

LEAST_ARCS = 20_000
"""Below this, a solve from scratch is quick."""
_BULK = 8
"""Up to this many changed values, LEMON's own restart is quicker."""
_CORE_FOR_COSTS, _CORE_FOR_AMOUNTS = 3, 8
"""The first core's size, as a multiple of the arcs in use."""
_SPARSE = 16
"""After a change of costs alone, a core beats LEMON's restart only if at most one arc in this many is in use."""
_MOST_CORES = 3
_MOST_SCANS = 8
"""The search for potentials gives up after looking at each arc this many times, on average."""


@dataclass(frozen=True)
class Whole:
    """A problem in int64 with lower bounds of 0."""

    supply: Indices
    tail: Indices
    head: Indices
    upper: Indices
    cost: Indices


class Scales(NamedTuple):
    """What the exact numbers were multiplied by to make them whole."""

    flow: int
    cost: int


Optimum = tuple[Indices, Indices]
"""Flows and potentials."""
Engine = Callable[[Whole], Optimum | None]


@dataclass(frozen=True)
class FirstOptimum:
    """Of a problem with no negative cost."""

    problem: Whole
    scales: Scales
    flows: Indices
    potentials: Indices

    def solved_again(self, problem: Whole, scales: Scales, engine: Engine) -> Optimum | None:
        """For the same arcs. None where a core would not pay, or if a few cores do not find the optimum."""
        old, by_flow, by_cost = self.problem, scales.flow / self.scales.flow, scales.cost / self.scales.cost
        if (problem.cost < 0).any() or not all(map(np.array_equal, (old.tail, old.head), (problem.tail, problem.head))):
            return None
        if len(old.supply) != len(problem.supply):
            return None
        amounts = _differing(old.supply, problem.supply, by_flow) + _differing(old.upper, problem.upper, by_flow)
        is_dense = np.count_nonzero(self.flows) * _SPARSE > len(self.flows)
        if amounts <= _BULK and (is_dense or _differing(old.cost, problem.cost, by_cost) <= _BULK):
            return None
        size = max(int(np.count_nonzero(self.flows)), 1) * (_CORE_FOR_AMOUNTS if amounts else _CORE_FOR_COSTS)
        ranks, centred = self._detours
        in_core, start = ranks < size, (_rescaled(self.flows, by_flow), _rescaled(centred, by_cost))
        for _ in range(_MOST_CORES):
            if (found := _on_core(problem, np.flatnonzero(in_core), start, engine)) is None:
                if size >= len(ranks):
                    break
                size *= 2
                in_core |= ranks < size
                continue
            potentials = found[1].copy()
            if self._price_out(problem, found[0], potentials):
                return found[0], potentials
            # The arcs that the search went along hold the cycles that would lower the cost.
            in_core |= problem.cost - potentials[problem.tail] + potentials[problem.head] <= 0
            start = found
        return None

    @cached_property
    def _detours(self) -> tuple[Indices, Indices]:
        """By arc: its place in the order of the cheapest detour that takes it, from the flow and back to the flow.

        By node: potentials midway between the highest and the lowest that the first optimum allows. They leave the
        far arcs the most slack, so that few need mending after a change.
        """
        old, used = self.problem, self.flows > 0
        reduced = np.maximum(old.cost - self.potentials[old.tail] + self.potentials[old.head], 0)
        there, back = np.full((2, len(self.potentials)), 2 * reduced.max())
        for distances, arcs in ((there, _ArcsAt(old.tail, old.head, len(there))), (back, self._arcs_into)):
            distances[old.tail[used]] = distances[old.head[used]] = 0
            costs, lowered = reduced[arcs.order], np.flatnonzero(distances == 0)
            while len(lowered):
                before = distances.copy()
                arcs.relax(distances, lowered, costs)
                lowered = np.flatnonzero(distances < before)
        ranks = np.empty(len(used), dtype=np.int64)
        ranks[np.argsort(np.where(used, -1, there[old.tail] + reduced + back[old.head]))] = np.arange(len(used))
        return ranks, self.potentials + (back - there) // 2

    @cached_property
    def _arcs_into(self) -> "_ArcsAt":
        return _ArcsAt(self.problem.head, self.problem.tail, len(self.potentials))

    def _price_out(self, problem: Whole, flows: Indices, potentials: Indices) -> bool:
        """Lowers potentials, in place, until no arc with room has a negative reduced cost: Bellman and Ford's method.

        That ends only if the flows are optimal on the whole network.
        """
        arcs, never = self._arcs_into, 4 * int(np.abs(potentials).max()) + int(problem.cost.max()) + 1
        costs, used = np.where(flows < problem.upper, problem.cost, never)[arcs.order], np.flatnonzero(flows)
        tail, head, cost = problem.tail[used], problem.head[used], problem.cost[used]
        before, work = potentials.copy(), 0
        np.minimum.at(potentials, arcs.other, costs + np.repeat(potentials, arcs.counts))
        while work < _MOST_SCANS * len(flows):
            np.minimum.at(potentials, head, potentials[tail] - cost)
            if not len(lowered := np.flatnonzero(potentials < before)):
                return True
            before[lowered] = potentials[lowered]
            work += arcs.relax(potentials, lowered, costs) + len(used) + 1
        return False


class _ArcsAt:
    """The arcs, grouped by one of their ends."""

    def __init__(self, own: Indices, other: Indices, node_count: int) -> None:
        self.order, self.counts = np.argsort(own), np.bincount(own, minlength=node_count)
        self.other, self.ends = other[self.order], self.counts.cumsum()

    def relax(self, values: Indices, nodes: Indices, costs: Indices) -> int:
        """Lowers the value at each arc's other end to at most its node's plus its cost. Returns the number of arcs.

        The costs are in ``order``.
        """
        counts = self.counts[nodes]
        arcs = np.repeat(self.ends[nodes] - counts.cumsum(), counts) + np.arange(counts.sum())
        np.minimum.at(values, self.other[arcs], costs[arcs] + np.repeat(values[nodes], counts))
        return len(arcs)


def _differing(old: Indices, new: Indices, factor: float) -> int:
    """Only to choose a method, so floats will do. An unlimited capacity is the same number on any scale."""
    return int(np.count_nonzero((old != new) & (old * factor != new) if factor != 1 else old != new))


def _rescaled(values: Indices, factor: float) -> Indices:
    return values if factor == 1 else np.rint(values * factor).astype(np.int64)


def _on_core(problem: Whole, core: Indices, start: Optimum, engine: Engine) -> Optimum | None:
    """The optimum with no flow outside the core, or None if there is none. The nearer the start, the quicker.

    Under the starting potentials, an arc that gains is filled and one that loses is emptied. What that leaves out of
    balance is then moved at least cost, over arcs none of which has a negative reduced cost.
    """
    tail, head, (flows, potentials) = problem.tail[core], problem.head[core], start
    upper = np.minimum(problem.upper[core], np.maximum(problem.supply, 0).sum() + 1)
    reduced = problem.cost[core] - potentials[tail] + potentials[head]
    flows = np.where(reduced < 0, upper, np.where(reduced > 0, 0, np.minimum(flows[core], upper)))
    excess = problem.supply.copy()
    np.subtract.at(excess, tail, flows)
    np.add.at(excess, head, flows)
    is_in: Mask = excess != 0
    is_in[tail] = is_in[head] = True
    number, more, less = is_in.cumsum() - 1, np.flatnonzero(flows < upper), np.flatnonzero(flows)
    ends = number[np.append(tail[more], head[less])], number[np.append(head[more], tail[less])]
    room, cost = np.append((upper - flows)[more], flows[less]), np.append(reduced[more], -reduced[less])
    if (moved := engine(Whole(excess[is_in], *ends, room, cost))) is None:
        return None
    flows[more] += moved[0][: len(more)]
    flows[less] -= moved[0][len(more) :]
    whole, potentials = np.zeros(len(problem.tail), dtype=np.int64), potentials.copy()
    whole[core] = flows
    potentials[is_in] += moved[1] - int(np.median(moved[1]))
    return whole, potentials

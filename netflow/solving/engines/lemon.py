"""LEMON's network simplex, through pylmcf. Exact, for problems whose numbers scale to int64."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pylmcf

from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution
from netflow.model.solution import Status
from netflow.model.vector import Indices, Vector
from netflow.solving.engines import long_chains, near_optimum
from netflow.solving.engines.near_optimum import FirstOptimum, Scales, Whole

NAME = "LEMON"
NO_BOUND = np.iinfo(np.int64).max
"""LEMON's own sign for an unlimited capacity."""

# LEMON's artificial arcs cost 2^62, and it adds whole paths to that without checking for overflow.
_ROOM = 2.0**59
_PASSES = 3
_NO_ARCS = np.zeros(0, dtype=np.int64)


def headroom(cost: Indices, node_count: int) -> float:
    """The factor by which these whole costs could grow before they are too wide."""
    sizes = np.abs(cost)
    return _ROOM / 4 / max(min(float(sizes.sum(dtype=float)), float(sizes.max(initial=0)) * node_count), 1)


class Solver:
    """Solves one problem after another. Supplies, bounds and costs may all change: it starts from the last basis as
    long as the arcs are the same, and the same ones have a negative cost."""

    _problem: Whole
    _offsets: Indices | int
    _graph: "_Graph"
    _first: FirstOptimum | None = None
    """Kept for a large problem, which may come again with a change in bulk."""

    def solve(self, problem: FlowProblem, from_basis: bool = False) -> FlowSolution | None:
        """The solution, or None if the numbers are too wide for int64.

        With ``from_basis``, it starts from the last basis even after a change in bulk, and leaves its own behind.
        """
        if (bounds := _whole_bounds(problem)) is None or (cost := whole_costs(problem)) is None:
            return None
        supply, upper = bounds
        self._problem = Whole(supply, problem.tail, problem.head, upper, cost)
        scales = Scales(flow_scale(problem), problem.cost.scale)
        first = None if from_basis else self._first
        if first is not None and (near := first.solved_again(self._problem, scales, _narrow_optimum)):
            return FlowSolution(
                Status.OPTIMAL, Vector(near[0], scales.flow) + problem.lower, Vector(near[1], scales.cost)
            )
        optimum, cycle = self._run(cost)
        flows = Vector(_nearest_flow(problem) if optimum is None else optimum, flow_scale(problem)) + problem.lower
        if optimum is None:
            return FlowSolution(Status.INFEASIBLE, flows)
        if cycle:
            return FlowSolution(Status.UNBOUNDED, flows, cycle=cycle)
        potentials = self._offsets - self._graph.lemon.potentials()
        if self._first is None and len(cost) >= near_optimum.LEAST_ARCS and cost.min() >= 0:
            self._first = FirstOptimum(self._problem, scales, optimum, potentials)
        return FlowSolution(Status.OPTIMAL, flows, Vector(potentials, scales.cost))

    def reprice(self, cost: Indices) -> Indices:
        """For tight loops: the last problem again, under whole costs that have headroom and an optimum.

        The flows are whole too, and counted from the lower bounds. Their scale is ``flow_scale(problem)``.
        """
        optimum, cycle = self._run(cost, needs_basis=True)
        assert optimum is not None and not cycle, "the caller vouches for an optimum"
        return optimum

    def potentials(self) -> Indices:
        """After ``reprice``: those of the final tree, unless an artificial arc's cost is in them. ``solve`` gives the
        least potentials instead, which take a shortest-path search that costs more than a restart."""
        found = self._graph.lemon.raw_potentials()
        highest = found.item(found.argmax())
        if highest - found.item(found.argmin()) > _ROOM:
            found, highest = self._graph.lemon.potentials(), 0
        return np.asarray(self._offsets + highest - found)

    def _run(self, cost: Indices, needs_basis: bool = False) -> tuple[Indices | None, tuple[int, ...]]:
        """The optimal flows; or, beside a negative cycle, any feasible ones; None if there are none."""
        problem, filled, self._offsets = self._problem, _NO_ARCS, 0
        cycle: tuple[int, ...] = ()
        if len(cost) and cost[cost.argmin()] < 0:
            offsets, cycle = _offsets(replace(problem, cost=cost))
            self._offsets = offsets
            cost = np.zeros_like(cost) if cycle else cost - offsets[problem.tail] + offsets[problem.head]
            filled = np.flatnonzero(cost < 0)
        if hasattr(self, "_graph") and self._graph.fits(problem, filled, needs_basis):
            # A full arc stays full in a restart. If it has lost its limit, that can overflow and spoil the answer.
            is_at_risk = self._graph.loses_a_limit(problem)
            flows = self._graph.optimum(problem, cost)
            if not is_at_risk or (flows is not None and 0 <= flows.min() <= flows.max() <= _ROOM):
                return flows, cycle
        self._graph = _Graph(problem, filled, needs_basis)
        return self._graph.optimum(problem, cost), cycle


def sorting(tail: Indices, head: Indices) -> tuple[Indices, Indices]:
    """The order in which LEMON wants the arcs, and each arc's place in it. Arcs in that order need no copying."""
    order = np.argsort(tail << 32 | head, kind="stable")
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    return order, rank


def flow_scale(problem: FlowProblem) -> int:
    return math.lcm(problem.supply.scale, problem.lower.scale, problem.upper.scale)


def whole_costs(problem: FlowProblem) -> Indices | None:
    """The costs times their scale, or None if those are too wide."""
    cost = problem.cost.integers(problem.cost.scale)
    return None if cost is None or headroom(cost, len(problem.supply)) < 1 else cost


def _whole_bounds(problem: FlowProblem, most: float = _ROOM) -> tuple[Indices, Indices] | None:
    """Supplies and capacities once the lower bounds are sent."""
    scale, (supply, room) = flow_scale(problem), problem.above_lower_bounds()
    supplies, upper = supply.integers(scale), room.integers(scale)
    if supplies is None or upper is None or np.abs(supplies).sum(dtype=float) + upper.sum(dtype=float) > most:
        return None
    return supplies, np.where(room.unlimited, NO_BOUND, upper)


class _Graph:
    """pylmcf's graph, which keeps its basis; or capacity scaling in its place, along a long chain.

    It takes no negative costs. So the arcs that have one, which must have a capacity too, are ``filled``, and
    reversed to take flow back out.
    """

    def __init__(self, problem: Whole, filled: Indices, needs_basis: bool = False) -> None:
        self.built_for, self.filled = problem, filled
        self.loaded: Whole | None = None
        tail, head = problem.tail.copy(), problem.head.copy()
        tail[filled], head[filled] = head[filled], tail[filled]
        order, rank = sorting(tail, head)
        is_sorted = np.array_equal(order, np.arange(len(order)))
        self.order: Indices | slice = slice(None) if is_sorted else order
        self.rank: Indices | slice = slice(None) if is_sorted else rank
        count, terminals = len(problem.supply), np.count_nonzero(problem.supply) + len(filled)
        self.has_basis = needs_basis or not long_chains.is_long_and_thin(tail, head, count, int(terminals))
        engine: Any = pylmcf.Graph if self.has_basis else long_chains.CapacityScaling
        self.lemon = engine(count, *(ends[self.order].astype(np.int32) for ends in (tail, head)))

    def fits(self, problem: Whole, filled: Indices, needs_basis: bool) -> bool:
        if needs_basis and not self.has_basis:
            return False
        if problem is self.loaded and filled is self.filled:
            return True
        old = self.built_for
        pairs = (problem.tail, old.tail), (problem.head, old.head), (filled, self.filled)
        return len(problem.supply) == len(old.supply) and all(a is b or np.array_equal(a, b) for a, b in pairs)

    def loses_a_limit(self, problem: Whole) -> bool:
        """Whether an arc that had a capacity in the last solve has none now."""
        if self.loaded is None or problem is self.loaded:
            return False
        return bool(((problem.upper == NO_BOUND) & (self.loaded.upper != NO_BOUND)).any())

    def optimum(self, problem: Whole, cost: Indices) -> Indices | None:
        """The flows, or None if infeasible."""
        filled = self.filled
        if problem is not self.loaded:
            self.loaded, supply = problem, problem.supply.copy()
            np.add.at(supply, problem.head[filled], problem.upper[filled])
            np.subtract.at(supply, problem.tail[filled], problem.upper[filled])
            self.lemon.set_node_supply(supply)
            self.lemon.set_edge_capacities(problem.upper[self.order])
        self.lemon.set_edge_costs((np.abs(cost) if len(filled) else cost)[self.order])
        try:
            self.lemon.solve()
        except RuntimeError as error:
            if "INFEASIBLE" not in str(error):
                raise
            return None
        flows: Indices = self.lemon.result()[self.rank]
        if len(filled):
            flows[filled] = problem.upper[filled] - flows[filled]
        return flows


def _optimum(problem: Whole) -> tuple[Indices, Indices] | None:
    """Flows and potentials, or None if infeasible. Only arcs with a capacity may have a negative cost."""
    graph = _Graph(problem, np.flatnonzero(problem.cost < 0))
    flows = graph.optimum(problem, problem.cost)
    return None if flows is None else (flows, -graph.lemon.potentials())


def _narrow_optimum(problem: Whole) -> tuple[Indices, Indices] | None:
    """As ``_optimum``, but also None if the numbers are too wide."""
    amounts = np.abs(problem.supply).sum(dtype=float) + problem.upper.sum(dtype=float)
    return _optimum(problem) if amounts <= _ROOM and headroom(problem.cost, len(problem.supply)) >= 1 else None


def _offsets(problem: Whole) -> tuple[Indices, tuple[int, ...]]:
    """Potentials under which no unlimited arc has a negative cost, or else a negative cycle of such arcs.

    Where the negative arcs lie on short paths only, as in a cost matrix, a few passes find the potentials. Otherwise
    both come from the cheapest circulation on those arcs alone, with a capacity of 1 on each negative one. If it
    costs nothing, the zero flow is optimal too, and so no arc has a negative reduced cost.
    """
    nothing, is_free = np.zeros_like(problem.supply), problem.upper == NO_BOUND
    if not (is_free & (problem.cost < 0)).any():
        return nothing, ()
    free = np.flatnonzero(is_free)
    tail, head, cost = problem.tail[free], problem.head[free], problem.cost[free]
    potentials = nothing.copy()
    for _ in range(_PASSES):
        before = potentials.copy()
        np.maximum.at(potentials, head, potentials[tail] - cost)
        if np.array_equal(potentials, before):
            return potentials, ()
    circulation = _optimum(Whole(nothing, tail, head, np.where(cost < 0, 1, NO_BOUND), cost))
    assert circulation is not None, "the zero flow is feasible"
    flows, potentials = circulation
    if not (cost - potentials[tail] + potentials[head] < 0).any():
        return potentials, ()
    return nothing, tuple(free[_negative_cycle(tail, head, cost, flows)].tolist())


def _negative_cycle(tail: Indices, head: Indices, cost: Indices, flows: Indices) -> list[int]:
    """Takes cycles out of a circulation of negative cost until one of them is negative."""
    left = flows.tolist()
    leaving: dict[int, list[int]] = {}
    for arc in np.flatnonzero(flows).tolist():
        leaving.setdefault(int(tail[arc]), []).append(arc)
    for start in leaving:
        node, path, position = start, [], {start: 0}
        while leaving[node]:
            if not left[arc := leaving[node][-1]]:
                leaving[node].pop()
                continue
            path.append(arc)
            node = int(head[arc])
            if node not in position:
                position[node] = len(path)
                continue
            cycle, path = path[position[node] :], path[: position[node]]
            if cost[cycle].sum() < 0:
                return cycle
            amount = min(left[arc] for arc in cycle)
            for arc in cycle:
                left[arc] -= amount
            for arc in cycle[:-1]:
                del position[int(head[arc])]
    raise AssertionError("a circulation of negative cost holds a negative cycle")


def with_outlet(problem: FlowProblem) -> FlowProblem:
    """A feasible problem whose optimum meets as much supply and demand as possible on the same arcs: the rest passes
    through an added node, at a cost."""
    supply, _ = problem.above_lower_bounds()
    outlet, ends = len(supply), np.flatnonzero(supply.nonzero())
    sends = supply.take(ends) > 0
    free = replace(problem, supply=Vector.join(problem.supply, Vector.full(1)), cost=Vector.full(len(problem.tail)))
    tail, head = np.where(sends, ends, outlet), np.where(sends, outlet, ends)
    return free.with_arcs(tail, head, abs(supply.take(ends)), Vector.full(len(ends), 1))


def _nearest_flow(problem: FlowProblem) -> Indices:
    relaxed = with_outlet(problem)
    bounds = _whole_bounds(relaxed, 4 * _ROOM)
    optimum = bounds and _optimum(Whole(bounds[0], relaxed.tail, relaxed.head, bounds[1], relaxed.cost.values))
    assert optimum, "the added node can take everything"
    return optimum[0][: len(problem.tail)]

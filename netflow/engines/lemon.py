"""LEMON's network simplex, through pylmcf. Exact, for problems whose numbers scale to int64."""

import math
from dataclasses import dataclass

import numpy as np
import pylmcf

from netflow.model.answer import Status
from netflow.model.vector import Indices, Mask, Vector
from netflow.transforms.standard_form import FlowProblem, FlowSolution

NAME = "LEMON"
NO_BOUND = np.iinfo(np.int64).max
"""LEMON's own sign for an unlimited capacity."""

# LEMON's artificial arcs cost 2^62, and it adds whole paths to that without checking for overflow.
_ROOM = 2.0**59


@dataclass(frozen=True)
class _Whole:
    """A problem in int64 with lower bounds of 0."""

    supply: Indices
    tail: Indices
    head: Indices
    upper: Indices
    cost: Indices


def solve(problem: FlowProblem) -> FlowSolution | None:
    """The solution, or None if the numbers are too wide for int64."""
    supply, room = problem.supply - problem.net_outflow(problem.lower), problem.upper - problem.lower
    flow_scale, cost_scale = math.lcm(supply.scale, room.scale), problem.cost.scale
    supplies, upper, cost = supply.integers(flow_scale), room.integers(flow_scale), problem.cost.integers(cost_scale)
    if supplies is None or upper is None or cost is None:
        return None
    most_flow = np.abs(supplies).sum(dtype=float) + upper.sum(dtype=float)
    dearest_path = min(np.abs(cost).sum(dtype=float), float(np.abs(cost).max(initial=0)) * len(supplies))
    if most_flow > _ROOM or 4 * dearest_path > _ROOM:
        return None
    whole = _Whole(supplies, problem.tail, problem.head, np.where(room.unlimited, NO_BOUND, upper), cost)

    offsets, cycle = _offsets(whole)
    costs = np.zeros_like(cost) if cycle else cost - offsets[whole.tail] + offsets[whole.head]
    optimum = _optimum(_Whole(whole.supply, whole.tail, whole.head, whole.upper, costs))
    flows = Vector(_nearest_flow(whole) if optimum is None else optimum[0], flow_scale) + problem.lower
    if optimum is None:
        return FlowSolution(Status.INFEASIBLE, flows)
    if cycle:
        return FlowSolution(Status.UNBOUNDED, flows, cycle=cycle)
    return FlowSolution(Status.OPTIMAL, flows, Vector(optimum[1] + offsets, cost_scale))


def _optimum(problem: _Whole) -> tuple[Indices, Indices] | None:
    """Flows and potentials, or None if infeasible. Only arcs with a capacity may have a negative cost."""
    # pylmcf takes no negative costs: fill those arcs, and let a reversed arc take flow back out.
    filled = problem.cost < 0
    tail, head = np.where(filled, problem.head, problem.tail), np.where(filled, problem.tail, problem.head)
    supply = problem.supply.copy()
    np.add.at(supply, tail[filled], problem.upper[filled])
    np.subtract.at(supply, head[filled], problem.upper[filled])

    order = np.argsort(tail * len(supply) + head, kind="stable")
    graph = pylmcf.Graph(len(supply), tail[order].astype(np.int32), head[order].astype(np.int32))
    graph.set_node_supply(supply)
    graph.set_edge_capacities(problem.upper[order])
    graph.set_edge_costs(np.abs(problem.cost)[order])
    try:
        graph.solve()
    except RuntimeError as error:
        if "INFEASIBLE" not in str(error):
            raise
        return None
    flows = np.empty(len(order), dtype=np.int64)
    flows[order] = graph.result()
    return np.where(filled, problem.upper - flows, flows), -graph.potentials()


def _offsets(problem: _Whole) -> tuple[Indices, tuple[int, ...]]:
    """Potentials under which no unlimited arc has a negative cost, or else a negative cycle of such arcs.

    Both come from the cheapest circulation on those arcs alone, with a capacity of 1 on each negative one. If it
    costs nothing, the zero flow is optimal too, and so no arc has a negative reduced cost.
    """
    free = np.flatnonzero(problem.upper == NO_BOUND)
    tail, head, cost = problem.tail[free], problem.head[free], problem.cost[free]
    nothing = np.zeros_like(problem.supply)
    if not (cost < 0).any():
        return nothing, ()
    circulation = _optimum(_Whole(nothing, tail, head, np.where(cost < 0, 1, NO_BOUND), cost))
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


def _nearest_flow(problem: _Whole) -> Indices:
    """A flow that meets as much supply and demand as possible: the rest passes through an added node, at a cost."""
    root, ends = len(problem.supply), np.flatnonzero(problem.supply)
    sends: Mask = problem.supply[ends] > 0
    relaxed = _Whole(
        np.append(problem.supply, 0),
        np.concatenate([problem.tail, np.where(sends, ends, root)]),
        np.concatenate([problem.head, np.where(sends, root, ends)]),
        np.concatenate([problem.upper, np.abs(problem.supply[ends])]),
        np.concatenate([np.zeros_like(problem.cost), np.ones_like(ends)]),
    )
    optimum = _optimum(relaxed)
    assert optimum is not None, "the added node can take everything"
    return optimum[0][: len(problem.tail)]

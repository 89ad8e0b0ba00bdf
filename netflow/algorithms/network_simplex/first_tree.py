"""The first tree: artificial arcs to a root (big M), or real arcs round a feasible flow."""

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from netflow.algorithms.kit.spanning_tree import NONE
from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Basis
from netflow.model.vector import Vector, indices

Forest = dict[int, int]
"""For each node, the arc that it hangs from, or NONE at the top of a tree. A node comes after its parent."""


@dataclass(frozen=True)
class FirstTree:
    problem: FlowProblem
    """The given problem, then a root and its arcs."""
    flows: Vector
    arcs: tuple[int, ...]
    is_artificial: bool

    @staticmethod
    def artificial(problem: FlowProblem) -> "FirstTree":
        """An arc between the root and each node, and a flow that only these arcs balance.

        An arc with no flow points towards the root, which makes the tree strongly feasible. The arcs cost more than
        any path, so they end up empty whenever some flow is feasible.
        """
        root, nodes = len(problem.supply), np.arange(len(problem.supply))
        excess = problem.excess(problem.lower)
        outward = excess >= 0
        rooted = _with_root(problem).with_arcs(
            np.where(outward, nodes, root),
            np.where(outward, root, nodes),
            upper=Vector.full(root, UNLIMITED),
            cost=Vector.full(root, problem.cost_above_any_path(root)),
        )
        arcs = tuple(range(len(problem.tail), len(rooted.tail)))
        return FirstTree(rooted, Vector.join(problem.lower, abs(excess)), arcs, is_artificial=True)

    @staticmethod
    def around(problem: FlowProblem, flows: Vector) -> "FirstTree":
        """A tree for a feasible flow. It takes the arcs between their bounds first, as far as they close no cycle,
        and then those with room towards the top, which make it strongly feasible."""
        can_rise, can_fall = (flows < problem.upper).tolist(), (flows > problem.lower).tolist()

        def rank(arc: int, hangs_by_tail: bool) -> int:
            return 0 if can_rise[arc] and can_fall[arc] else 1 if (can_rise if hangs_by_tail else can_fall)[arc] else 2

        return _hung(problem, flows, forest_of(problem, range(len(flows)), rank))

    @staticmethod
    def of(problem: FlowProblem, basis: Basis) -> "FirstTree":
        """The flow of a basis that spans the network. It balances, but its tree arcs may break their bounds."""
        full = np.isin(np.arange(len(problem.tail)), basis.full)
        at_bounds = problem.upper.where(full, problem.lower)
        forest, flows, excess = forest_of(problem, basis.tree), list(at_bounds), list(problem.excess(at_bounds))
        for node, arc in reversed(forest.items()):
            if arc != NONE:
                flows[arc] += excess[node] if problem.tail[arc] == node else -excess[node]
                excess[other_end(problem, arc, node)] += excess[node]
        return _hung(problem, Vector.of(flows), forest)


def other_end(problem: FlowProblem, arc: int, node: int) -> int:
    return int(problem.tail[arc] + problem.head[arc]) - node


def forest_of(problem: FlowProblem, arcs: Iterable[int], rank: Callable[[int, bool], int] = lambda *_: 0) -> Forest:
    """A spanning forest of these arcs with the least ranks, by Prim's method. The largest supplies are at the top."""
    tail, head, supply = problem.tail.tolist(), problem.head.tolist(), list(problem.supply)
    touching: list[list[int]] = [[] for _ in supply]
    for arc in arcs:
        touching[tail[arc]].append(arc)
        touching[head[arc]].append(arc)
    forest: Forest = {}
    for top in sorted(range(len(supply)), key=lambda node: -supply[node]):
        waiting = [(0, NONE, top)]
        while waiting:
            _, via, node = heapq.heappop(waiting)
            if node in forest:
                continue
            forest[node] = via
            for arc in touching[node]:
                if (other := tail[arc] + head[arc] - node) not in forest:
                    heapq.heappush(waiting, (rank(arc, other == tail[arc]), arc, other))
    return forest


def _hung(problem: FlowProblem, flows: Vector, forest: Forest) -> FirstTree:
    """Joins the top of each tree to a root, which makes one tree of a network in several parts.

    Those arcs lie on no cycle, so they stay empty. Their cost only lifts the potentials, so that none starts below 0.
    """
    potential: dict[int, Number] = {}
    lift: dict[int, Number] = {}
    for node, arc in forest.items():
        if arc == NONE:
            top, potential[node], lift[node] = node, 0, 0
        else:
            step = problem.cost[arc] if problem.tail[arc] == node else -problem.cost[arc]
            potential[node] = potential[other_end(problem, arc, node)] + step
            lift[top] = max(lift[top], -potential[node])
    rooted = _with_root(problem).with_arcs(
        indices(lift), np.full(len(lift), len(forest)), Vector.full(len(lift), UNLIMITED), Vector.of(lift.values())
    )
    arcs = (*sorted(arc for arc in forest.values() if arc != NONE), *range(len(flows), len(rooted.tail)))
    return FirstTree(rooted, Vector.join(flows, Vector.full(len(lift))), arcs, is_artificial=False)


def _with_root(problem: FlowProblem) -> FlowProblem:
    return replace(problem, supply=Vector.join(problem.supply, Vector.full(1)))

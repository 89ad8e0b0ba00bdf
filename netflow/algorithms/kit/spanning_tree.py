"""The basis (B, L, U) of the network simplex, with its predecessor, depth and thread vectors.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", sections 2.3 and 3.2.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import UNLIMITED, Number, simplest

NONE = -1


class ArcState(IntEnum):
    """The value is the direction in which the arc's flow can move when it enters the tree."""

    LOWER = 1
    TREE = 0
    UPPER = -1


@dataclass(frozen=True)
class Cycle:
    """The entering arc and its tree path, in the direction of the push, starting and ending at the apex."""

    apex: int
    arcs: tuple[int, ...]
    directions: tuple[int, ...]
    """1 where the push follows the arc, -1 where it goes against it."""


class SpanningTree:
    """A basis and its flow. It holds no costs, so one tree can carry the potentials of several criteria."""

    def __init__(self, problem: FlowProblem, flow: Iterable[Number], tree_arcs: Iterable[int], root: int) -> None:
        self.tail: list[int] = problem.tail.tolist()
        self.head: list[int] = problem.head.tolist()
        self.lower, self.upper, self.flow = list(problem.lower), list(problem.upper), list(flow)
        self.state = [
            ArcState.LOWER if x == low else ArcState.UPPER for x, low in zip(self.flow, self.lower, strict=True)
        ]
        self.root = root
        count = len(problem.supply)
        self.predecessor, self.predecessor_arc, self.depth = [NONE] * count, [NONE] * count, [0] * count
        self.thread, self._threaded_from = [root] * count, [root] * count
        tree_arcs = list(tree_arcs)
        for arc in tree_arcs:
            self.state[arc] = ArcState.TREE
        self._link([*self._hang(root, tree_arcs), root])

    def potentials(self, cost: Sequence[Number]) -> list[Number]:
        """Zero at the root, and such that every tree arc has a reduced cost of zero."""
        potential: list[Number] = [0] * len(self.thread)
        self.update_potentials(potential, cost, self.subtree(self.root)[1:])
        return potential

    def update_potentials(self, potential: list[Number], cost: Sequence[Number], nodes: Iterable[int]) -> None:
        """Recomputes the potentials of these nodes, each of which must be listed after its predecessor."""
        for node in nodes:
            arc = self.predecessor_arc[node]
            towards_root = cost[arc] if self.tail[arc] == node else -cost[arc]
            potential[node] = simplest(potential[self.predecessor[node]] + towards_root)

    def subtree(self, top: int) -> list[int]:
        """The nodes of the subtree under ``top``, in preorder, found by following the thread."""
        thread, depth, least = self.thread, self.depth, self.depth[top]
        nodes, node = [top], thread[top]
        while depth[node] > least:
            nodes.append(node)
            node = thread[node]
        return nodes

    def cycle(self, entering_arc: int) -> Cycle:
        direction = int(self.state[entering_arc])
        start, end = (self.tail[entering_arc], self.head[entering_arc])[::direction]
        descent, ascent = [], []
        while start != end:
            if self.depth[start] >= self.depth[end]:
                arc = self.predecessor_arc[start]
                descent.append((arc, 1 if self.head[arc] == start else -1))
                start = self.predecessor[start]
            else:
                arc = self.predecessor_arc[end]
                ascent.append((arc, 1 if self.tail[arc] == end else -1))
                end = self.predecessor[end]
        arcs, directions = zip(*reversed(descent), (entering_arc, direction), *ascent, strict=True)
        return Cycle(start, arcs, directions)

    def residual_capacity(self, arc: int, direction: int) -> Number:
        if direction < 0:
            return self.flow[arc] - self.lower[arc]
        return UNLIMITED if self.upper[arc] == UNLIMITED else self.upper[arc] - self.flow[arc]

    def room(self, cycle: Cycle) -> tuple[Number, ...]:
        """The residual capacity of each arc of the cycle, in the direction of the push."""
        return tuple(map(self.residual_capacity, cycle.arcs, cycle.directions))

    def leaving_arc(self, cycle: Cycle) -> tuple[int, Number]:
        """The leaving arc and delta, by Cunningham's rule: the last blocking arc from the apex.

        That choice keeps the tree strongly feasible, and so the method can't cycle.
        """
        room = self.room(cycle)
        last = min(reversed(range(len(room))), key=room.__getitem__)
        return cycle.arcs[last], simplest(room[last])

    def is_strongly_feasible(self) -> bool:
        """Whether every node can send some flow to the root through the tree."""
        hanging = ((node, arc) for node, arc in enumerate(self.predecessor_arc) if arc != NONE)
        return all(self.residual_capacity(arc, 1 if self.tail[arc] == node else -1) for node, arc in hanging)

    def push(self, cycle: Cycle, delta: Number) -> None:
        for arc, direction in zip(cycle.arcs, cycle.directions, strict=True):
            self.flow[arc] = simplest(self.flow[arc] + direction * delta)

    def exchange(self, entering_arc: int, leaving_arc: int) -> list[int]:
        """Swaps the arcs, and returns in preorder the nodes that now hang from the entering arc."""
        self.state[entering_arc] = ArcState.TREE
        self.state[leaving_arc] = (
            ArcState.LOWER if self.flow[leaving_arc] == self.lower[leaving_arc] else ArcState.UPPER
        )
        if entering_arc == leaving_arc:
            return []
        cut_off = self.subtree(max(self.tail[leaving_arc], self.head[leaving_arc], key=self.depth.__getitem__))
        self._link([self._threaded_from[cut_off[0]], self.thread[cut_off[-1]]])
        top, parent = self.tail[entering_arc], self.head[entering_arc]
        if top not in cut_off:
            top, parent = parent, top
        stem, branches = self._stem_and_branches(cut_off, top)
        above, arc = parent, entering_arc
        for node in stem:
            next_arc = self.predecessor_arc[node]
            self._attach(node, above, arc)
            above, arc = node, next_arc
        depth, predecessor = self.depth, self.predecessor
        for node in branches:
            depth[node] = depth[predecessor[node]] + 1
        self._link([parent, *stem, *branches, self.thread[parent]])
        return stem + branches

    def _stem_and_branches(self, subtree: list[int], top: int) -> tuple[list[int], list[int]]:
        """Splits a subtree that is to hang from ``top``. Only the stem, the path from there to the old top, turns
        round. The other nodes keep their predecessors, and follow the stem in the new preorder."""
        stem, branches, depth = [top], list[int](), self.depth
        while stem[-1] != subtree[0]:
            stem.append(self.predecessor[stem[-1]])
        place = dict(zip(subtree, range(len(subtree)), strict=True))
        inner_start = inner_end = place[top] + 1
        for node in stem:
            start, end = place[node], inner_end
            while end < len(subtree) and depth[subtree[end]] > depth[node]:
                end += 1
            branches[:0] = subtree[start + 1 : inner_start] + subtree[inner_end:end]
            inner_start, inner_end = start, end
        return stem, branches

    def _attach(self, node: int, parent: int, arc: int) -> None:
        self.predecessor[node], self.predecessor_arc[node], self.depth[node] = parent, arc, self.depth[parent] + 1

    def _hang(self, top: int, arcs: list[int]) -> list[int]:
        """Makes the arcs a tree below ``top``, and returns its nodes in preorder."""
        neighbours: dict[int, list[tuple[int, int]]] = {top: []}
        for arc in reversed(arcs):
            neighbours.setdefault(self.tail[arc], []).append((self.head[arc], arc))
            neighbours.setdefault(self.head[arc], []).append((self.tail[arc], arc))
        preorder, waiting = [], [top]
        while waiting:
            preorder.append(node := waiting.pop())
            for child, arc in neighbours[node]:
                if arc != self.predecessor_arc[node]:
                    self._attach(child, node, arc)
                    waiting.append(child)
        return preorder

    def _link(self, nodes: list[int]) -> None:
        thread, threaded_from = self.thread, self._threaded_from
        for node, following in pairwise(nodes):
            thread[node], threaded_from[following] = following, node

"""The parametric network simplex: the optimal tree for ``cost + λ * cost2``, followed from λ = 0 upwards.

It makes the pivots of BiNS in NumPy, in whole numbers. All pivots at one λ are those of a network simplex for the
second cost, on the arcs that tie at that λ. The tree is strongly feasible, so they can't cycle.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.frontier.candidate_list import CandidateList, Entering, Outside
from netflow.frontier.preorder_tree import PreorderTree
from netflow.model.errors import SolverError
from netflow.model.vector import Indices, Vector
from netflow.solving.engines import lemon

_NODES_WORTH_A_PIVOT = 256
_NO_LIMIT = 2**62
"""The room on an unlimited arc. LEMON takes no problem whose flows could come near half of it."""


class Edge(NamedTuple):
    weights: tuple[int, int]
    """Under these, the present potentials prove the whole edge."""
    arcs: list[int]
    """Those whose flow has changed along it."""


class ParametricSimplex:
    """Starts from ``flows``, which are least in the first cost, and the potentials that prove them so.

    Lower bounds are 0, ``upper`` is ``lemon.NO_BOUND`` on an unlimited arc, and each row of ``costs`` fits LEMON.
    """

    def __init__(
        self, tail: Indices, head: Indices, upper: Indices, costs: Indices, flows: Indices, potentials: Indices
    ) -> None:
        self.tail, self.head, self.costs = tail, head, costs
        self.effort = 0
        """The pivots so far. One round a long cycle counts as several."""
        self.potentials = np.zeros((len(potentials), 2), dtype=np.int64)  # On LEMON's own type, np.add.at is slow.
        """A column for each criterion."""
        self.potentials[:, 0], self._columns = potentials, tuple(self.potentials.T)
        self.first_flows = flows = self._break_ties(upper, flows)
        rooms = np.column_stack([np.minimum(upper, _NO_LIMIT) - flows, flows])
        # No arc leaves the root, so the artificial arcs stay empty, and may cost whatever suits the potentials.
        self.room: list[int] = [*rooms.ravel().tolist(), _NO_LIMIT, 0]
        """By residual arc."""
        has_room = rooms > 0
        self.tree = PreorderTree(len(potentials), tail, head, np.flatnonzero(has_room.all(axis=1)), rooms.size)
        arcs, is_back = np.nonzero(has_room & ~has_room[:, ::-1])
        ends = np.where(is_back, [head[arcs], tail[arcs]], [tail[arcs], head[arcs]])
        signed_costs = np.ascontiguousarray((costs[:, arcs] * (1 - 2 * is_back)).T)
        self.candidates = CandidateList(Outside(2 * arcs + is_back, ends[0], ends[1], signed_costs), self.potentials)

    def run(self) -> Iterator[Edge | None]:
        """Yields None after each pivot, and each edge of the boundary on reaching its far corner."""
        paid, saved = 0, 1
        changed: set[int] = set()
        while True:
            entering = self.candidates.entering(paid, saved)
            if changed and (entering is None or entering.paid * saved != entering.saved * paid):
                divisor = math.gcd(paid, saved)
                yield Edge((saved // divisor, paid // divisor), list(changed))
                changed.clear()
            if entering is None:
                return
            paid, saved = entering.paid, entering.saved
            changed.update(self.pivot(entering))
            yield None

    def flows(self, arcs: list[int]) -> list[int]:
        return [self.room[2 * arc + 1] for arc in arcs]

    def pivot(self, entering: Entering) -> list[int]:
        """Returns the arcs whose flow changed. Flow goes down the tree to the origin, and up again from the target."""
        (slot, paid, saved), listed = entering, self.candidates.listed
        arc, origin, target = listed.arcs.item(slot), listed.origins.item(slot), listed.targets.item(slot)
        tree, room, up = self.tree, self.room, self.tree.up
        falling, rising = tree.paths(origin, target)
        self.effort += 1 + (len(falling) + len(rising)) // _NODES_WORTH_A_PIVOT

        # Of the arcs that block, the last from the top of the cycle leaves. Every arc towards the root has room.
        delta, path, cut = room[arc], None, 0
        for index, node in enumerate(falling):
            if room[up[node] ^ 1] < delta:
                delta, path, cut = room[up[node] ^ 1], falling, index
                if not delta:
                    break
        cycle = []
        if delta:
            for index, node in enumerate(rising):
                if room[up[node]] <= delta:
                    delta, path, cut = room[up[node]], rising, index
            if 2 * delta > _NO_LIMIT:
                raise SolverError("a cycle lowers the second cost without end")
            cycle = [arc, *[up[node] ^ 1 for node in falling], *[up[node] for node in rising]]
            for step in cycle:
                room[step] -= delta
                room[step ^ 1] += delta

        if path is None:
            way_back = arc ^ 1
        elif path is falling:
            way_back = up[falling[cut]]
            self._shift(tree.rehang(falling, cut, rising, target, arc), paid, -saved)
        else:
            way_back = up[rising[cut]] ^ 1
            self._shift(tree.rehang(rising, cut, falling, origin, arc ^ 1), -paid, saved)
        self.candidates.replace(entering, *self._described(way_back))
        return [step >> 1 for step in cycle]

    def _shift(self, nodes: Indices, first: int, second: int) -> None:
        for column, shift in zip(self._columns, (first, second), strict=True):
            if len(nodes) == 1:  # Most pivots move a leaf.
                column[nodes.item()] += shift
            else:
                np.add.at(column, nodes, shift)

    def _described(self, residual: int) -> tuple[int, int, int, int, int]:
        """The residual arc with its ends and costs. An artificial one becomes a loop that is too dear to enter."""
        if (arc := residual >> 1) == len(self.tail):
            return residual, 0, 0, 0, _NO_LIMIT
        tail, head = self.tail.item(arc), self.head.item(arc)
        first, second = self.costs.item(0, arc), self.costs.item(1, arc)
        return (residual, head, tail, -first, -second) if residual & 1 else (residual, tail, head, first, second)

    def _break_ties(self, upper: Indices, flows: Indices) -> Indices:
        """Of the flows that tie in the first cost, the best in the second. Sets the second potentials."""
        first, nodes = self.potentials[:, 0], len(self.potentials)
        tied = np.flatnonzero(self.costs[0] - first[self.tail] + first[self.head] == 0)
        tail, head, sent = self.tail[tied], self.head[tied], Vector(flows[tied])
        supply = sent.sum_by(tail, nodes) - sent.sum_by(head, nodes)
        bounds = Vector.full(len(tied)), Vector(upper[tied], 1, upper[tied] == lemon.NO_BOUND)
        solver, cost = lemon.Solver(), self.costs[1, tied]
        best = solver.solve(FlowProblem(supply, tail, head, *bounds, Vector(cost)))
        if best is None or best.potentials is None:
            raise SolverError("LEMON could not break the ties in the first cost")
        flows = flows.copy()
        flows[tied], self.potentials[:, 1] = solver.reprice(cost), best.potentials.values  # These flows are basic.
        return flows

"""The expanded network, and the way back from a flow on it to a schedule."""

from dataclasses import dataclass

import numpy as np

from netflow.model.network import Network
from netflow.model.result import Table
from netflow.model.task import Task
from netflow.model.vector import Indices, Vector
from netflow.transforms.time_expansion.pruning import WAITING, Copies, Pruning


@dataclass(frozen=True)
class Expansion:
    """The first arcs of ``network`` are the ``copies``; the rest only link them up."""

    network: Network
    horizon: int
    pruning: Pruning
    copies: Copies
    node_origin: Indices
    """For each node of ``network``, the original node that it stands for, or -1."""
    bundles: tuple[tuple[int, int], ...] = ()
    """Pairs of arcs that must share one capacity. With a single commodity, ``network`` itself sees to that."""
    static_task: Task | None = None
    """With a single commodity: the question as it was put to the original network."""
    expanded_task: Task | None = None

    @property
    def original(self) -> Network:
        return self.pruning.network

    @property
    def task(self) -> Task:
        assert self.expanded_task is not None, "an expansion for several commodities has no single task"
        return self.expanded_task

    @property
    def arc_origin(self) -> Indices:
        """For each copy, the original arc or WAITING."""
        return self.pruning.moves.arc[self.copies.move]

    def arc_flows(self, flows: Vector) -> Vector:
        """On each original arc, the total over all periods; on an undirected one, the net total from tail to head."""
        direction = self.pruning.moves.direction[self.copies.move]
        return self._by_arc(flows[: len(direction)] * Vector(direction))

    def carried(self, flows: Vector) -> Vector:
        """On each original arc, the total over all periods and both directions."""
        return self._by_arc(abs(flows[: len(self.copies.move)]))

    def schedule(self, flows: Vector) -> Table:
        """A row for each shipment and each period in storage, by period. ``arc`` counts from 0, in input order."""
        moves, names = self.pruning.moves, self.original.nodes.names
        used = np.flatnonzero(flows[: len(self.copies.move)].nonzero())
        used = used[np.argsort(self.copies.period[used], kind="stable")]
        move, period, backwards = self.copies.move[used], self.copies.period[used], flows.take(used) < 0
        tail = np.where(backwards, moves.head[move], moves.tail[move])
        head = np.where(backwards, moves.tail[move], moves.head[move])
        arcs = moves.arc[move].tolist()
        return {
            "departs": period.tolist(),
            "arrives": (period + moves.time[move]).tolist(),
            "from": [names[node] for node in tail.tolist()],
            "to": [names[node] for node in head.tolist()],
            "flow": abs(flows.take(used)),
            "action": ["wait" if arc == WAITING else "ship" for arc in arcs],
            "arc": [None if arc == WAITING else arc for arc in arcs],
        }

    def _by_arc(self, amounts: Vector) -> Vector:
        shipped = self.arc_origin != WAITING
        return amounts.take(shipped).sum_by(self.arc_origin[shipped], len(self.original.arcs))

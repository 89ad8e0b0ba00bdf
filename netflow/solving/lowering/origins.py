"""Which of the user's arcs and nodes stand behind those of a lowered instance."""

from dataclasses import dataclass

import numpy as np

from netflow.model.network import Network
from netflow.model.vector import Indices, Mask, Vector

NONE = -1


@dataclass(frozen=True)
class Origins:
    network: Network
    """The user's."""
    arc: Indices
    """By lowered arc: the user's arc, or NONE."""
    store: Indices
    """By lowered arc: the user's node whose storage it is, or NONE."""
    node: Indices
    """By lowered node: the user's node."""

    @staticmethod
    def same(network: Network) -> "Origins":
        """For an instance that was not lowered."""
        count = len(network.arcs)
        return Origins(network, np.arange(count), np.full(count, NONE), np.arange(len(network.nodes)))

    def arcs(self, chosen: Indices | Mask) -> tuple[int, ...]:
        return _distinct(self.arc[chosen])

    def stores(self, chosen: Indices | Mask) -> tuple[int, ...]:
        return _distinct(self.store[chosen])

    def nodes(self, chosen: Indices | Mask) -> tuple[int, ...]:
        return _distinct(self.node[chosen])

    def by_arc(self, values: Vector) -> Vector:
        """For each of the user's arcs, the total of the values on the arcs that stand for it."""
        return values.take(self.arc != NONE).sum_by(self.arc[self.arc != NONE], len(self.network.arcs))


def _distinct(numbers: Indices) -> tuple[int, ...]:
    return tuple(np.unique(numbers[numbers != NONE]).tolist())

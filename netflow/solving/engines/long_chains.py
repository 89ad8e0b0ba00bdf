"""LEMON's capacity scaling, for a long, thin network with few supplies and demands.

There the simplex method's tree is as deep as the network is long, so its time grows with the square of the length.
Capacity scaling needs only a few searches for a shortest path.
"""

import numpy as np
from pylmcf.pylmcf_cpp import lmcf_capacity_scaling

from netflow.model.vector import Indices

LEAST_NODES = 10_000
"""Below this, the simplex method ends about as soon as SciPy loads."""
MOST_ENDS = 10
_ARCS_A_NODE, _WIDTH = 3, 8


def is_long_and_thin(tail: Indices, head: Indices, node_count: int, ends: int) -> bool:
    """``ends`` counts the places where flow enters or leaves."""
    if node_count < LEAST_NODES or ends > MOST_ENDS or not 0 < len(tail) <= _ARCS_A_NODE * node_count:
        return False
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(node_count, node_count))
    hops = csgraph.dijkstra(graph, directed=False, indices=tail[len(tail) // 2], unweighted=True)
    return bool(hops[np.isfinite(hops)].max() * _WIDTH >= node_count)


class CapacityScaling:
    """Stands in for ``pylmcf.Graph``. It keeps no basis, so each solve starts afresh."""

    def __init__(self, _node_count: int, tail: Indices, head: Indices) -> None:
        self._ends = tail.astype(np.int64), head.astype(np.int64)

    def set_node_supply(self, supply: Indices) -> None:
        self._supply = supply

    def set_edge_capacities(self, upper: Indices) -> None:
        self._upper = upper

    def set_edge_costs(self, cost: Indices) -> None:
        self._cost = cost

    def solve(self) -> None:
        numbers = self._supply, *self._ends, self._upper, self._cost
        self._found: tuple[Indices, Indices] = lmcf_capacity_scaling(*numbers, return_potentials=True)

    def result(self) -> Indices:
        return self._found[0]

    def potentials(self) -> Indices:
        return self._found[1]

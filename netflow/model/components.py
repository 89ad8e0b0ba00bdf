"""Which nodes lie on a common cycle."""

import numpy as np

from netflow.model.vector import Indices


def strong_components(tail: Indices, head: Indices, count: int) -> Indices:
    """By node: a number that it shares with just those nodes that it can reach and be reached from."""
    from scipy.sparse import coo_array  # SciPy is slow to load, and most networks don't need it.
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(tail)), (tail, head)), shape=(count, count))
    return np.asarray(connected_components(graph, connection="strong")[1], dtype=np.int64)

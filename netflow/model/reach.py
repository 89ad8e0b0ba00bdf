"""Which nodes can be reached along a list of directed arcs, and which lie on a common cycle."""

import numpy as np

from netflow.model.vector import Indices, Mask


def reached(tail: Indices, head: Indices, starts: Mask) -> Mask:
    order = np.argsort(tail, kind="stable")
    neighbours = head[order].tolist()
    first = np.searchsorted(tail[order], np.arange(len(starts) + 1)).tolist()
    seen, waiting = starts.tolist(), np.flatnonzero(starts).tolist()
    while waiting:
        node = waiting.pop()
        for neighbour in neighbours[first[node] : first[node + 1]]:
            if not seen[neighbour]:
                seen[neighbour] = True
                waiting.append(neighbour)
    return np.array(seen, dtype=bool)


def strong_components(tail: Indices, head: Indices, count: int) -> Indices:
    """By node: a number that it shares with just those nodes that it can reach and be reached from."""
    from scipy.sparse import coo_array  # SciPy is slow to load, and most networks don't need it.
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(tail)), (tail, head)), shape=(count, count))
    return np.asarray(connected_components(graph, connection="strong")[1], dtype=np.int64)

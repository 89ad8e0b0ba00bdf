"""Which nodes can be reached along a list of directed arcs."""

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

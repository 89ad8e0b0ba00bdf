"""A spanning tree whose nodes are kept in preorder in one array, so that a subtree is a slice of it."""

import numpy as np

from netflow.model.errors import SolverError
from netflow.model.vector import Indices


class PreorderTree:
    """Arc ``a`` has the *residual arcs* ``2 * a``, from tail to head, and ``2 * a + 1``, back.

    The root is an added node. It holds each part of the first forest by the residual arc ``artificial``.
    """

    def __init__(self, node_count: int, tail: Indices, head: Indices, forest: Indices, artificial: int) -> None:
        neighbours: list[list[tuple[int, int]]] = [[] for _ in range(node_count)]
        for arc, start, end in zip(forest.tolist(), tail[forest].tolist(), head[forest].tolist(), strict=True):
            neighbours[end].append((start, 2 * arc))
            neighbours[start].append((end, 2 * arc + 1))
        self.parent = [node_count] * (node_count + 1)
        self.up = [artificial] * (node_count + 1)
        """By node: the residual arc to its parent."""
        order, is_seen = [node_count], [False] * node_count
        for top in range(node_count):
            waiting = [] if is_seen[top] else [top]
            while waiting:
                if is_seen[node := waiting.pop()]:
                    raise SolverError("the arcs between their bounds form a cycle")
                is_seen[node] = True
                order.append(node)
                for child, up in neighbours[node]:
                    if up != self.up[node] ^ 1:
                        self.parent[child], self.up[child] = node, up
                        waiting.append(child)
        self.size = [1] * len(order)
        for node in order[:0:-1]:
            self.size[self.parent[node]] += self.size[node]
        self.order: Indices = np.array(order)
        self.position: Indices = np.argsort(self.order)
        self._position = self.position.data  # Single items are quicker through a memoryview.
        self._counting = np.arange(len(order))

    def paths(self, first: int, second: int) -> tuple[list[int], list[int]]:
        """From each node upwards, the nodes below the one where the two paths meet."""
        parent, size, from_first, from_second = self.parent, self.size, [], []
        first_size, second_size = size[first], size[second]
        while first != second:
            if first_size < second_size:
                from_first.append(first)
                first_size = size[first := parent[first]]
            else:
                from_second.append(second)
                second_size = size[second := parent[second]]
        return from_first, from_second

    def rehang(self, path: list[int], cut: int, other_path: list[int], holder: int, arc: int) -> Indices:
        """Cuts off the subtree of ``path[cut]``, and hangs it from ``holder`` by ``arc``, which starts at ``path[0]``.

        The paths are those of ``paths(path[0], holder)``. Returns the nodes that moved.
        """
        parent, up, size, order, position = self.parent, self.up, self.size, self.order, self._position
        count, target = size[path[cut]], position[holder] + 1
        for node in path[cut + 1 :]:
            size[node] -= count
        for node in other_path:
            size[node] += count

        # The path up to the cut turns over. Each node on it is followed by what it held beside the node before it.
        start = end = position[path[0]]
        pieces: list[Indices] = []
        for node in path[: cut + 1]:
            inner_start, inner_end, start = start, end, position[node]
            end = start + size[node]
            pieces += order[start:inner_start], order[inner_end:end]
            size[node] = count - (inner_end - inner_start)
            parent[node], holder = holder, node
            up[node], arc = arc, up[node] ^ 1
        moved = np.concatenate(pieces) if cut else order[start:end].copy()

        if target <= start:
            order[target + count : end] = order[target:start]
            order[target : target + count] = moved
            shifted = slice(target, end)
        else:
            order[start : target - count] = order[end:target]
            order[target - count : target] = moved
            shifted = slice(start, target)
        self.position[order[shifted]] = self._counting[shifted]
        return moved

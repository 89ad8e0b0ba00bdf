"""Positions for a network that has none: columns from left to right, in the direction of the flow."""

import numpy as np

from netflow.maps.description import Points
from netflow.maps.projection import MOST_HEIGHT, WIDTH, View
from netflow.model.vector import Indices

_MARGIN = 90
_TOP = 40
_ROW_HEIGHT = 80
_SWEEPS = 4


def laid_out(count: int, tail: Indices, head: Indices) -> tuple[View, Points]:
    """The view, and each node's pixels."""
    column = _columns(count, tail, head)
    sizes = np.bincount(column, minlength=1)
    members = [np.flatnonzero(column == number) for number in range(len(sizes))]
    row = np.zeros(count)
    for nodes in members:
        row[nodes] = (np.arange(len(nodes)) + 0.5) / len(nodes)
    for sweep in range(2 * _SWEEPS + 1):
        own, other = (tail, head) if sweep % 2 else (head, tail)
        degree = np.bincount(own, minlength=count)
        for nodes in members[:: -1 if sweep % 2 else 1]:
            pull = np.bincount(own, row[other], count)[nodes] / np.maximum(degree[nodes], 1)
            order = np.lexsort((row[nodes], np.where(degree[nodes], pull, row[nodes])))
            row[nodes[order]] = (np.arange(len(nodes)) + 0.5) / len(nodes)
    height = float(np.clip(max(_ROW_HEIGHT * sizes.max() + 30, 24 * len(tail)), 200, MOST_HEIGHT))
    step = min((WIDTH - 2 * _MARGIN) / max(len(sizes) - 1, 1), 420)
    x = WIDTH / 2 + (column - (len(sizes) - 1) / 2) * step
    reach = np.abs(row - 0.5).max(initial=0) or 1
    y = height / 2 + (row - 0.5) / reach * (height / 2 - _TOP)
    return View(geographic=False, height=height), np.column_stack([x, y])


def _columns(count: int, tail: Indices, head: Indices) -> Indices:
    """By node: the longest path to it, without the arcs that close a cycle."""
    leaving: list[list[int]] = [[] for _ in range(count)]
    for start, end in zip(tail.tolist(), head.tolist(), strict=True):
        leaving[start].append(end)
    finished, seen = list[int](), set[int]()
    for root in np.argsort(np.bincount(head, minlength=count) > 0, kind="stable").tolist():
        stack = [] if root in seen else [(root, iter(leaving[root]))]
        seen.add(root)
        while stack:
            if (node := next((end for end in stack[-1][1] if end not in seen), None)) is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(node)
                stack.append((node, iter(leaving[node])))
    column, done = [0] * count, set[int]()
    for node in reversed(finished):
        done.add(node)
        for end in leaving[node]:
            if end not in done:
                column[end] = max(column[end], column[node] + 1)
    return np.array(column, dtype=np.int64)

"""The residual network of a flow: the directions in which each arc has room.

A *residual arc* is a number: ``2 * arc`` goes along the arc, and ``2 * arc + 1`` against it. The code calls it a
*way*: ``way // 2`` is its arc, and ``way ^ 1`` is its opposite.
"""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import TypeAlias, TypeVar

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import Number, simplest

T = TypeVar("T")

Path: TypeAlias = tuple[int, ...]
"""Residual arcs, each of which starts where the one before it ends. A cycle is a path that ends at its start."""


def residual_arc(arc: int, direction: Number = 1) -> int:
    """Along the arc if the direction is positive, else against it."""
    return 2 * arc + (direction < 0)


def directions(path: Iterable[int]) -> list[tuple[int, int]]:
    """Each residual arc as its arc, with 1 for along it or -1 for against it."""
    return [(way // 2, -1 if way % 2 else 1) for way in path]


def _paired(along: Iterable[T], against: Iterable[T]) -> list[T]:
    return list(chain.from_iterable(zip(along, against, strict=True)))


class ResidualNetwork:
    """Every arc starts at its lower bound. ``start``, ``end``, ``room`` and ``cost`` are by residual arc."""

    def __init__(self, problem: FlowProblem) -> None:
        tail, head = problem.tail.tolist(), problem.head.tolist()
        self.start: list[int] = _paired(tail, head)
        self.end: list[int] = _paired(head, tail)
        self.room: list[Number] = _paired(problem.upper - problem.lower, [0] * len(tail))
        self.cost = _paired(problem.cost, -problem.cost)
        self.lower = list(problem.lower)
        self.excess = list(problem.excess(problem.lower))
        """By node: what it has still to send on. Negative where something is still lacking."""
        self.leaving: list[list[int]] = [[] for _ in self.excess]
        """By node: its own arcs in the order of the table, then those that it could go against. Some have no room."""
        for way in chain(range(0, len(self.end), 2), range(1, len(self.end), 2)):
            self.leaving[self.start[way]].append(way)

    def flow(self, arc: int) -> Number:
        return simplest(self.lower[arc] + self.room[2 * arc + 1])

    def flows(self, ways: Iterable[int] | None = None) -> dict[int, Number]:
        """By arc: of those that these residual arcs belong to, or else of all."""
        return {arc: self.flow(arc) for arc in (range(len(self.lower)) if ways is None else (w // 2 for w in ways))}

    def set_flows(self, flows: Mapping[int, Number]) -> None:
        for arc, flow in flows.items():
            self.send((2 * arc,), flow - self.flow(arc))

    def with_excess(self) -> list[int]:
        return [node for node, excess in enumerate(self.excess) if excess > 0]

    def nodes_on(self, path: Path) -> list[int]:
        return [self.start[path[0]], *(self.end[way] for way in path)]

    def is_cycle(self, path: Path) -> bool:
        return self.start[path[0]] == self.end[path[-1]]

    def path_cost(self, path: Iterable[int]) -> Number:
        return simplest(sum(self.cost[way] for way in path))

    def bottleneck(self, path: Path) -> Number:
        """The least room. A path also carries no more than its start has over, or its end lacks."""
        least = min(map(self.room.__getitem__, path))
        if self.is_cycle(path):
            return least
        return min(least, self.excess[self.start[path[0]]], -self.excess[self.end[path[-1]]])

    def send(self, path: Path, amount: Number) -> None:
        room = self.room
        for way in path:
            room[way] -= amount
            room[way ^ 1] += amount
        self.excess[self.start[path[0]]] -= amount
        self.excess[self.end[path[-1]]] += amount

    def close(self, arc: int) -> None:
        """Hides the arc from all searches. It keeps its flow."""
        for way in (2 * arc, 2 * arc + 1):
            self.leaving[self.start[way]].remove(way)

    def path_to(self, node: int, came_by: Mapping[int, int]) -> Path:
        """Follows a search's trail back from the node to where the search began."""
        path = []
        while node in came_by:
            path.append(came_by[node])
            node = self.start[path[-1]]
        return tuple(reversed(path))

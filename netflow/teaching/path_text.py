"""Paths and cycles of a residual network in words, for the lessons and the games of the textbook methods."""

from collections.abc import Iterable, Sequence

from netflow.algorithms.kit.residual import Path, ResidualNetwork, directions
from netflow.algorithms.kit.spanning_tree import Cycle
from netflow.algorithms.network_simplex import pivot_text
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.wording import listed
from netflow.solving.lowering.naming import LoweredNames

_MOST_TERMS = 7


def added_up(terms: Sequence[Number]) -> str:
    """A sum with its total. A long one is only its total.

    >>> added_up([2, -1, 4])
    '2 - 1 + 4 = 5'
    """
    total = show(simplest(sum(terms)))
    if not 1 < len(terms) <= _MOST_TERMS:
        return total
    rest = "".join(f" - {show(-term)}" if term < 0 else f" + {show(term)}" for term in terms[1:])
    return f"{show(terms[0])}{rest} = {total}"


class PathText:
    def __init__(self, residual: ResidualNetwork, names: LoweredNames) -> None:
        self.residual, self.names = residual, names

    def node(self, node: int) -> str:
        return self.names.nodes[node]

    def nodes(self, nodes: Iterable[int], most: int = 4) -> str:
        return listed([self.node(node) for node in nodes], most, rest="other nodes")

    def arc(self, arc: int) -> str:
        return self.way(2 * arc)

    def arcs(self, ways: Iterable[int], most: int = 3) -> str:
        """The arcs that these residual arcs belong to."""
        return listed([self.arc(way // 2) for way in ways], most, rest="other arcs")

    def way(self, way: int) -> str:
        """In the direction of travel."""
        return self.names.arc(way // 2, self.residual.start[way], self.residual.end[way])

    def listed_way(self, way: int) -> str:
        """For a table or a list, where an arc that takes flow back must differ from a real one."""
        return self.way(way) + " (back)" * (way % 2)

    def route(self, path: Path) -> str:
        return " → ".join(pivot_text.shortened(self.names.stops(self.residual.nodes_on(path))))

    def room(self, way: int) -> str:
        """``a → b can take 3 more``, or ``a → b can give up 2``."""
        return self.rooms((way,))

    def rooms(self, path: Path) -> str:
        arcs, signs = zip(*directions(path), strict=True)
        cycle = Cycle(self.residual.start[path[0]], arcs, signs)
        return pivot_text.rooms(cycle, [self.residual.room[way] for way in path], self.arc)

    def end_limits(self, path: Path) -> dict[int, tuple[Number, str]]:
        """By node: what a path's start has over and what its end lacks, where those are limits, with their words."""
        residual = self.residual
        if residual.is_cycle(path):
            return {}
        start, end = residual.start[path[0]], residual.end[path[-1]]
        over, lack = residual.excess[start], -residual.excess[end]
        limits = {
            start: (over, f"{self.node(start)} has {show(over)} to send"),
            end: (lack, f"{self.node(end)} needs {show(lack)}"),
        }
        return {node: limit for node, limit in limits.items() if limit[0] < UNLIMITED}

    def costs(self, path: Path) -> str:
        return added_up([self.residual.cost[way] for way in path])

    def excesses(self) -> str:
        """``A has 4 to send, and D needs 4``."""
        amounts = list(enumerate(self.residual.excess))
        over = [f"{self.node(node)} has {show(x)} to send" for node, x in amounts if 0 < x < UNLIMITED]
        lacking = [f"{self.node(node)} needs {show(-x)}" for node, x in amounts if -UNLIMITED < x < 0]
        sides = ((over, "other nodes have some"), (lacking, "other nodes need some"))
        return ", and ".join(listed(side, 2, rest=rest) for side, rest in sides if side)

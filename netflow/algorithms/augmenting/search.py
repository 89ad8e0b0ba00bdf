"""Stage 1, section 4.1, the quick way: growing an augmenting subgraph from shortest branches, in one order.

A branch starts at a loose end: a node that the subgraph so far leaves with flow to pass on, or with flow to find. It
follows ordinary residual arcs until it reaches the sink, the source or the subgraph, or until it crosses a split or
assembly node, whose other arcs make new loose ends. This search can miss a subgraph; ``full_search`` finds those.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from netflow.algorithms.augmenting.residual import Move, Residual


class LooseEnd(NamedTuple):
    node: int
    has_surplus: bool
    """If not, it lacks flow, and its branch is traced upstream."""


class Ending(IntEnum):
    """Of branches that are equally long, the search tries them in this order."""

    GOAL = 0  # the sink; or, traced upstream, the source
    SUBGRAPH = 1
    CROSSING = 2
    RETURN = 3  # the source; or, traced upstream, the sink


@dataclass(frozen=True)
class Branch:
    start: LooseEnd
    moves: tuple[Move, ...]
    """Empty if earlier branches already enter and leave the loose end, and so may balance it by themselves."""
    nodes: tuple[int, ...]
    """Those that its ordinary arcs pass, in order from the start."""
    ending: Ending


@dataclass(frozen=True)
class Subgraph:
    branches: tuple[Branch, ...]
    nodes: frozenset[int]
    loose_ends: tuple[LooseEnd, ...]
    """The first is the next to get a branch. With none left, the subgraph is complete."""

    @property
    def moves(self) -> list[Move]:
        return [move for branch in self.branches for move in branch.moves]


def seed(residual: Residual) -> Subgraph:
    """The subgraph that every search starts from: no branch yet, and flow to send from the source."""
    return Subgraph((), frozenset((residual.source, residual.sink)), (LooseEnd(residual.source, True),))


def branches(residual: Residual, subgraph: Subgraph, start: LooseEnd) -> Iterator[Branch]:
    """A shortest branch to each ending within reach: the goal first, then the others from near to far."""
    used = {move.group for move in subgraph.moves}
    goal, relief = (residual.sink, residual.taking) if start.has_surplus else (residual.source, residual.bringing)
    reached: dict[int, tuple[int, Move] | None] = {start.node: None}

    def branch(node: int, crossing: Move | None, ending: Ending) -> Branch:
        moves, nodes = [crossing] if crossing else [], [node]
        while link := reached[nodes[-1]]:
            nodes.append(link[0])
            moves.append(link[1])
        return Branch(start, tuple(reversed(moves)), tuple(reversed(nodes)), ending)

    others: list[tuple[int, Ending, int, Move | None]] = []
    waiting = deque([(start.node, 1)])
    while waiting:
        node, length = waiting.popleft()
        for move in relief[node]:
            if not residual.is_open[move.number] or move.group in used:
                continue
            if not move.is_plain:
                used.add(move.group)
                others.append((length, Ending.CROSSING, node, move))
            elif (following := move.other_end(node)) not in reached:
                reached[following] = (node, move)
                if following not in subgraph.nodes:
                    waiting.append((following, length + 1))
                elif (ending := _ending(residual, following, goal)) is Ending.GOAL:
                    yield branch(following, None, ending)
                else:
                    others.append((length, ending, following, None))
    for _, ending, node, crossing in sorted(others, key=lambda other: other[:2]):
        yield branch(node, crossing, ending)
    if len({move.surplus[start.node] > 0 for move in subgraph.moves if start.node in move.surplus}) == 2:
        yield Branch(start, (), (start.node,), Ending.SUBGRAPH)


def _ending(residual: Residual, node: int, goal: int) -> Ending:
    if node == goal:
        return Ending.GOAL
    return Ending.RETURN if node in (residual.source, residual.sink) else Ending.SUBGRAPH


def grown(subgraph: Subgraph, branch: Branch) -> Subgraph:
    """The subgraph with one more branch. The loose ends that the branch makes come first."""
    nodes = subgraph.nodes.union(branch.nodes)
    crossed = branch.moves[-1].surplus if branch.ending is Ending.CROSSING else {}
    new = [LooseEnd(node, amount > 0) for node, amount in crossed.items() if node not in nodes]
    old = [end for end in subgraph.loose_ends if end.node != branch.start.node]
    return Subgraph((*subgraph.branches, branch), nodes.union(crossed), (*new, *old))


def dead_end(residual: Residual, subgraph: Subgraph, known: Subgraph) -> LooseEnd | None:
    """A loose end from which no branch can grow. Looks at the next one, and at those that are new since ``known``."""
    ends = (end for rank, end in enumerate(subgraph.loose_ends) if rank == 0 or end.node not in known.nodes)
    return next((end for end in ends if not any(branches(residual, subgraph, end))), None)


def retraced(residual: Residual, moves: Sequence[Move]) -> Iterator[Subgraph]:
    """A subgraph that was found whole, growing branch by branch as if the search had found it."""
    unused, subgraph = list(moves), seed(residual)

    def take(start: LooseEnd) -> Move | None:
        sign = -1 if start.has_surplus else 1
        if move := next((move for move in unused if sign * move.surplus.get(start.node, 0) > 0), None):
            unused.remove(move)
        return move

    while unused:
        anywhere = (LooseEnd(node, side) for side in (True, False) for node in sorted(subgraph.nodes))
        start, first = next((end, move) for end in (*subgraph.loose_ends, *anywhere) if (move := take(end)))
        path, nodes = [first], [start.node]
        while path[-1].is_plain:
            nodes.append(path[-1].other_end(nodes[-1]))
            if nodes[-1] in subgraph.nodes or nodes[-1] in nodes[:-1]:
                break
            onward = take(LooseEnd(nodes[-1], start.has_surplus))
            assert onward, "a node that the subgraph has only just reached must be balanced by an unused move"
            path.append(onward)
        goal = residual.sink if start.has_surplus else residual.source
        ending = _ending(residual, nodes[-1], goal) if path[-1].is_plain else Ending.CROSSING
        yield (subgraph := grown(subgraph, Branch(start, tuple(path), tuple(nodes), ending)))

"""The shape of an exercise's network: columns of nodes, joined so that no two arcs cross on paper."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from string import ascii_uppercase

from netflow.model.network import Node, Role
from netflow.teaching.exercises.dice import Dice

Outlines = list[tuple[int, ...]]
"""Shapes to choose from, each as the heights of its columns."""


@dataclass(frozen=True)
class Ladder:
    columns: list[list[Node]]
    pairs: list[tuple[str, str]]
    """The ends of each arc, in the order of the nodes."""

    @property
    def nodes(self) -> list[Node]:
        return [node for column in self.columns for node in column]

    def with_supplies(self, dice: Dice, total: int) -> list[Node]:
        """The nodes, with the total supplied by the first column and demanded by the last."""
        supply = {
            node.name: sign * amount
            for sign, column in ((1, self.columns[0]), (-1, self.columns[-1]))
            for node, amount in zip(column, dice.parts(total, len(column)), strict=True)
        }
        return [replace(node, supply=supply.get(node.name, 0)) for node in self.nodes]


def ladder(dice: Dice, heights: Sequence[int], rungs: int, *, terminals: bool = False) -> Ladder:
    """``rungs`` arcs run inside a column. With ``terminals``, the ends are single nodes: a source s and a sink t."""
    # Capitals, since the algorithms' variables are small letters.
    names = iter(["s", *ascii_uppercase[: sum(heights) - 2], "t"] if terminals else ascii_uppercase)
    roles = {0: Role.SOURCE, len(heights) - 1: Role.SINK} if terminals else {}
    columns = [
        [Node(next(names), role=roles.get(x), x=x, y=(height - 1) / 2 - row) for row in range(height)]
        for x, height in enumerate(heights)
    ]
    pairs = [pair for left, right in pairwise(columns) for pair in _staircase(dice, left, right)]
    neighbours = [pair for column in columns for pair in pairwise(column)]
    pairs += [dice.pick([(upper, lower), (lower, upper)]) for upper, lower in dice.some(neighbours, rungs)]
    order = [node for column in columns for node in column]
    pairs.sort(key=lambda pair: (order.index(pair[0]), order.index(pair[1])))
    return Ladder(columns, [(tail.name, head.name) for tail, head in pairs])


def _staircase(dice: Dice, left: list[Node], right: list[Node]) -> list[tuple[Node, Node]]:
    """From the top pair to the bottom pair, moving one end down at a time."""
    moves = [0] * (len(left) - 1) + [1] * (len(right) - 1)
    at, pairs = [0, 0], [(left[0], right[0])]
    for side in dice.some(moves, len(moves)):
        at[side] += 1
        pairs.append((left[at[0]], right[at[1]]))
    return pairs

"""Ways to choose the entering arc. Each prices some of the arcs and picks one that violates optimality."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from netflow.model.numbers import Number
from netflow.model.options import EnteringRule

Violation = Callable[[int], Number]
"""How much an arc would save for each unit it moves; positive when it is eligible to enter."""


@dataclass(frozen=True)
class Pricing:
    entering_arc: int | None
    examined: int
    eligible: tuple[int, ...]
    """The eligible arcs among those examined."""


class BlockSearch:
    """Prices a block of arcs at a time, going on from where it stopped, and takes the worst of the first block that
    has an eligible arc. The other two rules are its extremes: one block of all arcs, and blocks of one."""

    def __init__(self, arc_count: int, block_size: int) -> None:
        self.arc_count, self.block_size, self.position = arc_count, max(block_size, 1), 0

    def choose(self, violation: Violation) -> Pricing:
        examined = 0
        while examined < self.arc_count:
            size = min(self.block_size, self.arc_count - examined)
            block = [arc % self.arc_count for arc in range(self.position, self.position + size)]
            examined, self.position = examined + size, (self.position + size) % self.arc_count
            if eligible := tuple(arc for arc in block if violation(arc) > 0):
                return Pricing(max(eligible, key=violation), examined, eligible)
        return Pricing(None, examined, ())


def search_for(rule: EnteringRule, arc_count: int) -> BlockSearch:
    sizes = {
        EnteringRule.MOST_VIOLATED: arc_count,
        EnteringRule.FIRST_ELIGIBLE: 1,
        EnteringRule.BLOCK_SEARCH: max(math.isqrt(arc_count), 2),
    }
    return BlockSearch(arc_count, sizes[rule])


def blands_choice(arc_count: int, violation: Violation) -> Pricing:
    """The eligible arc with the lowest number."""
    return BlockSearch(arc_count, 1).choose(violation)

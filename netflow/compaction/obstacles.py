"""Why a rule that fits the network's shape is not applied: it would change the answer to some problem."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from netflow.compaction.links import Link
from netflow.model import limits
from netflow.model.numbers import UNLIMITED, Number, exact_text, parse
from netflow.model.wording import listed

SMALLEST_SHARE = Fraction(1, 10**6)
"""C1 makes no smaller share, and C4 no capacities further apart: HiGHS works in floats, and could lose them."""

_SURELY_SHORT = 10 ** (limits.DIGITS // 4)
_LONGEST_TRANSIT = 2**31 - 1


class Obstacle(Enum):
    """A kind of data that keeps a rule from being applied. Each value is the subject of its notice."""

    COSTS = "Costs"
    SECOND_COSTS = "Second costs"
    LOWER_BOUNDS = "Lower bounds"
    SUPPLIES = "Supplies and demands"
    TRANSIT_TIMES = "Transit times"
    PERIODS = "Arcs that exist in one period only"
    STORAGE = "Storage and holding costs"
    SITES = "Sites' capacities, costs and openings"
    PENALTIES = "Penalties"
    SINGLE_SOURCES = "Single sources"
    FIXED_COSTS = "Fixed costs on arcs"
    YIELDS = "Yields"
    RECIPES = "Recipes"
    UNDIRECTED = "Undirected arcs"
    COMMODITIES = "The commodities' sources and sinks"
    COMMODITY_COSTS = "Costs by commodity"
    OPEN_ENDS = "Sources or sinks that have no role"
    SMALL_SHARES = "Shares below one in a million"
    LONG_NUMBERS = "Numbers that would grow too long for a file"
    TERMINALS = "Sources and sinks"


class Blocked(NamedTuple):
    """A place where a rule fits the network's shape, but may not be applied."""

    obstacle: Obstacle
    nodes: tuple[int, ...]
    """Where: one node, or the ends of an arc."""


def find_obstacle(kept_rows: Mapping[int, Obstacle], old: Sequence[Link], new: Sequence[Link]) -> Obstacle | None:
    """What, if anything, forbids putting the new arcs in place of the old, whichever rule asks."""
    has_lower_bound = False
    for link in old:
        if link.row in kept_rows:
            return kept_rows[link.row]
        has_lower_bound = has_lower_bound or bool(link.lower)
    # Over time a lower bound binds in each period in which its arc can be used, and those depend on transit times.
    if has_lower_bound and len({link.transit_time for link in (*old, *new)}) > 1:
        return Obstacle.LOWER_BOUNDS
    for link in new:
        # No flow is feasible. One arc could not say so: it would be refused as bad input.
        if link.lower and link.lower > link.capacity:
            return Obstacle.LOWER_BOUNDS
        amounts = (link.capacity, link.lower, link.cost, link.cost2, link.ratio, link.mix)
        if link.transit_time > _LONGEST_TRANSIT or not all(fits_a_file(amount) for amount in amounts if amount):
            return Obstacle.LONG_NUMBERS
    return None


def fits_a_file(value: Number) -> bool:
    """Whether the number has few enough digits to be written and read back."""
    if type(value) is int and -_SURELY_SHORT < value < _SURELY_SHORT:
        return True
    if isinstance(value, float):
        return value == UNLIMITED
    if abs(value.numerator) < _SURELY_SHORT and value.denominator < _SURELY_SHORT:
        return True
    try:
        parse(exact_text(value))
    except ValueError:
        return False
    return True


def notices(blocked: Iterable[Blocked], names: Sequence[str]) -> list[str]:
    """One notice for each kind of obstacle, with its places. Sources and sinks always stay, so they get none."""
    places: dict[Obstacle, dict[str, None]] = {obstacle: {} for obstacle in Obstacle}
    for obstacle, nodes in blocked:
        places[obstacle][" → ".join(names[node] for node in nodes)] = None
    return [
        f"{obstacle.value} held a rule back at {listed(list(found))}."
        for obstacle, found in places.items()
        if found and obstacle is not Obstacle.TERMINALS
    ]

"""Rule C4: arcs whose flows are tied to each other get the capacities at which they all fill together.

An arc from a split node to an assembly node ties the two nodes' arcs together. Aligning such nodes one at a time
could go on for ever, each lowering the other's capacities, so all that is tied is aligned at once.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from netflow.compaction.graph import Graph
from netflow.compaction.links import Link, over, times
from netflow.compaction.obstacles import SMALLEST_SHARE, Blocked, Obstacle, fits_a_file
from netflow.compaction.rules import Proposals, unless_blocked
from netflow.compaction.steps import CapacitiesAligned
from netflow.model.numbers import Number


class _Family(NamedTuple):
    """Arcs at one node, each with its share of what passes through."""

    node: int
    shares: list[tuple[Link, Number]]


def align_capacities(graph: Graph) -> Proposals:
    families = list(_families(graph))
    for group in _tied(families):
        yield from _align(graph, group)


def _families(graph: Graph) -> Iterator[_Family]:
    for node in graph.nodes() if graph.sides else ():
        sides = [side for side in graph.sides if graph.has_shares(side, node)]
        if not sides:
            continue
        parts = [[(link, side.share(link)) for link in graph.in_order(graph.branches(side, node))] for side in sides]
        if node in graph.kept_nodes:
            # What enters it need not be what leaves it.
            yield from (_Family(node, part) for part in parts)
        elif len(sides) == 2:
            yield _Family(node, parts[1] + parts[0])
        else:
            stems = graph.stems(sides[0], node)
            yield _Family(node, ([(graph.last(stems), 1)] if len(stems) == 1 else []) + parts[0])


def _tied(families: list[_Family]) -> Iterator[list[_Family]]:
    """Groups of families. Each but a group's first has an arc in common with one before it."""
    families_of = defaultdict(list)
    for number, family in enumerate(families):
        for link, _ in family.shares:
            families_of[link.row].append(number)
    seen: set[int] = set()
    for first in range(len(families)):
        if first in seen:
            continue
        seen.add(first)
        group = [families[first]]
        for family in group:
            for link, _ in family.shares:
                for number in families_of[link.row]:
                    if number not in seen:
                        seen.add(number)
                        group.append(families[number])
        yield group


def _align(graph: Graph, group: list[_Family]) -> Proposals:
    place = (group[0].node,)
    links = tuple({link.row: link for family in group for link, _ in family.shares}.values())
    weights: dict[int, Number] = {}
    contradictory = False
    for family in group:
        through = next((over(weights[link.row], share) for link, share in family.shares if link.row in weights), 1)
        if not fits_a_file(through):
            yield Blocked(Obstacle.LONG_NUMBERS, place)
            return
        for link, share in family.shares:
            weight = times(through, share)
            contradictory |= weights.setdefault(link.row, weight) != weight
    if not contradictory and min(weights.values()) < SMALLEST_SHARE * max(weights.values()):
        yield Blocked(Obstacle.SMALL_SHARES, place)
        return
    most = 0 if contradictory else min(over(link.capacity, weights[link.row]) for link in links)
    aligned = tuple(link._replace(capacity=times(most, weights[link.row])) for link in links)
    if aligned != links:
        step = CapacitiesAligned(
            removed=links,
            added=aligned,
            nodes=tuple(dict.fromkeys(family.node for family in group)),
            weights=tuple(weights[link.row] for link in links),
            most=most,
            contradictory=contradictory,
        )
        # Shares that disagree can still be kept over time, by flows in different periods.
        timed = contradictory and any(link.transit_time for link in links)
        yield from unless_blocked(graph, step, place, Obstacle.TRANSIT_TIMES if timed else None)

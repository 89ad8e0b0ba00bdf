"""Keeps scenarios aimed at the same rows when a network is sorted, edited or replaced by newer data."""

from collections import Counter
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Kind
from netflow.model.network import Network
from netflow.model.numbers import exact_text
from netflow.model.picking import COMMODITY, aimed, is_number, joining, picked_lanes
from netflow.model.rows import Arc
from netflow.model.scenario import Action, Change, Scenario

_MOST_RENAMED = 50
"""More names than this that come and go at once are other nodes, not new names."""
_MOST_PARALLELS = 200
_NAMES = ("node", "tail", "head", "like")


def followed(old: Network, new: Network) -> tuple[Scenario, ...]:
    """The old network's scenarios, for the new one.

    A change whose row is gone still describes that row, so it matches nothing until the row comes back.

    >>> lanes = [Arc("a", "b", cost=1), Arc("a", "b", cost=5)]
    >>> old = Network.build(lanes, scenarios=(Scenario("Shut", [Change.close_lane("a", "b", nth=2)]),))
    >>> str(followed(old, Network.build([Arc("a", "b", cost=6), Arc("a", "b", cost=1)]))[0].changes[0])
    'Close a → b (cost 6)'
    """
    names = _renamed(old, new) if old.scenarios else {}
    return tuple(
        Scenario(scenario.name, tuple(_followed(change, old, new, names) for change in scenario.changes))
        for scenario in old.scenarios
    )


def pinned(network: Network, change: Change) -> Change:
    """A change to the nth of several lanes, with that lane named by what it is instead."""
    arc = None if change.nth is None else one_lane(network, change)
    return change if arc is None else aimed(change, network, arc)


def one_lane(network: Network, change: Change) -> int | None:
    """The lane that the change singles out from those with its ends, if it does."""
    rows = replace(change, where=tuple(pair for pair in change.where if pair[0] != COMMODITY))
    if change.action is Action.ADD_LANE or None in (change.tail, change.head) or not (rows.where or rows.nth):
        return None
    with suppress(InputError):
        if len(found := np.flatnonzero(picked_lanes(network, rows))) == 1:
            return int(found[0])
    return None


def _followed(change: Change, old: Network, new: Network, names: Mapping[str, str]) -> Change:
    arc = one_lane(old, change)
    change = pinned(old, change)
    renames: dict[str, Any] = {key: names[name] for key in _NAMES if (name := getattr(change, key)) in names}
    moved = replace(change, **renames)
    if arc is None or moved.tail not in new.nodes.index or moved.head not in new.nodes.index:
        return moved
    before, after = (np.flatnonzero(joining(n, c.tail, c.head)) for n, c in ((old, change), (new, moved)))
    if max(len(before), len(after)) > _MOST_PARALLELS:
        return moved
    row = _counterpart(list(old.arcs.take(before)), before.tolist().index(arc), list(new.arcs.take(after)))
    if row is None or one_lane(new, moved) == after[row]:
        return moved
    if len(after) > 1:
        return aimed(moved, new, int(after[row]))
    # It is still described, in case a parallel lane comes back.
    lane, own = new.arcs[after[row]], (pair for pair in change.where if pair[0] == COMMODITY)
    return replace(moved, nth=None, where=(*(_words(lane).items() or [("cost", exact_text(lane.cost))]), *own))


def _counterpart(before: list[Arc], row: int, after: list[Arc]) -> int | None:
    """Among parallel lanes: the new row that an old one became.

    Unchanged rows pair up first. Of the rest, two pair up if each is the other's one nearest, and they either agree
    in their labels of words or differ in a single cell.
    """
    old, new = dict(enumerate(before)), dict(enumerate(after))
    for i, lane in enumerate(before):
        if (same := next((j for j, other in new.items() if not _distance(lane, other)), None)) is not None:
            if i == row:
                return same
            del old[i], new[same]
    distances = {
        (i, j): distance
        for i, lane in old.items()
        for j, other in new.items()
        if (distance := _distance(lane, other)) == 1 or _words(lane) == _words(other)
    }
    for (i, j), distance in distances.items():
        if i == row and sum(d <= distance for (a, b), d in distances.items() if a == i or b == j) == 1:
            return j
    return None


def _words(lane: Arc) -> dict[str, str]:
    return {header: text for header, text in lane.labels.items() if not is_number(text)}


def _distance(lane: Arc, other: Arc) -> int:
    """The number of cells in which they differ."""
    fields: int = sum(getattr(lane, field.attribute) != getattr(other, field.attribute) for field in ARC_FIELDS)
    return fields + sum(lane.labels.get(key) != other.labels.get(key) for key in {*lane.labels, *other.labels})


def _renamed(old: Network, new: Network) -> dict[str, str]:
    """Old name to new name, where a node that is gone and one that is new have the same values and the same lanes."""
    gone, come = ([name for name in a.nodes.names if name not in b.nodes.index] for a, b in ((old, new), (new, old)))
    if not (0 < len(gone) <= _MOST_RENAMED and 0 < len(come) <= _MOST_RENAMED):
        return {}
    before, after = ({name: _likeness(n, name, set(own)) for name in own} for n, own in ((old, gone), (new, come)))
    counts = Counter([*before.values(), *after.values()])
    by_likeness = {likeness: name for name, likeness in after.items()}
    return {name: by_likeness[key] for name, key in before.items() if key in by_likeness and counts[key] == 2}


def _likeness(network: Network, name: str, unknown: set[str]) -> Hashable:
    """All that is known of a node, except its position and the names that have changed."""
    node, arcs = network.nodes.index[name], network.arcs
    row = network.nodes[node]
    values = tuple(getattr(row, field.attribute) for field in NODE_FIELDS if field.kind is not Kind.POSITION)
    lanes = Counter(
        (lane.tail == name, *(None if end in unknown else end for end in (lane.tail, lane.head)), lane.cost)
        for lane in arcs.take((arcs.tail == node) | (arcs.head == node))
    )
    return values, frozenset(row.labels.items()), frozenset(lanes.items())

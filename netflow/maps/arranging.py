"""From what a map should say to where everything goes: limits on its size, the view, curves and captions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netflow.maps import diagram
from netflow.maps.captions import Room
from netflow.maps.description import Lane, LaneKind, Map, Place, PlaceKind, Points, Side
from netflow.maps.projection import View, fitted
from netflow.model.network import Network
from netflow.model.vector import Indices, Mask, grouped
from netflow.model.wording import counted, listed

MOST_LANES = 2_000
_MOST_IN_A_DIAGRAM = 200
_FEW = 40
"""Up to this many places are all named, and up to this many lanes show their amounts."""
_MOST_NAMES = 80
_WIDEST = 9
_BEND = 16
"""Pixels between the middles of parallel lanes."""


@dataclass(frozen=True)
class Places:
    """By node."""

    kinds: Sequence[PlaceKind]
    kind: Indices
    amount: NDArray[np.float64]
    is_site: Mask
    """Sites are drawn larger than customers, and are named first."""
    details: Callable[[int], str]


@dataclass(frozen=True)
class Lanes:
    """By lane. Its ends are nodes."""

    kinds: Sequence[LaneKind]
    kind: Indices
    tail: Indices
    head: Indices
    directed: Mask
    amount: NDArray[np.float64]
    """What its width shows."""
    details: Callable[[int], str]
    caption: Callable[[int], str]


def has_positions(network: Network) -> bool:
    """Whether at least half of the nodes have a position, so that a map is worth drawing."""
    return 0 < len(network.nodes) <= 2 * int(_is_placed(network).sum())


def _is_placed(network: Network) -> Mask:
    return np.asarray(np.isfinite(network.nodes.x) & np.isfinite(network.nodes.y))


def arranged(network: Network, places: Places, lanes: Lanes, notes: Sequence[str], most: int) -> Map:
    """At most ``most`` lanes and as many places, beside the ends of those lanes. The largest are kept."""
    names, is_map = network.nodes.names, has_positions(network)
    placed = _is_placed(network) if is_map else np.ones(len(names), dtype=bool)
    most = most if is_map else min(most, _MOST_IN_A_DIAGRAM)
    drawable = np.flatnonzero(placed[lanes.tail] & placed[lanes.head])
    is_faint = np.array([kind.faint for kind in lanes.kinds], dtype=bool)[lanes.kind]
    chosen = drawable[np.lexsort((-lanes.kind[drawable], -lanes.amount[drawable], is_faint[drawable]))][:most]
    is_end = np.isin(np.arange(len(names)), [lanes.tail[chosen], lanes.head[chosen]])
    ranked = np.lexsort((-places.amount, ~places.is_site, ~is_end))
    room_for = is_end.sum() if not is_map and len(chosen) < len(drawable) else max(most, is_end.sum())
    nodes = np.sort(ranked[placed[ranked]][:room_for])

    at = np.zeros((len(names), 2))
    if is_map:
        positions = np.column_stack([network.nodes.x, network.nodes.y]).clip(-1e150, 1e150)
        ends = positions[np.column_stack([lanes.tail[drawable], lanes.head[drawable]]), 0]
        view = fitted(positions[placed], ends, network.geographic)
        at[nodes] = view.pixels(view.unrolled(positions[nodes]))
    else:
        # Unused lanes also tell where a place belongs, if there are few enough to look at.
        whole = len(nodes) == len(names) and len(network.arcs) <= MOST_LANES
        links = (network.arcs.tail, network.arcs.head) if whole else (lanes.tail[chosen], lanes.head[chosen])
        tail, head = (np.searchsorted(nodes, end) for end in links)
        view, at[nodes] = diagram.laid_out(len(nodes), tail, head)

    notes = [*notes, *_left_out(names, placed, len(nodes), len(chosen), len(drawable), bool(lanes.amount.any()))]
    marks = _places(names, places, nodes, at)
    room = Room(view, [place for place in marks if len(marks) <= _FEW or places.is_site[place.node]])
    marks = _named(marks, places, room, view, is_map)
    lines = _lanes(names, lanes, chosen, at, view, at[nodes] if len(nodes) <= _FEW and not view.geographic else at[:0])
    if np.count_nonzero(~is_faint[chosen]) <= _FEW and not view.geographic:
        lines = [
            line if line.kind.faint else room.captioned(line, lanes.caption(lane))
            for line, lane in zip(lines, chosen.tolist(), strict=True)
        ]
    return Map(
        view,
        tuple(sorted(marks, key=lambda place: (places.is_site[place.node], -place.radius))),
        tuple(sorted(lines, key=lambda line: (not line.kind.faint, -line.width))),
        tuple(places.kinds[kind] for kind in np.unique(places.kind[nodes]).tolist()),
        tuple(lanes.kinds[kind] for kind in np.unique(lanes.kind[chosen]).tolist()),
        tuple(notes),
    )


def _left_out(names: Sequence[str], placed: Mask, places: int, lanes: int, all_lanes: int, by_size: bool) -> list[str]:
    notes = []
    if lanes < all_lanes:
        notes.append(f"Only {lanes:,} of the {all_lanes:,} lanes are drawn{': the largest' * by_size}.")
    if places < placed.sum():
        notes.append(f"Only {places:,} of the {placed.sum():,} places are drawn.")
    if missing := [names[node] for node in np.flatnonzero(~placed).tolist()]:
        notes.append(
            f"Left out with their lanes: {counted(len(missing), 'place')} with no position ({listed(missing)})."
        )
    return notes


def _places(names: Sequence[str], places: Places, nodes: Indices, at: Points) -> list[Place]:
    customers = nodes[~places.is_site[nodes]]
    largest = places.amount[customers].max(initial=0) or 1
    crowding = 1.5 if len(nodes) <= _FEW else 1 if len(nodes) <= 400 else 0.6
    site_radius = 7 if len(nodes) - len(customers) <= _FEW else 3.5
    radius = np.where(places.is_site, site_radius, crowding * (2 + 2.5 * np.sqrt(places.amount / largest)))
    return [
        Place(
            node,
            names[node],
            at[node, 0],
            at[node, 1],
            radius[node],
            places.kinds[places.kind[node]],
            places.details(node),
        )
        for node in nodes.tolist()
    ]


def _named(marks: list[Place], places: Places, room: Room, view: View, is_map: bool) -> list[Place]:
    marks = sorted(marks, key=lambda place: (not places.is_site[place.node], -places.amount[place.node]))
    columns = [place.x for place in marks]
    first, last = min(columns, default=0), max(columns, default=0)
    for number, place in enumerate(marks[:_MOST_NAMES]):
        if len(marks) <= _FEW or places.is_site[place.node] or not is_map:
            outward = (Side.LEFT,) if place.x == first else (Side.RIGHT,) if place.x == last else ()
            sides = tuple(Side) if view.geographic else (*outward, Side.ABOVE, Side.BELOW, Side.RIGHT, Side.LEFT)
            marks[number] = room.named(place, sides)
    return marks


def _lanes(names: Sequence[str], lanes: Lanes, chosen: Indices, at: Points, view: View, avoid: Points) -> list[Lane]:
    tail, head = lanes.tail[chosen], lanes.head[chosen]
    pair, first = grouped(np.minimum(tail, head), np.maximum(tail, head))
    siblings, seen = np.bincount(pair), [0] * len(first)
    is_faint = np.array([kind.faint for kind in lanes.kinds], dtype=bool)[lanes.kind[chosen]]
    largest = lanes.amount[chosen[~is_faint]].max(initial=0)
    widest, found = _WIDEST if np.count_nonzero(~is_faint) <= _FEW else _WIDEST - 2, []
    for lane, start, end, group in zip(chosen.tolist(), tail.tolist(), head.tolist(), pair.tolist(), strict=True):
        kind = lanes.kinds[lanes.kind[lane]]
        share = lanes.amount[lane] / largest if largest else 0.15 if kind.dashes else 0.02
        width = 1 if kind.faint else round(2 + 2 * (widest - 1) * share**0.7) / 2
        bend = min(_BEND, 90 / siblings[group]) * (seen[group] - (siblings[group] - 1) / 2) * (1 if start < end else -1)
        pieces = (_loop(at[start], seen[group]),) if start == end else _pieces(at[start], at[end], bend, view, avoid)
        seen[group] += 1
        line = max(pieces, key=lambda piece: float(np.ptp(piece[:, 0])))
        before, after = line[len(line) // 2 - 1], line[(len(line) + 1) // 2]
        along, (x, y) = after - before, ((before + after) / 2).tolist()
        has_arrow = lanes.directed[lane] and not kind.faint and (start == end or math.dist(line[0], line[-1]) > 45)
        heading = math.degrees(math.atan2(along[0], -along[1])) if has_arrow else None
        arrow = 6 + 1.5 * width if len(chosen) <= _FEW else 2 + 2 * width
        name = f"{names[start]} {'→' if lanes.directed[lane] else '–'} {names[end]}"
        found.append(Lane(name, pieces, width, kind, lanes.details(lane), (x, y), heading, arrow))
    return found


def _pieces(start: Points, end: Points, bend: float, view: View, avoid: Points) -> tuple[Points, ...]:
    """A lane takes the shorter way round the globe, and bends round the places in ``avoid``."""
    world = np.array([math.copysign(360 * view.scale, end[0] - start[0]), 0])
    if view.geographic and abs(end[0] - start[0]) > abs(world[0]) / 2 + 1e-6:
        seam = view.pixels(np.array([[view.seam + 360 * (world[0] < 0), 0]]))[0, 0]
        edge = start + (end - world - start) * (seam - start[0]) / (end[0] - world[0] - start[0])
        return np.array([start, edge]), np.array([edge + world, end])
    others = avoid[(avoid != start).any(axis=1) & (avoid != end).any(axis=1)]
    for detour in (0, 24, -24, 44, -44, 64, -64) if len(others) else ():
        curve = _curve(start, end, bend + detour, 41)
        if np.linalg.norm(curve[4:-4, None] - others, axis=2).min() > 15 and 0 < curve[20, 1] < view.height:
            bend += detour
            break
    return (_curve(start, end, bend, 14 if bend else 2),)


def _curve(start: Points, end: Points, bend: float, count: int) -> Points:
    along, part = end - start, np.linspace(0, 1, count)[:, None]
    normal = np.array([along[1], -along[0]]) / (np.hypot(*along) or 1)
    return np.asarray(start + part * along + 4 * part * (1 - part) * bend * normal)


def _loop(place: Points, number: int) -> Points:
    angle, radius = np.linspace(0, 2 * math.pi, 16), 13 + 5 * min(number, 4)
    return np.asarray(place + radius * np.column_stack([np.sin(angle), 1 - np.cos(angle)]))

"""Country outlines: Natural Earth's at 1:50 million, in the public domain. scripts/outlines.py makes the file."""

from functools import cache
from pathlib import Path

import numpy as np

from netflow.maps.description import Points
from netflow.maps.projection import View

CREDIT = "Outlines: Natural Earth"
DATA = Path(__file__).with_name("countries.npz")
STEPS_PER_DEGREE = 50
"""The file holds each point as its whole steps east and north from the point before it."""


@cache
def _rings() -> tuple[list[Points], Points, Points]:
    """Each ring as longitudes and latitudes, and by ring its south-west and north-east corners."""
    with np.load(DATA) as data:
        points = np.cumsum(data["steps"].T, axis=0) / STEPS_PER_DEGREE
        starts = np.cumsum(data["lengths"]) - data["lengths"]
    return np.split(points, starts[1:]), np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)


def outlines(view: View, beyond: float, grain: float) -> list[Points]:
    """The land in the view and ``beyond`` pixels around it, without detail smaller than ``grain`` pixels."""
    if not view.has_outlines:
        return []
    rings, south_west, north_east = _rings()
    low, high = np.full(2, -beyond), np.array([view.width, view.height]) + beyond
    found = []
    for turn in (np.array([360 * turns, 0]) for turns in range(-2, 3)):
        one, other = view.pixels(south_west + turn), view.pixels(north_east + turn)
        in_view = ((np.maximum(one, other) > low) & (np.minimum(one, other) < high)).all(axis=1)
        for ring in np.flatnonzero(in_view & (np.abs(one - other).max(axis=1) > 2 * grain)).tolist():
            points = _thinned(np.clip(view.pixels(rings[ring] + turn), low, high), grain)
            if len(points) > 3:
                found.append(points)
    return found


def _thinned(ring: Points, grain: float) -> Points:
    """One point for each cell of a grid that the ring enters, and only the ends of a level or upright stretch."""
    ring = ring[np.append(True, np.diff(ring // grain, axis=0).any(axis=1))]
    needless = ((ring == np.roll(ring, 1, axis=0)) & (ring == np.roll(ring, -1, axis=0))).any(axis=1)
    return np.concatenate([ring[~needless], ring[~needless][:1]])

"""Distances between positions."""

import numpy as np
from numpy.typing import NDArray

EARTH_RADIUS_KM = 6_371

Floats = NDArray[np.float64]


def distances(x1: Floats, y1: Floats, x2: Floats, y2: Floats, geographic: bool) -> Floats:
    """Great-circle kilometres if x and y are longitude and latitude, and otherwise the straight distance."""
    if not geographic:
        return np.hypot(x2 - x1, y2 - y1)
    east, north = np.radians(x2 - x1), np.radians(y2 - y1)
    haversine = np.sin(north / 2) ** 2 + np.cos(np.radians(y1)) * np.cos(np.radians(y2)) * np.sin(east / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def on_unit_sphere(lon: Floats, lat: Floats) -> Floats:
    """A row of three coordinates for each position. Their straight distances rank pairs as the great circle does."""
    x, y = np.radians(lon), np.radians(lat)
    return np.column_stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)])

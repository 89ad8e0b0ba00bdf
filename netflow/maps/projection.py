"""Fits positions into a picture. Longitudes and latitudes get Mercator's projection, or Miller's if far apart."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

WIDTH = 900
MOST_HEIGHT = 520
_LEAST_HEIGHT = 240
_MARGIN = np.array([70, 34])
_KM_PER_DEGREE = 111.19
_LONE_PLACE_DEGREES = 12
"""How much of the world is shown around a single place."""
_LEAST_KM_FOR_OUTLINES = 120
"""In a narrower view the outlines are so coarse that they would put a harbour in the sea."""


@dataclass(frozen=True)
class View:
    """Turns positions into pixels, counted right and down from the top left corner."""

    geographic: bool
    width: float = WIDTH
    height: float = MOST_HEIGHT
    centre: tuple[float, float] = (0, 0)
    scale: float = 1
    """Pixels for each unit of x, or degree of longitude."""
    seam: float = -180
    """The longitude at which the globe is cut open. Every place lies in the 360° east of it."""
    flattening: float = 1
    """1 for Mercator's projection, and 0.8 for Miller's."""
    km_per_pixel: float | None = None
    """None where the scale is unknown, or differs much across the picture."""

    @property
    def has_outlines(self) -> bool:
        return self.geographic and (self.km_per_pixel or math.inf) * self.width >= _LEAST_KM_FOR_OUTLINES

    def projected(self, positions: NDArray[np.float64]) -> NDArray[np.float64]:
        if not self.geographic:
            return positions
        latitude = np.radians(np.clip(positions[:, 1], -89, 89)) * self.flattening
        return np.column_stack([positions[:, 0], np.degrees(np.arcsinh(np.tan(latitude))) / self.flattening])

    def pixels(self, positions: NDArray[np.float64]) -> NDArray[np.float64]:
        """Longitudes are taken as they are: 190° lies east of 180°."""
        middle = np.array([self.width, self.height]) / 2
        return np.asarray((self.projected(positions) - self.centre) * (self.scale, -self.scale) + middle)

    def unrolled(self, positions: NDArray[np.float64]) -> NDArray[np.float64]:
        """With each longitude east of the seam."""
        if not self.geographic:
            return positions
        return np.column_stack([(positions[:, 0] - self.seam) % 360 + self.seam, positions[:, 1]])


def fitted(positions: NDArray[np.float64], lanes: NDArray[np.float64], geographic: bool) -> View:
    """The view that shows all positions. ``lanes`` has a row for each lane, with the x of its two ends."""
    view = View(geographic)
    if geographic:
        south, north = positions[:, 1].min(), positions[:, 1].max()
        view = replace(view, seam=_seam(positions[:, 0], lanes))
        positions = view.unrolled(positions)
        is_wide = north - south > 50 or max(north, -south) > 80 or np.ptp(positions[:, 0]) > 150
        view = replace(view, flattening=0.8 if is_wide else 1)
    points = view.projected(positions)
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.array([WIDTH, MOST_HEIGHT]) - 2 * _MARGIN
    span = (
        high - low if (high - low > (1e-6 if geographic else 1e-150)).any() else np.full(2, float(_LONE_PLACE_DEGREES))
    )
    scale = float(1 / (span / room).max())
    least_height = 400 if geographic else _LEAST_HEIGHT
    height = max(round(span[1] * scale + 2 * _MARGIN[1]), least_height)
    view = replace(view, centre=tuple((low + high) / 2), scale=scale, height=height)
    if geographic and not is_wide:
        shrinking = math.cos(math.radians((south + north) / 2))
        view = replace(view, km_per_pixel=_KM_PER_DEGREE * shrinking / scale)
    return view


def _seam(longitudes: NDArray[np.float64], lanes: NDArray[np.float64]) -> float:
    """The middle of the widest gap between places that no lane crosses or, if there is none, of the widest."""
    around = np.unique(longitudes % 360)
    gaps = np.diff(around, append=around[0] + 360)
    widest = np.argsort(-gaps, kind="stable")[:8]
    seams = (around[widest] + gaps[widest] / 2) % 360 - 360
    uncrossed = (seam for seam in seams if not (np.ptp((lanes - seam) % 360, axis=1) > 180).any())
    return float(next(uncrossed, seams[0]))

"""A map, ready to draw: everything is in pixels, and nothing depends on who draws it."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from netflow.maps.projection import View
from netflow.ui.canvas.palette import Colour

Points: TypeAlias = NDArray[np.float64]
"""A row of x and y for each point."""

FONT_SIZE = 12


class Shape(StrEnum):
    CIRCLE = "circle"
    SQUARE = "square"
    DIAMOND = "diamond"
    UP = "triangle-up"
    DOWN = "triangle-down"
    CROSS = "x"


class Side(StrEnum):
    """Where a name stands, seen from its place."""

    RIGHT = "middle right"
    LEFT = "middle left"
    ABOVE = "top center"
    BELOW = "bottom center"


@dataclass(frozen=True)
class PlaceKind:
    """A line of the legend. Kinds differ in shape or filling, as well as in colour."""

    name: str
    colour: Colour
    shape: Shape
    hollow: bool = False


@dataclass(frozen=True)
class LaneKind:
    """A line of the legend. Kinds differ in their dashes, as well as in colour."""

    name: str
    colour: Colour
    dashes: tuple[int, ...] = ()
    faint: bool = False
    """Whether such lanes are only the background to the others."""

    @property
    def opacity(self) -> float:
        return 0.35 if self.faint else 0.85

    def dashes_at(self, width: float) -> list[int]:
        """A wide line needs longer dashes."""
        return [round(length * max(0.7, width / 5)) for length in self.dashes]


@dataclass(frozen=True)
class Place:
    node: int
    name: str
    x: float
    y: float
    radius: float
    kind: PlaceKind
    details: str
    caption: str = ""
    """The name as it is written on the map. Empty if there is no room."""
    side: Side = Side.RIGHT


@dataclass(frozen=True)
class Lane:
    name: str
    pieces: tuple[Points, ...]
    """One line, or two if the lane leaves one edge of the world and comes back at the other."""
    width: float
    kind: LaneKind
    details: str
    middle: tuple[float, float]
    heading: float | None
    """At the middle, in degrees clockwise from up. None if it has no direction, or no room for an arrow."""
    arrow_size: float
    caption: str = ""
    """Its amount as it is written on the map. Empty if there is no room."""
    caption_at: tuple[float, float] = (0, 0)


@dataclass(frozen=True)
class Map:
    view: View
    places: tuple[Place, ...]
    lanes: tuple[Lane, ...]
    """In the order of drawing."""
    place_kinds: tuple[PlaceKind, ...]
    lane_kinds: tuple[LaneKind, ...]
    notes: tuple[str, ...]
    """What width means, and what is left out."""

    @property
    def scale_bar(self) -> tuple[float, str] | None:
        """A round distance: its length in pixels, and its text."""
        if (km_per_pixel := self.view.km_per_pixel) is None:
            return None
        power = 10.0 ** np.floor(np.log10(120 * km_per_pixel))
        km = max(step * power for step in (1, 2, 5) if step * power <= 120.001 * km_per_pixel)
        return km / km_per_pixel, f"{km:,.0f} km" if km >= 1 else f"{1000 * km:g} m"

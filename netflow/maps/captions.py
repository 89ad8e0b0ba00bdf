"""Finds room for the names of places and the amounts on lanes. What would overlap is left to the tooltip."""

from dataclasses import replace
from unicodedata import east_asian_width

import numpy as np

from netflow.maps.description import FONT_SIZE, Lane, Place, Side
from netflow.maps.projection import View

_LONGEST = 26
_Box = tuple[float, float, float, float]


def text_width(text: str) -> float:
    return FONT_SIZE * sum(1 if east_asian_width(letter) in "WF" else 0.58 for letter in text)


def clipped(text: str, longest: int = _LONGEST) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


class Room:
    """The parts of a picture that are taken."""

    def __init__(self, view: View, obstacles: list[Place]) -> None:
        self._view = view
        self._taken = np.array([_box(p.x, p.y, 2 * p.radius, 2 * p.radius) for p in obstacles]).reshape(-1, 4)

    def named(self, place: Place, sides: tuple[Side, ...]) -> Place:
        width = text_width(caption := clipped(place.name))
        across, down = place.radius + 3 + width / 2, place.radius + 3 + FONT_SIZE / 2
        offsets = {Side.RIGHT: (across, 0), Side.LEFT: (-across, 0), Side.ABOVE: (0, -down), Side.BELOW: (0, down)}
        for side in sides:
            if self._take(_box(place.x + offsets[side][0], place.y + offsets[side][1], width, FONT_SIZE)):
                return replace(place, caption=caption, side=side)
        return place

    def captioned(self, lane: Lane, caption: str) -> Lane:
        line, width = lane.pieces[0], text_width(caption)
        for part in (0.5, 0.35, 0.65, 0.22, 0.78):
            x, y = (float(np.interp(part * (len(line) - 1), range(len(line)), axis)) for axis in line.T)
            along = line[-1] - line[0]
            normal = np.array([along[1], -along[0]]) / (np.hypot(*along) or 1) * (1 if along[0] >= 0 else -1)
            reach = lane.arrow_size / 2 + 1 + abs(normal) @ (width / 2, FONT_SIZE / 2)
            x, y = (x, y) + reach * normal
            if self._take(_box(x, y, width, FONT_SIZE)):
                return replace(lane, caption=caption, caption_at=(x, y))
        return lane

    def _take(self, box: _Box) -> bool:
        left, top, right, bottom = box
        if left < 0 or top < 0 or right > self._view.width or bottom > self._view.height:
            return False
        if ((self._taken[:, :2] < (right, bottom)) & (self._taken[:, 2:] > (left, top))).all(axis=1).any():
            return False
        self._taken = np.vstack([self._taken, box])
        return True


def _box(x: float, y: float, width: float, height: float) -> _Box:
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2

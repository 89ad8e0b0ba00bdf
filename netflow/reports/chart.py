"""A chart as data. ``svg_charts`` draws it for a web page, and ``excel_charts`` for a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from netflow.analysis import Measure, Units
from netflow.ui.canvas import Mark, Style, palette

BAR = palette.FLOW.light
TOTAL = palette.STYLES[Style.PLAIN].light
RISE = palette.MARKS[Mark.LEAVING].light
FALL = palette.MARKS[Mark.ENTERING].light


class Span(NamedTuple):
    """One bar."""

    start: float
    end: float
    colour: str
    text: str


class Form(Enum):
    BARS = auto()
    CHANGES = auto()
    """Bars of changes in cost, which show their sign."""
    WATERFALL = auto()
    """The first and last values are totals, and those between them are the steps from one to the other."""


@dataclass(frozen=True)
class Bars:
    title: str
    names: Sequence[str]
    values: Sequence[float]
    measure: Measure
    units: Units
    form: Form = Form.BARS

    @property
    def spans(self) -> list[Span]:
        """A waterfall's steps can be tiny beside its totals, so the totals need not start at zero."""
        is_large = max(map(abs, self.values)) >= 10_000
        texts = [self.units.write(round(value) if is_large else value, self.measure) for value in self.values]
        if self.form is Form.BARS:
            return [Span(0, value, BAR, text) for value, text in zip(self.values, texts, strict=True)]
        levels = list(accumulate(self.values[:-1])) if self.form is Form.WATERFALL else []
        starts = [0, *levels] if levels else [0] * len(self.values)
        spans = [
            Span(start, start + value, RISE if value > 0 else FALL, "+" * (value > 0) + text)
            for start, value, text in zip(starts, self.values, texts, strict=True)
        ]
        if levels:
            floor = min(levels) - 0.6 * (max(levels) - min(levels))
            floor = max(floor, 0) if min(levels) >= 0 else 0
            spans[0], spans[-1] = (Span(floor, self.values[end], TOTAL, texts[end]) for end in (0, -1))
        return spans

    @property
    def note(self) -> str:
        return "The totals do not start at zero." * (self.form is Form.WATERFALL and self.spans[0].start != 0)


@dataclass(frozen=True)
class Lines:
    title: str
    x_title: str
    y_title: str
    x: Sequence[str] | Sequence[float]
    """Names at even steps, or numbers."""
    series: dict[str, Sequence[float]]
    joined: bool = True
    note: str = ""

    @property
    def is_named(self) -> bool:
        return isinstance(self.x[0], str)


Chart = Bars | Lines

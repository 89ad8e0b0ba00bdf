"""Pieces of HTML that the report and the notebook share. Their look is inline, so they need no style sheet."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from netflow import maps
from netflow.analysis import Figure, Measure, PlanTable
from netflow.maps.as_svg import escaped
from netflow.model.numbers import Number
from netflow.reports import svg_charts
from netflow.reports.chart import Chart
from netflow.reports.section import decimals_by_column, headings, rows_of

_LEFT = 'style="text-align:left"'
_SHORT = 20


def note(words: str) -> str:
    return f'<p style="margin:.3em 0;font-size:.875em;opacity:.8">{escaped(words)}</p>' if words else ""


def tiles(figures: Iterable[Figure]) -> str:
    tile = "flex:1 1 auto;padding:.45em .7em;border:1px solid #8885;border-radius:6px"
    items = "".join(
        f'<div style="{tile}"><div style="font-size:.85em">{escaped(figure.name)}</div>'
        f'<div style="font-size:1.25em;font-weight:600">{escaped(figure.text)}</div>'
        f'<div style="font-size:.8em;opacity:.8">{escaped(figure.detail)}</div></div>'
        for figure in figures
    )
    return f'<div style="display:flex;flex-wrap:wrap;gap:.5em;margin:.7em 0">{items}</div>' if items else ""


def _figure(title: str, drawing: str, words: str) -> str:
    caption = f'<figcaption style="font-weight:600;margin-bottom:.3em">{escaped(title)}</figcaption>' * bool(title)
    return f'<figure style="margin:.8em 0;break-inside:avoid">{caption}{drawing}{note(words)}</figure>'


def chart(drawn: Chart, heading: str = "") -> str:
    """Its title is left out if that would repeat the heading above it."""
    return _figure(drawn.title * (drawn.title != heading), svg_charts.svg(drawn), drawn.note)


def picture(drawn: maps.Map, title: str, grain: float = 1.5) -> str:
    return _figure("", maps.svg(drawn, title, grain), " ".join(drawn.notes)) if drawn.places else ""


def table(shown: PlanTable, most: int, total: Sequence[Any] = (), text_cells: tuple[str, str] = (_LEFT, _LEFT)) -> str:
    """The first ``most`` rows. ``text_cells`` are the attributes for a column of long texts, and of short ones."""
    shown, count = rows_of(shown, range(min(most, len(shown)))), len(shown)
    total = [f"Total of all {count:,}", *total[1:]] if total and count > most else total
    columns, letters = [], 0
    described = zip(shown.columns, headings(shown), decimals_by_column(shown), strict=True)
    for number, (column, heading, places) in enumerate(described):
        texts = [_cell(cell, column.measure, places) for cell in (*column.for_people, *total[number : number + 1])]
        longest = max(map(len, texts), default=0)
        side = "" if column.measure else f" {text_cells[longest <= _SHORT]}"
        tags = ["th", *["td"] * len(shown), *["th"] * bool(total)]
        columns.append([f"<{tag}{side}>{escaped(x)}</{tag}>" for tag, x in zip(tags, [heading, *texts], strict=True)])
        letters += max([min(longest, _SHORT), *map(len, heading.split())]) + 2
    head, *body = (f"<tr>{''.join(cells)}</tr>\n" for cells in zip(*columns, strict=True))
    # A style sheet can choose a type size from the number of letters across.
    style = f"text-align:right;--letters:{letters}"
    return f'<table style="{style}"><thead>{head}</thead><tbody>{"".join(body)}</tbody></table>'


def _cell(cell: Any, measure: Measure | None, places: int) -> str:
    if not isinstance(cell, Number):
        return "" if cell is None else str(cell)
    if measure is None or math.isinf(cell):
        return str(cell).replace("inf", "∞")
    text = f"{cell:,}{'.' * bool(places)}{'0' * places}" if isinstance(cell, int) else f"{float(cell):z,.{places}f}"
    return text + "%" * (measure is Measure.PERCENT)

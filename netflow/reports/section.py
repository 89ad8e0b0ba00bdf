"""One table of a report, with its charts and its place in the whole."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.analysis import Measure, PlanTable, Units
from netflow.analysis.plan_table import Column
from netflow.model.messages import Message
from netflow.model.numbers import Number
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.reports.chart import Bars, Chart

MOST_BARS = 12
_FOLDER = re.compile(r'^(?:[A-Za-z]:)?[^,:"]*[/\\](?=[^/\\,:"]+\.\w{2,7}[,:])')
_PERIODS = ("period", "departs", "arrives")
_SUMMED = (Measure.MONEY, Measure.QUANTITY, Measure.SECOND)


class Part(StrEnum):
    """In the order of the report."""

    REMEDY = "What would make a plan possible"
    TRADE_OFF = "The trade-off"
    COSTS = "Where the money goes"
    SCENARIOS = "Scenarios"
    USE = "Sites and lanes"
    CUSTOMERS = "Serving the customers"
    LIMITS = "What holds the plan back"
    DETAIL = "Details"


@dataclass(frozen=True)
class Section:
    part: Part
    table: PlanTable
    charts: tuple[Chart, ...] = ()
    adds_up: bool = False
    """Whether its rows are the parts of a whole."""

    @property
    def total(self) -> list[Any]:
        """The row of totals. Empty if there is none."""
        if not self.adds_up or len(self.table) < 2:
            return []
        sums = [_sum(column) for column in self.table.columns]
        return ["Total", *sums[1:]]


def _sum(column: Column) -> Number | None:
    if column.measure not in _SUMMED and column.header != "percent":
        return None
    cells = column.cells
    return cells.sum() if isinstance(cells, Vector) else sum(cell for cell in cells if cell is not None)


def statement(cell: Any) -> Any:
    """A message without its remedies or its file's folder, neither of which the reader of a report has."""
    return _FOLDER.sub("", cell.replace_parts(remedies=())) if isinstance(cell, Message) else cell


def titled(
    title: str, note: str, table: Table, units: Units, known: Mapping[str, tuple[str, Measure | None]]
) -> PlanTable:
    """A plain table, with a heading and a measure for each column. Those not given follow from the header."""
    columns = []
    for header, cells in table.items():
        is_numeric = any(isinstance(cell, Number) for cell in cells[:1_000]) and header not in _PERIODS
        plain = header.replace("_", " ").capitalize(), Measure.NUMBER if is_numeric else None
        heading, measure = known.get(header, plain)
        columns.append(Column(header, heading, cells if measure else list(map(statement, cells)), measure))
    return PlanTable.of(title, note, units, columns)


def headings(table: PlanTable) -> list[str]:
    """With their units, and all different. A percentage shows its sign in each cell instead."""
    own = [column.heading if column.measure is Measure.PERCENT else table.heading(column) for column in table.columns]
    for place, column in enumerate(table.columns):
        while column.is_label and own.count(own[place]) > 1:
            own[place] += " (label)"
    return own


def floats(cells: Sequence[Any]) -> NDArray[np.float64]:
    """With NaN for what is no number."""
    if isinstance(cells, Vector):
        return cells.floats()
    return np.array([float(cell) if isinstance(cell, Number) else math.nan for cell in cells], dtype=float)


def rows_of(table: PlanTable, rows: Sequence[int]) -> PlanTable:
    columns = tuple(column._replace(cells=[column.cells[row] for row in rows]) for column in table.columns)
    return replace(table, columns=columns)


def largest_first(table: PlanTable, header: str) -> PlanTable:
    return rows_of(table, np.argsort(-floats(table.data[header]), kind="stable").tolist())


def bars(title: str, table: PlanTable, header: str, names: Sequence[Any] = ()) -> tuple[Bars, ...]:
    """A column as a chart, or no chart if it has fewer than two numbers. Of many rows, the largest are drawn."""
    column = next((column for column in table.columns if column.header == header and column.measure), None)
    if column is None or column.measure is None:
        return ()
    values, names = floats(column.cells), names or table.columns[0].cells
    rows = np.flatnonzero(np.isfinite(values))
    if len(rows) < 2 or not values[rows].any():
        return ()
    if len(rows) > MOST_BARS:
        title = f"{title}: the {MOST_BARS} largest of {len(rows):,}"
        rows = np.sort(rows[np.argsort(-np.abs(values[rows]), kind="stable")[:MOST_BARS]])
    return (
        Bars(title, [str(names[row]) for row in rows.tolist()], values[rows].tolist(), column.measure, table.units),
    )


def decimals_by_column(table: PlanTable) -> list[int]:
    """The totals of money all have the same number, since they are compared and added across a row."""
    own = [decimals(column.cells, column.measure) if column.measure else 0 for column in table.columns]
    is_money = [column.measure is Measure.MONEY for column in table.columns]
    shared = max(compress(own, is_money), default=0)
    return [shared if money else places for places, money in zip(own, is_money, strict=True)]


def decimals(cells: Sequence[Any], measure: Measure) -> int:
    """One number of decimals for a whole column, so that its digits line up."""
    if measure is Measure.PERCENT:
        return 1
    sizes = np.abs(floats(cells))
    sizes = sizes[np.isfinite(sizes) & (sizes > 1e-9)]
    if (np.abs(sizes - sizes.round()) < 1e-9).all():
        return 2 * bool(measure is Measure.RATE and len(sizes))
    if measure is not Measure.RATE and np.median(sizes) >= 1_000:
        return 0
    return int(np.clip(1 - np.floor(np.log10(np.median(sizes))), 2, 9))

"""A table about a plan, with all that a page, a report or the command needs to show it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from netflow.analysis.units import Measure, Units
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.tables import Table, plain_cells
from netflow.model.vector import Indices, Vector


class Column(NamedTuple):
    header: str
    """Its name in a DataFrame, such as ``cost_per_unit``."""
    heading: str
    """Its name for people, without its unit."""
    cells: Sequence[Any]
    measure: Measure | None = None
    """None for text."""
    is_label: bool = False
    """Whether it is one of the user's own labels."""
    unlimited: str = "no limit"
    """What an infinite cell means."""

    @property
    def for_people(self) -> Sequence[Any]:
        """With floats in place of fractions, since a spreadsheet would take 1/3 for a date."""
        if self.measure is None:
            return self.cells
        return [self.unlimited if cell == UNLIMITED else cell for cell in plain_cells(self.cells)]


@dataclass(frozen=True)
class PlanTable:
    title: str
    note: str
    """How to read it, such as how shared costs were divided."""
    columns: tuple[Column, ...]
    units: Units

    @classmethod
    def of(cls, title: str, note: str, units: Units, columns: Sequence[Column | None]) -> Self:
        """Leaves out each None, and renames a label that has the name of another column."""
        present = [column for column in columns if column is not None]
        taken = {name for column in present if not column.is_label for name in (column.header, column.heading)}
        for place, column in enumerate(present):
            if column.is_label:
                name = column.header
                while name in taken:
                    name += " (label)"
                taken.add(name)
                present[place] = column._replace(header=name, heading=name)
        return cls(title, note, tuple(present), units)

    @property
    def data(self) -> Table:
        """By header, for code."""
        return {column.header: column.cells for column in self.columns}

    @property
    def for_people(self) -> Table:
        """The same cells under headings such as "Total cost ($)", with words in place of infinity."""
        return {self.heading(column): column.for_people for column in self.columns}

    def column(self, header: str) -> Column:
        return next(column for column in self.columns if column.header == header)

    def keeping(self, *headers: str) -> Self:
        """With only those of these columns that it has."""
        return replace(self, columns=tuple(column for column in self.columns if column.header in headers))

    def heading(self, column: Column) -> str:
        symbol = "" if column.measure is None else self.units.symbol(column.measure)
        return f"{column.heading} ({symbol})" if symbol else column.heading

    def __len__(self) -> int:
        return len(self.columns[0].cells)


def label_columns(labels: Mapping[str, NDArray[Any]], rows: Indices) -> list[Column]:
    """The labels that any of these rows has."""
    chosen = {header: texts[rows].tolist() for header, texts in labels.items()}
    return [Column(header, header, texts, is_label=True) for header, texts in chosen.items() if any(texts)]


def ratios(above: NDArray[np.float64], below: NDArray[np.float64] | float) -> list[float | None]:
    """None where the divisor is 0 or unlimited. Twelve digits are kept, which drops the noise of floats."""
    with np.errstate(all="ignore"):
        quotients = np.where(np.isinf(below), np.nan, above / below)
    return [float(f"{each:.12g}") if math.isfinite(each) else None for each in quotients.tolist()]


def percents(parts: Vector, whole: Number) -> list[float | None]:
    return ratios(100 * parts.floats(), float(whole))


def on_grid(values: NDArray[np.float64]) -> Vector:
    """Floats as exact decimals, to twelve digits of the largest. Infinity becomes UNLIMITED."""
    unlimited = np.isinf(values)
    finite = np.where(unlimited, 0, values)
    size = float(np.abs(finite).max(initial=0))
    places = 11 - int(np.floor(np.log10(size))) if size > 1e-200 else 0
    digits = np.rint(finite * 10.0**places).astype(np.int64)
    return Vector(digits, 10**places, unlimited) if places >= 0 else Vector(digits, 1, unlimited) * 10**-places


def adding_up_to(total: Number, shares: NDArray[np.float64]) -> Vector:
    """Shares of a total that were worked out in floats. The largest takes the rounding error, so the sum is exact."""
    parts = on_grid(shares)
    if not len(parts):
        return parts
    is_largest = np.arange(len(parts)) == np.abs(shares).argmax()
    return parts + Vector.full(len(parts), total - parts.sum()).where(is_largest)

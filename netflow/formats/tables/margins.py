"""Whether a table is a matrix, and where its names, costs and margins (supplies and demands) are."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import TypeVar

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Table
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.numerals import DASHES, MISSING, Numerals
from netflow.formats.tables.vocabulary import (
    FIELDS,
    OTHER_SIDE,
    SITE_VALUES,
    Match,
    field_of,
    is_numeric,
    is_unit_label,
    margin_match,
    meaning,
    named_fields,
    names_a_total,
    words,
)

ENDLESS = frozenset(["m", "inf", "infinity", "∞"])
FORBIDDEN = DASHES | MISSING | ENDLESS | {"", "x", "×", "forbidden", "no"}

_REMARKS = frozenset(["remark", "remarks", "note", "notes", "comment", "comments", "description"])
_EDGE = 5
_SAMPLE = 200

_Place = TypeVar("_Place", int, str)


def _likeliest_margin(labels: Mapping[_Place, str]) -> tuple[_Place, str] | None:
    found = [(margin[0], place, margin[1]) for place, label in labels.items() if (margin := margin_match(label))]
    return max(reversed(found), key=lambda margin: margin[0])[1:] if found else None


def _is_value(text: str) -> bool:
    return bool(re.match(r"\W{0,3}\d|(USD|EUR|GBP|CHF) ?\d", text)) or cells.is_error(text)


def _first_and_last(count: int) -> list[int]:
    return sorted({*range(min(_EDGE, count)), *range(max(count - _EDGE, 0), count)})


class MatrixView:
    """A table seen as a matrix. Only its edges and a sample of its cells are looked at."""

    def __init__(self, table: Table) -> None:
        self.table = table

    @cached_property
    def _text_columns(self) -> list[str]:
        """The columns near the edges that hold words and no costs: the rows' names, group headings and remarks."""
        headers = [self.table.headers[place] for place in _first_and_last(len(self.table.headers))]
        samples = {header: set(map(str.lower, cells.texts(self.table[header][:30]))) for header in headers}
        return [header for header, texts in samples.items() if texts - FORBIDDEN and not any(map(_is_value, texts))]

    @cached_property
    def corner(self) -> str:
        """The header of the rows' names: the first column that is full of words, or else the first of all."""
        first = self.table.headers[0]
        full = [header for header in self._text_columns if cells.filled(self.table[header][:_SAMPLE]).mean() > 0.6]
        has_words = not all(map(_is_value, filter(None, cells.texts(self.table[first][:_SAMPLE]))))
        return first if not full or (has_words and first not in self._text_columns) else full[0]

    @cached_property
    def _value_columns(self) -> list[str]:
        headers = self.table.headers
        place = headers.index(self.corner)
        left_out = {self.corner, *filter(is_unnamed, headers[:place])}
        for header in self._text_columns:
            if _REMARKS.intersection(words(header)) or (
                abs(headers.index(header) - place) == 1 and len(self.table) > 2
            ):
                left_out.add(header)
        return [header for header in headers if header not in left_out]

    @cached_property
    def _named_margins(self) -> tuple[tuple[str, str] | None, tuple[int, str] | None]:
        names = self.table[self.corner]
        column = _likeliest_margin(
            {
                self._value_columns[place]: self._value_columns[place]
                for place in _first_and_last(len(self._value_columns))
            }
        )
        return column, _likeliest_margin({row: cells.text(names, row) for row in _first_and_last(len(names))})

    @cached_property
    def margins(self) -> tuple[str | None, int | None, str | None]:
        """The margin column, the margin row, and whether the rows "supply" or "demand". Each may be None."""
        column, row = self._named_margins
        if column and row:
            return column[0], row[0], column[1]
        if not len(self.table) or len(self._value_columns) < 2:
            return None, None, None
        last_row, last_column = len(self.table) - 1, self._value_columns[-1]
        across = cells.text(self.table[self.corner], last_row)
        if column:
            return (
                column[0],
                last_row if names_a_total(across) or self._has_bare_corner(column[0], last_row) else None,
                column[1],
            )
        if row:
            found = names_a_total(last_column) or self._has_bare_corner(last_column, row[0])
            return last_column if found else None, row[0], OTHER_SIDE[row[1]]
        if names_a_total(last_column) and names_a_total(across) and not self._first_row_adds_up():
            return last_column, last_row, "supply"
        return None, None, None

    def _has_bare_corner(self, column: str, row: int) -> bool:
        """Whether the column and the row are full except where they cross, as two margins are."""
        along = [cells.text(self.table[header], row) for header in self._value_columns[:_SAMPLE] if header != column]
        return np.flatnonzero(~cells.filled(self.table[column])).tolist() == [row] and all(along)

    def _first_row_adds_up(self) -> bool:
        first = Numerals(cells.of(cells.text(self.table[header], 0) for header in self._value_columns)).vector(".")
        return first[:-1].sum() == first[len(first) - 1]

    @cached_property
    def inner(self) -> list[str]:
        """The headers that are names of nodes."""
        return [header for header in self._value_columns if header != self.margins[0] and not names_a_total(header)]

    @cached_property
    def inner_rows(self) -> Table:
        """The rows that are nodes: all but the margin, totals, a row of units and footnotes."""
        table, names = self.table, cells.texts(self.table[self.corner])
        last = int(np.flatnonzero(table.body.counts() > 1).max(initial=0))
        aside = [row == self.margins[1] or names_a_total(n) or (row > last and " " in n) for row, n in enumerate(names)]
        if names and is_unit_label(names[0]) and not any(map(_is_value, table.body.row(0))):
            aside[0] = True
        return table.keep(~np.array(aside, dtype=bool))

    @cached_property
    def holds_costs(self) -> bool:
        if {*self.table.headers} <= {*FIELDS["nodes"]} and "node" in self.table.headers:
            return False
        known = {found.field for header in self.inner if (found := meaning(header)) and found.match > Match.KEYWORD}
        sample = [text for header in self.inner[:50] for text in cells.texts(self.table[header][:50])]
        values = [_is_value(text) for text in sample if text.lower() not in FORBIDDEN]
        return not known & {"from", "to", "cost", "lat", "role"} and sum(values) * 2 > len(values)

    @cached_property
    def has_margins(self) -> bool:
        if {"from", "to"} <= {header.lower() for header in self.table.headers}:
            return False  # A list of arcs, even if one leaves a node called Demand.
        column, row = self._named_margins
        return column is not None and row is not None and column[1] != row[1] and self.holds_costs

    @cached_property
    def looks_like_a_matrix(self) -> bool:
        """Names along the top and down the side, and numbers between."""
        inner = self.inner
        if len(inner) < 2 or any(map(is_unnamed, inner)) or [header.lower() for header in inner] == ["x", "y"]:
            return False
        about_sites = {field_of(header, "nodes") for header in self._value_columns} & {*SITE_VALUES}
        if named_fields(inner) or (
            len(about_sites) > 1 and sum(bool(field_of(h, "nodes")) for h in inner) * 2 > len(inner)
        ):
            return False
        names = cells.texts(self.table[self.corner][:2000])
        if len(set(names)) < len(names) or not self.holds_costs:
            return False
        if is_unnamed(self.corner) or re.search(r"[/\\]", self.corner):
            return True
        is_node_table = self.margins[0] is not None and self.margins[1] is None and field_of(self.corner) == "node"
        return not any(map(is_numeric, names)) and not is_node_table

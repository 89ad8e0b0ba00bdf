"""What the values in the tables show: which columns can hold names, which hold the same ones, and which are unique."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.places import names_places
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import FLAGS, QUANTITIES, Match, field_of, is_total, meaning, words

_MOST_ROWS = 200_000
"""Of a longer column, this many rows are looked at, spread evenly."""
_SAMPLE = 300
_MOST_KEYS = 10
_ID_WORDS = frozenset(["id", "no", "nr", "number", "code", "index", "key", "zip", "postcode"])
_LIKE_A_VALUE = re.compile(r"(?i)\W*\d|(usd|eur|gbp|chf) ?\d|inf|unlim|no limit|\W*$")
_TRUTH = frozenset(["yes", "no", "true", "false"])


class Names:
    """The names in one column, or along one side of a matrix. Letter case is left out of account."""

    def __init__(self, column: Cells, header: str = "", *, are_numbers: bool = False) -> None:
        self._column, self.header, self.are_numbers = column, header, are_numbers

    @cached_property
    def _distinct(self) -> list[str]:
        column = self._column
        if len(column) > _MOST_ROWS:
            column = cells.take(column, np.linspace(0, len(column) - 1, _MOST_ROWS).astype(np.int64))
        found = [text.lower() for text in cells.texts(cells.coded(column)[0]) if text]
        return found[:-3] + [text for text in found[-3:] if not is_total(text)]

    @cached_property
    def every(self) -> frozenset[str]:
        return frozenset(self._distinct)

    @cached_property
    def _sample(self) -> list[str]:
        return self._distinct[:: len(self._distinct) // _SAMPLE + 1]

    @cached_property
    def is_unique(self) -> bool:
        first = self._column[:2_000]
        first = cells.take(first, cells.filled(first))
        return len(cells.coded(first)[0]) == len(first)

    @cached_property
    def may_be_ids(self) -> bool:
        """Whether its header allows that these numbers are names. Small numbers often match by chance."""
        is_key = names_places(self.header) or field_of(self.header) in ("from", "to") or is_unnamed(self.header)
        return not self.are_numbers or is_key or bool(_ID_WORDS.intersection(words(self.header)))

    def share_in(self, others: Iterable[Names]) -> float:
        """The fraction of these names that are among the others."""
        left = set(self._sample)
        for other in others:
            left = {name for name in left if name not in other.every}
        return 1 - len(left) / len(self._sample) if self._sample else 0

    def link(self, others: list[Names]) -> float:
        """From 0 to 1: how far these are the others' names, or include all the names of one of them."""
        found = max([self.share_in(others), *(other.share_in([self]) for other in others)])
        if self.may_be_ids:
            return found and 0.5 + found / 2 if not self.are_numbers else found
        return float(self.share_in(others) > 0.9) * (1 if any(o.header == self.header for o in others) else 0.75)


def key_columns(reading: TableReading, wanted: Iterable[str]) -> dict[str, Names]:
    """The columns that could hold the names of nodes: text, or whole numbers with no header of a quantity."""
    found: dict[str, Names] = {}
    ranked = sorted(reading.examined(), key=lambda h: not (names_places(h) or field_of(h) in ("from", "to")))
    for header in dict.fromkeys([*wanted, *ranked]):
        if len(found) >= _MOST_KEYS:
            break
        are_numbers = reading.holds_numbers(header)
        if header in wanted or _may_hold_names(reading, header, are_numbers=are_numbers):
            found[header] = Names(reading.table[header], header, are_numbers=are_numbers)
    return found


def _may_hold_names(reading: TableReading, header: str, *, are_numbers: bool) -> bool:
    sample, known = reading.sample(header), meaning(header)
    field = known.field if known else None
    if field in ("from", "to", "node"):
        return True
    if not sample or field in ("commodity", *FLAGS) or {text.lower() for text in sample} <= _TRUTH:
        return False
    if known and known.match is Match.NAME and field not in ("supply", "demand"):
        return False
    if not are_numbers:
        return field not in QUANTITIES or not any(_LIKE_A_VALUE.match(text) for text in sample)
    return (field in (None, "period", "year") or len(header) == 1) and all(
        re.fullmatch(r"\d+(\.0)?|[\d.]+E\+\d+|\D.*", t) for t in sample
    )

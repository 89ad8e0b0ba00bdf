"""An exact LU factorisation of a sparse basis."""

import heapq
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

Sparse: TypeAlias = dict[int, Fraction]
"""A row or a column, without its zeros."""


class _Pivot(NamedTuple):
    row: int
    column: int
    entry: Fraction
    rest: Sparse
    """The row's entries in the columns that come later: a row of U."""
    multiples: Sparse
    """By later row, how many times this row was taken from it: a column of L."""


class Factors:
    """The sparsest column is taken first, so the part of a basis that is a tree needs no arithmetic.

    A column that depends on others is left out of ``pivots``, and leaves a row without a pivot.
    """

    def __init__(self, columns: Mapping[int, Sparse]) -> None:
        rows: dict[int, Sparse] = {}
        for column, entries in columns.items():
            for row, entry in entries.items():
                rows.setdefault(row, {})[column] = entry
        rows_of = {column: set(entries) for column, entries in columns.items()}
        waiting = sorted((len(own), column) for column, own in rows_of.items())
        self.pivots: list[_Pivot] = []
        while waiting:
            count, column = heapq.heappop(waiting)
            if not count or len(rows_of.get(column, ())) != count:
                continue
            others = rows_of.pop(column)
            others.remove(row := min(others, key=lambda row: len(rows[row])))
            rest = rows.pop(row)
            entry = rest.pop(column)
            multiples = {other: rows[other].pop(column) / entry for other in others}
            for later, value in rest.items():
                rows_of[later].remove(row)
                for other, multiple in multiples.items():
                    if left := rows[other].pop(later, 0) - multiple * value:
                        rows[other][later] = left
                        rows_of[later].add(other)
                    else:
                        rows_of[later].discard(other)
                heapq.heappush(waiting, (len(rows_of[later]), later))
            self.pivots.append(_Pivot(row, column, entry, rest, multiples))

    def solve(self, by_row: Sparse) -> Sparse:
        """By column: the ``x`` for which ``basis @ x = by_row``."""
        totals, found = dict(by_row), Sparse()
        for pivot in self.pivots:
            if total := totals.get(pivot.row):
                _subtract(totals, pivot.multiples, total)
        for pivot in reversed(self.pivots):
            if left := totals.get(pivot.row, 0) - dot(pivot.rest, found):
                found[pivot.column] = left / pivot.entry
        return found

    def solve_transposed(self, by_column: Sparse) -> Sparse:
        """By row: the ``y`` for which ``y @ basis = by_column``."""
        totals, found = dict(by_column), Sparse()
        for pivot in self.pivots:
            if total := totals.get(pivot.column):
                found[pivot.row] = total / pivot.entry
                _subtract(totals, pivot.rest, found[pivot.row])
        for pivot in reversed(self.pivots):
            if taken := dot(pivot.multiples, found):
                found[pivot.row] = found.get(pivot.row, Fraction(0)) - taken
        return found


def dot(short: Sparse, other: Sparse) -> Fraction | int:
    return sum(value * other[place] for place, value in short.items() if place in other)


def _subtract(totals: Sparse, entries: Sparse, factor: Fraction) -> None:
    for place, entry in entries.items():
        totals[place] = totals.get(place, 0) - entry * factor

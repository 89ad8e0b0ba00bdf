"""Exact Gaussian elimination on sparse rows.

Rows hold whole numbers and stand for any positive multiple of themselves. That is several times faster than Fractions,
as one greatest common divisor serves a whole row.
"""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from netflow.model.numbers import Number, divide

Row: TypeAlias = dict[int, int]
"""Coefficients by column, without zeros."""


def whole(coefficients: Mapping[int, Number]) -> Row:
    """Scales the coefficients by a positive factor that makes them all whole."""
    parts = {column: Fraction(value) for column, value in coefficients.items() if value}
    scale = math.lcm(*(part.denominator for part in parts.values()))
    return {column: part.numerator * (scale // part.denominator) for column, part in parts.items()}


def eliminate(row: Row, entry: int, pivot_row: Row, pivot: int) -> Row:
    """A positive multiple of ``row - entry / pivot * pivot_row``."""
    common = math.gcd(entry, pivot) * (1 if pivot > 0 else -1)
    entry, pivot = entry // common, pivot // common
    result = {column: value * pivot for column, value in row.items()}
    for column, value in pivot_row.items():
        result[column] = result.get(column, 0) - entry * value
    common = math.gcd(*result.values())
    return {column: value // common for column, value in result.items() if value}


def null_space(equations: Iterable[Mapping[int, Number]], unknowns: Iterable[int]) -> dict[int, dict[int, Number]]:
    """For each free unknown, the solution in which it is 1 and the other free ones are 0. Zeros are left out.

    The lowest-numbered unknowns are the ones left free.

    >>> null_space([{0: Fraction(2, 5), 1: Fraction(-4, 5)}], [0, 1])
    {0: {0: 1, 1: Fraction(1, 2)}}
    """
    reduced: dict[int, Row] = {}
    for equation in equations:
        row = whole(equation)
        for column in [column for column in row if column in reduced]:
            row = eliminate(row, row[column], reduced[column], reduced[column][column])
        if not row:
            continue
        leader = max(row)
        for column, other in reduced.items():
            if leader in other:
                reduced[column] = eliminate(other, other[leader], row, row[leader])
        reduced[leader] = row
    return {
        free: {free: 1} | {column: divide(-row[free], row[column]) for column, row in reduced.items() if free in row}
        for free in unknowns
        if free not in reduced
    }

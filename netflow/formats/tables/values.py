"""Python values as cells, for tables that come from workbooks, DataFrames and graphs."""

import math
import numbers
from collections.abc import Mapping
from datetime import timedelta
from fractions import Fraction

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells, Grid, Table
from netflow.model.numbers import exact_text


def as_text(value: object) -> str:
    """The float 0.1 is one tenth, and 7.0 is 7, which matters where it is a name."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, timedelta):
        return f"{exact_text(Fraction(value // timedelta(seconds=1), 86_400))} days"
    if isinstance(value, Fraction):
        return exact_text(value)
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return "" if math.isnan(value) else str(value).removesuffix(".0")
    return str(value)


def table(name: str, columns: Mapping[str, Cells]) -> Table:
    """Rows are counted from 0, as ``iloc`` counts them."""
    rows = np.arange(max(map(len, columns.values()), default=0))
    cells.check_shape(name, len(rows), len(columns))
    return Table(name, tuple(columns), Grid(name, None, tuple(columns.values()), rows, ".", typed=True))

"""What the Hungarian method records. Cells and lines are numbered as in ``MatrixTrace.matrix``."""

from dataclasses import dataclass

from netflow.model.numbers import Number
from netflow.model.trace import Step

PSEUDOCODE = (
    "make the matrix square",
    "take each row's least off it",
    "take each column's least off it",
    "repeat",
    "  cover the zeros with the fewest lines",
    "  if that takes a line for each row: assign on zeros, and stop",
    "  take the least uncovered entry off all uncovered ones, and add it where lines cross",
)


@dataclass(frozen=True, kw_only=True)
class Started(Step):
    line = 0


@dataclass(frozen=True, kw_only=True)
class RowsReduced(Step):
    line = 1
    amounts: tuple[Number, ...]


@dataclass(frozen=True, kw_only=True)
class ColumnsReduced(Step):
    line = 2
    amounts: tuple[Number, ...]


@dataclass(frozen=True, kw_only=True)
class Covered(Step):
    line = 4
    lines: tuple[int, ...]
    pairs: tuple[int, ...]
    """As many zeros as there are lines, no two in one row or column. So no fewer lines would do."""


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 5
    pairs: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Adjusted(Step):
    line = 6
    lines: tuple[int, ...]
    amount: Number

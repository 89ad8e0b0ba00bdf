"""What is learnt about a workbook before its values are read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import TypeAlias

Cell: TypeAlias = tuple[int, int]
"""A row's number, and a column counted from 0."""

ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""As XLS and XLSB store them."""
LOCKED = "The workbook has a password. Save a copy without one."


@dataclass
class SheetSurvey:
    height: int = 0
    width: int = 0
    """Up to the last row and the last column that hold a value."""
    filled: int = 0
    """The number of cells that hold one."""
    texts: dict[Cell, str] = field(default_factory=dict)
    """The cells that calamine loses or misreads."""
    unsaved: list[Cell] = field(default_factory=list)
    """Formulas without a saved value."""
    zero: list[Cell] = field(default_factory=list)
    """Formulas whose saved value may only stand in for a result."""
    has_results: bool = False
    """Whether some other formula has a saved value."""
    hidden: list[range] = field(default_factory=list)
    """Row numbers."""
    merged: dict[Cell, int] = field(default_factory=dict)
    """The last row of each cell that is merged downwards."""
    rows: Sequence[int] = range(1, 2**32)
    columns: Sequence[int] = range(2**32)
    """The true places of the rows and columns that calamine is shown."""

    def add(self, row: int, column: int, count: int = 1) -> None:
        """Record ``count`` cells with values, of which this is the last."""
        self.height, self.width, self.filled = max(self.height, row), max(self.width, column + 1), self.filled + count

    def add_result(self, cell: Cell, *, is_zero: bool) -> None:
        if is_zero:
            self.zero.append(cell)
        else:
            self.has_results = True


@dataclass(frozen=True)
class Survey:
    data: bytes
    """The workbook to give to calamine."""
    size: int
    """In bytes, unpacked."""
    sheets: list[SheetSurvey]
    """In the workbook's order, with hidden sheets and charts."""
    is_stale: bool = False
    """Whether it asks to be calculated when it is opened, as one written by a program does."""


def column_place(letters: bytes) -> int:
    """
    >>> column_place(b"AB")
    27
    """
    return reduce(lambda number, letter: 26 * number + letter - ord("@"), letters, 0) - 1


def column_letters(place: int) -> str:
    """
    >>> column_letters(27)
    'AB'
    """
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)

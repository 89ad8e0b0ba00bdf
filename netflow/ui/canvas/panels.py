"""The tables and the plot beside the drawing. `Scene.add_table` and `Scene.add_plot` make them."""

import math
from collections.abc import Iterable, Sequence

from netflow.ui.canvas.looks import Mark
from netflow.ui.canvas.recorder import ChangeRecorder

Cell = str | int | float | None


def finite(value: float) -> float:
    """`value` as a plain float or int, which JSON can hold."""
    number = float(value)
    if not math.isfinite(number):
        raise ValueError(f"The canvas can only draw finite numbers, not {number}.")
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.12g}".replace("inf", "∞")
    return "" if cell is None else str(cell)


class PanelTable:
    """A table whose cells last from frame to frame. Rows and columns count from 0.

    Only the cells that differ are stored, so setting a row again, or replacing the table, costs no space.
    """

    def __init__(self, recorder: ChangeRecorder, number: int, columns: Sequence[str]) -> None:
        self.number = number
        self._recorder = recorder
        self._length = 0
        self._name_columns(columns)

    def set_row(self, row: int, cells: Sequence[Cell]) -> None:
        """Change a row, or add one when `row` is the number of rows so far."""
        if not 0 <= row <= self._length:
            raise IndexError(f"Row {row} is outside a table of {self._length} rows.")
        for column, cell in zip(self._columns, cells, strict=True):
            column.set(row, _text(cell))
        if row == self._length:
            self._resize(row + 1)

    def add_row(self, cells: Sequence[Cell]) -> int:
        """Add a row at the end and return its index."""
        self.set_row(self._length, cells)
        return self._length - 1

    def set_cell(self, row: int, column: int, cell: Cell) -> None:
        """Change one cell of an existing row."""
        if not 0 <= row < self._length:
            raise IndexError(f"Row {row} is outside a table of {self._length} rows.")
        self._columns[column].set(row, _text(cell))

    def replace(self, rows: Iterable[Sequence[Cell]], *, columns: Sequence[str] | None = None) -> None:
        """Replace every row, and the columns too if given (a matrix that grows or shrinks)."""
        if columns is not None:
            self._name_columns(columns)
        self._resize(0)
        for cells in rows:
            self.add_row(cells)

    def light(
        self,
        rows: Iterable[int] = (),
        *,
        cells: Iterable[tuple[int, int]] = (),
        column: int | None = None,
        mark: Mark = Mark.CHANGED,
    ) -> None:
        """Light rows, (row, column) cells or a column in the coming frame, in the colour of `mark`.

        May be called several times. Later calls win, and the first row of the last call is scrolled into view.
        """
        lit = [[int(row), int(at)] for row, at in cells]
        self._recorder.note("lit", [self.number, mark, [int(row) for row in rows], lit, column])

    def _name_columns(self, columns: Sequence[str]) -> None:
        self._recorder.channel("table.columns").set(self.number, list(columns))
        self._columns = [self._recorder.channel(f"cell.{self.number}.{at}", "") for at in range(len(columns))]

    def _resize(self, length: int) -> None:
        self._length = length
        self._recorder.channel("table.length", 0).set(self.number, length)


class Plot:
    """A small x/y plot. Its axes fit all that any frame shows, so they never move."""

    def __init__(self, recorder: ChangeRecorder) -> None:
        self._recorder = recorder
        self._count = 0

    def add_point(self, x: float, y: float, label: str = "") -> None:
        """Add a lasting point, the next corner of the line. The label is its tooltip."""
        self._recorder.channel("plot.points").set(self._count, [finite(x), finite(y), label])
        self._count += 1

    def move_to(self, x: float, y: float, label: str = "") -> None:
        """Put the ring that shows the current point here, until it is moved again. The label is written by it."""
        self._recorder.channel("plot.current").set(0, [finite(x), finite(y), label])

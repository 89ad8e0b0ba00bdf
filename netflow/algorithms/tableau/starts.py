"""The first plan of a tableau. The three rules differ only in which open cell they fill next."""

from enum import StrEnum

import numpy as np

from netflow.algorithms.kit.matrix import Matrix, Scaled
from netflow.model.numbers import Number, simplest
from netflow.model.vector import Indices


class Start(StrEnum):
    """The value is the name of the method that starts this way."""

    NORTH_WEST = "tableau-north-west"
    LEAST_COST = "tableau-least-cost"
    VOGEL = "tableau-vogel"


class FirstPlan:
    """A plan in the making. Each shipment closes just one line, and the last closes two. So there are rows + columns
    - 1 basic cells and they form a spanning tree, even where some of them ship 0."""

    def __init__(self, matrix: Matrix, start: Start) -> None:
        self.matrix, self.start = matrix, start
        self.left = list(matrix.amounts)
        """By line: the supply that is still to send, or the demand that is still to meet."""
        self.is_open = np.ones(len(self.left), dtype=bool)
        self.shipments: dict[int, Number] = {}

    @property
    def is_complete(self) -> bool:
        return len(self.shipments) == len(self.left) - 1

    def choices(self) -> Indices:
        """Every cell that the rule allows next, row by row."""
        rows, columns = self._open_lines()
        if self.start is Start.NORTH_WEST:
            return rows[:1] * self.matrix.width + columns[:1]
        costs = self.matrix.costs[rows][:, columns]
        if self.uses_penalties:
            (row_least, by_row), (column_least, by_column) = _least_and_penalty(costs), _least_and_penalty(costs.T)
            largest = max(by_row.max(), by_column.max())
            allowed = (costs == row_least[:, None]) & (by_row == largest)[:, None]
            allowed |= (costs == column_least) & (by_column == largest)
        else:
            allowed = costs == costs.min()
        row, column = np.divmod(np.flatnonzero(allowed), len(columns))
        cells: Indices = rows[row] * self.matrix.width + columns[column]
        return cells

    @property
    def uses_penalties(self) -> bool:
        """Once a single row or column is open, Vogel's rule has nothing left to decide, and takes the cheapest cell."""
        return self.start is Start.VOGEL and min(map(len, self._open_lines())) > 1

    def penalties(self) -> dict[int, Number]:
        """By open line: its second cheapest open cell less its cheapest. Empty if the rule is not using them."""
        if not self.uses_penalties:
            return {}
        rows, columns = self._open_lines()
        costs = self.matrix.costs[rows][:, columns]
        values = np.concatenate([_least_and_penalty(costs)[1], _least_and_penalty(costs.T)[1]])
        return dict(zip(np.flatnonzero(self.is_open).tolist(), map(self.matrix.number, values), strict=True))

    def fill(self, cell: int) -> int:
        """Ships all that the cell can take, and returns the line that closes. If both run out, that is the row,
        unless it is the last open one."""
        row, column = self.matrix.ends(cell)
        amount = self.shipments[cell] = min(self.left[row], self.left[column])
        for line in (row, column):
            self.left[line] = simplest(self.left[line] - amount)
        closed = row if not self.left[row] and self.is_open[: self.matrix.height].sum() > 1 else column
        self.is_open[[row, column] if self.is_complete else closed] = False
        return closed

    def _open_lines(self) -> tuple[Indices, Indices]:
        height = self.matrix.height
        return np.flatnonzero(self.is_open[:height]), np.flatnonzero(self.is_open[height:])


def _least_and_penalty(costs: Scaled) -> tuple[Scaled, Scaled]:
    """For each row of ``costs``."""
    cheapest = np.partition(costs, 1, axis=1)
    return cheapest[:, 0], cheapest[:, 1] - cheapest[:, 0]

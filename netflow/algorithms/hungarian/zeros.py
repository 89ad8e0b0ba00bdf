"""The most zeros with no two in one line, and the fewest lines that cover all zeros. König: the counts are equal."""

import numpy as np

from netflow.algorithms.kit.spanning_tree import NONE
from netflow.model.vector import Indices, Mask


class Pairing:
    """Zeros of a square matrix, no two in one row or column."""

    def __init__(self, size: int) -> None:
        self.column_of, self.row_of = np.full(size, NONE), np.full(size, NONE)

    @property
    def cells(self) -> tuple[int, ...]:
        rows = np.flatnonzero(self.column_of != NONE)
        return tuple((rows * len(self.row_of) + self.column_of[rows]).tolist())

    def cover(self, zeros: Mask) -> tuple[int, ...]:
        """Pairs off all the rows that it can, and returns the fewest lines that cover the zeros, rows first.

        The search goes from the unpaired rows to the columns of their zeros, and on to the rows paired with those.
        When it finds no unpaired column, the cover is the rows that it missed and the columns that it reached.
        """
        while True:
            is_reached, reached_from = self.column_of == NONE, np.full(len(zeros), NONE)
            rows = np.flatnonzero(is_reached)
            while len(rows):
                theirs = zeros[rows]
                columns = np.flatnonzero(theirs.any(axis=0) & (reached_from == NONE))
                reached_from[columns] = rows[theirs[:, columns].argmax(axis=0)]
                rows = self.row_of[columns]
                if (rows == NONE).any():
                    self._swap_along(int(columns[rows.argmin()]), reached_from)
                    break
                is_reached[rows] = True
            else:
                return tuple(np.flatnonzero(np.concatenate([~is_reached, reached_from != NONE])).tolist())

    def _swap_along(self, column: int, reached_from: Indices) -> None:
        """Each row of the search's path to an unpaired column takes the column after it, which makes one more pair."""
        while column != NONE:
            row = self.row_of[column] = reached_from[column]
            self.column_of[row], column = column, int(self.column_of[row])

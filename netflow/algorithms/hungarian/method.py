"""The Hungarian method: reduce the rows and the columns, then cover the zeros and adjust until they hold an assignment.

H. W. Kuhn, "The Hungarian method for the assignment problem", 1955.
"""

from collections.abc import Collection, Iterable

import numpy as np

from netflow.algorithms.hungarian import steps
from netflow.algorithms.hungarian.zeros import Pairing
from netflow.algorithms.kit.matrix import Matrix, Scaled
from netflow.model.instance import Instance
from netflow.model.numbers import Number
from netflow.model.options import Options, Watch
from netflow.model.solution import Solution
from netflow.model.trace import Recorder
from netflow.model.vector import Mask

NAME = "the Hungarian method"


def solve(instance: Instance, options: Options) -> Solution:
    matrix = Matrix.of(instance, options.record, is_square=True)
    return Hungarian(matrix, Recorder() if options.record else None).run(options.watch)


class Hungarian:
    """The reduced matrix. Each entry is its cost less the prices of its row and column, and none is left negative."""

    def __init__(self, matrix: Matrix, recorder: Recorder | None = None) -> None:
        self.matrix, self.recorder, self.size = matrix, recorder, matrix.height
        self.entries: Scaled = matrix.costs.copy()
        self.prices: Scaled = np.zeros(2 * self.size, dtype=matrix.costs.dtype)
        """By line: all that has been taken off it."""
        self.pairing = Pairing(self.size)
        """It lasts from one cover to the next, since just one line covers each of its zeros."""
        self.adjustments = 0

    def run(self, watch: Watch) -> Solution:
        if self.recorder:
            self.recorder.add(steps.Started())
        self.reduce_rows()
        self.reduce_columns()
        while len(lines := self.cover()) < self.size:
            watch.tick(f"Adjustment {self.adjustments + 1:,}", len(lines) / self.size)
            self.adjust(lines)
        return self.finish(self.pairing.cells)

    def reduce_rows(self) -> None:
        amounts = tuple(map(self.reduce, range(self.size)))
        if self.recorder:
            self.recorder.add(steps.RowsReduced(amounts=amounts))

    def reduce_columns(self) -> None:
        amounts = tuple(map(self.reduce, range(self.size, 2 * self.size)))
        if self.recorder:
            self.recorder.add(steps.ColumnsReduced(amounts=amounts))

    def reduce(self, line: int) -> Number:
        """Takes the line's least entry off all of it, and returns that amount."""
        entries = self.entries[line] if line < self.size else self.entries[:, line - self.size]
        least = entries.min()
        entries -= least
        self.prices[line] += least
        return self.matrix.number(least)

    def cover(self) -> tuple[int, ...]:
        lines = self.pairing.cover(self.entries == 0)
        if self.recorder:
            self.recorder.add(steps.Covered(lines=lines, pairs=self.pairing.cells))
        return lines

    def adjust(self, lines: Collection[int]) -> Number:
        """Takes the least uncovered entry off each uncovered row, adds it to each covered column, and returns it."""
        rows, columns = self._covered(lines)
        least = self.entries[~rows][:, ~columns].min()
        self.entries[~rows] -= least
        self.entries[:, columns] += least
        self.prices[: self.size][~rows] += least
        self.prices[self.size :][columns] -= least
        self.adjustments += 1
        if self.recorder:
            self.recorder.add(steps.Adjusted(lines=tuple(lines), amount=self.matrix.number(least)))
        return self.matrix.number(least)

    def entry(self, cell: int) -> Number:
        return self.matrix.number(self.entries.flat[cell])

    def least_among(self, cells: Iterable[int]) -> list[int]:
        entries = {cell: self.entries.flat[cell] for cell in cells}
        least = min(entries.values())
        return [cell for cell, entry in entries.items() if entry == least]

    def under(self, lines: Collection[int], count: int) -> list[int]:
        """The cells that just so many of the lines cover: 0, 1 or 2."""
        rows, columns = self._covered(lines)
        cells: list[int] = np.flatnonzero(rows[:, None].astype(int) + columns == count).tolist()
        return cells

    def _covered(self, lines: Collection[int]) -> tuple[Mask, Mask]:
        covered = np.zeros(2 * self.size, dtype=bool)
        covered[list(lines)] = True
        return covered[: self.size], covered[self.size :]

    def finish(self, pairs: Collection[int]) -> Solution:
        shipments = dict.fromkeys(pairs, 1)
        if self.recorder:
            self.recorder.add(steps.Finished(pairs=tuple(pairs), flows=self.matrix.flows(shipments)))
        return self.matrix.solution(shipments, self.prices, NAME, self.recorder)

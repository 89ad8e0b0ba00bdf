"""The arithmetic of the Hungarian method as sentences, for the player's steps, its questions and the game."""

from collections.abc import Collection

from netflow.algorithms.hungarian.method import Hungarian
from netflow.model.numbers import show
from netflow.teaching.matrix_text import MatrixText


class HungarianText(MatrixText):
    def why_not_least(self, state: Hungarian, lines: Collection[int], cell: int) -> str:
        """For a cell that is not the least uncovered one."""
        if over := [line for line in self.matrix.ends(cell) if line in lines]:
            return f"{self.cell(cell)} is covered by the line through {self.line(over[0])}."
        return f"{self.cell(cell)} holds {show(state.entry(cell))}, and another uncovered entry is smaller."

    def adjust(self, state: Hungarian, lines: Collection[int]) -> str:
        """Makes the adjustment, and tells what came of it."""
        zeros, crossings = state.least_among(state.under(lines, 0)), state.under(lines, 2)
        amount = show(state.adjust(lines))
        added = f", and is added where two lines cross, at {self.cells(crossings, 2)}" if crossings else ""
        made = "a new zero" if len(zeros) == 1 else "new zeros"
        return f"{amount} comes off every uncovered entry{added}. That makes {made} at {self.cells(zeros, 2)}."

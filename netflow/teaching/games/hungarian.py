"""The Hungarian method as a game: the student reduces, draws the covering lines, adjusts, and picks the zeros."""

from enum import Enum, auto

import numpy as np

from netflow.algorithms.hungarian.method import Hungarian
from netflow.algorithms.hungarian.zeros import Pairing
from netflow.algorithms.kit.matrix import Matrix
from netflow.model.numbers import show
from netflow.model.wording import counted
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result
from netflow.teaching.games.game import Game, Hint, Move, MoveKind, StrayMove, WrongMove, claim
from netflow.teaching.hungarian_text import HungarianText

COVERED = claim("These are my lines")


class Task(Enum):
    REDUCE = auto()
    COVER = auto()
    ADJUST = auto()
    ASSIGN = auto()


_HOW = {
    Task.REDUCE: "Taking the least entry off a whole row or column leaves a zero there, and nothing below 0.",
    Task.COVER: "Pick as many zeros as you can with no two in one row or column. You need just that many lines, "
    "one through each.",
    Task.ADJUST: "Look only at the entries that no line covers.",
    Task.ASSIGN: "Start with a row or a column that has only one free zero.",
}


class HungarianGame(Game):
    """Rows, and then columns, may be reduced in any order. Any cover with the fewest lines will do, and any assignment
    on zeros. A move on a cell is one on the arc of that number, and a move on a line one on its node."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix, self.text, self.state = matrix, HungarianText(matrix), Hungarian(matrix)
        self.size, self.task = matrix.height, Task.REDUCE
        self.lines: set[int] = set()
        self.pairs: list[int] = []
        self.result: Result | None = None
        self.opening = f"Make zeros until they hold an assignment. Any valid move will do. {self.text.forbidden_note()}"
        self._end_reducing()

    @property
    def unreduced(self) -> list[int]:
        """The rows whose least entry is not 0 or, if there are none, such columns."""
        rows, columns = (np.flatnonzero(self.state.entries.min(axis=axis)).tolist() for axis in (1, 0))
        return rows or [self.size + column for column in columns]

    @property
    def side(self) -> str:
        """Which lines are being reduced."""
        return "row" if self.unreduced[0] < self.size else "column"

    def prompt(self) -> str:
        if self.task is Task.REDUCE:
            return (
                f"Click the least entry of a {self.side} that is not yet reduced. It comes off the whole {self.side}."
            )
        return {
            Task.COVER: "Cover all the zeros with the fewest lines. Click the name of a row or a column to draw its "
            "line, and again to rub it out.",
            Task.ADJUST: "Click the least entry that no line covers.",
            Task.ASSIGN: f"Click {counted(self.size, 'zero')}, no two in one row or column.",
        }[self.task]

    def places(self) -> dict[Move, str]:
        if self.task is Task.COVER:
            return {Move(MoveKind.NODE, line): self.text.line(line) for line in range(2 * self.size)}
        return {Move(MoveKind.ARC, cell): self.text.cell(cell) for cell in range(self.size**2)}

    def claims(self) -> list[Move]:
        return [COVERED] if self.task is Task.COVER and not self.is_over else []

    def play(self, move: Move) -> str:
        if move not in (*self.places(), *self.claims()):
            raise StrayMove(self.prompt())
        if move == COVERED:
            return self._check_cover()
        moves = {
            Task.REDUCE: self._reduce,
            Task.COVER: self._draw,
            Task.ADJUST: self._adjust,
            Task.ASSIGN: self._assign,
        }
        return moves[self.task](move.number)

    def own_moves(self) -> list[Move]:
        if self.task is Task.COVER:
            return [*(Move(MoveKind.NODE, line) for line in sorted(self.lines ^ {*self.state.cover()})), COVERED]
        return [Move(MoveKind.ARC, self._valid_cells()[0])]

    def hints(self) -> tuple[Hint, Hint]:
        if self.task is Task.COVER:
            lines = self.state.cover()
            where = Hint(f"Try {self.text.lines(lines)}.", tuple(Move(MoveKind.NODE, line) for line in lines))
        else:
            cells = self._valid_cells()
            where = Hint(f"Try {self.text.cell(cells[0])}.", tuple(Move(MoveKind.ARC, cell) for cell in cells))
        return Hint(_HOW[self.task]), where

    def _valid_cells(self) -> list[int]:
        state = self.state
        if self.task is Task.REDUCE:
            return [cell for line in self.unreduced for cell in state.least_among(self.matrix.cells_of(line))]
        if self.task is Task.ADJUST:
            return state.least_among(state.under(self.lines, 0))
        return [cell for cell in self._best_pairing(self.pairs) if cell not in self.pairs]

    def _best_pairing(self, chosen: list[int]) -> tuple[int, ...]:
        """The most zeros with no two in one line, where the lines of the chosen zeros may use no others."""
        zeros, (rows, columns) = self.state.entries == 0, np.divmod(np.array(chosen, dtype=int), self.size)
        zeros[rows] = zeros[:, columns] = False
        zeros[rows, columns] = True
        (pairing := Pairing(self.size)).cover(zeros)
        return pairing.cells

    def _reduce(self, cell: int) -> str:
        line, state = self.matrix.ends(cell)[self.side == "column"], self.state
        if line not in self.unreduced:
            raise WrongMove(f"The least entry of {self.text.line(line)} is 0 already. Another {self.side} is waiting.")
        if cell not in (least := state.least_among(self.matrix.cells_of(line))):
            entry, smaller = (show(state.entry(at)) for at in (cell, least[0]))
            raise WrongMove(f"Taking {entry} off {self.text.line(line)} would make its {smaller} negative.")
        said = f"{show(state.reduce(line))} comes off {self.text.line(line)}."
        self._end_reducing()
        return said + " Every row and column now has a zero." * (self.task is Task.COVER)

    def _end_reducing(self) -> None:
        self.task = Task.REDUCE if self.unreduced else Task.COVER

    def _draw(self, line: int) -> str:
        self.lines ^= {line}
        done = "drawn" if line in self.lines else "rubbed out"
        return f"The line through {self.text.line(line)} is {done}. You have {counted(len(self.lines), 'line')}."

    def _check_cover(self) -> str:
        state, count = self.state, len(self.lines)
        if missed := [cell for cell in state.under(self.lines, 0) if not state.entry(cell)]:
            raise WrongMove(f"No line covers the zero at {self.text.cell(missed[0])}.")
        if count > (fewest := len(state.cover())):
            raise WrongMove(f"Your {count} lines cover every zero, but it can be done with {fewest}.")
        said = f"No fewer than {counted(count, 'line')} can cover the zeros."
        if count < self.size:
            self.task = Task.ADJUST
            return f"{said} That is less than the {self.size} rows, so the zeros hold no assignment yet."
        self.task, self.lines = Task.ASSIGN, set()
        return f"{said} That is one for each row, so the zeros hold an assignment."

    def _adjust(self, cell: int) -> str:
        if cell not in self._valid_cells():
            raise WrongMove(self.text.why_not_least(self.state, self.lines, cell))
        said = self.text.adjust(self.state, self.lines)
        self.task, self.lines = Task.COVER, set()
        return said

    def _assign(self, cell: int) -> str:
        name, ends = self.text.cell(cell), {*self.matrix.ends(cell)}
        if cell in self.pairs:
            raise StrayMove(f"{name} is chosen already.")
        if entry := self.state.entry(cell):
            raise WrongMove(f"{name} holds {show(entry)}. Only an assignment on zeros is sure to be the cheapest.")
        if taken := [line for pair in self.pairs for line in self.matrix.ends(pair) if line in ends]:
            raise WrongMove(f"{self.text.names[taken[0]]} has a partner already.")
        if len(best := self._best_pairing([*self.pairs, cell])) < self.size:
            stranded = min({*range(self.size)} - {pair // self.size for pair in best})
            raise WrongMove(f"After {name}, the free zeros would not go round: {self.text.names[stranded]} gets none.")
        self.pairs.append(cell)
        if len(self.pairs) < self.size:
            return f"{name} is a pair. {self.size - len(self.pairs)} to go."
        solution = self.state.finish(self.pairs)
        self.result, self.is_over = checked_result(self.matrix.instance, solution, Method.HUNGARIAN), True
        return f"{name} is the last pair. All are zeros and no entry is negative, so no assignment is cheaper."

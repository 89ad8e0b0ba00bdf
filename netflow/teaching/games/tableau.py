"""The transportation tableau as a game: the student fills the first plan, then picks each cell and traces its loop."""

import numpy as np

from netflow.algorithms.kit.matrix import Matrix
from netflow.algorithms.tableau.method import NAME, Loop, Tableau
from netflow.algorithms.tableau.starts import FirstPlan, Start
from netflow.model.numbers import show
from netflow.model.wording import counted
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result
from netflow.teaching.games.game import OPTIMAL, Game, Hint, Move, MoveKind, StrayMove, WrongMove
from netflow.teaching.tableau_text import RULES, START_NAMES, TableauText


class TableauGame(Game):
    """Any cell that the start's rule allows may be filled, any negative cell may enter, its loop may be traced either
    way round, and any of the smallest − cells may leave. A move on a cell is one on the arc of the same number."""

    def __init__(self, matrix: Matrix, start: Start) -> None:
        self.matrix, self.text, self.plan = matrix, TableauText(matrix), FirstPlan(matrix, start)
        self.tableau: Tableau | None = None
        """Once the first plan is complete."""
        self.loop: Loop = ()
        self.traced = 0
        """How many corners of the loop the student has found."""
        self.result: Result | None = None
        self.opening = f"{RULES[start]} In a tie, any will do. {self.text.forbidden_note()}".strip()

    @property
    def is_tracing(self) -> bool:
        return self.traced < len(self.loop)

    def prompt(self) -> str:
        if self.tableau is None:
            return f"Click the cell that the {START_NAMES[self.plan.start]} rule fills next. It ships all that it can."
        if not self.loop:
            return (
                "Click an empty cell whose reduced cost, cost - u - v, is negative. If none is, say that it is optimal."
            )
        if self.is_tracing:
            last, sign = self.text.cell(self.loop[self.traced - 1]), "−" if self.traced % 2 else "+"
            return f"Trace the loop: click the basic cell where it turns after {last}. That cell gets a {sign}."
        return "The loop is closed. Click the cell that leaves."

    def places(self) -> dict[Move, str]:
        return {Move(MoveKind.ARC, cell): self.text.cell(cell) for cell in range(len(self.matrix.arcs))}

    def claims(self) -> list[Move]:
        return [OPTIMAL] if self.tableau and not self.loop else []

    def play(self, move: Move) -> str:
        if move not in (*self.places(), *self.claims()):
            raise StrayMove(f"This move takes a cell. {self.prompt()}")
        if (tableau := self.tableau) is None:
            return self._fill(move.number)
        if not self.loop:
            return self._stop(tableau) if move == OPTIMAL else self._enter(tableau, move.number)
        return self._trace(tableau, move.number) if self.is_tracing else self._leave(tableau, move.number)

    def own_moves(self) -> list[Move]:
        if self.is_tracing:
            return [Move(MoveKind.ARC, cell) for cell in self.loop[self.traced :]]
        cell = self.tableau.choose_entering() if self.tableau and not self.loop else self._valid_cells()[0]
        return [OPTIMAL if cell is None else Move(MoveKind.ARC, cell)]

    def hints(self) -> tuple[Hint, Hint]:
        valid = self._valid_cells()
        if self.tableau is None:
            how, where = RULES[self.plan.start], self.text.why_filled(self.plan, valid[0])
        elif not self.loop:
            how = "From an empty cell's cost take the u of its row and the v of its column. Look for a result below 0."
            where = f"{self.text.priced(self.tableau, valid[0])}." if valid else "No reduced cost is negative."
        elif self.is_tracing:
            how = "The loop goes along rows and columns by turns. It turns only at basic cells, and may jump others."
            where = f"It goes on to {self.text.cell(valid[0])}."
        else:
            how = "All − cells lose the same amount, and none may go below 0. Which runs out first?"
            where = f"No − cell ships less than {self.text.cell(valid[0])}."
        return Hint(how), Hint(where, tuple(Move(MoveKind.ARC, cell) for cell in valid))

    def _valid_cells(self) -> list[int]:
        if self.tableau is None:
            return list(map(int, self.plan.choices()))
        if not self.loop:
            return list(map(int, np.flatnonzero(self.tableau.reduced_costs() < 0)))
        if self.is_tracing:
            return [self.loop[self.traced], *self.loop[-1:] * (self.traced == 1)]
        return self.tableau.blocking(self.loop)

    def _fill(self, cell: int) -> str:
        if cell not in self._valid_cells():
            raise WrongMove(self.text.why_not_filled(self.plan, cell))
        said = self.text.fill(self.plan, cell)
        if self.plan.is_complete:
            self.tableau = Tableau(self.matrix, self.plan.shipments)
            said += " The margins now show u and v, which add up to the cost in each basic cell."
        return said

    def _enter(self, tableau: Tableau, cell: int) -> str:
        if cell not in self._valid_cells():
            raise WrongMove(self.text.why_not_entering(tableau, cell))
        self.loop, self.traced = tableau.find_loop(cell), 1
        reduced = tableau.reduced_costs()
        best = int(reduced.argmin())
        other = f" {self.text.cell(best)} would save more a unit: {show(self.matrix.number(-reduced[best]))}."
        return f"{self.text.priced(tableau, cell)}, so it enters.{other if reduced[best] < reduced[cell] else ''}"

    def _trace(self, tableau: Tableau, cell: int) -> str:
        if cell not in self._valid_cells():
            raise self._objection_to_corner(tableau, cell)
        if cell != self.loop[self.traced]:
            self.loop = (self.loop[0], *self.loop[:0:-1])
        self.traced += 1
        shared = self.text.line(self._shared_lines(cell, self.loop[self.traced - 2])[0])
        said = f"{self.text.cell(cell)} gets a {'+' if self.traced % 2 else '−'}, which keeps the total of {shared}."
        return said if self.is_tracing else f"{said} It is in line with the entering cell, so the loop closes."

    def _objection_to_corner(self, tableau: Tableau, cell: int) -> WrongMove:
        name, corners = self.text.cell(cell), self.loop[: self.traced]
        if cell in corners:
            return StrayMove(f"{name} is on the loop already.")
        if cell not in tableau.basis:
            return WrongMove(f"{name} is empty. Apart from the entering cell, the loop turns only at basic cells.")
        if not (shared := self._shared_lines(cell, corners[-1])):
            return WrongMove(f"{name} is in neither the row nor the column of {self.text.cell(corners[-1])}.")
        if len(corners) > 1 and shared == self._shared_lines(*corners[-2:]):
            return WrongMove(f"The loop came along {self.text.line(shared[0])}, which is in balance now. It must turn.")
        return WrongMove(f"{name} is a dead end: no path of basic cells leads from it back to the entering cell.")

    def _shared_lines(self, cell: int, other: int) -> list[int]:
        return [line for line in self.matrix.ends(cell) if line in self.matrix.ends(other)]

    def _leave(self, tableau: Tableau, cell: int) -> str:
        if cell not in self._valid_cells():
            raise WrongMove(self.text.why_not_leaving(tableau, self.loop, cell))
        had_cycled, said = tableau.has_cycled, self.text.pivot(tableau, self.loop, cell)
        self.loop, self.traced = (), 0
        return said + " These basic cells have been here before: the pivots are cycling." * (
            tableau.has_cycled > had_cycled
        )

    def _stop(self, tableau: Tableau) -> str:
        if negative := self._valid_cells():
            raise WrongMove(f"Not yet: the reduced cost is still negative in {counted(len(negative), 'cell')}.")
        solution = self.matrix.solution(tableau.shipments, tableau.prices, NAME)
        self.result, self.is_over = checked_result(self.matrix.instance, solution, Method(self.plan.start)), True
        return f"No reduced cost is negative, so no loop saves anything. It took {counted(tableau.pivots, 'pivot')}."

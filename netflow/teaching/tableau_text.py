"""The arithmetic of a tableau as sentences, for the player's steps, its questions and the game."""

from netflow.algorithms.tableau.method import Loop, Tableau
from netflow.algorithms.tableau.starts import FirstPlan, Start
from netflow.model.numbers import Number, show
from netflow.teaching.matrix_text import MatrixText

START_NAMES = {Start.NORTH_WEST: "north-west corner", Start.LEAST_COST: "least cost", Start.VOGEL: "Vogel"}
RULES = {
    Start.NORTH_WEST: "The north-west corner rule takes the top left open cell, whatever it costs.",
    Start.LEAST_COST: "The least cost rule takes the cheapest open cell.",
    Start.VOGEL: "Vogel's rule takes the cheapest open cell of the row or column with the largest penalty: the gap "
    "between its two cheapest open cells.",
}


def term(value: Number) -> str:
    """A number that is taken away: in brackets if it is negative."""
    return f"({show(value)})" if value < 0 else show(value)


class TableauText(MatrixText):
    def why_filled(self, plan: FirstPlan, cell: int) -> str:
        """For a cell that the rule allows, before it is filled."""
        if plan.start is Start.NORTH_WEST:
            return f"{self.cell(cell)} is the top left open cell."
        if not (penalties := plan.penalties()):
            row, column = self.matrix.ends(cell)
            last = row if plan.is_open[: self.matrix.height].sum() == 1 else column
            only = f"Only {self.line(last)} is left, so no penalty is needed. " * (plan.start is Start.VOGEL)
            return f"{only}No open cell is cheaper than {self.cell(cell)}, at {self.cost(cell)}."
        line = max(
            (line for line in self.matrix.ends(cell) if self._open_costs(plan, line)[0] == self.matrix.cost(cell)),
            key=penalties.__getitem__,
        )
        least, second = self._open_costs(plan, line)[:2]
        gap = f"{show(second)} - {term(least)} = {show(penalties[line])}"
        return f"The largest penalty, {gap}, is in {self.line(line)}, whose cheapest open cell is {self.cell(cell)}."

    def why_not_filled(self, plan: FirstPlan, cell: int) -> str:
        """For a cell that the rule does not allow."""
        name, ends, own = self.cell(cell), self.matrix.ends(cell), int(plan.choices()[0])
        if closed := [line for line in ends if not plan.is_open[line]]:
            return f"{name} is in {self.line(closed[0])}, which is closed."
        if plan.start is Start.NORTH_WEST:
            return f"{name} is open, but another open cell is further up or to the left."
        if not (penalties := plan.penalties()):
            return f"{name} costs {self.cost(cell)}, but an open cell costs only {self.cost(own)}."
        line, largest = max(ends, key=penalties.__getitem__), max(penalties.values())
        if penalties[line] < largest:
            row, column = (show(penalties[line]) for line in ends)
            return (
                f"The row and column of {name} have the penalties {row} and {column}. The largest is {show(largest)}."
            )
        least = show(self._open_costs(plan, line)[0])
        return f"{name} costs {self.cost(cell)}, but the cheapest open cell of {self.line(line)} costs {least}."

    def _open_costs(self, plan: FirstPlan, line: int) -> list[Number]:
        matrix = self.matrix
        return sorted(
            matrix.cost(cell) for cell in matrix.cells_of(line) if plan.is_open[list(matrix.ends(cell))].all()
        )

    def least_left(self, plan: FirstPlan, cell: int) -> str:
        """Before the cell is filled."""
        row, column = self.matrix.ends(cell)
        return f"{self.names[row]} had {show(plan.left[row])} and {self.names[column]} needed {show(plan.left[column])}"

    def fill(self, plan: FirstPlan, cell: int) -> str:
        """Fills the cell, and tells why and how."""
        why, left = self.why_filled(plan, cell), self.least_left(plan, cell)
        closed = plan.fill(cell)
        other, amount = sum(self.matrix.ends(cell)) - closed, plan.shipments[cell]
        if plan.is_complete:
            outcome = ", which completes the plan."
        elif plan.left[other]:
            outcome = (
                f" and {self.line(closed)} closes."
                if amount
                else f", yet counts as basic. That closes {self.line(closed)}."
            )
        else:
            outcome = f". Both run out, but only {self.line(closed)} closes, so a later cell will ship 0."
        return f"{why} {left}, so the cell ships {show(amount)}{outcome}"

    def price_name(self, line: int) -> str:
        return f"{'u' if line < self.matrix.height else 'v'}({self.names[line]})"

    def reduced_sum(self, tableau: Tableau, cell: int) -> str:
        """``8 - 0 - (-2) = 10``."""
        matrix, prices = self.matrix, tableau.prices
        u, v = (matrix.number(prices[line]) for line in matrix.ends(cell))
        return f"{show(matrix.cost(cell))} - {term(u)} - {term(v)} = {show(matrix.cost(cell) - u - v)}"

    def priced(self, tableau: Tableau, cell: int) -> str:
        return f"The reduced cost of {self.cell(cell)} is cost - u - v = {self.reduced_sum(tableau, cell)}"

    def why_not_entering(self, tableau: Tableau, cell: int) -> str:
        if cell in tableau.basis:
            return f"{self.cell(cell)} is a basic cell already. The entering cell is an empty one."
        reduced = tableau.reduced_costs()[cell]
        outcome = "another saves more" if reduced < 0 else "it would add cost" if reduced else "it would save nothing"
        return f"{self.priced(tableau, cell)}: {outcome}."

    def why_not_leaving(self, tableau: Tableau, loop: Loop, cell: int) -> str:
        name, flow = self.cell(cell), tableau.tree.flow
        if cell not in loop:
            return f"The loop does not turn at {name}, so that cell does not change."
        if cell in loop[::2]:
            return f"{name} is a + cell. Its shipment grows, so it never runs out."
        return f"{name} ships {show(flow[cell])}, but another − cell has only {show(flow[tableau.blocking(loop)[0]])}."

    def pivot(self, tableau: Tableau, loop: Loop, leaving: int) -> str:
        """Makes the pivot, and tells what came of it."""
        matrix, before, theta = self.matrix, tableau.shipments, tableau.tree.flow[leaving]
        saving = matrix.number(-tableau.reduced_costs()[loop[0]])
        tableau.pivot(loop, leaving)
        now, swap = tableau.shipments, f"{self.cell(loop[0])} replaces {self.cell(leaving)} as a basic cell."
        if not theta:
            return f"θ is 0, so nothing moves: this is a degenerate pivot. Yet {swap[:-1]}, so u and v will change."
        moved = f"The + cells ship {show(theta)} more, and the − cells {show(theta)} less. {swap}"
        if (was := matrix.on_forbidden(before)) != (still := matrix.on_forbidden(now)):
            return f"{moved} The amount on forbidden pairs falls from {show(was)} to {show(still)}."
        fall = f"{show(theta)} × {show(saving)}, from {show(matrix.total(before))} to {show(matrix.total(now))}"
        return f"{moved} The cost falls by {fall}."

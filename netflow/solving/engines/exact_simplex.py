"""The simplex method in fractions, for a Program on which floats fail.

It starts from the basis at which HiGHS stops, which is right or a few pivots away. Each row has a slack column that is
fixed at 0. While some basic column is out of its bounds, the cost is their total excess.
"""

from contextlib import suppress
from fractions import Fraction

from netflow.model.errors import SolverError
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.options import Watch
from netflow.model.solution import Status
from netflow.model.vector import Vector
from netflow.solving.engines.factors import Factors, Sparse, dot
from netflow.solving.engines.highs import Highs, typical_size
from netflow.solving.formulation import Outcome, Program

PATIENCE = 30
"""After this many degenerate pivots in a row, Bland's rule chooses until something moves."""


class ExactSimplex:
    name = "the exact simplex method"

    def __init__(self, program: Program, watch: Watch) -> None:
        self.watch, self.guide, self.width, self.row_count = (
            watch,
            Highs(program, watch),
            len(program.lower),
            program.row_count,
        )
        self.guide.lp.highs.setOptionValue("presolve", "off")  # With it, a solve that fails leaves no basis.
        columns: list[Sparse] = [{} for _ in range(self.width)]
        for row, column, entry in zip(program.rows.tolist(), program.columns.tolist(), program.entries, strict=True):
            columns[column][row] = columns[column].get(row, 0) + Fraction(entry)
        self.columns = [{row: entry for row, entry in own.items() if entry} for own in columns]
        self.columns += [{row: Fraction(1)} for row in range(self.row_count)]
        self.lower: list[Number] = [*program.lower, *[0] * self.row_count]
        self.upper: list[Number] = [*program.upper, *[0] * self.row_count]
        self.basic: set[int] = set()
        self.at_upper: set[int] = set()

    def raise_lower_bound(self, column: int, least: Number) -> None:
        self.lower[column] = least
        self.guide.raise_lower_bound(column, least)

    def minimise(self, cost: Vector) -> Outcome:
        self._start_from_highs(cost)
        costs, stalled = {column: Fraction(each) for column, each in enumerate(cost) if each}, 0
        while True:
            self.watch.tick("Solving in exact fractions")
            factors = self._factors()
            values = self._values(factors)
            excess = {column: Fraction(side) for column in self.basic if (side := self._side(column, values[column]))}
            duals = factors.solve_transposed(excess or costs)
            entering = self._entering_column({} if excess else costs, duals, by_bland=stalled >= PATIENCE)
            if entering is None:
                status = Status.INFEASIBLE if excess else Status.OPTIMAL
                return Outcome(status, None if excess else _vector(values, self.width), _vector(duals, self.row_count))
            sign = -1 if entering in self.at_upper else 1
            rates = {column: -sign * rate for column, rate in factors.solve(self.columns[entering]).items()}
            rates[entering] = Fraction(sign)
            step, leaving, bound = min(self._stop(column, values[column], rate) for column, rate in rates.items())
            if step == UNLIMITED:
                return Outcome(Status.UNBOUNDED, _vector(values, self.width), ray=_vector(rates, self.width))
            self.basic = (self.basic | {entering}) - {leaving}
            self.at_upper = self.at_upper - {entering} | ({leaving} if bound > self.lower[leaving] else set())
            stalled = 0 if step else stalled + 1

    def _start_from_highs(self, cost: Vector) -> None:
        with suppress(SolverError):  # A time limit is raised again by the next tick.
            self.guide.lp.minimise_once(cost.floats() / typical_size(cost))
        if (found := self.guide.lp.basis()) is not None:
            self.basic, at_upper = found
            self.at_upper = {column for column in at_upper if self.upper[column] != UNLIMITED}

    def _factors(self) -> Factors:
        """Of the basis, after slacks have taken the place of any columns that depend on others."""
        while (
            len((factors := Factors({column: self.columns[column] for column in self.basic})).pivots) < self.row_count
        ):
            rows = set(range(self.row_count)) - {pivot.row for pivot in factors.pivots}
            self.basic = {pivot.column for pivot in factors.pivots} | {self.width + row for row in rows}
            self.at_upper -= self.basic
        self.basic = {pivot.column for pivot in factors.pivots}
        return factors

    def _values(self, factors: Factors) -> Sparse:
        values, totals = Sparse(), Sparse()
        for column, entries in enumerate(self.columns):
            bound = 0 if column in self.basic else (self.upper if column in self.at_upper else self.lower)[column]
            values[column] = Fraction(bound)
            for row, entry in entries.items() if bound else ():
                totals[row] = totals.get(row, 0) - entry * values[column]
        return values | factors.solve(totals)

    def _side(self, column: int, value: Fraction) -> int:
        """1 above its upper bound, -1 below its lower bound, and 0 between."""
        return (value > self.upper[column]) - (value < self.lower[column])

    def _entering_column(self, costs: Sparse, duals: Sparse, by_bland: bool) -> int | None:
        best, best_gain = None, Fraction(0)
        for column, entries in enumerate(self.columns):
            if column not in self.basic and self.lower[column] < self.upper[column]:
                reduced = Fraction(costs.get(column, 0) - dot(entries, duals))
                if (gain := reduced if column in self.at_upper else -reduced) > best_gain:
                    best, best_gain = column, gain
                    if by_bland:
                        break
        return best

    def _stop(self, column: int, value: Fraction, rate: Fraction) -> tuple[Number, int, Number]:
        """How far the entering column can move before this one meets a bound; the column; and that bound."""
        side, rising = self._side(column, value), rate > 0
        bound = (self.upper if (side > 0 if side else rising) else self.lower)[column]
        if bound == UNLIMITED or side == (1 if rising else -1):
            return UNLIMITED, column, bound
        return (bound - value) / rate, column, bound


def _vector(values: Sparse, length: int) -> Vector:
    return Vector.of(simplest(values.get(place, 0)) for place in range(length))

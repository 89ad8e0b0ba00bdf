"""A thin adapter for HiGHS: bounded rows and columns, adding more of either, and solving again from the last basis."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from netflow.model.errors import SolverError
from netflow.model.options import Watch
from netflow.model.solution import Status
from netflow.model.vector import Indices

Floats: TypeAlias = NDArray[np.float64]

APART_FROM_ENTRIES = 20_000
"""A smaller program is solved before anyone would want to stop it."""

_TICK_SECONDS = 0.1
_DUAL, _PRIMAL = 1, 4
_SETTINGS = {
    "output_flag": False,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    # By default HiGHS takes 1e20 for infinity.
    "infinite_bound": np.inf,
    "infinite_cost": np.inf,
}


@dataclass(frozen=True)
class Entries:
    """A sparse matrix. Entries in the same place add up."""

    rows: Indices
    columns: Indices
    values: Floats

    @staticmethod
    def join(*parts: "Entries") -> "Entries":
        return Entries(
            np.concatenate([part.rows for part in parts]),
            np.concatenate([part.columns for part in parts]),
            np.concatenate([part.values for part in parts]),
        )

    @staticmethod
    def none() -> "Entries":
        return Entries(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), np.zeros(0))


@dataclass(frozen=True)
class Optimum:
    values: Floats
    duals: Floats
    """By row. A column's reduced cost is its cost less the sum of its entries times these."""
    reduced_costs: Floats


class LinearProgram:
    """Minimises ``cost @ x`` subject to ``matrix @ x = totals`` and ``lower <= x <= upper``.

    Rows that are added later may be inequalities.
    """

    def __init__(self, matrix: Entries, totals: Floats, lower: Floats, upper: Floats, watch: Watch) -> None:
        self.watch = watch
        self.highs = highspy.Highs()
        for name, value in _SETTINGS.items():
            self.highs.setOptionValue(name, value)
        self.add_rows(Entries.none(), totals, totals)
        self.add_columns(matrix, lower, upper)

    @property
    def columns(self) -> NDArray[np.int32]:
        return np.arange(self.highs.getNumCol(), dtype=np.int32)

    def add_rows(self, entries: Entries, least: Floats, most: Floats) -> Indices:
        """The entries count the new rows from 0. Returns their numbers in the program."""
        first = self.highs.getNumRow()
        self.highs.addRows(len(least), least, most, *_packed(entries.rows, entries.columns, entries.values, len(least)))
        return np.arange(first, first + len(least))

    def add_columns(self, entries: Entries, lower: Floats, upper: Floats) -> None:
        """The entries count the new columns from 0."""
        packed = _packed(entries.columns, entries.rows, entries.values, len(lower))
        self.highs.addCols(len(lower), np.zeros(len(lower)), lower, upper, *packed)

    def bound_rows(self, rows: Indices, least: Floats, most: Floats) -> None:
        self.highs.changeRowsBounds(len(rows), rows.astype(np.int32), least, most)

    def use_primal_simplex(self, primal: bool) -> None:
        """The primal method suits a basis that is still feasible, as after adding columns; the dual one, new rows."""
        self.highs.setOptionValue("simplex_strategy", _PRIMAL if primal else _DUAL)

    def bound(self, lower: Floats, upper: Floats) -> None:
        self.highs.changeColsBounds(len(self.columns), self.columns, lower, upper)

    def minimise(self, cost: Floats) -> Optimum | Status:
        """The optimum, or the reason that there is none."""
        status = self.minimise_once(cost)
        if status != highspy.HighsModelStatus.kOptimal and cost.any():
            # Presolve may confuse infeasible with unbounded. Without costs only one of them is possible.
            if self.minimise(np.zeros_like(cost)) is Status.INFEASIBLE:
                return Status.INFEASIBLE
            status = self.minimise_once(cost)
            if status != highspy.HighsModelStatus.kOptimal:
                return Status.UNBOUNDED
        if status != highspy.HighsModelStatus.kOptimal:
            return Status.INFEASIBLE
        return self._optimum()

    def bounded_minimum(self, cost: Floats) -> Optimum | Status:
        """As ``minimise``, for a program that is not expected to be unbounded. If it is infeasible, the basis stays."""
        status = self.minimise_once(cost)
        if status == highspy.HighsModelStatus.kInfeasible:
            return Status.INFEASIBLE
        return self._optimum() if status == highspy.HighsModelStatus.kOptimal else self.minimise(cost)

    def conflict(self) -> Floats:
        """After an infeasible solve: weights of the rows that prove it, or zeros if HiGHS has none."""
        _, is_known, weights = self.highs.getDualRay()
        return np.asarray(weights) if is_known else np.zeros(self.highs.getNumRow())

    def basic_columns(self) -> Indices:
        """By place in the basis. Rows are numbered after the columns."""
        basic = _from_the_basis(self.highs.getBasicVariables())
        return np.where(basic < 0, self.highs.getNumCol() - 1 - basic, basic)

    def inverse_column(self, row: int) -> Floats:
        """By place in the basis: how far its column moves when this row's total rises by 1."""
        return _from_the_basis(self.highs.getBasisInverseCol(row))

    def inverse_row(self, place: int) -> Floats:
        """By row: how far the column at this place in the basis moves when the row's total rises by 1."""
        return _from_the_basis(self.highs.getBasisInverseRow(place))

    def _optimum(self) -> Optimum:
        solution = self.highs.getSolution()
        return Optimum(np.array(solution.col_value), np.array(solution.row_dual), np.array(solution.col_dual))

    def minimise_once(self, cost: Floats) -> object:
        """HiGHS's own status, with no second look at a failure."""
        self.highs.changeColsCost(len(self.columns), self.columns, cost)
        return self._run()

    def basis(self) -> tuple[set[int], set[int]] | None:
        """The columns that are basic, and those at their upper bound. Rows are numbered after the columns."""
        basis, kinds = self.highs.getBasis(), highspy.HighsBasisStatus
        statuses = list(enumerate([*basis.col_status, *basis.row_status]))
        basic, at_upper = ({i for i, status in statuses if status == kind} for kind in (kinds.kBasic, kinds.kUpper))
        return (basic, at_upper) if basis.valid else None

    def _run(self) -> object:
        self.watch.tick("Solving with HiGHS")
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(self.watch.seconds_left, 1e-3))
        self._run_with_ticks()
        if self.highs.getModelStatus() == highspy.HighsModelStatus.kUnknown:
            # The basis that an unbounded solve leaves behind can make the next one give up.
            self.highs.clearSolver()
            self._run_with_ticks()
        status = self.highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            raise self.watch.out_of_time()
        if status in (highspy.HighsModelStatus.kModelError, highspy.HighsModelStatus.kMemoryLimit):
            raise SolverError(f"HiGHS could not solve this network: {self.highs.modelStatusToString(status)}.")
        return status

    def _run_with_ticks(self) -> None:
        """A large program is solved in a thread, so that the listener still hears from the solve and can stop it."""
        if self.watch.progress is None or self.highs.getNumNz() < APART_FROM_ENTRIES:
            self.highs.run()
            return
        with ThreadPoolExecutor(1) as worker:
            running = worker.submit(self.highs.run)
            try:
                while not wait([running], _TICK_SECONDS).done:
                    self.watch.tick("Solving with HiGHS")
            except BaseException:
                # HiGHS's own way to interrupt would call Python at every pivot.
                self.highs.setOptionValue("time_limit", 0.0)
                raise
        running.result()


def _from_the_basis(answer: tuple[object, NDArray[Any]]) -> NDArray[Any]:
    if answer[0] == highspy.HighsStatus.kError:
        raise SolverError("HiGHS kept no basis.")
    return answer[1]


def _packed(
    lines: Indices, across: Indices, values: Floats, count: int
) -> tuple[int, NDArray[np.int32], NDArray[np.int32], Floats]:
    """Entries in compressed form, by row or by column: their number, each line's start, their places and values."""
    width = int(across.max(initial=0)) + 1
    places, slots = np.unique(lines * width + across, return_inverse=True)
    totals = np.bincount(slots, values, len(places))
    lines, across = np.divmod(places[totals != 0], width)
    starts = np.searchsorted(lines, np.arange(count))
    return len(lines), starts.astype(np.int32), across.astype(np.int32), totals[totals != 0].astype(float)

"""A thin adapter for HiGHS: equality rows, bounded columns, and solving again from the last basis."""

from dataclasses import dataclass
from typing import TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray

from netflow.model.answer import Status
from netflow.model.errors import SolverError
from netflow.model.task import Watch
from netflow.model.vector import Indices

Floats: TypeAlias = NDArray[np.float64]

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


@dataclass(frozen=True)
class Optimum:
    values: Floats
    duals: Floats
    """By row. A column's reduced cost is its cost less the sum of its entries times these."""
    reduced_costs: Floats


class LinearProgram:
    """Minimises ``cost @ x`` subject to ``matrix @ x = totals`` and ``lower <= x <= upper``."""

    def __init__(self, matrix: Entries, totals: Floats, lower: Floats, upper: Floats, watch: Watch) -> None:
        self.watch = watch
        self.columns = np.arange(len(lower), dtype=np.int32)
        self.highs = highspy.Highs()
        for name, value in _SETTINGS.items():
            self.highs.setOptionValue(name, value)
        places, slots = np.unique(matrix.columns * len(totals) + matrix.rows, return_inverse=True)
        values = np.bincount(slots, matrix.values, len(places))
        columns, rows = np.divmod(places[values != 0], len(totals))
        starts = np.searchsorted(columns, self.columns).astype(np.int32)
        none = np.zeros(0, dtype=np.int32)
        self.highs.addRows(len(totals), totals, totals, 0, none, none, np.zeros(0))
        self.highs.addCols(
            len(lower),
            np.zeros(len(lower)),
            lower,
            upper,
            len(rows),
            starts,
            rows.astype(np.int32),
            values[values != 0],
        )

    def bound(self, lower: Floats, upper: Floats) -> None:
        self.highs.changeColsBounds(len(self.columns), self.columns, lower, upper)

    def minimise(self, cost: Floats) -> Optimum | Status:
        """The optimum, or the reason that there is none."""
        self.highs.changeColsCost(len(self.columns), self.columns, cost)
        status = self._run()
        if status != highspy.HighsModelStatus.kOptimal and cost.any():
            # Presolve may confuse infeasible with unbounded. Without costs only one of them is possible.
            if self.minimise(np.zeros_like(cost)) is Status.INFEASIBLE:
                return Status.INFEASIBLE
            self.highs.changeColsCost(len(self.columns), self.columns, cost)
            status = self._run()
            if status != highspy.HighsModelStatus.kOptimal:
                return Status.UNBOUNDED
        if status != highspy.HighsModelStatus.kOptimal:
            return Status.INFEASIBLE
        solution = self.highs.getSolution()
        return Optimum(np.array(solution.col_value), np.array(solution.row_dual), np.array(solution.col_dual))

    def _run(self) -> object:
        self.watch.tick("Solving with HiGHS")
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(self.watch.seconds_left, 1e-3))
        self.highs.run()
        status = self.highs.getModelStatus()
        if status == highspy.HighsModelStatus.kTimeLimit:
            raise self.watch.out_of_time()
        if status in (highspy.HighsModelStatus.kModelError, highspy.HighsModelStatus.kMemoryLimit):
            raise SolverError(f"HiGHS could not solve this network: {self.highs.modelStatusToString(status)}.")
        return status

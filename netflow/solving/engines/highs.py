"""A Program in floats, on HiGHS."""

from typing import Any

import numpy as np

from netflow.model.errors import SolverError
from netflow.model.numbers import Number
from netflow.model.options import Watch
from netflow.model.solution import Status
from netflow.model.vector import Vector
from netflow.solving.engines.linear_program import Entries, Floats, LinearProgram, Optimum
from netflow.solving.formulation import Outcome, Program

NAME = "HiGHS"
NEGLIGIBLE = 1e-11
"""A flow or a price below this, in units of the typical one, is taken for rounding error."""


class Highs:
    """Amounts and costs are measured in a power of two near their typical size, as HiGHS's tolerances are absolute.

    ``warm`` keeps the bases for a later program of the same shape.
    """

    name = NAME

    def __init__(self, program: Program, watch: Watch, warm: dict[str, Any] | None = None) -> None:
        self.watch, self.warm, self.solves = watch, warm, 0
        self.unit = typical_size(program.lower if program.lower.any() else program.upper)
        self.lower, self.upper = program.lower.floats() / self.unit, program.upper.floats() / self.unit
        self.matrix, self.zeros = (
            Entries(program.rows, program.columns, program.entries.floats()),
            np.zeros(program.row_count),
        )
        self.lp = LinearProgram(self.matrix, self.zeros, self.lower, self.upper, watch)

    def raise_lower_bound(self, column: int, least: Number) -> None:
        self.lower[column] = float(least) / self.unit
        self.lp.bound(self.lower, self.upper)

    def minimise(self, cost: Vector) -> Outcome:
        cost_unit, self.solves = typical_size(cost), self.solves + 1
        key = f"{NAME} {self.solves} {len(self.zeros)} {len(cost)}"
        if self.warm and key in self.warm:
            self.lp.highs.setBasis(self.warm[key])
        best = self.lp.minimise(cost.floats() / cost_unit)
        if best is Status.INFEASIBLE:
            return Outcome(best, duals=Vector.approximate(self._conflict()))
        if isinstance(best, Status):
            feasible = expect_optimum(self.lp.minimise(np.zeros(len(cost))))
            return Outcome(best, self._values(feasible), ray=Vector.approximate(self._ray(cost.floats() / cost_unit)))
        if self.warm is not None:
            self.warm[key] = self.lp.highs.getBasis()
        return Outcome(Status.OPTIMAL, self._values(best), Vector.approximate(best.duals * cost_unit))

    def _values(self, optimum: Optimum) -> Vector:
        values = np.clip(optimum.values, self.lower, self.upper)
        return Vector.approximate(np.where((values < NEGLIGIBLE) & (self.lower == 0), 0, values) * self.unit)

    def _conflict(self) -> Floats:
        """The duals of the least total imbalance in the rows."""
        rows, count = np.tile(np.arange(len(self.zeros)), 2), len(self.lower)
        slacks = Entries(rows, count + np.arange(len(rows)), np.repeat([1.0, -1.0], len(self.zeros)))
        lower, upper = np.append(self.lower, np.zeros(len(rows))), np.append(self.upper, np.full(len(rows), np.inf))
        elastic = LinearProgram(Entries.join(self.matrix, slacks), self.zeros, lower, upper, self.watch)
        return expect_optimum(elastic.minimise(np.repeat([0.0, 1.0], [count, len(rows)]))).duals

    def _ray(self, cost: Floats) -> Floats:
        cone = LinearProgram(self.matrix, self.zeros, np.zeros(len(cost)), 1.0 * np.isinf(self.upper), self.watch)
        ray = expect_optimum(cone.minimise(cost)).values
        return np.where(ray < NEGLIGIBLE, 0, ray)


def expect_optimum(outcome: Optimum | Status) -> Optimum:
    if isinstance(outcome, Status):
        raise SolverError("HiGHS contradicted itself on this network. Its numbers may differ too much in size.")
    return outcome


def typical_size(amounts: Vector) -> float:
    """A power of two near the median of the sizes that are neither 0 nor unlimited."""
    sizes = np.abs(amounts.finite().floats())
    return float(2.0 ** np.round(np.median(np.log2(sizes[sizes > 0])))) if sizes.any() else 1.0

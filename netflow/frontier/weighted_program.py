"""Weighted sums of two criteria as linear programs, each solved from the basis of the one before."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.model.boundary import Weights
from netflow.model.errors import SolverError
from netflow.model.instance import Instance
from netflow.model.numbers import Number
from netflow.model.options import Watch
from netflow.model.solution import Prices, Proof, Solution, Status
from netflow.model.vector import Vector
from netflow.solving.engines.exact_simplex import ExactSimplex
from netflow.solving.engines.highs import Highs
from netflow.solving.engines.rounding import rounded
from netflow.solving.formulation import Formulation


class WeightedProgram:
    """A WeightedSolver. ``arithmetic`` is one of:

    - "floats": HiGHS. Rounding errors build up over its warm starts, now and then beyond what the check allows.
    - "floats afresh": HiGHS, with no warm starts.
    - "rounded": HiGHS's answers as the nearest simple fractions, which may fail the check.
    - "exact": the exact simplex method.
    """

    unit = 1

    def __init__(self, instance: Instance, flow_value: Number, watch: Watch, arithmetic: str) -> None:
        self.arithmetic, self.is_exact = arithmetic, arithmetic in ("rounded", "exact")
        self.formulation, arcs = Formulation(instance), instance.network.arcs
        self.solver = (ExactSimplex if arithmetic == "exact" else Highs)(self.formulation.program, watch)
        self.name = f"dichotomic search on {self.solver.name}"
        if self.formulation.value_column is not None:
            self.solver.raise_lower_bound(self.formulation.value_column, flow_value)
        costs = [self.formulation.column_costs(cost) for cost in (arcs.cost, arcs.cost2)]
        self.column_costs = costs if arithmetic == "exact" else [Vector.approximate(cost.floats()) for cost in costs]
        self.costs = np.array([self._array(arcs.cost), self._array(arcs.cost2)])

    def minimise(self, weights: Weights) -> tuple[Weights, NDArray[Any]]:
        if self.arithmetic == "floats afresh" and isinstance(self.solver, Highs):
            self.solver.lp.highs.clearSolver()
        best = self.solver.minimise(self.column_costs[0] * weights[0] + self.column_costs[1] * weights[1])
        if best.status is not Status.OPTIMAL or best.values is None:
            raise SolverError(
                f"{self.solver.name} found a weighted sum {best.status}, though both criteria have an optimum"
            )
        found = Solution(
            best.status, self.name, Proof(self.formulation.prices(best)), self.formulation.flows(best.values)
        )
        solution = rounded(found) if self.arithmetic == "rounded" else found
        if solution is None or solution.flows is None or solution.proof.cost_prices is None:
            raise SolverError("there are too many numbers to turn into fractions")
        self._prices = solution.proof.cost_prices
        return weights, self._array(solution.flows.net(self.costs.shape[1]))

    def prices(self) -> Prices:
        return self._prices

    def vector(self, flows: NDArray[Any]) -> Vector:
        return Vector.of(flows.tolist()) if self.is_exact else Vector.approximate(flows)

    def _array(self, vector: Vector) -> NDArray[Any]:
        return np.array(list(vector), dtype=object) if self.is_exact else vector.floats()

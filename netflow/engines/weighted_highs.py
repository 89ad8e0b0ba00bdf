"""Weighted sums of two criteria on HiGHS, each solved from the basis of the one before."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.engines import highs
from netflow.model.answer import Answer, Prices, Proof, Status
from netflow.model.boundary import Weights
from netflow.model.errors import SolverError
from netflow.model.task import Watch
from netflow.model.vector import Vector
from netflow.transforms.two_criteria import TwoCriteria


class WeightedHighs:
    """A WeightedSolver in floats or, ``in_fractions``, in the nearest simple fractions, which may fail the check.

    Rounding errors build up over ``warm`` starts, now and then beyond what the check allows.
    """

    name = f"dichotomic search on {highs.NAME}"
    unit = 1

    def __init__(self, criteria: TwoCriteria, watch: Watch, in_fractions: bool, warm: bool = True) -> None:
        self.warm = warm
        self.model, self.in_fractions = highs.FlowProgram(criteria.form, watch), in_fractions
        self.column_costs = np.array([self.model.per_column(c) for c in (criteria.form.problem.cost, criteria.cost2)])
        arcs = criteria.form.task.network.arcs
        self.costs = np.array([self._array(arcs.cost), self._array(arcs.cost2)])

    def minimise(self, weights: Weights) -> tuple[Weights, NDArray[Any]]:
        factors = np.array(weights, dtype=float)
        sizes = factors @ np.abs(self.column_costs)
        # HiGHS's tolerances are absolute, so the costs are brought near 1.
        cost_unit = 2.0 ** np.round(np.log2(np.median(sizes[sizes > 0]))) if sizes.any() else 1.0
        if not self.warm:
            self.model.program.highs.clearSolver()
        optimum = self.model.program.minimise(factors @ self.column_costs / cost_unit)
        if isinstance(optimum, Status):
            raise SolverError(f"{highs.NAME} found a weighted sum {optimum}, though both criteria have an optimum")
        proof = Proof(self.model.prices(optimum.duals * cost_unit))
        found = Answer(Status.OPTIMAL, self.name, proof, self.model.flows(optimum))
        answer = highs.rounded(found) if self.in_fractions else found
        if answer is None or answer.flows is None or answer.proof.cost_prices is None:
            raise SolverError("there are too many numbers to turn into fractions")
        self._prices = answer.proof.cost_prices
        return weights, self._array(answer.flows)

    def prices(self) -> Prices:
        return self._prices

    def vector(self, flows: NDArray[Any]) -> Vector:
        return Vector.of(flows.tolist()) if self.in_fractions else Vector.approximate(flows)

    def _array(self, vector: Vector) -> NDArray[Any]:
        return np.array(list(vector), dtype=object) if self.in_fractions else vector.floats()

"""Weighted sums of two criteria on LEMON, each solved from the basis of the one before."""

import math
from fractions import Fraction

import numpy as np

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.algorithms.kit.two_criteria import TwoCriteria
from netflow.model.boundary import Weights
from netflow.model.errors import SolverError
from netflow.model.numbers import divide
from netflow.model.solution import Prices
from netflow.model.vector import Indices, Vector
from netflow.solving.engines import lemon

_TOO_WIDE = "the numbers are too wide for LEMON"


class WeightedLemon:
    """Minimises weighted sums in whole numbers, as a WeightedSolver. Raises SolverError if they don't fit int64."""

    name = f"dichotomic search on {lemon.NAME}"

    def __init__(self, criteria: TwoCriteria) -> None:
        self.form, self.solver = criteria.form, lemon.Solver()
        problem, arcs = self.form.problem, self.form.instance.network.arcs
        self.cost_scale = math.lcm(problem.cost.scale, criteria.cost2.scale)
        self.flow_scale = lemon.flow_scale(problem)
        self.unit = self.cost_scale * self.flow_scale
        costs = np.array([_whole(cost, self.cost_scale) for cost in (problem.cost, criteria.cost2)])
        self.costs = costs[:, : len(arcs)].copy()
        self.most = [int(lemon.headroom(cost, len(problem.supply)) / 2.001) for cost in costs]
        self.lower = _whole(arcs.lower, self.flow_scale) if arcs.lower.any() else None
        order, rank = lemon.sorting(problem.tail, problem.head)
        self.first_cost, self.second_cost = costs.take(order, axis=1)
        self.undirected = np.flatnonzero(arcs.undirected)
        self.forward, self.backward = rank[: len(arcs)], rank[len(arcs) : len(arcs) + len(self.undirected)]
        columns = (column.take(order) for column in (problem.lower, problem.upper, problem.cost))
        in_order = FlowProblem(problem.supply, problem.tail[order], problem.head[order], *columns)
        if not all(self.most) or self.solver.solve(in_order) is None:
            raise SolverError(_TOO_WIDE)

    def minimise(self, weights: Weights) -> tuple[Weights, Indices]:
        first, second = self._narrowed(int(weights[0]), int(weights[1]))
        cost = first * self.first_cost
        cost += second * self.second_cost
        working = self.solver.reprice(cost)
        flows = working.take(self.forward, mode="wrap")  # The mode only skips NumPy's range check.
        if self.lower is not None:
            flows += self.lower
        if len(self.undirected):
            flows[self.undirected] -= working[self.backward]
        return (first, second), flows

    def prices(self) -> Prices:
        form, potentials = self.form, self.solver.potentials()
        if form.outside is not None:
            potentials -= potentials[form.outside]
        value_price = 0 if form.return_arc is None else int(potentials[form.problem.head[form.return_arc]])
        own = Vector(potentials[: len(form.instance.network.nodes)], self.cost_scale)
        return Prices.of(own, value_price and divide(value_price, self.cost_scale))

    def vector(self, flows: Indices) -> Vector:
        return Vector(flows, self.flow_scale)

    def _narrowed(self, first: int, second: int) -> tuple[int, int]:
        """The nearest weights that fit. An edge's slope is the ratio of one cycle's two costs, a far simpler fraction
        than the slope between distant corners, so little is lost."""
        if first <= self.most[0] and second <= self.most[1]:
            return first, second
        near = Fraction(first, second).limit_denominator(max(min(self.most[1], self.most[0] * second // first), 1))
        return min(near.numerator, self.most[0]), near.denominator


def _whole(vector: Vector, scale: int) -> Indices:
    if (whole := vector.integers(scale)) is None:
        raise SolverError(_TOO_WIDE)
    return whole

"""Weighted sums of two criteria on a plain network: any one by LEMON, or all in turn by the parametric simplex."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.algorithms.kit.two_criteria import TwoCriteria
from netflow.frontier.parametric_simplex import ParametricSimplex
from netflow.model.boundary import FIRST_ONLY, NextCorner, Weights
from netflow.model.errors import SolverError
from netflow.model.numbers import divide
from netflow.model.solution import Prices
from netflow.model.vector import Indices, Vector
from netflow.solving.engines import lemon

_TOO_WIDE = "the numbers are too wide for LEMON"


class WeightedLemon:
    """A WeightedSolver in whole numbers. Raises SolverError if they don't fit int64."""

    name = f"dichotomic search on {lemon.NAME}"

    def __init__(self, criteria: TwoCriteria) -> None:
        self.form, self.solver = criteria.form, lemon.Solver()
        problem, arcs = self.form.problem, self.form.instance.network.arcs
        self.node_count, self.flow_scale = len(problem.supply), lemon.flow_scale(problem)
        costs, self.cost_scale = self._in_own_units(problem.cost, criteria.cost2)
        self.unit, self.costs = self.cost_scale * self.flow_scale, costs[:, : len(arcs)].copy()
        self.lower = _whole(arcs.lower, self.flow_scale) if arcs.lower.any() else None
        order, rank = lemon.sorting(problem.tail, problem.head)
        self.working_costs = costs.take(order, axis=1)
        self.undirected = np.flatnonzero(arcs.undirected)
        self.forward, self.backward = rank[: len(arcs)], rank[len(arcs) : len(arcs) + len(self.undirected)]
        lower, upper = problem.lower.take(order), problem.upper.take(order)
        cost = Vector(self._in_steps(self.working_costs[0])[0])
        self.problem = FlowProblem(problem.supply, problem.tail[order], problem.head[order], lower, upper, cost)
        if (cheapest := self.solver.solve(self.problem)) is None or cheapest.potentials is None:
            raise SolverError(_TOO_WIDE)
        self.start = _whole(cheapest.flows - self.problem.lower, self.flow_scale), cheapest.potentials.values

    def minimise(self, weights: Weights) -> tuple[Weights, Indices]:
        first, second = self._narrowed(weights)
        cost = first * self.working_costs[0]
        cost += second * self.working_costs[1]
        cost, self._steps = self._in_steps(cost)
        return (first, second), self._network_flows(self.solver.reprice(cost))

    def prices(self) -> Prices:
        potentials = self.solver.potentials()
        return self._prices(potentials / self._steps if self.costs.dtype == float else potentials)

    def vector(self, flows: Indices) -> Vector:
        return Vector(flows, self.flow_scale)

    def walk(self, before: Indices) -> Iterator[NextCorner | None]:
        """A ``Walk`` by the parametric simplex. It ends early if its pivots take longer than LEMON's solves would."""
        problem, (costs, steps) = self.problem, zip(*map(self._in_steps, self.working_costs), strict=True)
        room = problem.upper - problem.lower
        upper = np.where(room.unlimited, lemon.NO_BOUND, _whole(room, self.flow_scale))
        simplex = ParametricSimplex(problem.tail, problem.head, upper, np.array(costs), *self.start)
        working = simplex.first_flows
        flows = self._network_flows(working)
        arcs = np.flatnonzero(flows != before)
        yield NextCorner(*self._proof(simplex.potentials, FIRST_ONLY, steps), arcs, flows[arcs])

        # By working arc: the network's arc, if it has one, and the direction in which it uses that.
        owner, sign = np.zeros((2, len(working)), dtype=np.int64)
        owner[self.forward], sign[self.forward] = np.arange(len(flows)), 1
        owner[self.backward], sign[self.backward] = self.undirected, -1
        allowed, earned = spare_pivots(self.node_count), pivots_worth_a_corner(len(working))
        for count, edge in enumerate(simplex.run()):
            if edge is None:
                if simplex.effort > allowed:
                    return
                if count % 32 == 0:
                    yield None
                continue
            allowed += earned
            changed, now = np.array(edge.arcs), np.array(simplex.flows(edge.arcs))
            more, working[changed] = sign[changed] * (now - working[changed]), now
            np.add.at(flows, owner[changed], more)
            arcs = owner[changed[more != 0]]
            arcs = np.unique(arcs) if len(self.undirected) else arcs
            yield NextCorner(*self._proof(simplex.potentials, edge.weights, steps), arcs, flows[arcs])

    def _network_flows(self, working: Indices) -> Indices:
        flows = working.take(self.forward, mode="wrap")  # The mode only skips NumPy's range check.
        if self.lower is not None:
            flows += self.lower
        if len(self.undirected):
            flows[self.undirected] -= working[self.backward]
        return flows

    def _prices(self, potentials: NDArray[Any]) -> Prices:
        form = self.form
        if form.outside is not None:
            potentials -= potentials[form.outside]
        value_price = 0 if form.return_arc is None else potentials.item(form.problem.head[form.return_arc])
        own = Vector(potentials[: len(form.instance.network.nodes)], self.cost_scale)
        return Prices.of(own, value_price and divide(value_price, self.cost_scale))

    def _in_own_units(self, *costs: Vector) -> tuple[NDArray[Any], int]:
        """A row for each criterion, and the scale that they share."""
        scale = math.lcm(*(cost.scale for cost in costs))
        whole = np.array([_whole(cost, scale) for cost in costs])
        self._most = [int(lemon.headroom(cost, self.node_count) / 2.001) for cost in whole]
        if not all(self._most):
            raise SolverError(_TOO_WIDE)
        return whole, scale

    def _in_steps(self, cost: NDArray[Any]) -> tuple[Indices, float]:
        """The cost as whole numbers, and how many of those make one of the solver's units."""
        return cost, 1

    def _narrowed(self, weights: Weights) -> Weights:
        """The nearest weights that fit. An edge's slope is the ratio of one cycle's two costs, a far simpler fraction
        than the slope between distant corners, so little is lost."""
        first, second, most = int(weights[0]), int(weights[1]), self._most
        if first <= most[0] and second <= most[1]:
            return first, second
        near = Fraction(first, second).limit_denominator(max(min(most[1], most[0] * second // first), 1))
        return min(near.numerator, most[0]), near.denominator

    def _proof(self, potentials: Indices, weights: Weights, steps: tuple[float, ...]) -> tuple[Weights, Prices]:
        """From the simplex's potentials and weights, which are in steps."""
        first, second = int(weights[0]), int(weights[1])
        flat = potentials.ravel()
        if (first + second) * max(flat.item(flat.argmax()), -flat.item(flat.argmin())) >= 2**61:
            potentials = potentials.astype(object)
        return weights, self._prices(first * potentials[:, 0] + second * potentials[:, 1])


class RoundedLemon(WeightedLemon):
    """For costs too wide for int64. They are held as floats, and rounded for each solve. Flows stay exact."""

    def _in_own_units(self, *costs: Vector) -> tuple[NDArray[Any], int]:
        floats = np.array([cost.floats() for cost in costs])
        if (floats[:, self.form.problem.upper.unlimited] < 0).any():
            floats += 1e-14 * np.abs(floats)  # So that no rounding makes a free cycle pay.
        return floats, 1

    def _in_steps(self, cost: NDArray[Any]) -> tuple[Indices, float]:
        """The step is a power of two, so whole costs stay exact and keep their ties."""
        largest = np.abs(cost).max(initial=0) or 1
        relative: NDArray[Any] = cost / largest
        steps = 2.0 ** math.floor(math.log2(lemon.headroom(relative, self.node_count) / largest) - 1)
        return np.ceil(cost * steps).astype(np.int64), steps

    def _narrowed(self, weights: Weights) -> Weights:
        return weights

    def _proof(self, potentials: Indices, weights: Weights, steps: tuple[float, ...]) -> tuple[Weights, Prices]:
        total = weights[0] * steps[0] + weights[1] * steps[1]
        first, second = weights[0] / total, weights[1] / total
        return (first * steps[0], second * steps[1]), self._prices(first * potentials[:, 0] + second * potentials[:, 1])


def spare_pivots(node_count: int) -> int:
    """A walk's first pivots join the parts of its first forest, and reach few corners."""
    return 200 + node_count // 16


def pivots_worth_a_corner(arc_count: int) -> int:
    """About as many as take the time of the two solves by which dichotomic search finds a corner."""
    return 8 + arc_count // 2_000


def _whole(vector: Vector, scale: int) -> Indices:
    if (whole := vector.integers(scale)) is None:
        raise SolverError(_TOO_WIDE)
    return whole

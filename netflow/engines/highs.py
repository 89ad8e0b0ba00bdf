"""A task as a linear program for HiGHS: for split and assembly nodes, and for numbers too wide for LEMON.

Columns are the working arcs, then the throughput of each split or assembly node. Rows are the nodes' balances, then
``flow - share * throughput = 0`` for each arc with a share.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from netflow.engines.linear_program import Entries, Floats, LinearProgram, Optimum
from netflow.model.answer import Answer, Prices, Proof, Status
from netflow.model.errors import SolverError
from netflow.model.numbers import simplest
from netflow.model.task import Watch
from netflow.model.vector import Vector
from netflow.transforms.standard_form import StandardForm

NAME = "HiGHS"

_LARGEST_DENOMINATOR = 10**6
_MOST_VALUES_ROUNDED = 20_000


class FlowProgram:
    """Flows are measured in ``unit``, a power of two near the typical amount, since HiGHS's tolerances are absolute."""

    def __init__(self, form: StandardForm, watch: Watch) -> None:
        self.form, self.watch = form, watch
        problem, arcs = form.problem, form.task.network.arcs
        self.arc_count, self.node_count = len(problem.tail), len(problem.supply)
        every, ones = np.arange(self.arc_count), np.ones(self.arc_count)
        parts = [Entries(problem.tail, every, ones), Entries(problem.head, every, -ones)]
        row_count, column_count = self.node_count, self.arc_count
        self.share_rows = []
        for shares, ends in ((arcs.ratio, arcs.tail), (arcs.mix, arcs.head)):
            shared = np.flatnonzero(shares.nonzero())
            nodes, rank = np.unique(ends[shared], return_inverse=True)
            rows = row_count + np.arange(len(shared))
            parts.append(Entries(rows, shared, np.ones(len(shared))))
            parts.append(Entries(rows, column_count + rank, -shares.floats()[shared]))
            self.share_rows.append((shared, rows))
            row_count, column_count = row_count + len(shared), column_count + len(nodes)
        self.matrix = Entries.join(*parts)
        terminals = form.task.terminals
        forced = Vector.join(terminals.least, arcs.lower)
        self.unit = typical_size(forced if forced.any() else Vector.join(terminals.most, arcs.capacity))
        self.totals = _padded(problem.supply.floats() / self.unit, row_count, 0)
        self.lower = _padded(problem.lower.floats() / self.unit, column_count, -np.inf)
        self.upper = _padded(problem.upper.floats() / self.unit, column_count, np.inf)
        self.program = LinearProgram(self.matrix, self.totals, self.lower, self.upper, watch)

    def minimise(self, cost: Floats, warm: dict[str, Any] | None, stage: str) -> Optimum | Status:
        """Starts from the basis that ``warm`` holds for this stage of a program of the same shape."""
        key = f"{NAME} {stage} {len(self.totals)} {len(cost)}"
        if warm and key in warm:
            self.program.highs.setBasis(warm[key])
        outcome = self.program.minimise(cost)
        if warm is not None and isinstance(outcome, Optimum):
            warm[key] = self.program.highs.getBasis()
        return outcome

    def per_column(self, by_working_arc: Vector) -> Floats:
        return _padded(by_working_arc.floats(), len(self.lower), 0)

    def flows(self, optimum: Optimum) -> Vector:
        within = np.clip(optimum.values, self.lower, self.upper)[: self.arc_count]
        return self.form.network_flows(Vector.approximate(within * self.unit))

    def prices(self, duals: Floats) -> Prices:
        by_arc = np.zeros((2, len(self.form.task.network.arcs)))
        for prices, (shared, rows) in zip(by_arc, self.share_rows, strict=True):
            prices[shared] = -duals[rows]
        split, mix = map(Vector.approximate, by_arc)
        return replace(self.form.prices(Vector.approximate(duals[: self.node_count])), split=split, mix=mix)

    def failure(self, status: Status, cost: Floats) -> Answer:
        """The answer with its proof, after ``minimise(cost)`` gave this status."""
        if status is Status.INFEASIBLE:
            return Answer(status, NAME, Proof(conflict=self._conflict()))
        self.program.bound(self.lower, self.upper)
        flows = self.flows(expect_optimum(self.program.minimise(np.zeros_like(cost))))
        return Answer(status, NAME, Proof(ray=self._ray(cost)), flows)

    def _conflict(self) -> Prices:
        """The duals of the least total imbalance at the nodes and in the shares."""
        rows = np.tile(np.arange(len(self.totals)), 2)
        slacks = Entries(rows, len(self.lower) + np.arange(len(rows)), np.repeat([1.0, -1.0], len(self.totals)))
        count = len(self.lower) + len(rows)
        lower, upper = _padded(self.lower, count, 0), _padded(self.upper, count, np.inf)
        elastic = LinearProgram(Entries.join(self.matrix, slacks), self.totals, lower, upper, self.watch)
        duals = expect_optimum(elastic.minimise(_padded(np.zeros_like(self.lower), count, 1))).duals
        # A balanced task takes potentials from any origin, so make the commonest one 0.
        levels, counts = np.unique(duals[: self.node_count], return_counts=True)
        prices = self.prices(duals)
        if self.form.outside is None:
            return replace(prices, potentials=Vector.approximate(duals[: self.node_count] - levels[counts.argmax()]))
        return replace(prices, value_price=0)

    def _ray(self, cost: Floats) -> Vector:
        is_arc = np.arange(len(cost)) < self.arc_count
        lower, upper = np.where(is_arc, 0.0, -np.inf), np.where(is_arc, np.isinf(self.upper), np.inf)
        cone = LinearProgram(self.matrix, np.zeros_like(self.totals), lower, upper, self.watch)
        return self.form.network_flows(Vector.approximate(expect_optimum(cone.minimise(cost)).values[: self.arc_count]))


def solve(form: StandardForm, watch: Watch, warm: dict[str, Any] | None = None) -> Answer:
    """An approximate answer. The largest flow is found first and then held, as no reward is safe with shares."""
    model = FlowProgram(form, watch)
    cost_unit = typical_size(form.task.network.arcs.cost) if form.task.problem.minimises_cost else 1.0
    cost = model.per_column(form.problem.cost) / cost_unit
    value_prices = None
    if (return_arc := form.return_arc) is not None:
        reward = np.zeros_like(cost)
        reward[return_arc], cost[return_arc] = -1, 0
        largest = model.minimise(reward, warm, "flow")
        if isinstance(largest, Status):
            return model.failure(largest, reward)
        value_prices = model.prices(largest.duals)
        held = model.lower.copy()
        held[return_arc] = max(largest.values[return_arc], 0)
        model.program.bound(held, model.upper)
    cheapest = model.minimise(cost, warm, "cost")
    if isinstance(cheapest, Status):
        return model.failure(cheapest, cost)
    cost_prices = model.prices(cheapest.duals * cost_unit) if form.task.problem.minimises_cost else None
    return Answer(Status.OPTIMAL, NAME, Proof(cost_prices, value_prices), model.flows(cheapest))


def rounded(answer: Answer) -> Answer | None:
    """The answer with each float as the nearest simple fraction, for the checker to try exactly."""

    def fractions(vector: Vector | None) -> Vector | None:
        if vector is None:
            return None
        distinct, slots = np.unique(vector.floats(), return_inverse=True)
        if len(distinct) > _MOST_VALUES_ROUNDED:
            raise OverflowError
        return Vector.of(simplest(Fraction(x).limit_denominator(_LARGEST_DENOMINATOR)) for x in distinct).take(slots)

    def exact_prices(prices: Prices | None) -> Prices | None:
        if prices is None:
            return None
        potentials = fractions(Vector.join(prices.potentials, Vector.of([prices.value_price])))
        assert potentials is not None
        return Prices(potentials[:-1], potentials[-1], fractions(prices.split), fractions(prices.mix))

    old = answer.proof
    try:
        prices = [exact_prices(part) for part in (old.cost_prices, old.value_prices, old.conflict)]
        proof = Proof(prices[0], prices[1], prices[2], fractions(old.ray))
        return replace(answer, proof=proof, flows=fractions(answer.flows))
    except OverflowError:
        return None


def expect_optimum(outcome: Optimum | Status) -> Optimum:
    if isinstance(outcome, Status):
        raise SolverError("HiGHS contradicted itself on this network. Its numbers may differ too much in size.")
    return outcome


def typical_size(amounts: Vector) -> float:
    sizes = np.abs(amounts.finite().floats())
    return float(2.0 ** np.round(np.median(np.log2(sizes[sizes > 0])))) if sizes.any() else 1.0


def _padded(values: Floats, length: int, filler: float) -> Floats:
    return np.concatenate([values, np.full(length - len(values), filler, dtype=float)])

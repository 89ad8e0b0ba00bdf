"""Confirms a whole efficient boundary from the instance and the proofs alone.

Prices for some weights prove a *floor*: no flow has a lower weighted cost. The boundary is right if each corner is a
feasible flow, the first lies on the floor of the first criterion and the last on that of the second, both corners of
each edge lie on one floor, and the line turns at every corner. Prices are checked as they come and are not kept.
"""

import math
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from netflow.model.boundary import FIRST_ONLY, SECOND_ONLY, Boundary, Plans, Point, Weights, weighted
from netflow.model.instance import PLAIN, Instance, Problem
from netflow.model.numbers import UNLIMITED, Number, divide, simplest
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.vector import Indices, Vector
from netflow.verify import proof as proofs
from netflow.verify.feasibility import check_plan
from netflow.verify.margins import TOLERANCE, exceeds, falls_short
from netflow.verify.plan import Plan
from netflow.verify.rejection import Rejected

_INT64 = 2**63


@dataclass(frozen=True)
class BoundaryVerdict:
    tolerance: float
    """0 when the check was exact."""
    leeway: Point
    """By criterion, the most that any plan could save on the line through the corners. 0 on a complete boundary."""


class BoundaryChecker:
    """``value_prices`` must prove the flow's value if the boundary is over the maximum flows."""

    def __init__(self, instance: Instance, flow_value: Number, value_prices: Prices | None) -> None:
        self.instance, self.flow_value, self.value_prices = instance, flow_value, value_prices
        self.floors: dict[Weights, Number] = {}
        self.tolerance = 0.0
        self._duality = _Duality(instance, flow_value)

    def prove(self, weights: Weights, flows: Vector, prices: Prices) -> None:
        """Notes the floor that the prices give, or raises Rejected."""
        if min(weights) < 0:
            raise Rejected("a weight is negative")
        floor = self._duality.floor(weights, prices)
        self.floors[weights] = self._floor_at(weights, flows, prices) if floor is None else floor

    def check(self, boundary: Boundary) -> BoundaryVerdict:
        """Raises Rejected unless the floors noted so far prove the boundary."""
        points, plans = boundary.points, boundary.plans
        if not len(points) == len(plans) == len(boundary.supports) + 1:
            raise Rejected("there is not one plan for each corner and one proof for each edge")
        self._check_plans(plans)
        slack = self._slack(plans)
        for number, (claimed, true) in enumerate(zip(points, _points(self.instance, plans), strict=True), 1):
            if not all(-off <= a - b <= off for a, b, off in zip(claimed, true, slack, strict=True)):
                raise Rejected(f"the plan at corner {number} does not cost what is claimed")
        _check_turns(points)
        resting = [(FIRST_ONLY, 0), (SECOND_ONLY, len(points) - 1)]
        resting += [(w, edge + end) for edge, pair in enumerate(boundary.supports) for end, w in enumerate(pair)]
        for weights, corner in resting:
            above = weighted(weights, points[corner]) - self.floors.get(weights, -UNLIMITED)
            if not any(weights) or above > weighted(weights, slack):
                raise Rejected(f"no prices show that corner {corner + 1} is the best under the weights {weights}")
        leeways = [pair.leeway(*edge) for pair, edge in zip(boundary.supports, pairwise(points), strict=True)]
        return BoundaryVerdict(self.tolerance, Point(*map(max, zip(Point(0, 0), *leeways, strict=True))))

    def _floor_at(self, weights: Weights, flows: Vector, prices: Prices) -> Number:
        """For any numbers, and with shares: the flows' own weighted cost, once the prices prove them the cheapest."""
        arcs = self.instance.network.arcs
        cost = arcs.cost * weights[0] + arcs.cost2 * weights[1]
        sizes = abs(arcs.cost) * weights[0] + abs(arcs.cost2) * weights[1]
        self._confirm(
            replace(self.instance.with_costs(cost), problem=Problem.MIN_COST), Proof(cost_prices=prices), flows, sizes
        )
        return abs(flows).dot(cost)

    def _confirm(self, instance: Instance, proof: Proof, flows: Vector, cost_sizes: Vector | None = None) -> None:
        verdict = proofs.check(instance, Solution(Status.OPTIMAL, "", proof, Flows.by_arc(flows)), cost_sizes)
        assert verdict.plan is not None
        self.tolerance = max(self.tolerance, verdict.tolerance)
        self._check_value(verdict.plan)

    def _check_value(self, plan: Plan) -> None:
        excess, value = Vector.of([plan.value - self.flow_value]), Vector.of([self.flow_value])
        if exceeds(value + excess, value).any() or falls_short(value + excess, value).any():
            raise Rejected("a plan sends another amount than the rest")

    def _check_plans(self, plans: Plans) -> None:
        if self.instance.problem.maximises_flow:
            most_flow = replace(self.instance, problem=Problem.MAX_FLOW)
            self._confirm(most_flow, Proof(value_prices=self.value_prices), plans.first)
        by_changes = plans.history.is_exact and self.instance.features <= PLAIN
        for flows in [plans.first] if by_changes else plans:
            check_plan(plan := Plan(self.instance, Flows.by_arc(flows)))
            self._check_value(plan)
        if by_changes:
            _check_changes(self.instance, plans)

    def _slack(self, plans: Plans) -> Point:
        """By criterion, how far an approximate total may be off."""
        if plans.history.is_exact and not self.tolerance:
            return Point(0, 0)
        self.tolerance, arcs = TOLERANCE, self.instance.network.arcs
        carried = abs(plans.first) + abs(plans[len(plans) - 1])
        noise = TOLERANCE * 1e-3 * carried.largest()
        return Point(*(TOLERANCE * abs(cost).dot(carried + noise) for cost in (arcs.cost, arcs.cost2)))


class _Duality:
    """Floors by weak duality, in a few passes over int64 arrays: a large boundary needs thousands of them.

    What the terminals send and receive counts as flow on arcs from one extra node and to another. The weighted cost of
    any flow is then the worth of its value plus each arc's reduced cost times its flow, which is least at a bound.
    """

    def __init__(self, instance: Instance, flow_value: Number) -> None:
        arcs, terminals, self.node_count = instance.network.arcs, instance.terminals, len(instance.network.nodes)
        both, sources, sinks = arcs.take(arcs.undirected), terminals.sources, terminals.sinks
        ends = np.argsort(terminals.is_sink, kind="stable")
        self.tail = np.concatenate([arcs.tail, both.head, np.full(len(sources), self.node_count), sinks])
        self.head = np.concatenate([arcs.head, both.tail, sources, np.full(len(sinks), self.node_count + 1)])
        upper = Vector.join(arcs.capacity, both.capacity, terminals.most.take(ends))
        lower = Vector.join(arcs.lower, both.lower, terminals.least.take(ends))
        self.flow_scale = math.lcm(upper.scale, lower.scale)
        self.upper, self.lower = upper.integers(self.flow_scale), lower.integers(self.flow_scale)
        self.unlimited, self.forced = upper.unlimited, np.flatnonzero(lower.nonzero())
        self.most_flow = int((upper.finite().sum() + lower.sum()) * self.flow_scale)
        free = Vector.full(len(ends))
        costs = Vector.join(arcs.cost, both.cost, free), Vector.join(arcs.cost2, both.cost2, free)
        self.flow_value, self.scale = flow_value, math.lcm(costs[0].scale, costs[1].scale)
        self.first, self.second = (cost.integers(self.scale) for cost in costs)
        self.largest = Point(*(int(cost.largest() * self.scale) + 1 for cost in costs))
        self.applies = instance.features <= PLAIN and not isinstance(flow_value, float)

    def floor(self, weights: Weights, prices: Prices) -> Number | None:
        """None unless the numbers are whole and narrow enough."""
        first, second, lower, upper, given = self.first, self.second, self.lower, self.upper, prices.potentials
        if not self.applies or first is None or second is None or lower is None or upper is None:
            return None
        value_price = simplest(prices.value_price * self.scale)
        whole = type(weights[0]) is type(weights[1]) is type(value_price) is int and given.values.dtype == np.int64
        if not whole or not given.bounded or len(given) != self.node_count or self.scale % given.scale:
            return None
        values, factor = given.values, self.scale // given.scale
        highest = factor * max(1, values.item(values.argmax()), -values.item(values.argmin()))
        reach = weighted(weights, self.largest) + 2 * max(highest, value_price, -value_price)
        if reach >= _INT64:
            return None
        potentials = np.zeros(self.node_count + 2, dtype=np.int64)
        potentials[:-2], potentials[-2] = values * factor, value_price
        reduced = potentials.take(self.head, mode="wrap")  # The mode only skips NumPy's range check.
        reduced -= potentials.take(self.tail, mode="wrap")
        reduced += int(weights[0]) * first
        reduced += int(weights[1]) * second
        gaining = (reduced < 0).nonzero()[0]
        if self.unlimited[gaining].any():
            raise Rejected("an arc or a terminal without a limit would do better with more flow")
        gains, losses = reduced[gaining], np.maximum(reduced[self.forced], 0)
        if reach * self.most_flow >= _INT64:
            gains, losses = gains.astype(object), losses.astype(object)
        least, unit = int(gains @ upper[gaining]) + int(losses @ lower[self.forced]), self.scale * self.flow_scale
        return prices.value_price * self.flow_value + (least if unit == 1 else divide(least, unit))


def _replaced(plans: Plans) -> Vector:
    """For each change, the flow that it replaces."""
    order = np.argsort(plans.arcs, kind="stable")
    source = plans.arcs.copy()
    repeats = plans.arcs[order[1:]] == plans.arcs[order[:-1]]
    source[order[1:][repeats]] = len(plans.first) + order[:-1][repeats]
    return plans.history.take(source)


def _corner_of_change(plans: Plans) -> Indices:
    return np.searchsorted(plans.ends, np.arange(len(plans.arcs)), side="right")


def _points(instance: Instance, plans: Plans) -> list[Point]:
    more, corner, totals = abs(plans.flows) - abs(_replaced(plans)), _corner_of_change(plans), []
    for cost in (instance.network.arcs.cost, instance.network.arcs.cost2):
        steps = (more * cost.take(plans.arcs)).sum_by(corner, len(plans))
        totals.append(accumulate(steps[1:], initial=abs(plans.first).dot(cost)))
    return list(map(Point, *totals))


def _check_changes(instance: Instance, plans: Plans) -> None:
    """Given a feasible first plan, each later one is feasible and sends as much. Only what changes is looked at."""
    arcs, terminals, count = instance.network.arcs, instance.terminals, len(instance.network.nodes)
    changed, corner = plans.arcs, _corner_of_change(plans)
    carried = abs(plans.flows).where(arcs.undirected[changed], plans.flows)
    outside = (carried < arcs.lower.take(changed)) | (carried > arcs.capacity.take(changed)) | carried.unlimited
    if outside.any():
        raise Rejected(f"{arcs.label(changed[outside.argmax()])} is out of its bounds at a corner")
    more = plans.flows - _replaced(plans)
    ends = np.concatenate([corner * count + arcs.tail[changed], corner * count + arcs.head[changed]])
    places, slots = np.unique(ends, return_inverse=True)
    shifts = Vector.join(more, -more).sum_by(slots, len(places))
    corners, nodes = np.divmod(places[shifts.nonzero()], count)
    shifts = shifts.take(shifts.nonzero())
    if shifts.where(instance.sides[nodes] > 0).sum_by(corners, len(plans)).any():
        raise Rejected("a plan sends another amount than the rest")
    first_net = plans.first.sum_by(arcs.tail, count) - plans.first.sum_by(arcs.head, count)
    net = {node: first_net[node] for node in set(nodes.tolist())}
    sides = instance.sides[nodes].tolist()
    least, most = (bound.sum_by(terminals.node, count).take(nodes) for bound in (terminals.least, terminals.most))
    for node, shift, side, low, high in zip(nodes.tolist(), shifts, sides, least, most, strict=True):
        net[node] += shift
        if not low <= (-net[node] if side < 0 else net[node]) <= high:
            raise Rejected(f"{instance.network.nodes.names[node]} is out of balance at a corner")


def _check_turns(points: tuple[Point, ...]) -> None:
    edges = [(right.cost - left.cost, left.cost2 - right.cost2) for left, right in pairwise(points)]
    if any(run <= 0 or fall <= 0 for run, fall in edges):
        raise Rejected("a corner is dominated or repeated")
    if any(fall * next_run <= next_fall * run for (run, fall), (next_run, next_fall) in pairwise(edges)):
        raise Rejected("a point lies inside an edge, or above it")

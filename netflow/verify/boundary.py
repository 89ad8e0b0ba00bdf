"""Confirms a whole efficient boundary from the instance and the proofs alone.

Prices for some weights prove a *floor*: no flow has a lower weighted cost. The boundary is right if each corner is a
feasible flow, the first lies on the floor of the first criterion and the last on that of the second, both corners of
each edge lie on one floor, and the line turns at every corner. Prices are checked as they come and are not kept.
"""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from netflow.model.boundary import FIRST_ONLY, SECOND_ONLY, Boundary, Plans, Point, Weights, weighted
from netflow.model.instance import PLAIN, Instance, Problem
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.vector import Indices, Vector
from netflow.verify import proof as proofs
from netflow.verify.feasibility import check_plan
from netflow.verify.floors import Floors
from netflow.verify.margins import TOLERANCE, exceeds, falls_short
from netflow.verify.plan import Plan
from netflow.verify.rejection import Rejected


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
        self._quick = Floors(instance, flow_value)

    def prove(self, weights: Weights, flows: Vector, prices: Prices) -> None:
        """Notes the floor that the prices give, or raises Rejected."""
        if min(weights) < 0:
            raise Rejected("a weight is negative")
        floor = self._quick.floor(weights, prices) if flows.is_exact else None
        if floor is not None and not prices.potentials.is_exact:
            self.tolerance = TOLERANCE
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
            _check_changed_flows(self.instance, plans)
            _check_changed_balances(self.instance, plans)

    def _slack(self, plans: Plans) -> Point:
        """By criterion, how far an approximate total may be off."""
        if plans.history.is_exact and not self.tolerance:
            return Point(0, 0)
        self.tolerance, arcs = TOLERANCE, self.instance.network.arcs
        carried = abs(plans.first) + abs(plans[len(plans) - 1])
        noise = TOLERANCE * 1e-3 * carried.largest()
        return Point(*(TOLERANCE * abs(cost).dot(carried + noise) for cost in (arcs.cost, arcs.cost2)))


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


def _check_changed_flows(instance: Instance, plans: Plans) -> None:
    arcs, changed = instance.network.arcs, plans.arcs
    carried = abs(plans.flows).where(arcs.undirected[changed], plans.flows)
    outside = (carried < arcs.lower.take(changed)) | (carried > arcs.capacity.take(changed)) | carried.unlimited
    if outside.any():
        raise Rejected(f"{arcs.label(changed[outside.argmax()])} is out of its bounds at a corner")


def _check_changed_balances(instance: Instance, plans: Plans) -> None:
    """Given a balanced first plan, each later one is balanced and sends as much. Only what changes is looked at."""
    arcs, terminals, count = instance.network.arcs, instance.terminals, len(instance.network.nodes)
    changed, corner = plans.arcs, _corner_of_change(plans)
    more = plans.flows - _replaced(plans)
    ends = np.concatenate([corner * count + arcs.tail[changed], corner * count + arcs.head[changed]])
    places = np.sort(ends)  # np.unique takes several times the time or the memory.
    places = places[np.diff(places, prepend=-1) > 0]
    shifts = Vector.join(more, -more).sum_by(np.searchsorted(places, ends), len(places))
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

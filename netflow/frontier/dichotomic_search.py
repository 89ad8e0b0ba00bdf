"""The efficient boundary by dichotomic search.

Between two known corners, minimise the weighted sum under which they tie. Either that finds a plan below the line
between them, which splits the gap in two, or its prices prove that the line is an edge.

Gaps are taken widest first, in rounds: a round passes from left to right over all gaps nearly as wide as the widest.
Neighbouring gaps have similar weights, so each solve starts from a basis close to its own. Once no gap would show on a
chart, the rest is found from left to right: by a walk from corner to corner, if there is one, and by one last round.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.model.boundary import (
    FIRST_ONLY,
    SECOND_ONLY,
    Boundary,
    Plans,
    Point,
    Prove,
    Supports,
    Walk,
    WeightedSolver,
    Weights,
    weighted,
)
from netflow.model.errors import SolverError, TimeLimitError
from netflow.model.numbers import Number, divide
from netflow.model.options import Watch
from netflow.model.solution import Prices
from netflow.model.vector import Indices

Sketch = Callable[[Sequence[Point]], None]
"""A callback that is given the corners found so far, after each round and each stretch of a walk."""

NEARLY_AS_WIDE = 1 / 4
"""Splitting a gap in a smooth curve leaves two of about this width, so a round splits each gap about once."""
UNSEEN = 1 / 256
"""A gap this narrow lies under the line on a chart. Each further round would pivot along the whole boundary again."""
_NOISE = 1e-9
"""In floats, the part of a criterion's total that is too small to make a corner."""
_STEEP = Fraction(1, 1024)


def solve(
    solver: WeightedSolver,
    prove: Prove,
    watch: Watch,
    sketch: Sketch | None = None,
    walk: Walk | None = None,
    walk_first: bool = False,
) -> Boundary:
    """Finds the boundary, or part of it if time runs out after both ends are known. No criterion may be unbounded.

    ``walk_first`` saves the rounds that find a coarse boundary.
    """
    search = DichotomicSearch(solver, prove, watch, sketch)
    try:
        if not walk_first:
            search.sharpen_ends()
        while (widest := search.widest()) is not None:
            search.show(search.found)
            if walk and (walk_first or widest <= UNSEEN):
                search.follow(walk)
                walk = None
            else:
                search.sweep(widest * NEARLY_AS_WIDE if widest > UNSEEN else 0)
    except TimeLimitError:
        for plan in search.found:
            search.rely_on(plan)
    return search.boundary()


@dataclass(eq=False, slots=True)
class _Candidate:
    """A plan on the boundary, and the gap between it and the plan on its left."""

    point: Point
    """In the solver's units."""
    weights: Weights
    """The weights for which this plan is optimal."""
    arcs: Indices
    flows: NDArray[Any]
    """On ``arcs``, which are those where it differs from the plan on its left."""
    unchecked: tuple[NDArray[Any], Prices] | None = None
    """Its flows and prices, kept until they are checked. If both of its edges are proved, they need no check."""
    edge: Weights | None = None
    """The weights that proved the gap to be empty."""
    width: float = 0.0
    """How much better a plan in the gap could be, as a part of the second criterion's range plus the first's."""


class DichotomicSearch:
    def __init__(self, solver: WeightedSolver, prove: Prove, watch: Watch, sketch: Sketch | None) -> None:
        self.solver, self.prove, self.watch, self.sketch = solver, prove, watch, sketch
        self.engine = solver.name
        self.found: list[_Candidate] = []
        self.proved_part = 0.0
        self.first, last = self.end(FIRST_ONLY), self.end(SECOND_ONLY)
        start = self._plan(Point(0, 0), np.zeros_like(self.first), self.first, FIRST_ONLY)
        end = self._plan(start.point, self.first, last, SECOND_ONLY)
        self.found = [start, end]
        self.range = Point(end.point.cost - start.point.cost, start.point.cost2 - end.point.cost2)
        self.noise = Point(0, 0)
        if solver.costs.dtype == float:
            self.noise = Point(*(_NOISE * np.abs(solver.costs) @ (np.abs(self.first) + np.abs(last))).tolist())
        self._measure(start, end)

    def minimise(self, weights: Weights) -> tuple[Weights, NDArray[Any]]:
        self.tick(len(self.found))
        return self.solver.minimise(weights)

    def tick(self, count: int) -> None:
        self.watch.tick(f"Points of the boundary found: {count:,}", min(self.proved_part, 1))

    def show(self, plans: list[_Candidate]) -> None:
        if self.sketch:
            self.sketch([self.point(corner) for corner in self.true_corners(plans)])

    def end(self, weights: Weights) -> NDArray[Any]:
        flows = self.minimise(weights)[1]
        self.prove(weights, self.solver.vector(flows), self.solver.prices())
        return flows

    def rely_on(self, plan: _Candidate) -> None:
        """Has the plan and its prices checked, unless that is done already."""
        if plan.unchecked is not None:
            (flows, prices), plan.unchecked = plan.unchecked, None
            self.prove(plan.weights, self.solver.vector(flows), prices)

    def sharpen_ends(self) -> None:
        """Breaks ties at both ends of the boundary, by solving again with a slight weight on the other criterion."""
        for is_right in (True, False):
            left, right = self.found[:2]
            if right.edge is None:
                run, fall = right.point.cost - left.point.cost, left.point.cost2 - right.point.cost2
                # In whole numbers, no plan can be off the best by less than 1.
                slight = (1, 1) if self.solver.costs.dtype == np.int64 else (run * _STEEP, fall * _STEEP)
                steep = _simplest(slight[1], run) if is_right else _simplest(fall, slight[0])
                self.split(1, self.first, *self.minimise(steep))

    def widest(self) -> float | None:
        return max((plan.width for plan in self.found[1:] if plan.edge is None), default=None)

    def sweep(self, least_width: float) -> None:
        """One round: from left to right, splits or proves each gap that is at least this wide."""
        flows, index = self.first.copy(), 1
        while index < len(self.found):
            left, right = self.found[index - 1], self.found[index]
            if right.edge is None and right.width >= least_width:
                self.split_or_prove(index, flows, may_skip=least_width > 0)
                continue
            if left.edge is None or right.edge is None:
                self.rely_on(left)
            left.unchecked, flows[right.arcs] = None, right.flows
            index += 1

    def follow(self, walk: Walk) -> None:
        """Takes the walk's corners in place of the plans that it passes. However it ends, the other plans stay."""
        walked, ahead, flows, ahead_flows = self.found[:1], self.found[1:], self.first.copy(), self.first.copy()
        ahead_flows[ahead[0].arcs] = ahead[0].flows
        self.engine += " and the parametric network simplex"
        try:
            for corner in walk(self.first):
                self.tick(len(walked) + len(ahead))
                if corner is None:
                    continue
                weights, prices, arcs, changed = corner
                point = self._moved(walked[-1].point, arcs, flows[arcs], changed)
                flows[arcs] = changed
                self.prove(weights, self.solver.vector(flows), prices)
                walked.append(_Candidate(point, weights, arcs, changed, edge=weights))
                self.proved_part = max(self.proved_part, self._part(walked[0].point, point))
                if ahead and ahead[0].point.cost2 >= point.cost2:
                    while ahead and ahead[0].point.cost2 >= point.cost2:
                        del ahead[0]
                        for plan in ahead[:1]:
                            ahead_flows[plan.arcs] = plan.flows
                    self.show(walked + ahead)
        finally:
            self.found = walked + ahead
            if ahead:
                ahead[0].arcs = (ahead_flows != flows).nonzero()[0]
                ahead[0].flows = ahead_flows[ahead[0].arcs]
        if ahead and ahead[0].edge is None:
            self._measure(walked[-1], ahead[0])

    def split_or_prove(self, index: int, left_flows: NDArray[Any], may_skip: bool) -> None:
        left, right = self.found[index - 1], self.found[index]
        asked = _simplest(*_normal(left.point, right.point))
        weights, flows = self.minimise(asked)
        if self.split(index, left_flows, weights, flows):
            return
        if weights == asked:
            self.prove(weights, self.solver.vector(flows), self.solver.prices())
            self._close(left, right, weights)
        elif may_skip:
            right.width = 0
        else:
            raise SolverError("the weights of an edge are too wide for the solver")

    def split(self, index: int, left_flows: NDArray[Any], weights: Weights, flows: NDArray[Any]) -> bool:
        """Adds the plan that the solver has just found, if it lies inside the gap."""
        left, right = self.found[index - 1], self.found[index]
        right_flows = left_flows.copy()
        right_flows[right.arcs] = right.flows
        if not len(differing := (right_flows != flows).nonzero()[0]):
            return False  # The usual end of a solve that proves an edge.
        plan = self._plan(left.point, left_flows, flows, weights)
        if not self._is_below(left.point, plan.point, right.point):
            return False
        plan.unchecked = flows, self.solver.prices()
        right.arcs, right.flows = differing, right_flows[differing]
        self.found.insert(index, plan)
        self._measure(left, plan)
        self._measure(plan, right)
        return True

    def true_corners(self, plans: list[_Candidate]) -> list[_Candidate]:
        """The plans, less those that are dominated or lie inside an edge."""
        corners: list[_Candidate] = []
        for plan in plans:
            if corners and corners[-1].point.cost2 - plan.point.cost2 <= self.noise.cost2:
                continue
            while len(corners) > 1 and not self._is_below(corners[-2].point, corners[-1].point, plan.point):
                corners.pop()
            if corners and plan.point.cost - corners[-1].point.cost <= self.noise.cost:
                corners.pop()
            corners.append(plan)
        return corners

    def point(self, plan: _Candidate) -> Point:
        return Point(divide(plan.point.cost, self.solver.unit), divide(plan.point.cost2, self.solver.unit))

    def boundary(self) -> Boundary:
        corners = self.true_corners(self.found)
        position = {plan: index for index, plan in enumerate(self.found)}
        flows = self.first.copy()
        for plan in self.found[1 : position[corners[0]] + 1]:
            flows[plan.arcs] = plan.flows
        first, arcs, changes, supports = flows.copy(), [], [flows[:0]], []
        for left, right in pairwise(corners):
            parts = self.found[position[left] + 1 : position[right] + 1]
            for part in parts:
                flows[part.arcs] = part.flows
            arcs.append(right.arcs if len(parts) == 1 else np.unique(np.concatenate([part.arcs for part in parts])))
            changes.append(flows[arcs[-1]])
            supports.append(self._supports(left, parts))
        plans = Plans.of(self.solver.vector(first), arcs, self.solver.vector(np.concatenate(changes)))
        return Boundary(self.engine, tuple(map(self.point, corners)), plans, tuple(supports))

    def _supports(self, left: _Candidate, parts: list[_Candidate]) -> Supports:
        right, edges = parts[-1], [part.edge for part in parts if part.edge is not None]
        if len(edges) < len(parts):
            return Supports(left.weights, right.weights)
        # In floats, the parts of one edge have slightly different slopes.
        edge = min(edges, key=lambda weights: _tilt(weights, left.point, right.point) / weighted(weights, self.range))
        return Supports(edge, edge)

    def _plan(self, point: Point, before: NDArray[Any], flows: NDArray[Any], weights: Weights) -> _Candidate:
        arcs = (flows != before).nonzero()[0]
        return _Candidate(self._moved(point, arcs, before[arcs], flows[arcs]), weights, arcs, flows[arcs])

    def _moved(self, point: Point, arcs: Indices, before: NDArray[Any], after: NDArray[Any]) -> Point:
        # Python's own numbers can't overflow.
        more, costs = (np.abs(after) - np.abs(before)).tolist(), self.solver.costs.take(arcs, axis=1).tolist()
        return Point(sum(map(mul, costs[0], more), point.cost), sum(map(mul, costs[1], more), point.cost2))

    def _is_below(self, left: Point, middle: Point, right: Point) -> bool:
        (fall, run), (saved, paid) = _normal(left, right), _normal(left, middle)
        return run * (saved - self.noise.cost2) > fall * (paid + self.noise.cost)

    def _measure(self, left: _Candidate, right: _Candidate) -> None:
        """Sets the gap's width, or closes the gap if weights that are already proved make its two plans tie."""
        (fall, run), (noise, noise2) = _normal(left.point, right.point), self.noise
        for plan in (left, right, self.found[0], self.found[-1]):
            first, second = plan.weights
            if first * (run - noise) <= second * (fall + noise2) and second * (fall - noise2) <= first * (run + noise):
                self.rely_on(plan)
                self._close(left, right, plan.weights)
                return
        above, below = Supports(left.weights, right.weights).depth(run, fall)
        right.width = float(above / (below * weighted((fall, run), self.range)))

    def _close(self, left: _Candidate, right: _Candidate, weights: Weights) -> None:
        right.edge = weights
        self.proved_part += self._part(left.point, right.point)

    def _part(self, left: Point, right: Point) -> float:
        """How much of the boundary lies between the points."""
        fall, run = _normal(left, right)
        return max(float(run / self.range.cost + fall / self.range.cost2) / 2, 0) if min(self.range) > 0 else 0


def _normal(left: Point, right: Point) -> Weights:
    """Weights under which the two points tie."""
    return left.cost2 - right.cost2, right.cost - left.cost


def _tilt(weights: Weights, left: Point, right: Point) -> Number:
    totals = weighted(weights, left), weighted(weights, right)
    return max(totals) - min(totals)


def _simplest(first: Number, second: Number) -> Weights:
    """The same proportion in the smallest whole numbers, or in floats that add up to 1."""
    if isinstance(first, float) or isinstance(second, float):
        return first / (first + second), second / (first + second)
    first, second = first.numerator * second.denominator, second.numerator * first.denominator
    divisor = math.gcd(first, second)
    return first // divisor, second // divisor

"""Each way of being wrong must be caught, both in whole numbers and in floats."""

from dataclasses import replace

import numpy as np
import pytest

from netflow import Arc, Network, Node
from netflow.model.boundary import Boundary, Plans, Point, Supports
from netflow.model.instance import Problem
from netflow.model.solution import Prices
from netflow.model.vector import Vector
from netflow.solving.posing import pose
from netflow.verify import Rejected
from netflow.verify.boundary import BoundaryChecker

COSTS = [(0, 6), (1, 4), (2, 2), (6, 0), (5, 5), (0, 7)]
"""Of parallel arcs from s to t. Arcs 0, 2 and 3 are the corners, 1 is inside an edge, and the rest are dominated."""
PROOFS = {(1, 0): (0, 0), (2, 1): (0, 6), (1, 2): (2, 6), (0, 1): (3, 0)}
"""Weights: the best arc, and its weighted cost."""
EDGES = [(2, 1), (1, 2)]


@pytest.fixture(params=[Vector.of, Vector.approximate], ids=["exact", "floats"])
def vector(request):
    return request.param


def on(arc):
    return [int(other == arc) for other in range(len(COSTS))]


def new_checker():
    arcs = [Arc("s", "t", cost=cost, cost2=cost2) for cost, cost2 in COSTS]
    return BoundaryChecker(pose(Network.build(arcs, [Node("s", 1), Node("t", -1)]), Problem.MIN_COST), 1, None)


def plans_of(vector, flows):
    changed = [np.arange(len(flows[0]))] * (len(flows) - 1)
    return Plans.of(vector(flows[0]), changed, vector([flow for plan in flows[1:] for flow in plan]))


def check(vector, flows, edges=EDGES, proofs=PROOFS, points=None):
    checker = new_checker()
    for weights, (arc, price) in proofs.items():
        checker.prove(weights, vector(on(arc)), Prices.of(vector([price, 0])))
    points = points or (np.abs(flows) @ COSTS).tolist()
    supports = [Supports(*(edge if isinstance(edge[0], tuple) else (edge, edge))) for edge in edges]
    return checker.check(Boundary("", tuple(map(Point._make, points)), plans_of(vector, flows), tuple(supports)))


def test_the_true_boundary_passes_with_no_leeway(vector):
    verdict = check(vector, [on(0), on(2), on(3)])
    assert (verdict.leeway, verdict.tolerance) == ((0, 0), 0 if vector is Vector.of else 1e-7)


def test_an_open_gap_has_the_leeway_of_its_triangle(vector):
    assert check(vector, [on(0), on(3)], [((2, 1), (1, 2))]).leeway == (2, 2)
    assert check(vector, [on(0), on(3)], [((1, 0), (0, 1))]).leeway == (6, 6)


@pytest.mark.parametrize(
    ("corners", "edges", "complaint"),
    [
        ([0, 3], [(2, 1)], "corner 2 is the best"),
        ([0, 3], [(1, 1)], "corner 1 is the best"),
        ([2, 3], [(1, 2)], r"corner 1 is the best under the weights \(1, 0\)"),
        ([0, 2], [(2, 1)], r"corner 2 is the best under the weights \(0, 1\)"),
        ([0, 1, 2, 3], [(2, 1), *EDGES], "inside an edge"),
        ([5, 0, 2, 3], [(1, 0), *EDGES], "dominated"),
        ([0, 2, 2, 3], [(2, 1), *EDGES], "repeated"),
        ([0, 2, 3], [(2, 1)], "one proof for each edge"),
    ],
)
def test_missing_and_false_corners_are_rejected(vector, corners, edges, complaint):
    with pytest.raises(Rejected, match=complaint):
        check(vector, list(map(on, corners)), edges)


def test_a_point_that_is_not_its_plans_is_rejected(vector):
    with pytest.raises(Rejected, match="corner 2 does not cost"):
        check(vector, [on(0), on(4), on(3)], points=[(0, 6), (2, 2), (6, 0)])


@pytest.mark.parametrize("plan", [[0, 0, 2, 0, 0, 0], [-1, 2, 0, 0, 0, 0], [0] * 6])
@pytest.mark.parametrize("corner", [0, 1, 2])
def test_an_infeasible_plan_is_rejected_at_any_corner(vector, plan, corner):
    flows = [on(0), on(2), on(3)]
    flows[corner] = plan
    with pytest.raises(Rejected, match=r"bound|balance|amount|against the arc"):
        check(vector, flows)


@pytest.mark.parametrize("price", [5, 7])
def test_wrong_prices_prove_no_edge(vector, price):
    with pytest.raises(Rejected):
        check(vector, [on(0), on(2), on(3)], proofs=PROOFS | {(2, 1): (0, price)})


def test_a_later_plan_that_leaks_or_overfills_is_rejected(vector):
    task = pose(Network.build([Arc("s", "a", 1), Arc("a", "t", 1), Arc("a", "t")]), Problem.MIN_COST_MAX_FLOW)
    cut = Prices.of(vector([1, 0, 0]), 1)
    boundary = Boundary("", (Point(0, 0),) * 2, plans_of(vector, [[1, 1, 0]] * 2), (Supports((1, 1), (1, 1)),))
    for plan, complaint in (
        ([1, 0, 0], "a is out of balance"),
        ([1, 2, -1], "bound|against the arc"),
        ([0, 0, 0], "another amount"),
    ):
        with pytest.raises(Rejected, match=complaint):
            BoundaryChecker(task, 1, cut).check(replace(boundary, plans=plans_of(vector, [[1, 1, 0], plan])))
    with pytest.raises(Rejected, match="more flow"):
        BoundaryChecker(task, 0, cut).check(replace(boundary, plans=plans_of(vector, [[0, 0, 0]] * 2)))

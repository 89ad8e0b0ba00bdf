import math
from dataclasses import replace

import pytest
from hypothesis import assume, given

import netflow
from netflow import Arc, Network, Node
from netflow.model.instance import Problem
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.vector import Vector
from netflow.solving.posing import pose
from netflow.verify import Rejected, check
from tests.examples import random_network, seeds

ROUTES = Network.build(
    [Arc("s", "t", 3, cost=1), Arc("s", "t", 9, lower=1, cost=5), Arc("s", "t", 9, cost=6)],
    [Node("s", 5), Node("t", -5)],
)
SPLIT = Network.build([Arc("s", "d", 10), Arc("d", "a", 2, ratio="1/2"), Arc("d", "b", 9, ratio="1/2")])


def prices(*potentials, **rest):
    return Prices.of(Vector.of(potentials), **rest)


def optimal(flows, **proof):
    return Solution(Status.OPTIMAL, "test", Proof(**proof), Flows.by_arc(Vector.of(flows)))


def test_accepts_a_true_optimum_exactly():
    assert check(pose(ROUTES, Problem.MIN_COST), optimal([3, 2, 0], cost_prices=prices(5, 0))).tolerance == 0


@pytest.mark.parametrize(
    ("flows", "potentials", "complaint"),
    [
        ([4, 1, 0], (5, 0), "above its capacity"),
        ([3, 0, 2], (5, 0), "below its lower bound"),
        ([3, 3, -1], (5, 0), "against the arc"),
        ([3, 1, 0], (5, 0), "keep to its amount"),
        ([2, 3, 0], (5, 0), "better with more"),
        ([3, 1, 1], (5, 0), "better with less"),
        ([3, 2, 0], (4, 0), "better with less"),
        ([3, 2, 0, 1], (5, 0), "flows are not valid"),
        ([3, 2, 0], (5,), "potentials are not valid"),
        ([3.0, 2.00001, 0], (5, 0), "keep to its amount"),
        ([3.0, math.nan, 0], (5, 0), "flows are not valid"),
        ([3, 1, 1], (math.nan, 0), "potentials are not valid"),
    ],
)
def test_rejects_a_spoiled_optimum(flows, potentials, complaint):
    with pytest.raises(Rejected, match=complaint):
        check(pose(ROUTES, Problem.MIN_COST), optimal(flows, cost_prices=prices(*potentials)))


def test_allows_rounding_error_in_floats_only_and_says_so():
    task = pose(ROUTES, Problem.MIN_COST)
    assert check(task, optimal([3.0, 2 + 1e-12, 0], cost_prices=prices(5 - 1e-12, 0))).tolerance == 1e-7
    with pytest.raises(Rejected):
        check(task, optimal([3, 2 + netflow.model.numbers.parse("1e-30"), 0], cost_prices=prices(5, 0)))


@pytest.mark.parametrize(
    ("flows", "value_prices", "complaint"),
    [
        ([10, 2, 8], prices(1, 1, 0, 0, value_price=1), "its share"),
        ([0, 0, 0], prices(0, 0, 0, 0), "no worth"),
        ([0, 0, 0], prices(1, 1, 0, 0, value_price=1, split=Vector.of([0, 1, 1])), "better with more"),
        ([0, 0, 0], prices(1, 0, 0, 0, value_price=1, split=Vector.of([1, 0, 0])), "better with more"),
        ([2, 1, 1], prices(1, 1, 0, 0, value_price=1, split=Vector.of([0, -1, 1])), "better with more"),
        ([4, 2, 2], None, "lacks"),
    ],
)
def test_rejects_a_spoiled_maximum_flow_with_shares(flows, value_prices, complaint):
    with pytest.raises(Rejected, match=complaint):
        check(pose(SPLIT, Problem.MAX_FLOW), optimal(flows, value_prices=value_prices))


@given(seed=seeds)
def test_no_set_of_nodes_proves_a_feasible_network_infeasible(seed):
    network = random_network(seed, "min-cost", most_nodes=4)
    assume(netflow.solve(network, "min-cost").status != "infeasible")
    count = len(network.nodes)
    for bits in range(2**count):
        for sign in (1, -1):
            conflict = prices(*(sign * (bits >> node & 1) for node in range(count)))
            with pytest.raises(Rejected):
                check(pose(network, Problem.MIN_COST), Solution(Status.INFEASIBLE, "test", Proof(conflict=conflict)))


@given(seed=seeds)
def test_rejects_the_optimum_of_other_costs_when_it_is_dearer(seed):
    network = random_network(seed, "min-cost")
    other = replace(network, arcs=replace(network.arcs, cost=abs(network.arcs.cost)[::-1]))
    best, worse = netflow.solve(network, "min-cost"), netflow.solve(other, "min-cost")
    assume(best.status == "optimal" and abs(worse.flows).dot(network.arcs.cost) > best.objective)
    for proof in (best.proof, worse.proof):
        with pytest.raises(Rejected):
            check(pose(network, Problem.MIN_COST), Solution(Status.OPTIMAL, "test", proof, worse.checked_plan.flows))


@pytest.mark.parametrize(
    ("back", "ray", "complaint"),
    [
        (Arc("b", "a", 5, cost=1), [1, 1], "above its capacity"),
        (Arc("b", "a", cost=2), [1, 1], "improves nothing"),
        (Arc("b", "a", cost=1), [1, 0], "out of balance"),
        (Arc("b", "a", cost=3), [-1, -1], "against the arc"),
    ],
)
def test_rejects_a_false_ray(back, ray, complaint):
    task = pose(Network.build([Arc("a", "b", cost=-2), back]), Problem.MIN_COST)
    with pytest.raises(Rejected, match=complaint):
        check(task, Solution(Status.UNBOUNDED, "test", Proof.unbounded(Vector.of(ray)), Flows.of([])))


def test_solve_never_returns_an_answer_that_fails_the_check(monkeypatch):
    from netflow.algorithms.kit.standard_form import StandardForm

    monkeypatch.setattr(StandardForm, "network_flows", lambda self, flows: Vector.of([2, 3, 0]))
    with pytest.raises(netflow.SolverError, match="No answer passed the check"):
        netflow.solve(ROUTES)

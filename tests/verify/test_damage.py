"""Right answers in floats are damaged in many ways, beside large numbers that must not excuse the damage."""

import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given

import netflow
from netflow import Arc, Network, Node
from netflow.model.instance import Problem
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.vector import Vector
from netflow.solving.posing import pose
from netflow.verify import TOLERANCE, Rejected, check
from tests.commodities import random_commodities
from tests.examples import random_network, seeds

LARGE = [0, 1e6, 1e9, 1e12, 1e15]
ROUTES = [Arc("s", "t", 3, cost=1), Arc("s", "t", 9, cost=2)]
LOOP = [Arc("s", "x"), Arc("x", "s"), Arc("t", "y"), Arc("y", "t")]
ENDS = [Node("s", 5), Node("t", -5)]


def floats(vector):
    return Vector.approximate(vector.floats())


def in_floats(prices, shift=0):
    if prices is None:
        return None
    own = [each.mapped(floats) for each in prices.by_commodity]
    return Prices(tuple(replace(each, nodes=each.nodes + shift) for each in own), float(prices.value_price))


def claim(flows, potentials):
    return Solution(
        Status.OPTIMAL, "", Proof(Prices.of(Vector.approximate(potentials))), Flows.by_arc(Vector.approximate(flows))
    )


def right_answer(seed, kind):
    """A random instance with an optimum, and that optimum in floats."""
    if kind == "commodities":
        result = netflow.solve(random_commodities(seed, "multicommodity-min-cost"), "multicommodity-min-cost")
    else:
        result = netflow.solve(random_network(seed, "min-cost", shares=kind == "shares"), "min-cost")
    assume(result.status == "optimal" and result.flows.any())
    solution = result.proved.solution
    flows, proof = (
        replace(solution.flows, amount=floats(solution.flows.amount)),
        Proof(in_floats(solution.proof.cost_prices)),
    )
    return result.instance, replace(solution, flows=flows, proof=proof)


every_kind = pytest.mark.parametrize("kind", ["plain", "shares", "commodities"])


@every_kind
@given(seed=seeds)
def test_a_right_answer_passes_in_floats(kind, seed):
    assert check(*right_answer(seed, kind)).tolerance == TOLERANCE


@every_kind
@given(seed=seeds)
def test_one_flow_that_is_off_by_a_ten_thousandth_is_rejected(kind, seed):
    instance, solution = right_answer(seed, kind)
    flows, arcs, dice = solution.flows, instance.network.arcs, random.Random(seed)
    proper = np.flatnonzero(arcs.tail[flows.arc] != arcs.head[flows.arc])
    assume(len(proper) and instance.problem.minimises_cost)
    item = dice.choice(proper.tolist())
    # Between two sources that have some to spare, a different flow is no damage.
    sources = instance.terminals.node[
        ~instance.terminals.is_sink & (instance.terminals.commodity == flows.commodity[item])
    ]
    assume(not {arcs.tail[flows.arc[item]], arcs.head[flows.arc[item]]} <= set(sources))
    factors = np.where(np.arange(len(flows)) == item, 1 + dice.choice([-1e-4, 1e-4]), 1)
    with pytest.raises(Rejected):
        check(instance, replace(solution, flows=replace(flows, amount=flows.amount * Vector.approximate(factors))))


@every_kind
@given(seed=seeds)
def test_a_dearer_plan_is_rejected_however_far_the_potentials_are_shifted(kind, seed):
    instance, best = right_answer(seed, kind)
    other = netflow.solve(instance.with_costs(abs(instance.network.arcs.cost)[::-1]).network, instance.problem)
    assume(other.status == "optimal")
    flows = other.checked_plan.flows
    assume(abs(flows.amount).dot(instance.unit_costs(flows)) > check(instance, best).plan.cost + 1e-3)
    for shift in LARGE:
        for prices in (best.proof.cost_prices, other.proof.cost_prices):
            with pytest.raises(Rejected):
                check(
                    instance,
                    Solution(
                        Status.OPTIMAL, "", Proof(in_floats(prices, shift)), replace(flows, amount=floats(flows.amount))
                    ),
                )


@pytest.mark.parametrize("large", LARGE)
def test_large_potentials_do_not_excuse_the_dearer_route(large):
    instance = pose(Network.build(ROUTES, ENDS), Problem.MIN_COST)
    assert check(instance, claim([3, 2], [large + 2, large])).plan.cost == 7
    for gap in (1, 1.5, 2):
        with pytest.raises(Rejected, match="would do better"):
            check(instance, claim([2, 3], [large + gap, large]))


@pytest.mark.parametrize("large", LARGE)
@pytest.mark.parametrize("flows", [[3, 1], [3, 2.5], [3.5, 1.5], [2.5, 2.5]])
def test_a_large_circulation_does_not_excuse_a_wrong_flow(large, flows):
    instance = pose(Network.build(ROUTES + LOOP, ENDS), Problem.MIN_COST)
    assert check(instance, claim([3, 2, *[large] * 4], [2, 0, 2, 0])).plan.cost == 7
    with pytest.raises(Rejected):
        check(instance, claim([*flows, *[large] * 4], [2, 0, 2, 0]))


@pytest.mark.parametrize("large", LARGE[1:])
def test_a_large_trade_elsewhere_does_not_excuse_a_small_wrong_one(large):
    arcs, nodes = [*ROUTES, Arc("p", "q", cost=large)], [*ENDS, Node("p", large), Node("q", -large)]
    instance = pose(Network.build(arcs, nodes), Problem.MIN_COST)
    assert check(instance, claim([3, 2, large], [2, 0, large, 0])).tolerance == TOLERANCE
    for flows in ([2, 3], [3, 1.9], [3.1, 1.9]):
        with pytest.raises(Rejected):
            check(instance, claim([*flows, large], [2, 0, large, 0]))


@pytest.mark.parametrize("large", LARGE)
def test_large_potentials_do_not_make_a_feasible_network_infeasible(large):
    instance = pose(Network.build([Arc("s", "t"), Arc("x", "x")], ENDS), Problem.MIN_COST)
    for potentials in ([large, large - 1, 0], [0, -1, large]):
        with pytest.raises(Rejected):
            check(instance, Solution(Status.INFEASIBLE, "", Proof(conflict=Prices.of(Vector.approximate(potentials)))))


@pytest.mark.parametrize("large", LARGE)
def test_a_large_circulation_does_not_close_an_open_ray(large):
    instance = pose(Network.build([Arc("s", "t", cost=-1), *LOOP]), Problem.MIN_COST)
    proof = Proof.unbounded(Vector.approximate([1, *[large] * 4]))
    with pytest.raises(Rejected, match="out of balance"):
        check(instance, Solution(Status.UNBOUNDED, "", proof, Flows.of([])))


def test_a_tiny_share_may_not_be_dropped():
    tiny = Fraction(1, 10**13)
    arcs = [Arc("s", "t", ratio=1 - tiny), Arc("s", "x", ratio=tiny), Arc("x", "t")]
    with pytest.raises(Rejected, match="its share"):
        check(pose(Network.build(arcs, ENDS), Problem.MIN_COST), claim([5, 0, 0], [0, 0, 0]))


@pytest.mark.parametrize("large", LARGE[1:3])
def test_large_costs_elsewhere_do_not_hide_a_small_endless_gain(large):
    arcs = [Arc("s", "t", cost=large), Arc("s", "x", cost="-1e-6"), Arc("x", "s")]
    with pytest.raises(Rejected, match="more flow"):
        check(pose(Network.build(arcs, ENDS), Problem.MIN_COST), claim([5, 0, 0], [large, 0, large]))

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given

import netflow
from netflow import Arc, Network, Node
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.solving.engines import highs, long_chains
from netflow.solving.engines.choosing import EXACT_FIRST_ARCS
from netflow.solving.formulation import Formulation
from netflow.solving.methods import Method
from netflow.solving.posing import pose
from netflow.solving.run import checked_result
from tests.examples import random_network, seeds
from tests.oracle import assert_agrees

every_problem = pytest.mark.parametrize("problem", [Problem.MAX_FLOW, Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])


def scaled(network, flow, cost):
    arcs = network.arcs
    arcs = replace(arcs, capacity=arcs.capacity * flow, lower=arcs.lower * flow, cost=arcs.cost * cost)
    return replace(network, arcs=arcs, nodes=replace(network.nodes, supply=network.nodes.supply * flow))


@every_problem
@given(seed=seeds)
def test_lemon_agrees_with_an_lp_exactly(problem, seed):
    result = netflow.solve(random_network(seed, problem), problem)
    assert_agrees(result)
    assert result.engine != "HiGHS"
    assert result.tolerance == 0


@every_problem
@pytest.mark.parametrize("unit", [1, Fraction(10**20 + 1, 10**20)])
@given(seed=seeds)
def test_capacity_scaling_for_long_chains_agrees_with_an_lp_exactly(problem, unit, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(long_chains, "is_long_and_thin", lambda tail, *_: len(tail) > 0)
        result = netflow.solve(scaled(random_network(seed, problem), unit, unit), problem)
    assert_agrees(result)
    assert result.engine in ("LEMON", "adding up supply and demand")


def test_a_chain_is_long_and_thin_but_a_star_is_not():
    rest = np.arange(1, count := long_chains.LEAST_NODES)
    assert long_chains.is_long_and_thin(rest - 1, rest, count, ends=2)
    assert not long_chains.is_long_and_thin(rest * 0, rest, count, ends=2)


@every_problem
@pytest.mark.parametrize("shares", [False, True])
@given(seed=seeds)
def test_highs_agrees_with_an_lp_before_any_rounding(problem, shares, seed):
    formulation = Formulation(instance := pose(random_network(seed, problem, shares=shares), problem))
    assert_agrees(checked_result(instance, formulation.solve(highs.Highs(formulation.program, Watch())), Method.AUTO))


@every_problem
@given(seed=seeds)
@example(seed=199143)  # HiGHS gives up on the basis that an unbounded solve left.
def test_auto_with_shares_agrees_with_an_lp(problem, seed):
    assert_agrees(netflow.solve(random_network(seed, problem, shares=True), problem))


@every_problem
@pytest.mark.parametrize(("flow", "cost"), [(10**15, 10**15), (10**17, 1), (1, 10**17), (Fraction(1, 10**30), 10**30)])
@given(seed=seeds)
def test_numbers_near_and_beyond_int64_give_the_exact_scaled_answer(problem, flow, cost, seed):
    network = random_network(seed, problem, most_nodes=5)
    small, large = netflow.solve(network, problem), netflow.solve(scaled(network, flow, cost), problem)
    assert large.status == small.status
    if small.status == "optimal":
        assert large.objective == small.objective * flow * (cost if problem.minimises_cost else 1)


@every_problem
@pytest.mark.parametrize("factor", [Fraction(1, 10**12), 10**25])
@given(seed=seeds)
def test_highs_is_not_misled_by_the_units(problem, factor, seed):
    network = random_network(seed, problem, shares=True, most_nodes=6)
    small, large = netflow.solve(network, problem), netflow.solve(scaled(network, factor, factor), problem)
    assert large.status == small.status
    if small.status == "optimal":
        unscaled = large.objective / factor / (factor if problem.minimises_cost else 1)
        assert float(unscaled) == pytest.approx(float(small.objective), abs=1e-6)


def test_a_large_network_with_no_common_denominator_goes_to_highs():
    count = EXACT_FIRST_ARCS + 1
    arcs = [Arc("s", "t", 1, cost=Fraction(i, 7) + Fraction(1, 10**25 + i)) for i in range(count)]
    result = netflow.solve(Network.build(arcs, [Node("s", 8), Node("t", -8)]))
    assert (result.engine, result.tolerance) == ("HiGHS", 1e-7)
    assert result.objective == pytest.approx(4)


def test_highs_answers_in_fractions_where_they_prove_exact():
    arcs = [Arc("s", "d"), Arc("d", "a", 10, ratio="0.3"), Arc("d", "b", ratio="0.7")]
    result = netflow.solve(Network.build(arcs))
    assert (result.objective, result.engine, result.tolerance) == (Fraction(100, 3), "HiGHS", 0)


def test_a_maximum_flow_holds_no_needless_cycle():
    arcs = [Arc("s", "a", 1), Arc("a", "b", 9), Arc("b", "a", 9), Arc("a", "t", 1)]
    assert netflow.solve(Network.build(arcs)).flows == [1, 0, 0, 1]


def test_shares_too_fine_for_highs_still_give_the_exact_maximum():
    tiny = Fraction(1, 10**15)
    result = netflow.solve(Network.build([Arc("s", "d"), Arc("d", "a", 1, ratio=tiny), Arc("d", "b", ratio=1 - tiny)]))
    assert result.objective == 10**15

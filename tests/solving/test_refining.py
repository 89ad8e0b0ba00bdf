"""Numbers too wide for int64 are solved by LEMON, and exactly."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given

import netflow
from netflow import Arc, Network, Node
from netflow.model.instance import Problem
from netflow.model.numbers import exact
from netflow.model.options import Options
from netflow.model.vector import Vector
from netflow.solve import solve_with
from tests.examples import random_network, seeds
from tests.oracle import assert_agrees

every_problem = pytest.mark.parametrize("problem", [Problem.MAX_FLOW, Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])


def multiplied(network, amount, cost):
    """Each number times what the function gives. A capacity stays above its lower bound."""
    arcs, nodes = network.arcs, network.nodes

    def times(column, factor):
        return column * Vector.of(exact(factor()) for _ in column)

    lower = times(arcs.lower, amount)
    arcs = replace(
        arcs, lower=lower, capacity=lower + times(arcs.capacity - arcs.lower, amount), cost=times(arcs.cost, cost)
    )
    return replace(network, arcs=arcs, nodes=replace(nodes, supply=times(nodes.supply, amount)))


def assert_is_exact_by_lemon(result):
    assert result.engine in ("LEMON", "adding up supply and demand")
    assert result.tolerance == 0


@every_problem
@given(seed=seeds)
def test_a_series_with_computed_floats_agrees_with_an_lp(problem, seed):
    dice, options = random.Random(seed), Options(warm={})
    for _ in range(3):
        network = multiplied(random_network(seed, problem), *[lambda: dice.uniform(0.9, 1.1)] * 2)
        assert_agrees(result := solve_with(network, problem, options))
        assert_is_exact_by_lemon(result)


@every_problem
@pytest.mark.parametrize(
    "factors",
    [[1, 1, 1e9 * math.pi, 1e-3 * math.e, 1e-20, 10**30], [1, 1 + Fraction(1, 10**30), 1 - Fraction(1, 10**25)]],
    ids=["mixed magnitudes", "near ties"],
)
@given(seed=seeds)
def test_what_rounding_hides_is_decided_as_the_exact_method_does(problem, factors, seed):
    dice = random.Random(seed)
    network = multiplied(random_network(seed, problem), *[lambda: dice.choice(factors)] * 2)
    textbook = "dinic" if problem is Problem.MAX_FLOW else "network-simplex"
    with patch("netflow.solving.float_totals.ROUNDING_ERROR", -1):
        result, expected = (netflow.solve(network, problem, method=method) for method in ("auto", textbook))
    assert (result.status, result.objective, result.flow_value) == (
        expected.status,
        expected.objective,
        expected.flow_value,
    )
    assert_is_exact_by_lemon(result)


def test_a_saturated_float_capacity_comes_back_as_it_was_given():
    arcs = [Arc("s", "t", 1000 * math.pi, cost=math.e), Arc("s", "t", math.e / 1000, cost=1), Arc("s", "t", cost=1e9)]
    result = netflow.solve(Network.build(arcs, [Node("s", 5000), Node("t", -5000)]))
    assert result.flows[:2] == [exact(1000 * math.pi), exact(math.e / 1000)]
    assert result.flows.sum() == 5000
    assert_is_exact_by_lemon(result)


@pytest.mark.parametrize(("gain", "status"), [(0, "optimal"), (Fraction(1, 10**30), "unbounded")])
def test_a_cycle_is_unbounded_only_if_its_true_cost_is_negative(gain, status):
    third = Fraction(1, 3) + Fraction(1, 10**29)
    arcs = [Arc("a", "b", cost=third), Arc("b", "c", cost=third), Arc("c", "a", cost=-2 * third - gain)]
    result = netflow.solve(Network.build(arcs), "min-cost")
    assert (result.status, result.engine) == (status, "LEMON")

"""SciPy's maximum flow, which ``auto`` takes for large networks, here on small ones."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from unittest.mock import patch

import networkx as nx
import pytest
from hypothesis import given

import netflow
from netflow import Arc, Network
from netflow.model.instance import Problem
from netflow.model.numbers import exact
from netflow.model.vector import Vector
from netflow.solving.engines import choosing, lemon_process
from tests.examples import random_network, seeds
from tests.oracle import assert_agrees


def by_scipy(network, **options):
    with patch.object(choosing, "SCIPY_FROM_ARCS", 0):
        result = netflow.solve(network, Problem.MAX_FLOW, **options)
    assert (result.engine, result.tolerance) == ("SciPy", 0)
    return result


def network_with(seed, factors):
    network, dice = random_network(seed, Problem.MAX_FLOW), random.Random(seed)
    capacity = network.arcs.capacity * Vector.of(exact(dice.choice(factors)) for _ in network.arcs.tail)
    return replace(network, arcs=replace(network.arcs, capacity=capacity, lower=Vector.full(len(capacity))))


@given(seed=seeds)
def test_it_agrees_with_an_lp(seed):
    assert_agrees(by_scipy(network_with(seed, [1, math.pi, 1 / 7])))


@pytest.mark.parametrize("factors", [[1], [10**8, 2**31 - 1], [1, 10**18, 1e-20, math.e], [1, 1 + Fraction(1, 10**30)]])
@given(seed=seeds)
def test_any_size_of_number_gives_the_exact_value_and_the_same_cut_as_lemon(factors, seed):
    network = network_with(seed, factors)
    result, expected = by_scipy(network), netflow.solve(network, Problem.MAX_FLOW)
    assert (result.status, result.objective) == (expected.status, expected.objective)
    assert result.status == "unbounded" or result.proof_arcs == expected.proof_arcs


@pytest.mark.parametrize("unit", [1, math.pi])
def test_no_flow_goes_round_in_a_circle(unit):
    # The first route takes a → b → c. The second needs c to a, and the arc c → a is shorter than undoing the first.
    routes = ["sabct", "spqrc", "ca", "axyzt"]
    arcs = [Arc(tail, head, unit) for route in routes for tail, head in pairwise(route)]
    result = by_scipy(Network.build(arcs))
    assert result.objective == 2 * exact(unit)
    used = [(arc.tail, arc.head) for arc, flow in zip(arcs, result.flows, strict=True) if flow]
    assert nx.is_directed_acyclic_graph(nx.DiGraph(used))


def test_with_a_time_limit_it_runs_in_the_other_process(monkeypatch):
    monkeypatch.setattr(lemon_process, "APART_FROM_ARCS", 0)
    monkeypatch.setattr("scipy.sparse.csgraph.maximum_flow", None)
    assert by_scipy(Network.build([Arc("s", "a", 4), Arc("a", "t", 3)]), time_limit=60).objective == 3

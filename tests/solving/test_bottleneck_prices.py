from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import netflow
from netflow import Network
from netflow.solving.bottleneck_prices import bottlenecks
from tests import distribution
from tests.examples import load, random_network, seeds


@given(seeds, st.sampled_from(["auto", "augmenting"]), st.booleans())
def test_price_times_limit_adds_up_to_the_flow(seed, method, shares):
    network = distribution.network(seed) if shares else random_network(seed, "max-flow")
    result = netflow.solve(network, "max-flow", method=method)
    total, value = sum(found.worth for found in bottlenecks(result)), result.flow_value or 0
    assert total == (pytest.approx(float(value), abs=1e-6) if result.tolerance else value)


def test_a_scarce_ingredient_is_worth_the_product_that_it_makes():
    network = load("assembly")
    (found,) = bottlenecks(netflow.solve(network, method="augmenting"))
    assert (found.place, found.kind, found.limit, found.price) == ("dairy → bakery", "capacity", 20, 4)
    arcs = list(network.arcs)
    arcs[found.arc] = replace(arcs[found.arc], capacity=found.limit + Fraction(1, 2))
    assert netflow.solve(Network.build(arcs)).flow_value == 82

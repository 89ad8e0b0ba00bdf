import pytest

import netflow
from netflow import Arc, Network, Node
from netflow.samples import samples
from tests.examples import load

either_method = pytest.mark.parametrize("method", ["auto", "network-simplex"])


@either_method
def test_starved_nodes_are_named_with_both_amounts(method):
    result = netflow.solve(samples()["no_way_to_deliver"].network, method=method)
    assert result.reason == "Nodes Lyon and Turin need 140, but the arcs into them carry at most 110."
    assert [result.network.arcs.label(arc) for arc in result.proof_arcs] == ["Paris → Lyon", "Basel → Turin"]


@either_method
def test_a_supply_that_cannot_get_out_is_blamed_when_that_is_shorter(method):
    network = Network.build([Arc("mine", "a", 3), Arc("a", "b"), Arc("b", "c")], [Node("mine", 5), Node("c", -5)])
    reason = netflow.solve(network, method=method).reason
    assert reason == "Node mine must send out 5, but the arcs out of it carry at most 3."


@either_method
def test_a_lower_bound_is_named_as_the_cause(method):
    network = Network.build([Arc("s", "a", 2), Arc("a", "t", 9, lower=4)])
    reason = netflow.solve(network, "min-cost-max-flow", method=method).reason
    assert reason == (
        "Node a needs 4 (4 of it for lower bounds on arcs leaving it), but the arcs into it carry at most 2."
    )


@either_method
def test_too_little_supply_gives_both_totals_and_offers_to_serve_what_can_be(method):
    network = Network.build([Arc("a", "b", cost=1)], [Node("a", 3), Node("b", -5)])
    result = netflow.solve(network, method=method)
    assert result.status == "infeasible"
    assert "demand is 5, but total supply is only 3" in result.reason
    assert "cheapest maximum flow (min-cost-max-flow)" in result.reason
    assert netflow.solve(network, "min-cost-max-flow", method=method).flow_value == 3


@either_method
def test_unbounded_gives_its_cycle(method):
    result = netflow.solve(load("negative_cycle"), method=method)
    assert result.proof_arcs == (1, 2)
    assert "b → c and c → b changes the cost by -1" in result.reason


def test_a_maximum_flow_names_its_minimum_cut():
    result = netflow.solve(Network.build([Arc("s", "a", 9), Arc("a", "t", 3), Arc("s", "t", 1)]))
    assert result.reason == "A minimum cut allows no more than 4: the capacity of a → t and s → t."

"""The editor's Python side, for sites and amounts."""

from dataclasses import replace
from fractions import Fraction

import pytest

import netflow
from netflow import Amount, Arc, InputError, Network, Node
from netflow.model.solution import Status
from netflow.ui.editor import large, verdict

AMOUNTS = [Amount("mill", 9), Amount("shop", -4, period=0), Amount("shop", -5, period=1, penalty=Fraction(1, 3))]
NETWORK = Network.build([Arc("mill", "shop")], amounts=AMOUNTS, period_names=("May", "June"))


def test_labels_are_edited_on_their_own_rows_even_when_named_as_a_field():
    arcs = [Arc("a", "b", cost=1, labels={"Mode": "Rail", "cost": "low"}), Arc("a", "b", labels={"Mode": "Truck"})]
    network = Network.build(arcs, [Node("a", labels={"Region": "West"}), Node("b")])
    cells = {0: {"cost": "2", "label:cost": None}, 1: {"label:Mode": " Ship "}}
    edited = large.with_values(network, cells, {1: {"label:Region": "East"}})
    assert list(edited.arcs) == [Arc("a", "b", cost=2, labels={"Mode": "Rail"}), Arc("a", "b", labels={"Mode": "Ship"})]
    assert [node.labels for node in edited.nodes] == [{"Region": "West"}, {"Region": "East"}]
    assert list(network.arcs) == arcs


def test_a_percentage_with_a_sign_scales_the_value_in_the_cell():
    assert large.with_values(Network.build([Arc("a", "b", cost=20)]), {0: {"cost": "+15%"}}).arcs[0].cost == 23
    assert large.with_amounts(NETWORK, "shop", {1: {"demand": "-25%"}}, []).amounts[1].supply == -3
    with pytest.raises(InputError, match="no number"):
        large.with_values(NETWORK, {0: {"capacity": "+15%"}})


def test_a_nodes_values_are_set_and_cleared():
    edited = large.with_values(NETWORK, {}, {1: {"capacity": "35", "open": "No", "penalty": "0"}})
    assert edited.nodes[1] == Node("shop", capacity=35, open=False, penalty=0)
    assert large.with_values(edited, {}, {1: {"capacity": "", "open": None, "penalty": " "}}) == NETWORK


def test_amounts_are_changed_deleted_and_added():
    added = [{"commodity": "tea", "period": "May", "demand": "2"}, {}]
    edited = large.with_amounts(NETWORK, "shop", {1: None, 2: {"demand": "6"}}, added)
    assert edited.amounts == (AMOUNTS[0], replace(AMOUNTS[2], supply=-6), Amount("shop", -2, "tea", 0))
    assert [commodity.name for commodity in edited.commodities] == ["tea"]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"period": "Mai"}, "Use May or June"),
        ({"supply": "1"}, "both a supply"),
        ({"demand": "x"}, "demand of an amount"),
    ],
)
def test_a_bad_amount_is_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        large.with_amounts(NETWORK, "shop", {1: cells}, [])


@pytest.mark.parametrize("status", [Status.OPTIMAL, Status.FEASIBLE])
def test_the_verdict_names_the_closed_sites(status):
    nodes = [Node("near", 9, fixed_cost=5), Node("far", 9, fixed_cost=50), Node("shop", -4)]
    result = netflow.solve(Network.build([Arc("near", "shop"), Arc("far", "shop")], nodes))
    found = verdict.of_result(replace(result, status=status))
    assert (found.closed, [flow for flow, _, _ in found.flows]) == ([1], [4, 0])

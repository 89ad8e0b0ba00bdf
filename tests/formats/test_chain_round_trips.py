"""Sites, amounts, period names and selling prices through every format."""

from dataclasses import replace

import pandas as pd
import pytest

import netflow
from netflow import Amount, Arc, Commodity, Network, Node
from netflow.formats import export, read
from netflow.model.validation import flaws
from tests.chains import random_chain

CHAINS = [
    replace(network, period_names=("Dec", "Jan", "Feb") * (seed % 2), sells=seed % 3 == 0)
    for seed in range(40)
    if not flaws(network := random_chain(seed)[0])
]
every_chain = pytest.mark.parametrize("network", CHAINS, ids=range(len(CHAINS)))
LANE = [Arc("mill", "shop", cost=1)]
DATED = (Amount("mill", 9, period=1), Amount("shop", -4, period=2, penalty=7))


def stated(network):
    """Tables may move a row to its node or its commodity, and a penalty between a demand and its node."""
    rows = [*network.amounts, *(Amount(node.name, node.supply) for node in network.nodes if node.supply)]
    for item in network.commodities:
        rows += [Amount(node, most, item.name) for node, most in item.sources.items()]
        rows += [Amount(node, -most, item.name) for node, most in item.sinks.items()]
    usual = {node.name: node.penalty for node in network.nodes}
    rows = [replace(a, penalty=usual[a.node]) if a.supply < 0 and a.penalty is None else a for a in rows]
    return (
        sorted(map(repr, rows)),
        [replace(node, supply=0, penalty=None) for node in network.nodes],
        list(network.arcs),
        {item.name: item.costs for item in network.commodities},
        network.period_names,
        network.sells and any(row.penalty is not None for row in rows),
    )


@every_chain
def test_graphs_lose_nothing(network):
    made = export(network, "a.graphml")
    assert (read(*made.files), made.notices) == (network, ())
    assert netflow.from_networkx(netflow.to_networkx(network)) == network


@every_chain
def test_tables_state_the_same_chain(network):
    for name in ("a.csv", "a.xlsx"):
        made = export(network, name)
        assert (stated(read(made.single())), made.notices) == (stated(network), ())
    arcs, nodes, commodities = netflow.to_pandas(network)
    assert stated(netflow.from_pandas(arcs, nodes, commodities)) == stated(network)


def test_tables_say_when_reading_would_net_a_supply_against_a_demand():
    network = Network.build(LANE, amounts=[Amount("mill", 9), Amount("mill", -2), Amount("shop", -4)])
    made = export(network, "a.csv")
    assert (stated(read(*made.files)) != stated(network)) == ("separate rows" in " ".join(made.notices))


def test_the_table_of_amounts_has_the_periods_names_and_the_price():
    amounts = [Amount("mill", 9, period=0), Amount("shop", -4, period=1, penalty=7)]
    network = Network.build(LANE, amounts=amounts, period_names=("May", "June"), sells=True)
    file = export(network, "a.csv").files[-1]
    assert (file.name, file.data.decode().splitlines()) == (
        "a_amounts.csv",
        ["node,commodity,period,supply,demand,price", "mill,,May,9,,", "shop,,June,,4,7"],
    )


@pytest.mark.parametrize("names", [("Nov", "Dec", "Jan", "Feb"), ("2026-03-02", "2026-03-09", "2026-03-16")])
def test_periods_without_an_amount_keep_their_place(names):
    network = Network.build([*LANE, Arc("mill", "shop", period=1)], amounts=DATED, period_names=names)
    assert read(*export(network, "a.csv").files) == network


@pytest.mark.parametrize("names", [("Low", "Peak", "Sale"), ("Mar", "Jan", "Feb"), ("May", "June"), ("1", "2", "3")])
def test_names_that_are_no_calendar_are_numbered_in_files_and_kept_by_pandas(names):
    network = Network.build(LANE, amounts=DATED, period_names=names)
    made = export(network, "a.csv")
    assert read(*made.files) == replace(network, period_names=())
    assert "the names of these periods" in made.notices[0]
    assert netflow.from_pandas(*netflow.to_pandas(network)) == network


def test_commodities_with_their_own_ends_stand_beside_amounts():
    tea = Commodity("tea", {"mill": 5}, {"shop": 5}, {0: 3})
    amounts = [Amount("mill", 9, "rice", 0), Amount("shop", -4, "rice", 1), Amount("idle", 1, "tea", 0)]
    network = Network.build(LANE, [Node("idle")], [tea], amounts=amounts)
    assert netflow.from_pandas(*netflow.to_pandas(network)) == network
    for name in ("a.csv", "a.xlsx", "a.graphml"):
        assert read(*export(network, name).files) == network


def test_a_plants_capacity_does_not_become_its_supply():
    network = Network.build(LANE, [Node("mill", 10, capacity=12), Node("shop", -4)])
    assert netflow.from_networkx(netflow.to_networkx(network)) == network
    assert netflow.from_pandas(*netflow.to_pandas(network)) == network
    for name in ("a.csv", "a.graphml"):
        assert read(*export(network, name).files) == network


def test_amounts_may_be_a_fourth_dataframe():
    amounts = pd.DataFrame({"node": ["mill", "shop"], "period": ["May", "June"], "supply": [3, -2]})
    network = netflow.from_pandas(pd.DataFrame({"from": ["mill"], "to": ["shop"]}), amounts=amounts)
    assert network.amounts == (Amount("mill", 3, period=0), Amount("shop", -2, period=1))


@pytest.mark.parametrize("suffix", ["min", "max", "dimacs"])
def test_dimacs_says_that_it_drops_the_amounts(suffix):
    network = Network.build(LANE, amounts=DATED, period_names=("May",), sells=True)
    assert "the table of amounts, the periods' names" in export(network, f"a.{suffix}").notices[0]

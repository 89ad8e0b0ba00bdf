import math
from dataclasses import replace
from fractions import Fraction

import pytest

import netflow
from netflow import Amount, Arc, Change, Commodity, InputError, Network, Node, Scenario
from netflow.model.edits import EDITABLE
from netflow.model.fields import Kind
from netflow.whatif.changes import applied, changed
from tests.command import run

TRUCK, RAIL, WEST, EAST = {"Mode": "Truck"}, {"Mode": "Rail"}, {"Region": "West"}, {"Region": "East"}
CHAIN = Network.build(
    [
        Arc("Plant", "Hub", cost=10, cost2=9, labels=TRUCK),
        Arc("Plant", "Hub", 20, cost=8, cost2=2, labels=RAIL),
        Arc("Hub", "Reno", 50, cost=2, labels=TRUCK),
        Arc("Hub", "Boston", cost=4, labels=TRUCK),
    ],
    [
        Node("Plant", 100),
        Node("Hub", cost=1, labels=WEST),
        Node("Reno", -10, labels=WEST),
        Node("Boston", -20, labels=EAST),
    ],
)
PRODUCTS = Network.build(
    [Arc("p", "w", cost=10), Arc("p", "e", cost=20)],
    [Node("w", labels=WEST, penalty=50), Node("e", labels=EAST)],
    [Commodity("tea", {"p": 90}, {"w": 10, "e": 10}, {0: 30}), Commodity("jam", {}, {}, {0: math.inf})],
    amounts=[Amount("p", 70, "jam"), Amount("e", -5, "jam", 0), Amount("e", -6, "jam", 1, 40), Amount("w", -20, "tea")],
    period_names=("Jan", "Feb"),
)


def adjusted(network, *words):
    return changed(network, [Change.adjust(*words)])


@pytest.mark.parametrize(
    ("by", "where", "costs"),
    [
        ("+15%", "Mode=Truck", ["11.5", 8, "2.3", "4.6"]),
        ("-50%", "mode = rail", [10, 4, 2, 4]),
        ("-2", "lanes", [8, 6, 0, 2]),
        ("=40", "from=Hub", [10, 8, 40, 40]),
        ("*2", "Mode=Truck&to=Hub", [20, 8, 2, 4]),
        ("+1", "to.Region=East", [10, 8, 2, 5]),
        ("+1", "lanes&Plant", [11, 9, 2, 4]),
        ("=0", {"from": "Plant", "to": "Hub", "capacity": 20}, [10, 0, 2, 4]),
    ],
)
def test_a_change_sets_adds_to_or_scales_the_lanes_that_match(by, where, costs):
    after = adjusted(CHAIN, "cost", by, where)
    assert (list(after.arcs.cost), after.nodes) == ([Fraction(cost) for cost in costs], CHAIN.nodes)


def test_a_label_of_nodes_picks_the_nodes_field_and_only_demands_are_set():
    assert list(adjusted(CHAIN, "cost", "+2", "Region=West").nodes.cost) == [0, 3, 2, 0]
    assert list(adjusted(CHAIN, "demand", "=7", "Region=West").nodes.supply) == [100, 0, -7, -20]
    assert list(adjusted(CHAIN, "demand", "=7", "Hub").nodes.supply) == [100, -7, -10, -20]
    assert list(adjusted(CHAIN, "CO2", "+100%", "Mode=Rail").arcs.cost2) == [9, 4, 0, 0]


@pytest.mark.parametrize("field", [f for f in EDITABLE if f.name != "demand"], ids=lambda field: field.feature)
def test_every_field_can_be_set_and_emptied(field):
    by, value = {Kind.FLAG: ("=yes", True), Kind.ROLE: ("=sink", "sink")}.get(field.kind, ("=3", 3))
    where, row = ("lanes&to=Reno", 2) if field.table == "arcs" else ("nodes&Hub", 1)
    after = adjusted(CHAIN, field.name, by, where)
    rows, old = list(getattr(after, field.table)), list(getattr(CHAIN, field.table))
    assert rows == [replace(each, **{field.attribute: value}) if n == row else each for n, each in enumerate(old)]
    emptied = getattr(adjusted(after, field.name, "=", where), field.table)[row]
    assert getattr(emptied, field.attribute) == field.row_default


def test_the_rows_that_change_are_counted_and_no_limit_stays_no_limit():
    result = applied(CHAIN, [Change.adjust("capacity", "-10%", "lanes"), Change.adjust("demand", "+1", "Region=West")])
    assert list(result.network.arcs.capacity) == [math.inf, 18, 45, math.inf]
    assert [str(reach) for _, reach in result.outcomes] == ["2 of 4 lanes", "1 of 2 demands"]


def test_demand_changes_wherever_it_is_held():
    after = adjusted(PRODUCTS, "demand", "+20%", "Region=West")
    assert (after.commodities[0].sinks, [a.supply for a in after.amounts]) == ({"w": 12, "e": 10}, [70, -5, -6, -24])
    after = adjusted(PRODUCTS, "demand", "+1", "product=jam&period=Feb")
    assert (after.commodities, [a.supply for a in after.amounts]) == (PRODUCTS.commodities, [70, -5, -7, -20])
    after = adjusted(PRODUCTS, "supply", "-10%", "p")
    assert (after.commodities[0].sources, after.amounts[0].supply) == ({"p": 81}, 63)


def test_a_penalty_changes_on_the_node_and_on_a_demand_that_has_its_own():
    after = adjusted(PRODUCTS, "penalty", "+10%", "nodes")
    assert (after.nodes[0].penalty, [a.penalty for a in after.amounts]) == (55, [None, None, 44, None])


def test_a_commoditys_own_cost_follows_the_lanes_and_a_closed_lane_stays_closed():
    def costs(*words):
        after = adjusted(PRODUCTS, "cost", *words)
        return list(after.arcs.cost), *(commodity.costs for commodity in after.commodities)

    assert costs("+10%", "lanes") == ([11, 22], {0: 33}, {0: math.inf})
    assert costs("=5", "to=w") == ([5, 20], {}, {0: math.inf})
    assert costs("+10%", "commodity=jam") == ([10, 20], {0: 30}, {0: math.inf, 1: 22})
    assert costs("=5", "commodity=jam&to=w") == ([10, 20], {0: 30}, {0: 5})


def test_a_source_whose_supply_is_taken_away_sends_nothing():
    network = Network.build(
        [Arc("a", "t", cost=1), Arc("b", "t", cost=5)], [Node("a", 9, "source"), Node("b", 9), Node("t", -4)]
    )
    gone = [Scenario("Gone", [Change.adjust("supply", "-100%", "a")])]
    assert netflow.compare(network, gone).table["cost"] == [4, 20]
    assert "0 means no limit" in netflow.compare(network, gone, "max-flow").table["note"][1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("cost", "+15%", "Mode=Trucks"), 'No lane has the Mode "Trucks". Did you mean "Truck"?'),
        (("cost", "+15%", "Mode=Sea"), "The values are Truck and Rail."),
        (("cost", "+15%", "Mod=Truck"), 'No lane or node has a label "Mod". Did you mean "Mode"?'),
        (("demand", "+15%", "Renno"), 'Did you mean "Reno"?'),
        (("yield", "=90%", "Region=West"), 'use "to.Region" or "from.Region"'),
        (("cost", "+1", "Mode=Rail&to=Reno"), "There is no lane to Reno where Mode is Rail."),
        (
            ("cost", "+1", "from=Plant&to=Hub&Mode=Sea"),
            r"only Plant → Hub \(Mode Truck\) and Plant → Hub \(Mode Rail\)",
        ),
        (("cost", "+1", "all"), "Both lanes and nodes have a cost"),
        (("cots", "+1", "lanes"), 'Did you mean "cost"?'),
        (("cost", "15%", "lanes"), "has no sign"),
        (("cost", "=15%", "lanes"), "has no sign"),
        (("cost", "15", "lanes"), "does not say whether to set, add or scale"),
        (("cost", "-150%", "lanes"), "more than 100%"),
        (("capacity", "-20%", "Plant"), "What a source can send is its supply"),
        (("demand", "-11", "nodes"), "makes a demand negative"),
        (("demand", "+5%", "lanes"), "Lanes have no demand"),
        (("transit_time", "+0.5", "lanes"), "must be whole"),
        (("open", "+1", "Hub"), "can only be set to yes or no"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(words, message):
    with pytest.raises(InputError, match=message):
        adjusted(CHAIN, *words)


def test_a_percentage_with_a_sign_scales_wherever_a_value_is_typed(tmp_path):
    netflow.write(CHAIN, path := tmp_path / "chain.json")
    assert changed(CHAIN, [Change.set_cost("Hub", "Reno", "+15%")]).arcs[2].cost == Fraction("2.3")
    assert Change.scale_demand("+15%") == Change.scale_demand("1.15")
    flags = ["--set-cost", "Hub", "Reno", "+15%", "--scale-demand", "+50%", "--set-supply", "Plant", "-10%"]
    assert run("scenarios", path, *flags, "--output", tmp_path / "saved.json").status == 0
    after = changed(CHAIN, netflow.read(tmp_path / "saved.json").scenarios[0].changes)
    assert (after.arcs[2].cost, list(after.nodes.supply)) == (Fraction("2.3"), [90, 0, -15, -30])
    assert run("scenarios", path, "--set-cost", "Hub", "Reno", "15%").status == 2
    assert run("scenarios", path, "--add-lane", "Plant", "Reno", "5", "+15%").status == 2


def test_one_change_does_not_turn_another_away_from_its_rows():
    changes = [Change.adjust("cost", "+2", "lanes"), Change.adjust("capacity", "=1", "lanes&cost=10")]
    assert list(changed(CHAIN, changes).arcs.capacity) == [1, 20, 50, math.inf]


def test_a_new_site_copies_lanes_at_the_cost_of_their_new_length():
    places = [
        Node("p", 20, x=0, y=0),
        Node("d", x=10, y=0, fixed_cost=7),
        Node("a", -5, x=20, y=0),
        Node("b", -5, x=50, y=0),
    ]
    network = Network.build([Arc("p", "d", cost=10), Arc("d", "a", cost=23), Arc("d", "b", lower=1, cost=83)], places)
    after = changed(network, [Change.add_site("new", like="d", x=45, y=0), Change.add_lane("new", "p")])
    # Into the site a lane costs its length; out of it, 3 and twice its length.
    new = [Arc("p", "new", cost=45), Arc("new", "a", cost=53), Arc("new", "b", cost=13), Arc("new", "p")]
    assert (list(after.arcs)[3:], after.nodes[-1]) == (new, Node("new", x=45, y=0, fixed_cost=7))
    found = netflow.compare(network, [Scenario("New", [Change.add_site("new", like="d", x=45, y=0)])])
    assert found.table["cost"] == [637, 5 * 33 + 93 + 4 * 58 + 14]
    assert (found.tables()["sites"]["site"], found.tables()["sites"]["change"]) == (["new"], ["opens"])
    with pytest.raises(InputError, match='There is a node "a" already'):
        changed(network, [Change.add_site("a")])

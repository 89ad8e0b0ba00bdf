"""A reading is saved, and applied to next month's files."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import netflow
from netflow import Change, Scenario
from netflow.cli.flags import with_flags
from netflow.formats import Upload, document, reading_file
from netflow.model.notices import guesses
from tests.formats.helpers import lanes, noticed, parse, refusal, supplies

ANALYST = Path(__file__).parents[1] / "workbooks" / "analyst"
LANES, NEEDS = "Route,km,k,Mode\np -> a,10,5,Van\n", "Site,zork\np,9\na,-4\n"
CHOSEN = {"columns": {"cost": "km / 4", "capacity": "k", "supply": "zork"}}


def named(name, text):
    return Upload(name, text.encode())


def test_a_reading_applies_to_files_with_other_names_and_another_order_of_columns():
    first = parse(LANES, NEEDS, **CHOSEN)
    later = [
        named("needs_feb.csv", "zork,Site\n7,p\n-2,b\n"),
        named("feb.csv", "k,Mode,km,Route,Cost\n6,Rail,8,p -> b,99\n"),
    ]
    saved = [first.reading, Upload("r", reading_file.dumps(first.reading)), Upload("n", document.dumps(first))]
    for reading in saved:
        network = parse(*later, reading=reading)
        assert (lanes(network), supplies(network)) == ([("p", "b", 6, 2)], {"p": 7, "b": -2})
        assert any('"Cost"' in guess for guess in guesses(network.notices))


def test_a_reading_has_each_columns_use_and_the_reason():
    columns = parse(LANES, NEEDS, **CHOSEN).reading.tables[0].columns
    uses = {column.header: (column.use, column.field, column.reason) for column in columns}
    assert uses["km / 4"] == ("formula", "cost", "you chose it")
    assert uses["km"] == ("label", None, "the formula for the cost uses it")
    assert uses["Route: to"] == ("field", "to", 'it is a part of "Route"')


def test_what_has_gone_is_named_and_can_be_replaced():
    reading = parse(LANES, NEEDS, **CHOSEN).reading
    later = (LANES.replace("km,k,Mode", "miles,lim,Way"), NEEDS)
    said = with_flags(refusal(*later, reading=reading))
    assert 'takes the cost from "km"' in said and 'takes the capacity from "k"' in said
    network = parse(*later, reading=reading, columns={"cost": "miles", "capacity": "lim"})
    assert lanes(network) == [("p", "a", 5, 10)] and noticed(network, 'label "Mode" of the saved reading has gone')
    assert 'a table "b.csv"' in str(refusal(LANES, reading=reading))
    assert supplies(parse(LANES, reading=reading, tables={"b.csv": "ignore"})) == {}


def test_a_guess_stays_a_guess():
    first = parse("from,to,Rate\na,b,2\n")
    assert guesses(parse("from,to,Rate\na,b,3\n", reading=first.reading).notices) == guesses(first.notices) != ()


def test_connections_and_moving_months_are_kept():
    plants = "plant,x,y,supply\np,0,0,9\nq,9,9,9\n"
    first = parse(
        plants, "shop,x,y,Jan,Feb\na,3,4,1,2\n", connect=[("a", "b")], nearest=1, columns={"cost": "distance + 1"}
    )
    network = parse(named("p.csv", plants), named("s.csv", "shop,x,y,Feb,Mar\nb,0,2,3,4\n"), reading=first.reading)
    assert (lanes(network, "cost"), network.period_names) == ([("p", "b", 3)], ("Feb", "Mar"))


@pytest.mark.parametrize(
    "change",
    [{"version": 9}, {"tables": [1]}, {"tables": [{"name": "a.csv", "kind": "zork"}]}, {"nearest": 0.5}, {"x": 1}],
)
def test_a_damaged_reading_is_refused(change):
    saved = json.loads(reading_file.dumps(parse(LANES, NEEDS, **CHOSEN).reading)) | change
    assert refusal(LANES, NEEDS, reading=named("r.json", json.dumps(saved))).faults


@pytest.fixture(scope="module")
def january():
    scenario = Scenario("dearer", (Change("set-supply", node="Plant Fresno", value=9),))
    return replace(netflow.read(ANALYST / "network_jan.xlsx"), scenarios=(scenario,), title="Retail")


@pytest.mark.parametrize("file", ["network_feb.xlsx", "demand_feb.csv"])
def test_all_the_data_or_one_table_is_replaced_and_the_scenarios_stay(january, file):
    network = netflow.read(ANALYST / file, replacing=document.loads("saved", document.dumps(january)))
    february = netflow.read(ANALYST / "network_feb.xlsx")
    assert (network.scenarios, network.title, network.currency) == (january.scenarios, "Retail", "$")
    assert supplies(network) == supplies(february)
    assert {node.name: node.labels for node in network.nodes} == {node.name: node.labels for node in february.nodes}
    assert float(netflow.solve(network).objective) == 3000666.74


def test_a_customer_that_the_new_table_leaves_out_has_no_demand():
    old = parse("from,to,cost\np,a,1\np,b,2\n", "plant,supply\np,9\n", "shop,demand\na,1\nb,2\n")
    network = parse(named("new.csv", "shop,demand\na,5\n"), replacing=old)
    assert supplies(network) == {"p": 9, "a": -5} and noticed(network, "does not list b")


def test_one_leg_is_replaced_and_the_other_is_kept():
    old = parse("Plant,DC,cost\np,h,1\np,k,2\n", "DC,Shop,cost\nh,a,3\nk,a,4\n", "node,supply\np,9\na,-2\n")
    network = parse(named("new.csv", "DC,Shop,cost\nh,a,8\nk,a,9\n"), replacing=old)
    assert set(lanes(network, "cost")) == {("p", "h", 1), ("p", "k", 2), ("h", "a", 8), ("k", "a", 9)}
    assert supplies(network) == supplies(old)


def test_a_table_can_replace_values_in_a_drawn_network():
    old = netflow.Network.build([netflow.Arc("p", "a", cost=1)], [netflow.Node("p", 9, cost=2), netflow.Node("a", -1)])
    network = parse("Customer,Quantity\na,4\n", replacing=old)
    assert netflow.solve(network).objective == 12

"""Tables are decided together, and their values count for more than their headers."""

import itertools
import math

import pytest

import netflow
from netflow.cli.flags import with_flags
from netflow.formats import Choices, Upload, preview
from netflow.model.notices import guesses
from tests.formats.helpers import lanes, noticed, parse, refusal, supplies, uploads

ARCS = "from,to,cost\np,h,1\nh,a,2\nh,b,3\n"
AMOUNTS = "node,supply\np,9\na,-4\nb,-5\n"


def named(name, text):
    return Upload(name, text.encode())


@pytest.mark.parametrize(
    "table",
    [
        "Source,Mill,Outlet,Cost\nSAP,p,a,1\nmanual,p,b,2\n",
        "Ref,Haulier,Zone,Pickup,Drop,Cost\nX1,Swift,N,p,a,1\nX2,Heron,S,p,b,2\n",
        "name,Site A,Site B,Cost\ne1,p,a,1\ne2,p,b,2\n",
        "Drop,Pickup,Cost\na,p,1\nb,p,2\n",
        "Valid from,Valid to,Supply,Demand,Cost\nspring,summer,p,a,1\nspring,autumn,p,b,2\n",
    ],
)
def test_the_ends_are_the_columns_that_hold_the_names_of_the_sites(table):
    assert lanes(parse(table, AMOUNTS), "cost") == [("p", "a", 1), ("p", "b", 2)]


@pytest.mark.parametrize(
    "described", ["dc_id,dc_name", "DC,City", "Code,Location code", "Warehouse,Operator", "Hub,Source"]
)
def test_a_list_of_sites_is_not_lanes(described):
    network = parse(ARCS, AMOUNTS, f"{described},Capacity,Cost\nh,Leeds,20,7\n")
    hub = network.nodes[network.nodes.index["h"]]
    assert (len(network.arcs), hub.capacity, hub.cost, list(hub.labels.values())) == (3, 20, 7, ["Leeds"])


def test_legs_with_unknown_headers_run_from_supply_to_demand_in_any_order():
    files = ["mid,one,cost\nh,p,1\n", "two,mid,cost\nk,h,2\n", "two,last,cost\nk,a,3\nk,b,4\n", AMOUNTS]
    for order in itertools.permutations(files):
        assert set(lanes(parse(*order), "cost")) == {("p", "h", 1), ("h", "k", 2), ("k", "a", 3), ("k", "b", 4)}


def test_sites_that_are_each_numbered_from_one_are_kept_apart():
    network = parse(
        "warehouse_id,customer_id,cost\n1,1,5\n1,2,6\n2,1,7\n",
        named("warehouses.csv", "id,capacity\n1,10\n2,10\n"),
        "customer_id,demand\n1,3\n2,4\n",
    )
    assert supplies(network) == {"warehouse 1": 10, "warehouse 2": 10, "customer 1": -3, "customer 2": -4}
    assert netflow.solve(network).objective == 39


def test_numbers_that_name_one_set_of_nodes_stay_as_they_are():
    assert supplies(parse("plant,customer,cost\n1,3,5\n2,3,6\n", "plant,supply\n1,4\n", "customer,demand\n3,4\n")) == {
        "1": 4,
        "3": -4,
    }


@pytest.mark.parametrize("header", ["origin,destination,volume", "Plant,Customer,Quantity", "src,dst,amount,delay"])
def test_pairs_that_no_lane_joins_are_commodities(header):
    network = parse(ARCS, f"{header}\n" + "".join(f"p,{end}" + ",4" * (header.count(",") - 1) + "\n" for end in "ab"))
    assert [(c.sources, c.sinks) for c in network.commodities] == [({"p": 4}, {"a": 4}), ({"p": 4}, {"b": 4})]
    assert len(network.arcs) == 3 and noticed(network, "Read as commodities")


@pytest.mark.parametrize("header", ["Order,Customer,Quantity", "order_id,customer_id,demand", "No,Ship to,Units"])
def test_the_orders_of_one_customer_add_up(header):
    network = parse(ARCS, "plant,supply\np,20\n", f"{header}\nA1,a,3\nA2,b,5\nA3,a,4\n")
    assert supplies(network) == {"p": 20, "a": -7, "b": -5}
    assert any("added up" in guess for guess in guesses(network.notices))
    assert not network.nodes.labels


def test_the_day_of_an_order_is_no_period():
    network = parse(ARCS, "order_id,order_date,customer,demand\n1,2026-01-05,a,3\n2,2026-01-19,a,4\n")
    assert supplies(network) == {"a": -7} and noticed(network, '"order_date"')


def test_a_column_cost2_on_lanes_of_its_own_is_their_cost():
    network = parse("from,to,cost1\np,h,1\n", "from,to,cost2\nh,a,2\n")
    assert (lanes(network, "cost"), network.cost2_name) == ([("p", "h", 1), ("h", "a", 2)], None)


def test_a_commoditys_capacity_is_refused_only_if_it_limits_something():
    files = ("from,to,capacity\np,a,5\n", "commodity,source,sink\nk,p,a\n")
    assert parse(*files, "from,to,commodity,cost,capacity\np,a,k,2,5\n").commodities[0].costs == {0: 2}
    assert "Only the cost" in str(refusal(*files, "from,to,commodity,cost,capacity\np,a,k,2,4\n"))


def test_a_file_about_vehicles_is_left_out_and_one_of_unknown_names_is_not():
    assert noticed(parse(ARCS, "vehicle,size,speed\nvan,1,2\n"), "Ignored the table")
    assert "--table b.csv=ignore" in with_flags(refusal(ARCS, "shed,size\nzz,1\n"))


def test_orders_add_up_by_product():
    network = parse(ARCS, "plant,supply\np,20\n", "customer,product,demand\na,tea,3\na,rice,1\na,tea,4\n")
    assert {c.name: c.sinks for c in network.commodities} == {"tea": {"a": 7}, "rice": {"a": 1}}


@pytest.mark.parametrize(
    ("header", "on", "off"),
    [("is_available", "True", "False"), ("Active", "Y", "N"), ("Available", "1", "0"), ("Closed?", "", "x"),
     ("Lane status", "Active", "Inactive"), ("State", "open", "suspended"), ("Not in use", "no", "yes")],
)  # fmt: skip
def test_a_lane_that_is_switched_off_is_closed(header, on, off):
    network = parse(f"from,to,cost,lower,{header}\np,a,5,0,{on}\np,a,n/a,2,{off}\n")
    assert lanes(network, "capacity", "lower") == [("p", "a", math.inf, 0), ("p", "a", 0, 0)]
    assert any("row 3" in guess and "Closed 1 lane" in guess for guess in guesses(network.notices))


def test_the_switch_can_be_made_a_label():
    network = parse("from,to,cost,Active\np,a,1,no\n", columns={"label": "Active"})
    assert (network.arcs[0].capacity, network.arcs[0].labels) == (math.inf, {"Active": "no"})


def test_the_first_offer_for_a_warehouse_is_not_a_supply():
    (question,) = preview(*uploads(ARCS, "node,demand\na,4\n", "node,zork\nh,50\n")).questions
    assert question.remedies[0].options == {"columns": {"c.csv:capacity": "zork"}}


def test_questions_about_columns_and_about_numbers_come_together():
    files = uploads("from\tto\tzork\np\ta\t1,234\n", "node\tblip\na\t3\n")
    questions, choices = preview(*files).questions, Choices()
    for question in questions:
        choices |= Choices(**question.remedies[0].options)
    assert (len(questions), preview(*files, choices=choices).faults) == (3, ())


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (["from,to,Cost per truck\np,h,400\n", "from,to,Cost per unit\nh,a,2\n"], "per truck"),
        (["from,to,Rate ($/kg)\np,a,4\n", "node,Demand (tonnes)\na,2\n"], "counted in tons"),
        (["from,to,Cost per pallet\np,h,4\nh,a,1\n", "hub,Handling cost per case\nh,2\n"], "per case"),
        (["from,to,Cost (EUR)\np,h,4\n", "from,to,Cost (USD)\nh,a,2\n"], "another is in €"),
        (["from,to,Cost per load,Truck payload\np,a,400,20\n"], "[Cost per load] / [Truck payload]"),
        (["from,to,km,Cost per km\np,a,400,2\n"], "km * [Cost per km]"),
        (["from,to,Min qty,Max qty,Rate\np,a,0,9,4\np,a,10,99,3\n"], "bands"),
        (["from,to,minm_wgh_qty,max_wgh_qty,Rate\np,a,250,499,4\np,a,65,69,5\n"], "bands"),
        (["from,to,Weight from,Weight to,Rate\np,a,0,9,4\np,a,10,99,3\n"], "bands"),
    ],
)
def test_costs_in_different_units_and_weight_bands_are_asked_about(files, words):
    assert words in with_flags(refusal(*files))


def test_real_bounds_and_costs_in_one_unit_are_not_asked_about():
    assert lanes(parse("from,to,Min qty,Max qty,Rate\np,a,2,9,4\np,a,1,99,3\n"), "lower") == [
        ("p", "a", 2),
        ("p", "a", 1),
    ]
    network = parse(
        "from,to,Cost ($/pallet),CO2 (kg/pallet)\np,a,4,1\n", "node,Demand (pallets),Cost per unit\na,2,1\n"
    )
    assert (network.currency, network.unit, network.cost2_unit) == ("$", "pallets", "kg")


def test_other_columns_are_labels_on_their_own_rows():
    network = parse(
        "from,to,cost,Mode\np,h,1,Rail\nTotal,,1,\n",
        "from,to,cost,mode,Miles\nh,a,2,Van,007\n",
        "from,to,capacity,Contract\nh,a,5,K-1\n",
        "node,demand,Region\na,1,West\n",
    )
    assert [arc.labels for arc in network.arcs] == [
        {"Mode": "Rail"},
        {"Mode": "Van", "Miles": "007", "Contract": "K-1"},
    ]
    assert [node.labels for node in network.nodes] == [{"Region": "West"}, {}, {}]
    assert noticed(network, '"Miles"')

import itertools
import math
from fractions import Fraction

import pytest

from netflow.cli.flags import with_flags
from tests.formats.helpers import lanes, noticed, parse, places, refusal, supplies

ARCS = "from,to,cost\nplant,hub,1\nhub,shop,2\n"


@pytest.mark.parametrize(
    "header",
    [
        "source,target,cap,weight",
        "Origin,Destination,Max flow,Cost per unit",
        "tail,head,upper_bound,unit_cost",
        "StartNode,EndNode,UpperBound,Cost",
        "From Node ID,To Node ID,Capacity (t/week),Freight cost ($/t)",
        "Ship From,Ship To,Weekly capacity,Price",
        "fromnode,tonode,MaxCapacity,ShippingCost",
        "Origin port,Destination port,Max. volume,Rate",
        "Von,Nach,Kapazität,Kosten",
        "u,v,ub,Distance (km)",
        "Plant,Warehouse,Capacity,Cost",
        "Site A,Site B,Capacity,$/unit",
        "Supplier,Customer,Lane limit,Cost to ship",
        "Supply node,Demand node,Capacity,Cost",
        "Start point,End point,Capacity,Transportation Cost per Ton",
    ],
)
def test_headers_are_known_as_people_write_them(header):
    assert lanes(parse(f"{header}\na,b,10,2\nb,c,20,3\n")) == [("a", "b", 10, 2), ("b", "c", 20, 3)]


@pytest.mark.parametrize("route", ["{} -> {}", "{}→{}", "{}-{}", '"({}, {})"', "{} to {}"])
def test_both_ends_may_be_in_one_column(route):
    text = f"Route,Cost\n{route.format('a', 'b')},1\n{route.format('b', 'c')},2\n"
    assert lanes(parse(text), "cost") == [("a", "b", 1), ("b", "c", 2)]


def test_kinds_of_place_give_the_direction():
    assert lanes(parse("Lane,Customer,Plant,Cost\nL-1,c,p,1\nM-2,d,p,2\n"), "cost") == [("p", "c", 1), ("p", "d", 2)]


def test_the_tables_of_gephi_are_read():
    network = parse("Source,Target,Type,Id,Weight\n0,1,Undirected,0,2.0\n", "Id,Label\n0,Ann\n1,Bob\n")
    assert lanes(network, "cost", "undirected") == [("0", "1", 2, True)]


def test_a_second_table_of_pairs_does_not_become_free_arcs():
    assert "b.csv=commodities" in with_flags(refusal(ARCS, "origin,destination,zork\nplant,shop,4\n"))
    assert len(parse(ARCS, "source,sink\nplant,shop\n").arcs) == 2


def test_a_scale_in_a_header_is_pointed_out():
    assert noticed(parse("from,to,Capacity (000s)\na,b,4\n"), "not scaled")


def test_ends_are_found_by_header_and_not_by_place():
    assert lanes(parse("Lane ID,Mode,Destination,Origin,Cost\n1,rail,b,a,2\n"), "cost") == [("a", "b", 2)]


def test_an_end_with_an_id_and_a_name_uses_the_same_kind_on_both_sides():
    network = parse("Origin ID,Origin name,Destination name,Destination ID,Cost\n1,a,b,2,5\n2,b,c,3,6\n")
    assert len(network.nodes) == 3


def test_criteria_keep_their_names_and_a_lead_time_is_the_transit_time():
    network = parse("from,to,Cost ($),CO2 (kg),Lead time (days)\na,b,1,0,3\n")
    assert (network.cost_name, network.cost2_name, network.arcs[0].transit_time) == ("Cost ($)", "CO2 (kg)", 3)


def test_a_time_that_is_not_whole_is_the_second_cost():
    network = parse("from,to,cost,Lead time\na,b,1,2.5\n")
    assert (network.arcs[0].cost2, network.cost2_name) == (Fraction(5, 2), "Lead time")


def test_fixed_and_total_costs_are_not_unit_costs():
    network = parse("from,to,Fixed cost,Total cost,Variable cost\na,b,100,50,2\n")
    assert lanes(network, "cost", "fixed_cost") == [("a", "b", 2, 100)]
    assert noticed(network, '"Total cost"')


@pytest.mark.parametrize("headers", ["Freight cost,Handling cost", "cost,cost"])
def test_two_likely_costs_are_asked_about(headers):
    assert "--column" in with_flags(refusal(f"from,to,{headers}\na,b,1,2\n"))


def test_a_choice_overrules_the_headers():
    network = parse("from,to,cost,km\na,b,1,2\n", columns={"cost": "KM", "capacity": "cost"})
    assert lanes(network) == [("a", "b", 1, 2)]


def test_unknown_numbers_are_never_solved_at_no_cost_in_silence():
    text = "from,to,zork\na,b,4\n"
    assert "--column cost=zork" in with_flags(refusal(text))
    assert parse(text, columns={"cost": "zork"}).arcs[0].cost == 4
    assert noticed(parse(text, columns={"cost": ""}), "zork")
    assert noticed(parse("from,to,capacity,zork\na,b,1,4\n"), "every arc costs 0")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"cost": "nope"}}, 'no column "nope"'),
        ({"columns": {"colour": "cost"}}, 'no field "colour"'),
        ({"columns": {"z.csv:cost": "cost"}}, 'no table "z.csv"'),
        ({"columns": {"lat": "cost"}}, "lat"),
        ({"tables": {"a.csv": "edges"}}, "not a kind"),
        ({"decimal": "dot"}, "decimal mark"),
        ({"encoding": "klingon"}, "no encoding"),
    ],
)
def test_a_choice_that_fits_nothing_is_refused(options, cause):
    assert cause in str(refusal(ARCS, **options))


def test_ends_are_known_by_their_values_in_any_order_of_files():
    files = ["cust,dc,cost\nc1,d1,4\nc2,d1,5\n", "dc_id,supply\nd1,9\n", "cust_id,demand\nc1,4\nc2,5\n"]
    for order in itertools.permutations(files):
        network = parse(*order)
        assert lanes(network, "cost") == [("d1", "c1", 4), ("d1", "c2", 5)]
        assert supplies(network) == {"d1": 9, "c1": -4, "c2": -5}


@pytest.mark.parametrize(
    "nodes",
    [
        ["node,supply_demand\nplant,5\nshop,-5\n"],
        [",demand\nplant,-5\nshop,5\n"],
        ["ID,Name,Supply,Demand\n1,plant,5,\n2,shop,,5\nTotal,,5,5\n"],
        ["Plant,Capacity\nplant,5\n", "Customer,Requirement (units)\nshop,5\n"],
        ["Source,Supply\nplant,5\n", "Destination,Demand\nshop,5\n"],
        ["Plant,Supply,Customer,Demand\nplant,5,shop,5\n"],
        ["Site,Type,Quantity\nplant,Supply,5\nhub,Transit,0\nshop,Demand,5\n"],
        ["Site,Type,Supply/Demand\nplant,source,5\nshop,sink,5\n"],
        ["Site,Type,Capacity,Demand\nplant,Plant,5,\nhub,DC,,\nshop,Customer,,5\n"],
        ["node,supply,demand\nplant,5,0\nshop,0,-5\n"],
        ["node,plant,shop\nsupply,5,-5\n"],
    ],
)
def test_supplies_and_demands_come_in_many_forms(nodes):
    assert supplies(parse(ARCS, *nodes)) == {"plant": 5, "shop": -5}


def test_supplies_and_demands_may_repeat_on_the_arc_rows():
    network = parse("plant,market,cost,supply,demand\np,x,1,9,4\np,y,2,9,5\nq,y,3,2,5\n")
    assert supplies(network) == {"p": 9, "q": 2, "x": -4, "y": -5}


@pytest.mark.parametrize("header", ["Imbalance", "Quantity", "zork"])
def test_an_amount_without_a_sign_is_asked_about(header):
    nodes = f"Node,{header}\nplant,-1\nshop,1\n"
    assert f"--column demand={header}" in with_flags(refusal(ARCS, nodes))
    assert supplies(parse(ARCS, nodes, columns={"demand": header})) == {"plant": 1, "shop": -1}


def test_one_header_can_mean_different_things_in_two_tables():
    files = (ARCS, "node,zork\nplant,5\n", "node,zork\nshop,4\n")
    assert "b.csv:supply=zork" in with_flags(refusal(*files))
    assert supplies(parse(*files, columns={"b.csv:supply": "zork", "c:demand": "zork"})) == {"plant": 5, "shop": -4}


def test_the_capacity_of_a_node_that_arcs_enter_is_not_dropped():
    assert parse(ARCS, "node,capacity\nhub,5\n").nodes[0].capacity == 5
    assert parse(ARCS, "node,supply,capacity\nplant,5,\nhub,0,3\n").nodes[1].capacity == 3


def test_a_node_with_a_demand_on_no_arc_is_an_error_with_the_nearest_name():
    error = refusal(ARCS, "node,supply\nplant,5\nidle,0\nShopp,-5\n")
    assert places(error) == [("b.csv", 4, "node")]
    assert 'Did you mean "shop"' in str(error)


def test_a_node_table_without_rows_is_pointed_out():
    assert noticed(parse(ARCS, "node,supply\n"), "no rows")


def test_a_node_listed_twice_is_an_error():
    assert places(refusal(ARCS, "node,supply\nplant,5\nplant,2\n")) == [("b.csv", 3, "supply")]


@pytest.mark.parametrize("twin", ["new york", "NewYork", "New  York"])
def test_names_that_differ_by_case_or_spaces_are_pointed_out(twin):
    assert noticed(parse(f"from,to\na,New York\n{twin},b\n"), f'"New York" and "{twin}"')


def test_an_unlimited_supply_makes_a_source():
    node = parse(ARCS, "node,supply\nplant,unlimited\n").nodes[0]
    assert (node.role, node.supply) == ("source", 0)


def test_positions_and_storage_are_read():
    network = parse(ARCS, "Location,Latitude,Longitude,Storage capacity,Holding cost\nhub,48.137,-11.5,inf,0.5\n")
    hub = network.nodes[0]
    assert (hub.x, hub.y, hub.storage, hub.holding_cost, network.geographic) == (-11.5, 48.137, math.inf, 0.5, True)


def test_tables_of_different_arcs_are_put_together():
    network = parse("Plant,DC,Cost\np,d,1\n", "DC,Customer,Cost,Capacity\nd,c,2,7\n")
    assert lanes(network) == [("p", "d", math.inf, 1), ("d", "c", 7, 2)]


def test_tables_of_different_columns_for_the_same_arcs_are_joined():
    network = parse(ARCS, "from,to,capacity\nhub,shop,8\nplant,hub,7\n")
    assert lanes(network) == [("plant", "hub", 7, 1), ("hub", "shop", 8, 2)]


def test_two_versions_of_the_arcs_are_asked_about():
    files = (ARCS, ARCS.replace("2", "5"))
    assert "--table b.csv=ignore" in with_flags(refusal(*files))
    assert list(parse(*files, tables={"a.csv": "ignore"}).arcs.cost) == [1, 5]
    assert len(parse(*files, tables={"a.csv": "arcs", "b.csv": "arcs"}).arcs) == 4


def test_a_whole_network_is_not_mixed_with_tables():
    assert "whole network" in str(refusal(ARCS, "p max 2 1\na 1 2 3\n"))


def test_periods_and_undirected_arcs_are_read():
    network = parse("from,to,period,Two-way\na,b,0,Yes\nb,c,,\n")
    assert lanes(network, "period", "undirected") == [("a", "b", 0, True), ("b", "c", None, False)]


def test_a_column_that_says_directed_is_the_opposite_of_undirected():
    assert list(parse("from,to,directed\na,b,no\nb,c,yes\nc,d,\n").arcs.undirected) == [True, False, False]

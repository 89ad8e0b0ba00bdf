import math

from netflow import Commodity
from tests.formats.helpers import lanes, noticed, parse, places, refusal

ARCS = "from,to,capacity\na,b,5\nb,c,6\n"
PAIRS = "commodity,source,sink,demand\nred,a,c,2\nblue,a,b,\n"
COSTS = "Commodity,Source,Destination,Cost\nred,a,b,1\nred,b,c,2\nblue,a,b,3\n"


def test_a_commodity_without_a_demand_is_unlimited():
    assert parse(PAIRS, ARCS).commodities == (
        Commodity("red", {"a": 2}, {"c": 2}),
        Commodity("blue", {"a": math.inf}, {"b": math.inf}),
    )


def test_node_rows_give_several_sources_and_sinks():
    network = parse(ARCS, "product,node,supply,demand\nred,a,2,\nred,b,1,\nred,c,,3\n")
    assert network.commodities == (Commodity("red", {"a": 2, "b": 1}, {"c": 3}),)
    assert not network.nodes.supply.any()


def test_an_origin_destination_table_is_a_commodity_a_row():
    network = parse(ARCS, "origin,destination,demand\na,c,2\nb,c,1\n")
    assert [(c.name, c.sinks) for c in network.commodities] == [("a → c", {"c": 2}), ("b → c", {"c": 1})]


def test_a_missing_cost_row_closes_an_arc_that_has_no_cost_of_its_own():
    network = parse(ARCS, COSTS, PAIRS)
    assert [c.costs for c in network.commodities] == [{0: 1, 1: 2}, {0: 3, 1: math.inf}]
    assert noticed(network, "blue on b → c")


def test_a_missing_cost_row_leaves_the_arcs_own_cost():
    network = parse("from,to,cost\na,b,7\nb,c,8\n", COSTS, PAIRS)
    assert network.commodities[1].costs == {0: 3}


def test_rows_by_commodity_share_one_arc_and_its_capacity():
    rows = "from,to,commodity,cost,capacity\na,b,red,1,5\na,b,blue,3,{}\nb,c,red,2,6\n"
    assert lanes(parse(rows.format(5), PAIRS), "capacity") == [("a", "b", 5), ("b", "c", 6)]
    assert places(refusal(rows.format(4), PAIRS)) == [("a.csv", 3, "capacity")]


def test_an_unknown_sink_is_named_with_its_place():
    assert places(refusal(ARCS, PAIRS.replace("a,c", "a,C"))) == [("b.csv", 2, "sink")]


def test_a_cost_for_an_unknown_arc_is_an_error():
    assert places(refusal(ARCS, COSTS + "red,c,a,1\n", PAIRS)) == [("b.csv", 5, "Source")]


def test_costs_by_commodity_need_commodities():
    assert "must send" in str(refusal(COSTS))

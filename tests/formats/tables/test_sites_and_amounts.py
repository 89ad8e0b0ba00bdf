import math
from fractions import Fraction

import pytest

import netflow
from netflow import Amount
from netflow.cli.flags import with_flags
from netflow.model.notices import guesses
from tests.formats.helpers import lanes, noticed, parse, places, refusal, supplies

ARCS = "from,to,cost\nplant,hub,1\nhub,shop,2\nhub,mall,3\n"
AMOUNTS = "node,supply,demand\nplant,50,\nshop,,10\n"


def values(network, field):
    default = getattr(netflow.Node(""), field)
    return {node.name: getattr(node, field) for node in network.nodes if getattr(node, field) != default}


def guessed(network, text):
    return any(text in guess for guess in guesses(network.notices))


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Max Throughput (units)", "capacity"),
        ("intake_capacity", "capacity"),
        ("Handling Cost ($/unit)", "cost"),
        ("Handling cost per unit per day", "cost"),
        ("Purchase price", "cost"),
        ("CO2 (kg/unit)", "cost2"),
        ("Fixed Cost ($)", "fixed_cost"),
        ("Annual fixed cost", "fixed_cost"),
        ("Running cost per day", "fixed_cost"),
        ("Storage cost per month", "holding_cost"),
        ("Penalty per unit short", "penalty"),
        ("Cost of unmet demand", "penalty"),
    ],
)
def test_site_columns_are_known_by_many_headers(header, field):
    assert values(parse(ARCS, AMOUNTS, f"site,{header}\nhub,7\n"), field) == {"hub": 7}


@pytest.mark.parametrize("header", ["weight", "distance", "Total fixed cost"])
def test_other_numbers_are_not_costs_of_a_node(header):
    network = parse(ARCS, f"node,supply,{header}\nplant,5,7\nshop,-5,7\n")
    assert (values(network, "cost"), values(network, "fixed_cost")) == ({}, {})
    assert guessed(network, header)


def test_a_cost_chosen_for_the_arcs_is_not_a_cost_of_the_nodes():
    network = parse("from,to,size\na,b,2\n", "node,supply,size\na,1,9\nb,-1,9\n", columns={"cost": "size"})
    assert (network.arcs[0].cost, values(network, "cost")) == (2, {})


def test_the_emissions_of_nodes_name_the_second_criterion():
    assert parse(ARCS, "node,CO2\nhub,7\n").cost2_name == "CO2"


def test_open_is_yes_no_or_left_to_the_solver():
    network = parse(ARCS, "node,open,single source\nplant,yes,\nhub,Closed,no\nshop,,x\nmall,-,\n")
    assert values(network, "open") == {"plant": True, "hub": False}
    assert values(network, "single_source") == {"shop": True}


@pytest.mark.parametrize(
    "sites",
    [
        "depot_id,depot_name,intake_capacity,handling_cost_per_crate\nhub,Quay shed,45,4\n",
        "Warehouse,City,Capacity,Cost\nhub,Leeds,45,4\n",
    ],
)
def test_a_table_of_sites_is_not_taken_for_arcs(sites):
    network = parse(ARCS, AMOUNTS, sites)
    assert (len(network.arcs), values(network, "capacity"), values(network, "cost")) == (3, {"hub": 45}, {"hub": 4})


def test_a_table_of_sites_is_not_taken_for_a_matrix():
    sites = "warehouse_id,daily_capacity,building_cost,running_cost_per_day\nK1,90,5200,14\nK2,80,6100,16\n"
    files = ("warehouse_id,facility_id,cost\nK1,P,2\nK2,P,4\n", "facility_id,demand\nP,20\n", sites)
    assert "fixed_cost=running_cost_per_day" in with_flags(refusal(*files))
    assert netflow.solve(parse(*files, columns={"fixed_cost": "running_cost_per_day"})).objective == 54


def test_in_a_mixed_table_only_a_plants_capacity_is_its_supply():
    network = parse(ARCS, "node,capacity,demand\nplant,50,\nhub,30,\nshop,,10\n")
    assert (supplies(network), values(network, "capacity")) == ({"plant": 50, "shop": -10}, {"hub": 30})
    assert guessed(network, "its capacity is its supply")


def test_a_plant_with_a_supply_keeps_its_capacity():
    network = parse(ARCS, AMOUNTS, "node,capacity\nplant,20\n")
    assert (supplies(network)["plant"], values(network, "capacity")) == (50, {"plant": 20})


def test_a_plants_capacity_by_month_is_its_supply_by_month():
    network = parse(ARCS, "plant,month,capacity\nplant,Jan,5\nplant,Feb,6\n")
    assert network.amounts == (Amount("plant", 5, period=0), Amount("plant", 6, period=1))


def test_a_demand_behind_a_capacity_of_0_is_pointed_out():
    assert guessed(parse(ARCS, "node,capacity,demand\nplant,50,0\nhub,30,0\nshop,0,10\n"), "can't receive")


def test_a_site_on_no_arc_is_pointed_out():
    assert guessed(parse(ARCS, "node,capacity\nhub,4\nhubb,5\n"), "on no arc")


def test_dated_rows_may_repeat_the_values_of_their_site():
    network = parse(ARCS, "node,period,supply,demand,cost\nplant,0,5,,2\nplant,1,6,,2.0\nshop,1,,7,\nhub,,,,1\n")
    assert network.amounts == (Amount("plant", 5, None, 0), Amount("plant", 6, None, 1), Amount("shop", -7, None, 1))
    assert (values(network, "cost"), supplies(network), network.notices) == ({"plant": 2, "hub": 1}, {}, ())


def test_a_penalty_that_a_nodes_demands_share_is_the_nodes():
    network = parse(ARCS, "commodity,node,supply,penalty\ntea,plant,9,\ntea,shop,-2,5\nrice,plant,9,\nrice,shop,-3,5\n")
    assert (network.amounts, values(network, "penalty")) == ((), {"shop": 5})


def test_penalties_that_differ_stay_with_their_rows():
    network = parse(ARCS, "node,supply,demand,penalty\nplant,9,,\nshop,,2,\nshop,,3,1\nshop,,4,8\nmall,,1,6\n")
    assert network.amounts == (Amount("shop", -3, penalty=1), Amount("shop", -4, penalty=8))
    assert (supplies(network), values(network, "penalty")) == ({"plant": 9, "shop": -2, "mall": -1}, {"mall": 6})


def test_a_supply_with_an_empty_commodity_is_shared():
    network = parse(ARCS, "commodity,node,supply,demand\n,plant,9,\ntea,plant,1,\ntea,shop,,4\n")
    assert network.amounts == (Amount("plant", 9),)
    assert netflow.solve(network).objective == 12


def test_roles_give_dated_quantities_their_signs():
    network = parse(ARCS, "node,type,week,quantity\nplant,source,0,5\nshop,sink,0,2\nshop,sink,1,3\n")
    assert [amount.supply for amount in network.amounts] == [5, -2, -3]


def test_dated_demands_with_minus_signs_are_still_demands():
    network = parse(ARCS, "node,period,supply,demand\nplant,,5,\nshop,1,,-2\n")
    assert network.amounts == (Amount("shop", -2, period=1),)


def test_a_repeated_dated_row_is_pointed_out():
    assert guessed(parse(ARCS, "node,period,demand\nshop,1,2\nshop,1,2\n"), "Both count")


@pytest.mark.parametrize("header", ["price", "Selling price", "Revenue per unit"])
def test_a_selling_price_is_a_penalty(header):
    network = parse(ARCS, f"node,supply,demand,{header}\nplant,50,,\nshop,,10,5\nmall,,10,2\n")
    assert (network.sells, values(network, "penalty")) == (True, {"shop": 5, "mall": 2})
    assert netflow.solve(network).profit == 20


def test_a_suppliers_price_is_a_cost():
    network = parse(ARCS, "node,supply,demand,price\nplant,50,,1\nshop,,10,5\n")
    assert (values(network, "cost"), values(network, "penalty")) == ({"plant": 1}, {"shop": 5})
    assert not parse(ARCS, "node,supply,price\nplant,50,1\n").sells


@pytest.mark.parametrize(
    ("header", "cell", "is_guess"),
    [
        ("yield", "95%", False),
        ("Yield (%)", "95", False),
        ("Yield %", "0.95", False),
        ("loss", "5%", False),
        ("loss", "0.05", True),
        ("Loss %", "5", True),
        ("Transit loss", "5", True),
    ],
)
def test_yields_come_as_percentages_and_losses(header, cell, is_guess):
    network = parse(f"from,to,cost,{header}\na,b,1,{cell}\nb,c,1,\n")
    assert lanes(network, "yield_") == [("a", "b", Fraction(19, 20)), ("b", "c", 1)]
    assert bool(guesses(network.notices)) == is_guess


def test_a_yield_that_looks_like_a_percentage_is_pointed_out():
    assert guessed(parse("from,to,yield\na,b,95\n"), "percentage")


def test_a_recipe_that_is_no_shares_is_offered_as_amounts_per_unit():
    arcs = "from,to,recipe\nwheel,cart,4\nframe,cart,1\n"
    assert "--column per_unit=recipe" in with_flags(refusal(arcs))
    assert [arc.per_unit for arc in parse(arcs, columns={"per_unit": "recipe"}).arcs] == [4, 1]


def test_an_unlimited_supply_may_be_dated():
    network = parse(ARCS, "node,period,supply,demand\nplant,0,inf,\nshop,0,,4\n")
    assert (network.amounts[0].supply, netflow.solve(network).objective) == (math.inf, 12)
    assert not noticed(network, "Ignored")


@pytest.mark.parametrize(
    ("files", "place", "words"),
    [
        (["from,to,yield\na,b,1\nb,c,0\n"], ("a.csv", 3, "yield"), "such as 0.95"),
        (["from,to,loss\na,b,100%\n"], ("a.csv", 2, "loss"), "below 100%"),
        (["from,to,loss\na,b,some\n"], ("a.csv", 2, "loss"), "not a number"),
        (["from,to,Fixed cost\na,b,-1\n"], ("a.csv", 2, "Fixed cost"), "0 or more"),
        (["from,to,per_unit\na,b,2\nb,a,1\n"], ("a.csv", 2, "per_unit"), "its own product"),
        (["from,to,per_unit,mix\na,c,2,0.5\nb,c,,0.5\n"], ("a.csv", 2, "per_unit"), "Keep one"),
        ([ARCS, "node,Fixed cost\nplant,1\nhub,-1\n"], ("b.csv", 3, "Fixed cost"), "0 or more"),
        ([ARCS, "node,supply,capacity\nplant,,lots\nhub,,3\n"], ("b.csv", 2, "capacity"), "not a number"),
        ([ARCS, "node,open\nhub,maybe\n"], ("b.csv", 2, "open"), "yes or no"),
        ([ARCS, "node,demand,penalty\nshop,1,-1\n"], ("b.csv", 2, "penalty"), "0 or more"),
        ([ARCS, "node,demand,price\nshop,1,-1\n"], ("b.csv", 2, "price"), "0 or more"),
        ([ARCS, "node,demand,price,penalty\nshop,1,2,3\n"], ("b.csv", 2, "price"), "both"),
        ([ARCS, "node,period,demand,penalty\nshop,0,1,2\nshop,1,1,-2\n"], ("b.csv", 3, "penalty"), "0 or more"),
        ([ARCS, "node,period,supply,penalty\nplant,0,1,2\n"], ("b.csv", 2, "penalty"), "leave the penalty empty"),
        ([ARCS, "node,period,demand\nshop,0,inf\n"], ("b.csv", 2, "demand"), "Give a number"),
        ([ARCS, "node,period,demand\nshop,0,1\nshopp,1,1\n"], ("b.csv", 3, "node"), 'Did you mean "shop"'),
        ([ARCS, "node,period,supply,cost\nplant,0,1,2\nplant,1,1,3\n"], ("b.csv", 3, "cost"), "the same in each"),
        ([ARCS, "node,period,capacity\nhub,0,1\nhub,1,2\n"], ("b.csv", 3, "capacity"), "the same in each"),
        ([ARCS, "node,month,capacity\nhub,Jan,1\nhub,Feb,2\n"], ("b.csv", 3, "capacity"), "the same in each"),
        ([ARCS, "node,demand\nshop,1\n", "node,demand\nshop,3\n"], ("c.csv", 2, "demand"), "listed twice"),
        (
            [ARCS, "commodity,node,period,supply\ntea,plant,0,5\ntea,shop,0,-1\n,shop,1,-1\n"],
            ("b.csv", 4, "commodity"),
            "Name its commodity",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place_and_a_remedy(files, place, words):
    error = refusal(*files)
    assert places(error)[0] == place
    assert words in str(error)

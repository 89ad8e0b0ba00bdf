"""Blocks of numbers that are laid out by hand, and amounts that run across the columns."""

import pytest

import netflow
from netflow.cli.flags import with_flags
from netflow.formats import Upload
from tests.formats.helpers import book, lanes, noticed, parse, places, refusal, supplies

COSTS = {("p", "x", 1), ("p", "y", 2), ("q", "x", 3), ("q", "y", 4)}
AMOUNTS = {"p": 30, "q": 25, "x": -15, "y": -35}
SHEETS = {
    "margins last, with no label": ",x,y,\np,1,2,30\nq,3,4,25\n,15,35,\n",
    "the larger margin is the supply": ",p,q,\nx,1,3,15\ny,2,4,35\n,30,25,\n",
    "margins between the names and the costs": ",,x,y\n,,15,35\np,30,1,2\nq,25,3,4\n",
    "decisions first, with totals at the left": (
        "Number to ship\nPlants,Total,x,y\np,2,1,1\nq,2,1,1\n\nTotals,,2,2\nDemand by shop,,15,35\n"
        "Plants,Supply,x,y\np,30,1,2\nq,25,3,4\n"
    ),
    "gaps and grand totals": ",x,y,,Supply\np,1,2,,30\nq,3,4,,25\n,,,,55\nDemand,15,35,50,\n",
    "margins only beside the decisions": (
        "Unit costs\n,x,y\np,1,2\nq,3,4\n\nShipments\n,x,y,Total out,,Most\np,0,30,30,<=,30\nq,15,5,20,<=,25\n"
        "Total in,15,35\n,>=,>=\nWanted,15,35\n\nTotal cost,125\n"
    ),
    "empty decisions first": "Plan\n,x,y,Supply\np,,,30\nq,,,25\nDemand,15,35\n\nFreight\n,x,y\np,1,2\nq,3,4\n",
    "decisions at the side": (
        ",x,y,Supply,,,x,y,Sent\np,1,2,30,,p,0,30,30\nq,3,4,25,,q,15,5,20\nDemand,15,35,,,Got,15,35\n"
    ),
    "amounts in lists below": (
        "Costs\n,x,y\np,1,2\nq,3,4\n\nFlows\n,x,y\np,0,0\nq,0,0\n\nnode,supply\np,30\nq,25\nx,-15\ny,-35\n"
    ),
}


@pytest.mark.parametrize("form", SHEETS)
def test_a_block_of_costs_is_found_with_its_margins(form):
    network = parse(SHEETS[form])
    assert (set(lanes(network, "cost")), supplies(network)) == (COSTS, AMOUNTS)


def test_two_legs_on_one_sheet_give_the_depots_a_throughput_and_no_supply():
    network = parse(
        "Inbound\n,h,k,Supply\np,1,2,30\nq,3,4,25\n\nOutbound\n,x,y,Capacity\nh,1,1,20\nk,5,5,60\nDemand,15,35\n"
    )
    assert supplies(network) == AMOUNTS
    assert netflow.solve(network).objective == 20 * 1 + 10 * 2 + 20 * 4 + 20 * 1 + 30 * 5


def test_a_further_column_beside_the_data_is_not_lost():
    network = parse(",x,y,Capacity,Fixed cost\np,1,2,30,70\nq,3,4,25,80\nDemand,15,35\n\nPlan\n,x,y\np,0,0\nq,0,0\n")
    assert {node.name: node.fixed_cost for node in network.nodes if node.fixed_cost} == {"p": 70, "q": 80}


def test_a_bad_cell_in_a_block_keeps_its_place():
    assert places(refusal(",,15,35\n,,x,y\n30,p,1,#REF!\n25,q,3,4\n")) == [("a.csv", 3, "y")]


ARCS = "from,to,cost\np,a,1\np,b,2\n"


def demands(network):
    dated = {(x.node, x.commodity, network.period_name(x.period)): -x.supply for x in network.amounts if x.supply < 0}
    return dated or {(node, c.name): amount for c in network.commodities for node, amount in c.sinks.items()}


@pytest.mark.parametrize("header", ["Jan,Feb", "Demand Jan,Demand Feb", "Jan (units),Feb (units)"])
def test_months_across_the_columns_are_periods(header):
    network = parse(
        ARCS, "plant,supply\np,9\n", f"Customer,Region,{header},Total\na,West,3,4,7\nb,East,,5,5\nTotal,,3,9,12\n"
    )
    assert demands(network) == {("a", None, "Jan"): 3, ("a", None, "Feb"): 4, ("b", None, "Feb"): 5}
    assert netflow.solve(network).objective == 17
    assert network.nodes[network.nodes.index["b"]].labels["Region"] == "East"


def test_supplies_and_products_may_have_months_across_too():
    network = parse(ARCS, "Plant,Jan,Feb\np,9,2\n", "Customer,SKU,Jan,Feb\na,tea,1,2\na,rice,3,\n")
    assert demands(network) == {("a", "tea", "Jan"): 1, ("a", "tea", "Feb"): 2, ("a", "rice", "Jan"): 3}
    assert [x.supply for x in network.amounts if x.node == "p"] == [9, 2]


@pytest.mark.parametrize(
    "files",
    [
        ["plant,supply\np,9\n", "Customer,demand_tea,demand_rice\na,1,2\nb,3,\n"],
        ["plant,supply\np,9\n", Upload("demand.csv", b"Customer,tea,rice\na,1,2\nb,3,0\n")],
        ["plant,product,supply\np,tea,9\np,rice,9\n", "Customer,tea,rice\na,1,2\nb,3,\n"],
        ["Plant,tea,rice\np,9,9\n", "Customer,tea,rice\na,1,2\nb,3,\n"],
    ],
)
def test_products_across_the_columns_are_commodities(files):
    network = parse(ARCS, *files)
    assert demands(network) == {("a", "tea"): 1, ("a", "rice"): 2, ("b", "tea"): 3}
    assert netflow.solve(network).objective == 9


def test_unknown_columns_are_products_only_if_the_user_says_so():
    files = (ARCS, "plant,supply\np,9\n", "Customer,tea,rice\na,1,2\n")
    assert "Give --table c.csv=by-commodity" in with_flags(refusal(*files))
    assert demands(parse(*files, tables={"c": "by-commodity"})) == {("a", "tea"): 1, ("a", "rice"): 2}


def test_costs_by_month_are_not_amounts():
    network = parse(
        book(
            Lanes=[["from", "to"], ["p", "a"]],
            Need=[["node", "supply"], ["p", 1], ["a", -1]],
            Costs=[["Plant", "Jan", "Feb"], ["p", 3, 4]],
        )
    )
    assert not network.amounts and noticed(network, '"Jan" and "Feb"')


def test_a_bad_amount_is_placed_under_its_month():
    assert places(refusal(ARCS, "Customer,Jan,Feb\na,1,2\nb,3,lots\nb,3,4\n")) == [("b.csv", 3, "Feb")]


PLANTS, SHOPS = "Plant,Supply\np,30\nq,25\n", "Customer,Demand\nx,15\ny,35\n"
ELSEWHERE = {
    "origins written once": ["Origin,Destination,Cost\np,x,1\n,y,2\np Total,,3\nq,x,3\n,y,4\n", PLANTS, SHOPS],
    "a cost column for each plant": [
        PLANTS,
        "Customer,Region,Demand,Cost from p,Cost from q\nx,N,15,1,3\ny,S,35,2,4\n",
    ],
    "site columns beside a matrix": ["Plant,Lat,Lon,Supply,x,y\np,1,2,30,1,2\nq,3,4,25,3,4\n", SHOPS],
    "sites on their side": [
        "Plant,p,q\nCapacity,30,25\nTeam,north,south\n",
        ",x,y\np,1,2\nq,3,4\n",
        "Shop,x,y\nDemand,15,35\n",
    ],
    "a file for each plant": [
        *(Upload(f"{name}.csv", f"Customer,Cost\nx,{a}\ny,{a + 1}\n".encode()) for name, a in (("p", 1), ("q", 3))),
        PLANTS,
        SHOPS,
    ],
    "codes on lanes and names on amounts": [
        "from,to,cost\np,x,1\np,y,2\nq,x,3\nq,y,4\nTotal cost,125,\n",
        "Code,Name\np,Poole\nq,Quorn\nx,Exeter\ny,York\n",
        "Name,Supply\nPoole,30\nQuorn,25\n",
        SHOPS,
    ],
}


@pytest.mark.parametrize("form", ELSEWHERE)
def test_names_may_stand_in_headers_in_file_names_or_only_once(form):
    network = parse(*ELSEWHERE[form])
    assert (set(lanes(network, "cost")), supplies(network)) == (COSTS, AMOUNTS)
    assert parse(*ELSEWHERE[form], reading=network.reading) == network


def test_a_fixed_cost_beside_a_matrix_is_the_sites():
    network = parse("Plant,x,y,Fixed cost,Capacity\np,1,2,70,60\nq,3,4,5,60\nDemand,15,35,,\n")
    assert netflow.solve(network).objective == 70 + 15 + 70


def test_a_sheet_for_each_month_gives_periods():
    sheets = {month: [["Customer", "Demand"], ["a", amount]] for month, amount in (("Jan", 3), ("Feb", 4))}
    assert demands(parse(ARCS, book(**sheets))) == {("a", None, "Jan"): 3, ("a", None, "Feb"): 4}


def test_one_missing_origin_is_still_an_error():
    assert places(refusal("from,to,cost\np,x,1\n,y,2\nq,x,3\n")) == [("a.csv", 3, "from")]

import math
from fractions import Fraction

import pandas as pd
import pytest

from netflow import InputError
from netflow.formats import Upload, from_pandas, read_matrix
from tests.formats.helpers import lanes, noticed, parse, places, refusal, supplies

COSTS = {("p", "x", 1), ("p", "y", 2), ("q", "y", 4)}
AMOUNTS = {"p": 30, "q": 20, "x": -15, "y": -35}
FORMS = {
    "margins last": ",x,y,supply\np,1,2,30\nq,,4,20\ndemand,15,35,\n",
    "margins first": "plant,Supply,x,y\nDemand,,15,35\np,30,1,2\nq,20,-,4\n",
    "turned": "market,p,q,demand\nx,1,M,15\ny,2,4,35\nsupply,30,20,50\n",
    "capacity and totals": "Costs\n\nFrom \\ To,x,y,Capacity\np,$1,$2,30\nq,n/a,$4,20\nTotal demand,15,35,50\n",
    "margins set apart": ",x,y,,Supply\np,1,2,,30\nq,,4,,20\n\nDemand,15,35,,\n",
    "under a banner": ",Customers,,\nPlants,x,y,Supply\np,1,2,30\nq,,4,20\nDemand,15,35,\n",
    "with remarks": "plant,x,y,supply,Remarks\np,1,2,30,\nq,,4,20,checked\ndemand,15,35,,\n",
    "names last": "supply,x,y,plant\n30,1,2,p\n20,,4,q\n,15,35,demand\n",
    "with an index": ",plant,x,y,supply\n0,p,1,2,30\n1,q,,4,20\n2,demand,15,35,\n",
    "beside a banner": ",,To,,\n,,x,y,Supply\nFrom,p,1,2,30\n,q,,4,20\n,Demand,15,35,\n",
    "margins called otherwise": "plant,x,y,Output\np,1,2,30\nq,,4,20\nAllocation,15,35,\n",
    "aligned": "name  x  y  supply\np     1  2  30\nq        4  20\ndemand 15 35\n",
    "aligned with no corner": "        x   y   supply\np       1   2   30\nq       -   4   20\ndemand  15  35\n",
    "spaces with no corner": "x y supply\np 1 2 30\nq - 4 20\ndemand 15 35\n",
    "pasted with no corner": "x\ty\tsupply\np\t1\t2\t30\nq\t\t4\t20\ndemand\t15\t35\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_matrix_is_read_either_way_round(form):
    network = parse(FORMS[form])
    assert (set(lanes(network, "cost")), supplies(network)) == (COSTS, AMOUNTS)


@pytest.mark.parametrize("form", FORMS)
def test_a_matrix_on_its_own_has_sources_as_rows(form):
    matrix = read_matrix(Upload("pasted", FORMS[form].encode()))
    assert (matrix.sources, matrix.sinks, matrix.costs) == (("p", "q"), ("x", "y"), ((1, 2), (None, 4)))
    assert (matrix.supplies, matrix.demands) == ((30, 20), (15, 35))


@pytest.mark.parametrize("matrix", [",x,y\np,1,2\nq,,4\n", "market,p,q\nx,1,\ny,2,4\n"])
def test_node_tables_give_a_bare_matrix_its_direction(matrix):
    network = parse(matrix, "plant,supply\np,30\nq,20\n", "market,demand\nx,15\ny,35\n")
    assert (set(lanes(network, "cost")), supplies(network)) == (COSTS, AMOUNTS)


def test_a_matrix_of_capacities_is_joined_to_one_of_costs():
    network = parse(FORMS["margins last"], "capacity,x,y\np,7,8\nq,,\n")
    assert lanes(network) == [("p", "x", 7, 1), ("p", "y", 8, 2), ("q", "y", math.inf, 4)]


@pytest.mark.parametrize(
    "margins", [("Supply", "", ""), ("Supply", "Wanted", ""), ("Have", "Demand", ""), ("Total", "Total", 50)]
)
def test_a_margin_is_also_known_by_its_shape(margins):
    network = parse(",u1,u2,{}\np,1,2,30\nq,3,4,20\n{},15,35,{}\n".format(*margins))
    assert supplies(network) == {"p": 30, "q": 20, "u1": -15, "u2": -35}
    assert noticed(network, "row 4 as the demand") or noticed(network, "the columns were read as their demand")


def test_names_that_sound_like_margins_or_totals_are_nodes():
    network = parse(",Cap Town,Total Wine,Supply\nTotal Energies,1,2,30\nq,3,4,20\nDemand,15,35,\n")
    assert supplies(network) == {"Total Energies": 30, "q": 20, "Cap Town": -15, "Total Wine": -35}


def test_costs_alone_between_two_sets_are_an_assignment():
    network = parse("Worker,Task 1,Task 2\nAnn,1,2\nBob,3,4\n")
    assert supplies(network) == {"Ann": 1, "Bob": 1, "Task 1": -1, "Task 2": -1}


def test_costs_within_one_set_are_plain_arcs():
    network = parse(",A,B,C\nA,,5,\nB,,,0\nC,,,\n")
    assert (lanes(network, "cost"), supplies(network)) == ([("A", "B", 5), ("B", "C", 0)], {})


def test_numbered_plants_and_markets_are_different_nodes():
    network = parse(",1,2,supply\n1,5,6,3\n2,7,8,4\ndemand,2,5\n")
    assert supplies(network) == {"1": 3, "2": 4, "1 (to)": -2, "2 (to)": -5}


def test_a_bad_cell_is_placed_in_the_matrix():
    error = refusal(",x,y,supply\np,1,2,30\nq,3,four,20\ndemand,lots,35,\n")
    assert places(error) == [("a.csv", 3, "y"), ("a.csv", 4, "x")]


def test_bare_numbers_get_names():
    matrix = read_matrix(Upload("pasted", b"4\t1\n2\t0,5\n"))
    assert (matrix.sources, matrix.costs, matrix.supplies) == (("source 1", "source 2"), ((4, 1), (2, 0.5)), None)


def test_a_dataframe_has_its_names_in_the_index_or_the_first_column():
    frame = pd.DataFrame({"x": [0.1, None, 15], "y": [2, 4, 35], "supply": [30, 20, None]}, ["p", "q", "demand"])
    assert read_matrix(frame) == read_matrix(frame.reset_index())
    assert read_matrix(frame).costs == ((Fraction(1, 10), 2), (None, 4))
    assert supplies(from_pandas(frame)) == AMOUNTS
    assert read_matrix(pd.DataFrame([[1, 2], [3, 4]])).sinks == ("0", "1")


def test_a_name_used_twice_in_a_matrix_is_refused():
    with pytest.raises(InputError, match="twice"):
        read_matrix(Upload("pasted", b",x,y\np,1,2\np,3,4\n"))
    assert "twice" in str(refusal(",x,x,supply\np,1,2,5\ndemand,2,3,\n"))

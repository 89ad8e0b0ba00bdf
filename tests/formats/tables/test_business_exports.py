"""Rate cards and exports have columns and rows that only look like a network's."""

import pandas as pd
import pytest

import netflow
from netflow.formats import preview, read_matrix
from netflow.formats.tables.numerals import typed
from netflow.model.numbers import UNLIMITED, exact
from tests.formats.helpers import book, lanes, noticed, parse, refusal, supplies, uploads

COSTS = [["", "Paris", "Rome", "Supply"], ["Gent", 4, None, 70], ["Linz", 5, 3, 60], ["Demand", 40, 50]]


@pytest.mark.parametrize(
    "header",
    ["Min charge", "Minimum charge (EUR)", "Min cost", "Min temp", "Max temp", "Speed limit", "Cost centre",
     "Cost Center ID", "Capacity class", "Share of spend", "Max height (m)"],
)  # fmt: skip
def test_one_word_of_a_header_does_not_make_a_bound_or_a_cost(header):
    network = parse(f"From,To,Rate,{header}\na,b,2,150\n")
    assert lanes(network, "cost", "lower", "capacity", "ratio") == [("a", "b", 2, 0, UNLIMITED, 0)]
    assert noticed(network, f'Kept the column "{header}" as a label')


@pytest.mark.parametrize(
    ("header", "field"),
    [("Min trucks", "lower"), ("Max pallets per hour", "capacity"), ("Max flow rate", "capacity"),
     ("Drive time min", "transit_time"), ("Max lead time", "transit_time"), ("Cost to depot center", "cost")],
)  # fmt: skip
def test_headers_about_the_flow_are_still_read(header, field):
    assert lanes(parse(f"From,To,CO2,{header}\na,b,2,15\n"), field) == [("a", "b", 15)]


def test_a_low_and_a_high_demand_are_asked_about():
    assert "could each be the demand" in str(refusal("from,to\na,b\n", "Customer,Demand low,Demand high\nb,1,2\n"))


def test_a_plants_capacity_on_each_of_its_lanes_is_its_supply():
    network = parse("Plant,Plant capacity,Customer,Customer demand,Cost\nG,70,P,40,4\nG,70,R,50,6\nL,60,R,50,3\n")
    assert supplies(network) == {"G": 70, "L": 60, "P": -40, "R": -50}
    assert network.arcs.capacity.unlimited.all() and not noticed(network, "Read as capacity")
    varying = parse("Plant,Plant capacity,Customer,Cost\nG,70,P,4\nG,20,R,6\n")
    assert list(varying.arcs.capacity) == [70, 20]


@pytest.mark.parametrize(("tail", "head"), [("418", "397"), ("Lyon", "Bern")])
def test_ends_with_codes_and_names_follow_the_node_table(tail, head):
    arcs = "Origin ID,Origin Name,Destination ID,Destination Name,Cost\n418,Lyon,397,Bern,2\n"
    assert lanes(parse(arcs, f"node,supply\n{tail},5\n{head},-5\n"), "cost") == [(tail, head, 2)]


def test_matrices_of_co2_and_lead_time_join_the_costs_and_open_no_forbidden_pair():
    other = [["", "Paris", "Rome"], ["Gent", 1, 2], ["Linz", 3, 4]]
    network = parse(book(CO2=other, Cost=COSTS, **{"Lead time": other}))
    expected = [("Gent", "Paris", 4, 1, 1), ("Linz", "Paris", 5, 3, 3), ("Linz", "Rome", 3, 4, 4)]
    assert (lanes(network, "cost", "cost2", "transit_time"), network.cost2_name) == (expected, "CO2")
    assert list(parse(book(CO2=other)).arcs.cost) == [1, 2, 3, 4]


def test_a_column_of_a_matrix_without_a_demand_is_pointed_out():
    network = parse("Plant,Paris,Rome,Bern,Capacity\nGent,4,6,1000,70\nDemand,40,30,,\n")
    assert noticed(network, 'column "Bern": This column was read as a node, though it has no demand.')


def test_decimal_commas_settle_the_thousands_of_margins_and_of_other_files():
    matrix = read_matrix(
        *uploads("\tParis\tRome\tSupply\nGent\t4,5\t6\t1.200\nLinz\t5\t3,25\t1.500\nDemand\t900\t800\n")
    )
    assert matrix.supplies == (1200, 1500)
    network = parse("From;To;Cost\na;b;2,5\n", "Site;Supply;Demand\na;1.400;\nb;;1.250\n")
    assert supplies(network) == {"a": 1400, "b": -1250}
    assert noticed(network, '"1.400" was read as if it is in thousands')


def test_rows_that_may_not_count_are_pointed_out():
    def hide(made):
        made["Lanes"].row_dimensions[3].hidden = True

    hidden = parse(book(hide, Lanes=[["from", "to", "cost"], ["a", "b", 1], ["a", "c", 2]]))
    assert len(hidden.arcs) == 2 and noticed(hidden, "row 3: Hidden rows are read too: 1")
    assert noticed(parse("from,to\na,b\n", "node,supply,Active\na,1,Y\nb,-1,N\n"), "Every row was read")
    assert noticed(parse("from,to,capacity\na,b,1\na,c,2\na,b,1\n"), "row 4: The row repeats an earlier one")
    assert not parse("from,to,capacity\na,b,1\na,b,2\n").notices


def test_units_that_differ_are_pointed_out():
    assert noticed(parse("from,to,cost,Currency\na,b,1,EUR\na,c,2,GBP\n"), "(EUR and GBP)")
    assert noticed(parse("from,to\na,b\n", "node,Supply (kt),Demand (t)\na,1,\nb,,900\n"), "differ in unit")
    assert not parse("from,to\na,b\n", "node,Supply (t),Demand (t)\na,1,\nb,,1\n").notices


def test_errors_give_a_remedy_that_does_no_harm():
    assert "delete the row" in str(refusal("from,to,cost\na,b,TBD\nb,c,1\n"))
    twice = refusal("from,to\na,b\n", "Plant,Supply\na,5\na,6\n")
    assert 'Node "a" is listed twice with a supply, first in b.csv, row 2' in str(twice)


def test_the_preview_does_not_blame_a_matrix_for_another_tables_question():
    shown = preview(*uploads(",P,R,Supply\nG,4,6,70\nDemand,40,30,\n", "node,Demand 2025,Demand 2026\nP,1,2\n"))
    assert shown.network is None and all(column.field for column in shown.tables[0].columns)


def test_a_node_called_demand_does_not_make_a_list_of_arcs_a_matrix():
    network = parse("From,To,Capacity,CO2\nSupply,Hub,5,1\nHub,Demand,4,1\nDemand,Supply,3,1\n")
    assert lanes(network, "capacity") == [("Supply", "Hub", 5), ("Hub", "Demand", 4), ("Demand", "Supply", 3)]


def test_a_timedelta_is_a_number_of_days():
    frame = pd.DataFrame({"from": ["a"], "to": ["b"], "cost": [1], "lead time": pd.to_timedelta([3], unit="D")})
    assert lanes(netflow.from_pandas(frame), "transit_time") == [("a", "b", 3)]


@pytest.mark.parametrize(("text", "value"), [("1,200", 1200), ("2,75", 2.75), ("110%", 1.1), ("1.500", 1.5)])
def test_a_typed_number_may_be_written_as_the_app_writes_it(text, value):
    assert typed(text) == exact(value)


@pytest.mark.parametrize(("other", "count"), [("from,to,capacity\nc,d,5", 1), ("from,to,cost\nc,d,5", 0)])
def test_a_closed_lane_gives_its_table_no_capacities_to_compare_with_anothers(other, count):
    network = parse("from,to,cost,active\na,b,1,no\na,c,2,yes", other)
    assert sum("has no capacities, though another has" in notice for notice in network.notices) == count

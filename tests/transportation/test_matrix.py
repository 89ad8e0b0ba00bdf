from dataclasses import replace
from fractions import Fraction

import pytest

from netflow import Amount, Arc, InputError, LimitError, Network, Node, formats
from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.samples import samples_for
from netflow.transportation import grids
from netflow.transportation.editing import with_cells, with_names
from netflow.transportation.matrix import as_network, of_network
from netflow.transportation.shipment import ship

MATRIX = CostMatrix(("Lyon", "Metz"), ("Bern", "Graz"), ((4, Fraction(1, 3)), (6, None)), (30, 25), (30, 20))
ENDS = [Node("a", 5), Node("x", -3)]


def test_a_matrix_survives_the_way_to_a_network_and_back():
    assert of_network(as_network(MATRIX)) == MATRIX


def test_a_downloaded_matrix_reads_back():
    read = formats.read_matrix(formats.Upload("matrix.csv", formats.table_csv(grids.costs(MATRIX))))
    assert replace(read, notices=()) == MATRIX


def test_a_two_sided_network_without_supplies_is_an_assignment():
    matrix = of_network(Network.build([Arc("a", "x", cost=2), Arc("b", "x", 1, cost=1)]))
    assert (matrix.sources, matrix.costs, matrix.supplies) == (("a", "b"), ((2,), (1,)), None)


def test_a_capacity_that_can_never_bind_is_left_out_with_a_notice():
    assert "capacities are left out" in of_network(Network.build([Arc("a", "x", 3)], ENDS)).notices[0]


@pytest.mark.parametrize(
    ("arcs", "complaint"),
    [
        ([Arc("a", "hub"), Arc("hub", "x")], "hub → x does not join a supply to a demand"),
        ([Arc("x", "a")], "x → a does not join"),
        ([Arc("a", "x", 2)], "has a capacity"),
        ([Arc("a", "x", lower=1)], "has a lower bound"),
        ([Arc("a", "x", cost2=1)], "has a second cost"),
        ([Arc("a", "x", transit_time=1)], "depends on time"),
        ([Arc("a", "x"), Arc("a", "x")], "a → x is listed twice"),
    ],
)
def test_a_network_with_more_than_a_matrix_holds_is_refused_with_the_reason(arcs, complaint):
    with pytest.raises(InputError, match=complaint):
        of_network(Network.build(arcs, ENDS))


def test_a_sparse_network_is_not_spread_into_a_huge_matrix():
    with pytest.raises(LimitError, match="360,000 cells"):
        of_network(Network.build(Arc(f"a{n}", f"x{n}") for n in range(600)))


def test_editing_reaches_cells_and_margins_and_keeps_the_rest_exact():
    edited = with_cells(MATRIX, {(0, 0): None, (1, 1): 7, (0, 2): 9, (2, 1): None, (2, 2): 99})
    assert (edited.costs, edited.supplies, edited.demands) == (((None, Fraction(1, 3)), (6, 7)), (9, 25), (30, 0))


@pytest.mark.parametrize(
    ("sources", "first_column"),
    [
        (["Metz", "Lyon"], [6, 4]),
        (["Metz"], [6]),
        (["Lille", "Metz"], [4, 6]),
        (["Lille", "Nice"], [4, 6]),
        (["Nice", "Lyon", "Metz"], [None, 4, 6]),
        (["Nice", "Lyon", "Mainz", "Pau"], [None, 4, 6, None]),
    ],
)
def test_rows_keep_their_cells_when_added_removed_moved_or_renamed(sources, first_column):
    assert [row[0] for row in with_names(MATRIX, sources, MATRIX.sinks).costs] == first_column


@pytest.mark.parametrize(("sinks", "message"), [([], "at least one column"), (["a", "a"], 'columns are named "a"')])
def test_missing_and_repeated_names_are_refused(sinks, message):
    with pytest.raises(InputError, match=message):
        with_names(MATRIX, MATRIX.sources, sinks)


def test_the_plan_has_its_margins_even_beside_a_column_called_price():
    plan = grids.plan(ship(replace(MATRIX, sinks=("Price", "Graz"))))
    assert {header: list(column) for header, column in plan.items()} == {
        "from/to": ["Lyon", "Metz", "Price"],
        "Price": [10, 20, 6],
        "Graz": [20, None, Fraction(7, 3)],
        "Left over": [0, 5, None],
        "Price ": [-2, 0, None],
    }


def test_when_maximising_an_unused_pair_has_a_negative_reduced_cost():
    matrix = CostMatrix(("a",), ("x", "y"), ((5, 3),), (1,), (2, 2))
    assert grids.reduced_costs(ship(matrix, maximise=True))["y"][0] == -2


def test_each_sample_teaches_its_lesson():
    assert {
        sample.name: ship(of_network(sample.network), sample.settings.get("matrix_goal") == "maximise").summary
        for sample in samples_for("transportation")
    } == {
        "mills_to_markets": "Cheapest plan: send 160 at cost 815. Left over: Lyon (20).",
        "first_tableau": "Cheapest plan: send 100 at cost 515.",
        "dummy_row": "Cheapest plan: send 75 at cost 480. Short: Bern (20).",
        "better_start": "Cheapest plan: send 125 at cost 945.",
        "degenerate_tableau": "Cheapest plan: send 75 at cost 270.",
        "covering_zeros": "Cheapest assignment: 4 pairs at cost 25.",
        "crews_to_jobs": "Cheapest assignment: 4 pairs at cost 13.",
        "short_harvest": "Best plan: send 75 for a total of 530. Short: Juicer (20).",
        "one_crew_left_over": (
            "No full assignment exists. The best partial one: 3 pairs at cost 11. Left over: Crew B. Unfilled: Weld."
        ),
    }


@pytest.mark.parametrize(
    ("arc", "node", "amounts", "named"),
    [
        ({"yield_": 2}, {}, (), "a → x has a yield"),
        ({"per_unit": 2}, {}, (), "recipe"),
        ({"fixed_cost": 2}, {}, (), "fixed cost"),
        *(({}, {key: 1}, (), f"x has a value for {key}") for key in ("capacity", "cost", "penalty", "single_source")),
        ({}, {}, [Amount("x", -1, period=0)], "x has a row in the table of amounts"),
    ],
)
def test_a_supply_chain_is_no_matrix(arc, node, amounts, named):
    with pytest.raises(InputError, match=named):
        of_network(Network.build([Arc("a", "x", **arc)], [ENDS[0], replace(ENDS[1], **node)], amounts=amounts))

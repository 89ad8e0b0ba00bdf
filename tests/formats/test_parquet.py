import datetime
from decimal import Decimal
from fractions import Fraction
from math import inf

import pandas as pd
import pyarrow as pa
import pytest

from netflow.formats import Upload, archives
from netflow.model.notices import guesses
from tests.formats.helpers import lanes, parquet, parse, places, refusal, supplies

ENDS = {"from": ["007", "b"], "to": ["b", "c"]}


@pytest.mark.parametrize(
    ("column", "costs"),
    [
        (pa.array([2**63 - 1, -3]), [2**63 - 1, -3]),
        (pa.array([Decimal("1.200000000000000000001"), Decimal(0)]), [Fraction("1.200000000000000000001"), 0]),
        (pa.array([0.1, 1.125], pa.float32()), [Fraction(1, 10), Fraction(9, 8)]),
        (pa.array([0.1 + 0.2, 1e21]), [Fraction("0.30000000000000004"), 10**21]),
        (pa.array(["1/3", "2"]).dictionary_encode(), [Fraction(1, 3), 2]),
    ],
)
def test_typed_numbers_stay_exact(column, costs):
    assert lanes(parse(parquet(ENDS | {"cost": column})), "cost") == [("007", "b", costs[0]), ("b", "c", costs[1])]


@pytest.mark.parametrize(
    "options", [{}, {"row_group_size": 1}, {"use_dictionary": False, "column_encoding": {"to": "DELTA_BYTE_ARRAY"}}]
)
def test_an_archive_holds_the_tables_of_a_network(options):
    arcs = parquet(ENDS | {"capacity": [float("nan"), None], "cost": [1, 2]}, **options)
    nodes = parquet({"node": ["007", "c"], "supply": [5, -5]}, "sites.parquet")
    network = parse(archives.packed("net.zip", (arcs, nodes)))
    assert lanes(network) == [("007", "b", inf, 1), ("b", "c", inf, 2)]
    assert supplies(network) == {"007": 5, "c": -5}


def test_dates_are_periods_in_their_own_time_zone():
    due = pd.to_datetime(["2026-01-01", "2026-03-01"]).tz_localize("Asia/Tokyo")
    amounts = parquet({"node": ["007", "c"], "date": due, "supply": [5, -5]}, "amounts.parquet")
    arcs = parquet(ENDS | {"cost": [1, 1]})
    assert parse(arcs, amounts) == parse(arcs, "node,date,supply\n007,2026-01-01,5\nc,2026-03-01,-5")


def test_a_duration_is_in_days():
    times = [datetime.timedelta(days=2), datetime.timedelta(days=1)]
    assert [arc.transit_time for arc in parse(parquet(ENDS | {"transit_time": times})).arcs] == [2, 1]


def test_the_index_of_a_matrix_names_its_rows():
    matrix = pd.DataFrame({"x": [1, 3, 2], "y": [2, 4, 2], "supply": [2, 2, None]}, ["a", "b", "demand"])
    network = parse(Upload("costs.parquet", matrix.to_parquet()))
    assert lanes(network, "cost") == [("a", "x", 1), ("a", "y", 2), ("b", "x", 3), ("b", "y", 4)]


def test_a_column_of_lists_is_ignored_as_a_guess():
    network = parse(parquet(ENDS | {"cost": [1, 2], "capacity": [[1], [2, 3]]}))
    assert ['"capacity"' in guess for guess in guesses(network.notices)] == [True]


def test_a_fault_has_its_row_and_column():
    assert places(refusal(parquet(ENDS | {"capacity": [1, -7]}))) == [("lanes.parquet", 2, "capacity")]


def test_a_file_that_is_cut_short_is_refused():
    assert "cut short" in str(refusal(Upload("a", parquet(ENDS).data[:-9])))

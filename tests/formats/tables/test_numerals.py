import math
from fractions import Fraction
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from netflow.cli.flags import with_flags
from netflow.formats.tables import numerals
from netflow.formats.tables.cells import of as column_of
from netflow.model.vector import Vector
from tests.formats.helpers import noticed, parse, places, refusal


def table(cells, separator="\t", header="capacity"):
    return separator.join(["from", "to", header]) + "".join(f'\na{separator}b{separator}"{cell}"' for cell in cells)


def column(*cells, separator="\t", header="capacity", **options):
    return list(getattr(parse(table(cells, separator, header), **options).arcs, header))


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("0", 0),
        ("+7", 7),
        ("-0.1", "-1/10"),
        ("0,125", "1/8"),
        (".5", "1/2"),
        ("5.", 5),
        ("1,5E+03", 1500),
        ("1,234.5", "2469/2"),
        ("1.234,5", "2469/2"),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("1 234,5", "2469/2"),
        ("1\u202f234", 1234),
        ("1'234.50", "2469/2"),
        ("$ 1,200.00", 1200),
        ("-$4", -4),
        ("($4.50)", "-9/2"),
        ("4,50 €", "9/2"),
        ("USD 3", 3),
        ("−3", -3),
        ("3-", -3),
        ("12.5%", "1/8"),
        ("1/3", "1/3"),
        ("1 1/2", "3/2"),
        ("1½", "3/2"),
        ("12 kg", 12),
        ("１２", 12),
        ("9" * 40, "9" * 40),
        ("999999999999999999", "999999999999999999"),
        ("0." + "1" * 30, "0." + "1" * 30),
    ],
)
def test_numbers_are_read_as_people_write_them(written, value):
    assert column(written, "0.25", header="cost") == [Fraction(value), Fraction(1, 4)]


@pytest.mark.parametrize(
    "written",
    [
        "ten",
        "5O",
        "5k",
        "1,2,3",
        "1 2",
        "0x10",
        "--5",
        "1/0",
        "1/2/2024",
        "10-20",
        "#N/A",
        "n/a",
        "1e999999999",
        "9" * 41,
    ],
)
def test_what_is_not_a_number_is_refused_at_its_cell(written):
    assert places(refusal(table(["1", written], header="cost"))) == [("a.csv", 3, "cost")]


def test_no_bound_has_many_spellings_but_zero_is_zero():
    assert column("inf", "∞", "Unlimited", "-1", "-1.0", "", "n/a", "0") == [math.inf] * 7 + [0]
    assert column("-1", "2", header="lower") == [0, 2]
    assert column("-1", header="cost") == [-1]


@pytest.mark.parametrize(
    ("cells", "separator", "values"),
    [
        (("1,200", "0,5"), ";", ["1.2", "0.5"]),
        (("1,200", "0.5"), ";", [1200, "0.5"]),
        (("1.200", "0,5"), ";", [1200, "0.5"]),
        (("1.200", "1.000.000"), "\t", [1200, 1000000]),
        (("1.125", "2"), ",", ["1.125", 2]),
        (("1.500", "2.000"), ",", ["1.5", 2]),
    ],
)
def test_the_column_or_the_file_shows_the_decimal_mark(cells, separator, values):
    assert column(*cells, separator=separator) == list(map(Fraction, values))


def test_another_column_can_show_the_decimal_mark():
    assert parse("from;to;capacity;cost\na;b;1.234;0,5\n").arcs[0].capacity == 1234


@pytest.mark.parametrize(("cells", "separator"), [(("1,200", "800"), "\t"), (("1.200", "800"), ";"), (("1,200",), ",")])
def test_likely_thousands_are_reported(cells, separator):
    network = parse(table(cells, separator))
    assert network.arcs[0].capacity == 1200
    assert noticed(network, "--decimal")


@pytest.mark.parametrize(("cell", "separator"), [("1,234", "\t"), ("1.234", ";")])
def test_a_truly_doubtful_number_is_asked_about(cell, separator):
    assert "--decimal point" in with_flags(refusal(table([cell], separator)))
    both = {column(cell, separator=separator, decimal=mark)[0] for mark in ("point", "comma")}
    assert both == {1234, Fraction("1.234")}


def test_mixed_currencies_are_refused():
    assert "mixes" in str(refusal(table(["$4", "5 €"], header="cost")))


def test_all_faults_come_at_once_in_the_order_of_the_file():
    error = refusal("from,to,capacity,lower,transit_time\na,b,x,0,1\n,c,1,0,1\nb,c,1,2,1.5\nc,d,-3,0,1\n")
    found = {(row, header) for _, row, header in places(error)}
    assert found == {(2, "capacity"), (3, "from"), (4, "lower"), (4, "transit_time"), (5, "capacity")}
    assert [fault.row for fault in error.faults] == [2, 3, 4, 4, 5]


@given(st.lists(st.decimals(-(10**19), 10**19).filter(lambda d: len(f"{d:f}") < 40), min_size=1), st.booleans())
def test_any_column_of_decimals_is_exact(values, comma):
    cells = [f"{value:f}".replace(".", "," if comma else ".") for value in values]
    assert column(*cells, header="cost", decimal="comma" if comma else "point") == list(map(Fraction, values))


@given(st.lists(st.floats(-1e30, 1e30).filter(lambda x: not 0 < abs(x) < 1e-30), min_size=1), st.data())
def test_floats_as_programs_print_them_are_read_exactly_and_by_column(floats, data):
    printed = [data.draw(st.sampled_from(["{!r}", "{:.18e}", "{:.2E}", "{:.9f}"])).format(x) for x in floats]
    expected = Vector.of(map(Fraction, printed))
    with mock.patch.object(numerals, "_numeral", side_effect=AssertionError("read one cell at a time")):
        found = numerals.Numerals(column_of(printed)).vector(".")
    assert (list(found), found.scale) == (list(expected), expected.scale)


def test_whole_numbers_that_numpy_saved_with_an_exponent_stay_in_int64():
    found = numerals.Numerals(column_of(["5.000000000000000000e+00", "-9.900000000000000000e+01"])).vector(".")
    assert (found.values.tolist(), found.values.dtype, found.scale) == ([5, -99], "int64", 1)

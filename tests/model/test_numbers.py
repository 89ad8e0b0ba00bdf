import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netflow.model.numbers import exact, exact_text, parse, show


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", Fraction(1, 10)),
        (" 1/3 ", Fraction(1, 3)),
        ("-2.50e2", -250),
        (".5", Fraction(1, 2)),
        ("5.", 5),
        ("007", 7),
        ("6/3", 2),
        ("1e40", 10**40),
        ("1e-40", Fraction(1, 10**40)),
        ("9" * 40, 10**40 - 1),
        ("inf", math.inf),
    ],
)
def test_text_is_read_exactly(text, value):
    assert (parse(text), type(parse(text))) == (value, type(value))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        *((text, "not a number") for text in ("ten", "", ".", "nan", "1_000", "1/2/3", "-inf", "e5")),
        ("1/0", "divides by zero"),
        ("1e999999999", "exponent"),
        ("1e-41", "exponent"),
        ("1" + "0" * 5000, "exponent"),
        ("1" * 41, "40 digits"),
    ],
)
def test_other_text_is_refused_with_the_cause(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        parse(text)


def test_a_float_means_the_decimal_that_it_prints_as():
    assert {exact(0.1), exact(np.float32(0.1)), exact(np.float64(0.1)), exact(Decimal("0.10"))} == {Fraction(1, 10)}


@given(st.fractions(-(10**15), 10**15, max_denominator=10**15))
def test_what_is_spelled_reads_back_the_same(value):
    assert parse(exact_text(value)) == value


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1475, "1,475"),
        (Fraction(79091737, 10), "7,909,173.7"),
        (Fraction(100, 3), "100/3"),
        (Fraction(1000, 997), "≈1.00301"),
        (math.inf, "∞"),
        (24.999999999999996, "25"),
        (-0.0, "0"),
    ],
)
def test_numbers_are_shown_as_people_write_them(value, text):
    assert show(value) == text

from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from netflow.whatif.piecewise import breakpoints, simplest_in

kinks = st.lists(st.fractions(Fraction(1, 50), Fraction(4999, 50), max_denominator=50), max_size=6, unique=True)


@pytest.mark.parametrize("sign", [1, -1])
@given(kinks)
def test_finds_exactly_the_breakpoints_of_a_convex_or_concave_function(sign, kinks):
    found = breakpoints(lambda x: sign * sum(abs(x - kink) for kink in kinks) + 3 * x, 0, 100)
    assert list(found) == [*sorted(kinks), 100]


@given(kinks)
def test_finds_them_closely_through_rounding_error(kinks):
    assume(all(b - a > Fraction(1, 20) for a, b in pairwise(sorted(kinks))))
    found = breakpoints(lambda x: sum(0.1 * abs(float(x) - float(kink)) for kink in kinks) + 0.7, 0, 100)
    assert list(map(float, found)) == pytest.approx([*map(float, sorted(kinks)), 100], abs=1e-4)


def test_the_simplest_number_has_the_smallest_denominator():
    assert simplest_in(Fraction(33, 100), Fraction(34, 100)) == Fraction(1, 3)
    assert simplest_in(Fraction(-34, 100), Fraction(-33, 100)) == Fraction(-1, 3)

import math
import operator
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netflow.model.vector import Vector

near_overflow = st.sampled_from([2**31, 2**61, 2**62 - 1, 2**62, 2**63, 10**40]).flatmap(lambda n: st.integers(-n, n))
numbers = st.integers(-9, 9) | near_overflow | st.fractions() | st.fractions(max_denominator=10**70)
pairs = st.lists(st.tuples(numbers, numbers), max_size=6)


@pytest.mark.parametrize("operation", ["add", "sub", "mul", "lt", "le", "gt", "ge"])
@given(pairs)
def test_arithmetic_equals_pythons_whatever_the_size(operation, pairs):
    apply = getattr(operator, operation)
    left, right = Vector.of(a for a, _ in pairs), Vector.of(b for _, b in pairs)
    assert list(apply(left, right)) == [apply(a, b) for a, b in pairs]


@given(pairs)
def test_sums_are_exact(pairs):
    left, right = Vector.of(a for a, _ in pairs), Vector.of(b for _, b in pairs)
    assert left.dot(right) == sum(a * b for a, b in pairs)
    halves = left.sum_by(np.arange(len(pairs)) % 2, 2)
    assert list(halves) == [sum(a for a, _ in pairs[start::2]) for start in (0, 1)]
    assert Vector.join(left, right).sum() == sum(a + b for a, b in pairs)


def test_repeated_doubling_never_overflows():
    vector = Vector.of([3, -3])
    for _ in range(70):
        vector = vector + vector
    assert vector == [3 * 2**70, -3 * 2**70]


def test_unlimited_is_above_every_number_and_stays_unlimited():
    vector = Vector.of([math.inf, Fraction(1, 2)])
    assert (vector > 10**60).tolist() == [True, False]
    assert (vector - 1) * 2 == [math.inf, -1]
    assert vector.dot(Vector.of([0, 4])) == 2
    with pytest.raises(ArithmeticError):
        vector * 0

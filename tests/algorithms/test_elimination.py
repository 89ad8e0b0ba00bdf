import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from netflow.algorithms.kit.elimination import null_space

coefficients = st.just(0) | st.fractions(-3, 3, max_denominator=3)


@given(st.lists(st.lists(coefficients, min_size=5, max_size=5), min_size=1, max_size=6))
def test_the_null_space_solves_the_equations_and_has_the_right_dimension(rows):
    basis = null_space((dict(enumerate(row)) for row in rows), range(5))
    assert len(basis) == 5 - np.linalg.matrix_rank(np.array(rows, dtype=float))
    for free, solution in basis.items():
        assert {unknown: solution[unknown] for unknown in basis if unknown in solution} == {free: 1}
        assert all(sum(row[unknown] * value for unknown, value in solution.items()) == 0 for row in rows)

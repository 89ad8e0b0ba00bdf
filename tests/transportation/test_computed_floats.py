"""Matrices that are converted all together: computed floats, and typed decimals."""

from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.optimize import linear_sum_assignment

import netflow
from netflow.transportation import frames
from tests.examples import seeds


@pytest.mark.parametrize("maximise", [False, True])
@pytest.mark.parametrize("barrier", [np.inf, 1e9, 1e30])
@given(seed=seeds)
def test_floats_kept_as_floats_give_scipys_total_and_the_exact_prices(maximise, barrier, seed):
    random = np.random.default_rng(seed)
    costs = random.random(random.integers(20, 30, 2)) * 1e-3
    costs[(random.random(costs.shape) < 0.3) & ~np.eye(*costs.shape, dtype=bool)] = -barrier if maximise else barrier
    with patch.object(frames, "EXACT_PAIRS", 0):
        plan = netflow.assignment(pd.DataFrame(costs), maximise=maximise)
    with patch("netflow.solving.bipartite._FIRST_PAIRS", costs.size):
        exact = netflow.assignment(pd.DataFrame(costs), maximise=maximise)
    assert (plan.tolerance, exact.tolerance) == (1e-7, 0)
    assert plan.objective == pytest.approx(costs[linear_sum_assignment(costs, maximise)].sum(), rel=1e-12)
    assert plan.flows.equals(exact.flows)
    assert np.allclose([*plan.row_prices, *plan.column_prices], [*exact.row_prices, *exact.column_prices], atol=1e-14)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("corner", ["0.1", "0.000000000000123", "-123456000000"])
def test_typed_decimals_stay_exact_in_a_matrix_of_any_size(dtype, corner, monkeypatch):
    monkeypatch.setattr(frames, "EXACT_PAIRS", 0)
    plan = netflow.assignment(pd.DataFrame([[float(corner), 9000.5], [7, 0.2]], dtype=dtype))
    assert (plan.objective, plan.tolerance) == (Fraction(corner) + Fraction("0.2"), 0)


@pytest.mark.parametrize("supply", [[0.1 + 0.7], [0.5, 0.25]], ids=["by rounding", "truly"])
def test_floats_kept_as_floats_may_have_less_supply_than_demand(supply, monkeypatch):
    monkeypatch.setattr(frames, "EXACT_PAIRS", 0)
    plan = netflow.transportation(pd.DataFrame([[2**0.5, 3**0.5]] * len(supply)), supply, [0.1, 0.7])
    assert plan.objective == pytest.approx(0.1 * 2**0.5 + (sum(supply) - 0.1) * 3**0.5)


def test_floats_kept_as_floats_are_proved_when_far_larger_prices_drown_them(monkeypatch):
    monkeypatch.setattr(frames, "EXACT_PAIRS", 0)
    plan = netflow.transportation(pd.DataFrame([[2**0.5, np.nan], [np.nan, 3**0.5]]) * 1e-20, [7, 2], [1, 9])
    assert (plan.flows.to_numpy().tolist(), plan.tolerance) == ([[1, 0], [0, 2]], 1e-7)

import math
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from scipy.optimize import linear_sum_assignment, linprog

from netflow import InputError
from netflow.transportation import assignment, transportation
from tests.examples import seeds

METHODS = ["auto", "network-simplex", "bit-scaling"]
COSTS = pd.DataFrame({"Bern": [4, 6], "Graz": [5, 9]}, index=["Lyon", "Metz"])


def random_costs(rng):
    height, width, top = rng.randint(1, 6), rng.randint(1, 6), rng.choice([2, 30])
    forbidden, lowest, unit = rng.choice([0, 0.2, 0.6]), rng.choice([0, -top]), rng.choice([1, 4])
    cells = [math.nan if rng.random() < forbidden else rng.randint(lowest, top) / unit for _ in range(height * width)]
    return pd.DataFrame(np.reshape(cells, (height, width)))


def random_problem(seed):
    rng = random.Random(seed)
    costs = random_costs(rng)
    supply, demand = (np.array([rng.randint(0, 8) / 2 for _ in range(count)]) for count in costs.shape)
    if rng.random() < 0.4:
        (supply if supply.sum() < demand.sum() else demand)[0] += abs(supply.sum() - demand.sum())
    return costs, supply, demand, rng.random() < 0.5


def by_linear_program(costs, supply, demand, maximise):
    """The most that can be sent, and the best total for sending that much."""
    height, width = costs.shape
    sums = np.vstack([np.kron(np.eye(height), np.ones(width)), np.kron(np.ones(height), np.eye(width))])
    cells = costs.to_numpy().ravel()
    limits = {"A_ub": sums, "b_ub": [*supply, *demand], "bounds": [(0, 0 if np.isnan(c) else None) for c in cells]}
    most, sign = -linprog(-np.ones(cells.size), **limits).fun, -1 if maximise else 1
    return most, sign * linprog(sign * np.nan_to_num(cells), A_eq=[np.ones(cells.size)], b_eq=[most], **limits).fun


@pytest.mark.parametrize("method", METHODS)
@given(seed=seeds)
def test_random_plans_agree_with_a_linear_program_and_their_prices_prove_it(method, seed):
    costs, supply, demand, maximise = random_problem(seed)
    plan = transportation(costs, supply, demand, maximise=maximise, method=method)
    most, best = by_linear_program(costs, supply, demand, maximise)
    flows, cells = plan.flows.to_numpy(), costs.to_numpy()
    assert (flows.sum(), np.nansum(flows * cells)) == pytest.approx((most, best))
    assert not flows[np.isnan(cells)].any()
    assert list(flows.sum(axis=1) + plan.left_over) == list(supply)
    assert list(flows.sum(axis=0) + plan.short) == list(demand)
    if most < min(supply.sum(), demand.sum()) - 1e-6:
        assert (plan.status, plan.objective, plan.row_prices) == ("infeasible", None, None)
        return
    assert plan.status == "optimal"
    sign = -1 if maximise else 1
    reduced = sign * (cells - np.add.outer(plan.row_prices.to_numpy(), plan.column_prices.to_numpy()))
    assert not (reduced < 0).any()
    assert not reduced[flows > 0].any()
    assert (sign * (plan.row_prices if supply.sum() >= demand.sum() else plan.column_prices) <= 0).all()
    assert plan.objective == supply @ plan.row_prices + demand @ plan.column_prices == pytest.approx(best)


@given(seed=seeds)
def test_a_price_on_the_side_with_more_to_spare_is_the_change_from_one_more_unit(seed):
    costs, supply, demand, maximise = random_problem(seed)
    plan = transportation(costs, supply, demand, maximise=maximise, method=METHODS[seed % 3])
    assume(plan.status == "optimal")
    spare, prices = (supply, plan.row_prices) if supply.sum() >= demand.sum() else (demand, plan.column_prices)
    spare[place := seed % len(spare)] += 0.5
    more = transportation(costs, supply, demand, maximise=maximise)
    assert 2 * (more.objective - plan.objective) == prices[place]


@pytest.mark.parametrize("method", METHODS)
@given(seed=seeds)
def test_random_assignments_agree_with_scipy(method, seed):
    costs, maximise = random_costs(random.Random(seed)), seed % 2 == 0
    plan = assignment(costs, maximise=maximise, method=method)
    barred = costs.fillna(-math.inf if maximise else math.inf)
    try:
        chosen = linear_sum_assignment(barred, maximize=maximise)
    except ValueError:
        assert plan.status == "infeasible"
    else:
        assert plan.objective == barred.to_numpy()[chosen].sum() == assignment(barred, maximise=maximise).objective
        assert len(plan.pairs) == min(costs.shape)


@pytest.mark.parametrize("size", [8, 60])
def test_costs_with_every_digit_of_a_float_are_assigned_as_scipy_does(size):
    cells = np.random.default_rng(size).random((size, size + 1))
    plan, (rows, columns) = assignment(pd.DataFrame(cells)), linear_sum_assignment(cells)
    assert list(plan.pairs["to"]) == list(columns)
    assert float(plan.objective) == pytest.approx(cells[rows, columns].sum())
    assert plan.row_prices.sum() + plan.column_prices.sum() == pytest.approx(float(plan.objective))


def test_the_answer_keeps_the_labels_and_leaves_the_costs_alone():
    costs = COSTS.rename_axis(index="plant", columns="shop")
    before = costs.copy()
    plan = transportation(costs, pd.Series({"Metz": 25, "Lyon": 30}), {"Graz": 20, "Bern": 30})
    pd.testing.assert_frame_equal(plan.flows, pd.DataFrame([[10, 20], [20, 0]], costs.index, costs.columns))
    assert plan.pairs.to_numpy().tolist() == [["Lyon", "Bern", 10, 4], ["Lyon", "Graz", 20, 5], ["Metz", "Bern", 20, 6]]
    assert plan.left_over.to_dict() == {"Lyon": 0, "Metz": 5}
    assert (plan.row_prices.to_dict(), list(plan.column_prices)) == ({"Lyon": -2, "Metz": 0}, [6, 7])
    pd.testing.assert_frame_equal(costs, before)


def test_when_demand_is_larger_all_supply_is_sent_and_the_summary_says_who_is_short():
    plan = transportation(COSTS, [10, 10], [15, 15])
    assert (plan.status, plan.summary) == ("optimal", "Cheapest plan: send 20 at cost 105. Short: Graz (10).")


def test_a_row_and_a_column_with_one_name_are_two_places():
    plan = transportation(pd.DataFrame([[9, 1], [1, 9]], ["a", "b"], ["a", "b"]), [2, 3], [3, 2])
    assert plan.flows.to_numpy().tolist() == [[0, 2], [3, 0]]


def test_names_that_look_like_margins_or_like_each_other_are_ordinary():
    costs = pd.DataFrame([[1, 5, 5], [5, 1, 5], [5, 5, 1]], ["Demand", 1, "1"], ["Supply", "Total", "1 (to)"])
    assert assignment(costs).pairs["from"].tolist() == ["Demand", 1, "1"]


def test_labels_may_have_several_levels():
    rows = pd.MultiIndex.from_tuples([("FR", "Lyon"), ("FR", "Metz")])
    plan = transportation(COSTS.set_axis(rows), {("FR", "Metz"): 1, ("FR", "Lyon"): 0}, [1, 0])
    assert plan.pairs["from"].tolist() == [("FR", "Metz")]


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", "object", "string"])
def test_decimals_are_exact_in_any_type_of_column(dtype):
    costs = pd.DataFrame([[0.1, None], [None, 0.2]]).astype(dtype)
    assert assignment(costs).objective == Fraction(3, 10)


def test_an_impossible_assignment_says_who_is_left_over_and_why():
    costs = pd.DataFrame([[1, None, None], [2, None, None], [3, 4, 5]], ["Ann", "Bo", "Cy"], ["saw", "drill", "paint"])
    plan = assignment(costs)
    assert plan.summary == (
        "No full assignment exists. The best partial one: 2 pairs at cost 5. Left over: Bo. Unfilled: paint."
    )
    assert plan.reason == "Ann and Bo can only be paired with saw: 2 can't share 1."


@pytest.mark.parametrize(
    ("supply", "reason"),
    [
        ([5, 50], "Graz needs 20, but can only be served by Lyon, where supply is 5."),
        ([5, 20], "Metz has 20 to send, but can only reach Bern, where demand is 10."),
    ],
)
def test_forbidden_pairs_that_block_a_plan_are_explained_from_the_side_with_less(supply, reason):
    assert transportation(COSTS.replace(9, math.nan), supply, [10, 20]).reason == reason


@pytest.mark.parametrize(
    ("costs", "supply", "message"),
    [
        (COSTS.to_numpy(), [1, 1], "must be a DataFrame"),
        (pd.DataFrame(), [], "is empty"),
        (COSTS.set_axis(["a", "a"]), [1, 1], 'Two rows of the costs are named "a"'),
        (COSTS.reset_index(), [1, 1], 'column "index": In row "0", "Lyon" is not a number.*in the index'),
        (COSTS.replace(9, -math.inf), [1, 1], 'column "Graz": In row "Metz"'),
        (COSTS, [1], "has 1 amount, but the costs have 2 rows"),
        (COSTS, 5, "a Series, a dict or a list"),
        (COSTS, [1, -2], "The supply of Metz is -2"),
        (COSTS, [1, math.nan], 'In the supply of "Metz"'),
        (COSTS, [1, math.inf], "is not finite"),
        (COSTS, {"Lyon": 1, "Mets": 1}, "lacks 'Metz' and has the unknown 'Mets'"),
        (COSTS, pd.Series([1, 1, 1], ["Lyon", "Metz", "Metz"]), "names a row twice"),
    ],
)
def test_bad_input_is_named(costs, supply, message):
    with pytest.raises(InputError, match=message):
        transportation(costs, supply, [1, 1])


def test_a_method_for_another_problem_is_refused():
    with pytest.raises(InputError, match="network-simplex, bit-scaling"):
        assignment(COSTS, method="gub")


def test_a_supply_that_is_the_float_sum_of_the_demands_leaves_nobody_short():
    plan = transportation(pd.DataFrame([[1, 1]]), [0.1 + 0.7], [0.1, 0.7])
    assert (plan.summary, plan.short.tolist()) == ("Cheapest plan: send 0.8 at cost 0.8.", [0, 0])

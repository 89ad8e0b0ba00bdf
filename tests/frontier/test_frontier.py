import itertools
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings

import netflow
from benchmarks.frontier import generate
from netflow import Arc, Network, Node
from netflow.frontier import solving, weighted_lemon
from netflow.model.instance import Problem
from netflow.model.options import Options, Watch
from netflow.solve import solve_with
from tests.boundaries import as_if_large, assert_corners, awkward_network, expected_corners, solve, tied_network
from tests.command import run
from tests.examples import files, load, seeds
from tests.plans import feasible_value

PAPERS_POINTS = [(60, 64), (62, 58), (66, 53), (74, 47)]
both_methods = pytest.mark.parametrize("method", ["auto", "bins"])
both_problems = pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
with_and_without_time = pytest.mark.parametrize("timed", [False, True])
fewer = settings(max_examples=settings().max_examples // 4)


@pytest.fixture(scope="module")
def paper():
    return solve(load("parpalea"), horizon=4)


def one_unit(*costs):
    return Network.build([Arc("s", "t", cost=a, cost2=b) for a, b in costs], [Node("s", 1), Node("t", -1)])


def assert_both_methods_agree_with_an_lp(network, problem, horizon):
    auto, bins = (solve(network, problem, horizon=horizon, method=method) for method in ("auto", "bins"))
    assert_corners(auto, expected_corners(network, problem, horizon))
    assert (bins.status, bins.points, bins.tolerance, auto.tolerance) == (auto.status, auto.points, 0, 0)
    assert auto.status != "optimal" or "LEMON" in auto.engine
    with as_if_large():
        walked = solve(network, problem, horizon=horizon)
    assert (walked.points, walked.tolerance) == (auto.points, 0)
    assert auto.status != "optimal" or ("parametric" if len(auto.points) > 4 else "LEMON") in walked.engine


@both_methods
def test_the_papers_example_has_its_four_points(method):
    answer = run("solve", *files("parpalea"), "--horizon", 4, "--method", method, "--json").json
    assert (answer["problem"], answer["method"], answer["complete"]) == ("frontier", method, True)
    assert answer["points"] == [list(point) for point in PAPERS_POINTS]


@with_and_without_time
@fewer
@given(seed=seeds)
def test_ties_and_free_arcs_give_exactly_the_corners_of_an_lp_search(timed, seed):
    network, horizon = tied_network(seed, timed=timed)
    assert_both_methods_agree_with_an_lp(network, "min-cost", horizon)


@both_problems
@with_and_without_time
@fewer
@given(seed=seeds)
def test_awkward_networks_give_exactly_the_corners_of_an_lp_search(problem, timed, seed):
    network, horizon = awkward_network(seed, problem, timed=timed)
    assert_both_methods_agree_with_an_lp(network, problem, horizon)


@with_and_without_time
@pytest.mark.parametrize("kind", ["tied", "min-cost", "min-cost-max-flow"])
@fewer
@given(seed=seeds)
@example(seed=2112871)  # On these two, warm starts drift until the check fails.
@example(seed=2945)
@example(seed=2517042637)  # Under the weights of an edge, the two costs of an arc cancel.
def test_shares_costs_and_time_together_agree_with_an_lp_in_fractions_and_in_floats(timed, kind, seed):
    problem, features = "min-cost" if kind == "tied" else kind, {"timed": timed, "shares": True}
    network, horizon = tied_network(seed, **features) if kind == "tied" else awkward_network(seed, kind, **features)
    expected = expected_corners(network, problem, horizon)
    assert_corners(solve(network, problem, horizon=horizon), expected)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solving, "EXACT_FIRST_ARCS", 0)
        assert_corners(solve(network, problem, horizon=horizon), expected)


def test_the_random_networks_reach_every_outcome():
    results = [solve(awkward_network(seed, "min-cost")[0]) for seed in range(80)]
    assert {result.status for result in results} == {"optimal", "infeasible", "unbounded"}
    corners = Counter(min(len(solve(tied_network(seed)[0]).points), 4) for seed in range(80))
    assert sorted(corners) == [1, 2, 3, 4]


@both_problems
@fewer
@given(seed=seeds)
def test_the_plan_at_each_corner_and_under_each_budget_is_feasible_and_costs_what_it_says(problem, seed):
    result = solve(awkward_network(seed, problem)[0], problem)
    instance, arcs = result.instance, result.network.arcs
    wanted = [(result.plan(corner), point) for corner, point in enumerate(result.points)]
    for left, right in itertools.pairwise(result.points):
        point = tuple(Fraction(a + 2 * b, 3) for a, b in zip(left, right, strict=True))
        wanted += [(result.within_budget(cost=point[0]), point), (result.within_budget(cost2=point[1]), point)]
    for plan, point in wanted:
        assert feasible_value(instance, plan.flows) == result.flow_value
        assert (abs(plan.flows).dot(arcs.cost), abs(plan.flows).dot(arcs.cost2)) == (plan.cost, plan.cost2) == point


def test_a_generous_budget_gives_the_far_end_and_a_tight_one_says_what_is_possible(paper):
    assert (paper.within_budget(cost=1000).point, paper.within_budget(cost2="inf").point) == ((74, 47), (60, 64))
    assert paper.within_budget(cost2=50).summary == "Best plan with cost2 at most 50: cost 70 and cost2 50."
    with pytest.raises(netflow.InputError, match=r"No plan keeps cost2 within 46\.5\. The least possible is 47"):
        paper.within_budget(cost2=46.5)


@pytest.mark.parametrize(
    ("ask", "complaint"),
    [
        (lambda result: result.within_budget(), "for one criterion"),
        (lambda result: result.within_budget(cost=70, cost2=60), "for one criterion"),
        (lambda result: result.within_budget(cost="lots"), "not a number"),
        (lambda result: result.plan(4), "from 0 to 3"),
        (lambda result: result.plan(0.5), "from 0 to 3"),
    ],
)
def test_a_bad_request_for_a_plan_names_the_remedy(paper, ask, complaint):
    with pytest.raises(netflow.InputError, match=complaint):
        ask(paper)


def test_the_changes_between_the_papers_first_corners_are_its_first_cycle(paper):
    changes = paper.plan(1).changes_from(paper.plan(0))
    rows = set(zip(changes["from"], changes["to"], changes["departs"], changes["change"], strict=True))
    assert rows == {("2", "3", 2, 2), ("3", "5", 3, 2), ("2", "5", 2, -2)}
    assert (sum(changes["cost_change"]), sum(changes["cost2_change"])) == (2, -6)


@pytest.mark.parametrize("horizon", [None, 4])
def test_the_table_of_plans_adds_up_to_the_points(horizon):
    result = solve(load("parpalea"), horizon=horizon)
    plans, points = result.to_pandas("plans"), result.to_pandas("points")
    plans["cost2"] = plans.flow * result.network.arcs.cost2.floats()[plans.arc]
    assert list(plans.groupby("corner").cost2.sum()) == list(points.cost2) == [point.cost2 for point in result.points]
    assert list(points.exchange_rate[1:3]) == pytest.approx([1 / 3, 4 / 5])


@both_methods
def test_dominated_ends_and_points_inside_an_edge_are_no_corners(method):
    for costs in itertools.islice(
        itertools.permutations([(0, 9), (0, 4), (1, 2), (2, 0), (7, 0), (1, 2)]), 0, None, 29
    ):
        assert solve(one_unit(*costs), method=method).points == [(0, 4), (2, 0)]


@both_methods
def test_a_boundary_of_one_point_is_a_normal_answer(method):
    result = solve(one_unit((3, 5), (3, 1), (4, 1)), method=method)
    assert (result.status, result.points, result.plan(0).flows) == ("optimal", [(3, 1)], [0, 1, 0])
    assert result.summary.startswith("No trade-off")


@both_methods
def test_without_demands_no_corner_gives_up_flow(method):
    arcs = [Arc("s", "a", 3), Arc("a", "t", cost=1, cost2=900), Arc("a", "t", 2, cost=800, cost2=1)]
    result = solve(Network.build(arcs), method=method)
    assert (result.flow_value, result.points) == (3, [(3, 2700), (1601, 902)])


@both_methods
def test_an_unbounded_second_cost_is_named_with_its_cycle(method):
    arcs = [Arc("s", "t", cost2=1), Arc("a", "b", cost=5, cost2=-3), Arc("b", "a", cost2=1)]
    result = solve(Network.build(arcs, [Node("s", 1), Node("t", -1)], cost2_name="CO2"), method=method)
    assert (result.status, result.points, result.proof_arcs) == ("unbounded", [], (1, 2))
    assert "(CO2) can fall without end" in result.summary
    with pytest.raises(netflow.InputError, match="There is no plan"):
        result.plan(0)


@both_methods
def test_a_horizon_too_short_gives_the_shortest_that_works(method):
    outcome = run("solve", *files("parpalea"), "--horizon", 1, "--method", method, "--json")
    assert (outcome.status, outcome.json["shortest_horizon"], outcome.json["points"]) == (1, 3, [])
    assert "The shortest that works is 3" in outcome.json["summary"]


def test_a_network_with_no_second_cost_is_told_which_column_to_add():
    with pytest.raises(netflow.InputError, match="add a column named cost2"):
        solve(load("tlas_table1"))


def scaled(network, flow, cost, cost2):
    arcs = network.arcs
    arcs = replace(arcs, capacity=arcs.capacity * flow, cost=arcs.cost * cost, cost2=arcs.cost2 * cost2)
    return replace(network, arcs=arcs, nodes=replace(network.nodes, supply=network.nodes.supply * flow))


@pytest.mark.parametrize("units", [(10**17, 1, 1), (10**9, 10**7 + 1, 10**6 + 3), (1, Fraction(1, 10**30), 10**30)])
@fewer
@given(seed=seeds)
def test_numbers_near_and_beyond_int64_give_the_exact_scaled_corners(units, seed):
    network, (flow, cost, cost2) = tied_network(seed)[0], units
    corners = [(a * flow * cost, b * flow * cost2) for a, b in solve(network).points]
    assert solve(scaled(network, *units)).points == corners


def test_weights_too_wide_for_int64_are_rounded_and_the_answer_stays_exact():
    rng, network = np.random.default_rng(3), generate(30, 150, 8)
    arcs = [
        replace(arc, capacity=arc.capacity * 10**7 + a, cost=arc.cost * 1000 + b, cost2=arc.cost2 * 1000 + c)
        for arc, (a, b, c) in zip(network.arcs, rng.integers(1000, size=(150, 3)).tolist(), strict=True)
    ]
    network = Network.build(arcs, [replace(node, supply=node.supply * 10**7) for node in network.nodes])
    result = solve(network)
    assert result.points[-1].cost - result.points[0].cost > 2**63 // 10**6
    assert ("LEMON" in result.engine, result.points) == (True, solve(network, method="bins").points)


@pytest.mark.parametrize(("flow", "engine"), [(1, "LEMON"), (10**17, "HiGHS")])
def test_a_large_network_too_wide_for_int64_is_solved_to_a_tolerance(monkeypatch, flow, engine):
    monkeypatch.setattr(solving, "EXACT_FIRST_ARCS", 10)
    network = generate(30, 150, 8)
    result = solve(scaled(network, flow, 10**15, Fraction(1, 10**9)))
    assert (engine in result.engine, result.tolerance) == (True, 1e-7)
    assert np.array(result.points) / [1e15, 1e-9] / flow == pytest.approx(np.array(solve(network).points))
    assert result.within_budget(cost=result.points[0].cost).point == result.points[0]


@pytest.mark.parametrize("column", ["cost", "cost2"])
@pytest.mark.parametrize("kind", ["tied", "min-cost", "min-cost-max-flow"])
@fewer
@given(seed=seeds)
def test_computed_costs_in_either_criterion_give_the_corners_of_an_lp_search(column, kind, seed):
    problem = "min-cost" if kind == "tied" else kind
    network = (tied_network(seed) if kind == "tied" else awkward_network(seed, kind))[0]
    arcs = [replace(arc, **{column: float(getattr(arc, column)) * 1000 * math.pi / 997}) for arc in network.arcs]
    network = Network.build([*arcs, Arc("x", "y", cost=1e-3 / 7, cost2=1e-3 / 7)], network.nodes, cost2_name="CO2")
    with as_if_large():
        walked = solve(network, problem)
    expected = expected_corners(network, problem, None)
    for result in (walked, solve(network, problem)):
        if result.status != "unbounded":  # The last digit may make a free cycle pay, which the LP does not see.
            assert_corners(result, expected)
        assert result.status != "optimal" or ("LEMON" in result.engine, result.tolerance) == (True, 1e-7)


def test_where_the_walk_gives_up_dichotomic_search_goes_on(monkeypatch):
    network = generate(100, 800, 20)
    whole = solve(network).points
    monkeypatch.setattr(weighted_lemon, "pivots_worth_a_corner", lambda _: 0)
    for pivots in (0, 40, 150):
        monkeypatch.setattr(weighted_lemon, "spare_pivots", lambda _, pivots=pivots: pivots)
        assert solve(network).points == whole
        with as_if_large():
            assert solve(network).points == whole


class Countdown(Watch):
    """Runs out after ``time_limit`` reports of progress, so that no test depends on the clock."""

    def tick(self, text, fraction=None):
        object.__setattr__(self, "time_limit", self.time_limit - 1)
        if self.time_limit < 0:
            raise self.out_of_time()


def test_stopped_early_it_has_the_ends_says_so_and_is_no_further_off_than_it_says():
    network = generate(100, 800, 20)
    whole, leeways = np.array(solve(network).points), []
    for ticks in (5, 6, 9, 20, 60, 100):
        part = solve_with(network, Problem.FRONTIER, Options(watch=Countdown(ticks)))
        found = np.array(part.points)
        assert part.summary.startswith("Stopped at the time limit")
        assert (part.to_dict()["complete"], part.plan(-1).point) == (False, tuple(whole[-1]))
        assert (found[[0, -1]] == whole[[0, -1]]).all()
        assert 0 < max(np.interp(whole[:, 0], *found.T) - whole[:, 1]) <= part.leeway.cost2 + 1e-6
        assert 0 < max(np.interp(whole[:, 1], *found[::-1, ::-1].T) - whole[:, 0]) <= part.leeway.cost + 1e-6
        leeways.append(part.leeway.cost2)
    assert leeways == sorted(leeways, reverse=True)
    assert leeways[3] < leeways[0] / 10, "wide gaps come first"
    with pytest.raises(netflow.TimeLimitError):
        solve_with(network, Problem.FRONTIER, Options(watch=Countdown(2)))


def test_the_boundary_is_sketched_from_its_ends_inwards_and_progress_only_rises():
    sketches, fractions = [], []
    options = Options(watch=Watch(progress=lambda _, fraction: fractions.append(fraction or 0)))
    points = solve_with(generate(100, 800, 20), Problem.FRONTIER, options, sketches.append).points
    assert sketches[0] == [points[0], points[-1]]
    assert len(sketches) > 3
    assert all(len(rough) < len(finer) for rough, finer in itertools.pairwise(sketches))
    assert fractions == sorted(fractions)
    assert 0.9 < fractions[-1] <= 1


def test_plans_are_kept_as_differences():
    result = solve(generate(100, 800, 20))
    assert len(result.boundary.plans.arcs) < len(result.points) * 800 / 20


def test_loads_over_time_count_both_directions_of_an_arc():
    arcs = [
        Arc("a", "b", 9, cost=1, cost2=1, transit_time=1, undirected=True),
        Arc("a", "t", cost=1, cost2=2, period=2),
    ]
    result = netflow.solve(Network.build(arcs, [Node("a", 4), Node("t", -4)]), "frontier", horizon=2)
    assert (result.flows, result.loads(), result.plan(0).loads()) == ([0, 4], [8, 4], [8, 4])

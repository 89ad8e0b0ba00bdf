import json
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import example, given, settings

import netflow
from benchmarks.multicommodity import by_plain_lp, grid
from netflow import Arc, Commodity, InputError, LimitError, Network, Node, verify
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.samples import samples, samples_for
from netflow.solving.engines.highs import Highs
from netflow.solving.engines.paths import generation
from netflow.solving.formulation import Formulation
from netflow.solving.posing import pose
from tests import command
from tests.commodities import MAX_FLOW, MIN_COST, PROBLEMS, assert_agrees, expected, random_commodities
from tests.examples import FOLDER, seeds

both_methods = pytest.mark.parametrize("method", ["auto", "gub"])
fewer = settings(max_examples=settings.default.max_examples // 2)


def pair(name, source, sink, amount=math.inf, costs=None):
    return Commodity(name, {source: amount}, {sink: amount}, costs or {})


def solve(arcs, commodities, problem=None, nodes=(), **options):
    return netflow.solve(Network.build(arcs, nodes, commodities), problem, **options)


@pytest.mark.parametrize("shares", [False, True])
@pytest.mark.parametrize("problem", PROBLEMS)
@fewer
@given(seeds)
def test_auto_agrees_with_an_lp_and_its_routes_add_up_to_its_flows(problem, shares, seed):
    result = netflow.solve(random_commodities(seed, problem, shares=shares), problem)
    assert_agrees(result)
    json.dumps(result.to_dict(), allow_nan=False)
    if result.flows is not None:
        routes, flows, by_routes, by_arcs = result.tables()["routes"], result.tables()["flows"], Counter(), Counter()
        for name, route, flow in zip(routes["commodity"], routes["route"], routes["flow"], strict=True):
            for leg in pairwise(route.split(" → ")):
                by_routes[name, *leg] += float(flow)
        for *leg, flow in zip(flows["commodity"], flows["from"], flows["to"], flows["flow"], strict=True):
            by_arcs[tuple(leg)] += float(flow)
        assert by_routes == pytest.approx(by_arcs)
        assert float(routes["total_cost"].sum()) == pytest.approx(float(result.cost), abs=1e-9)


def by_one_program(instance, watch):
    formulation = Formulation(instance)
    return formulation.solve(Highs(formulation.program, watch))


@pytest.mark.parametrize("engine", [generation.solve, by_one_program])
@pytest.mark.parametrize("problem", PROBLEMS)
@fewer
@given(seeds)
@example(286983)  # Nothing can be delivered, but flow goes round through a sink.
def test_each_engine_proves_its_own_answer_with_no_help_from_the_exact_method(engine, problem, seed):
    instance = pose(random_commodities(seed, problem, most_nodes=12), Problem(problem))
    routing = engine(instance, Watch())
    verify.check(instance, routing)
    assert routing.status == expected(instance.network, problem)[0]


def test_a_congested_grid_agrees_with_the_plain_lp():
    network = grid(side=7, commodities=25)
    result = netflow.solve(network)
    assert (result.engine, len(result.proof_arcs) > 5) == (generation.NAME, True)
    assert float(result.objective) == pytest.approx(by_plain_lp(network, math.inf), rel=1e-9)


@both_methods
def test_the_triangle_has_a_fractional_optimum_and_json_tells_each_commodity(method):
    answer = command.run("solve", *FOLDER.glob("triangle_*"), "--method", method, "--json").json
    assert (answer["problem"], answer["objective"], answer["tolerance"]) == (MAX_FLOW, 1.5, 0)
    assert [arc["flow"] for arc in answer["arcs"]] == [1, 1, 1]
    assert answer["prices"] == [{"arc": arc, "price": 0.5} for arc in range(3)]
    flows = [{"arc": 0, "from": "a", "to": "b", "flow": 0.5}, {"arc": 1, "from": "b", "to": "c", "flow": 0.5}]
    red = {"commodity": "red", "demand": None, "delivered": 0.5, "total_cost": 0, "flows": flows}
    assert answer["commodities"][0] == red


@both_methods
def test_too_much_demand_names_the_lanes_and_the_fraction_that_fits(method):
    result = netflow.solve(samples()["bridge_too_narrow"].network, method=method)
    assert result.summary == "Infeasible: at most 17 of the 19 demanded fits, which is 89.4%."
    assert "the capacity of C → D (6), A → E (7) and B → F (4)" in result.reason
    assert (result.fraction_that_fits, result.proof_arcs, result.flows) == (Fraction(17, 19), (2, 5, 6), None)
    assert result.tables()["commodities"]["fits"].sum() == 17


@both_methods
def test_a_lane_that_its_own_demand_just_fills_is_not_blamed(method):
    result = solve(
        [Arc("a", "b", 5), Arc("c", "d", 5)], [pair("x", "a", "b", 5), pair("y", "c", "d", 6)], method=method
    )
    assert result.proof_arcs == (1,)


@both_methods
def test_an_unreachable_sink_is_named(method):
    lanes, commodities = [Arc("a", "b", 9), Arc("c", "b", 9)], [pair("tea", "a", "b", 1), pair("rice", "a", "c", 3)]
    words = "No route leads from a source to the sink of rice at c."
    result = solve(lanes, commodities, method=method)
    assert (result.reason.startswith(words), result.fraction_that_fits, result.proof_arcs) == (True, 0.25, ())
    assert words in solve(lanes, commodities, MAX_FLOW, method=method).notices
    assert "sink of tea at b" in solve(lanes, [pair("tea", "a", "b", 1, {0: math.inf})], method=method).reason


@both_methods
def test_supplies_are_limits_and_a_lack_of_them_gives_both_totals(method):
    lanes = [Arc("near", "t", cost=1), Arc("far", "t", cost=5)]
    result = solve(lanes, [Commodity("tea", {"near": 2, "far": 9}, {"t": 5})], method=method)
    assert (result.objective, result.notices) == (17, ("Supply exceeds demand for tea, so the supplies are limits.",))
    result = solve(lanes, [Commodity("tea", {"near": 2, "far": 1}, {"t": 5})], method=method)
    assert "Demand exceeds supply for tea (demand 5, supply 3)." in result.reason


@both_methods
def test_opposite_flows_share_an_undirected_arc_and_do_not_cancel(method):
    lanes = [Arc("a", "b", 5, cost=1, undirected=True), Arc("b", "a", cost=3)]
    result = solve(lanes, [pair("east", "a", "b", 3), pair("west", "b", "a", 4)], method=method)
    assert (result.objective, list(result.flows)) == (11, [5, 2])
    assert list(result.commodity_flows.items()) == [(0, 0, 3), (1, 0, -2), (1, 1, 2)]
    assert result.tables()["flows"]["from"] == ["a", "b", "b"]


@both_methods
def test_a_lower_bound_applies_to_the_total(method):
    lanes, commodities = [Arc("a", "b", cost=1), Arc("a", "b", lower=3, cost=2)], [pair(k, "a", "b", 2) for k in "xy"]
    assert list(solve(lanes, commodities, method=method).flows) == [1, 3]
    result = solve([lanes[0], replace(lanes[1], lower=5)], commodities, method=method)
    assert (result.status, result.fraction_that_fits) == ("infeasible", None)
    assert "the lower bound on a → b (5)" in result.reason


@both_methods
def test_unbounded_names_the_commodity_and_the_arcs(method):
    lanes = [Arc("a", "b", cost=1), Arc("b", "a", cost=1)]
    result = solve(lanes, [pair("tea", "a", "b", 1), pair("rice", "a", "b", 1, {1: -3})], method=method)
    assert (result.status, result.proof_arcs) == ("unbounded", (0, 1))
    assert result.reason.startswith("Each turn of rice round a → b and b → a changes the cost by -2,")
    assert solve(lanes, [pair("tea", "a", "b")], method=method).reason.startswith("Nothing limits tea along a → b.")


def test_each_commodity_keeps_the_shares_under_auto_and_gub_names_the_node():
    lanes = [Arc("s", "d"), Arc("d", "p", ratio="1/4"), Arc("d", "t", ratio="3/4"), Arc("p", "t", cost=4)]
    commodities = [pair("x", "s", "t", 4), Commodity("y", {"s": 8}, {"p": 2, "t": 6})]
    assert solve(lanes, commodities).objective == 4
    assert solve(lanes, [pair("x", "s", "p", 1), pair("y", "s", "t", 3)]).status == "infeasible"
    with pytest.raises(InputError, match=r"d is a split node .* Give method=.auto"):
        solve(lanes, commodities, method="gub")


@pytest.mark.parametrize("big", [10**9, 10**15, 10**30])
def test_auto_is_exact_where_floats_cannot_tell(big):
    lanes, commodities = [Arc("a", "b", big, cost=1)], [pair("x", "a", "b", big), pair("y", "a", "b", "0.001")]
    assert solve(lanes, commodities).status == "infeasible"
    assert solve([*lanes, Arc("a", "b", cost=big)], commodities).objective == big + Fraction(big, 1000)


@both_methods
def test_over_time_capacity_is_per_period_and_waiting_is_charged(method):
    lanes, store = [Arc("a", "b", 3, cost=1, transit_time=2)], [Node("a", storage=9, holding_cost=1)]
    commodities = [pair("tea", "a", "b", 2), pair("rice", "a", "b", 3, {0: 2})]
    result = solve(lanes, commodities, nodes=store, horizon=3, method=method)
    assert (result.objective, list(result.flows), result.horizon) == (10, [5], 3)
    shipped = Counter()
    for row in result.to_dict()["schedule"]:
        shipped[row["departs"], row["action"]] += row["flow"]
    assert shipped == {(0, "ship"): 3, (0, "wait"): 2, (1, "ship"): 2}
    assert set(zip(*(result.tables()["routes"][k] for k in ("route", "departs", "arrives")), strict=True)) == {
        ("a → b", 0, 2),
        ("a → b", 1, 3),
    }
    late = solve(lanes, commodities, nodes=store, horizon=2, method=method)
    assert (late.fraction_that_fits, late.proof_arcs) == (Fraction(3, 5), (0,))
    assert "No route leads in time" in solve(lanes, commodities, horizon=1, method=method).reason


@both_methods
def test_over_time_both_directions_of_a_slow_undirected_arc_share_its_capacity(method):
    lanes = [Arc("a", "b", 5, transit_time=1, undirected=True)]
    result = solve(lanes, [pair("east", "a", "b"), pair("west", "b", "a")], horizon=3, method=method)
    assert (result.objective, list(result.flows)) == (15, [15])


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=settings.default.max_examples // 4)
@given(seeds)
def test_a_horizon_of_zero_without_transit_times_changes_nothing(problem, seed):
    result = netflow.solve(random_commodities(seed, problem), problem, horizon=0)
    assert_agrees(result)
    assert result.flows is None or sum(result.tables()["routes"]["total_cost"]) == result.cost


@pytest.mark.parametrize(
    ("commodities", "options", "words"),
    [
        ([], {}, "There are no commodities"),
        ([pair("tea", "a", "b")], {}, "there is none for tea at b"),
        ([pair("tea", "a", "z", 1)], {}, 'Commodity tea has the unknown sink "z"'),
        ([pair("tea", "a", "b", 1)], {"sources": "a"}, "each commodity has its own sources"),
        ([pair("tea", "a", "b", 1, {0: -1})], {}, "negative cost on the undirected arc a – b"),
    ],
)
def test_a_question_that_cannot_be_answered_is_refused_with_its_cause(commodities, options, words):
    with pytest.raises(InputError, match=words):
        solve([Arc("a", "b", undirected=True)], commodities, MIN_COST, **options)


def test_what_the_problem_leaves_out_is_said():
    result = solve([Arc("a", "b", 1, cost=2)], [pair("tea", "a", "b")], nodes=[Node("a", supply=4)])
    assert ["supplies" in result.notices[0], "Costs are not used" in result.notices[1]] == [True, True]


def test_a_large_network_is_not_stepped_and_the_time_limit_holds():
    network = grid(side=8, commodities=30)
    with pytest.raises(LimitError, match="commodities times arcs"):
        netflow.solve(network, method="gub", record=True)
    for method in ("auto", "gub"):
        with pytest.raises(netflow.TimeLimitError):
            netflow.solve(network, method=method, time_limit=1e-6)


@pytest.mark.parametrize("sample", samples_for("multicommodity"), ids=lambda sample: sample.name)
def test_both_methods_agree_with_an_lp_on_the_samples(sample):
    for method in ("auto", "gub"):
        assert_agrees(netflow.solve(sample.network, method=method))

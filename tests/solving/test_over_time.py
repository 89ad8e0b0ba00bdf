import math
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings

import netflow
from netflow import Arc, Commodity, Network, Node
from netflow.model.instance import Problem
from netflow.model.options import Options
from netflow.solving.lowering.time import build, expand
from netflow.solving.posing import pose
from tests.command import run
from tests.examples import files, load, seeds
from tests.time_oracle import expected_over_time, random_timed_network


def assert_schedule_is_a_flow_over_time(result):
    network, table = result.network, result.tables()["schedule"]
    net, load_by_period, cost = Counter(), Counter(), 0
    for row in (dict(zip(table, cells, strict=True)) for cells in zip(*table.values(), strict=True)):
        assert 0 <= row["departs"] <= row["arrives"] <= result.horizon
        net[row["from"], row["departs"]] += row["flow"]
        net[row["to"], row["arrives"]] -= row["flow"]
        if row["action"] == "wait":
            node = network.nodes[network.nodes.index[row["from"]]]
            assert row["flow"] <= node.storage + 1e-9
            cost += row["flow"] * node.holding_cost
        else:
            arc = network.arcs[row["arc"]]
            assert (row["arrives"] - row["departs"], arc.period in (None, row["departs"])) == (arc.transit_time, True)
            load_by_period[row["arc"], row["departs"]] += row["flow"]
            assert load_by_period[row["arc"], row["departs"]] <= arc.capacity + 1e-9
            cost += row["flow"] * arc.cost
    for (name, _), amount in net.items():
        side = result.instance.sides[network.nodes.index[name]]
        assert amount * side >= -1e-9 if side else abs(amount) <= 1e-9
    assert float(cost) == pytest.approx(float(result.cost), abs=1e-6)


@pytest.mark.parametrize("problem", ["max-flow", "min-cost", "min-cost-max-flow"])
@pytest.mark.parametrize("shares", [False, True])
@given(seed=seeds)
def test_agrees_with_an_unpruned_lp_and_the_schedule_is_a_flow(problem, shares, seed):
    network, horizon = random_timed_network(seed, problem, shares=shares)
    result, want = netflow.solve(network, problem, horizon=horizon), expected_over_time(network, problem, horizon)
    assert result.status == want.status
    assert len(result.expansion.network.arcs) <= result.expansion.pruning.size(horizon)
    if want.status == "optimal":
        assert float(result.objective) == pytest.approx(want.objective, abs=1e-6)
        assert_schedule_is_a_flow_over_time(result)


@settings(max_examples=settings().max_examples // 2)
@given(seed=seeds)
def test_the_shortest_horizon_is_the_first_that_an_lp_finds_feasible(seed):
    network, _ = random_timed_network(seed, "min-cost")
    result = netflow.solve(network, "min-cost", horizon=0)
    assume(result.status == "infeasible")
    works = [t for t in range(1, 7) if expected_over_time(network, "min-cost", t).status != "infeasible"]
    assert result.shortest_horizon == works[0] if works else (result.shortest_horizon or math.inf) > 6


def test_the_papers_example_expands_to_the_nodes_of_its_table_6():
    network = expand(pose(load("parpalea"), Problem.MIN_COST, Options(horizon=4))).network
    assert set(network.nodes.names) == {"1@0", "2@2", "3@2", "3@3", "4@1", "5@2", "5@3", "5@4", "5@all"}


@pytest.mark.parametrize("method", ["auto", "network-simplex"])
def test_the_papers_cheapest_plan_costs_60(method):
    outcome = run("solve", *files("parpalea"), "--problem", "min-cost", "--horizon", 4, "--method", method, "--json")
    assert (outcome.json["objective"], outcome.json["horizon"]) == (60, 4)
    assert sum(row["flow"] for row in outcome.json["schedule"] if row["to"] == "5") == 8


def test_a_horizon_too_short_gives_the_shortest_that_works():
    result = netflow.solve(load("parpalea"), "min-cost", horizon=1)
    assert result.summary == "Infeasible: a horizon of 1 is too short. The shortest that works is 3."


def test_nothing_waits_unless_the_node_has_storage():
    arcs = [Arc("a", "b", 1, transit_time=1)]
    stuck = netflow.solve(Network.build(arcs, [Node("a", 3), Node("b", -3)]), horizon=9)
    assert (stuck.status, stuck.shortest_horizon) == ("infeasible", None)
    assert "no node has storage" in stuck.reason
    stored = Network.build(arcs, [Node("a", 3, storage=2, holding_cost=5), Node("b", -3)])
    assert netflow.solve(stored, horizon=9).objective == 15


def test_shares_may_differ_by_period():
    rows = [("x", "1/2", 0), ("y", "1/2", 0), ("x", "1/4", 1), ("y", "3/4", 1)]
    arcs = [Arc("s", "d"), *(Arc("d", head, 3, ratio=share, period=period) for head, share, period in rows)]
    assert netflow.solve(Network.build(arcs), horizon=2).objective == 6 + 4
    with pytest.raises(netflow.InputError, match=r"period 1 add up to 0\.25"):
        netflow.solve(Network.build(arcs[:-1]), horizon=2)


def test_both_directions_of_a_slow_undirected_arc_share_its_capacity():
    arcs = [
        Arc("a", "b", 5, transit_time=1, undirected=True),
        *(Arc("s", end, period=0) for end in "ab"),
        *(Arc(end, "t", period=1) for end in "ab"),
    ]
    assert netflow.solve(Network.build(arcs), horizon=1).objective == 5
    with pytest.raises(netflow.InputError, match="a – b is undirected and takes time"):
        netflow.solve(Network.build(arcs), horizon=1, method="network-simplex")


@pytest.mark.parametrize("horizon", [10**7, 10**30])
def test_too_large_an_expansion_is_refused_before_it_is_built(horizon, monkeypatch):
    monkeypatch.delattr(build.Pruning, "copies")
    with pytest.raises(netflow.LimitError, match="longer periods"):
        netflow.solve(load("parpalea"), "min-cost", horizon=horizon)


@pytest.mark.parametrize("horizon", [-1, 1.5, "4", math.inf, Fraction(1, 2)])
def test_a_horizon_must_be_a_whole_number(horizon):
    with pytest.raises(netflow.InputError, match="whole number"):
        netflow.solve(load("parpalea"), "min-cost", horizon=horizon)


def test_dated_rows_need_a_horizon():
    with pytest.raises(netflow.InputError, match="give horizon="):
        netflow.solve(Network.build([Arc("a", "b", 1, period=2)]))


def test_commodities_keep_their_own_costs_on_every_copy():
    commodities = [Commodity("tea", {"a": math.inf}, {"b": math.inf}, {0: 7}), Commodity("jam", {"a": 2}, {"b": 2})]
    network = Network.build([Arc("a", "b", transit_time=1)], [], commodities)
    tea, jam = expand(pose(network, Problem.MULTICOMMODITY_MAX_FLOW, Options(horizon=2))).network.commodities
    assert (tea.sources, tea.costs) == ({"a@any": math.inf}, {0: 7, 1: 7})
    assert (jam.sources, jam.sinks) == ({"a@0": 2}, {"b@all": 2})


def test_several_commodities_are_told_the_shortest_horizon_too():
    commodities = [Commodity(name, {"a": 3}, {"b": 3}) for name in ("tea", "jam")]
    network = Network.build([Arc("a", "b", 2, transit_time=1)], [Node("a", storage=9)], commodities)
    assert netflow.solve(network, horizon=1).shortest_horizon == 3


def test_an_infeasible_answer_outlives_a_search_that_runs_out_of_time():
    def progress(text, fraction):
        if text.startswith("Trying a horizon"):
            raise netflow.TimeLimitError("Out of time.")

    result = netflow.solve(load("parpalea"), "min-cost", horizon=1, progress=progress)
    assert (result.status, result.shortest_horizon) == ("infeasible", None)
    assert "The search for a longer horizon that works failed. Out of time." in result.notices


def test_a_horizon_that_is_too_short_is_explained_by_time_and_in_the_users_own_names():
    arcs = [Arc("mill", "a@all", 3, transit_time=1), Arc("a@all", "shop@2", transit_time=2)]
    network = Network.build(arcs, [Node("mill", 5, storage=9), Node("shop@2", -5)])
    assert netflow.solve(network, horizon=1).reason == "Node shop@2 needs 5, but nothing can reach it by period 1."
    assert netflow.solve(network, horizon=3).reason == (
        "Node mill must send out 5, but at most 3 can reach a demand by period 3, given the capacity of mill → a@all."
    )


@pytest.mark.parametrize("shares", [False, True])
@given(seed=seeds)
def test_augmenting_agrees_over_time_where_two_directions_share_a_capacity(shares, seed):
    network, horizon = random_timed_network(seed, "max-flow", shares=shares)
    result, want = (
        netflow.solve(network, "max-flow", method="augmenting", horizon=horizon),
        expected_over_time(network, "max-flow", horizon),
    )
    assert (result.status, float(result.objective or 0)) == (want.status, pytest.approx(want.objective or 0, abs=1e-6))

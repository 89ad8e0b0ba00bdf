"""Each claim of an analysis is confirmed by SciPy on the changed network."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import count, pairwise

import pytest
from hypothesis import assume, given, settings

import netflow
from netflow import Arc, Change, Network, Node
from netflow.model.picking import lane_name
from netflow.model.tables import records
from netflow.whatif import limiting
from netflow.whatif.changes import changed
from tests.examples import random_network, seeds
from tests.oracle import expected, least_added_capacity
from tests.time_oracle import expected_over_time, random_timed_network
from tests.whatif.lanes import lane_of

few = settings(max_examples=settings().max_examples // 4)
either_kind = pytest.mark.parametrize("shares", [False, True])


def close(value):
    return pytest.approx(float(value), rel=1e-6, abs=1e-6)


def raised(network, where, extra):
    """With more of the capacity or supply that a row of the bottlenecks names."""
    lanes = {lane_name(network, arc): arc for arc in range(len(network.arcs))}
    arcs, nodes = list(network.arcs), list(network.nodes)
    if where in lanes:
        arcs[lanes[where]] = replace(arcs[lanes[where]], capacity=arcs[lanes[where]].capacity + extra)
    else:
        node = network.nodes.index[where.removeprefix("supply at ")]
        nodes[node] = replace(nodes[node], supply=nodes[node].supply + extra)
    return Network.build(arcs, nodes)


def assert_bottlenecks_hold(network, problem, objective, horizon=None):
    base = objective(network)
    assume(base is not None)
    table = netflow.bottlenecks(network, problem, most=None, horizon=horizon).table
    sign, column = -1 if problem == "min-cost" else 1, "worth"
    claims = dict(zip(table["limit"], zip(table[column], table["for_units"], strict=True), strict=True))
    assert table[column] == sorted(table[column], reverse=True)
    limited = [lane_name(network, i) for i, arc in enumerate(network.arcs) if arc.capacity < math.inf]
    for where in limited + [f"supply at {node.name}" for node in network.nodes if node.supply > 0]:
        worth, units = claims.get(where, (0, 0))

        def gain(extra, where=where):
            return sign * (objective(raised(network, where, extra)) - base)

        reach = 1000 if units == math.inf or not worth else units
        assert gain(reach) == close(worth * reach)
        if worth and units < math.inf:
            assert gain(units + 1) < worth * (units + 1) - 1e-7


@either_kind
@pytest.mark.parametrize("problem", ["max-flow", "min-cost"])
@few
@given(seed=seeds)
def test_each_bottleneck_is_worth_what_it_says_for_as_many_units_and_none_is_missed(problem, shares, seed):
    network = random_network(seed, problem, shares=shares, most_nodes=5)
    assert_bottlenecks_hold(network, problem, lambda changed: expected(changed, problem).objective)


def tied_tiers(seed, unit=1):
    """Plants, depots and shops. Amounts are few and small, so many dual prices overstate."""
    dice = random.Random(seed)
    tiers = [[f"{kind}{i}" for i in range(size)] for kind, size in (("p", 3), ("d", 4), ("s", 6))]
    lanes = [(a, b) for before, after in pairwise(tiers) for a in before for b in after]
    nodes = [Node(name, dice.randint(5, 8), "source") for name in tiers[0]] + [
        Node(name, -dice.randint(1, 4), "sink") for name in tiers[2]
    ]
    return Network.build([Arc(a, b, dice.randint(0, 3), cost=dice.randint(1, 4) * unit) for a, b in lanes], nodes)


@pytest.mark.parametrize("problem", ["max-flow", "min-cost"])
@pytest.mark.parametrize("seed", range(6))
def test_the_first_bottlenecks_are_the_best_of_all_and_need_no_new_solve(problem, seed, monkeypatch):
    monkeypatch.delattr(limiting, "answer")
    network = tied_tiers(seed)
    goal = problem if expected(network, problem).objective is not None else "max-flow"
    sign, base = -1 if goal == "min-cost" else 1, expected(network, goal).objective
    places = [lane_name(network, arc) for arc in range(len(network.arcs))] + [f"supply at p{i}" for i in range(3)]

    def gain(where, extra):
        return round(sign * (expected(raised(network, where, extra), goal).objective - base))

    def worth(where):
        """With whole amounts, the rate changes only at whole numbers."""
        rate = gain(where, 1)
        return rate, rate and next(units for units in count(1) if gain(where, units + 1) < rate * (units + 1))

    true = {where: worth(where) for where in places}
    table = netflow.bottlenecks(network, problem, most=4).table
    found = list(zip(table["worth"], table["for_units"], strict=True))
    assert found == [true[where] for where in table["limit"]]
    assert [each for each in found if each[0]] == [each for each in sorted(true.values())[::-1][:4] if each[0]]


@pytest.mark.parametrize("seed", [2, 3, 5])
def test_costs_too_wide_for_floats_give_exact_bottlenecks_with_no_new_solve(seed, monkeypatch):
    monkeypatch.delattr(limiting, "answer")
    unit = Fraction(31415926535897932384626433, 10**22)
    whole, wide = (netflow.bottlenecks(tied_tiers(seed, each), most=None).table for each in (1, unit))
    assert [(rate * unit, units) for rate, units in zip(whole["worth"], whole["for_units"], strict=True) if rate] == [
        (rate, units) for rate, units in zip(wide["worth"], wide["for_units"], strict=True) if rate
    ]


@pytest.mark.parametrize("problem", ["max-flow", "min-cost"])
@few
@given(seed=seeds)
def test_bottlenecks_hold_over_time(problem, seed):
    network, horizon = random_timed_network(seed, problem)
    assert_bottlenecks_hold(network, problem, lambda net: expected_over_time(net, problem, horizon).objective, horizon)


@either_kind
@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
@pytest.mark.parametrize("kind", ["capacity", "cost", "demand"])
@few
@given(seed=seeds)
def test_a_sweep_is_right_at_its_breakpoints_and_straight_between_them(kind, problem, shares, seed):
    network = random_network(seed, problem, shares=shares, most_nodes=5)
    arc = random.Random(seed).randrange(len(network.arcs))
    tail, head, nth = lane_of(network, arc)
    assume(kind != "demand" or (network.nodes.supply < 0).any())
    change = {
        "capacity": Change.set_capacity(tail, head, network.arcs[arc].lower, nth=nth),
        "cost": Change.set_cost(tail, head, 0 if network.arcs[arc].undirected else -20, nth=nth),
        "demand": Change.scale_demand("0.1"),
    }[kind]
    table = netflow.sweep(network, change, change.value + 40, problem).table
    rows = [dict(zip(table, cells, strict=True)) for cells in zip(*table.values(), strict=True)]
    for left, right in pairwise(rows):
        for part in (0, Fraction(2, 7), 1):
            mixed = {name: left[name] * (1 - part) + right[name] * part for name in left if "per_unit" not in name}
            want = expected(changed(network, [replace(change, value=mixed["value"])]), problem)
            if mixed.get("unmet", 0) > 1e-6:
                assert want.status == "infeasible"
            else:
                assert (want.flow_value, want.objective) == (close(mixed["flow"]), close(mixed["cost"]))
    for left, right in pairwise(rows[:-1]):
        assert (left["flow_per_unit"], left["cost_per_unit"]) != (right["flow_per_unit"], right["cost_per_unit"])
    for end in (change.value, change.value + 40):
        if expected(changed(network, [replace(change, value=end)]), problem).status == "optimal":
            assert end in table["value"]


@either_kind
@pytest.mark.parametrize("of", ["lanes", "nodes"])
@few
@given(seed=seeds)
def test_each_loss_is_what_an_lp_finds_without_it(of, shares, seed):
    problem = "min-cost-max-flow"
    network = random_network(seed, problem, shares=shares, most_nodes=5)
    base = expected(network, problem)
    assume(base.status == "optimal")
    claims = {row[of[:-1]]: row for row in records(netflow.losses(network, problem, of=of).table)}
    for name in network.nodes.names if of == "nodes" else [lane_name(network, i) for i in range(len(network.arcs))]:
        arcs = [
            replace(arc, capacity=0, lower=0) if name in (arc.tail, arc.head, lane_name(network, i)) else arc
            for i, arc in enumerate(network.arcs)
        ]
        want = expected(Network.build(arcs, network.nodes), problem)
        claim = claims.get(name, {"flow_lost": 0, "cost_change": 0})
        if want.status != "optimal":
            assert claim["flow_lost"] is None
        else:
            assert claim["flow_lost"] == close(base.flow_value - want.flow_value)
            assert claim["cost_change"] == close(want.objective - base.objective)


@either_kind
@pytest.mark.parametrize("problem", ["min-cost", "max-flow"])
@few
@given(seed=seeds)
def test_a_mend_is_the_least_and_makes_the_network_feasible(problem, shares, seed):
    network = random_network(seed, problem, shares=shares, most_nodes=6)
    assume(expected(network, problem).status == "infeasible")
    mend, least = netflow.mend(network, problem), least_added_capacity(network, problem)
    assert mend.added == (None if least is None else close(least))
    if least is not None:
        assert expected(changed(network, mend.scenario.changes), problem).status != "infeasible"


@either_kind
@pytest.mark.parametrize("problem", ["min-cost", "max-flow"])
@few
@given(seed=seeds)
def test_a_mend_over_time_makes_the_network_feasible(problem, shares, seed):
    network, horizon = random_timed_network(seed, problem, shares=shares)
    assume(expected_over_time(network, problem, horizon).status == "infeasible")
    mend = netflow.mend(network, problem, horizon=horizon)
    unlimited = Network.build([replace(arc, capacity=math.inf) for arc in network.arcs], network.nodes)
    mended = unlimited if mend.added is None else changed(network, mend.scenario.changes)
    assert (expected_over_time(mended, problem, horizon).status == "infeasible") == (mend.added is None)

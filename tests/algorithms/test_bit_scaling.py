import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import assume, given

import netflow
from netflow import Arc, Network, Node
from netflow.algorithms.bit_scaling import steps
from netflow.algorithms.bit_scaling.method import BitScaling
from netflow.algorithms.kit.standard_form import standard_form
from netflow.model import limits
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.solving.posing import pose
from tests.examples import load, random_network, seeds
from tests.oracle import assert_agrees

both_problems = pytest.mark.parametrize("problem", [Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])


def run(network, problem=None):
    return netflow.solve(network, problem, method="bit-scaling", record=True)


def of_kind(result, kind):
    return [step for step in result.trace if isinstance(step, kind)]


def started(seed, problem):
    """None where demand exceeds supply, since no method starts then."""
    instance = pose(random_network(seed, problem), problem)
    terminals = instance.terminals
    if terminals.demand <= terminals.supply:
        return BitScaling(standard_form(instance).problem, Watch())
    return None


def assert_cheapest_circulation(scaling):
    net = [0] * len(scaling.potential)
    for arc, flow in enumerate(scaling.flow):
        tail, head = scaling.tail[arc], scaling.head[arc]
        reduced = scaling.cost[arc] - scaling.potential[tail] + scaling.potential[head]
        assert 0 <= flow <= scaling.capacity[arc]
        assert reduced <= 0 or flow == 0
        assert reduced >= 0 or flow == scaling.capacity[arc]
        net[tail] += flow
        net[head] -= flow
    assert not any(net)


@both_problems
@given(seed=seeds)
def test_random_networks_agree_with_a_linear_program_and_their_steps_replay(problem, seed):
    result = run(random_network(seed, problem), problem)
    assert_agrees(result)
    assert result.tolerance == 0
    if result.status == "optimal":
        assert result.trace.replay() == result.flows


@both_problems
@given(seed=seeds)
def test_the_optimality_conditions_hold_after_every_repaired_unit(problem, seed):
    scaling = started(seed, problem)
    assume(scaling)
    assert_cheapest_circulation(scaling)
    for _ in scaling.units():
        assert_cheapest_circulation(scaling)
    assert scaling.unlimited_cycle or scaling.capacity == list(scaling.auxiliary.problem.upper)


@given(seed=seeds)
def test_the_arcs_of_a_phase_may_be_raised_in_any_order(seed):
    in_order, shuffled = (started(seed, Problem.MIN_COST_MAX_FLOW) for _ in range(2))
    listed = shuffled.arcs_to_raise
    shuffled.arcs_to_raise = lambda: random.Random(seed).sample(listed(), len(listed()))
    assert shuffled.run().status == in_order.run().status
    assert_cheapest_circulation(shuffled)
    assert total(shuffled) == total(in_order)


def total(scaling):
    return sum(flow * cost for flow, cost in zip(scaling.flow, scaling.cost, strict=True))


def test_the_papers_example_sends_85_at_cost_1475_in_seven_phases():
    result = run(load("tlas_table1"))
    assert (result.flow_value, result.cost) == (85, 1475)
    assert [step.digit for step in of_kind(result, steps.Doubled)] == [6, 5, 4, 3, 2, 1, 0]


def test_the_papers_second_lower_bounds_are_infeasible():
    result = run(load("tlas_table1_tight"))
    assert result.status == "infeasible"
    assert_agrees(result)
    assert result.proof_nodes


def test_no_unit_goes_round_a_cycle_that_costs_more_than_the_arc_saves():
    result = run(load("bit_scaling_dear_cycle"))
    assert list(result.flows) == [3, 3, 0, 0]
    assert all(step.search.stop < step.search.saving for step in of_kind(result, steps.Pushed))


def test_an_unlimited_arc_carries_more_than_any_cut_when_a_lower_bound_forces_it():
    assert list(run(load("unlimited_arc_on_forced_cycle")).flows) == [1, 6, 5, 1]


def test_each_binary_one_of_each_capacity_is_added_once():
    result = run(Network.build([Arc("s", "a", 0b1011, cost=1), Arc("a", "t", 0b110, cost=1)]))
    raised = [(step.arc, step.capacity) for step in of_kind(result, steps.Raised)]
    assert raised == [(0, 0b1), (1, 0b1), (0, 0b101), (1, 0b11), (0, 0b1011)]


def test_a_lower_bound_adds_an_auxiliary_arc_at_each_end():
    arcs = [Arc("s", "a", 9, cost=1), Arc("a", "t", 7, lower=3, cost=1)]
    auxiliary = run(Network.build(arcs)).trace.auxiliary
    problem, (s, a, t, source, sink) = auxiliary.problem, range(5)
    assert list(zip(problem.tail, problem.head, problem.upper, strict=True)) == [
        (s, a, 9),
        (a, t, 4),
        (t, s, math.inf),
        (source, t, 3),
        (a, sink, 3),
        (sink, source, math.inf),
    ]
    assert auxiliary.required == 3


def test_decimals_are_made_whole_by_their_least_common_denominator():
    result = run(Network.build([Arc("s", "a", "0.25", cost="0.1"), Arc("a", "t", "1/3", cost="0.2")]))
    assert result.trace.auxiliary.scale == 12
    assert (result.flow_value, result.cost) == (Fraction(1, 4), Fraction(3, 40))


def test_capacities_a_thousand_times_larger_add_ten_phases():
    network = load("tlas_table1")
    larger = Network.build(replace(arc, capacity=1000 * arc.capacity, lower=1000 * arc.lower) for arc in network.arcs)
    result = run(larger)
    assert result.cost == 1_475_000
    assert len(of_kind(result, steps.Doubled)) == 7 + 10


def test_forty_digit_numbers_stay_exact():
    huge = 10**39 + 1
    assert run(Network.build([Arc("s", "a", huge, cost=huge), Arc("a", "t", cost=1)])).cost == huge * (huge + 1)


def test_a_loop_that_pays_is_filled():
    assert list(run(Network.build([Arc("a", "a", 5, cost=-2)]), "min-cost").flows) == [5]


def test_an_unlimited_path_is_unbounded_before_any_phase():
    result = run(Network.build([Arc("s", "a", cost=3), Arc("a", "t", cost=4), Arc("s", "t", 6)]))
    assert (result.status, result.proof_arcs) == ("unbounded", (0, 1))
    assert not of_kind(result, steps.Doubled)


@pytest.mark.parametrize(("capacity", "status"), [(4, "unbounded"), (3, "infeasible")])
def test_an_unlimited_negative_cycle_is_unbounded_only_if_the_demand_can_be_met(capacity, status):
    arcs = [Arc("a", "b", cost=-2), Arc("b", "a", cost=1), Arc("a", "c", capacity, cost=9)]
    assert run(Network.build(arcs, [Node("a", 4), Node("c", -4)])).status == status


def test_steps_are_recorded_only_when_asked_for_and_only_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 20)
    assert netflow.solve(load("tlas_table1"), method="bit-scaling").trace is None
    with pytest.raises(netflow.LimitError, match="more than 20 steps"):
        run(load("tlas_table1"))


def test_the_time_limit_stops_the_run():
    with pytest.raises(netflow.TimeLimitError):
        netflow.solve(load("tlas_table1"), method="bit-scaling", time_limit=1e-9)

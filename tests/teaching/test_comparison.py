import pytest
from hypothesis import given, settings

import netflow
from netflow import Arc, Network, Node
from netflow.algorithms.bit_scaling import steps
from netflow.model import limits
from netflow.model.instance import Problem
from netflow.model.options import EnteringRule, Watch
from netflow.solving.posing import pose
from netflow.teaching.comparison import compare
from tests.examples import load, random_network, seeds


def runs_on(network, problem=Problem.MIN_COST_MAX_FLOW):
    return compare(pose(network, problem), Watch())


@pytest.mark.parametrize("problem", [Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])
@settings(max_examples=settings().max_examples // 3)
@given(seed=seeds)
def test_every_method_reaches_the_optimum_of_auto(problem, seed):
    network = random_network(seed, problem)
    auto = netflow.solve(network, problem)
    for run in runs_on(network, problem):
        assert (run.result.status, run.result.objective) == (auto.status, auto.objective)


def test_the_counts_are_those_of_the_recorded_runs():
    network = load("tlas_table1")
    scaling, *simplex = runs_on(network)
    trace = netflow.solve(network, method="bit-scaling", record=True).trace
    counts = [sum(isinstance(step, kind) for step in trace) for kind in (steps.Doubled, steps.Searched, steps.Pushed)]
    tally = scaling.tally
    assert [tally.all_steps, tally.phases, tally.iterations, tally.pushes] == [len(trace), *counts]
    assert [run.rule for run in simplex] == list(EnteringRule)
    for run in simplex:
        recorded = netflow.solve(network, method="network-simplex", entering_rule=run.rule, record=True)
        assert run.tally.all_steps == len(recorded.trace)


def test_runs_too_long_to_step_through_are_still_counted(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 10)
    assert min(run.tally.all_steps for run in runs_on(load("tlas_table1"))) > 10


def test_no_method_starts_when_demand_exceeds_supply():
    assert runs_on(Network.build([Arc("a", "b")], [Node("a", 1), Node("b", -2)]), Problem.MIN_COST) == []

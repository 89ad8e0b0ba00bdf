import random
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

import netflow
from netflow.compaction import Compactor, compact
from netflow.model.instance import Problem
from netflow.model.options import Options
from netflow.model.validation import validate
from netflow.solving.choice import is_circulation
from netflow.solving.lowering.time import expand
from netflow.solving.posing import pose
from netflow.solving.run import answer
from tests import oracle
from tests.compaction.networks import tangle
from tests.examples import random_network, seeds
from tests.plans import feasible_value

fewer = settings(max_examples=settings().max_examples // 3)


def assert_same(before, after):
    assert after.status == before.status
    if before.status == "optimal":
        assert float(after.objective) == pytest.approx(float(before.objective), rel=1e-6, abs=1e-6)
        assert float(after.flow_value) == pytest.approx(float(before.flow_value), rel=1e-6, abs=1e-6)


def assert_maps_back(compaction, problem):
    result = netflow.solve(compaction.network, problem)
    if result.status == "optimal":
        task, flows = pose(compaction.original, Problem(problem)), compaction.expand(result.flows)
        assert flows.is_exact == result.flows.is_exact
        assert float(feasible_value(task, flows)) == pytest.approx(float(result.flow_value))
        for column in ("cost", "cost2"):
            small, large = (getattr(network.arcs, column) for network in (compaction.network, compaction.original))
            assert float(abs(flows).dot(large)) == pytest.approx(float(abs(result.flows).dot(small)), abs=1e-9)


@pytest.mark.parametrize(
    ("problem", "features"),
    [
        ("max-flow", ()),
        ("min-cost-max-flow", ("costs", "lower", "undirected")),
        ("min-cost", ("costs", "supplies")),
    ],
)
@fewer
@given(seed=seeds)
def test_every_single_rule_in_any_order_keeps_the_answer_of_the_lp(problem, features, seed):
    network, rng = tangle(seed, *features), random.Random(seed)
    want, compactor = oracle.expected(network, problem), Compactor(network)
    while moves := compactor.moves():
        compactor.apply(rng.choice(moves))
        validate(small := compactor.graph.network())
        assert_same(want, oracle.expected(small, problem))
    assert_maps_back(compactor.result(), problem)


@given(seeds)
def test_each_recorded_step_keeps_the_maximum_and_they_lead_to_the_result(seed):
    network = tangle(seed)
    want, compaction, replay = oracle.expected(network, "max-flow"), compact(network, record=True), Compactor(network)
    for step in compaction.trace:
        replay.apply(step)
        assert_same(want, oracle.expected(replay.graph.network(), "max-flow"))
    assert replay.graph.network() == compaction.network == compact(network).network
    assert_maps_back(compaction, "max-flow")


@pytest.mark.parametrize("problem", ["min-cost-max-flow", "min-cost"])
@given(seed=seeds)
def test_awkward_networks_keep_their_answers(problem, seed):
    network = random_network(seed, problem, shares=seed % 2)
    assume(problem != "min-cost" or (network.nodes.supply < 0).any())
    compaction = compact(network)
    assert_same(oracle.expected(network, problem), oracle.expected(compaction.network, problem))
    assert_maps_back(compaction, problem)


@given(seeds)
def test_the_second_cost_keeps_its_answer(seed):
    def by_second_cost(network):
        blended = replace(network.arcs, cost=network.arcs.cost + network.arcs.cost2 * 10)
        return oracle.expected(replace(network, arcs=blended), "min-cost-max-flow")

    compaction = compact(network := tangle(seed, "costs", "cost2"))
    assert_same(by_second_cost(network), by_second_cost(compaction.network))
    assert_maps_back(compaction, "min-cost-max-flow")


@fewer
@given(seeds)
def test_flows_over_time_keep_their_answers(seed):
    network = tangle(seed, "time", "costs", *random.Random(seed).sample(["lower", "undirected", "supplies"], 1))
    problem = Problem.MIN_COST if network.nodes.supply.any() else Problem.MIN_COST_MAX_FLOW
    tasks = (
        expand(pose(each, problem, Options(horizon=seed % 5))).instance for each in (network, compact(network).network)
    )
    assert_same(*(answer(task, Options()) for task in tasks))


@given(seeds)
def test_commodities_keep_their_answer(seed):
    network = tangle(seed, "commodities", "costs", "undirected")
    assert_same(netflow.solve(network), netflow.solve(compact(network).network))


@given(seeds)
def test_terminals_that_were_found_or_chosen_survive(seed):
    network = tangle(seed, "open", "costs")
    assume(not is_circulation(network))  # It has no terminals.
    source, sink = random.Random(seed).sample(network.nodes.names, 2)
    for chosen in ({}, {"sources": source, "sinks": sink}, {"sinks": sink}):
        try:
            before = netflow.solve(network, **chosen)
        except netflow.InputError:
            with pytest.raises(netflow.InputError, match="could be found"):
                compact(network, **chosen)
            continue
        after = netflow.solve(compact(network, **chosen).network)
        assert after.problem == before.problem
        assert_same(before, after)


@given(seeds)
def test_compacting_twice_changes_nothing(seed):
    extras = ["costs", "cost2", "lower", "supplies", "time", "undirected", "commodities"]
    once = compact(tangle(seed, *random.Random(seed).sample(extras, seed % 4)))
    twice = compact(once.network, record=True)
    assert (twice.network, len(twice.trace), twice.notices) == (once.network, 0, once.notices)


@given(seeds)
def test_a_compact_network_has_the_form_that_the_paper_describes(seed):
    small = compact(tangle(seed)).network
    arcs = list(small.arcs)
    assert len({(arc.tail, arc.head) for arc in arcs}) == len(arcs)
    for node in (node.name for node in small.nodes if node.role is None):
        entering, leaving = [a for a in arcs if a.head == node], [a for a in arcs if a.tail == node]
        if len(entering) == 1:
            assert len(leaving) != 1
            assert not (entering[0].ratio and any(arc.ratio for arc in leaving))
            assert all(arc.capacity == arc.ratio * entering[0].capacity for arc in leaving if arc.ratio)
        if len(leaving) == 1:
            assert not (leaving[0].mix and any(arc.mix for arc in entering))
            assert all(arc.capacity == arc.mix * leaving[0].capacity for arc in entering if arc.mix)


def test_the_random_networks_call_for_every_kind_of_step_on_both_sides():
    steps = [step for seed in range(300) for step in compact(tangle(seed), record=True).trace]
    kinds = Counter((type(step), getattr(step, "side", None)) for step in steps)
    assert len(kinds) == 12
    assert min(kinds.values()) >= 10

from collections import Counter

import pytest
from hypothesis import assume, given

import netflow
from netflow import Arc, Network, Node
from netflow.algorithms.kit.spanning_tree import NONE, ArcState
from netflow.algorithms.kit.standard_form import standard_form
from netflow.algorithms.network_simplex import steps
from netflow.algorithms.network_simplex.entering_rules import search_for
from netflow.algorithms.network_simplex.method import NetworkSimplex
from netflow.model import limits
from netflow.model.instance import Problem
from netflow.model.options import EnteringRule
from netflow.solving.posing import pose
from tests.examples import load, random_network, seeds
from tests.oracle import assert_agrees

every_rule = pytest.mark.parametrize("rule", list(EnteringRule))
both_problems = pytest.mark.parametrize("problem", [Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW])


def run(network, problem=None, rule=None):
    return netflow.solve(network, problem, method="network-simplex", entering_rule=rule, record=True)


def assert_strongly_feasible_basis(simplex):
    tree = simplex.tree
    count = len(tree.thread)
    net = [0] * count
    for arc, flow in enumerate(tree.flow):
        assert tree.lower[arc] <= flow <= tree.upper[arc]
        if tree.state[arc] is not ArcState.TREE:
            assert flow == (tree.lower if tree.state[arc] is ArcState.LOWER else tree.upper)[arc]
        net[tree.tail[arc]] += flow
        net[tree.head[arc]] -= flow
    assert net == list(simplex.problem.supply)
    assert tree.state.count(ArcState.TREE) == count - 1
    assert (tree.predecessor[tree.root], tree.depth[tree.root], simplex.potential[tree.root]) == (NONE, 0, 0)

    path, node, seen = [tree.root], tree.thread[tree.root], {tree.root}
    while node != tree.root:
        assert node not in seen
        seen.add(node)
        path = [*path[: tree.depth[node]], node]
        assert path[-2] == tree.predecessor[node], "the thread is a preorder, and depth counts ancestors"
        arc = tree.predecessor_arc[node]
        assert tree.state[arc] is ArcState.TREE
        assert {tree.tail[arc], tree.head[arc]} == {node, tree.predecessor[node]}
        assert simplex.cost[arc] == simplex.potential[tree.tail[arc]] - simplex.potential[tree.head[arc]]
        room_towards_root = (
            tree.flow[arc] < tree.upper[arc] if tree.tail[arc] == node else tree.flow[arc] > tree.lower[arc]
        )
        assert room_towards_root
        node = tree.thread[node]
    assert len(seen) == count


@every_rule
@both_problems
@given(seed=seeds)
def test_agrees_with_an_lp_and_its_trace_replays_to_the_same_flows(rule, problem, seed):
    result = run(random_network(seed, problem), problem, rule)
    assert_agrees(result)
    assert result.tolerance == 0
    if result.status == "optimal":
        assert result.trace.replay() == result.flows


@every_rule
@both_problems
@given(seed=seeds)
def test_the_tree_is_strongly_feasible_and_the_cost_no_higher_after_every_pivot(rule, problem, seed):
    balanced = standard_form(pose(random_network(seed, problem, most_nodes=14), problem)).problem
    assume(not balanced.supply.sum())
    simplex = NetworkSimplex(balanced, rule)
    assert_strongly_feasible_basis(simplex)
    before = list(simplex.tree.flow)
    for _ in simplex.pivots():
        assert_strongly_feasible_basis(simplex)
        assert sum(c * (new - old) for c, new, old in zip(simplex.cost, simplex.tree.flow, before, strict=True)) <= 0
        before = list(simplex.tree.flow)


def test_the_random_networks_reach_every_outcome_and_every_kind_of_pivot():
    seen = Counter()
    for seed in range(400):
        result = run(random_network(seed, "min-cost"), "min-cost")
        seen[result.status] += 1
        for step in result.trace or ():
            seen["costs dropped"] += isinstance(step, steps.CostsDropped)
            if isinstance(step, steps.Pivoted):
                seen["degenerate" if step.delta == 0 else "flip" if not step.moved else "ordinary"] += 1
    kinds = ["optimal", "infeasible", "unbounded", "costs dropped", "degenerate", "flip", "ordinary"]
    assert all(seen[kind] for kind in kinds), seen


@every_rule
def test_recorded_rows_add_up_to_the_trees_own_vectors(rule):
    trace = run(load("tlas_table1"), rule=rule).trace
    simplex = NetworkSimplex(trace.form.problem, rule)
    pivots, rows = simplex.pivots(), {}
    for step in trace:
        if isinstance(step, steps.TreeStep):
            if isinstance(step, steps.Pivoted):
                assert next(pivots) == step.entering_arc
            rows.update(step.rows)
            assert rows == steps.tree_rows(simplex.tree, simplex.potential, range(len(simplex.potential)))


def test_each_pivot_is_recorded_in_five_stages():
    kinds = [type(step) for step in run(load("tlas_table1")).trace]
    stages = [steps.Priced, steps.Entered, steps.CycleFound, steps.Blocked, steps.Pivoted]
    assert kinds == [steps.Started, *stages * kinds.count(steps.Pivoted), steps.Priced, steps.Finished]


@pytest.mark.parametrize(
    ("rule", "choices"), [("most-violated", [7, 7]), ("first-eligible", [1, 2]), ("block-search", [2, 4])]
)
def test_each_rule_picks_its_own_arc_and_goes_on_from_where_it_stopped(rule, choices):
    violations = [0, 1, 3, -5, 2, 0, 0, 9, 0]
    search = search_for(EnteringRule(rule), len(violations))
    assert [search.choose(violations.__getitem__).entering_arc for _ in choices] == choices


def test_a_negative_cycle_in_an_infeasible_network_is_infeasible():
    arcs = [Arc("a", "b", cost=-500), Arc("b", "a", cost=1), Arc("s", "t", 1)]
    assert run(Network.build(arcs, [Node("s", 2), Node("t", -2)])).status == "infeasible"


def test_nothing_is_recorded_unless_asked():
    assert netflow.solve(load("tlas_table1"), method="network-simplex").trace is None


def test_recording_refuses_a_network_past_the_stepping_limit():
    chain = Network.build([Arc(str(i), str(i + 1), 1) for i in range(limits.STEPPING_NODES)])
    with pytest.raises(netflow.LimitError, match="301 nodes"):
        run(chain)
    assert netflow.solve(chain, method="network-simplex").flow_value == 1


def test_recording_stops_at_the_step_limit(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 10)
    with pytest.raises(netflow.LimitError, match="10 steps"):
        run(load("tlas_table1"))

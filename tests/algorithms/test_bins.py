from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given

import netflow
from netflow import Arc, Network
from netflow.algorithms.bins import steps
from netflow.algorithms.bins.method import FREE, Bins, weights_for
from netflow.algorithms.kit.spanning_tree import ArcState, SpanningTree
from netflow.algorithms.kit.two_criteria import two_criteria
from netflow.algorithms.network_simplex.method import NetworkSimplex
from netflow.model import limits
from netflow.model.boundary import Point, weighted
from netflow.model.instance import Problem
from netflow.model.options import EnteringRule, Options
from netflow.model.trace import Recorder
from netflow.solving.lowering.time import expand
from netflow.solving.posing import pose
from tests.boundaries import solve, tied_network
from tests.examples import load, seeds


def test_the_papers_first_basis_gives_its_lambdas_its_cycle_and_its_points():
    instance = expand(pose(load("parpalea"), Problem.MIN_COST, Options(horizon=4))).instance
    arcs, node = instance.network.arcs, instance.network.nodes.index
    arc = {f"{row.tail} {row.head}".replace("5@all", "6"): number for number, row in enumerate(arcs)}
    in_tree = {"1@0 2@2": 2, "1@0 4@1": 3, "2@2 3@3": 0, "2@2 5@3": 2, "3@2 5@3": 3, "5@2 6": 3, "5@3 6": 5, "5@4 6": 0}
    flows = {arc[name]: flow for name, flow in (in_tree | {"1@0 3@2": 3, "4@1 5@2": 3}).items()}
    criteria, recorder = two_criteria(instance, 8), Recorder()
    first_flow = [flows.get(number, 0) for number in range(len(arcs))]
    tree = SpanningTree(criteria.form.problem, first_flow, map(arc.get, in_tree), root=node["1@0"])
    table_6 = {"1@0": 0, "2@2": 1, "3@2": 3, "3@3": 2, "4@1": 1, "5@2": 4, "5@3": 2, "5@4": 4, "5@all": 3}
    assert {name: tree.depth[number] for name, number in node.items()} == table_6

    bins = Bins(criteria, tree, recorder)
    assert bins.lambdas() == {arc["4@1 5@2"]: Fraction(-2, 3), arc["4@1 3@2"]: -1, arc["3@3 5@4"]: -3}
    assert [bins.point for weights in bins.run() if weights] == [(60, 64), (62, 58), (66, 53), (74, 47)]
    first = next(step for step in recorder.steps if isinstance(step, steps.Pivoted))
    assert (first.entering_arc, first.leaving_arc, first.delta) == (arc["3@3 5@4"], arc["2@2 5@3"], 2)


@given(seed=seeds)
def test_after_every_pivot_the_tree_is_strongly_feasible_and_optimal_for_its_lambda(seed):
    criteria = two_criteria(pose(tied_network(seed)[0], Problem.MIN_COST), 0)
    simplex, recorder = NetworkSimplex(criteria.form.problem, EnteringRule.FIRST_ELIGIBLE), Recorder()
    list(simplex.pivots())
    bins, slopes = Bins(criteria, simplex.tree, recorder), []
    tree, real_arcs = bins.tree, len(criteria.cost2)
    for _ in filter(lambda weights: weights is None, bins.run()):
        priced = next(step for step in reversed(recorder.steps) if isinstance(step, steps.Priced))
        slopes.append(min(priced.lambdas.values()))
        for arc in range(real_arcs):
            reduced = Point(bins.reduced_cost(0, arc), bins.reduced_cost(1, arc))
            assert tree.lower[arc] <= tree.flow[arc] <= tree.upper[arc]
            assert tree.state[arc] * weighted(weights_for(slopes[-1]), reduced) >= 0
            assert tree.state[arc] is not ArcState.TREE or reduced == (0, 0)
        for node in tree.subtree(tree.root)[1:]:
            arc = tree.predecessor_arc[node]
            assert tree.residual_capacity(arc, 1 if tree.tail[arc] == node else -1) > 0
        assert not any(tree.flow[real_arcs:])
        assert bins.point == tuple(sum(c * x for c, x in zip(cost, tree.flow, strict=True)) for cost in bins.costs)
    assert slopes == sorted(slopes)


@given(seed=seeds)
def test_the_trace_names_each_corner_once_and_replays_to_the_last(seed):
    result = solve(tied_network(seed)[0], method="bins", record=True)
    assert [step.point for step in result.trace if isinstance(step, steps.Cornered)] == result.points
    assert result.trace.replay() == result.plan(-1).flows


def test_the_random_networks_reach_every_departure_from_the_print():
    seen = Counter()
    for seed in range(100):
        result = solve(tied_network(seed)[0], method="bins", record=True)
        for before, step in pairwise(result.trace):
            seen["skipped"] += isinstance(step, steps.Skipped)
            seen["tie at the start"] += isinstance(step, steps.Priced) and FREE in step.lambdas.values()
            if isinstance(step, steps.Pivoted):
                seen["degenerate"] += before.delta == 0
                seen["inside an edge"] += step.point.cost > result.cost and step.point not in result.points
    assert len(+seen) == 4, seen


def test_recording_is_optional_and_limited():
    assert solve(load("parpalea"), method="bins").trace is None
    chain = Network.build([Arc(str(i), str(i + 1), 1, cost2=1) for i in range(limits.STEPPING_NODES)])
    with pytest.raises(netflow.LimitError, match="301 nodes"):
        solve(chain, method="bins", record=True)


def test_a_split_node_is_refused_by_name():
    with pytest.raises(netflow.InputError, match=r"d is a split node.*Give method=.auto"):
        solve(Network.build([Arc("s", "d", 1, cost2=1), Arc("d", "t", ratio=1)]), method="bins")

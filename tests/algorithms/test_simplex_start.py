"""The network simplex from a given feasible flow."""

import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import assume, given

import netflow
from netflow import Arc, InputError, Network, Node
from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.algorithms.kit.standard_form import standard_form
from netflow.algorithms.network_simplex import steps
from netflow.algorithms.network_simplex.first_tree import FirstTree
from netflow.algorithms.network_simplex.method import NetworkSimplex
from netflow.algorithms.network_simplex.progress import cost_by_pivot
from netflow.model.options import EnteringRule
from netflow.model.vector import Vector
from tests.chains import random_chain
from tests.examples import random_network, seeds
from tests.oracle import assert_agrees

both_problems = pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])


def run(network, start, problem=None, **options):
    return netflow.solve(network, problem, method="network-simplex", start=start, record=True, **options)


def some_flow(network, problem, seed):
    """A blend of feasible flows that are cheapest for other costs, which is seldom basic. None if there is none."""
    rng, flows = random.Random(seed), []
    for _ in range(2):
        costs = Vector.of(
            rng.randint(0 if arc.undirected or arc.capacity == math.inf else -5, 5) for arc in network.arcs
        )
        result = netflow.solve(replace(network, arcs=replace(network.arcs, cost=costs)), problem)
        if result.status != "optimal":
            return None
        flows.append(result.flows)
    weight = rng.choice([0, Fraction(1, 2), Fraction(1, 3)])
    return flows[0] * weight + flows[1] * (1 - weight)


def assert_feasible_and_never_dearer_after_each_step(trace):
    problem, flows, costs = trace.problem, {}, []
    for step in trace:
        flows |= step.flows
        now = Vector.of(flows[arc] for arc in range(len(problem.tail)))
        assert ((problem.lower <= now) & (now <= problem.upper)).all()
        assert not problem.excess(now).any()
        assert not now[len(trace.form.problem.tail) :].any(), "the root takes no part"
        costs.append(now.dot(problem.cost))
    assert costs == sorted(costs, reverse=True)


@both_problems
@pytest.mark.parametrize("rule", list(EnteringRule))
@given(seed=seeds)
def test_from_any_feasible_flow_it_reaches_the_optimum_of_an_lp_and_never_raises_the_cost(problem, rule, seed):
    network = random_network(seed, problem)
    assume((start := some_flow(network, problem, seed)) is not None)
    result = run(network, start, problem, entering_rule=rule)
    assert_agrees(result)
    assert_feasible_and_never_dearer_after_each_step(result.trace)
    assert result.trace.form.network_flows(Vector.of(result.trace.steps[0].flows.values())) == start


def test_the_random_starts_have_every_awkward_feature():
    seen = Counter()
    for seed in range(120):
        network = random_network(seed, "min-cost")
        if (start := some_flow(network, "min-cost", seed)) is None:
            continue
        result = run(network, start, "min-cost")
        trace, kinds = result.trace, Counter(map(type, result.trace))
        seen[result.status] += 1
        seen["free cycle"] += kinds[steps.Entered] > kinds[steps.Priced]
        seen["backwards"] += bool((start < 0).any())
        seen["surplus"] += "unused supply" in trace.form.added_nodes
        seen["in parts"] += len(trace.problem.tail) > len(trace.form.problem.tail) + 1
        seen["degenerate"] += any(isinstance(step, steps.Pivoted) and not step.delta for step in trace)
    wanted = ["optimal", "unbounded", "free cycle", "backwards", "surplus", "in parts", "degenerate"]
    assert all(seen[kind] for kind in wanted), seen


@given(seed=seeds)
def test_a_maximum_flow_may_start_from_less_than_the_most(seed):
    network = random_network(seed, "min-cost-max-flow")
    network = replace(network, arcs=replace(network.arcs, lower=Vector.full(len(network.arcs))))
    assert_agrees(run(network, [0] * len(network.arcs), "min-cost-max-flow"))


@given(seed=seeds)
def test_blands_rule_meets_no_basis_twice_and_reaches_the_optimum(seed):
    network = random_network(seed, "min-cost")
    assume((start := some_flow(network, "min-cost", seed)) is not None)
    result = run(network, start, "min-cost")
    problem = result.trace.form.problem
    flows = Vector.of(result.trace.steps[0].flows.values())[: len(problem.tail)]
    simplex, seen = NetworkSimplex(problem, EnteringRule.MOST_VIOLATED, first=FirstTree.around(problem, flows)), set()
    simplex.uses_blands_rule = True
    for _ in simplex.pivots():
        simplex.uses_blands_rule = True
        basis = (*simplex.tree.state, *simplex.tree.flow)
        assert basis not in seen
        seen.add(basis)
    solution = simplex.finish()
    assert solution.status == result.status
    assert result.status != "optimal" or solution.flows.dot(problem.cost) == result.cost


@pytest.mark.parametrize(("ends", "is_stalled"), [("ab", True), ("ba", False)])
def test_blands_rule_takes_over_only_in_a_tree_that_is_not_strongly_feasible(ends, is_stalled):
    arcs = [Arc(*ends, 5, cost=cost) for cost in (3, 2, 1)]
    network = Network.build([Arc("a", "t", 1), *arcs], [Node("a", 1), Node("t", -1)])
    problem = standard_form(netflow.solve(network).instance).problem
    simplex = NetworkSimplex(
        problem, EnteringRule.MOST_VIOLATED, first=FirstTree.around(problem, Vector.of([1, 0, 0, 0]))
    )
    assert simplex.tree.state[1] is ArcState.TREE
    simplex.idle_pivots = len(network.arcs) - 1
    next(simplex.pivots())
    assert simplex.uses_blands_rule == is_stalled


@both_problems
def test_a_start_goes_through_sites_and_penalties(problem):
    lowered = 0
    for seed in range(40):
        network, _ = random_chain(seed, ("sites", "penalties", "two_way", "bounds"))
        if (start := some_flow(network, problem, seed)) is None:
            continue
        result, best = run(network, start, problem), netflow.solve(network, problem)
        assert (result.cost, result.objective) == (best.cost, best.objective)
        assert_feasible_and_never_dearer_after_each_step(result.trace)
        again = cost_by_pivot(run(network, best.flows, problem).trace)
        assert again[0].cost == again[-1].cost
        lowered += result.chain.before_time is not None
    assert lowered >= 10


DEPOT = Network.build(
    [Arc("s", "d", 9, cost=1), Arc("d", "t", 9, 1, 1), Arc("s", "t", 4, cost=5, undirected=True)],
    [Node("s", 8), Node("d", capacity=5), Node("t", -6)],
)


@pytest.mark.parametrize(
    ("start", "complaint"),
    [
        ([1, 1, 5], "s – t is above its capacity of 4, with 5"),
        ([9, 9, -5], "s – t is above its capacity of 4, with 5"),
        ([0, 0, 4], "d → t is below its lower bound of 1, with 0"),
        ([-1, 2, 4], "s → d is below its lower bound of 0, with -1"),
        ([3, 2.5, 3.5], "d is out of balance by 0.5: it receives 3 and sends 2.5"),
        ([2, 2, 3], "t is out of balance by 1: it receives 5 and sends 0, and needs 6 itself"),
        ([5, 5, 4], "s is out of balance by 1: it receives 0 and sends 9, with a supply of 8"),
        ([6, 6, 0], "d is above its capacity of 5, with 6"),
        ([3, 3], "2 numbers for 3 arcs"),
        ([3, math.inf, 3], "d → t has no finite flow"),
        ([3, math.nan, 3], "can't be read"),
        ({0: 3, 1: 3, 2: 3}, "not a list of numbers"),
    ],
)
def test_a_flow_that_is_not_feasible_is_refused_with_its_place_and_amount(start, complaint):
    with pytest.raises(InputError, match=complaint):
        run(DEPOT, start)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"method": "network-simplex", "horizon": 2}, "without a horizon"),
        ({"method": "bit-scaling"}, "for the method network-simplex or augmenting"),
        ({}, "for the method network-simplex or augmenting"),
    ],
)
def test_a_start_is_refused_where_it_has_no_meaning(options, complaint):
    with pytest.raises(InputError, match=complaint):
        netflow.solve(DEPOT, start=[3, 3, 3], **options)

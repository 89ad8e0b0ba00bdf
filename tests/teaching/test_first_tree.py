from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import assume, given

import netflow
from netflow.algorithms.network_simplex.progress import cost_by_pivot
from netflow.model.options import Basis, Watch
from netflow.samples import samples
from netflow.teaching.first_tree import clicked, dear_tree, judge, tidied
from tests.examples import random_network, seeds
from tests.oracle import assert_agrees

FIRST = samples()["first_pivots"].network
AB, AC, BC, BD, CD = range(5)


def run(network, problem=None, start=None):
    return netflow.solve(network, problem, method="network-simplex", start=start, record=True)


def judged(form, basis):
    return judge(form.problem, basis, [*form.instance.network.nodes.names, *form.added_nodes], FIRST.arcs.label)


@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
@given(seed=seeds)
def test_from_the_lessons_tree_the_cost_only_falls_to_the_optimum(problem, seed):
    network = random_network(seed, problem)
    assume((big_m := run(network, problem)).trace is not None)
    basis = dear_tree(big_m.trace.form, Watch())
    assert (basis is None) == (big_m.status == "infeasible")
    if basis is not None:
        assert_agrees(result := run(network, problem, basis))
        costs = [totals.cost for totals in cost_by_pivot(result.trace)]
        assert result.status == "unbounded" or costs == sorted(costs, reverse=True)


def test_the_lessons_tree_is_the_dearest_of_all_that_a_student_could_choose():
    form, costs = run(FIRST).trace.form, []
    for tree, rest in product(combinations(range(5), 3), product([False, True], repeat=2)):
        full = tuple(arc for arc, is_full in zip(sorted({*range(5)} - {*tree}), rest, strict=True) if is_full)
        verdict = judged(form, Basis(tree, full))
        graph = nx.Graph((FIRST.arcs[arc].tail, FIRST.arcs[arc].head) for arc in tree)
        assert (verdict.flows is not None) == (len(graph) == 4)
        if verdict.is_feasible:
            result = run(FIRST, start=Basis(tree, full))
            assert result.cost == 14
            costs.append(cost_by_pivot(result.trace)[0].cost)
    assert cost_by_pivot(run(FIRST, start=dear_tree(form, Watch())).trace)[0].cost == max(costs) == 19


@pytest.mark.parametrize(
    ("basis", "words", "blamed"),
    [
        (Basis((AB, BC)), "2 of the 3 arcs of a spanning tree: nothing joins B to D", ()),
        (Basis((AB, AC, BC)), "A → B, A → C and B → C form a cycle", (AB, AC, BC)),
        (Basis((AB, AC, BD)), "B → D would have to carry 4, above its capacity of 3", (BD,)),
        (Basis((AB, BC, CD), (AC, BD)), "B → C would have to carry -1, but can't go below 0", (BC,)),
    ],
)
def test_a_student_is_told_why_their_arcs_will_not_do(basis, words, blamed):
    verdict = judged(run(FIRST).trace.form, basis)
    assert words in verdict.text
    assert (verdict.blamed, verdict.is_feasible) == (blamed, False)


def test_clicks_take_an_arc_through_tree_and_full_and_stray_numbers_are_dropped():
    problem, states = run(FIRST).trace.form.problem, [Basis()]
    for _ in range(3):
        states.append(clicked(problem, states[-1], BD))
    assert states[1:] == [Basis((BD,)), Basis((), (BD,)), Basis()]
    assert tidied(problem, Basis((99, AB, AB), (AB, 7, CD))) == Basis((AB,), (CD,))

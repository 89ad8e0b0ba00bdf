import json

import pytest
from hypothesis import assume, given, settings

from netflow.algorithms.kit.spanning_tree import NONE
from netflow.algorithms.network_simplex.steps import TreeRow
from netflow.samples import samples
from netflow.ui.scenes.network_simplex import scene
from netflow.ui.scenes.tree_view import places_across
from tests.algorithms.test_simplex_start import run, some_flow
from tests.examples import random_network, seeds


def sentences(result):
    return [frame["say"] for frame in json.loads(scene(result).to_json())["frames"]]


@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
@settings(max_examples=settings().max_examples // 2)
@given(seed=seeds)
def test_a_run_from_any_feasible_flow_is_told_with_no_root(problem, seed):
    network = random_network(seed, problem)
    assume((start := some_flow(network, problem, seed)) is not None)
    result = run(network, start, problem)
    drawn = json.loads(scene(result).to_json())
    assert len(drawn["nodes"]) == len(result.trace.form.problem.supply)
    assert "root" not in json.dumps(drawn["frames"])
    assert drawn["frames"][-1]["say"].startswith(result.summary)


def test_an_arc_at_neither_bound_enters_first():
    told = sentences(run(samples()["first_pivots"].network, [3, 1, 1, 2, 2]))
    assert "at neither bound go first" in told[1]
    assert "is at neither bound, so it enters the tree" in told[3]


def test_a_parent_stands_midway_over_its_children():
    parents = {9: NONE, 0: 9, 1: 0, 2: 0, 3: 2, 4: 2}
    across = places_across({node: TreeRow(parent, 0, 0, 0) for node, parent in parents.items()})
    assert [across[node] for node in range(5)] == [0.75, 0, 1.5, 1, 2]

import json

import pytest

import netflow
from netflow import Arc, Commodity, Network, Node
from netflow.model.instance import Problem
from netflow.solving.methods import Method
from netflow.ui.scenes.runs import scene_of_run
from tests.matrices import network_of


def small_network(method, problem):
    if method.spec.matrix:
        return network_of([[4, 1], [2, None], [3, 3]], [1, 1, 1], [1, 1])
    arcs = [Arc("s", "a", 4, cost=1, cost2=3), Arc("a", "t", 3, cost=1), Arc("s", "t", 5, cost=4)]
    if problem.is_multicommodity:
        return Network.build(arcs, commodities=[Commodity("rice", {"s": 5}, {"t": 5})])
    second_cost = "risk" if problem is Problem.FRONTIER else None
    return Network.build(arcs, [Node("s", 5), Node("t", -5)], cost2_name=second_cost)


@pytest.mark.parametrize(
    ("method", "problem"), [(m, problem) for m in Method if m is not Method.AUTO for problem in m.spec.problems]
)
def test_every_named_method_has_a_scene_that_tells_each_step_and_ends_on_the_answer(method, problem):
    result = netflow.solve(small_network(method, problem), problem, method=method, record=True)
    sentences = [frame["say"] for frame in json.loads(scene_of_run(result).to_json())["frames"]]
    assert len(sentences) >= len(result.trace) > 2
    assert all(sentences)
    assert sentences[-1].startswith(result.summary)

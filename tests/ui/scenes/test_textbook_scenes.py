import json

import pytest

import netflow
from netflow.samples import samples
from netflow.ui.scenes import side_by_side
from netflow.ui.scenes.runs import scene_of_run
from netflow.ui.views.exercises.frames import frames
from tests.algorithms.test_textbook_methods import POSED
from tests.examples import random_network


@pytest.mark.parametrize(("method", "problem"), POSED)
def test_every_awkward_network_is_told_from_the_idea_to_the_answer(method, problem):
    for seed in range(25):
        result = netflow.solve(random_network(seed, problem, most_nodes=6), problem, method=method, record=True)
        if result.trace is not None:
            sentences = [frame.sentence for frame in frames(scene_of_run(result))]
            assert "The idea: " in sentences[0]
            assert sentences[-1].startswith(result.summary)
            assert all(
                sentence.endswith(".") and "  " not in sentence and " ." not in sentence for sentence in sentences
            )


def run(sample, method):
    return netflow.solve(samples()[sample].network, method=method, record=True)


def questions(result):
    return [asked for frame in json.loads(scene_of_run(result).to_json())["frames"] for asked in frame.get("ask", ())]


def test_predict_accepts_either_arc_on_which_a_node_can_push():
    asked = next(asked for asked in questions(run("downhill", "push-relabel")) if asked["kind"] == "arc")
    a_to_t, a_to_b, s_to_a = "arc 2", "arc 3", "arc 0"
    assert {a_to_t, a_to_b} <= set(asked["right"])
    assert asked["wrong"][s_to_a] == "s is not one level below a."


def test_predict_asks_for_the_cost_of_each_cheapest_path():
    asked = questions(run("cheapest_first", "successive-shortest-paths"))
    assert [one["shown"] for one in asked if "cheapest path" in one["prompt"]] == ["3", "5", "6", "8"]


def test_two_methods_side_by_side_count_their_own_steps():
    runs = {"Slow": run("zigzag", "ford-fulkerson"), "Quick": run("zigzag", "edmonds-karp")}
    sentences = [frame.sentence for frame in frames(side_by_side.scene(runs))]
    assert sentences[4] == "Slow, round 4: more on s → b and a → t, and less on a → b. Quick has finished."
    assert sentences[-1] == "Maximum flow: 20. Slow took 20 rounds. Quick took 2 rounds."

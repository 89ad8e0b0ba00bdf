import pytest

import netflow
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
            assert sentences[0].startswith("The idea: ")
            assert sentences[-1].startswith(result.summary)
            assert all(
                sentence.endswith(".") and "  " not in sentence and " ." not in sentence for sentence in sentences
            )

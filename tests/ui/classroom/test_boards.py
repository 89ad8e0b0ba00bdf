import json
import random

import pytest

import netflow
from netflow.teaching.games.augmenting import AugmentingGame
from netflow.teaching.games.compaction import CompactionGame
from netflow.teaching.games.game import Match, Tone
from netflow.teaching.games.simplex import SimplexGame
from netflow.ui.classroom import augmenting, compaction, simplex
from tests.examples import random_network


def simplex_match(seed):
    result = netflow.solve(random_network(seed, "min-cost"), "min-cost", method="network-simplex", record=True)
    return result.trace and Match(lambda: SimplexGame(result.trace.form))


def augmenting_match(seed):
    network = random_network(seed, "max-flow", shares=seed % 2)
    form = netflow.solve(network, "max-flow", method="augmenting", record=True).trace.form
    return Match(lambda: AugmentingGame(form))


def compaction_match(seed):
    return Match(lambda: CompactionGame(random_network(seed, "max-flow", shares=seed % 2)))


GAMES = [(simplex_match, simplex.board), (augmenting_match, augmenting.board), (compaction_match, compaction.board)]


def marks(board):
    (frame,) = json.loads(board.scene.to_json())["frames"]
    return {mark for mark, *_ in frame.get("marks", ())}


@pytest.mark.parametrize(("start", "draw"), GAMES, ids=["simplex", "augmenting", "compaction"])
def test_whatever_is_clicked_the_board_marks_the_answer_only_for_a_hint(start, draw):
    matches = {seed: match for seed in range(12) if (match := start(seed)) and not match.game.is_over}
    assert len(matches) >= 4
    for seed, match in matches.items():
        rng = random.Random(seed)
        while not match.game.is_over:
            board = draw(match)
            assert not marks(board) & {"candidate", "leaving", "proof"}
            match.play(rng.choice([*board.moves.values(), *match.game.claims()]))
            assert ("failed" in marks(draw(match))) <= (match.feedback.tone is Tone.WRONG)
            match.hint()
            match.hint()
            if not match.game.is_over:
                assert ("candidate" in marks(draw(match))) == bool(match.feedback.points_at)
            match.let_algorithm()
        assert "candidate" not in marks(draw(match))

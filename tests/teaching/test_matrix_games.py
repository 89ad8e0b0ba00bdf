"""Your turn, and the questions of Predict, for the tableau and the Hungarian method."""

import json
import random

import pytest

import netflow
from netflow.algorithms.tableau.starts import Start
from netflow.samples import samples
from netflow.teaching.games import transcript
from netflow.teaching.games.game import OPTIMAL, Match, Move, MoveKind
from netflow.teaching.games.hungarian import COVERED, HungarianGame, Task
from netflow.teaching.games.tableau import TableauGame
from netflow.ui.classroom.matrices import hungarian_board, tableau_board
from netflow.ui.scenes.runs import scene_of_run
from tests import oracle
from tests.matrices import network_of, random_network

METHODS = [*map(str, Start), "hungarian"]


def match_on(network, method, problem="min-cost"):
    matrix = netflow.solve(network, problem, method=method, record=True).trace.matrix
    return Match(lambda: HungarianGame(matrix) if method == "hungarian" else TableauGame(matrix, Start(method)))


def says(match, move, is_valid, words):
    """``move`` is a claim, or the name of a cell or a line."""
    assert match.play({name: move for move, name in match.game.places().items()}.get(move, move)) is is_valid
    assert words in match.feedback.text


@pytest.mark.parametrize("method", METHODS)
def test_any_moves_that_are_accepted_lead_to_the_optimum_and_can_be_replayed(method):
    for seed in range(12):
        rng, network = random.Random(seed), random_network(seed, is_assignment=method == "hungarian")
        match = match_on(network, method, "min-cost-max-flow")
        while not (game := match.game).is_over:
            match.hint(), match.hint()
            (hungarian_board if method == "hungarian" else tableau_board)(match).scene.to_json()
            moves = [*game.places(), *game.claims()]
            assert any(map(match.play, rng.sample(moves, len(moves))))
            if method == "hungarian" and game.task is Task.COVER and rng.random() < 0.3:
                match.let_algorithm()
        oracle.assert_agrees(game.result)
        transcript.replay(again := match_on(network, method, "min-cost-max-flow"), transcript.write(match))
        assert again.game.result.flows == game.result.flows


@pytest.mark.parametrize("method", METHODS)
def test_left_to_itself_the_game_ends_on_the_methods_plan(method):
    network = samples()["covering_zeros" if method == "hungarian" else "mills_to_markets"].network
    (match := match_on(network, method)).let_algorithm(to_the_end=True)
    assert match.game.result.flows == netflow.solve(network, method=method).flows


def test_each_wrong_move_in_a_tableau_is_explained():
    match = match_on(samples()["first_tableau"].network, "tableau-north-west")
    says(match, "Nice → Bern", False, "further up or to the left")
    says(match, "Lyon → Bern", True, "ships 20 and column Bern closes")
    says(match, "Metz → Bern", False, "column Bern, which is closed")
    for _ in range(4):
        match.let_algorithm()
    says(match, OPTIMAL, False, "still negative in 1 cell")
    says(match, "Metz → Bern", False, "9 - (-4) - 5 = 8: it would add cost")
    says(match, "Lyon → Linz", True, "4 - 0 - 15 = -11")
    says(match, "Lyon → Bern", False, "dead end")
    says(match, "Metz → Graz", False, "neither the row nor the column")
    says(match, "Lyon → Graz", True, "gets a −, which keeps the total of row Lyon")
    says(match, "Lyon → Bern", False, "It must turn")
    says(match, "Nice → Graz", False, "is empty")
    match.let_algorithm()
    says(match, "Metz → Graz", False, "is a + cell")
    says(match, "Metz → Linz", False, "ships 20, but another − cell has only 10")
    says(match, "Lyon → Graz", True, "from 745 to 635")
    says(match, "Metz → Bern", True, "Nice → Bern would save more a unit: 6")


def test_vogels_rule_says_whether_the_line_or_the_cell_was_wrong():
    match = match_on(samples()["better_start"].network, "tableau-vogel")
    says(match, "Metz → Graz", False, "penalties 1 and 2. The largest is 5")
    says(match, "Nice → Pisa", False, "costs 8, but the cheapest open cell of column Pisa costs 3")


def test_each_wrong_move_in_the_hungarian_method_is_explained_and_any_least_cover_will_do():
    match = match_on(network_of([[1, 2, 3], [2, 4, 6], [3, 6, 9]], [1] * 3, [1] * 3), "hungarian")
    says(match, "R1 → C1", False, "Taking 4 off row R1 would make its 2 negative")
    while match.game.task is Task.REDUCE:
        match.let_algorithm()
    says(match, "row R0", True, "1 line")
    says(match, COVERED, False, "No line covers the zero at R1 → C0")
    for line in ("row R1", "column C0"):
        says(match, line, True, "drawn")
    says(match, COVERED, False, "it can be done with 2")
    says(match, "row R1", True, "rubbed out")
    says(match, COVERED, True, "no assignment yet")
    says(match, "R0 → C1", False, "covered by the line through row R0")
    says(match, "R2 → C1", False, "holds 2")
    says(match, "R1 → C1", True, "added where two lines cross, at R0 → C0")
    for column in range(3):  # The method itself would take the rows.
        match.play(Move(MoveKind.NODE, 3 + column))
    says(match, COVERED, True, "the zeros hold an assignment")
    says(match, "R2 → C2", False, "Only an assignment on zeros")
    says(match, "R1 → C0", False, "R2 gets none")
    says(match, "R2 → C0", True, "2 to go")
    says(match, "R1 → C0", False, "C0 has a partner already")


@pytest.mark.parametrize("method", METHODS)
def test_every_run_can_be_played_and_ends_on_its_answer(method):
    for seed in range(15):
        result = netflow.solve(
            random_network(seed, method == "hungarian"), "min-cost-max-flow", method=method, record=True
        )
        frames = json.loads(scene_of_run(result).to_json())["frames"]
        assert frames[-1]["say"].startswith(result.summary)
        assert ("no full plan exists" in frames[-1]["say"]) == (
            result.flow_value
            < min(sum(max(sign * node.supply, 0) for node in result.network.nodes) for sign in (1, -1))
        )


def test_a_question_accepts_every_tie_and_says_why_another_cell_is_wrong():
    result = netflow.solve(network_of([[1, 5], [7, 1]], [2, 3], [3, 2]), method="tableau-least-cost", record=True)
    first = next(frame["ask"][0] for frame in json.loads(scene_of_run(result).to_json())["frames"] if "ask" in frame)
    assert first["right"] == ["arc 0", "arc 3"]
    assert first["wrong"]["arc 2"] == "R1 → C0 costs 7, but an open cell costs only 1."

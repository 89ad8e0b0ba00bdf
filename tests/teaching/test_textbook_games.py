import random

import pytest

import netflow
from netflow.samples import samples
from netflow.teaching.games import transcript
from netflow.teaching.games.game import Match, Move, MoveKind, Tone
from netflow.teaching.games.paths import ENDS_LIMIT_IT
from netflow.ui.classroom import textbook
from tests.algorithms.test_textbook_methods import POSED
from tests.examples import random_network
from tests.oracle import assert_agrees


def match_on(network, method, problem=None):
    solved = netflow.solve(network, problem, method=method, record=True)
    return solved.trace and Match(lambda: textbook.new_game(solved))


def play(match, *names):
    """Makes the moves with these names, and returns what is said of the last."""
    for name in names:
        offered = {name: move for move, name in match.game.places().items()}
        match.play((offered | {claim.words: claim for claim in match.game.claims()})[name])
    return match.feedback


def wander(match, rng):
    """Tries a random walk as a path or a cycle, or any move at all."""
    game = match.game
    if hasattr(game, "picked") and not game.accepted and not game.picked:
        residual = game.residual
        seen = [rng.choice(residual.with_excess() * (game.noun == "path") or range(len(residual.excess)))]
        while ways := [way for way in residual.leaving[seen[-1]] if residual.room[way]]:
            match.play(Move(MoveKind.AGAINST if (way := rng.choice(ways)) % 2 else MoveKind.ARC, way // 2))
            if residual.end[way] in seen or (game.noun == "path" and residual.excess[residual.end[way]] < 0):
                break
            seen.append(residual.end[way])
        match.play(game.claims()[0])
    else:
        match.play(rng.choice([*game.places(), *game.claims()]))


@pytest.mark.parametrize(("method", "problem"), POSED)
def test_whichever_valid_moves_are_made_the_game_ends_on_the_optimum(method, problem):
    for seed in range(16):
        rng, network = random.Random(seed), random_network(seed, problem, most_nodes=5)
        if not (match := match_on(network, method, problem)):
            continue
        while not match.game.is_over:
            for _ in range(4):
                match.game.is_over or wander(match, rng)
            match.hint(), match.hint()
            if len(match.turns) < 12:
                textbook.board(match)
            match.let_algorithm()
        assert_agrees(match.game.result)
        assert match.game.result.summary in textbook.board(match).scene.to_json()
        transcript.replay(again := match_on(network, method, problem), transcript.write(match))
        assert again.game.result.flows == match.game.result.flows


PATH, CYCLE = "That is my path", "That is my cycle"


@pytest.mark.parametrize(
    ("sample", "method", "moves", "tone", "words"),
    [
        ("first_paths", "ford-fulkerson", ["a → b", "b → t", "s → a", PATH], Tone.RIGHT, "s → a → b → t is an"),
        ("first_paths", "ford-fulkerson", ["s → a", "b → t", PATH], Tone.WRONG, "don't join up"),
        ("first_paths", "ford-fulkerson", ["s → a", PATH], Tone.WRONG, "ends at a"),
        ("first_paths", "ford-fulkerson", ["b → a (back)"], Tone.WRONG, "a → b is empty"),
        ("first_paths", "ford-fulkerson", ["s → a", "a → t", PATH, "s → a"], Tone.WRONG, "room for only 4"),
        ("first_paths", "ford-fulkerson", ["No path is left"], Tone.WRONG, "can carry 4"),
        ("first_paths", "edmonds-karp", ["s → b", "b → t", PATH, "s → b"], Tone.RIGHT, "δ = 3"),
        ("first_paths", "edmonds-karp", ["s → a", "a → b", "b → t", PATH], Tone.WRONG, "there is one with 2"),
        ("first_paths", "dinic", ["a → b"], Tone.WRONG, "from level 1 to level 1"),
        ("downhill", "push-relabel", ["b → t"], Tone.WRONG, "b is at height 0 and t at 0"),
        ("downhill", "push-relabel", ["Relabel b", "b → t"], Tone.RIGHT, "2 is pushed to t"),
        ("downhill", "push-relabel", ["Relabel b", "Relabel b"], Tone.WRONG, "b can still push"),
        ("downhill", "push-relabel", ["Relabel t"], Tone.WRONG, "t is the sink"),
        ("cheapest_first", "successive-shortest-paths", ["A → C", "C → D", PATH], Tone.WRONG, "costs only 3"),
        (
            "cheapest_first",
            "successive-shortest-paths",
            ["A → B", "B → C", "C → D", PATH, ENDS_LIMIT_IT.words],
            Tone.WRONG,
            "room for only 2",
        ),
        ("dear_first_plan", "cycle-cancelling", ["A → C", "C → D", CYCLE], Tone.WRONG, "does not come back"),
        (
            "dear_first_plan",
            "cycle-cancelling",
            ["A → C", "C → D", "D → B (back)", "B → A (back)", CYCLE, "A → C"],
            Tone.RIGHT,
            "saves 4",
        ),
    ],
)
def test_a_move_is_judged_with_its_numbers(sample, method, moves, tone, words):
    feedback = play(match_on(samples()[sample].network, method), *moves)
    assert feedback.tone is tone
    assert words in feedback.text

import random

import pytest

import netflow
from netflow.samples import samples
from netflow.teaching.games import transcript
from netflow.teaching.games.augmenting import AugmentingGame
from netflow.teaching.games.compaction import CompactionGame
from netflow.teaching.games.game import Match, Move, MoveKind, Tone
from netflow.teaching.games.simplex import SimplexGame


def form(sample, problem, method):
    return netflow.solve(samples()[sample].network, problem, method=method, record=True).trace.form


GAMES = {
    "simplex": lambda: SimplexGame(form("first_pivots", "min-cost", "network-simplex")),
    "augmenting": lambda: AugmentingGame(form("taking_flow_back", "max-flow", "augmenting")),
    "compaction": lambda: CompactionGame(samples()["dairy_all_four_rules"].network),
}


def position(match):
    return match.turns, match.score, match.game.is_over or (match.game.prompt(), match.game.own_moves())


@pytest.mark.parametrize("start", GAMES.values(), ids=GAMES)
def test_a_transcript_leads_back_to_every_position(start):
    match, rng = Match(start), random.Random(1)
    for _ in range(12):
        game = match.game
        if rng.random() < 0.3 or game.is_over:
            match.let_algorithm()
        else:
            match.play(rng.choice([*game.places(), *game.claims()]))
            match.play(rng.choice(game.claims() if game.is_over else game.own_moves()))
        transcript.replay(again := Match(start), transcript.write(match))
        assert position(again) == position(match)
    match.let_algorithm(to_the_end=True)
    transcript.replay(again := Match(start), transcript.write(match))
    assert position(again) == position(match)


@pytest.mark.parametrize("rest", ["a999.x", "c9.x", "n1.x", "a-1", "", "é", "a" + "9" * 5_000])
def test_a_damaged_transcript_is_played_as_far_as_it_is_valid(rest):
    transcript.replay(match := Match(GAMES["augmenting"]), f"².x.{rest}")
    assert (len(match.turns), match.mistakes, match.feedback.tone) == (1, 0, Tone.NEUTRAL)


@pytest.mark.parametrize("start", GAMES.values(), ids=GAMES)
def test_a_click_on_what_is_not_asked_for_is_no_wrong_move(start):
    match = Match(start)
    assert not match.play(Move(MoveKind.NODE, 99))
    assert (match.mistakes, match.feedback.tone) == (0, Tone.NEUTRAL)
    assert match.game.prompt() in match.feedback.text

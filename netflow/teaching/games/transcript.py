"""A match as a short text that fits in a link, such as ``2.a3.c0.x``: two wrong moves so far, then each turn.

A turn is a letter and a number: along (a) or against (b) an arc, a node (n), or one of the claims on offer (c). An x is
a move that was left to the algorithm, and a z all the rest.
"""

import re
from typing import Any

from netflow.teaching.games.game import Game, Match, Move, MoveKind, Turn

_LETTERS = {MoveKind.ARC: "a", MoveKind.AGAINST: "b", MoveKind.NODE: "n", MoveKind.CLAIM: "c"}
_KINDS = {letter: kind for kind, letter in _LETTERS.items()}


def write(match: Match[Any]) -> str:
    """Empty for a match that has not begun."""
    return ".".join([str(match.mistakes), *map(_word, match.turns)]) if match.turns or match.mistakes else ""


def _word(turn: Turn) -> str:
    if not turn.by_student:
        return "z" if turn.to_the_end else "x"
    (move,) = turn.moves
    return f"{_LETTERS[move.kind]}{turn.claim_number if move.kind is MoveKind.CLAIM else move.number}"


def replay(match: Match[Any], text: str) -> None:
    """Plays the turns of ``text``, which is not trusted, up to the first that is not valid."""
    mistakes, *words = text.split(".")
    for word in words:
        feedback = match.feedback
        if word in ("x", "z"):
            match.let_algorithm(to_the_end=word == "z")
        elif match.game.is_over or (move := _move(match.game, word)) is None or not match.play(move):
            match.feedback = feedback
            break
    match.mistakes = int(mistakes) if re.fullmatch("[0-9]{1,6}", mistakes) else 0


def _move(game: Game, word: str) -> Move | None:
    if not re.fullmatch("[abnc][0-9]{1,6}", word):
        return None
    kind, number = _KINDS[word[0]], int(word[1:])
    if kind is MoveKind.CLAIM:
        return dict(enumerate(game.claims())).get(number)
    return Move(kind, number) if any(place.number == number for place in game.places()) else None

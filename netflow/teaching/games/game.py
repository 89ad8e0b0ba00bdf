"""The shape that the games share, and a match: one student's play of a game, with its feedback, hints and undo."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from enum import Enum, StrEnum, auto
from typing import Generic, NamedTuple, TypeVar

from netflow.model.wording import counted

MOST_ARCS = 200
"""The largest network that is played by hand."""


class MoveKind(Enum):
    ARC = auto()
    AGAINST = auto()  # an arc, from head to tail
    NODE = auto()
    CLAIM = auto()


class Move(NamedTuple):
    """Something pointed at, or something said."""

    kind: MoveKind
    number: int = 0
    words: str = ""


def claim(words: str) -> Move:
    return Move(MoveKind.CLAIM, words=words)


OPTIMAL = claim("It is optimal now")
NO_LIMIT = claim("Nothing limits it")


class Hint(NamedTuple):
    text: str
    points_at: tuple[Move, ...] = ()


class WrongMove(Exception):
    """Its text says why, with the move's own numbers."""


class Game(ABC):
    """A run of an algorithm that waits at each choice. The same moves always lead to the same position."""

    is_over = False
    opening = "You make the algorithm's choices. Any valid move will do, and the run goes on from it."

    @abstractmethod
    def prompt(self) -> str:
        """What is asked now."""

    @abstractmethod
    def places(self) -> dict[Move, str]:
        """The arcs and nodes to choose from, right or wrong, with their names."""

    @abstractmethod
    def claims(self) -> list[Move]:
        """What may be said now, right or wrong."""

    @abstractmethod
    def play(self, move: Move) -> str:
        """Makes the move and says what came of it; or raises WrongMove, and changes nothing."""

    @abstractmethod
    def own_moves(self) -> list[Move]:
        """How the algorithm would answer what is asked now."""

    @abstractmethod
    def hints(self) -> tuple[Hint, Hint]:
        """How to work the move out; then where it is."""


class Tone(StrEnum):
    NEUTRAL = auto()
    RIGHT = auto()
    WRONG = auto()
    HINT = auto()


class Feedback(NamedTuple):
    tone: Tone
    text: str
    points_at: tuple[Move, ...] = ()


class _Turn(NamedTuple):
    moves: tuple[Move, ...]
    by_student: bool


G = TypeVar("G", bound=Game)


class Match(Generic[G]):
    """``start`` sets a game up afresh. Undo plays the earlier turns again on a new one."""

    def __init__(self, start: Callable[[], G]) -> None:
        self._start = start
        self.restart()

    def restart(self) -> None:
        self.game = self._start()
        self.turns: list[_Turn] = []
        self.mistakes = 0
        self.feedback = Feedback(Tone.NEUTRAL, self.game.opening)

    def play(self, move: Move) -> bool:
        """Whether the move was accepted."""
        if self.game.is_over:
            return False
        try:
            self.feedback = Feedback(Tone.RIGHT, self.game.play(move))
        except WrongMove as objection:
            self.mistakes += 1
            self.feedback = Feedback(Tone.WRONG, str(objection), (move,))
            return False
        self.turns.append(_Turn((move,), by_student=True))
        return True

    def let_algorithm(self, to_the_end: bool = False) -> None:
        """It answers what is asked now, or all that is left. Either is one turn to undo."""
        moves: list[Move] = []
        while not self.game.is_over and (to_the_end or not moves):
            for move in self.game.own_moves():
                self.feedback = Feedback(Tone.NEUTRAL, self.game.play(move))
                moves.append(move)
        if moves:
            self.turns.append(_Turn(tuple(moves), by_student=False))

    def hint(self) -> None:
        """Asked twice in a row, it gives the move away."""
        if not self.game.is_over:
            self.feedback = Feedback(Tone.HINT, *self.game.hints()[self.feedback.tone is Tone.HINT])

    def undo(self) -> None:
        if not self.turns:
            return
        self.turns.pop()
        self.game = self._start()
        for turn in self.turns:
            for move in turn.moves:
                self.game.play(move)
        self.feedback = Feedback(Tone.NEUTRAL, "The last move is taken back.")

    @property
    def score(self) -> str:
        own = sum(turn.by_student for turn in self.turns)
        return f"You made {counted(own, 'valid move')} and {counted(self.mistakes, 'wrong one')}."

"""The base class ``Game``, and ``Match``, which adds feedback, hints, undo and a score to any game."""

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
    """A click on an arc or a node, or a claim made with a button, such as "It is optimal now"."""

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
    """A move that the algorithm could not make. The message explains why to the student."""


class StrayMove(WrongMove):
    """Nothing that the prompt asked for, such as a click on a node when an arc is wanted. It is not counted."""


class Game(ABC):
    """A run of an algorithm that waits at each choice. The same moves always lead to the same position."""

    is_over = False
    opening = "You make the algorithm's choices. Any valid move will do, and the run goes on from it."

    @abstractmethod
    def prompt(self) -> str:
        """The instruction for the student's next move."""

    @abstractmethod
    def places(self) -> dict[Move, str]:
        """The arcs and nodes to choose from, right or wrong, with their names."""

    @abstractmethod
    def claims(self) -> list[Move]:
        """The claims to offer as buttons now, right or wrong."""

    @abstractmethod
    def play(self, move: Move) -> str:
        """Makes the move and says what came of it; or raises WrongMove, and changes nothing."""

    @abstractmethod
    def own_moves(self) -> list[Move]:
        """The moves that the algorithm itself would make at this prompt."""

    @abstractmethod
    def hints(self) -> tuple[Hint, Hint]:
        """Two hints: how to work the move out, and the move itself."""


class Tone(StrEnum):
    NEUTRAL = auto()
    RIGHT = auto()
    WRONG = auto()
    HINT = auto()


class Feedback(NamedTuple):
    tone: Tone
    text: str
    points_at: tuple[Move, ...] = ()


class Turn(NamedTuple):
    moves: tuple[Move, ...]
    by_student: bool
    claim_number: int | None = None
    """Which of the claims on offer the student made."""
    to_the_end: bool = False


G = TypeVar("G", bound=Game)


class Match(Generic[G]):
    """One student's play of a game. ``start`` makes a new game, on which undo replays the earlier turns."""

    def __init__(self, start: Callable[[], G]) -> None:
        self._start = start
        self.restart()

    def restart(self) -> None:
        self.game = self._start()
        self.turns: list[Turn] = []
        self.mistakes = 0
        self.feedback = Feedback(Tone.NEUTRAL, self.game.opening)

    def play(self, move: Move) -> bool:
        """Makes the student's move, and returns whether it was valid."""
        if self.game.is_over:
            return False
        claims = self.game.claims()
        try:
            self.feedback = Feedback(Tone.RIGHT, self.game.play(move))
        except StrayMove as reminder:
            self.feedback = Feedback(Tone.NEUTRAL, f"{reminder} This is not counted as a move.")
            return False
        except WrongMove as objection:
            self.mistakes += 1
            self.feedback = Feedback(Tone.WRONG, str(objection), (move,))
            return False
        self.turns.append(Turn((move,), by_student=True, claim_number=claims.index(move) if move in claims else None))
        return True

    def let_algorithm(self, to_the_end: bool = False) -> None:
        """Lets the algorithm make the next move, or all that are left. Undo takes either back as one turn."""
        moves: list[Move] = []
        while not self.game.is_over and (to_the_end or not moves):
            for move in self.game.own_moves():
                self.feedback = Feedback(Tone.NEUTRAL, self.game.play(move))
                moves.append(move)
        if moves:
            self.turns.append(Turn(tuple(moves), by_student=False, to_the_end=to_the_end))

    def hint(self) -> None:
        """Shows the first hint or, if a hint is already showing, the second."""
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

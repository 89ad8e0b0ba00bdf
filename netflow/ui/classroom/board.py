"""A game's position as a still scene, and what a click on it means."""

from collections.abc import Mapping
from dataclasses import dataclass

from netflow.solving.result import Result
from netflow.teaching.games.game import Feedback, Game, Move, MoveKind, Tone
from netflow.ui.canvas import Mark, Scene
from netflow.ui.scenes.traced import TracedScene

Spot = tuple[str, int]
"""A node or an arc of the scene: "node" or "arc", and its index."""

_POINTERS = {Tone.WRONG: Mark.FAILED, Tone.HINT: Mark.CANDIDATE}


@dataclass(frozen=True)
class Board:
    scene: Scene
    moves: Mapping[Spot, Move]

    def move_at(self, clicked: Spot) -> Move:
        """A click on a node that shows arcs of its own, such as a site, means the first of them."""
        for (kind, index), move in self.moves.items():
            if self._drawn_at(kind, index) == clicked:
                return move
        return Move(MoveKind.NODE, clicked[1])

    def _drawn_at(self, kind: str, index: int) -> Spot:
        if not isinstance(self.scene, TracedScene):
            return kind, index
        return self.scene.spot(index) if kind == "arc" else (kind, self.scene.drawn_node(index))

    def point_out(self, feedback: Feedback) -> None:
        """Marks a wrong move, or the moves that a hint gives away."""
        self.scene.add_legend(Mark.FAILED, "not valid")
        if mark := _POINTERS.get(feedback.tone):
            spots = [spot for spot, move in self.moves.items() if move in feedback.points_at]
            arcs, nodes = ([index for kind, index in spots if kind == wanted] for wanted in ("arc", "node"))
            self.scene.mark(mark, arcs=arcs, nodes=nodes)


def sentence(game: Game, result: Result | None) -> str:
    """The prompt for the student's next move or, when the game is over, the result."""
    return game.prompt() if result is None else f"{result.summary} {result.reason}"

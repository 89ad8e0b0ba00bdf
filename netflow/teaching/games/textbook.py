"""What the games of the textbook methods share: a run that waits for the student, and its residual arcs as moves."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Generic, TypeVar

from netflow.algorithms.kit.flow_run import FlowRun
from netflow.algorithms.kit.residual import residual_arc
from netflow.model.numbers import show
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import LoweredNames
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.solving.run import checked_result
from netflow.teaching.games.game import Game, Move, MoveKind, WrongMove
from netflow.teaching.path_text import PathText

R = TypeVar("R", bound=FlowRun)


def move_on(way: int) -> Move:
    return Move(MoveKind.AGAINST if way % 2 else MoveKind.ARC, way // 2)


def moves_on(ways: Iterable[int]) -> tuple[Move, ...]:
    return tuple(map(move_on, ways))


class TextbookGame(Game, Generic[R]):
    """The algorithm does what comes before its main loop, such as meeting the lower bounds of a maximum flow."""

    def __init__(self, method: Method, run: R, chain: Chain | None = None) -> None:
        """``chain`` leads back to the user's network, if the run's form is that of a lowered one."""
        self.method, self.run, self.form, self.residual = method, run, run.form, run.residual
        self.chain = chain or Chain.of(self.form.instance)
        self.text = PathText(self.residual, LoweredNames(self.chain, self.form.added_nodes))
        self.result: Result | None = None
        if run.prepare():
            self.begin()
        else:
            why = "Unlimited arcs gain without end" if run.is_feasible() else "No flow meets every bound"
            self.opening = f"{why}, so there is no move to make."
            self.finish()

    @abstractmethod
    def begin(self) -> None: ...

    @abstractmethod
    def meant_by(self, arc: int) -> Move:
        """The direction that a click means, in a view that draws the arc only once."""

    def ways(self) -> list[int]:
        """The residual arcs that may be named, with room or without."""
        return [way for back in (0, 1) for way in range(back, len(self.residual.room), 2) if self._is_in_play(way // 2)]

    def _is_in_play(self, arc: int) -> bool:
        return 0 <= arc < len(self.residual.lower) and arc != self.form.return_arc

    def way_of(self, move: Move) -> int | None:
        """None if the move is not on an arc."""
        if move.kind in (MoveKind.ARC, MoveKind.AGAINST) and self._is_in_play(move.number):
            return residual_arc(move.number, 1 if move.kind is MoveKind.ARC else -1)
        return None

    def named(self, ways: Iterable[int]) -> dict[Move, str]:
        return {move_on(way): self.text.listed_way(way) for way in ways}

    def require_room(self, way: int) -> None:
        if self.residual.room[way]:
            return
        name, flow = self.text.arc(way // 2), self.residual.flow(way // 2)
        if way % 2 == 0:
            raise WrongMove(f"{name} is full: it carries its capacity of {show(flow)}, so it has no room.")
        state = f"is at its lower bound of {show(flow)}" if flow else "is empty"
        raise WrongMove(f"{name} {state}, so there is no flow to take back.")

    def finish(self) -> None:
        self.result = checked_result(self.form.instance, self.run.finish(), self.method, self.chain)
        self.is_over = True

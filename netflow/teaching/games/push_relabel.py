"""Push-relabel as a game: a click on an arc pushes along it, and a click on a node relabels it."""

from netflow.algorithms.push_relabel.method import PushRelabel
from netflow.model.numbers import UNLIMITED, show
from netflow.model.wording import counted
from netflow.teaching.games.game import Hint, Move, MoveKind, StrayMove, WrongMove, claim
from netflow.teaching.games.textbook import TextbookGame, move_on, moves_on

NO_EXCESS = claim("No excess is left")


class PushRelabelGame(TextbookGame[PushRelabel]):
    """Any node with excess may be worked on, in any order."""

    pushes = relabels = 0

    def begin(self) -> None:
        self.run.flood()
        self.opening = (
            f"The source is at height {len(self.run.height)}, and its arcs are filled. "
            "Any valid push or relabel will do, at any node that has excess."
        )

    def prompt(self) -> str:
        return "Click an arc to push excess down it, or a node to relabel it. When no node has excess, say so."

    def places(self) -> dict[Move, str]:
        nodes = range(len(self.residual.excess))
        return self.named(self.ways()) | {
            Move(MoveKind.NODE, node): f"Relabel {self.text.node(node)}" for node in nodes
        }

    def claims(self) -> list[Move]:
        return [NO_EXCESS]

    def meant_by(self, arc: int) -> Move:
        """From an end that has excess, and of those from the higher."""
        start = self.residual.start

        def fit(way: int) -> tuple[bool, int]:
            return self.run.is_active(start[way]), self.run.height[start[way]]

        return move_on(max(2 * arc, 2 * arc + 1, key=fit))

    def play(self, move: Move) -> str:
        if (way := self.way_of(move)) is not None:
            return self._push(way)
        if move.kind is MoveKind.NODE and move.number < len(self.run.height):
            return self._relabel(move.number)
        if move != NO_EXCESS:
            raise StrayMove(self.prompt())
        if active := self.run.active:
            excess = show(self.residual.excess[active[0]])
            raise WrongMove(f"Not yet: {self.text.node(active[0])} has an excess of {excess} to pass on or back.")
        self.finish()
        return (
            f"No excess is left after {counted(self.pushes, 'push', 'pushes')} and {counted(self.relabels, 'relabel')}."
        )

    def own_moves(self) -> list[Move]:
        return list(self._valid_at(self.run.active[0])[:1]) if self.run.active else [NO_EXCESS]

    def hints(self) -> tuple[Hint, Hint]:
        how = Hint(
            "Take a node with excess. If an arc with room leads from it to a node one level lower, push along it. "
            "Going against an arc that carries flow counts too. If there is none, relabel the node."
        )
        if valid := tuple(move for node in self.run.active for move in self._valid_at(node)):
            return how, Hint("The marked arcs can take a push, and the marked nodes can be relabelled.", valid)
        return how, Hint("No node has excess.")

    def _valid_at(self, node: int) -> tuple[Move, ...]:
        return moves_on(self.run.downhill(node)) or (Move(MoveKind.NODE, node),)

    def _require_excess(self, node: int, never: str) -> None:
        name, excess = self.text.node(node), self.residual.excess[node]
        if abs(excess) == UNLIMITED:
            raise WrongMove(f"{name} is the {'source' if excess > 0 else 'sink'}, which {never}.")
        if not excess:
            raise WrongMove(f"{name} has no excess: all that enters it leaves it already.")

    def _push(self, way: int) -> str:
        residual, text, height = self.residual, self.text, self.run.height
        node, other = residual.start[way], residual.end[way]
        self._require_excess(node, "makes no pushes")
        self.require_room(way)
        if height[node] != height[other] + 1:
            raise WrongMove(
                f"{text.node(node)} is at height {height[node]} and {text.node(other)} at {height[other]}. "
                "A push must go down by exactly one level."
            )
        limits = f"{text.node(node)} has an excess of {show(residual.excess[node])}, and {text.room(way)}"
        self.pushes += 1
        return f"{limits}. So {show(self.run.push(way))} is pushed{' back' * (way % 2)} to {text.node(other)}."

    def _relabel(self, node: int) -> str:
        self._require_excess(node, "keeps its height")
        name, before = self.text.node(node), self.run.height[node]
        if ways := self.run.downhill(node):
            raise WrongMove(f"{name} can still push: {self.text.way(ways[0])} has room and leads one level down.")
        self.run.relabel(node)
        self.relabels += 1
        return f"{name} rises from {before} to {self.run.height[node]}, one above the lowest node that it can send to."

"""The Predict questions of compaction. The rules may come in any order, so any place where one applies is right."""

from collections.abc import Callable, Iterator

from netflow.compaction import Compactor, steps
from netflow.compaction.links import Link, ends
from netflow.compaction.step_text import StepDescriber
from netflow.model.network import Network
from netflow.model.wording import counted
from netflow.teaching.games.compaction import NEEDS, places_of
from netflow.teaching.games.game import MoveKind
from netflow.ui.canvas import HowMuch, WhichArc, WhichNode, WhichOf
from netflow.ui.canvas.questions import Question


class CompactionQuestions:
    """Follows the run, to know what else could be done at each step. ``drawn`` gives a link's arc in the scene."""

    def __init__(self, start: Network, drawn: Callable[[Link], int], view: str) -> None:
        self.compactor, self.describer, self.drawn, self.view = Compactor(start), StepDescriber(start), drawn, view
        self.names = start.nodes.names

    def before(self, step: steps.Rewrite) -> list[Question]:
        questions = list(self._questions(step, self.compactor.moves()))
        self.compactor.apply(step)
        return questions

    def _questions(self, step: steps.Rewrite, moves: list[steps.Rewrite]) -> Iterator[Question]:
        place = places_of(step)[0]
        if place.kind is MoveKind.NODE:
            yield self._node(place.number, moves)
            name = self.names[place.number]
        else:
            yield self._arc(step.removed[0], moves)
            name = self.describer.arc(step.removed[0])
        yield WhichOf(
            f"The method turns to {name}. Which rule applies there?",
            step.rule,
            options=list(NEEDS),
            ties=[move.rule for move in moves if place in places_of(move)],
            why=f"{step.rule} is for {NEEDS[step.rule]}.",
            wrong={rule: f"{rule} is for {need}." for rule, need in NEEDS.items()},
        )
        if isinstance(step, steps.NodeBypassed | steps.ParallelsAdded) and not any(
            link.ratio or link.mix for link in step.removed
        ):
            in_series = isinstance(step, steps.NodeBypassed)
            yield HowMuch(
                f"{step.rule} at {name} makes one arc out of {len(step.removed):,}. What is its capacity?",
                step.added[0].capacity,
                why="In a row, the smaller capacity counts." if in_series else "Side by side, the capacities add up.",
            )

    def _node(self, node: int, moves: list[steps.Rewrite]) -> WhichNode:
        graph = self.compactor.graph
        return WhichNode(
            f"In “{self.view}”, pick a node where a rule applies.",
            node,
            ties=[other for move in moves for other in _nodes_of(move)],
            why="Look for a node with one arc in and one out, parallel arcs, and nodes with shares.",
            wrong={
                other: f"No rule applies at {self.names[other]}, with "
                f"{counted(len(graph.entering[other]), 'arc')} in and {len(graph.leaving[other])} out."
                for other in graph.nodes()
            },
            view=self.view,
        )

    def _arc(self, link: Link, moves: list[steps.Rewrite]) -> WhichArc:
        return WhichArc(
            f"In “{self.view}”, pick an arc to which a rule applies.",
            self.drawn(link),
            ties=[self.drawn(other) for move in moves for other in move.removed],
            why="Look for parallel arcs, loops, arcs in a row, and arcs with shares.",
            otherwise="No rule takes that arc out or changes it.",
            view=self.view,
        )


def _nodes_of(move: steps.Rewrite) -> list[int]:
    """A rule for parallel arcs or a loop applies at their ends."""
    return [place.number for place in places_of(move) if place.kind is MoveKind.NODE] or list(ends(move.removed))

"""What the drawings of a method's working network share: the names of its arcs, and paths through it."""

from collections.abc import Iterable, Sequence

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.algorithms.network_simplex.pivot_text import shortened
from netflow.model.wording import listed
from netflow.ui.canvas import Mark
from netflow.ui.scenes.traced import TracedScene

Moves = Sequence[tuple[int, int]]
"""A path as its arcs, each with 1 if it is travelled from tail to head, or -1."""


class WorkingNetworkView:
    """The user's network with the nodes and arcs that a method adds. The scene numbers them as ``problem`` does."""

    def __init__(self, scene: TracedScene, problem: FlowProblem) -> None:
        self.scene, self.names = scene, scene.names.nodes
        self.tail: list[int] = problem.tail.tolist()
        self.head: list[int] = problem.head.tolist()
        self.cost = list(problem.cost)

    def arc_name(self, arc: int) -> str:
        return self.scene.names.arc(arc, self.tail[arc], self.head[arc])

    def arc_names(self, arcs: Iterable[int], most: int = 3) -> str:
        return listed([self.arc_name(arc) for arc in arcs], most, rest="other arcs")

    def path_text(self, start: int, moves: Moves) -> str:
        ends = [self.head[arc] if direction > 0 else self.tail[arc] for arc, direction in moves]
        return " → ".join(shortened(self.scene.names.stops([start, *ends])))

    def mark_path(self, moves: Moves, entering_arc: int) -> None:
        along, against = ([arc for arc, direction in moves if direction == way] for way in (1, -1))
        self.scene.mark(Mark.PATH, arcs=along, against=against)
        self.scene.mark(Mark.ENTERING, arcs=[entering_arc])

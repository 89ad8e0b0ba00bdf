"""A run of Ford and Fulkerson's method as a scene."""

from netflow.algorithms.ford_fulkerson.method import FordFulkerson, NarrowArcsSkipped
from netflow.algorithms.kit import flow_steps as steps
from netflow.model.numbers import show
from netflow.ui.canvas import Mark
from netflow.ui.scenes.textbook import PathNarrator


class _Narrator(PathNarrator):
    run, title = FordFulkerson, "Ford-Fulkerson"
    idea = (
        "The goal is the most flow from source to sink. The idea: find any path with room on every arc, and send "
        "as much as fits. Repeat until no such augmenting path is left."
    )

    def found_text(self, step: steps.PathFound) -> str:
        self.ask_first_arc(step.path, "an augmenting path")
        on_path = set(self.residual.nodes_on(step.path))
        dead_ends = [node for node in step.labels if node not in on_path]
        self.scene.mark(Mark.CANDIDATE, nodes=dead_ends)
        found = f"finds the augmenting path {self.text.route(step.path)}.{self.taking_back(step.path)}"
        if dead_ends:
            return f"The search gets nowhere from {self.text.nodes(dead_ends, 3)}, backs up, and {found}"
        if self.rounds:
            return f"The source's arcs take turns. This search leaves by {self.text.way(step.path[0])}, and {found}"
        return f"Any path will do. A depth-first search follows arcs with room as far as it can, and {found}"

    def narrow_arcs_skipped(self, step: NarrowArcsSkipped) -> None:
        rule = f"pass over arcs with room for {show(step.narrow)} or less" if step.narrow else "use every arc again"
        self.say(step, f"The run is long, so wide paths go first: the next searches {rule}.", phase=self.phase)


scene = _Narrator.tell

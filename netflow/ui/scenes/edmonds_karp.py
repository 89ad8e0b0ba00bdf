"""A run of Edmonds and Karp's method as a scene."""

from netflow.algorithms.edmonds_karp.method import EdmondsKarp
from netflow.algorithms.kit import flow_steps as steps
from netflow.model.wording import counted
from netflow.ui.canvas.questions import HowMuch
from netflow.ui.scenes.textbook import PathNarrator


class _Narrator(PathNarrator):
    run, title = EdmondsKarp, "Edmonds-Karp"
    idea = (
        "The goal is the most flow from source to sink. The idea: fill an augmenting path, one with room on every "
        "arc, until none is left. Always take the one with the fewest arcs."
    )

    def label(self, node: int) -> str:
        return f"level {self.labels[node]}" if node in self.labels else ""

    def found_text(self, step: steps.PathFound) -> str:
        self.show_labels(step.labels)
        path, start = step.path, self.text.node(self.residual.start[step.path[0]])
        prompt = f"How many arcs has the shortest augmenting path from {start}?"
        why = f"None with room on every arc is shorter than {self.text.route(path)}."
        self.scene.ask(HowMuch(prompt, len(path), why=why))
        search = "A new search, on the arcs with room, gives new levels. It finds"
        if not self.rounds:
            search = (
                f"A breadth-first search gives each node its level: the fewest arcs from {start}. The shortest path is"
            )
        return f"{search} {self.text.route(path)}, with {counted(len(path), 'arc')}.{self.taking_back(path)}"


scene = _Narrator.tell

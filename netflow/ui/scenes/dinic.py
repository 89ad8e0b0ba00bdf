"""A run of Dinic's method as a scene. The level graph is drawn thick."""

from netflow.algorithms.dinic.method import Blocked, Dinic, Levelled, level_graph
from netflow.algorithms.kit import flow_steps as steps
from netflow.model.numbers import Number, show
from netflow.model.wording import counted
from netflow.ui.canvas import Mark, Style
from netflow.ui.canvas.questions import HowMuch
from netflow.ui.scenes.textbook import PathNarrator


class _Narrator(PathNarrator):
    run, title = Dinic, "Dinic"
    idea = (
        "The goal is the most flow from source to sink. The idea: one search finds all the shortest paths that have "
        "room. Fill them all, and only then search again."
    )
    phases = paths_before = 0
    sent: Number = 0

    def add_tables(self) -> None:
        super().add_tables()
        self.scene.add_legend(Style.TREE, "level graph")
        self.level_table = self.scene.add_table("Levels", ["Level", "Nodes"])

    @property
    def phase(self) -> str:
        return f"Phase {self.phases}"

    def label(self, node: int) -> str:
        return f"level {self.labels[node]}" if node in self.labels else ""

    def draw_level_graph(self) -> None:
        self.view.show_only(way for ways in level_graph(self.residual, self.labels).values() for way in ways)

    def levelled(self, step: Levelled) -> None:
        self.phases, self.paths_before, self.sent = self.phases + 1, self.rounds, 0
        self.show_labels(step.levels)
        self.draw_level_graph()
        *_, (goal, top) = step.levels.items()
        rows = ([node for node, own in step.levels.items() if own == level] for level in range(int(top) + 1))
        self.level_table.replace([level, self.text.nodes(nodes, 6)] for level, nodes in enumerate(rows))
        start, far = self.text.node(next(iter(step.levels))), f"{self.text.node(goal)} is at level {top}"
        prompt = (
            f"What is the fewest arcs with room that lead from {start} to {self.text.node(goal)}? That is its level."
        )
        self.scene.ask(HowMuch(prompt, top, why="A path may also go against an arc that carries flow."))
        sentence = f"A new search, on the arcs that have room now, gives new levels and a new level graph. {far}."
        if self.phases == 1:
            sentence = (
                f"A breadth-first search gives each node its level: the fewest arcs from {start}. {far}. The thick "
                "arcs, which have room and go up one level, are the level graph."
            )
        self.say(step, sentence, self.level_table, self.phase)

    def found_text(self, step: steps.PathFound) -> str:
        self.ask_first_arc(step.path, "a path in the level graph", is_shortest=True)
        which = "A path" if self.rounds == self.paths_before else "With no new search, another path"
        return f"{which} in the level graph is {self.text.route(step.path)}.{self.taking_back(step.path)}"

    def after_sending(self, step: steps.Augmented) -> str:
        self.sent += step.amount
        self.draw_level_graph()
        spent = [way for way in step.path if not self.residual.room[way]]
        return (
            f" With no room left, {self.text.arcs(spent, 2)} {'leave' if spent[1:] else 'leaves'} the level graph."
            * bool(spent)
        )

    def blocked(self, step: Blocked) -> None:
        work = f"{show(self.sent)} on {counted(self.rounds - self.paths_before, 'path')}"
        self.scene.mark(Mark.CHANGED, nodes=[next(reversed(list(self.labels)))])
        self.say(
            step,
            f"From {self.text.node(next(iter(self.labels)))}, the thick arcs now lead only to dead ends. "
            f"The phase has sent {work}: a blocking flow. Any path that is left must be longer.",
            self.round_table,
        )
        self.show_labels({})
        self.level_table.replace([])
        self.view.draw(self.view.shown)


scene = _Narrator.tell

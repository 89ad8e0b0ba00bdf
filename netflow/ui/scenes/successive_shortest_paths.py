"""A run of successive shortest paths as a scene. The Residual view has the reduced costs."""

from collections.abc import Mapping, Sequence

from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.successive_shortest_paths.method import NegativeArcsFilled, Repriced, SuccessiveShortestPaths
from netflow.model.numbers import Number, show
from netflow.model.wording import listed
from netflow.teaching.path_text import added_up
from netflow.ui.canvas import Mark
from netflow.ui.canvas.questions import HowMuch
from netflow.ui.scenes.network import term
from netflow.ui.scenes.textbook import PathNarrator


class _Narrator(PathNarrator):
    run, title = SuccessiveShortestPaths, "Successive shortest paths"
    more_columns = ("Reduced",)
    idea = (
        "The goal is the cheapest flow. The idea: start with none, and always fill the cheapest path that still has "
        "room. A later path may take some flow back."
    )

    def add_tables(self) -> None:
        super().add_tables()
        self.potential: list[Number] = [0] * len(self.nodes)
        rows = ([name, "", "0"] for name in self.view.names)
        self.node_table = self.scene.add_table("Potentials", ["Node", "Distance", "π"], rows)

    def label(self, node: int) -> str:
        return "" if self.view.potential is None else f"π {show(self.potential[node])}"

    def reprice(self, potentials: Mapping[int, Number]) -> None:
        for node, value in potentials.items():
            self.potential[node] = value
            self.node_table.set_cell(node, 2, show(value))
        self.view.reprice(self.potential)
        self.relabel(list(potentials))

    def show_labels(self, labels: Mapping[int, Number]) -> None:
        for node in (*self.labels, *labels):
            self.node_table.set_cell(node, 1, show(labels[node]) if node in labels else "")
        self.labels = labels

    def begin(self) -> None:
        self.reprice(dict.fromkeys(self.nodes, 0))
        self.say(
            steps.Started,
            "Taking flow back has a negative cost, which Dijkstra's search can't handle. So each node gets a potential "
            "π, at first 0, that keeps the reduced cost, cost - π(from) + π(to), at 0 or more wherever there is room.",
            self.node_table,
        )
        if not isinstance(self.trace.steps[1], NegativeArcsFilled):
            super().begin()

    def negative_arcs_filled(self, step: NegativeArcsFilled) -> None:
        self.view.update(step.flows)
        self.reprice(step.potentials)
        self.relabel()
        self.view.mark_both_ways(Mark.CHANGED, step.flows, step.potentials)
        said = [f"Unlimited arcs with negative costs raise π at {self.text.nodes(step.potentials, 3)}."] * bool(
            step.potentials
        )
        if step.flows:
            filled = self.text.arcs(2 * arc for arc in step.flows)
            said.append(f"An arc with a negative reduced cost is filled at once: here, {filled}.")
        self.say(step, " ".join([*said, self.what_is_left()]).strip(), self.node_table)
        super().begin()

    def no_limit(self, step: steps.NoLimit) -> None:
        super().no_limit(step)
        if self.residual.is_cycle(step.path) and self.view.unsent:
            self.residual.cost = [0] * len(self.residual.cost)
            self.view.show_return_arc(True)
            self.view.draw(self.view.shown)
            self.say(step, "So the cost has no floor, if any flow is feasible. To settle that, all arcs now cost 0.")

    def found_text(self, step: steps.PathFound) -> str:
        self.show_labels(step.labels)
        text, against = self.text, [way for way in step.path if way % 2]
        start, *_, goal = map(text.node, self.residual.nodes_on(step.path))
        prompt = f"What does a unit cost on the cheapest path from {start} to {goal} that has room?"
        why = f"{text.route(step.path)} costs {text.costs(step.path)}. Going against an arc saves its cost."
        self.scene.ask(HowMuch(prompt, self.residual.path_cost(step.path), why=why))
        search = "The cheapest path with room is now" if self.rounds else "Dijkstra's search finds the cheapest path:"
        refund = f" It goes against {text.arcs(against, 2)}, taking flow back and saving its cost." * bool(against)
        found = f"{search} {text.route(step.path)}.{refund} A unit on it costs {text.costs(step.path)}"
        reduced = f", or {added_up(list(map(self.view.reduced_cost, step.path)))} in reduced costs"
        return f"{found}{reduced * any(self.potential)}."

    def more_cells(self, way: int) -> list[str]:
        residual = self.residual
        at_start, at_end = (term(self.potential[ends[way]]) for ends in (residual.start, residual.end))
        return [f"{show(residual.cost[way])} - {at_start} + {at_end} = {show(self.view.reduced_cost(way))}"]

    def repriced(self, step: Repriced) -> None:
        text = self.text
        changes = [
            f"by {show(value - self.potential[node])} at {text.node(node)}" for node, value in step.potentials.items()
        ]
        self.reprice(step.potentials)
        self.tabulate_path()
        self.view.mark_ways(Mark.PATH, self.path)
        self.scene.mark(Mark.CHANGED, nodes=step.potentials)
        self.node_table.light(step.potentials)
        if not changes:
            self.say(
                step, "The path's reduced costs are 0 already, so no potential changes.", self.node_table, minor=True
            )
            return
        start, goal = self.residual.start[self.path[0]], self.residual.end[self.path[-1]]
        far, (first, last) = show(self.labels[goal]), map(text.node, (start, goal))
        prompt = f"π({last}) stays, and π({first}) rises until the path's reduced costs add up to 0. To what?"
        total = added_up([self.potential[goal], self.residual.path_cost(self.path)])
        why = f"It is π({last}) plus the cost of the path: {total}."
        self.scene.ask(HowMuch(prompt, self.potential[start], why=why))
        self.say(
            step,
            f"So by reduced costs, {last} was {far} away from {first}. At each nearer node, π rises by {far} minus its "
            f"distance: {listed(changes, 3, rest='other nodes')}. Now the path's reduced costs are 0, "
            "and so are those of its way back.",
            self.node_table,
        )

    def show_potentials(self, potentials: Sequence[Number]) -> None:
        if self.view.is_open:
            self.show_reach()
        self.say(
            steps.Finished,
            "No more is to be sent. In the Residual view no reduced cost is negative, so no change of route could "
            "save anything.",
            self.node_table,
            "End",
        )


scene = _Narrator.tell

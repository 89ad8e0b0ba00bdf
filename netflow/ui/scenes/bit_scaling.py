"""A run of bit scaling as a scene: one frame for each step, with its sentence and tables."""

from netflow.algorithms.bit_scaling import steps
from netflow.model.numbers import Number, divide, show, simplest
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import PROOF_NAMES, mark_proof
from netflow.ui.scenes.auxiliary_network import FLOW, REDUCED, AuxiliaryView, DigitTable, added_nodes, views
from netflow.ui.scenes.network import term
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

_LEGEND: dict[Style | Mark, str] = {
    Style.FADED: "no capacity yet",
    Style.UPPER: "full",
    Style.AUXILIARY: "auxiliary",
    Mark.ENTERING: "gains a unit",
    Mark.CANDIDATE: "reached",
    Mark.PATH: "shortest path",
}


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.ScalingTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.ScalingTrace) -> None:
        self.result, self.trace, self.auxiliary = on_traced_network(result), trace, trace.auxiliary
        self.scene = TracedScene(
            result.chain, added_nodes(trace), "Bit scaling", code=steps.PSEUDOCODE, views=views(trace)
        )
        self.view = view = AuxiliaryView(self.scene, trace)
        for entry, text in (_LEGEND | {Mark.PROOF: PROOF_NAMES[result.status]}).items():
            self.scene.add_legend(entry, text)
        self.scene.add_legend(None, f"{look.label_legend(True, result.network.cost_name)}; π potential", view=FLOW)
        if view.has_reduced_costs:
            self.scene.add_legend(None, "reduced cost; π potential", view=REDUCED)
        self.digits = DigitTable(view, trace)
        rows = [[name, "", ""] for name in view.names]
        self.nodes = self.scene.add_table("Potentials", ["Node", "Distance", "π"], rows)
        self.reached: list[int] = []
        self.cost: Number = 0
        self.phases = self.searches = 0

    def say(
        self, step: Step, sentence: str, phase: str | None = None, front: PanelTable | None = None, minor: bool = False
    ) -> None:
        figures = {"Cost": show(simplest(self.cost))}
        if (return_arc := self.trace.form.return_arc) is not None:
            figures["Flow"] = show(self.view.flow[return_arc])
        if not isinstance(step, steps.Started | steps.Finished):
            figures["A unit is"] = show(simplest(self.view.unit))
        lines = {steps.Doubled: (1, step.line), steps.Raised: (step.line, 4)}.get(type(step), (step.line,))
        self.scene.end_frame(sentence, line=lines, phase=phase, figures=figures, front=front, minor=minor)

    def move(self, step: Step) -> None:
        view = self.view
        for arc, flow in step.flows.items():
            self.cost += (flow - view.flow[arc]) * view.cost[arc] if arc < view.own_arcs else 0
            view.flow[arc] = flow
        view.draw(step.flows)

    def set_potentials(self, potentials: dict[int, Number]) -> None:
        self.view.reprice(potentials)
        for node, potential in potentials.items():
            self.nodes.set_cell(node, 2, show(potential))

    def started(self, step: steps.Started) -> None:
        view, auxiliary, return_arc = self.view, self.auxiliary, self.trace.form.return_arc
        if step.unlimited_cycle:
            view.cost[: view.real_arcs] = [0] * view.real_arcs
        view.draw(range(len(view.tail)))
        self.set_potentials(dict(enumerate(step.potentials)))
        if step.unlimited_cycle:
            self.scene.mark(Mark.PATH, arcs=step.unlimited_cycle)
            rest = " To see whether any flow is feasible, real arcs now cost 0." if auxiliary.required else ""
            cycle = view.arc_names(step.unlimited_cycle, 4)
            self.say(step, f"Every unit gains on the cycle of {cycle}, and nothing limits it.{rest}", "Start")
            return
        scaled = f" Times {show(auxiliary.scale)}, all are whole." if auxiliary.scale > 1 else ""
        above = ", less the lower bounds," if auxiliary.original.lower.any() else " start at 0 and"
        parts = [f"Capacities{above} enter in {counted(auxiliary.digits, 'binary digit')}.{scaled}"]
        if return_arc is not None:
            parts.append(f"The added arc {view.arc_name(return_arc)} pays {show(-view.cost[return_arc])} a unit sent.")
        if auxiliary.required:
            has = {
                "supplies and demands": auxiliary.original.supply.any(),
                "lower bounds": auxiliary.original.lower.any(),
            }
            parts.append(
                f"Arcs from s* and to t* stand for the {listed([kind for kind in has if has[kind]])}: "
                f"t* → s* pays {show(-view.cost[-1])} a unit and must end with {show(auxiliary.required)}."
            )
        self.say(step, " ".join(parts), "Start", self.digits.table)

    def doubled(self, step: steps.Doubled) -> None:
        view = self.view
        self.phases += 1
        view.capacity = [2 * amount for amount in view.capacity]
        view.unit = divide(view.unit, 2)
        before = self.cost
        self.move(step)
        view.draw(range(len(view.tail)))
        self.digits.move_to(step.digit)
        self.digits.light()
        if self.phases == 1:
            opening = "There is nothing to double yet."
        else:
            change = f": the cost goes from {show(before)} to {show(self.cost)}" if before else ""
            opening = f"Every capacity and flow doubles{change}. Full arcs stay full, so π still holds."
        ones = f"{counted(len(step.arcs), 'arc has', 'arcs have')} a 1 in the digit worth {show(2**step.digit)}."
        self.say(step, f"{opening} {ones}", f"Phase {self.phases}", self.digits.table)

    def raised(self, step: steps.Raised) -> None:
        view, arc = self.view, step.arc
        view.capacity[arc] = step.capacity
        view.draw([arc])
        self.scene.mark(Mark.ENTERING, arcs=[arc])
        self.digits.light(arc)
        self.show_distances({})
        tail, head = view.potential[view.tail[arc]], view.potential[view.head[arc]]
        total = f"{show(view.cost[arc])} - {term(tail)} + {term(head)} = {show(step.reduced_cost)}"
        verdict = "is negative, so the new unit may be worth using" if step.reduced_cost < 0 else "needs no repair"
        sentence = f"The capacity of {view.arc_name(arc)} rises to {show(step.capacity)}."
        self.say(step, f"{sentence} Its reduced cost {total} {verdict}.", minor=step.reduced_cost >= 0)

    def show_distances(self, distances: dict[int, Number]) -> None:
        for node in self.reached:
            self.nodes.set_cell(node, 1, "")
        for node, distance in distances.items():
            self.nodes.set_cell(node, 1, show(distance))
        self.reached = list(distances)

    def mark(self, search: steps.Search) -> None:
        self.view.mark_path(search.path or (), search.arc)
        self.digits.light(search.arc)

    def searched(self, step: steps.Searched) -> None:
        view, search = self.view, step.search
        self.searches += 1
        self.mark(search)
        self.show_distances(dict(search.distances))
        self.scene.mark(Mark.CANDIDATE, nodes=search.distances)
        self.nodes.light(search.distances, mark=Mark.CANDIDATE)
        start, goal, saving = view.names[view.head[search.arc]], view.names[view.tail[search.arc]], show(search.saving)
        if search.path is None:
            reached = listed([view.names[node] for node in search.distances], 4)
            sentence = f"No way back to {goal} is shorter than {saving}, so no cycle pays. From {start}, Dijkstra"
            self.say(step, f"{sentence} reaches only {reached} within that distance.")
        elif search.path:
            sentence = f"The shortest way back is {view.route(search)}. Its reduced length {show(search.stop)}"
            self.say(step, f"{sentence} is less than the {saving} that the arc saves, so the cycle pays.")
        else:
            self.say(step, f"The arc is a loop at {start}: a cycle by itself, which saves {saving}.")

    def repriced(self, step: steps.Repriced) -> None:
        view, search = self.view, step.search
        changes = [
            f"{view.names[node]} {show(view.potential[node])} → {show(potential)}"
            for node, potential in step.potentials.items()
        ]
        self.set_potentials(dict(step.potentials))
        self.mark(search)
        self.scene.mark(Mark.CHANGED, nodes=step.potentials)
        self.nodes.light(step.potentials)
        if not changes:
            self.say(step, "The way back already has reduced length 0, so no potential changes.", minor=True)
            return
        level = f"{view.arc_name(search.arc)} now has" if search.path is None else "The path's arcs now have"
        rule = f"π rises by {show(search.stop)} less each node's distance"
        self.say(step, f"{rule}: {listed(changes, 3)}. {level} reduced cost 0.")

    def pushed(self, step: steps.Pushed) -> None:
        view, search, before = self.view, step.search, self.cost
        moves = dict(search.path or ())
        self.move(step)
        self.mark(search)
        gains = {self.trace.form.return_arc: "one more unit reaches the sink"}
        if self.auxiliary.required:
            gains[len(view.tail) - 1] = "one more auxiliary unit is placed"
        effects = [text for arc, text in gains.items() if arc is not None and moves.get(arc) == 1]
        change = simplest(self.cost - before)
        effects.append(
            f"the cost {'rises' if change > 0 else 'falls'} by {show(max(change, -change))}"
            if change
            else "the cost stays the same"
        )
        cycle = view.path_text(view.tail[search.arc], [(search.arc, 1), *(search.path or ())])
        self.say(step, f"Push one unit round {cycle}: {listed(effects)}.")

    def finished(self, step: steps.Finished) -> None:
        view, result, auxiliary = self.view, self.result, self.auxiliary
        placed = view.flow[-1] if auxiliary.required else 0
        view.capacity[: view.real_arcs], view.unit = auxiliary.original.upper, 1
        view.cost[: view.real_arcs] = auxiliary.original.cost
        view.flow[: view.real_arcs], self.cost = [0] * view.real_arcs, 0
        self.move(step)
        self.show_distances({})
        if step.status is not Status.INFEASIBLE:
            for node in range(len(auxiliary.original.supply), len(view.names)):
                self.scene.set_node(node, hidden=True)
        mark_proof(self.scene, result)
        if step.status is Status.OPTIMAL:
            restored = " The lower bounds are added back." if auxiliary.original.lower.any() else ""
            work = f"It took {counted(self.phases, 'phase')} and {counted(self.searches, 'search', 'searches')}."
            self.say(step, f"{result.summary}{restored} {work}", "End")
        elif step.status is Status.INFEASIBLE:
            short = f"Infeasible: t* → s* carries only {show(placed)} of the {show(auxiliary.required)} required."
            self.say(step, f"{short} {result.reason}", "End")
        else:
            self.say(step, f"{result.summary} {result.reason}", "End")

"""A run of bit scaling as a scene: a few opening frames, then one for each step, with its sentence and tables."""

from netflow.algorithms.bit_scaling import steps
from netflow.algorithms.network_simplex.pivot_text import reduced_cost_sum
from netflow.model.numbers import UNLIMITED, Number, divide, show, simplest
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.teaching.path_text import added_up
from netflow.ui.canvas import Mark, PanelTable, Scene, Style
from netflow.ui.scenes import bit_scaling_questions as questions
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import PROOF_NAMES, mark_proof
from netflow.ui.scenes.auxiliary_network import FLOW, REDUCED, AuxiliaryView, DigitTable, added_nodes, views
from netflow.ui.scenes.phrases import IN_FOCUS
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

_LEGEND: dict[Style | Mark, str] = {
    Style.FADED: "no capacity yet",
    Style.UPPER: "full",
    Style.AUXILIARY: "auxiliary",
    Mark.ENTERING: "gets a unit",
    Mark.CANDIDATE: "reached",
    Mark.PATH: "shortest path",
    Mark.CHANGED: IN_FOCUS,
}
_IDEA = (
    "The idea: find the cheapest flow for tiny capacities first, then grow them back one binary digit at a time. "
    "After each new unit, one shortest path repairs the flow."
)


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
        self.idle: list[int] = []
        """The arcs that were raised in minor steps, since the last step that is always shown."""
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
        if self.idle and not minor:
            each = "its unit" if len(self.idle) == 1 else "their units"
            sentence, self.idle = (
                f"{self.view.arc_names(self.idle, 2)} got {each}, with no saving for now. {sentence}",
                [],
            )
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
        self.state_the_idea()
        if return_arc is not None:
            view.draw([return_arc])
            self.scene.set_arc(return_arc, hidden=False)
        view.draw(range(view.real_arcs, len(view.tail)))
        if step.unlimited_cycle:
            self.show_auxiliary_nodes(True)
            view.draw(range(view.real_arcs))
            self.set_potentials(dict(enumerate(step.potentials)))
            self.scene.mark(Mark.PATH, arcs=step.unlimited_cycle)
            rest = " To see whether any flow is feasible, real arcs now cost 0." if auxiliary.required else ""
            cycle = view.arc_names(step.unlimited_cycle, 4)
            self.say(step, f"Every unit sent around {cycle} lowers the cost, and nothing limits it.{rest}")
            return
        if return_arc is not None:
            self.scene.mark(Mark.CHANGED, arcs=[return_arc])
            self.say(
                step,
                f"The added return arc {view.arc_name(return_arc)} turns each route into a cycle. Its cost of "
                f"{show(view.cost[return_arc])} is a reward larger than the cost of any route, so the cheapest flow "
                "is also the largest.",
            )
        if auxiliary.required:
            self.add_auxiliary_arcs(step)
        view.draw(range(len(view.tail)))
        self.say(step, self.digits_text(), front=self.digits.table)
        self.set_potentials(dict(enumerate(step.potentials)))
        raised = [f"π({view.names[node]}) = {show(value)}" for node, value in enumerate(step.potentials) if value]
        paying = [arc for arc, cost in enumerate(view.cost) if cost < 0 and view.capacity[arc] == UNLIMITED]
        first = f"{listed(raised, 2)} makes up for the reward on {view.arc_names(paying, 2)}"
        self.say(
            step,
            "Nodes get potentials π. The flow is cheapest if no arc with room has a negative reduced cost: "
            f"cost - π(from) + π(to). At first {first if raised else 'every π is 0'}.",
        )

    def state_the_idea(self) -> None:
        """The network as the user knows it, before anything is added or scaled."""
        view, original = self.view, self.auxiliary.original
        for arc in range(view.real_arcs):
            bound = [f"min {show(original.lower[arc])}"] if original.lower[arc] else []
            cost = original.cost[arc] if arc < view.own_arcs else None
            label = look.flow_label(None, original.upper[arc], cost, more=bound)
            self.scene.set_arc(arc, label=label, hidden=arc == self.trace.form.return_arc, view=FLOW)
        self.show_auxiliary_nodes(False)
        self.scene.end_frame(_IDEA, phase="Start", front=self.digits.table)

    def show_auxiliary_nodes(self, shown: bool) -> None:
        for node in range(len(self.auxiliary.original.supply), len(self.view.names)):
            self.scene.set_node(node, hidden=not shown)

    def add_auxiliary_arcs(self, step: steps.Started) -> None:
        view, original = self.view, self.auxiliary.original
        has = {"supplies and demands": original.supply.any(), "lower bounds": original.lower.any()}
        self.show_auxiliary_nodes(True)
        for arc in range(view.real_arcs, len(view.tail) - 1):
            self.scene.set_arc(arc, label=look.flow_label(None, self.digits.full[arc]), view=FLOW)
        self.scene.mark(Mark.CHANGED, arcs=range(view.real_arcs, len(view.tail)))
        self.say(
            step,
            f"Auxiliary arcs from s* and to t* stand in for the {listed([kind for kind in has if has[kind]])}. "
            f"t* → s* pays a reward of {show(-view.cost[-1])} a unit, more than any route costs. A feasible plan "
            f"puts {show(self.auxiliary.required)} on it.",
        )

    def digits_text(self) -> str:
        auxiliary, capacities = self.auxiliary, self.digits.full
        if not auxiliary.digits:
            return "No arc has a capacity to bring in, so there are no phases."
        arc = max(capacities, key=lambda arc: (arc < self.view.own_arcs, capacities[arc]))
        self.digits.table.light([self.digits.row[arc]])
        how = [", less its lower bound,"] * bool(arc < self.view.real_arcs and auxiliary.original.lower[arc])
        how += [f" times {show(auxiliary.scale)} to make it whole"] * (auxiliary.scale > 1)
        binary = f", or {capacities[arc]:b} in binary" * (not self.digits.is_wide)
        return (
            f"The capacity of {self.view.arc_name(arc)}{''.join(how)} is {show(capacities[arc])}{binary}. "
            f"All capacities start at 0, and each of {counted(auxiliary.digits, 'phase')} brings in one binary digit "
            "from the table, from left to right."
        )

    def doubled(self, step: steps.Doubled) -> None:
        view = self.view
        if step.arcs:
            self.scene.ask(questions.next_digit(step, self.digits.table))
        self.phases += 1
        view.capacity = [2 * amount for amount in view.capacity]
        view.unit = divide(view.unit, 2)
        self.move(step)
        view.draw(range(len(view.tail)))
        self.digits.move_to(step.digit)
        self.scene.mark(Mark.CHANGED, arcs=step.arcs)
        self.digits.light()
        worth, unit = show(2**step.digit), show(simplest(view.unit))
        if self.phases == 1:
            opening = f"The first digit is worth {worth}, so a unit in the drawing stands for {unit}."
        else:
            opening = f"The next digit is worth {worth}. A unit is now {unit}, so capacities and flows double."
        ones = "No arc has a 1 in this digit."
        if step.arcs:
            ones = "The marked arcs have a 1 in this digit, so each will gain a unit."
        self.say(step, f"{opening} {ones}", f"Phase {self.phases}", self.digits.table)

    def raised(self, step: steps.Raised) -> None:
        view, arc = self.view, step.arc
        self.scene.ask(questions.reduced_cost(view, step))
        view.capacity[arc] = step.capacity
        view.draw([arc])
        self.scene.mark(Mark.ENTERING, arcs=[arc])
        self.digits.light(arc)
        self.show_distances({})
        ends = ((view.names[node], view.potential[node]) for node in (view.tail[arc], view.head[arc]))
        verdict = "That is not negative, so the new unit is not worth using."
        if step.reduced_cost < 0:
            verdict = f"So the new unit could save up to {show(-step.reduced_cost)}."
        else:
            self.idle.append(arc)
        sentence = f"The capacity of {view.arc_name(arc)} rises to {show(step.capacity)}."
        total = reduced_cost_sum(view.cost[arc], *ends)
        self.say(
            step,
            f"{sentence} Its reduced cost = {total}. {verdict}",
            front=self.digits.table,
            minor=step.reduced_cost >= 0,
        )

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
        if search.path != ():
            self.scene.ask(questions.way_back(view, search))
        self.searches += 1
        self.mark(search)
        self.show_distances(dict(search.distances))
        self.scene.mark(Mark.CANDIDATE, nodes=search.distances)
        self.nodes.light(search.distances, mark=Mark.CANDIDATE)
        start, goal, saving = view.names[view.head[search.arc]], view.names[view.tail[search.arc]], show(search.saving)
        need = f"To save, it needs a way back from {start} to {goal} with reduced costs under {saving}."
        if search.path is None:
            self.say(step, f"{need} {self.why_no_way_back(search)} So no flow moves.")
        elif search.path:
            against = [move.arc for move in search.path if move.direction < 0]
            undoes = f", taking flow off {view.arc_names(against, 2)}" if against else ""
            found = f"Dijkstra's search finds {view.route(search)}{undoes}."
            total = added_up([move.direction * view.reduced_cost(move.arc) for move in search.path])
            left = f"so the cycle saves {added_up([search.saving, -search.stop]) if search.stop else saving}"
            self.say(step, f"{need} {found} Its reduced costs are {total}, {left}.")
        else:
            self.say(step, f"The arc is a loop at {start}: a cycle by itself, which saves {saving}.")

    def why_no_way_back(self, search: steps.Search) -> str:
        view, near = self.view, search.distances
        ways_on = [
            (near[tail if way > 0 else head] + way * view.reduced_cost(arc), way, arc)
            for arc, (tail, head) in enumerate(zip(view.tail, view.head, strict=True))
            if (tail in near) != (head in near)
            for way in [1 if tail in near else -1]
            if view.flow[arc] != (view.capacity[arc] if way > 0 else 0)
        ]
        reached = listed([view.names[node] for node in near], 3, rest="other nodes")
        if not ways_on:
            return f"From {reached}, no arc leads on with room, or back against flow."
        distance, way, arc = min(ways_on)
        step = f"{'along' if way > 0 else 'back against'} {view.arc_name(arc)}"
        return f"The cheapest way on from {reached}, {step}, comes to {show(distance)}."

    def repriced(self, step: steps.Repriced) -> None:
        view, search = self.view, step.search
        if step.potentials:
            self.scene.ask(questions.new_potential(view, step, self.nodes))
        changes = [f"{show(potential)} at {view.names[node]}" for node, potential in step.potentials.items()]
        self.set_potentials(dict(step.potentials))
        self.mark(search)
        self.scene.mark(Mark.CHANGED, nodes=step.potentials)
        self.nodes.light(step.potentials)
        if not changes:
            self.say(
                step, "Every arc of the way back already has a reduced cost of 0, so no potential changes.", minor=True
            )
            return
        level = view.arc_name(search.arc) if search.path is None else "each arc of the path"
        stop, start = show(search.stop), view.names[view.head[search.arc]]
        why = "The unit must stop looking like a saving" if search.path is None else f"The path's length is {stop}"
        rule = f"{why}. So at each node reached, π rises by {stop} minus its distance from {start}"
        new = listed(changes, 4, rest="more in the table")
        self.say(step, f"{rule}: to {new}. Now {level} has a reduced cost of 0.", front=self.nodes)

    def pushed(self, step: steps.Pushed) -> None:
        view, search, before = self.view, step.search, self.cost
        moves = dict(search.path or ())
        self.move(step)
        self.mark(search)
        gains = {self.trace.form.return_arc: "it reaches the sink and earns"}
        if self.auxiliary.required:
            gains[len(view.tail) - 1] = "t* → s* pays"
        effects = [
            f"{text} the reward of {show(-view.cost[arc])}"
            for arc, text in gains.items()
            if arc is not None and moves.get(arc) == 1
        ]
        change = simplest(self.cost - before)
        effects.append(
            f"the cost of the real arcs {'rises' if change > 0 else 'falls'} by {show(max(change, -change))}"
            if change
            else "the cost of the real arcs stays the same"
        )
        cycle = view.path_text(view.tail[search.arc], [(search.arc, 1), *(search.path or ())])
        self.say(step, f"One unit goes around {cycle}: {', and '.join(effects)}.")

    def finished(self, step: steps.Finished) -> None:
        view, result, auxiliary = self.view, self.result, self.auxiliary
        placed = view.flow[-1] if auxiliary.required else 0
        view.capacity[: view.real_arcs], view.unit = auxiliary.original.upper, 1
        view.cost[: view.real_arcs] = auxiliary.original.cost
        view.flow[: view.real_arcs], self.cost = [0] * view.real_arcs, 0
        self.move(step)
        self.show_distances({})
        if step.status is not Status.INFEASIBLE:
            self.show_auxiliary_nodes(False)
        mark_proof(self.scene, result)
        if step.status is Status.OPTIMAL:
            restored = " The lower bounds are added back." if auxiliary.original.lower.any() else ""
            restored += " The marked limits let no more through." * bool(
                result.proof_arcs and result.problem.maximises_flow
            )
            work = f"It took {counted(self.phases, 'phase')} and {counted(self.searches, 'search', 'searches')}."
            self.say(step, f"{result.summary}{restored} {work}", "End")
        elif step.status is Status.INFEASIBLE:
            short = f"Infeasible: t* → s* carries only {show(placed)} of the {show(auxiliary.required)} required."
            self.say(step, f"{short} {result.reason}", "End")
        else:
            self.say(step, f"{result.summary} {result.reason}", "End")

"""A run of the network simplex as a scene: one frame for each step, with its sentence and tables."""

from netflow.algorithms.kit.spanning_tree import NONE, Cycle
from netflow.algorithms.network_simplex import pivot_text, steps
from netflow.algorithms.network_simplex.progress import cost_by_pivot
from netflow.model.numbers import Number, show, simplest
from netflow.model.options import EnteringRule
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import counted
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import PROOF_NAMES, mark_proof
from netflow.ui.scenes.basis import STATE_NAMES, BasisView, added_nodes
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

RULE_NAMES = {
    EnteringRule.MOST_VIOLATED: "Most violated",
    EnteringRule.FIRST_ELIGIBLE: "First eligible",
    EnteringRule.BLOCK_SEARCH: "Block search",
}


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.SimplexTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.SimplexTrace) -> None:
        self.result, self.trace = on_traced_network(result), trace
        self.scene = TracedScene(result.chain, added_nodes(trace.form), "Network simplex", code=steps.PSEUDOCODE)
        self.basis = BasisView(self.scene, trace.form, trace.problem)
        self.scene.add_legend(Mark.PROOF, PROOF_NAMES[result.status])
        self.scene.add_legend(None, f"{look.label_legend(True, result.network.cost_name)}; π potential")
        self.arc_table = self.scene.add_table("Reduced costs", ["Arc", "Set", "Flow", "Reduced"])
        self.tree_table = self.scene.add_table("Tree vectors", ["Node", "Pred.", "Depth", "Thread", "π"])
        self.potential: list[Number] = [0] * len(self.basis.names)
        self.arcs_at: list[list[int]] = [[] for _ in self.potential]
        for arc in range(self.basis.real_arcs):
            self.arcs_at[self.basis.tail[arc]].append(arc)
            self.arcs_at[self.basis.head[arc]].append(arc)
        self.totals, self.pivots = cost_by_pivot(trace), 0
        self.entering_arc, self.cycle = NONE, Cycle(NONE, (), ())

    def say(self, step: Step, sentence: str, front: PanelTable | None = None, phase: str | None = None) -> None:
        totals = self.totals[self.pivots]
        figures = {"Cost": show(totals.cost)}
        if self.trace.form.return_arc is not None:
            figures["Flow"] = show(totals.sent)
        if totals.artificial:
            figures["Artificial"] = show(totals.artificial)
        self.scene.end_frame(sentence, line=step.line, phase=phase, figures=figures, front=front)

    def apply(self, step: steps.TreeStep) -> None:
        basis = self.basis
        basis.update(step.flows, step.states)
        repriced = {arc for arc in (*step.flows, *step.states) if arc < basis.real_arcs}
        for node, row in sorted(step.rows.items()):
            if row.potential != self.potential[node] or not isinstance(step, steps.Pivoted):
                repriced.update(self.arcs_at[node])
            self.potential[node] = row.potential
            predecessor = "" if row.predecessor == NONE else basis.names[row.predecessor]
            cells = [basis.names[node], predecessor, str(row.depth), basis.names[row.thread], show(row.potential)]
            self.tree_table.set_row(node, cells)
            self.scene.set_node(node, note=f"π {show(row.potential)}", tooltip=self.supply(node))
        for arc in sorted(repriced):
            reduced = simplest(basis.cost[arc] - self.potential[basis.tail[arc]] + self.potential[basis.head[arc]])
            cells = [basis.arc_name(arc), STATE_NAMES[basis.state[arc]], show(basis.flow[arc]), show(reduced)]
            self.arc_table.set_row(arc, cells)

    def supply(self, node: int) -> str:
        supplies = self.result.network.nodes.supply
        return look.supply_note(supplies[node]) if node < len(supplies) else ""

    def light(self, mark: Mark, arcs: tuple[int, ...]) -> None:
        self.scene.mark(mark, arcs=arcs)
        self.arc_table.light([arc for arc in arcs if arc < self.basis.real_arcs], mark=mark)

    def started(self, step: steps.Started) -> None:
        self.apply(step)
        basis, return_arc = self.basis, self.trace.form.return_arc
        if not basis.cost:
            self.say(step, "Nothing can move within the horizon, so the first tree is the root alone.", phase="Start")
            return
        sentence = (
            f"The first tree joins every node to a root by an artificial arc costing {show(basis.cost[-1])}. "
            "Real arcs start at their lower bounds."
        )
        if return_arc is not None:
            sentence += f" The added arc {basis.arc_name(return_arc)} pays {show(-basis.cost[return_arc])} a unit sent."
        self.say(step, sentence, self.arc_table, "Start")

    def priced(self, step: steps.Priced) -> None:
        pricing = step.pricing
        if pricing.entering_arc is None:
            sentence = "No arc at its lower bound has a negative reduced cost, and none at capacity a positive one."
            self.say(step, f"Pricing finds no eligible arc. {sentence}", self.arc_table, "End")
            return
        self.light(Mark.CANDIDATE, pricing.eligible)
        sentence = (
            f"Pricing {counted(pricing.examined, 'arc')} finds {len(pricing.eligible):,} eligible: "
            f"{self.basis.arc_names(pricing.eligible)}. Moving such an arc off its bound saves cost."
        )
        self.say(step, sentence, self.arc_table, f"Pivot {self.pivots + 1}")

    def entered(self, step: steps.Entered) -> None:
        basis, arc = self.basis, step.arc
        self.entering_arc = arc
        self.light(Mark.ENTERING, (arc,))
        tail, head = self.potential[basis.tail[arc]], self.potential[basis.head[arc]]
        total = pivot_text.reduced_cost_sum(basis.cost[arc], tail, head)
        way = "lower bound, so its flow will rise" if step.reduced_cost < 0 else "capacity, so its flow will fall"
        self.say(step, f"{basis.arc_name(arc)} enters: reduced cost {total}. It is at its {way}.")

    def cycle_found(self, step: steps.CycleFound) -> None:
        self.cycle = step.cycle
        self.basis.mark_cycle(step.cycle, self.entering_arc)
        self.arc_table.light([self.entering_arc], mark=Mark.ENTERING)
        route = self.basis.cycle_route(step.cycle)
        self.say(step, f"With the tree it closes the cycle {route}. Flow rises along the way and falls against it.")

    def blocked(self, step: steps.Blocked) -> None:
        basis = self.basis
        basis.mark_cycle(self.cycle, self.entering_arc)
        least = basis.least_room(step.room, step.delta)
        if step.leaving_arc is None:
            self.say(step, f"{least}. No arc blocks this cycle, and every unit sent round it gains.")
            return
        self.light(Mark.LEAVING, (step.leaving_arc,))
        ties, name = step.room.count(step.delta), basis.arc_name(step.leaving_arc)
        outcome = "goes straight to its other bound" if step.leaving_arc == self.entering_arc else "leaves"
        why = f"Of {ties} blocking arcs, {name} is the last from {basis.names[self.cycle.apex]}, so it"
        self.say(step, f"{least}. {why if ties > 1 else f'{name} blocks the cycle and'} {outcome}.")

    def costs_dropped(self, step: steps.CostsDropped) -> None:
        basis = self.basis
        basis.cost[: basis.real_arcs] = [0] * basis.real_arcs
        basis.update({}, dict(enumerate(basis.state)))
        self.apply(step)
        sentence = "The problem is unbounded if it is feasible at all. To settle that, real arcs now cost 0."
        self.say(step, sentence, self.tree_table, "Feasible at all?")

    def pivoted(self, step: steps.Pivoted) -> None:
        shift = simplest(step.rows[step.moved[0]].potential - self.potential[step.moved[0]]) if step.moved else 0
        self.apply(step)
        self.pivots += 1
        self.scene.mark(Mark.CHANGED, nodes=step.moved)
        self.light(Mark.ENTERING, (step.entering_arc,))
        self.tree_table.light(step.moved)
        push = pivot_text.push(step.delta)
        if not step.moved:
            self.say(step, f"{push} The tree and the potentials stay as they are.")
            return
        swap = f"{self.basis.arc_name(step.entering_arc)} replaces {self.basis.arc_name(step.leaving_arc)} in the tree"
        who = self.basis.names[step.moved[0]] if len(step.moved) == 1 else f"the {len(step.moved)} nodes below it"
        change = f"π {'rises' if shift > 0 else 'falls'} by {show(max(shift, -shift))} at {who}"
        self.say(step, f"{push} {swap}, and {change}.", self.tree_table)

    def finished(self, step: steps.Finished) -> None:
        result = self.result
        mark_proof(self.scene, result)
        ending = f"It took {counted(self.pivots, 'pivot')}." if step.status is Status.OPTIMAL else result.reason
        self.say(step, f"{result.summary} {ending}", phase="End")

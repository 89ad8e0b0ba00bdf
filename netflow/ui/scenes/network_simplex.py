"""A run of the network simplex as a scene: a few opening frames, then a frame for each step."""

from netflow.algorithms.kit.spanning_tree import NONE, ArcState, Cycle
from netflow.algorithms.network_simplex import pivot_text, steps
from netflow.algorithms.network_simplex.progress import cost_by_pivot
from netflow.model.numbers import Number, show, simplest
from netflow.model.options import EnteringRule
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene, Style
from netflow.ui.scenes import asking, network_simplex_questions, tree_view
from netflow.ui.scenes import network as look
from netflow.ui.scenes.answer import PROOF_NAMES, mark_proof
from netflow.ui.scenes.basis import BasisView, added_nodes
from netflow.ui.scenes.phrases import IN_FOCUS
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

RULE_NAMES = {
    EnteringRule.MOST_VIOLATED: "Most violated",
    EnteringRule.FIRST_ELIGIBLE: "First eligible",
    EnteringRule.BLOCK_SEARCH: "Block search",
}
_IDEA = (
    "The goal is to {goal} at least cost. The idea: take any plan that does, like this one, and improve it. "
    "Each pivot moves flow around a cycle, to a cheaper route."
)
_BIG_M_IDEA = (
    "The idea: the method improves a plan, so it needs one to start from. Big M invents one, on artificial arcs so "
    "dear that the pivots will empty them if they can."
)


def _size(value: Number) -> Number:
    return -value if value < 0 else value


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.SimplexTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.SimplexTrace) -> None:
        self.result, self.trace = on_traced_network(result), trace
        views = tree_view.views(result.chain, trace)
        self.scene = TracedScene(
            result.chain, added_nodes(trace.form), "Network simplex", code=steps.PSEUDOCODE, views=views
        )
        self.basis = BasisView(self.scene, trace.form, trace.problem if trace.is_big_m else trace.form.problem)
        self.tree_view = tree_view.TreeView(self.basis, trace) if views else None
        self.scene.add_legend(Mark.CHANGED, IN_FOCUS)
        self.scene.add_legend(Mark.PROOF, PROOF_NAMES[result.status])
        self.scene.add_legend(None, f"{look.label_legend(True, result.network.cost_name)}; π potential")
        self.arc_table = self.scene.add_table("Reduced costs", ["Arc", "State", "Flow", "Reduced"])
        self.tree_table = self.scene.add_table("Tree vectors", ["Node", "Parent", "Depth", "Thread", "π"])
        self.rows: dict[int, steps.TreeRow] = {}
        self.arcs_at: list[list[int]] = [[] for _ in self.basis.names]
        for arc in range(self.basis.real_arcs):
            self.arcs_at[self.basis.tail[arc]].append(arc)
            self.arcs_at[self.basis.head[arc]].append(arc)
        self.totals, self.pivots = cost_by_pivot(trace), 0
        self.entering_arc, self.cycle, self.why_it_enters = NONE, Cycle(NONE, (), ()), ""
        self.marked: tuple[int, ...] = ()

    def say(self, step: Step | None, sentence: str, front: PanelTable | None = None, phase: str | None = None) -> None:
        totals = self.totals[self.pivots]
        figures = {"Cost with M": show(self.cost_with_m())} if totals.artificial else {"Cost": show(totals.cost)}
        if self.trace.form.return_arc is not None:
            figures["Flow"] = show(totals.sent)
        if totals.artificial:
            figures["Through root"] = show(totals.artificial)
        if step is None and self.trace.is_big_m:
            figures = {}  # No plan is drawn yet.
        if self.tree_view:
            self.tree_view.draw(self.rows, self.marked)
        self.marked = ()
        self.scene.end_frame(sentence, line=step and step.line, phase=phase, figures=figures, front=front)

    def cost_with_m(self) -> Number:
        """The cost of the real and the artificial arcs together, which is what a pivot saves on."""
        basis = self.basis
        artificial = sum(basis.cost[arc] * basis.flow[arc] for arc in range(basis.real_arcs, len(basis.tail)))
        return simplest(self.totals[self.pivots].cost + artificial)

    def apply(self, step: steps.TreeStep) -> None:
        basis = self.basis
        basis.update(step.flows, step.states)
        repriced = {arc for arc in (*step.flows, *step.states) if arc < basis.real_arcs}
        for node, row in step.rows.items():
            if not isinstance(step, steps.Pivoted) or row.potential != self.rows[node].potential:
                repriced.update(self.arcs_at[node])
        self.rows |= step.rows
        for node in sorted(node for node in step.rows if node < basis.node_count):
            self.tree_table.set_row(node, self.tree_cells(node))
            self.scene.set_node(node, note=f"π {show(self.rows[node].potential)}", tooltip=self.supply(node))
        for arc in sorted(repriced):
            cells = [basis.arc_name(arc), basis.state_name(arc), show(basis.flow[arc]), show(self.reduced_cost(arc))]
            self.arc_table.set_row(arc, cells)

    def tree_cells(self, node: int) -> list[str]:
        """Where the root is not drawn, the tree is told without it."""
        basis, row = self.basis, self.rows[node]
        parent = basis.names[row.predecessor] if 0 <= row.predecessor < basis.node_count else ""
        following = row.thread if row.thread < basis.node_count else self.rows[row.thread].thread
        depth = row.depth - (not self.trace.is_big_m)
        return [basis.names[node], parent, str(depth), basis.names[following], show(row.potential)]

    def ends(self, arc: int) -> list[tuple[str, Number]]:
        """The name and the potential of its tail and of its head."""
        basis = self.basis
        return [(basis.names[node], self.rows[node].potential) for node in (basis.tail[arc], basis.head[arc])]

    def reduced_cost(self, arc: int) -> Number:
        (_, at_tail), (_, at_head) = self.ends(arc)
        return simplest(self.basis.cost[arc] - at_tail + at_head)

    def supply(self, node: int) -> str:
        supplies = self.result.network.nodes.supply
        return look.supply_note(supplies[node]) if node < len(supplies) else ""

    def light(self, mark: Mark, arcs: tuple[int, ...]) -> None:
        self.marked += arcs
        self.scene.mark(mark, arcs=arcs)
        self.arc_table.light([arc for arc in arcs if arc < self.basis.real_arcs], mark=mark)

    def started(self, step: steps.Started) -> None:
        basis, return_arc = self.basis, self.trace.form.return_arc
        self.rows = dict(step.rows)
        basis.update(step.flows, step.states)
        if not basis.cost:
            self.apply(step)
            self.say(step, "Nothing can move within the horizon, so there is no pivot to make.", phase="Start")
            return
        self.state_the_idea()
        basis.update(step.flows, step.states)
        self.say(step, self.first_tree_text())
        if return_arc is not None:
            self.light(Mark.CHANGED, (return_arc,))
            reward = f"Its cost of {show(basis.cost[return_arc])} is a reward larger than the cost of any route"
            added = f"To send as much as possible, the return arc {basis.arc_name(return_arc)} is added."
            self.say(step, f"{added} {reward}, so no saving is worth a unit of flow.")
        self.apply(step)
        self.say(step, self.potentials_text(), self.arc_table)

    def state_the_idea(self) -> None:
        """The network as the user knows it, before the tree is picked out."""
        basis = self.basis
        for arc in range(len(basis.tail)):
            self.scene.set_arc(arc, style=Style.PLAIN, hidden=arc >= basis.real_arcs)
        for node in range(basis.node_count):
            self.scene.set_node(node, hidden=node >= len(self.trace.form.problem.supply))
        for arc in range(basis.real_arcs):
            self.arc_table.set_row(arc, [basis.arc_name(arc), "", show(basis.flow[arc]), ""])
        self.marked = tuple(range(basis.real_arcs))
        goal = "send the most flow" if self.result.problem.maximises_flow else "meet every demand"
        self.say(None, _BIG_M_IDEA if self.trace.is_big_m else _IDEA.format(goal=goal), self.arc_table, "Start")
        self.scene.set_node(basis.node_count - 1, hidden=False)

    def first_tree_text(self) -> str:
        basis = self.basis
        if self.trace.is_big_m:
            return (
                f"The first tree joins every node to an added root by an artificial arc that costs M = "
                f"{show(basis.cost[-1])}, more than any real route. Supplies flow to the root, and on to the demands."
            )
        is_whole = basis.state.count(ArcState.TREE) == basis.node_count - 1
        states = {basis.state_name(arc) for arc in range(basis.real_arcs)}
        others = "at its lower bound or full" if "at lower" in states else "empty or full"
        rest = (
            "Other arcs that are at neither bound go first"
            if "between" in states
            else f"They may carry any flow, and the rest are {others}"
        )
        joins = "all the nodes" if is_whole else "the nodes of each separate part"
        return (
            f"This plan costs {show(self.totals[0].cost)}. The first tree is the thick arcs: a spanning tree, which "
            f"joins {joins} and has no cycle. {rest}."
        )

    def potentials_text(self) -> str:
        basis = self.basis
        zero = [basis.names[node] for node in range(basis.node_count) if not self.rows[node].potential]
        start = f"is 0 at {zero[-1]}{' for now' * (not self.trace.is_big_m)}, and " if zero else ""
        text = f"Each node gets a potential π. It {start}drops along every tree arc by that arc's cost."
        tree = [arc for arc, state in enumerate(basis.state) if state is ArcState.TREE]
        if not tree:
            return text
        arc = next((arc for arc in tree if basis.cost[arc] > 0), tree[0])
        (tail, at_tail), (head, at_head) = self.ends(arc)
        self.light(Mark.CHANGED, (arc,))
        example = f"{basis.arc_name(arc)} costs {show(basis.cost[arc])}"
        return f"{text} {example}, so π drops from {show(at_tail)} at {tail} to {show(at_head)} at {head}."

    def priced(self, step: steps.Priced) -> None:
        pricing, basis = step.pricing, self.basis
        if pricing.entering_arc is None:
            sentence = (
                "No arc is eligible: none that could carry more has a negative reduced cost, and none that could "
                "carry less has a positive one. So no cycle saves anything."
            )
            self.say(step, sentence, self.arc_table, "End")
            return
        if basis.real_arcs <= asking.MOST_ARCS:
            self.ask_for_entering_arc(step, pricing.entering_arc)
        self.light(Mark.CANDIDATE, pricing.eligible)
        self.why_it_enters = "saves the most" if len(pricing.eligible) > 1 else ""
        savings = [_size(self.reduced_cost(arc)) for arc in pricing.eligible]
        if savings.count(max(savings)) > 1:
            self.why_it_enters = "ties for the best saving and is listed first"
        ways, what = [], "reduced cost " * (len(pricing.eligible) == 1)
        for way, sign in (("more", -1), ("less", 1)):
            arcs = [arc for arc in pricing.eligible if sign * self.reduced_cost(arc) > 0]
            names = [f"{basis.arc_name(arc)} ({what}{show(self.reduced_cost(arc))})" for arc in arcs]
            ways += [f"{way} on {listed(names, 2, rest='other arcs')}"] if arcs else []
        if step.by_blands_rule:
            opening = "Many pivots have moved no flow, so Bland's rule takes the first arc that would save."
        elif pricing.examined < basis.real_arcs:
            opening = f"This entering rule stops after the reduced costs of {counted(pricing.examined, 'arc')}."
        elif self.pivots:
            opening = "Now for the reduced costs in this tree."
        else:
            opening = "A reduced cost, cost - π(from) + π(to), is what a unit on an arc costs beyond the tree's route."
        eligible = "that arc is" if len(pricing.eligible) == 1 else f"those {len(pricing.eligible):,} arcs are"
        sentence = f"{opening} It would pay to send {', or '.join(ways)}: {eligible} eligible."
        full = [arc for arc in range(basis.real_arcs) if basis.state_name(arc) == "full" and self.reduced_cost(arc) < 0]
        if full and self.pivots and len(pricing.eligible) == 1:
            sentence += (
                f" {basis.arc_name(full[0])} ({show(self.reduced_cost(full[0]))}) is full, so it can't take more."
            )
        self.say(step, sentence, self.arc_table, f"Pivot {self.pivots + 1}")

    def ask_for_entering_arc(self, step: steps.Priced, arc: int) -> None:
        reduced = {other: self.reduced_cost(other) for other in range(self.basis.real_arcs)}
        takes_best = self.trace.rule is EnteringRule.MOST_VIOLATED and not step.by_blands_rule
        view = tree_view.NETWORK if self.tree_view else None
        self.scene.ask(network_simplex_questions.entering(self.basis, reduced, arc, takes_best, view, self.arc_table))

    def entered(self, step: steps.Entered) -> None:
        basis, arc = self.basis, step.arc
        self.entering_arc = arc
        self.light(Mark.ENTERING, (arc,))
        why = "is at neither bound" if basis.state_name(arc) == "between" else self.why_it_enters
        total = pivot_text.reduced_cost_sum(basis.cost[arc], *self.ends(arc))
        way = "added to it" if step.reduced_cost < 0 else "taken off it"
        self.say(
            step,
            f"{basis.arc_name(arc)} {f'{why}, so it ' * bool(why)}enters the tree. Its reduced cost = {total}: "
            f"each unit {way} saves {show(_size(step.reduced_cost))}.",
            phase=f"Pivot {self.pivots + 1}",
        )

    def mark_cycle(self) -> None:
        self.marked += self.cycle.arcs
        self.basis.mark_cycle(self.cycle, self.entering_arc)

    def cycle_found(self, step: steps.CycleFound) -> None:
        basis, self.cycle = self.basis, step.cycle
        self.mark_cycle()
        self.arc_table.light([self.entering_arc], mark=Mark.ENTERING)
        changes = []
        for verb, way in (("adds to", 1), ("takes from", -1)):
            arcs = [arc for arc, its in zip(step.cycle.arcs, step.cycle.directions, strict=True) if its == way]
            changes += [f"{verb} {basis.arc_names(arcs, 3 if len(step.cycle.arcs) <= 4 else 2)}"] if arcs else []
        why = "" if self.pivots else ", so every node stays in balance"
        closes = f"With the tree, {basis.arc_name(self.entering_arc)} closes the cycle {basis.cycle_route(step.cycle)}."
        self.say(step, f"{closes} Flow sent that way around {', and '.join(changes)}{why}.")

    def blocked(self, step: steps.Blocked) -> None:
        basis = self.basis
        self.mark_cycle()
        if step.leaving_arc is None:
            self.say(step, "No arc of this cycle has a limit, and every unit sent around it lowers the cost.")
            return
        rooms = dict(zip(self.cycle.arcs, step.room, strict=True))
        asking.ask_for_bottleneck(self.scene, rooms, step.leaving_arc, basis.arc_name, "cycle")
        self.light(Mark.LEAVING, (step.leaving_arc,))
        name, least = basis.arc_name(step.leaving_arc), f"the least room, δ = {show(step.delta)}"
        outcome = "leaves again at once" if step.leaving_arc == self.entering_arc else "leaves the tree"
        blocking = [arc for arc, room in zip(self.cycle.arcs, step.room, strict=True) if room == step.delta]
        if len(blocking) == 1:
            verdict = f"{name} has {least}, so it blocks the cycle and {outcome}."
        else:
            which = "named last" if step.leaving_arc == blocking[-1] else "first in the table"
            verdict = f"There is a tie for {least}. The one {which}, {name}, {outcome}."
        self.say(step, f"{pivot_text.rooms(self.cycle, step.room, basis.arc_name)}. {verdict}")

    def costs_dropped(self, step: steps.CostsDropped) -> None:
        basis = self.basis
        basis.cost[: basis.real_arcs] = [0] * basis.real_arcs
        basis.update({}, dict(enumerate(basis.state)))
        self.apply(step)
        sentence = "So the cost has no floor, if any plan is feasible at all. To settle that, real arcs now cost 0."
        self.say(step, sentence, self.tree_table, "Feasible at all?")

    def pivoted(self, step: steps.Pivoted) -> None:
        basis, moved = self.basis, step.moved
        shift = simplest(step.rows[moved[0]].potential - self.rows[moved[0]].potential) if moved else 0
        saving, cost_with_m = _size(self.reduced_cost(step.entering_arc)), self.cost_with_m()
        self.apply(step)
        self.pivots += 1
        self.scene.mark(Mark.CHANGED, nodes=moved)
        self.light(Mark.ENTERING if moved else Mark.CHANGED, (step.entering_arc,))
        self.tree_table.light(moved)
        push = f"{pivot_text.push(step.delta)} {self.outcome_text(saving, cost_with_m) if step.delta else ''}".strip()
        entering = basis.arc_name(step.entering_arc)
        if not moved:
            self.say(step, f"{push} {entering} is now {basis.state_name(step.entering_arc)}, and the tree is the same.")
            return
        who = listed([basis.names[node] for node in moved], 3, rest="other nodes")
        hang = f" Beyond the new arc, at {who}, π {'rises' if shift > 0 else 'falls'} by {show(_size(shift))}"
        change = f"{hang} to make its reduced cost 0." * bool(shift)
        self.say(step, f"{push} {entering} replaces {basis.arc_name(step.leaving_arc)} in the tree.{change}")

    def outcome_text(self, saving: Number, cost_with_m: Number) -> str:
        before, now = self.totals[self.pivots - 1 : self.pivots + 1]
        if now.artificial != before.artificial:
            if not now.artificial:
                return "The artificial arcs are empty, so this is a real plan."
            fall = f"{show(saving)} per unit, from {show(cost_with_m)} to {show(self.cost_with_m())}"
            return f"The cost with M falls by {fall}."
        if now.sent != before.sent:
            return f"The flow to the sinks goes from {show(before.sent)} to {show(now.sent)}."
        if now.cost >= before.cost:
            return ""
        return f"The cost falls by {show(saving)} per unit, from {show(before.cost)} to {show(now.cost)}."

    def finished(self, step: steps.Finished) -> None:
        result = self.result
        mark_proof(self.scene, result)
        self.marked = result.proof_arcs
        if step.status is Status.OPTIMAL:
            sentence = f"{result.summary} It took {counted(self.pivots, 'pivot')}."
        elif step.status is Status.INFEASIBLE:
            sentence = f"Flow is left on artificial arcs. {result.summary} {result.reason}"
        else:
            sentence = f"{result.summary} {result.reason}"
        self.say(step, sentence, phase="End")

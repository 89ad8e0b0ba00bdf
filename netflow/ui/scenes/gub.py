"""A run of generalised upper bounding as a scene: one frame for each step, with its sentence and tables."""

from netflow.algorithms.gub import steps
from netflow.algorithms.gub.basis import Case
from netflow.algorithms.gub.block_program import ColumnKind
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.algorithms.network_simplex.pivot_text import shortened
from netflow.model.numbers import show, simplest
from netflow.model.trace import Step
from netflow.model.wording import counted, listed
from netflow.solving.lowering.naming import ROOT
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.scenes.answer import PROOF_NAMES
from netflow.ui.scenes.gub_basis import TreesView, views
from netflow.ui.scenes.network import term
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene

_MOST_ROWS = 40
_CASES = {
    Case.FLOW_FOR_FLOW: "one excess column replaces another. S₁ keeps order {order}, and S₁⁻¹ takes one pivot.",
    Case.SLACK_FOR_FLOW: "a slack replaces an excess column, so {freed} has room. S₁ shrinks to order {order}.",
    Case.FLOW_FOR_SLACK: "a flow replaces a slack, so {filled} is now tight. S₁ grows to order {order}.",
    Case.SLACK_FOR_SLACK: "{filled} is now tight in place of {freed}. S₁ keeps order {order}, with one row replaced.",
    Case.KEY_REPLACED: "no excess column's circuit uses the leaving arc, so the tree changes and S₁⁻¹ does not.",
}


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.GubTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.GubTrace) -> None:
        self.result, self.trace, self.form = on_traced_network(result), trace, trace.form
        self.scene = TracedScene(result.chain, [ROOT], "Multicommodity", code=steps.PSEUDOCODE, views=views(trace.form))
        self.trees = TreesView(self.scene, trace.form)
        self.scene.add_legend(Mark.PROOF, "binds" if result.flows is not None else PROOF_NAMES[result.status])
        self.inverse_table = self.scene.add_table("S₁⁻¹", [""])
        self.eligible_table = self.scene.add_table("Eligible", ["Column", "Reduced"])
        self.ratio_table = self.scene.add_table("Ratios", ["Column", "Value", "Change", "Ratio"])
        self.pivots, self.order, self.entering = 0, 1, NONE
        self.eligible: list[int] = []
        self.move = steps.Transformed(circuit={}, displaced={}, change={})
        self.figures: dict[str, str] = {}

    def say(self, step: Step, sentence: str, front: PanelTable | None = None, phase: str | None = None) -> None:
        self.scene.end_frame(sentence, line=step.line, phase=phase, figures=self.figures, front=front)

    def name(self, column: int) -> str:
        return self.trees.column_name(column)

    def subject(self, column: int) -> str:
        """The column's name for the start of a sentence. A commodity's name is not capitalised."""
        return self.name(column) if self.form.columns[column].commodity != NONE else f"The {self.name(column)}"

    def show_working(self, working: steps.WorkingBasis) -> None:
        """Shows the working basis: its inverse or, if that is too large to read, only the first row."""
        names, self.order = list(map(self.trees.row_name, working.tight)), working.order
        if len(working.inverse) < working.order:
            prices = zip(names[1:], map(show, working.inverse[0][1:]), strict=True)
            self.inverse_table.replace(prices, columns=["Tight row", "Price (row 1)"])
        else:
            labels = ["prices", *map(self.name, working.excess[1:])]
            rows = ([label, *map(show, row)] for label, row in zip(labels, working.inverse, strict=True))
            self.inverse_table.replace(rows, columns=["", *names])
        columns = [(self.form.columns[column], value) for column, value in self.trees.value.items() if value]
        total = simplest(sum(column.cost * value for column, value in columns))
        self.figures = {"Flow": show(-total)} if self.form.instance.problem.maximises_flow else {"Cost": show(total)}
        if unmet := simplest(sum(value for column, value in columns if column.kind is ColumnKind.ARTIFICIAL)):
            self.figures["Unmet"] = show(unmet)
        self.figures |= {"Order of S₁": f"{working.order:,}", "Full basis": f"{self.trace.full_order:,}"}

    def started(self, step: steps.Started) -> None:
        self.trees.update(step.working, step.values, {})
        self.trees.begin_phase(2)  # The first picture shows the real costs.
        self.trees.play(0)
        self.show_working(step.working)
        sentence = (
            "Each commodity starts with a spanning tree of its own. The whole "
            f"basis has order {self.trace.full_order:,}, but only the inverse of S₁, of order {self.order:,}, is kept."
        )
        self.say(step, sentence, self.inverse_table, "Start")

    def phase_begun(self, step: steps.PhaseBegun) -> None:
        self.trees.update(step.working, {}, {})
        self.trees.begin_phase(step.phase)
        self.show_working(step.working)
        if step.phase == 1:
            sentence = (
                "Phase 1 seeks a flow that fits. Artificial columns carry what is unmet and cost 1; real arcs cost 0."
            )
        elif self.form.instance.problem.maximises_flow:
            sentence = "The flow is feasible, so phase 2 makes it as large as possible: each unit delivered costs -1."
        else:
            sentence = "Every demand is met, so phase 2 brings in the real costs. Only the first row of S₁⁻¹ changes."
        self.say(step, sentence, self.inverse_table, f"Phase {step.phase}")

    def priced(self, step: steps.Priced) -> None:
        trees = self.trees
        trees.set_potentials(step.potentials)
        self.eligible = sorted(step.eligible, key=step.eligible.__getitem__)[:_MOST_ROWS]
        self.eligible_table.replace([self.name(column), show(step.eligible[column])] for column in self.eligible)
        if self.eligible:
            trees.play(self.form.columns[self.eligible[0]].commodity)
        trees.mark(Mark.CANDIDATE, self.eligible)
        prices = [f"{trees.row_name(row)} at {show(price)}" for row, price in trees.price.items() if price]
        first = f"Row 1 of S₁⁻¹ prices {listed(prices, 3)}." if prices else "No arc has a price."
        found = f"{counted(len(step.eligible), 'column')} with" if step.eligible else "no column with"
        sentence = f"{first} Walking the trees gives the potentials π, and finds {found} a negative reduced cost."
        self.say(step, sentence, self.eligible_table, f"Pivot {self.pivots + 1}" if step.eligible else "End")

    def entered(self, step: steps.Entered) -> None:
        trees, column = self.trees, self.form.columns[step.column]
        self.entering = step.column
        trees.play(column.commodity)
        trees.mark(Mark.ENTERING, [step.column])
        self.eligible_table.light([i for i, c in enumerate(self.eligible) if c == step.column], mark=Mark.ENTERING)
        if column.commodity == NONE:
            why = f"its reduced cost is its row's price, {show(step.reduced_cost)}, so it pays to leave some room"
        else:
            tail, head = (trees.potentials[column.commodity][node] for node in (column.tail, column.head))
            total = f"{show(step.cost)} + {term(trees.toll(step.column))} - {term(tail)} + {term(head)}"
            why = f"cost + price - π(from) + π(to) is {total} = {show(step.reduced_cost)}"
        rule = " After a run of degenerate pivots, Bland's rule takes the first eligible column." * step.by_bland
        self.say(step, f"{self.subject(step.column)} enters: {why}.{rule}")

    def mark_move(self) -> None:
        self.trees.mark(Mark.CHANGED, self.move.displaced)
        if len(self.move.circuit) > 1:
            self.trees.mark(Mark.PATH, self.move.circuit)
        self.trees.mark(Mark.ENTERING, [self.entering])

    def transformed(self, step: steps.Transformed) -> None:
        self.move, columns = step, self.form.columns
        if columns[self.entering].commodity == NONE:
            first = "A slack has no circuit: it takes a column of S₁⁻¹."
        else:
            ends = [(columns[c].tail, columns[c].head)[::way] for c, way in step.circuit.items()]
            stops = self.scene.names.stops([ends[0][0], *(to for _, to in ends)])
            first = f"With the tree it closes the circuit {' → '.join(shortened(stops))}."
        moves = [f"{self.name(column)} by {show(change)}" for column, change in step.displaced.items()]
        rest = f"To keep the tight rows tight, S₁⁻¹ moves {listed(moves, 2)}." if moves else "No tight row is upset."
        self.mark_move()
        self.say(step, f"{first} {rest}", self.inverse_table)

    def blocked(self, step: steps.Blocked) -> None:
        self.mark_move()
        shown = sorted(step.ratios, key=lambda column: (column != step.leaving, step.ratios[column]))[:_MOST_ROWS]
        numbers = (self.trees.value, self.move.change, step.ratios)
        self.ratio_table.replace([self.name(c), *(show(by_column[c]) for by_column in numbers)] for c in shown)
        if step.leaving is None:
            self.say(step, "No basic column falls, so the entering one can rise without end.", self.ratio_table)
            return
        self.trees.mark(Mark.LEAVING, [step.leaving])
        self.ratio_table.light([0], mark=Mark.LEAVING)
        ratios = ", ".join([show(step.ratios[column]) for column in shown[:5]] + ["…"] * (len(shown) > 5))
        column = self.form.columns[step.leaving]
        if column.kind is ColumnKind.SLACK:
            kind = "its row is about to be tight"
        else:
            kind = "it is an excess column" if step.leaving in self.trees.excess else "it is a key column, in a tree"
        theta = f"θ = min({ratios}) = {show(step.ratios[step.leaving])}"
        self.say(step, f"{theta}. {self.subject(step.leaving)} leaves: {kind}.", self.ratio_table)

    def exchanged(self, step: steps.Exchanged) -> None:
        self.trees.play(self.form.columns[step.key].commodity)
        self.trees.update(step.working, {}, {})
        self.show_working(step.working)
        self.trees.mark(Mark.CHANGED, [step.partner])
        self.trees.mark(Mark.LEAVING, [step.key])
        if len(step.working.inverse) == step.working.order:
            self.inverse_table.light([step.working.excess.index(step.key)])
        sentence = (
            f"Case 2a: the circuit of the excess column {self.name(step.partner)} uses the leaving arc, so the two "
            "swap places. One row of S₁⁻¹ becomes a sum of rows, and case 1 applies."
        )
        self.say(step, sentence, self.inverse_table)

    def pivoted(self, step: steps.Pivoted) -> None:
        trees, before = self.trees, set(self.trees.price)
        trees.play(self.form.columns[step.entering].commodity)
        trees.update(step.working, step.values, step.flows, step.leaving)
        self.pivots += 1
        self.show_working(step.working)
        trees.mark(Mark.ENTERING, [step.entering])
        if step.entering in trees.excess and len(step.working.inverse) == step.working.order:
            self.inverse_table.light([step.working.excess.index(step.entering)])
        freed, filled = (
            "".join(map(trees.row_name, rows)) for rows in (before - {*trees.price}, {*trees.price} - before)
        )
        move = f"Move θ = {show(step.theta)}." if step.theta else "θ is 0, so no flow moves."
        outcome = _CASES[step.case].format(order=self.order, freed=freed, filled=filled)
        self.say(step, f"{move} Case {step.case}: {outcome}", self.inverse_table)

    def finished(self, step: steps.Finished) -> None:
        result = self.result
        self.trees.mark_arcs(Mark.PROOF, result.proof_arcs)
        self.say(step, f"{result.summary} It took {counted(self.pivots, 'pivot')}.", self.inverse_table, "End")

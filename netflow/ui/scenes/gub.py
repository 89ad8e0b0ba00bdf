"""A run of generalised upper bounding as a scene: its idea, then a frame for each step."""

from netflow.algorithms.gub import steps
from netflow.algorithms.gub.basis import Case
from netflow.algorithms.gub.block_program import ColumnKind
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.model.numbers import Number, show, simplest
from netflow.model.solution import Status
from netflow.model.trace import Step
from netflow.model.wording import counted
from netflow.solving.lowering.naming import ROOT
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.scenes import gub_questions
from netflow.ui.scenes.answer import PROOF_NAMES
from netflow.ui.scenes.gub_basis import MOST_NAMED, TreesView, views
from netflow.ui.scenes.gub_tables import GubTables
from netflow.ui.scenes.gub_text import GubText
from netflow.ui.scenes.runs import Narrator, on_traced_network
from netflow.ui.scenes.traced import TracedScene


def scene(result: Result, in_full: bool = False) -> Scene:
    """Unless ``in_full``, a phase 1 that only gives each commodity a route is folded away as minor steps."""
    assert isinstance(result.trace, steps.GubTrace)
    is_folded = not in_full and _has_routine_phase_1(result.trace)
    return _Narrator(result, result.trace, is_folded).narrate(result.trace)


def _has_routine_phase_1(trace: steps.GubTrace) -> bool:
    """Whether phase 1 finds a plan without filling an arc, and leaves phase 2 some work."""
    begun = [number for number, step in enumerate(trace) if isinstance(step, steps.PhaseBegun)]
    if len(begun) < 2 or trace.form.instance.problem.maximises_flow:
        return False
    first, second = (
        [step.case for step in part if isinstance(step, steps.Pivoted)]
        for part in (trace.steps[: begun[1]], trace.steps[begun[1] :])
    )
    return set(first) == {Case.KEY_REPLACED} and bool(second)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.GubTrace, is_folded: bool) -> None:
        self.result, self.trace, self.form = on_traced_network(result), trace, trace.form
        self.scene = TracedScene(result.chain, [ROOT], "Multicommodity", code=steps.PSEUDOCODE, views=views(trace.form))
        self.trees = TreesView(self.scene, trace.form)
        self.scene.add_legend(Mark.PROOF, "has a price" if result.flows is not None else PROOF_NAMES[result.status])
        self.tables, self.text = GubTables(self.scene, self.trees), GubText(self.trees)
        self.is_folded, self.has_priced = is_folded, False
        self.pivots, self.entering = 0, NONE
        self.move = steps.Transformed(cycle={}, displaced={}, change={})
        self.totals: dict[str, Number] = {}
        self.working: steps.WorkingBasis
        self.entries = [step for step in trace if isinstance(step, steps.Entered)]

    def say(
        self, step: Step | type[Step], sentence: str, front: PanelTable | None = None, phase: str | None = None
    ) -> None:
        figures = {name: show(total) for name, total in self.totals.items()}
        if self.trees.in_play != NONE:
            figures["In play"] = self.trees.commodity_name(self.trees.in_play)
        phase = None if self.is_folded else phase
        self.scene.end_frame(sentence, line=step.line, phase=phase, figures=figures, front=front, minor=self.is_folded)

    def show_working(self, working: steps.WorkingBasis) -> None:
        self.working = working
        self.tables.show_working(working)
        columns = [(self.form.columns[column], value) for column, value in self.trees.value.items() if value]
        total = simplest(sum(column.cost * value for column, value in columns))
        self.totals = {"Flow": -total} if self.form.instance.problem.maximises_flow else {"Cost": total}
        if unmet := simplest(sum(value for column, value in columns if column.kind is ColumnKind.ARTIFICIAL)):
            self.totals["Unmet"] = unmet

    def started(self, step: steps.Started) -> None:
        self.trees.play_all(with_flows=False)
        self.scene.end_frame(self.text.idea(), phase="Start", figures={})
        self.trees.update(step.working, step.values, {})
        self.trees.begin_phase(2)  # The first tree shows the real costs.
        self.trees.play(0)
        self.show_working(step.working)
        self.tables.show_basic(sorted(step.values))
        self.say(step, self.text.first_trees(step.working.order, self.trace.full_order), self.tables.basis)

    def phase_begun(self, step: steps.PhaseBegun) -> None:
        self.trees.update(step.working, {}, {})
        self.trees.begin_phase(step.phase)
        self.show_working(step.working)
        if not (self.is_folded and step.phase == 2):
            self.say(step, self.text.phase(step.phase), self.tables.basis, f"Phase {step.phase}")
            return
        self.is_folded = self.has_priced = False
        for commodity, block in enumerate(self.form.blocks[:MOST_NAMED]):
            self.trees.play(commodity)
            self.tables.basis.light([row for column, row in self.tables.basis_rows.items() if column in block])
            self.say(steps.Started, self.text.first_route(commodity, self.pivots), self.tables.basis, "First plan")

    def priced(self, step: steps.Priced) -> None:
        if reason := self.text.reason_for_price(self.working):
            self.trees.play(self.form.columns[self.working.excess[1]].commodity)
            self.trees.mark(Mark.PATH, self.working.only_cycle)
            self.tables.matrix.light(column=2)
            self.say(step, self.text.column_of_the_extra_arc(self.working), self.tables.matrix)
            self.trees.show_prices(self.working)
            self.trees.mark(Mark.CHANGED, list(self.working.only_cycle))
            self.tables.inverse.light(cells=[(0, 2)])
            self.say(step, reason, self.tables.inverse)
        self.tables.show_eligible(step.eligible)
        if best := self.tables.eligible_columns:
            self.trees.play(self.form.columns[best[0]].commodity)
        self.trees.show_prices(self.working)
        self.trees.show_potentials(step.potentials)
        entry = self.entries[self.pivots] if best else None
        if (
            entry
            and not entry.by_bland
            and (question := gub_questions.entering(self.trees, step.eligible, entry.column))
        ):
            self.scene.ask(question)
        self.trees.mark(Mark.CANDIDATE, best)
        sentence, self.has_priced = self.text.priced(step, self.working, not self.has_priced), True
        self.say(step, sentence, self.tables.eligible, f"Pivot {self.pivots + 1}" if step.eligible else "End")

    def entered(self, step: steps.Entered) -> None:
        self.entering = step.column
        self.trees.play(self.form.columns[step.column].commodity)
        self.trees.mark(Mark.ENTERING, [step.column])
        self.tables.light_entering(step.column)
        self.say(step, self.text.entered(step, len(self.tables.eligible_columns) > 1))

    def mark_move(self) -> None:
        self.trees.mark(Mark.CHANGED, [*self.move.displaced, *self.text.side_effects(self.move)])
        if len(self.move.cycle) > 1:
            self.trees.mark(Mark.PATH, self.move.cycle)
        self.trees.mark(Mark.ENTERING, [self.entering])

    def transformed(self, step: steps.Transformed) -> None:
        self.move = step
        self.mark_move()
        self.say(step, self.text.transformed(step, self.entering), self.tables.inverse if step.displaced else None)

    def blocked(self, step: steps.Blocked) -> None:
        self.mark_move()
        if step.leaving is not None:
            self.scene.ask(gub_questions.leaving(self.trees, step, self.move.change))
        self.tables.show_ratios(step, self.move.change)
        self.trees.mark(Mark.LEAVING, [] if step.leaving is None else [step.leaving])
        self.say(step, self.text.blocked(step, self.move.change), self.tables.ratios)

    def exchanged(self, step: steps.Exchanged) -> None:
        self.trees.play(self.form.columns[step.key].commodity)
        self.trees.update(step.working, {}, {})
        self.show_working(step.working)
        self.trees.mark(Mark.CHANGED, [step.partner])
        self.trees.mark(Mark.LEAVING, [step.key])
        self.tables.show_basic([step.key, step.partner])
        self.tables.basis.light([self.tables.basis_rows[column] for column in (step.key, step.partner)])
        self.tables.light_inverse(step.working, step.key)
        self.say(step, self.text.exchanged(step), self.tables.basis)

    def pivoted(self, step: steps.Pivoted) -> None:
        trees, before = self.trees, self.totals
        trees.play(self.form.columns[step.entering].commodity)
        trees.update(step.working, step.values, step.flows, step.leaving)
        trees.hide_prices()
        self.pivots += 1
        self.show_working(step.working)
        self.tables.show_pivot(step)
        trees.mark(Mark.ENTERING, [step.entering])
        aim = "Unmet" if trees.phase == 1 else next(iter(before))
        change = {"Unmet": "what is unmet falls", "Cost": "the cost falls", "Flow": "the flow rises"}[aim]
        progress = f"{change} from {show(before.get(aim, 0))} to {show(self.totals.get(aim, 0))}"
        front = self.tables.basis if step.case is Case.KEY_REPLACED else self.tables.matrix
        self.say(step, self.text.pivoted(step, progress), front)

    def finished(self, step: steps.Finished) -> None:
        if step.status is Status.OPTIMAL:
            self.trees.play_all(with_flows=True)
        self.trees.mark_arcs(Mark.PROOF, self.result.proof_arcs)
        size = (
            f"It took {counted(self.pivots, 'pivot')}. S₁ never had more than "
            f"{counted(max(self.trace.orders()), 'row')}: the cost, and each full arc. Without the trees, every "
            f"limit and every commodity at every node would need one too: {self.trace.full_order:,} in all."
        )
        self.say(step, f"{self.result.summary} {size}", self.tables.matrix, "End")

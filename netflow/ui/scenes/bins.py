"""A run of BiNS as a scene: its idea, then each pivot with its tables, while the point moves along the plot."""

from netflow.algorithms.bins import steps
from netflow.algorithms.kit.spanning_tree import NONE, Cycle
from netflow.frontier import sentences
from netflow.model.boundary import Point
from netflow.model.numbers import Number, show
from netflow.model.wording import counted
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, PanelTable, Scene
from netflow.ui.scenes import asking, bins_questions
from netflow.ui.scenes.basis import added_nodes
from netflow.ui.scenes.bins_basis import TwoCostBasis
from netflow.ui.scenes.bins_text import BinsText
from netflow.ui.scenes.phrases import IN_FOCUS
from netflow.ui.scenes.runs import Narrator
from netflow.ui.scenes.traced import TracedScene


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.BinsTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.BinsTrace) -> None:
        self.result, self.criteria = result, sentences.criteria(result.network)
        self.scene = TracedScene(
            result.chain, added_nodes(trace.criteria.form), "Efficient boundary", code=steps.PSEUDOCODE
        )
        self.basis = TwoCostBasis(self.scene, trace, self.criteria)
        self.text = BinsText(self.basis, self.criteria)
        self.scene.add_legend(Mark.CHANGED, IN_FOCUS)
        self.scene.add_legend(None, "flow" if self.basis.is_crowded else "flow/capacity; costs per unit")
        self.table = self.scene.add_table("Reduced costs", ["Eligible arc", *self.basis.cost_names, "λ"])
        self.plot = self.scene.add_plot(*self.criteria, title="Boundary")
        self.rows: dict[int, int] = {}
        self.point, self.corners, self.pivots = Point(0, 0), 0, 0
        self.slopes: tuple[Number, Number] = (0, 0)
        """The least λ at the last two pricings."""
        self.entering_arc, self.cycle = NONE, Cycle(NONE, (), ())

    def say(self, line: int | None, sentence: str, front: PanelTable | None = None, phase: str | None = None) -> None:
        figures = {f"Total {name}": show(total) for name, total in zip(self.criteria, self.point, strict=True)}
        self.scene.end_frame(sentence, line=line, phase=phase, figures=figures, front=front)

    def show_flows(self, step: steps.BasisStep) -> None:
        self.basis.update(step.flows, step.states)
        self.point = step.point
        self.plot.move_to(float(step.point.cost), float(step.point.cost2), "this plan")

    def light(self, mark: Mark, arcs: tuple[int, ...]) -> None:
        self.scene.mark(mark, arcs=arcs)
        self.table.light([self.rows[arc] for arc in arcs if arc in self.rows], mark=mark)

    def started(self, step: steps.Started) -> None:
        self.show_flows(step)
        self.say(None, self.text.idea(), phase="Start")
        self.basis.show_rows(step)
        self.say(step.line, self.text.started(), self.basis.vectors)

    def priced(self, step: steps.Priced) -> None:
        basis = self.basis
        if step.steepest and (question := bins_questions.steepest(basis, step)):
            self.scene.ask(question)
        ranked = sorted(step.lambdas, key=step.lambdas.__getitem__)
        self.rows = {arc: row for row, arc in enumerate(ranked)}
        self.slopes = self.slopes[1], min(step.lambdas.values(), default=0)
        self.table.replace(
            [basis.arc_name(a), *map(show, basis.reduced_costs(a)), show(step.lambdas[a])] for a in ranked
        )
        if ranked and not self.pivots:
            self.light(Mark.CANDIDATE, step.steepest[:1])
            self.say(step.line, self.text.reduced_costs(step.steepest[0]), self.table)
        self.light(Mark.CANDIDATE, tuple(ranked))
        self.light(Mark.ENTERING, step.steepest)
        self.say(step.line, self.text.priced(step), self.table)

    def cornered(self, step: steps.Cornered) -> None:
        self.corners += 1
        totals = sentences.totals(self.result.network, step.point)
        self.plot.add_point(float(step.point.cost), float(step.point.cost2), totals)
        sentence = self.text.cornered(self.corners, step.point, self.slopes)
        self.say(step.line, sentence, phase=f"Corner {self.corners:,}")

    def skipped(self, step: steps.Skipped) -> None:
        self.light(Mark.FAILED, (step.arc,))
        self.say(step.line, self.text.skipped(step.arc), self.table)

    def entered(self, step: steps.Entered) -> None:
        self.entering_arc, self.cycle = step.arc, step.cycle
        self.mark_cycle()
        self.say(step.line, self.text.entered(step), self.table, f"Pivot {self.pivots + 1:,}")

    def mark_cycle(self) -> None:
        self.basis.mark_cycle(self.cycle, self.entering_arc)
        self.table.light([self.rows[self.entering_arc]], mark=Mark.ENTERING)

    def blocked(self, step: steps.Blocked) -> None:
        self.mark_cycle()
        rooms = dict(zip(self.cycle.arcs, step.room, strict=True))
        asking.ask_for_bottleneck(self.scene, rooms, step.leaving_arc, self.basis.arc_name, "cycle")
        self.scene.mark(Mark.LEAVING, arcs=[step.leaving_arc])
        self.say(step.line, self.text.blocked(step, self.cycle, self.entering_arc))

    def pivoted(self, step: steps.Pivoted) -> None:
        before, old = self.point, self.basis.rows
        moved = [node for node, row in step.rows.items() if row.potentials != old[node].potentials]
        self.show_flows(step)
        self.basis.show_rows(step)
        self.pivots += 1
        self.scene.mark(Mark.CHANGED, nodes=moved)
        self.basis.vectors.light(sorted(moved))
        self.light(Mark.ENTERING, (step.entering_arc,))
        self.say(step.line, self.text.pivoted(step, before, moved), self.basis.vectors)

    def finished(self, step: steps.Finished) -> None:
        mixes = " A plan on the line between two corners is a mix of their plans." * (self.corners > 1)
        sentence = f"{self.result.summary} It took {counted(self.pivots, 'pivot')}.{mixes}"
        self.say(step.line, sentence, self.basis.vectors, "End")

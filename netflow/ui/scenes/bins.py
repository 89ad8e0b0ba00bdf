"""A run of BiNS as a scene: each pivot with its lambda table and its cycle, while the point moves along the plot."""

from netflow.algorithms.bins import steps
from netflow.algorithms.bins.method import FREE
from netflow.algorithms.kit.spanning_tree import NONE, Cycle
from netflow.frontier import sentences
from netflow.model.boundary import Point
from netflow.model.numbers import Number, show, simplest
from netflow.model.trace import Step
from netflow.model.wording import counted
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, Scene
from netflow.ui.scenes.basis import BasisView, added_nodes
from netflow.ui.scenes.network import flow_label
from netflow.ui.scenes.runs import Narrator
from netflow.ui.scenes.traced import TracedScene

MOST_ARCS_LABELLED_IN_FULL = 30
"""Past this, an arc shows only its flow; its bounds and costs, and the potentials, are in tooltips."""


def scene(result: Result) -> Scene:
    assert isinstance(result.trace, steps.BinsTrace)
    return _Narrator(result, result.trace).narrate(result.trace)


class _TwoCostBasis(BasisView):
    def __init__(self, scene: TracedScene, trace: steps.BinsTrace) -> None:
        super().__init__(scene, trace.criteria.form, trace.problem)
        self.cost2, self.is_crowded = list(trace.criteria.cost2), self.real_arcs > MOST_ARCS_LABELLED_IN_FULL
        for arc in range(self.real_arcs if self.is_crowded else 0):
            bounds = f"from {show(self.lower[arc])} to {show(self.upper[arc])}"
            scene.set_arc(arc, tooltip=f"{bounds}, c₁ {show(self.cost[arc])}, c₂ {show(self.cost2[arc])}")

    def label(self, arc: int) -> str:
        if self.is_crowded or arc >= self.real_arcs:
            return show(self.flow[arc]) if self.flow[arc] else ""
        costs = [f"c₁ {show(self.cost[arc])}, c₂ {show(self.cost2[arc])}"] if self.cost[arc] or self.cost2[arc] else []
        return flow_label(self.flow[arc], self.upper[arc], more=costs)


class _Narrator(Narrator):
    def __init__(self, result: Result, trace: steps.BinsTrace) -> None:
        self.result, self.criteria = result, sentences.criteria(result.network)
        self.scene = TracedScene(
            result.chain, added_nodes(trace.criteria.form), "Efficient boundary", code=steps.PSEUDOCODE
        )
        self.basis = _TwoCostBasis(self.scene, trace)
        self.scene.add_legend(None, "flow" if self.basis.is_crowded else "flow/capacity; c₁, c₂ costs; π potentials")
        self.table = self.scene.add_table("λ and reduced costs", ["Eligible arc", "λ", "c₁", "c₂"])
        self.plot = self.scene.add_plot(*self.criteria, title="Boundary")
        self.potentials: dict[int, tuple[Number, Number]] = {}
        self.rows: dict[int, int] = {}
        self.point, self.corners, self.pivots = Point(0, 0), 0, 0
        self.entering_arc, self.cycle = NONE, Cycle(NONE, (), ())

    def say(self, step: Step, sentence: str, phase: str | None = None) -> None:
        figures = {
            f"{name} ({y})": show(total) for name, y, total in zip(self.criteria, ("y₁", "y₂"), self.point, strict=True)
        }
        self.scene.end_frame(sentence, line=step.line, phase=phase, figures=figures)

    def apply(self, step: steps.BasisStep) -> None:
        self.basis.update(step.flows, step.states)
        self.potentials.update(step.potentials)
        for node, (first, second) in step.potentials.items():
            prices = f"π {show(first)}, {show(second)}"
            self.scene.set_node(node, note="" if self.basis.is_crowded else prices, tooltip=prices)
        self.point = step.point
        self.plot.move_to(float(step.point.cost), float(step.point.cost2))

    def reduced_costs(self, arc: int) -> tuple[Number, Number]:
        basis = self.basis
        tail, head = self.potentials[basis.tail[arc]], self.potentials[basis.head[arc]]
        return simplest(basis.cost[arc] - tail[0] + head[0]), simplest(basis.cost2[arc] - tail[1] + head[1])

    def light(self, mark: Mark, arcs: tuple[int, ...]) -> None:
        self.scene.mark(mark, arcs=arcs)
        self.table.light([self.rows[arc] for arc in arcs if arc in self.rows], mark=mark)

    def started(self, step: steps.Started) -> None:
        self.apply(step)
        first, second = self.criteria
        sentence = (
            f"After {counted(step.pivots, 'pivot')} of the network simplex, this tree has the least {first} (c₁). "
            f"The same tree gives each node a second potential, for {second} (c₂)."
        )
        self.say(step, sentence, "Start")

    def priced(self, step: steps.Priced) -> None:
        basis, (first, second) = self.basis, self.criteria
        ranked = sorted(step.lambdas, key=step.lambdas.__getitem__)
        self.rows = {arc: row for row, arc in enumerate(ranked)}
        self.table.replace(
            [basis.arc_name(a), show(step.lambdas[a]), *map(show, self.reduced_costs(a))] for a in ranked
        )
        if not ranked:
            self.say(step, f"No arc is eligible: moving any arc off its bound would not lower {second}.")
            return
        self.light(Mark.CANDIDATE, tuple(ranked))
        self.light(Mark.ENTERING, step.steepest)
        least, names = step.lambdas[ranked[0]], basis.arc_names(step.steepest)
        if least == FREE:
            outcome = f"With {names} that adds nothing to {first}, so this tie is broken first."
        else:
            outcome = f"The least λ is {show(least)}, at {names}."
        self.say(step, f"{counted(len(ranked), 'arc')} could lower {second}. {outcome}")

    def cornered(self, step: steps.Cornered) -> None:
        self.corners += 1
        totals = sentences.totals(self.result.network, step.point)
        self.plot.add_point(float(step.point.cost), float(step.point.cost2), totals)
        first, second = self.criteria
        why = f"Among the plans of least {first}, none has less {second}" if self.corners == 1 else "The edge ends here"
        self.say(step, f"{why}. Corner {self.corners:,} has {totals}.", f"Corner {self.corners:,}")

    def skipped(self, step: steps.Skipped) -> None:
        self.light(Mark.FAILED, (step.arc,))
        now = show(self.reduced_costs(step.arc)[1])
        self.say(step, f"{self.basis.arc_name(step.arc)} is no longer eligible: its reduced c₂ is now {now}.")

    def entered(self, step: steps.Entered) -> None:
        self.entering_arc, self.cycle = step.arc, step.cycle
        self.mark_cycle()
        first, second = (sentences.signed(self.basis.state[step.arc] * cost) for cost in self.reduced_costs(step.arc))
        closes = f"{self.basis.arc_name(step.arc)} enters and closes the cycle {self.basis.cycle_route(step.cycle)}."
        self.say(step, f"{closes} Each unit sent round it changes y₁ by {first} and y₂ by {second}.")

    def mark_cycle(self) -> None:
        self.basis.mark_cycle(self.cycle, self.entering_arc)
        self.table.light([self.rows[self.entering_arc]], mark=Mark.ENTERING)

    def blocked(self, step: steps.Blocked) -> None:
        self.mark_cycle()
        self.scene.mark(Mark.LEAVING, arcs=[step.leaving_arc])
        outcome = "goes straight to its other bound" if step.leaving_arc == self.entering_arc else "leaves"
        which = "is the last of the blocking arcs" if step.room.count(step.delta) > 1 else "blocks the cycle"
        name = self.basis.arc_name(step.leaving_arc)
        self.say(step, f"{self.basis.least_room(step.room, step.delta)}. Arc {name} {which} and {outcome}.")

    def pivoted(self, step: steps.Pivoted) -> None:
        before = self.point
        self.apply(step)
        self.pivots += 1
        self.scene.mark(Mark.CHANGED, nodes=step.potentials)
        self.light(Mark.ENTERING, (step.entering_arc,))
        if step.delta:
            moved = sentences.step_between(self.result.network, before, step.point)
            self.say(step, f"Push {show(step.delta)} round the cycle. The point moves by {moved}.")
        else:
            self.say(step, "δ is 0: this degenerate pivot changes the tree and the potentials, but the point stays.")

    def finished(self, step: steps.Finished) -> None:
        self.say(step, f"{self.result.summary} It took {counted(self.pivots, 'pivot')}.", "End")

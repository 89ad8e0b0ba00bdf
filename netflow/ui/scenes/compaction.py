"""Compaction as a scene: the network before each step beside the network after it."""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import groupby

from netflow.compaction import Compaction, steps
from netflow.compaction.graph import Graph
from netflow.compaction.links import Link, Side, ends
from netflow.compaction.step_text import StepDescriber, Working, fills_first
from netflow.compaction.terminals import MarkedNetwork
from netflow.model.network import ArcTable
from netflow.model.numbers import show
from netflow.ui.canvas import Mark, Scene, Shape
from netflow.ui.scenes import asking
from netflow.ui.scenes import network as look
from netflow.ui.scenes.compaction_questions import CompactionQuestions

BEFORE, AFTER = "Before", "After"
_ROW_CHARACTERS = 48


def scene(compaction: Compaction, maxima: Sequence[str]) -> Scene:
    """``maxima`` holds the maximum flow at the start and after each step; empty where it was not solved."""
    trace = compaction.trace
    assert trace is not None
    narrator = _Narrator(trace, maxima)
    for number, step in enumerate([None, *trace.steps]):
        if step:
            narrator.change(step)
        narrator.say(number, step)
    narrator.finish(compaction)
    return narrator.scene


class Pane:
    """The Before or the After view, with its own copy of the graph. Both share scene arcs, so the curves match."""

    def __init__(self, scene: Scene, view: str, trace: steps.CompactionTrace, arcs: dict[tuple[int, ...], int]) -> None:
        self.scene, self.view, self.arcs, self.start = scene, view, arcs, trace.start
        self.graph = Graph(MarkedNetwork(trace.start, trace.start.nodes.is_source))
        self.priced = trace.start.arcs.cost.any()
        self._redraw((), self.graph.links.values())

    def apply(self, step: steps.Rewrite) -> None:
        self.graph.apply(step)
        self._redraw(step.removed, step.added)

    def rewind(self, links: tuple[Link, ...]) -> None:
        self.graph.removed_nodes.clear()
        self.apply(steps.Rewrite(removed=tuple(self.graph.links.values()), added=links))

    def mark(self, mark: Mark, links: Iterable[Link], nodes: Iterable[int] = ()) -> None:
        self.scene.mark(mark, arcs=map(self.arc, links), nodes=nodes, view=self.view)

    def arc(self, link: Link) -> int:
        key = (link.row, link.tail, link.head)
        if key not in self.arcs:
            original = len(self.arcs) < len(self.start.arcs)
            self.arcs[key] = self.scene.add_arc(*key[1:], undirected=link.undirected, layout=original, hidden=True)
        return self.arcs[key]

    def _redraw(self, removed: Sequence[Link], added: Iterable[Link]) -> None:
        for link in removed:
            self.scene.set_arc(self.arc(link), hidden=True, view=self.view)
        for link in (added := tuple(added)):
            label = look.flow_label(None, link.capacity, link.cost if self.priced else None, link.ratio or link.mix)
            label += f" [{show(link.mix)}]" if link.ratio and link.mix else ""
            self.scene.set_arc(
                self.arc(link), label=label, tooltip=_tooltip(link, self.start.arcs), hidden=False, view=self.view
            )
        for node in set(ends((*removed, *added))):
            self.scene.set_node(node, shape=self._shape(node), hidden=node in self.graph.removed_nodes, view=self.view)

    def _shape(self, node: int) -> Shape:
        for side, shape in ((Side.SPLIT, Shape.SPLIT), (Side.ASSEMBLY, Shape.ASSEMBLY)):
            if self.graph.has_shares(side, node):
                return shape
        nodes, (supplies, demands) = self.start.nodes, self.start.stated_ends
        if nodes.is_source[node] or supplies[node]:
            return Shape.SOURCE
        return Shape.SINK if nodes.is_sink[node] or demands[node] else Shape.ORDINARY


def _tooltip(link: Link, arcs: ArcTable) -> str:
    parts = {"lower bound": link.lower, "second cost": link.cost2, "transit time": link.transit_time}
    # No rule changes an arc that has one of these, so its row still holds them.
    parts |= {"per unit": arcs.per_unit[link.row], "fixed cost": arcs.fixed_cost[link.row]}
    parts |= {"yield": arcs.yield_[link.row]} if arcs.yield_[link.row] != 1 else {}
    return ", ".join(f"{name} {show(value)}" for name, value in parts.items() if value)


class _Narrator:
    def __init__(self, trace: steps.CompactionTrace, maxima: Sequence[str]) -> None:
        network = trace.start
        self.trace, self.maxima, self.describer = trace, maxima, StepDescriber(network)
        self.scene = Scene(
            network.title or "Compaction", code=steps.PSEUDOCODE, views=(BEFORE, AFTER), side_by_side=True
        )
        look.add_nodes(self.scene, network)
        self.scene.add_legend(Mark.LEAVING, "taken out")
        self.scene.add_legend(Mark.ENTERING, "put in")
        self.scene.add_legend(Mark.CHANGED, "aligned")
        self.scene.add_legend(Mark.PROOF, "fills first")
        cost_name = network.cost_name if network.arcs.cost.any() else None
        self.scene.add_legend(None, look.label_legend(False, cost_name))
        arcs: dict[tuple[int, ...], int] = {}
        self.before, self.after = (Pane(self.scene, view, trace, arcs) for view in (BEFORE, AFTER))
        self.original = tuple(self.before.graph.links.values())
        self.arithmetic = self.scene.add_table("Arithmetic", ["Working"])
        self.history = self.scene.add_table("What is left", ["Step", "Nodes", "Arcs", "Maximum"])
        self.last: steps.Rewrite | None = None
        is_small = len(network.arcs) <= asking.MOST_ARCS
        self.questions = CompactionQuestions(network, self.after.arc, AFTER) if is_small else None

    def change(self, step: steps.Rewrite) -> None:
        for question in self.questions.before(step) if self.questions else ():
            self.scene.ask(question)
        if self.last:
            self.before.apply(self.last)
        self.after.apply(step)
        self.last = step
        if isinstance(step, steps.CapacitiesAligned):
            changed = [new for old, new in zip(step.removed, step.added, strict=True) if old != new]
            for pane in (self.before, self.after):
                pane.mark(Mark.CHANGED, changed, step.nodes)
                pane.mark(Mark.PROOF, [] if step.contradictory else [fills_first(step)[0]])
        else:
            self.before.mark(Mark.LEAVING, step.removed, step.removed_nodes)
            self.after.mark(Mark.ENTERING, step.added)

    def say(self, number: int, step: steps.Rewrite | None) -> None:
        graph, maximum = self.after.graph, self.maxima[number]
        counts = [f"{len(graph.leaving) - len(graph.removed_nodes):,}", f"{len(graph.links):,}"]
        figures = {"Nodes": counts[0], "Arcs": counts[1]} | ({"Maximum flow": maximum} if maximum else {})
        self.history.light([self.history.add_row([f"{number}. {step.rule}" if step else "Start", *counts, maximum])])
        if step is None:
            shares = " At a half-circle the arcs carry fixed shares of the flow." * self.trace.start.has_shares
            sentence = (
                f"Compaction makes a network smaller without changing its maximum flow, one rule at a time.{shares}"
            )
            self.scene.end_frame(sentence, line=0, phase="Start", figures=figures, front=self.history)
            return
        told = self.describer.describe(step)
        self._write_out(told.workings)
        front = self.arithmetic if told.workings else self.history
        self.scene.end_frame(told.sentence, line=step.line, phase=step.rule, figures=figures, front=front)

    def _write_out(self, workings: Sequence[Working]) -> None:
        """Each arc as a heading, then the old arcs and the arithmetic. A cell doesn't wrap, so a long line is split."""
        self.arithmetic.replace(())
        headings = []
        for (arc, inputs), lines in groupby(workings, key=lambda line: (line.arc, line.inputs)):
            headings.append(self.arithmetic.add_row([arc]))
            named = [f"{'and' if place else 'from'} {old}" for place, old in enumerate(inputs)]
            for text in (*named, *(f"{line.quantity} {line.arithmetic}" for line in lines)):
                for part in textwrap.wrap(text, _ROW_CHARACTERS):
                    self.arithmetic.add_row([part])
        self.arithmetic.light(headings)

    def finish(self, compaction: Compaction) -> None:
        self.before.rewind(self.original)
        self.arithmetic.replace(())
        sentence = f"No rule is left to apply. “Before” now shows the network as it began. {compaction.summary}"
        self.scene.end_frame(sentence, line=len(steps.PSEUDOCODE) - 1, phase="Compact", front=self.history)

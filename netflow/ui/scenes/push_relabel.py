"""A run of push-relabel as a scene. In its first view, each node is drawn at its height."""

from collections.abc import Mapping, Sequence

from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.kit.flow_run import open_terminals, residual_network
from netflow.algorithms.kit.search import distances_to
from netflow.algorithms.kit.standard_form import FormTrace, StandardForm
from netflow.algorithms.push_relabel.method import Flooded, HeightsReset, Pushed, PushRelabel, Relabelled
from netflow.model.numbers import UNLIMITED, show
from netflow.model.wording import counted, listed
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import LoweredNames
from netflow.solving.result import Result
from netflow.ui.canvas import Mark
from netflow.ui.canvas.questions import HowMuch, WhichOf
from netflow.ui.scenes.residual import FLOW
from netflow.ui.scenes.residual_paths import PathView
from netflow.ui.scenes.textbook import FlowNarrator

HEIGHTS = "Heights"
MOST_NODES = 16


def flow_views(chain: Chain, form: StandardForm) -> list[str]:
    """No heights where a column for each node would not fit, or where one drawn node stands for several."""
    fits = len(form.problem.supply) <= MOST_NODES and not LoweredNames(chain).is_reworded
    return [HEIGHTS, FLOW] if fits else [FLOW]


class HeightView:
    """Each node keeps a column of its own, from the source on the left to the sink on the right."""

    def __init__(self, view: PathView) -> None:
        self.view, nodes, empty = view, range(len(view.names)), residual_network(view.form)
        open_terminals(empty, view.return_arc)
        source, sink = view.ends
        to_go = distances_to(empty, [sink])
        order = sorted(nodes, key=lambda node: (node != source, -to_go.get(node, len(nodes))))
        self.column = {node: place for place, node in enumerate(order)}
        self.table = view.scene.add_table(
            "Nodes", ["Node", "Height", "Excess"], ([name, "", ""] for name in view.names)
        )
        if HEIGHTS in view.flow_views:
            view.scene.add_legend(None, "nodes stand at their heights", view=HEIGHTS)

    def place(self, heights: Sequence[int]) -> None:
        for node, height in enumerate(heights if HEIGHTS in self.view.flow_views else ()):
            self.view.scene.set_node(node, place=(self.column[node], -height), view=HEIGHTS)

    def tabulate(self, node: int, height: int | None) -> None:
        excess = self.view.residual.excess[node]
        self.table.set_row(
            node, [self.view.names[node], height, show(excess) if -UNLIMITED < excess < UNLIMITED else ""]
        )


class _Narrator(FlowNarrator):
    run, title = PushRelabel, "Push-relabel"
    idea = (
        "The goal is the most flow from source to sink. The idea: flow runs downhill, one arc at a time. A node "
        "that is left holding some is lifted, until it can pass that on or back."
    )

    def __init__(self, result: Result) -> None:
        assert isinstance(result.trace, FormTrace)
        super().__init__(result, flow_views(result.chain, result.trace.form))
        self.height = [0] * len(self.nodes)
        # Until the source is lifted, a drawing by height would be one flat row.
        self.heights.place([len(self.nodes) * (node == self.view.ends[0]) for node in self.nodes])
        self.pushes = self.relabels = 0
        self.busy_node: int | None = None

    def add_tables(self) -> None:
        for mark, text in {Mark.PATH: "push", Mark.ENTERING: "lifted", Mark.CANDIDATE: "ways on or back"}.items():
            self.scene.add_legend(mark, text)
        self.heights = HeightView(self.view)

    def label(self, node: int) -> str:
        return f"height {self.height[node]}"

    def relabel(self, nodes: Sequence[int] | None = None) -> None:
        for node in self.nodes if nodes is None else nodes:
            self.view.write_under(node, self.label(node) if self.busy_node is not None else "")
            self.heights.tabulate(node, None if self.busy_node is None else self.height[node])

    def lift(self, heights: Mapping[int, int]) -> None:
        for node, height in heights.items():
            self.height[node] = height
        self.heights.place(self.height)
        self.relabel(list(heights))

    def phase_of(self, node: int) -> str:
        self.busy_node = node
        return f"At {self.text.node(node)}"

    def flooded(self, step: Flooded) -> None:
        view, text = self.view, self.text
        self.busy_node = view.ends[0]
        view.update(step.flows)
        self.lift(step.heights)
        view.mark_both_ways(Mark.CHANGED, step.flows)
        if not view.is_open:
            self.say(step, "Every node starts at height 0. The excess must get to the nodes that need flow.")
            return
        holding = [
            f"{show(x)} at {text.node(node)}" for node, x in enumerate(self.residual.excess) if 0 < x < UNLIMITED
        ]
        left = f" What a node can't yet pass on is its excess: {listed(holding, 3, rest='other nodes')}."
        left *= bool(holding)
        if any(view.arcs.upper[arc] == UNLIMITED for arc in step.flows):
            left += " An unlimited arc gets as much as could ever go on."
        self.say(
            step,
            f"{text.node(view.ends[0])} gets the height {len(self.nodes)}, the number of nodes, and the others get 0. "
            f"All its arcs are filled.{left}",
            self.heights.table,
        )

    def ways_on(self, node: int) -> list[int]:
        residual = self.residual
        return [way for way in residual.leaving[node] if residual.room[way] and residual.end[way] != node]

    def ask_what_it_does(self, node: int, answer: str) -> None:
        prompt = f"{self.text.node(node)} has an excess of {show(self.residual.excess[node])}. What must it do next?"
        why = "A node pushes if an arc with room leads exactly one level down from it. Otherwise it is relabelled."
        self.scene.ask(WhichOf(prompt, answer, options=("Push", "Relabel"), why=why))

    def ask_where_it_pushes(self, step: Pushed) -> None:
        residual, text, height = self.residual, self.text, self.height
        node = residual.start[step.way]
        ways = self.ways_on(node)
        right = [step.way, *(way for way in ways if height[residual.end[way]] == height[node] - 1)]
        wrong = {way: f"{text.node(residual.end[way])} is not one level below {text.node(node)}." for way in ways}
        why = f"It must have room, and lead from height {height[node]} down to height {height[node] - 1}."
        self.view.ask_which(
            f"On which arc can {text.node(node)} push?", right, why, wrong, "It has no room from that node."
        )
        excess, room = show(residual.excess[node]), show(residual.room[step.way])
        why = f"It is the smaller of the excess, {excess}, and the room, {room}."
        self.scene.ask(HowMuch(f"It pushes on {text.listed_way(step.way)}. How much?", step.amount, why=why))

    def pushed(self, step: Pushed) -> None:
        residual, text, way = self.residual, self.text, step.way
        node, other = residual.start[way], residual.end[way]
        name, to = text.node(node), text.node(other)
        holds = f"{name} had an excess of {show(residual.excess[node])}, and {to} is one level lower."
        room = f"{text.arc(way // 2)} {'could give up' if way % 2 else 'had room for'} {show(residual.room[way])}"
        self.ask_what_it_does(node, "Push")
        self.ask_where_it_pushes(step)
        self.view.update(step.flows)
        self.relabel([node, other])
        self.view.mark_ways(Mark.PATH, [way])
        self.heights.table.light([node, other])
        rest = f" {name} still has {show(residual.excess[node])}." if residual.excess[node] else ""
        push = f"{room}, so push {show(step.amount)}{' back' * (way % 2)} to {to}.{rest}"
        self.say(step, f"{holds} {push}", self.heights.table, self.phase_of(node))
        self.pushes += 1

    def relabelled(self, step: Relabelled) -> None:
        residual, text, node = self.residual, self.text, step.node
        ways = self.ways_on(node)
        around = sorted({residual.end[way] for way in ways}, key=self.height.__getitem__)
        name, before = text.node(node), self.height[node]
        excess = show(residual.excess[node])
        stuck = f"{name} holds an excess of {excess}, but at height {before} no arc with room led down from it."
        why = f"It can get nowhere, so it is set aside at height {step.height}."
        if around and step.height == self.height[around[0]] + 1:
            lowest = [other for other in around if self.height[other] == step.height - 1]
            sends = "send" if any(residual.end[way] in lowest and not way % 2 for way in ways) else "give flow back"
            to = f"The lowest that it can {sends} to: {text.nodes(lowest, 2)}, at height {step.height - 1}"
            why = f"{to}. So relabel: {name} rises to {step.height}."
            self.ask_what_it_does(node, "Relabel")
            self.scene.ask(HowMuch(f"To what height does {name} rise?", step.height, why=f"{to}. It goes one higher."))
        self.lift({node: step.height})
        self.view.mark_ways(Mark.CANDIDATE, ways)
        self.scene.mark(Mark.ENTERING, nodes=[node])
        self.heights.table.light([node], mark=Mark.ENTERING)
        self.say(step, f"{stuck} {why}", self.heights.table, self.phase_of(node))
        self.relabels += 1

    def heights_reset(self, step: HeightsReset) -> None:
        changed = [node for node, height in step.heights.items() if height != self.height[node]]
        self.lift(step.heights)
        self.scene.mark(Mark.ENTERING, nodes=changed)
        self.say(
            step,
            "To save many relabels, each height is reset to the fewest arcs with room that lead from the node to the "
            "sink. A node that can't get there is lifted above the source.",
            phase="Reset",
        )

    def finished(self, step: steps.Finished) -> None:
        if not self.view.unsent and (self.pushes or self.relabels):
            work = f"It took {counted(self.pushes, 'push', 'pushes')} and {counted(self.relabels, 'relabel')}."
            self.say(step, f"No excess is left, so what enters each node leaves it again. {work}", phase="End")
        super().finished(step)


scene = _Narrator.tell

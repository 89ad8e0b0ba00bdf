"""Two methods on one network, side by side. Each frame is the next path, pivot, push or relabel of each."""

from collections import Counter
from itertools import zip_longest

from netflow.model.numbers import Number, show
from netflow.model.vector import Vector
from netflow.model.wording import listed
from netflow.solving.result import Result
from netflow.teaching.comparison import Round, rounds, work_done
from netflow.ui.canvas import Mark, Scene, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.traced import TracedScene


def scene(runs: dict[str, Result]) -> Scene:
    """``runs`` are recorded, of one problem, and by the names of their methods."""
    first = next(iter(runs.values()))
    drawing = TracedScene(first.chain, (), "Two methods", views=list(runs), side_by_side=True)
    instance = first.chain.static
    arcs = instance.network.arcs
    drawing.add_network_nodes(instance)
    for arc, (tail, head) in enumerate(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True)):
        drawing.add_arc(tail, head, undirected=bool(arcs.undirected[arc]), working_arc=arc)
    drawing.add_legend("flow", "flow")
    drawing.add_legend(Style.UPPER, "full")
    drawing.add_legend(Mark.CHANGED, "changed in this step")
    drawing.add_legend(None, look.label_legend(True))
    panes = [_Pane(drawing, name, result) for name, result in runs.items()]

    def end_frame(sentence: str) -> None:
        drawing.end_frame(sentence, figures={pane.name: pane.figure() for pane in panes})

    end_frame(f"{' and '.join(runs)} solve the same network. Each step shows the next move of each.")
    for moves in zip_longest(*(pane.rounds for pane in panes)):
        end_frame(" ".join(pane.take(move) for pane, move in zip(panes, moves, strict=True)))
    end_frame(" ".join([first.summary, *(f"{pane.name} took {work_done(pane.done)}." for pane in panes)]))
    return drawing


class _Pane:
    def __init__(self, drawing: TracedScene, name: str, result: Result) -> None:
        assert result.trace is not None
        self.drawing, self.name, self.instance = drawing, name, result.chain.static
        self.arcs = self.instance.network.arcs
        start, *self.rounds = rounds(result.trace)
        self.flow: list[Number] = [0] * len(self.arcs)
        self.done = Counter[str]()
        self.draw(dict.fromkeys(range(len(self.arcs)), 0) | start.flows)

    def draw(self, flows: dict[int, Number]) -> None:
        for arc, flow in flows.items():
            self.flow[arc], capacity = flow, self.arcs.capacity[arc]
            label = look.flow_label(
                flow, capacity, self.arcs.cost[arc] if self.instance.problem.minimises_cost else None
            )
            style = Style.UPPER if flow and capacity in (flow, -flow) else Style.PLAIN
            self.drawing.set_arc(arc, flow=float(flow), label=label, style=style, view=self.name)

    def take(self, move: Round | None) -> str:
        if move is None:
            return f"{self.name} has finished."
        self.done[move.kind] += 1
        changed = {arc: flow for arc, flow in move.flows.items() if flow != self.flow[arc]}
        rising, falling = (
            [
                self.drawing.names.label(arc)
                for arc, flow in changed.items()
                if (max(flow, -flow) > max(self.flow[arc], -self.flow[arc])) == rises
            ]
            for rises in (True, False)
        )
        self.draw(changed)
        self.drawing.mark(Mark.CHANGED, arcs=changed, view=self.name)
        sides = [
            f"{change} on {listed(names, 3, rest='other arcs')}"
            for change, names in (("more", rising), ("less", falling))
            if names
        ]
        return f"{self.name}, {move.kind} {self.done[move.kind]:,}: {', and '.join(sides) or 'no flow moves'}."

    def figure(self) -> str:
        flows, instance = Vector.of(self.flow), self.instance
        if instance.problem.minimises_cost:
            return f"{work_done(self.done)}, cost {show(abs(flows).dot(self.arcs.cost))}"
        count = len(instance.network.nodes)
        arriving = flows.sum_by(self.arcs.head, count) - flows.sum_by(self.arcs.tail, count)
        return f"{work_done(self.done)}, flow {show(arriving.take(instance.sides < 0).sum())}"

"""A spanning-tree basis on the canvas: tree, lower and upper arcs, and the stages of a pivot."""

from collections.abc import Iterable, Mapping

from netflow.algorithms.kit.spanning_tree import ArcState, Cycle
from netflow.algorithms.kit.standard_form import FlowProblem, StandardForm
from netflow.algorithms.network_simplex import pivot_text
from netflow.model.numbers import Number, show
from netflow.model.wording import listed
from netflow.ui.canvas import Mark, Scene, Shape, Style
from netflow.ui.scenes import network as look

STATE_NAMES = {ArcState.TREE: "tree", ArcState.LOWER: "lower", ArcState.UPPER: "upper"}
_STYLES = {ArcState.TREE: Style.TREE, ArcState.LOWER: Style.LOWER, ArcState.UPPER: Style.UPPER}
_LEGEND: dict[Style | Mark, str] = {
    Style.TREE: "tree",
    Style.LOWER: "at lower bound",
    Style.UPPER: "upper (full)",
    Style.AUXILIARY: "artificial",
    Mark.CANDIDATE: "eligible",
    Mark.ENTERING: "enters",
    Mark.PATH: "cycle",
    Mark.LEAVING: "leaves",
}


class BasisView:
    """Draws ``problem``: the standard form, then the root and its artificial arcs. Scene numbers are the problem's."""

    def __init__(self, scene: Scene, form: StandardForm, problem: FlowProblem) -> None:
        network = form.instance.network
        self.scene, self.real_arcs = scene, len(form.problem.tail)
        self.names = [*network.nodes.names, *form.added_nodes, "root"]
        self.tail: list[int] = problem.tail.tolist()
        self.head: list[int] = problem.head.tolist()
        self.lower, self.upper, self.cost = list(problem.lower), list(problem.upper), list(problem.cost)
        self.flow: list[Number] = list(self.lower)
        self.state = [ArcState.LOWER] * len(self.tail)
        look.add_nodes(scene, network, form.instance)
        for name in form.added_nodes:
            scene.add_node(name, shape=Shape.AUXILIARY)
        scene.add_node("root", shape=Shape.AUXILIARY, layout=False)
        backwards = {form.return_arc, *form.reverse_arcs.values()}
        for arc, (tail, head) in enumerate(zip(self.tail, self.head, strict=True)):
            tooltip = f"lower bound {show(self.lower[arc])}" if self.lower[arc] else ""
            scene.add_arc(tail, head, tooltip=tooltip, layout=arc < self.real_arcs and arc not in backwards)
        for entry, text in _LEGEND.items():
            scene.add_legend(entry, text)

    def arc_name(self, arc: int) -> str:
        return f"{self.names[self.tail[arc]]} → {self.names[self.head[arc]]}"

    def arc_names(self, arcs: Iterable[int], most: int = 3) -> str:
        return listed([self.arc_name(arc) for arc in arcs], most)

    def label(self, arc: int) -> str:
        if arc >= self.real_arcs:
            return show(self.flow[arc]) if self.flow[arc] else ""
        return look.flow_label(self.flow[arc], self.upper[arc], self.cost[arc])

    def update(self, flows: Mapping[int, Number], states: Mapping[int, ArcState]) -> None:
        """An artificial arc disappears when it leaves the tree."""
        for arc in {*flows, *states}:
            self.flow[arc], self.state[arc] = flows.get(arc, self.flow[arc]), states.get(arc, self.state[arc])
            artificial = arc >= self.real_arcs
            self.scene.set_arc(
                arc,
                flow=0 if artificial else float(self.flow[arc]),
                label=self.label(arc),
                style=Style.AUXILIARY if artificial else _STYLES[self.state[arc]],
                hidden=artificial and self.state[arc] is not ArcState.TREE,
            )

    def mark_cycle(self, cycle: Cycle, entering_arc: int) -> None:
        moves = list(zip(cycle.arcs, cycle.directions, strict=True))
        along, against = ([arc for arc, direction in moves if direction == way] for way in (1, -1))
        self.scene.mark(Mark.PATH, arcs=along, against=against)
        self.scene.mark(Mark.ENTERING, arcs=[entering_arc])

    def cycle_route(self, cycle: Cycle) -> str:
        moves = zip(cycle.arcs, cycle.directions, strict=True)
        stops = [self.names[node] for node in (cycle.apex, *((self.head if d > 0 else self.tail)[a] for a, d in moves))]
        return " → ".join(pivot_text.shortened(stops))

    least_room = staticmethod(pivot_text.least_room)

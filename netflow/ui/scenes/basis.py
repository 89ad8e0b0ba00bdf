"""A spanning-tree basis on the canvas: tree, lower and upper arcs, and the stages of a pivot."""

from collections.abc import Mapping

from netflow.algorithms.kit.spanning_tree import ArcState, Cycle
from netflow.algorithms.kit.standard_form import FlowProblem, StandardForm
from netflow.model.numbers import Number, show
from netflow.solving.lowering.naming import ROOT
from netflow.ui.canvas import Mark, Shape, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.traced import TracedScene
from netflow.ui.scenes.working_network import WorkingNetworkView

_STYLES = {ArcState.TREE: Style.TREE, ArcState.LOWER: Style.LOWER, ArcState.UPPER: Style.THIN_UPPER}
_PIVOT_LEGEND = {
    Mark.CANDIDATE: "eligible",
    Mark.ENTERING: "enters",
    Mark.PATH: "cycle",
    Mark.LEAVING: "leaves",
}


def added_nodes(form: StandardForm) -> tuple[str, ...]:
    return (*form.added_nodes, ROOT)


class BasisView(WorkingNetworkView):
    """Draws ``problem``: the standard form, then the root and its artificial arcs if it has them."""

    def __init__(self, scene: TracedScene, form: StandardForm, problem: FlowProblem, has_pivots: bool = True) -> None:
        super().__init__(scene, problem)
        self.real_arcs, self.node_count = len(form.problem.tail), len(problem.supply)
        self.lower, self.upper = list(problem.lower), list(problem.upper)
        self.flow: list[Number] = list(self.lower)
        self.state = [ArcState.LOWER] * len(self.tail)
        scene.add_network_nodes(form.instance)
        for name in form.added_nodes:
            scene.add_node(name, shape=Shape.AUXILIARY)
        if self.node_count > len(form.problem.supply):
            scene.add_node(ROOT, shape=Shape.AUXILIARY, layout=False)
        backwards = {form.return_arc, *form.reverse_arcs.values()}
        for arc, (tail, head) in enumerate(zip(self.tail, self.head, strict=True)):
            tooltip = f"lower bound {show(self.lower[arc])}" if self.lower[arc] else ""
            scene.add_arc(
                tail, head, tooltip=tooltip, layout=arc < self.real_arcs and arc not in backwards, working_arc=arc
            )
        scene.add_legend(Style.TREE, "tree")
        scene.add_legend(Style.LOWER, "at lower bound" if any(self.lower) else "empty")
        scene.add_legend(Style.THIN_UPPER, "full")
        if len(self.tail) > self.real_arcs:
            scene.add_legend(Style.ARTIFICIAL, "artificial, in the tree")
        for mark, text in _PIVOT_LEGEND.items() if has_pivots else ():
            scene.add_legend(mark, text)

    def label(self, arc: int) -> str:
        return look.flow_label(self.flow[arc], self.upper[arc], self.cost[arc])

    def state_name(self, arc: int) -> str:
        if self.state[arc] is ArcState.TREE:
            return "tree"
        if self.flow[arc] == self.lower[arc]:
            return "at lower" if self.lower[arc] else "empty"
        return "full" if self.flow[arc] == self.upper[arc] else "between"

    def update(self, flows: Mapping[int, Number], states: Mapping[int, ArcState]) -> None:
        """An artificial arc disappears when it leaves the tree."""
        for arc in (arc for arc in {*flows, *states} if arc < len(self.tail)):
            self.flow[arc], self.state[arc] = flows.get(arc, self.flow[arc]), states.get(arc, self.state[arc])
            artificial = arc >= self.real_arcs
            style = Style.PLAIN if self.state_name(arc) == "between" else _STYLES[self.state[arc]]
            self.scene.set_arc(
                arc,
                flow=0 if artificial else float(self.flow[arc]),
                label=self.label(arc),
                style=Style.ARTIFICIAL if artificial else style,
                hidden=artificial and self.state[arc] is not ArcState.TREE,
            )

    def mark_cycle(self, cycle: Cycle, entering_arc: int) -> None:
        self.mark_path(list(zip(cycle.arcs, cycle.directions, strict=True)), entering_arc)

    def cycle_route(self, cycle: Cycle) -> str:
        return self.path_text(cycle.apex, list(zip(cycle.arcs, cycle.directions, strict=True)))

"""The flow and the residual network of a textbook method on the canvas, with its paths in words and marks."""

from collections.abc import Iterable, Mapping, Sequence

from netflow.algorithms.augmenting.residual import Arcs
from netflow.algorithms.kit.flow_run import open_terminals, residual_network
from netflow.algorithms.kit.residual import directions, residual_arc
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.teaching.path_text import PathText
from netflow.ui.canvas import Mark, Style
from netflow.ui.canvas.questions import WhichArc
from netflow.ui.scenes import network as look
from netflow.ui.scenes.residual import FLOW, ResidualView
from netflow.ui.scenes.traced import TracedScene

MOST_ARCS_WITH_REDUCED_COSTS = 200


class PathView(ResidualView):
    """Keeps a residual network of its own, which follows the flows that it is given."""

    def __init__(self, scene: TracedScene, form: StandardForm, flow_views: Sequence[str] = (FLOW,)) -> None:
        self.form, self.residual = form, residual_network(form)
        self.has_costs = form.instance.problem.minimises_cost
        self.potential: Sequence[Number] | None = None
        """Once they are given, the residual view has reduced costs."""
        self.cost: Number = 0
        residual, problem = self.residual, form.problem
        residual.set_flows(dict.fromkeys(range(len(problem.tail)), 0))
        self._costs = residual.cost[::2]
        arcs = Arcs(residual.start[::2], residual.end[::2], residual.lower, list(problem.upper))
        super().__init__(scene, form, arcs, flow_views)
        self.text = PathText(residual, scene.names)
        network = form.instance.network
        self.captions = {node: text.fitted(network).note for node, text in look.amount_captions(network).items()}
        self.is_open = False
        self.show_return_arc(False)

    def unused_arcs(self, form: StandardForm) -> set[int]:
        """An undirected arc is two opposite arcs here. The return arc is there only for a flow that needs it."""
        could_need_it = form.problem.lower.any() or (self.has_costs and min(self._costs, default=0) < 0)
        return set() if could_need_it else {self.return_arc}

    def flow_text(self, arc: int) -> str:
        lower = [f"min {show(self.arcs.lower[arc])}"] if self.arcs.lower[arc] else []
        cost = self.residual.cost[2 * arc] if self.has_costs else None
        return look.flow_label(self.flow[arc], self.arcs.upper[arc], cost, more=lower)

    def room_text(self, arc: int, rate: Number) -> str:
        room, way = super().room_text(arc, rate), residual_arc(arc, rate)
        if self.potential is not None and len(self.flow) <= MOST_ARCS_WITH_REDUCED_COSTS:
            return look.stacked(room, f"reduced {show(self.reduced_cost(way))}")
        return look.stacked(room, f"cost {show(self.residual.cost[way])}" * self.has_costs)

    def reduced_cost(self, way: int) -> Number:
        residual, potential = self.residual, self.potential
        assert potential is not None
        return simplest(residual.cost[way] - potential[residual.start[way]] + potential[residual.end[way]])

    def reprice(self, potential: Sequence[Number]) -> None:
        self.potential = potential
        self.draw(self.shown if len(self.flow) <= MOST_ARCS_WITH_REDUCED_COSTS else ())

    def update(self, flows: Mapping[int, Number]) -> None:
        self.cost = simplest(self.cost + sum((flow - self.flow[arc]) * self._costs[arc] for arc, flow in flows.items()))
        self.residual.set_flows(flows)
        super().update(flows)

    def show_return_arc(self, is_shown: bool) -> None:
        if (arc := self.return_arc) in self.whole:
            self.shown = [other for other in self.shown if other != arc] + [arc] * is_shown
            for drawn in (self.whole, self.along, self.back):
                self.scene.set_arc(drawn[arc], hidden=True)
            self.draw([arc] * is_shown)

    def open_terminals(self) -> None:
        """For a maximum flow, once its lower bounds are met."""
        if self.form.return_arc is not None and not self.is_open:
            open_terminals(self.residual, self.return_arc)
            self.show_return_arc(False)
            self.is_open = True

    @property
    def ends(self) -> tuple[int, int]:
        """The source and the sink of a maximum flow."""
        return self.arcs.head[self.return_arc], self.arcs.tail[self.return_arc]

    @property
    def value(self) -> Number:
        """What reaches the sink."""
        ways = self.residual.leaving[self.ends[1]]
        return simplest(sum(-sign * self.flow[arc] for arc, sign in directions(ways) if arc != self.return_arc))

    @property
    def unsent(self) -> Number:
        return simplest(sum(excess for excess in self.residual.excess if 0 < excess < UNLIMITED))

    def figures(self) -> dict[str, str]:
        figures = {"Cost": show(self.cost)} if self.has_costs else {}
        if self.form.return_arc is not None:
            figures["Flow"] = show(self.value)
        if unsent := self.unsent:
            figures["Total excess" if self.form.return_arc is not None else "To send"] = show(unsent)
        return figures

    def write_under(self, node: int, label: str = "") -> None:
        """The method's label, and what the node has over or lacks. With neither, its own supply or demand."""
        excess, amount = self.residual.excess[node], ""
        if 0 < excess < UNLIMITED:
            amount = f"{'has' if self.form.return_arc is None else 'excess'} {show(excess)}"
        elif -UNLIMITED < excess < 0:
            amount = f"needs {show(-excess)}"
        note = look.stacked(label, amount) or self.captions.get(node, "")
        if len(self.names) > look.CROWDED_NODES:
            self.scene.set_node(node, tooltip=note)
        else:
            self.scene.set_node(node, note=note)

    @property
    def path_columns(self) -> list[str]:
        return ["Arc", "Room", *["Cost"] * self.has_costs]

    def path_rows(self, path: Iterable[int]) -> list[list[str]]:
        room, cost = self.residual.room, self.residual.cost
        return [[self.text.listed_way(way), show(room[way]), *[show(cost[way])] * self.has_costs] for way in path]

    def drawn_as(self, way: int) -> tuple[int, int]:
        """A residual arc's numbers in the scene: in the flow view, and in the residual view."""
        return self.whole[way // 2], (self.back if way % 2 else self.along)[way // 2]

    def mark_ways(self, mark: Mark, ways: Iterable[int], nodes: Iterable[int] = ()) -> None:
        self.mark(mark, dict(directions(ways)), nodes)

    def ask_which(self, prompt: str, right: Sequence[int], why: str, wrong: Mapping[int, str], otherwise: str) -> None:
        """A question that is answered with a residual arc, in any view. The method's own comes first in ``right``."""
        answer, *ties = (drawn for way in right for drawn in self.drawn_as(way))
        reasons = {drawn: reason for way, reason in wrong.items() for drawn in self.drawn_as(way)}
        self.scene.ask(WhichArc(prompt, answer, ties=ties, why=why, wrong=reasons, otherwise=otherwise))

    def show_only(self, ways: Iterable[int]) -> None:
        """Picks these residual arcs out: they are thick in both views. The others are pale, or thin if full."""
        for arc in self.shown:
            for drawn in (self.whole[arc], self.along[arc], self.back[arc]):
                self.scene.set_arc(drawn, style=Style.FADED)
            if self.flow[arc] and not self.room(arc, 1):
                self.scene.set_arc(self.whole[arc], style=Style.THIN_UPPER)
        for way in ways:
            for drawn in self.drawn_as(way):
                self.scene.set_arc(drawn, style=Style.TREE)

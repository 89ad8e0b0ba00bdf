"""A flow on the canvas in two views: as it is, and as its residual network."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from netflow.algorithms.augmenting.residual import Arcs
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import Number, show
from netflow.model.reach import reached
from netflow.model.vector import Mask, indices
from netflow.ui.canvas import NO_SERIES, Mark, Shape, Style
from netflow.ui.canvas.scene import Views
from netflow.ui.scenes import network as look
from netflow.ui.scenes.traced import TracedScene

FLOW, RESIDUAL = VIEWS = ("Flow", "Residual")
_SCAFFOLDING = ("surplus", "lack")


def added_nodes(form: StandardForm) -> tuple[str, ...]:
    return form.added_nodes + _SCAFFOLDING


class ResidualView:
    """A working arc is drawn once in the flow view. In the residual view it has a second arc, for the way back."""

    def __init__(self, scene: TracedScene, form: StandardForm, arcs: Arcs, flow_views: Sequence[str] = (FLOW,)) -> None:
        """``flow_views`` are the scene's views that show the flow as it is."""
        network = form.instance.network
        self.flow_views, self._reverse_arcs = flow_views, set(form.reverse_arcs.values())
        self.scene, self.arcs, self.own = scene, arcs, network.arcs
        self.flow: list[Number] = [0] * len(arcs.tail)
        self.names = scene.names.nodes
        scene.add_network_nodes(form.instance)
        for name in form.added_nodes:
            scene.add_node(name, shape=Shape.AUXILIARY)
        self.scaffolding: list[int] = []
        """The nodes that are there only until the lower bounds are met."""
        self.return_arc = len(arcs.tail) if form.return_arc is None else form.return_arc
        if len(arcs.tail) > self.return_arc + 1:
            self.scaffolding = [scene.add_node(name, shape=Shape.AUXILIARY, layout=False) for name in _SCAFFOLDING]
        unused = self.unused_arcs(form)
        self.shown = [arc for arc in range(len(arcs.tail)) if arc not in unused]
        self.share = [ratio or mix for ratio, mix in zip(self.own.ratio, self.own.mix, strict=True)]
        self.share += [0] * (len(arcs.tail) - len(self.own))
        self.whole, self.along, self.back = ({arc: self._add(arc, *way) for arc in self.shown} for way in _WAYS)
        self._add_legend()

    def unused_arcs(self, form: StandardForm) -> set[int]:
        return self._reverse_arcs | (set() if self.scaffolding else {self.return_arc})

    @property
    def added_arcs(self) -> list[int]:
        """Those that join the sources and the sinks to the added nodes."""
        return [arc for arc in self.shown if len(self.own) <= arc < self.return_arc]

    def _add(self, arc: int, view: str, backwards: bool) -> int:
        tail, head, lower = self.arcs.tail[arc], self.arcs.head[arc], self.arcs.lower[arc]
        return self.scene.add_arc(
            *((head, tail) if backwards else (tail, head)),
            tooltip=f"lower bound {show(lower)}" if lower > 0 else "",
            undirected=view == FLOW and lower < 0,
            layout=view == FLOW and arc < self.return_arc and arc not in self._reverse_arcs,
            view=self.flow_views if view == FLOW else view,
            working_arc=arc,
        )

    def _add_legend(self) -> None:
        self.scene.add_legend("flow", "flow", view=self.flow_views)
        self.scene.add_legend(Style.UPPER, "full", view=self.flow_views)
        self.scene.add_legend(Style.PLAIN, "room for more", view=RESIDUAL)
        self.scene.add_legend(Style.RESIDUAL, "can be sent back", view=RESIDUAL)
        self.scene.add_legend(None, look.label_legend(True), view=self.flow_views)
        self.scene.add_legend(None, "residual capacities", view=RESIDUAL)

    def arc_name(self, arc: int, rate: Number = 1) -> str:
        """In the direction of travel: backwards if the rate is negative."""
        ends = self.arcs.tail[arc], self.arcs.head[arc]
        return self.scene.names.arc(arc, *(ends if rate > 0 else ends[::-1]))

    def room(self, arc: int, rate: Number) -> Number:
        return self.arcs.room(arc, self.flow[arc], rate)

    def update(self, flows: Mapping[int, Number]) -> None:
        for arc, flow in flows.items():
            self.flow[arc] = flow
        self.draw(arc for arc in flows if arc in self.whole)

    def draw(self, arcs: Iterable[int], faded: bool = False) -> None:
        for arc in arcs:
            flow, upper = self.flow[arc], self.arcs.upper[arc]
            plain = Style.PLAIN if arc < len(self.own) else Style.AUXILIARY
            style = Style.UPPER if flow and upper in (flow, -flow) else plain
            self._set(self.whole[arc], self.flow_views, self.flow_text(arc), style, faded)
            self.scene.set_arc(self.whole[arc], flow=0 if faded else float(flow), view=self.flow_views)
            for drawn, rate, style in ((self.along, 1, plain), (self.back, -1, Style.RESIDUAL)):
                self._set(drawn[arc], RESIDUAL, self.room_text(arc, rate), style, faded, not self.room(arc, rate))

    def flow_text(self, arc: int) -> str:
        return look.flow_label(self.flow[arc], self.arcs.upper[arc], share=self.share[arc])

    def room_text(self, arc: int, rate: Number) -> str:
        share = self.share[arc] if rate > 0 or not self.room(arc, 1) else 0
        return look.stacked(f"{'room' if rate > 0 else 'back'} {show(self.room(arc, rate))}", look.share_text(share))

    def _set(self, drawn: int, view: Views, label: str, style: Style, faded: bool, hidden: bool = False) -> None:
        label, style = ("", Style.FADED) if faded else (label, style)
        self.scene.set_arc(drawn, label=label, style=style, series=NO_SERIES, hidden=hidden, view=view)

    def colour(self, arc: int, rate: Number, term: str, series: int) -> None:
        """Shows an arc as part of a component. ``term`` is the size of its change, such as 0.6a."""
        signed = term if rate > 0 else f"−{term}"
        self.scene.set_arc(self.whole[arc], label=signed, style=Style.TREE, series=series, view=self.flow_views)
        drawn = (self.along if rate > 0 else self.back)[arc]
        self.scene.set_arc(drawn, label=term, style=Style.TREE, series=series, view=RESIDUAL)

    def mark(self, mark: Mark, rates: Mapping[int, Number], nodes: Iterable[int] = ()) -> None:
        along, against = ([arc for arc, rate in rates.items() if (rate > 0) == way] for way in (True, False))
        self.scene.mark(mark, nodes=nodes)
        self.scene.mark(
            mark, arcs=[self.whole[a] for a in along], against=[self.whole[a] for a in against], view=self.flow_views
        )
        self.scene.mark(mark, arcs=[*(self.along[a] for a in along), *(self.back[a] for a in against)], view=RESIDUAL)

    def mark_both_ways(self, mark: Mark, arcs: Iterable[int], nodes: Iterable[int] = ()) -> None:
        """Highlights arcs in the flow view, and both of their directions in the residual view."""
        arcs = list(arcs)
        self.mark(mark, dict.fromkeys(arcs, 1), nodes)
        self.scene.mark(mark, arcs=[self.back[arc] for arc in arcs], view=RESIDUAL)

    def mark_cut(self, arcs: Iterable[int], nodes: Iterable[int]) -> None:
        """Highlights a minimum cut and the nodes on its source side, with the arcs and the source that were added."""
        tail, head = self.arcs.tail, self.arcs.head
        side = {*nodes, head[self.return_arc]}
        added = [arc for arc in self.added_arcs if tail[arc] in side and head[arc] not in side]
        self.mark_both_ways(Mark.PROOF, [*arcs, *added], sorted(side))

    def reach(self, against_flow: bool) -> Mask:
        """The nodes to which the source has a path with room, whatever the shares."""
        ways = [(arc, rate) for arc in self.shown for rate in (1, -1)[: 1 + against_flow] if self.room(arc, rate)]
        ends = indices(node for arc, rate in ways for node in (self.arcs.tail[arc], self.arcs.head[arc])[::rate])
        return reached(ends[::2], ends[1::2], np.arange(len(self.names)) == self.arcs.head[self.return_arc])

    def remove_scaffolding(self) -> None:
        for node in self.scaffolding:
            self.scene.set_node(node, hidden=True)
        self.shown = [arc for arc in self.shown if arc < self.return_arc]
        for drawn in (self.whole, self.along, self.back):
            self.scene.set_arc(drawn[self.return_arc], hidden=True)


_WAYS = ((FLOW, False), (RESIDUAL, False), (RESIDUAL, True))

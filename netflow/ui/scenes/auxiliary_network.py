"""Bit scaling's auxiliary network on the canvas, with its capacities as a table of binary digits."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from netflow.algorithms.bit_scaling.steps import ScalingTrace, Search
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.ui.canvas import Mark, Shape, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.traced import TracedScene
from netflow.ui.scenes.working_network import WorkingNetworkView

FLOW, REDUCED = "Flow", "Reduced costs"
MOST_ARCS_WITH_REDUCED_COSTS = 200
"""Beyond this the labels can't be read anyway, and each search would change hundreds of them."""
MOST_DIGIT_COLUMNS = 8


def views(trace: ScalingTrace) -> list[str]:
    return [FLOW, REDUCED] if len(trace.auxiliary.problem.tail) <= MOST_ARCS_WITH_REDUCED_COSTS else [FLOW]


def added_nodes(trace: ScalingTrace) -> tuple[str, ...]:
    has_ends = len(trace.auxiliary.problem.supply) > len(trace.form.problem.supply)
    return trace.form.added_nodes + ("s*", "t*") * has_ends


class AuxiliaryView(WorkingNetworkView):
    def __init__(self, scene: TracedScene, trace: ScalingTrace) -> None:
        form, auxiliary = trace.form, trace.auxiliary
        network, problem = form.instance.network, auxiliary.problem
        super().__init__(scene, problem)
        self.real_arcs, self.has_reduced_costs = len(form.problem.tail), REDUCED in views(trace)
        self.capacity: list[Number] = [UNLIMITED if amount == UNLIMITED else 0 for amount in problem.upper]
        self.flow: list[Number] = [0] * len(self.tail)
        self.potential: list[Number] = [0] * len(self.names)
        self.unit: Number = Fraction(2**auxiliary.digits, auxiliary.scale)
        """What one unit of the current phase stands for."""
        self.own_arcs = trace.arc_count + len(trace.reverse_arcs)
        # Auxiliary arcs for supplies and demands run with the flow. Those for lower bounds run all over the network.
        in_line = not form.problem.lower.any()
        scene.add_network_nodes(form.instance)
        for node in range(len(network.nodes), len(self.names)):
            placed = in_line or node < len(form.problem.supply)
            scene.add_node(self.names[node], shape=Shape.AUXILIARY, layout=placed)
        backwards = {form.return_arc, *form.reverse_arcs.values(), len(self.tail) - 1 if auxiliary.required else None}
        for arc, (tail, head) in enumerate(zip(self.tail, self.head, strict=True)):
            tooltip = look.bounds_tooltip(network.arcs[arc]) if arc < trace.arc_count else ""
            scene.add_arc(
                tail,
                head,
                tooltip=tooltip,
                layout=(in_line or arc < self.real_arcs) and arc not in backwards,
                working_arc=arc,
            )

    def draw(self, arcs: Iterable[int]) -> None:
        """An arc's width shows its flow in the user's units, so doubling does not change it."""
        for arc in arcs:
            flow, capacity = self.flow[arc], self.capacity[arc]
            own_style = Style.FADED if not capacity else Style.UPPER if flow == capacity else Style.PLAIN
            is_own = arc < self.own_arcs
            style = own_style if is_own else Style.AUXILIARY
            self.scene.set_arc(arc, flow=float(flow * self.unit) if is_own else 0, style=style)
            label = look.flow_label(flow, capacity, self.cost[arc] if is_own or self.cost[arc] else None)
            self.scene.set_arc(arc, label=label, view=FLOW)

    def reprice(self, potentials: Mapping[int, Number]) -> None:
        for node, potential in potentials.items():
            self.potential[node] = potential
            self.scene.set_node(node, note=f"π {show(potential)}")
        for arc in range(len(self.tail) * self.has_reduced_costs):
            self.scene.set_arc(arc, label=f"reduced {show(self.reduced_cost(arc))}", view=REDUCED)

    def reduced_cost(self, arc: int) -> Number:
        return simplest(self.cost[arc] - self.potential[self.tail[arc]] + self.potential[self.head[arc]])

    def route(self, search: Search) -> str:
        return self.path_text(self.head[search.arc], search.path or ())


class DigitTable:
    """A row for each arc that has a capacity. Long numbers get three columns: before, at and after the digit."""

    def __init__(self, view: AuxiliaryView, trace: ScalingTrace) -> None:
        upper = trace.auxiliary.problem.upper
        self.view, self.count, self.digit = view, trace.auxiliary.digits, trace.auxiliary.digits
        self.full = {arc: int(upper[arc]) for arc in np.flatnonzero(~upper.unlimited).tolist()}
        self.row = {arc: row for row, arc in enumerate(self.full)}
        self.is_wide = self.count > MOST_DIGIT_COLUMNS
        places = ["In", "Now", "To come"] if self.is_wide else [str(2**digit) for digit in reversed(range(self.count))]
        self.table = view.scene.add_table("Digits", ["Arc", "Cap.", *places], map(self._cells, self.full))

    def _cells(self, arc: int) -> list[str]:
        bits, at = f"{self.full[arc]:0{self.count}b}"[: self.count], self.count - 1 - self.digit
        parts = [bits[: max(at, 0)], bits[at] if at >= 0 else "", bits[at + 1 :]] if self.is_wide else list(bits)
        return [self.view.arc_name(arc), show(self.full[arc]), *parts]

    def move_to(self, digit: int) -> None:
        self.digit = digit
        if self.is_wide:
            self.table.replace(map(self._cells, self.full))

    def light(self, arc: int | None = None) -> None:
        column = 3 if self.is_wide else 1 + self.count - self.digit
        self.table.light(column=column)
        if arc is not None:
            self.table.light(cells=[(self.row[arc], at) for at in (0, column)], mark=Mark.ENTERING)

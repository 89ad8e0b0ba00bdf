"""The basis of generalised upper bounding on the canvas: each commodity's tree, and all their flows together."""

from collections.abc import Iterable, Mapping

from netflow.algorithms.gub.block_program import BlockProgram, ColumnKind, RowKind
from netflow.algorithms.gub.steps import WorkingBasis
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.model.numbers import Number, show
from netflow.model.vector import Vector
from netflow.solving.lowering.naming import ROOT, Duty
from netflow.ui.canvas import NO_SERIES, Mark, Shape, Style
from netflow.ui.canvas.scene import ArcLook
from netflow.ui.scenes import network as look
from netflow.ui.scenes.multicommodity import MOST_COLOURS, label_legend, lane_label, show_ends
from netflow.ui.scenes.traced import TracedScene

IN_PLAY, TOGETHER = "Tree in play", "Together"
MOST_NAMED = 3
"""With more commodities than this, a label does not name each one's flow and cost."""
_MARKS = {
    Mark.CANDIDATE: "eligible",
    Mark.ENTERING: "enters",
    Mark.PATH: "cycle",
    Mark.LEAVING: "runs out",
    Mark.CHANGED: "also involved",
}


def views(form: BlockProgram) -> list[str]:
    commodities = form.instance.network.commodities
    return [IN_PLAY, TOGETHER, *(f"Only {c.name}" for c in commodities if len(commodities) <= MOST_COLOURS)]


class TreesView:
    """A *line* is an arc of the scene in the views of a tree: the network's own arcs, then those of the root.

    In the view of all commodities, an arc in use gives way to a strand for each commodity on it.
    """

    def __init__(self, scene: TracedScene, form: BlockProgram) -> None:
        self.scene, self.form, self.network = scene, form, form.instance.network
        network, self.own_views = self.network, views(form)[2:]
        self.tree_views, self.names = [IN_PLAY, *self.own_views], scene.names
        self.nodes = scene.add_network_nodes()
        show_ends(scene, network, self.nodes, network.commodities, TOGETHER)
        for view, commodity in zip(self.own_views, network.commodities, strict=False):
            show_ends(scene, network, self.nodes, [commodity], view)
        scene.add_node(ROOT, shape=Shape.AUXILIARY, layout=False, view=self.tree_views)
        self.arcs = list(network.arcs)
        for line, arc in enumerate(self.arcs):
            ends = network.arcs.tail[line], network.arcs.head[line]
            scene.add_arc(*ends, tooltip=look.bounds_tooltip(arc), undirected=arc.undirected, working_arc=line)
        self.varied = {arc for commodity in network.commodities for arc in commodity.costs}
        """The arcs on which some commodity has a cost of its own."""
        self.line = self._add_lines()
        self.on_line: list[dict[int, list[int]]] = [{} for _ in form.blocks]
        for column, line in self.line.items():
            self.on_line[form.columns[column].commodity].setdefault(line, []).append(column)
        self.lines = range(max(len(self.arcs) - 1, *self.line.values()) + 1)
        self.value: dict[int, Number] = {}
        self.load: list[Number] = [0] * len(self.arcs)
        self.excess: set[int] = set()
        self.price: dict[int, Number] = {}
        """The price of each tight row."""
        self.potentials: dict[int, Vector] = {}
        self.strands: dict[tuple[int, int], int] = {}
        self.in_play, self.phase, self.has_potentials = NONE, 2, False
        self.root_columns = [[c for c in block if form.columns[c].kind is not ColumnKind.FLOW] for block in form.blocks]
        self._draw(self.lines)
        self._add_legend()

    def _add_lines(self) -> dict[int, int]:
        lines: dict[int, int] = {}
        added: dict[tuple[int, int], int] = {}
        for number, column in enumerate(self.form.columns):
            if column.kind is ColumnKind.FLOW:
                lines[number] = column.arc
            elif column.commodity != NONE:
                if (ends := (column.tail, column.head)) not in added:
                    added[ends] = self.scene.add_arc(*ends, layout=False, hidden=True)
                lines[number] = added[ends]
        return lines

    def _add_legend(self) -> None:
        for number, commodity in enumerate(self.network.commodities if self.own_views else ()):
            self.scene.add_legend(number, commodity.name, view=[IN_PLAY, TOGETHER, self.own_views[number]])
        self.scene.add_legend(Style.RESIDUAL, "extra arc", view=self.tree_views)
        self.scene.add_legend(Style.AUXILIARY, "artificial", view=self.tree_views)
        self.scene.add_legend(Style.UPPER, "full")
        for mark, text in _MARKS.items():
            self.scene.add_legend(mark, text)
        self.scene.add_legend(None, label_legend(self.form.instance))

    def row_name(self, row: int) -> str:
        own, ends = self.form.rows[row], self.form.instance.terminals
        if own.limit is RowKind.END:
            kind = "demand" if ends.is_sink[own.subject] else "supply"
            limit = self.names.terminal(kind, ends.node[own.subject])
            return f"{self.commodity_name(ends.commodity[own.subject])}'s {limit}"
        if own.limit is RowKind.COST:
            return "cost"
        return ("lower bound of " if own.limit is RowKind.LOWER else "") + self.names.label(own.subject)

    def commodity_name(self, commodity: int) -> str:
        return self.network.commodities[commodity].name

    def arc_name(self, column: int) -> str:
        own = self.form.columns[column]
        return self.names.arc(own.arc if own.kind is ColumnKind.FLOW else None, own.tail, own.head)

    def column_name(self, column: int) -> str:
        own = self.form.columns[column]
        if own.commodity == NONE:
            row = own.entries[0][0]
            spare = {RowKind.CAPACITY: "room on", RowKind.LOWER: "flow above the"}.get(self.form.rows[row].limit)
            return (
                f"{(spare or 'rest of') if own.kind is ColumnKind.SLACK else 'shortfall of the'} {self.row_name(row)}"
            )
        name, end = self.commodity_name(own.commodity), min(own.tail, own.head)
        if own.kind is ColumnKind.END and self.names.duty(end) is not Duty.SHORTAGE:
            return f"{name} {'sent from' if end == own.head else 'delivered to'} {self.names.place_name(end)}"
        return f"{name} on {self.arc_name(column)}"

    def update(
        self, working: WorkingBasis, values: Mapping[int, Number], loads: Mapping[int, Number], leaving: int = NONE
    ) -> None:
        """A row that has just become tight has no price until ``show_prices``."""
        changed = {*values, *(self.excess ^ set(working.excess[1:]))}
        self.value |= values
        self.value.pop(leaving, None)
        self.excess = set(working.excess[1:])
        for arc, load in loads.items():
            self.load[arc] = load
        self._reprice({row: self.price.get(row, 0) for row in working.tight[1:]})
        self._draw({line for column in changed for line in self._lines_of(column)})

    def begin_phase(self, phase: int) -> None:
        self.phase = phase
        self.hide_prices()
        self._draw(self.lines)

    def show_prices(self, working: WorkingBasis) -> None:
        self._reprice(dict(zip(working.tight[1:], working.inverse[0][1:], strict=True)))

    def show_potentials(self, potentials: Mapping[int, Vector]) -> None:
        """``potentials`` holds those of the commodities for which they changed."""
        self.potentials |= potentials
        self.has_potentials = True
        for commodity in self.potentials:
            self._draw_nodes(commodity)

    def hide_prices(self) -> None:
        """After a pivot or a change of costs, neither the prices nor the potentials hold any longer."""
        self._reprice(dict.fromkeys(self.price, 0))
        self.has_potentials = False
        for commodity in range(len(self.form.blocks)):
            self._draw_nodes(commodity)

    def _reprice(self, prices: dict[int, Number]) -> None:
        rows, self.price = {row for row, _ in prices.items() ^ self.price.items()}, prices
        self._draw({line for row in rows for line in self._lines_of(self.form.slack[row])})

    def _cost_text(self, cost: Number) -> str:
        return "" if self.form.instance.problem.maximises_flow else f"cost {show(0 if self.phase == 1 else cost)}"

    def _costs_text(self, line: int) -> str:
        """The cost that all commodities pay, or else that of each."""
        if line not in self.varied or self.phase == 1 or self.form.instance.problem.maximises_flow:
            return self._cost_text(self.arcs[line].cost)
        costs = {c.name: c.costs.get(line, self.arcs[line].cost) for c in self.network.commodities}
        each = ", ".join(f"{name} {show(cost)}" for name, cost in costs.items())
        return f"costs: {each}" if len(costs) <= MOST_NAMED else ""

    def _parts(self, line: int, commodity: int = NONE) -> dict[str, Number]:
        """The flows that a label names: all of them if there are few commodities, or else this one's."""
        count = len(self.form.blocks)
        named = range(count) if count <= MOST_NAMED else [commodity] * (commodity != NONE)
        return {self.commodity_name(k): self._flow(k, line) for k in named}

    def _draw(self, lines: Iterable[int]) -> None:
        for line in lines:
            for commodity, view in enumerate(self.own_views):
                self.scene.set_arc(line, view=view, **self._look(commodity, line))
            if self.in_play != NONE:
                self.scene.set_arc(line, view=IN_PLAY, **self._look(self.in_play, line))
            if line < len(self.arcs):
                self._draw_together(line)

    def play(self, commodity: int) -> None:
        """Shows this commodity's tree in the first view."""
        if commodity not in (NONE, self.in_play):
            self.in_play = commodity
            self._draw_nodes(commodity)
            for line in self.lines:
                self.scene.set_arc(line, view=IN_PLAY, **self._look(commodity, line))

    def play_all(self, with_flows: bool) -> None:
        """Shows the whole network in the first view, with no tree: the question, or with the flows its answer."""
        self.in_play = NONE
        show_ends(self.scene, self.network, self.nodes, self.network.commodities, IN_PLAY)
        self.scene.set_node(self.form.root, hidden=True, view=IN_PLAY)
        for line, arc in enumerate(self.arcs):
            load, (price, is_full) = self.load[line], self._toll(self.form.arc_entries[line])
            label = lane_label(
                load if with_flows else None, arc.capacity, self._costs_text(line), price, self._parts(line)
            )
            net = sum(self._flow(commodity, line) for commodity in range(len(self.form.blocks)))
            self.scene.set_arc(
                line,
                view=IN_PLAY,
                flow=float(-load if net < 0 else load),
                label=label,
                style=Style.UPPER if is_full else Style.PLAIN,
                series=NO_SERIES,
            )

    def mark(self, mark: Mark, columns: Mapping[int, int] | Iterable[int]) -> None:
        """Highlights the columns' arcs. A mapping also gives the direction of travel on each, as 1 or -1."""
        for column, way in (columns if isinstance(columns, Mapping) else dict.fromkeys(columns, 1)).items():
            own, lines = self.form.columns[column], self._lines_of(column)
            shown = self.tree_views if own.commodity == NONE else self.own_views[own.commodity : own.commodity + 1]
            if own.commodity == self.in_play or mark is not Mark.CANDIDATE:
                shown = [*shown, IN_PLAY]
            strands = [strand for line in lines for strand in self._drawn_together(line, own.commodity)]
            for arcs, view in ((lines, shown), (strands, [TOGETHER])):
                along = way * own.direction > 0
                self.scene.mark(mark, arcs=arcs if along else (), against=() if along else arcs, view=view)

    def mark_arcs(self, mark: Mark, arcs: Iterable[int]) -> None:
        self.scene.mark(mark, arcs=[drawn for arc in arcs for drawn in {arc, *self._drawn_together(arc, NONE)}])

    def _lines_of(self, column: int) -> list[int]:
        if column in self.line:
            return [self.line[column]]
        row = self.form.rows[self.form.columns[column].entries[0][0]]
        if row.limit is not RowKind.END:
            return [row.subject]
        block = self.form.blocks[self.form.instance.terminals.commodity[row.subject]]
        return [self.line[own] for own in block if self.form.columns[own].entries == self.form.columns[column].entries]

    def _drawn_together(self, line: int, commodity: int) -> list[int]:
        """The scene arcs for a line in the view of all commodities: this commodity's if it has flow, else all."""
        used = {k: self.strands[line, k] for k in range(len(self.own_views)) if self._has_strand(k, line)}
        return [used[commodity]] if commodity in used else list(used.values()) or [line] * (line < len(self.arcs))

    def _has_strand(self, commodity: int, line: int) -> bool:
        return (line, commodity) in self.strands and bool(self._flow(commodity, line))

    def _flow(self, commodity: int, line: int) -> Number:
        columns = self.on_line[commodity].get(line, ())
        return sum(self.form.columns[column].direction * self.value.get(column, 0) for column in columns)

    def _toll(self, entries: Iterable[tuple[int, int]]) -> tuple[Number, bool]:
        """The price of a column's rows, and whether it is saturated."""
        tight = [(self.price[row] * sign, sign) for row, sign in entries if row in self.price]
        return sum(price for price, _ in tight), any(sign > 0 for _, sign in tight)

    def toll(self, column: int) -> Number:
        return self._toll(self.form.columns[column].entries)[0]

    def _look(self, commodity: int, line: int) -> ArcLook:
        numbers = self.on_line[commodity].get(line, [])
        if not numbers:
            return {"hidden": line >= len(self.arcs), "style": Style.FADED, "label": "closed", "series": NO_SERIES}
        column, flow = self.form.columns[numbers[0]], self._flow(commodity, line)
        basic = [number for number in numbers if number in self.value]
        in_tree, (price, saturated) = not self.excess.issuperset(basic), self._toll(column.entries)
        style = Style.UPPER if saturated else Style.TREE if in_tree else Style.PLAIN
        if column.kind is ColumnKind.FLOW:
            parts = {} if flow in (self.load[line], -self.load[line]) else self._parts(line, commodity)
            if (cost := self._cost_text(column.cost)) and line in self.varied:
                cost = f"{self.commodity_name(commodity)}'s {cost}"
            label = lane_label(self.load[line], self.arcs[line].capacity, cost, price, parts)
        elif column.entries:
            label = lane_label(flow, self.form.rows[column.entries[0][0]].total, "", price, {})
        else:
            label = f"{'unmet' if column.kind is ColumnKind.ARTIFICIAL else 'flow'} {show(flow)}" if flow else ""
        artificial = column.kind is ColumnKind.ARTIFICIAL
        return {
            "hidden": artificial and not basic,
            "flow": 0 if column.kind is not ColumnKind.FLOW else float(flow),
            "label": label,
            "style": Style.AUXILIARY if artificial else Style.RESIDUAL if basic and not in_tree else style,
            "series": commodity if in_tree and not artificial else NO_SERIES,
        }

    def _draw_together(self, line: int) -> None:
        arc, (price, saturated) = self.arcs[line], self._toll(self.form.arc_entries[line])
        label = lane_label(self.load[line], arc.capacity, self._costs_text(line), price, self._parts(line))
        style = Style.UPPER if saturated else Style.PLAIN
        flows = {commodity: self._flow(commodity, line) for commodity in range(len(self.own_views))}
        used = [commodity for commodity, flow in flows.items() if flow]
        self.scene.set_arc(
            line, flow=float(self.load[line]), label=label, style=style, hidden=bool(used), view=TOGETHER
        )
        for commodity, flow in flows.items():
            if flow and (line, commodity) not in self.strands:
                ends = self.network.arcs.tail[line], self.network.arcs.head[line]
                self.strands[line, commodity] = self.scene.add_arc(
                    *ends, series=commodity, undirected=arc.undirected, layout=False, view=TOGETHER, working_arc=line
                )
            if (strand := self.strands.get((line, commodity))) is not None:
                tooltip = f"{self.commodity_name(commodity)} {show(max(flow, -flow))}"
                own_label = label if [commodity] == used[:1] else ""
                self.scene.set_arc(
                    strand,
                    flow=float(flow),
                    label=own_label,
                    tooltip=tooltip,
                    style=style,
                    hidden=not flow,
                    view=TOGETHER,
                )

    def _draw_nodes(self, commodity: int) -> None:
        """In the views of this commodity's tree: its supplies and demands or its potentials, and the root."""
        if commodity == NONE:
            return
        if not (shown := self.own_views[commodity : commodity + 1] + [IN_PLAY] * (commodity == self.in_play)):
            return
        show_ends(self.scene, self.network, self.nodes, [self.network.commodities[commodity]], shown)
        for node, potential in enumerate(self.potentials[commodity][: len(self.nodes)] if self.has_potentials else ()):
            self.scene.set_node(node, note=f"π {show(potential)}", view=shown)
        self.scene.set_node(self.form.root, hidden=not self._needs_root(commodity), view=shown)

    def _needs_root(self, commodity: int) -> bool:
        """A root that only feeds one source is on no cycle, and need not be drawn."""
        columns = self.form.columns
        live = [c for c in self.root_columns[commodity] if c in self.value or columns[c].kind is ColumnKind.END]
        return len(live) > 1 or any(columns[column].entries for column in live)

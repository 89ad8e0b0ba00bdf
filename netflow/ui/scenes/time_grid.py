"""Procedure EN on the canvas: the grid of the user's nodes by periods, as it is pruned and then solved."""

import numpy as np

from netflow.model import limits
from netflow.model.network import ArcTable, Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.vector import Indices, Mask, Vector
from netflow.model.wording import counted, listed
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Origins, Part
from netflow.solving.lowering.time.pruning import NEVER, WAITING
from netflow.ui.canvas import Badge, HowMuch, Mark, Scene, Shape, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.over_time import period_label
from netflow.ui.scenes.phrases import IN_FOCUS, place

MOST_GRID_NODES = 400
_MOST_NODES_LABELLED_IN_FULL = 16

PROCEDURE_EN = (
    "copy every node and arc for each period",
    "h ← earliest period at each node",
    "h̄ ← time still to go to a sink",
    "keep periods h to horizon − h̄",
    "drop those that no route passes through",
    "join each sink's copies to a super sink",
    "solve it as an ordinary network",
)


def can_draw_grid(chain: Chain) -> bool:
    expansion = chain.expansion
    assert expansion is not None
    copies = expansion.pruning.windows(expansion.horizon, pruned=False)[1].sum()
    return (
        len(chain.original.network.nodes) * (expansion.horizon + 1) <= MOST_GRID_NODES and copies <= limits.DRAWING_ARCS
    )


def grid(chain: Chain, flows: Vector | None) -> Scene:
    """Procedure EN, line by line, ending on the flow if there is one."""
    picture = _Grid(chain)
    picture.whole()
    picture.shortest_times()
    picture.prune()
    picture.super_sinks()
    if flows is not None:
        picture.solved(flows)
    return picture.scene


def _rows(order: Indices, arcs: ArcTable) -> list[int]:
    """Each node's row: in this order, but with inner neighbours swapped where fewer arcs then run through a copy."""

    def crossings(row: Indices) -> int:
        return int((np.gcd(row[arcs.head] - row[arcs.tail], arcs.transit_time) > 1).sum())

    best = np.argsort(order)
    for upper in range(1, len(order) - 2):
        swapped = best + (best == upper) - (best == upper + 1)
        best = min(best, swapped, key=crossings)
    return [int(row) for row in best]


def _given(network: Network) -> list[list[str]]:
    """The problem's numbers, for which the grid has no room."""
    rows = [[node.name, look.supply_note(node.supply)] for node in network.nodes if node.supply]
    rows += [
        [f"waiting at {node.name}", f"cost {show(node.holding_cost)}"] for node in network.nodes if node.holding_cost
    ]
    for number, arc in enumerate(network.arcs):
        label = look.flow_label(None, arc.capacity, arc.cost, more=[f"time {arc.transit_time}"])
        rows.append([network.arcs.label(number), look.on_one_line(label)])
    return rows


class _Grid:
    """A scene node for each node and period, numbered ``node * periods + period``, and an arc for each arc's copy.

    What is expanded has its sites and shortages as arcs. Their copies are shown on the nodes that they belong to.
    """

    def __init__(self, chain: Chain) -> None:
        expansion, origins = chain.expansion, chain.before_time or Origins.same(chain.original)
        assert expansion is not None
        self.expansion, self.pruning, self.periods = expansion, expansion.pruning, expansion.horizon + 1
        self.network = network = chain.original.network
        self.names, self.owner = network.nodes.names, origins.node
        self.goal = "send the most flow" if chain.original.problem.maximises_flow else "meet all demand most cheaply"
        self.scene = scene = Scene(f"{network.title or 'Network'} over time", code=PROCEDURE_EN)
        own = np.arange(len(self.names))
        self.sinks = np.isin(own, self.owner[self.pruning.ends.sinks])
        # A shortage is a source too, but of nothing that moves, so it has no say in the order of the rows.
        is_last = np.isin(own, chain.original.terminals.sinks)
        self.row = _rows(np.lexsort((self.pruning.earliest[own], is_last)), network.arcs)
        for node, name in enumerate(self.names):
            shape = look.shape(network, node, chain.original)
            for period in range(self.periods):
                note, tooltip = "" if period else place(name), f"{name} in {network.period_name(period)}"
                scene.add_node(
                    self.column(period), note=note, tooltip=tooltip, shape=shape, at=(period, self.row[node])
                )
        self.copies = self.pruning.copies(expansion.horizon, pruned=False)
        self.tail, self.head = map(self.scene_nodes, self.pruning.keys(self.copies, expansion.horizon))
        self.arc, two_way = self.pruning.moves.arc[self.copies.move], self.pruning.moves.two_way[self.copies.move]
        self.part = np.append(origins.part, Part.STORE)[np.where(self.arc == WAITING, -1, self.arc)]
        self.is_drawn = np.isin(self.part, (Part.LANE, Part.STORE))
        self.drawn: dict[int, int] = {}
        self.to_super_sink: dict[int, int] = {}
        for copy in np.flatnonzero(self.is_drawn).tolist():
            style = Style.RESIDUAL if self.part[copy] == Part.STORE else Style.PLAIN
            self.drawn[copy] = scene.add_arc(self.tail[copy], self.head[copy], style=style, undirected=two_way[copy])
        self.kept, self.shown = np.ones(len(self.tail), dtype=bool), set(range(len(self.names) * self.periods))
        self.table = scene.add_table(
            "Times", ["Node", "Earliest h", "To go h̄", "Of use"], [[name, "", "", ""] for name in self.names]
        )
        self.given = scene.add_table("Given", ["Node or arc", "Data"], _given(network))
        for entry, text in (
            (Style.RESIDUAL, "waiting (storage)"),
            (Mark.CHANGED, IN_FOCUS),
            (Mark.FAILED, "pruned"),
            (Shape.AUXILIARY, "super sink"),
        ):
            scene.add_legend(entry, text)
        scene.add_legend(None, "a row for each node, a column for each period")

    def column(self, period: int) -> str:
        return period_label(self.network, period)

    def scene_nodes(self, keys: Indices) -> Indices:
        node, period = np.divmod(keys, self.periods)
        return np.asarray(self.owner[node] * self.periods + period)

    def say(self, sentence: str, line: int, cost: Number = 0) -> None:
        nodes = len(self.shown) + len({copy // self.periods for copy in self.to_super_sink})
        arcs = (self.kept & self.is_drawn).sum() + len(self.to_super_sink)
        figures = {"Nodes": f"{nodes:,}", "Arcs": f"{arcs:,}"} | ({"Cost of the flow": show(cost)} if cost else {})
        self.scene.end_frame(sentence, line=line, front=self.table if line else self.given, figures=figures)

    def whole(self) -> None:
        last = self.network.period_name(self.periods - 1)
        sentence = f"To {self.goal} by {last}, copy each node (a row) for each period (a column)."
        arcs = self.network.arcs
        if (slow := np.flatnonzero(arcs.transit_time)).size:
            periods, columns = (counted(int(arcs.transit_time[slow[0]]), noun) for noun in ("period", "column"))
            sentence += f" {arcs.label(slow[0])} takes {periods}, so it ends {columns} further right."
            ends = int(arcs.tail[slow[0]]), int(arcs.head[slow[0]])
            copies = (self.tail // self.periods == ends[0]) & (self.head // self.periods == ends[1]) & self.is_drawn
            self.scene.mark(Mark.CHANGED, arcs=[self.drawn[copy] for copy in np.flatnonzero(copies).tolist()])
        self.say(sentence + " Flow waits on the dashed arcs." * bool((self.part == Part.STORE).any()), 0)

    def shortest_times(self) -> None:
        earliest = self.note_times(1, self.pruning.earliest)
        for name, time in earliest[-1:]:
            prompt = f"Counting from the first column, how many periods pass before flow can be at {name}?"
            self.scene.ask(HowMuch(prompt, time, why="That is the time of the quickest route there from a supply."))
        self.table.light(column=1)
        self.ring(self.pruning.earliest, from_end=False)
        reached = listed(
            [f"{name} in {self.network.period_name(t)}" for name, t in earliest], 3, rest="other nodes later"
        )
        when = (
            f"At the earliest, flow reaches {reached}" if reached else "Here flow can be at each node at once, or never"
        )
        self.say(
            f"Ringed copies come too early to be of use. {when}. The table gives each node's earliest period, h.", 1
        )
        to_go = self.note_times(2, self.pruning.remaining)
        for name, time in to_go[-1:]:
            prompt = f"How many periods does flow need, at the least, to get from {name} to a sink?"
            self.scene.ask(HowMuch(prompt, time, why="Each column that the quickest route crosses is one period."))
        self.table.light(column=2)
        self.ring(self.pruning.remaining, from_end=True)
        needs = listed([f"{counted(t, 'period')} from {name}" for name, t in to_go], 3, rest="others in the table")
        last = self.network.period_name(self.periods - 1)
        sentence = f"Now the ringed copies come too late, since flow must reach a sink by {last}, the horizon."
        self.say(f"{sentence} The time still to go, h̄, is {needs or '0 wherever a sink can be reached'}.", 2)

    def ring(self, times: Indices, from_end: bool) -> None:
        """Marks as many of each node's first or last copies as its time."""
        columns = np.arange(self.periods)[:: -1 if from_end else 1]
        self.scene.mark(Mark.CHANGED, nodes=np.flatnonzero(columns < times[: len(self.names), None]).tolist())

    def note_times(self, column: int, times: Indices) -> list[tuple[str, int]]:
        """Fills a column of the table. Returns the nodes whose time is neither 0 nor endless, the least first."""
        own = list(zip(map(place, self.names), times.tolist(), strict=False))
        for node, (_, time) in enumerate(own):
            self.table.set_cell(node, column, "∞" if time == NEVER else time)
        return sorted((pair for pair in own if 0 < pair[1] != NEVER), key=lambda pair: pair[1])

    def prune(self) -> None:
        horizon, move, period = self.expansion.horizon, self.copies.move, self.copies.period
        spans = []
        for node, name in enumerate(self.names):
            first, last = self.pruning.earliest[node], horizon - self.pruning.remaining[node]
            span = f"{self.column(first)} to {self.column(last)}" if first <= last else "none"
            self.table.set_cell(node, 3, span)
            spans.append((first > last, last - first, f"for {place(name)}, {span}"))
        self.table.light(column=3)
        first, count = (part[move] for part in self.pruning.windows(horizon))
        why = f"So a node is of use only in the periods from h to the horizon minus h̄: {min(spans)[2]}."
        self.drop((first <= period) & (period < first + count), why, 3)
        final = self.expansion.copies.move * self.periods + self.expansion.copies.period
        why = "Flow may wait only where there is storage, so some of the remaining copies may be dead ends."
        self.drop(np.isin(move * self.periods + period, final), why, 4)

    def drop(self, keep: Mask, why: str, line: int) -> None:
        arcs = [self.drawn[copy] for copy in np.flatnonzero(self.kept & ~keep & self.is_drawn).tolist()]
        nodes = self.shown - {*self.tail[keep].tolist(), *self.head[keep].tolist()}
        self.scene.mark(Mark.FAILED, arcs=arcs, nodes=sorted(nodes))
        pruned = f"That prunes the marked copies: {counted(len(nodes), 'node')} and {counted(len(arcs), 'arc')}."
        self.say(f"{why} {pruned if nodes or arcs else 'Here that prunes nothing.'}", line)
        self.kept, self.shown = keep, self.shown - nodes
        for arc in arcs:
            self.scene.set_arc(arc, hidden=True)
        for node in nodes:
            self.scene.set_node(node, faded=True)

    def super_sinks(self) -> None:
        for sink in np.flatnonzero(self.sinks).tolist():
            hub = self.scene.add_node(self.names[sink], shape=Shape.AUXILIARY, at=(self.periods, self.row[sink] + 0.5))
            for copy in sorted(self.shown & set(range(sink * self.periods, (sink + 1) * self.periods))):
                self.to_super_sink[copy] = self.scene.add_arc(copy, hub, style=Style.AUXILIARY)
        if self.sinks.any():
            self.say(
                "A demand may be met in any period. So all the copies of a sink lead, at no cost, to one added node, "
                "the super sink, which takes over its demand.",
                5,
            )
        else:
            self.say("Each demand is due in one period, so it stays at that copy and needs no super sink.", 5)

    def solved(self, flows: Vector) -> None:
        self.scene.add_legend("flow", "flow")
        self.scene.add_legend("fullness", "how full a site is")
        self.scene.add_legend(Badge.SHORT, "demand unmet")
        capacity = self.expansion.original.network.arcs.capacity
        for copy, flow in zip(np.flatnonzero(self.kept).tolist(), flows, strict=False):
            if copy in self.drawn:
                self.scene.set_arc(self.drawn[copy], flow=float(flow), label=self.label(copy, flow) if flow else "")
            elif self.part[copy] == Part.SITE and 0 < (most := capacity[self.arc[copy]]) < UNLIMITED:
                self.scene.set_node(self.head[copy], fullness=float(flow / most))
            elif self.part[copy] == Part.SHORTAGE and flow:
                self.scene.set_node(self.head[copy], badges=(Badge.SHORT,))
        self.show_deliveries(flows)
        self.say(
            "What is left is an ordinary network, so the other lessons' methods solve it. Its flow is the schedule: "
            "an arc starts in the period of departure, and ends in that of arrival. Costs are per unit.",
            6,
            flows.dot(self.expansion.network.arcs.cost),
        )

    def label(self, copy: int, flow: Number) -> str:
        is_crowded = len(self.names) * self.periods > _MOST_NODES_LABELLED_IN_FULL
        if self.part[copy] == Part.STORE:
            cost = self.network.nodes.holding_cost[self.tail[copy] // self.periods]
            return look.stacked(f"holds {show(flow)}", f"cost {show(cost)}" if cost and not is_crowded else "")
        if is_crowded:
            return look.flow_label(flow, UNLIMITED)
        arc = self.expansion.original.network.arcs[int(self.arc[copy])]
        return look.flow_label(flow, arc.capacity, arc.cost or None)

    def show_deliveries(self, flows: Vector) -> None:
        """The flows into the super sinks, which stand beyond the last period."""
        network = self.expansion.network
        tails, period = network.arcs.tail, network.nodes.x
        for arc in np.flatnonzero(period[network.arcs.head] >= self.periods).tolist():
            copy = self.owner[self.expansion.node_origin[tails[arc]]] * self.periods + round(period[tails[arc]])
            if copy in self.to_super_sink and flows[arc]:
                label = look.flow_label(flows[arc], UNLIMITED)
                self.scene.set_arc(self.to_super_sink[copy], flow=float(flows[arc]), label=label)

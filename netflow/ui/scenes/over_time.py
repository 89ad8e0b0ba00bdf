"""Time on the canvas: shipments moving period by period, and the grid of nodes by periods being pruned."""

from collections.abc import Iterable

import numpy as np

from netflow.model import limits
from netflow.model.numbers import Number, show, simplest
from netflow.model.vector import Mask, Vector
from netflow.model.wording import counted, listed
from netflow.solving.lowering.time import Expansion
from netflow.solving.lowering.time.pruning import NEVER, WAITING
from netflow.ui.canvas import Mark, Scene, Shape, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes.movements import Movement, movements
from netflow.verify import Plan

MOST_PERIODS = 500
MOST_GRID_NODES = 400

PROCEDURE_EN = (
    "copy every node and arc for each period",
    "h ← shortest time from a source",
    "h̄ ← shortest time to a sink",
    "keep the copies with h ≤ t ≤ T − h̄",
    "drop those that no route passes through",
    "join each sink's copies to a super sink",
    "solve the static problem",
)


def can_play(expansion: Expansion) -> bool:
    return len(expansion.original.network.arcs) <= limits.DRAWING_ARCS and expansion.horizon <= MOST_PERIODS


def shipments(plan: Plan) -> Scene:
    """The original network, one frame for each period."""
    network, names, moves = plan.instance.network, plan.instance.network.nodes.names, movements(plan)
    scene = Scene(network.title or "Shipments")
    look.add_nodes(scene, network, plan.instance)
    for arc, tail, head in zip(network.arcs, network.arcs.tail.tolist(), network.arcs.head.tolist(), strict=True):
        tooltip = f"takes {counted(arc.transit_time, 'period')}; in each, {look.bounds_tooltip(arc)}"
        scene.add_arc(tail, head, tooltip=tooltip, undirected=arc.undirected)
    scene.add_legend("flow", "on its way")
    scene.add_legend(Mark.ENTERING, "departs now")
    scene.add_legend(Mark.CHANGED, "arrives now")
    panel = scene.add_table("Schedule", ["Departs", "Arrives", "From", "To", "Flow"])
    for move in moves:
        target = "(waits)" if move.arc is None else names[move.target]
        panel.add_row([move.departs, move.arrives, names[move.origin], target, show(move.amount)])
    shipped = [(row, move.arc, move) for row, move in enumerate(moves) if move.arc is not None]
    for period in range((plan.instance.horizon or 0) + 1):
        leaving = [(row, arc, move) for row, arc, move in shipped if move.departs == period]
        under_way = leaving + [(row, arc, move) for row, arc, move in shipped if move.departs < period < move.arrives]
        moving = _totals((arc, move) for _, arc, move in under_way)
        backwards = {arc for _, arc, move in under_way if move.origin != network.arcs.tail[arc]}
        arrivals = _totals((move.target, move) for _, _, move in shipped if move.arrives == period)
        stored = _totals((move.origin, move) for move in moves if move.arc is None and move.departs == period)
        for index in range(len(network.arcs)):
            amount = moving.get(index, 0)
            scene.set_arc(index, flow=float(amount), label=show(amount) if amount else "", reverse=index in backwards)
        for node, supply in enumerate(network.nodes.supply):
            scene.set_node(node, note=f"holds {show(stored[node])}" if node in stored else look.supply_note(supply))
        scene.mark(Mark.ENTERING, arcs=[arc for _, arc, _ in leaving])
        scene.mark(Mark.CHANGED, nodes=arrivals)
        panel.light([row for row, _, _ in leaving], mark=Mark.ENTERING)
        events = {
            "Arriving": [f"{show(amount)} at {names[node]}" for node, amount in arrivals.items()],
            "Departing": [f"{show(m.amount)} on {names[m.origin]} → {names[m.target]}" for _, _, m in leaving],
            "Waiting": [f"{show(amount)} at {names[node]}" for node, amount in stored.items()],
        }
        sentence = " ".join(
            f"{verb}: {listed(items, 3)}{' shipments' * (len(items) > 3)}." for verb, items in events.items() if items
        )
        figures = {"On its way": show(simplest(sum(moving.values())))}
        scene.end_frame(sentence or "Nothing departs or arrives.", phase=f"Period {period}", figures=figures)
    return scene


def _totals(by_place: Iterable[tuple[int, Movement]]) -> dict[int, Number]:
    totals: dict[int, Number] = {}
    for place, move in by_place:
        totals[place] = simplest(totals.get(place, 0) + move.amount)
    return totals


def can_draw_grid(expansion: Expansion) -> bool:
    copies = expansion.pruning.windows(expansion.horizon, pruned=False)[1].sum()
    return (
        len(expansion.original.network.nodes) * (expansion.horizon + 1) <= MOST_GRID_NODES
        and copies <= limits.DRAWING_ARCS
    )


def grid(expansion: Expansion, flows: Vector | None) -> Scene:
    """Procedure EN, line by line, ending on the flow if there is one."""
    picture = _Grid(expansion)
    picture.whole()
    picture.shortest_times()
    picture.prune()
    picture.super_sinks()
    if flows is not None:
        picture.solved(flows)
    return picture.scene


class _Grid:
    """A scene node for each node and period, numbered ``node * periods + period``, and an arc for each arc's copy."""

    def __init__(self, expansion: Expansion) -> None:
        self.expansion, self.pruning, self.periods = expansion, expansion.pruning, expansion.horizon + 1
        network, self.names = expansion.original.network, expansion.original.network.nodes.names
        self.scene = scene = Scene(f"{network.title or 'Network'} over time", code=PROCEDURE_EN)
        self.row = np.argsort(np.lexsort((self.pruning.earliest, self.pruning.ends.sinks))).tolist()
        for node, name in enumerate(self.names):
            shape = look.shape(network, node, expansion.original)
            for period in range(self.periods):
                note, tooltip = "" if period else name, f"{name} in period {period}"
                scene.add_node(str(period), note=note, tooltip=tooltip, shape=shape, at=(period, self.row[node]))
        self.copies = self.pruning.copies(expansion.horizon, pruned=False)
        self.tail, self.head = self.pruning.keys(self.copies, expansion.horizon)
        moves = self.pruning.moves
        for move, tail, head in zip(self.copies.move.tolist(), self.tail.tolist(), self.head.tolist(), strict=True):
            style = Style.RESIDUAL if moves.arc[move] == WAITING else Style.PLAIN
            scene.add_arc(tail, head, style=style, undirected=bool(moves.two_way[move]))
        self.kept, self.shown = np.ones(len(self.tail), dtype=bool), set(range(len(self.names) * self.periods))
        self.table = scene.add_table(
            "Times", ["Node", "h", "h̄", "Periods"], [[name, "", "", ""] for name in self.names]
        )
        for entry, text in ((Style.RESIDUAL, "storage"), (Mark.FAILED, "pruned"), (Shape.AUXILIARY, "super sink")):
            scene.add_legend(entry, text)
        scene.add_legend(None, "a row for each node, a column for each period")

    def say(self, sentence: str, line: int) -> None:
        self.scene.end_frame(
            sentence, line=line, figures={"Nodes": f"{len(self.shown):,}", "Arcs": f"{self.kept.sum():,}"}
        )

    def whole(self) -> None:
        last = self.periods - 1
        self.say(f"One column for each period, 0 to {last}. An arc that takes 2 periods ends 2 columns further on.", 0)

    def shortest_times(self) -> None:
        sentences = ("Nothing can be at a node before period h", "From a node, a sink is still h̄ periods away")
        for column, times in enumerate((self.pruning.earliest, self.pruning.remaining), 1):
            texts = ["∞" if time == NEVER else str(time) for time in times.tolist()]
            for node, text in enumerate(texts):
                self.table.set_cell(node, column, text)
            self.table.light(column=column)
            examples = listed([f"{text} for {name}" for name, text in zip(self.names, texts, strict=True)])
            self.say(f"{sentences[column - 1]}: {examples}.", column)

    def prune(self) -> None:
        horizon, move, period = self.expansion.horizon, self.copies.move, self.copies.period
        for node, (first, left) in enumerate(zip(self.pruning.earliest, self.pruning.remaining, strict=True)):
            self.table.set_cell(node, 3, f"{first} to {horizon - left}" if first + left <= horizon else "none")
        self.table.light(column=3)
        first, count = (part[move] for part in self.pruning.windows(horizon))
        self.drop(
            (first <= period) & (period < first + count), "too early to be reached, or too late to reach a sink", 3
        )
        final = self.expansion.copies.move * self.periods + self.expansion.copies.period
        self.drop(np.isin(move * self.periods + period, final), "on no route, since only storage lets flow wait", 4)

    def drop(self, keep: Mask, why: str, line: int) -> None:
        arcs = np.flatnonzero(self.kept & ~keep).tolist()
        nodes = self.shown - {*self.tail[keep].tolist(), *self.head[keep].tolist()}
        self.scene.mark(Mark.FAILED, arcs=arcs, nodes=sorted(nodes))
        self.say(f"Pruned as {why}: {counted(len(nodes), 'node')} and {counted(len(arcs), 'arc')}.", line)
        self.kept, self.shown = keep, self.shown - nodes
        for arc in arcs:
            self.scene.set_arc(arc, hidden=True)
        for node in nodes:
            self.scene.set_node(node, faded=True)

    def super_sinks(self) -> None:
        for sink in np.flatnonzero(self.pruning.ends.sinks).tolist():
            hub = self.scene.add_node(self.names[sink], shape=Shape.AUXILIARY, at=(self.periods, self.row[sink] + 0.5))
            for copy in sorted(self.shown & set(range(sink * self.periods, (sink + 1) * self.periods))):
                self.scene.add_arc(copy, hub, style=Style.AUXILIARY)
        self.say("A demand may be met in any period, so each sink's copies lead to one super sink, at no cost.", 5)

    def solved(self, flows: Vector) -> None:
        self.scene.add_legend("flow", "flow")
        for arc, flow in zip(np.flatnonzero(self.kept).tolist(), flows, strict=False):
            self.scene.set_arc(arc, flow=float(flow), label=show(max(flow, -flow)) if flow else "")
        self.say("What is left is an ordinary network. Its flow, read from left to right, is the schedule.", 6)

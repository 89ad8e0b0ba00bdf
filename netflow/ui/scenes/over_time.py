"""A plan over time on the user's own network: its shipments, period by period."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from netflow.model import limits
from netflow.model.fields import EVERY_PERIOD
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, show, simplest
from netflow.model.vector import Vector
from netflow.model.wording import counted, listed
from netflow.solving.lowering.time import Expansion
from netflow.ui.canvas import Badge, Mark, Scene
from netflow.ui.scenes import network as look
from netflow.ui.scenes.movements import movements
from netflow.ui.scenes.phrases import place
from netflow.verify import Plan

MOST_PERIODS = 500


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
    scene.add_legend("fullness", "how full a site is")
    scene.add_legend(Badge.STOCK, "holds stock")
    scene.add_legend(Badge.SHORT, "demand unmet")
    scene.add_legend(Badge.CLOSED, "closed")
    panel = scene.add_table("Schedule", ["Departs", "Flow", "From", "To", "Arrives"])
    for move in moves:
        target = "(waits)" if move.arc is None else names[move.target]
        panel.add_row(
            [
                period_label(network, move.departs),
                show(move.amount),
                names[move.origin],
                target,
                period_label(network, move.arrives),
            ]
        )
    shipped = [(row, move.arc, move) for row, move in enumerate(moves) if move.arc is not None]
    yields, places = network.arcs.yield_, list(map(place, names))
    for period in range((plan.instance.horizon or 0) + 1):
        leaving = [(row, arc, move) for row, arc, move in shipped if move.departs == period]
        under_way = leaving + [(row, arc, move) for row, arc, move in shipped if move.departs < period < move.arrives]
        moving = _totals((arc, move.amount) for _, arc, move in under_way)
        backwards = {arc for _, arc, move in under_way if move.origin != network.arcs.tail[arc]}
        arrivals = _totals(
            (move.target, move.amount * yields[arc]) for _, arc, move in shipped if move.arrives == period
        )
        stored = _totals((move.origin, move.amount) for move in moves if move.arc is None and move.departs == period)
        for index, time in enumerate(network.arcs.transit_time.tolist()):
            amount = moving.get(index, 0)
            label = look.stacked(f"carries {show(amount)}", f"takes {counted(time, 'period')}" if time else "")
            scene.set_arc(index, flow=float(amount), label=label if amount else "", reverse=index in backwards)
        unmet = _unmet(plan, period)
        _set_nodes(scene, plan, period, stored, unmet)
        scene.mark(Mark.ENTERING, arcs=[arc for _, arc, _ in leaving])
        scene.mark(Mark.CHANGED, nodes=arrivals)
        panel.light([row for row, _, _ in leaving], mark=Mark.ENTERING)
        sentence = _sentence(
            {
                "Arriving": [f"{show(amount)} at {places[node]}" for node, amount in arrivals.items()],
                "Departing": [f"{show(m.amount)} from {places[m.origin]} to {places[m.target]}" for _, _, m in leaving],
                "Waiting for the next period": [f"{show(amount)} at {places[node]}" for node, amount in stored.items()],
                "Unmet": [f"{show(amount)} at {places[node]}" for node, amount in unmet.items()],
            }
        )
        figures = {"On its way": show(simplest(sum(moving.values())))}
        phase = network.period_name(period) if period < len(network.period_names) else f"Period {period}"
        scene.end_frame(f"{'' if period else 'Each step is one period. '}{sentence}", phase=phase, figures=figures)
    return scene


def _sentence(events: Mapping[str, Sequence[str]]) -> str:
    """The more kinds of event there are, the fewer of each are named."""
    happening = {verb: items for verb, items in events.items() if items}
    most = 3 if len(happening) <= 3 else 2
    told = (f"{verb}: {listed(items, most, rest='other amounts')}." for verb, items in happening.items())
    return " ".join(told) or "Nothing departs or arrives."


def period_label(network: Network, period: int) -> str:
    """The user's name for it, or else its bare number."""
    return network.period_name(period) if period < len(network.period_names) else str(period)


def _unmet(plan: Plan, period: int) -> dict[int, Number]:
    """By node. A demand without a period is known to go unmet only in the last one."""
    terminals = plan.instance.terminals
    due = np.where(terminals.period == EVERY_PERIOD, plan.instance.horizon or 0, terminals.period)
    rows = np.flatnonzero((due == period) & plan.unmet.nonzero())
    return _totals(zip(terminals.node[rows].tolist(), plan.unmet.take(rows), strict=True))


def _set_nodes(scene: Scene, plan: Plan, period: int, stored: dict[int, Number], unmet: dict[int, Number]) -> None:
    """Each node's gauge, badges and note in one period."""
    nodes, terminals, passing = plan.instance.network.nodes, plan.instance.terminals, plan.throughput
    through = passing.amount.where(passing.period == period).sum_by(passing.node, len(nodes))
    is_dated = plan.instance.network.last_dated_period is not None
    is_now = np.isin(terminals.period, (period, EVERY_PERIOD))
    supplies = (terminals.most.finite() * Vector(terminals.sign)).where(is_now).sum_by(terminals.node, len(nodes))
    is_closed = (nodes.open == 0) | (nodes.fixed_cost.nonzero() & ~plan.is_open)
    for node, (capacity, supply) in enumerate(zip(nodes.capacity, supplies if is_dated else nodes.supply, strict=True)):
        notes = [f"{verb} {show(each[node])}" for verb, each in (("holds", stored), ("unmet", unmet)) if node in each]
        badges = {Badge.CLOSED: is_closed[node], Badge.STOCK: node in stored, Badge.SHORT: node in unmet}
        note = ", ".join(notes) or look.supply_note(supply)
        scene.set_node(node, note=note, badges=tuple(badge for badge in badges if badges[badge]))
        if 0 < capacity < UNLIMITED:
            tooltip = f"handles {show(through[node])} of {show(capacity)}"
            scene.set_node(node, fullness=float(through[node] / capacity), tooltip=tooltip)


def _totals(by_place: Iterable[tuple[int, Number]]) -> dict[int, Number]:
    totals: dict[int, Number] = {}
    for where, amount in by_place:
        totals[where] = simplest(totals.get(where, 0) + amount)
    return totals

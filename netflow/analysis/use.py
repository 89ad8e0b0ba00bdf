"""How much each site and each lane is used, and the totals of each period."""

from typing import Any

import numpy as np

from netflow.analysis.customers import second_column
from netflow.analysis.ledger import due_periods, has_costs
from netflow.analysis.names import node_names, period_names
from netflow.analysis.plan_table import Column, PlanTable, label_columns, ratios
from netflow.analysis.units import Measure, Units
from netflow.model.vector import Indices, Mask, Vector, grouped
from netflow.verify import Plan

_MOST_IDLE_PERIODS = 1_000


def _peaks(amounts: Vector, owner: Indices, period: Indices, count: int) -> Vector:
    """By owner: its total in its busiest period."""
    slots, member = grouped(owner, period)
    return -(-amounts.sum_by(slots, len(member))).min_by(owner[member], count).finite()


def peaks(plan: Plan) -> Vector:
    """By node: its throughput in its busiest period."""
    through = plan.throughput
    return _peaks(through.amount, through.node, through.period, len(plan.instance.network.nodes))


def peak_stock(plan: Plan) -> Vector:
    """By node: the most that waits there in one period, of all commodities together."""
    return _peaks(plan.stock.amount, plan.stock.node, plan.stock.period, len(plan.instance.network.nodes))


def are_sites(plan: Plan) -> Mask:
    """By node: all but those that are only customers."""
    network, nodes, terminals = plan.instance.network, plan.instance.network.nodes, plan.instance.terminals
    is_site = ~nodes.capacity.unlimited | (nodes.open >= 0) | (network.ingredient_counts > 0)
    is_site |= nodes.cost.nonzero() | nodes.cost2.nonzero() | nodes.fixed_cost.nonzero()
    is_site[terminals.sources] = is_site[plan.stock.node] = True
    return np.asarray(is_site | ~np.isin(np.arange(len(nodes)), terminals.sinks))


def sites(plan: Plan) -> PlanTable:
    instance, network, terminals = plan.instance, plan.instance.network, plan.instance.terminals
    nodes, rows, is_timed = network.nodes, np.flatnonzero(are_sites(plan)), instance.horizon is not None
    has_gate, is_open = (
        nodes.fixed_cost.nonzero() | (nodes.open >= 0),
        plan.total_throughput.nonzero() | (nodes.open == 1),
    )
    states = [("yes" if is_open[node] else "no") if has_gate[node] else None for node in rows.tolist()]
    supply, sent = (
        amounts.where(~terminals.is_sink).sum_by(terminals.node, len(nodes)).take(rows)
        for amounts in (terminals.most, plan.handled)
    )
    through, busiest, capacity = plan.total_throughput.take(rows), peaks(plan).take(rows), nodes.capacity.take(rows)
    of_limits = zip(
        ratios(100 * busiest.floats(), capacity.floats()), ratios(100 * sent.floats(), supply.floats()), strict=True
    )
    used = [max((part for part in both if part is not None), default=None) for both in of_limits]
    units, each = Units.of(network), "_per_period" * is_timed
    columns = [
        Column("site", "Site", node_names(network, rows)),
        *label_columns(nodes.labels, rows),
        Column("open", "Open", states) if has_gate.any() else None,
        Column("throughput", "Throughput", through, Measure.QUANTITY),
        Column("peak_throughput", "In its busiest period", busiest, Measure.QUANTITY) if is_timed else None,
        _limit(f"capacity{each}", capacity),
        _optional("supply", "Supply", [amount or None for amount in supply.finite()], Measure.QUANTITY),
        _optional("percent_used", "Used", used, Measure.PERCENT),
        _optional("peak_stock", "Most in stock", peak_stock(plan).take(rows), Measure.QUANTITY),
    ]
    if has_costs(instance):
        fixed, held = nodes.fixed_cost.where(plan.is_open), plan.holding_charges.sum_by(plan.stock.node, len(nodes))
        total = plan.total_throughput * nodes.cost + fixed + held
        columns += [
            _optional("cost", "Cost per unit", nodes.cost.take(rows), Measure.RATE),
            _optional("fixed_cost", "Fixed cost if open", nodes.fixed_cost.take(rows), Measure.MONEY),
            _optional("holding", "Holding stock", held.take(rows), Measure.MONEY),
            _optional("total_cost", "Total cost", total.take(rows), Measure.MONEY),
            second_column(units, through * nodes.cost2.take(rows)) if nodes.cost2.any() else None,
        ]
    note = "Throughput is what arrives at a site, plus what it sends of its own supply."
    if any(part is not None for part in used):
        note += (
            f" Used is the part of its capacity{' in its busiest period' * is_timed}, or of its supply if that is more."
        )
    return PlanTable.of("Use of sites", note, units, columns)


def lanes(plan: Plan, at: int | None = None) -> PlanTable:
    """Those that carry anything, the busiest first; or only those of them that are ``at`` one node.

    An undirected lane is written the way that most goes."""
    instance, network, flows = plan.instance, plan.instance.network, plan.flows
    arcs, rows, is_timed = network.arcs, np.flatnonzero(plan.loads.nonzero()), instance.horizon is not None
    rows = rows if at is None else rows[(arcs.tail[rows] == at) | (arcs.head[rows] == at)]
    rows = rows[np.argsort(-plan.loads.floats()[rows], kind="stable")]
    own, load, back = arcs.take(rows), plan.loads.take(rows), flows.net(len(arcs)).take(rows) < 0
    busiest, units = _peaks(abs(flows.amount), flows.arc, flows.period, len(arcs)).take(rows), Units.of(network)
    columns = [
        Column("from", "From", node_names(network, np.where(back, own.head, own.tail))),
        Column("to", "To", node_names(network, np.where(back, own.tail, own.head))),
        *label_columns(arcs.labels, rows),
        Column("flow", "Carried", load, Measure.QUANTITY),
        Column("peak_flow", "In its busiest period", busiest, Measure.QUANTITY) if is_timed else None,
        _limit(f"capacity{'_per_period' * is_timed}", own.capacity),
        _optional("percent_used", "Used", ratios(100 * busiest.floats(), own.capacity.floats()), Measure.PERCENT),
    ]
    if has_costs(instance):
        charges = plan.charges.sum_by(flows.arc, len(arcs)).take(rows)
        columns += [
            Column("cost", "Cost per unit", ratios(charges.floats(), load.floats()), Measure.RATE),
            _optional("fixed_cost", "Fixed cost", own.fixed_cost, Measure.MONEY),
            Column("total_cost", "Total cost", charges + own.fixed_cost, Measure.MONEY),
            second_column(units, load * own.cost2),
        ]
    note = f"{len(rows):,} of the {len(arcs):,} lanes carry goods." if at is None and len(rows) < len(arcs) else ""
    return PlanTable.of("Use of lanes", note, units, columns)


def unused_lanes(plan: Plan) -> PlanTable:
    network, rows = plan.instance.network, np.flatnonzero(~plan.loads.nonzero())
    own = network.arcs.take(rows)
    columns = [
        Column("from", "From", node_names(network, own.tail)),
        Column("to", "To", node_names(network, own.head)),
        *label_columns(network.arcs.labels, rows),
        _limit(f"capacity{'_per_period' * (plan.instance.horizon is not None)}", own.capacity),
        _optional("cost", "Cost per unit", own.cost, Measure.RATE),
        _optional("fixed_cost", "Fixed cost if used", own.fixed_cost, Measure.MONEY),
    ]
    return PlanTable.of("Unused lanes", "", Units.of(network), columns)


def periods(plan: Plan) -> PlanTable:
    """Periods in which nothing happens are left out, if there are many."""
    instance, handling, stock = plan.instance, plan.handling, plan.stock
    is_sink, due, horizon = instance.terminals.is_sink[handling.terminal], due_periods(instance), instance.horizon or 0
    is_short = horizon < _MOST_IDLE_PERIODS
    listed = np.arange(horizon + 1) if is_short else np.unique(np.concatenate([handling.period, stock.period, due]))
    columns = [Column("period", "Period", period_names(instance.network, listed))]
    for name, amounts, when in (
        ("production", handling.amount.where(~is_sink), handling.period),
        ("stock", stock.amount, stock.period),
        ("deliveries", handling.amount.where(is_sink), handling.period),
        ("shortage", plan.unmet, due),
    ):
        sums = amounts.sum_by(np.searchsorted(listed, when), len(listed))
        columns.append(Column(name, name.capitalize(), sums, Measure.QUANTITY))
    note = "Production is the supply that is used. Stock is what waits for the next period."
    return PlanTable.of("By period", note, Units.of(instance.network), columns)


def _optional(header: str, heading: str, cells: Vector | list[Any], measure: Measure) -> Column | None:
    """None if it would say nothing."""
    says = cells.any() if isinstance(cells, Vector) else any(cell is not None for cell in cells)
    return Column(header, heading, cells, measure) if says else None


def _limit(header: str, capacity: Vector) -> Column | None:
    """No limit is an empty cell."""
    cells = [None if free else most for most, free in zip(capacity, capacity.unlimited.tolist(), strict=True)]
    return _optional(header, header.replace("_", " ").capitalize(), cells, Measure.QUANTITY)

"""The tables that only a supply chain has: its sites, its unmet demand, and its totals by period."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import CHOICES, RECIPES, SITES
from netflow.model.tables import Table
from netflow.model.vector import Vector, grouped
from netflow.solving.result_tables import commodity_names, node_names, period_names
from netflow.verify import Plan


def tables(plan: Plan) -> dict[str, Table]:
    """Those for which the network has the data."""
    instance, found = plan.instance, dict[str, Table]()
    if instance.features & (SITES | CHOICES | RECIPES):
        found["sites"] = sites(plan)
    if not instance.terminals.penalty.unlimited.all():
        found["unmet"] = unmet(plan)
    if instance.horizon is not None and (found or instance.network.amounts):
        found["periods"] = periods(plan)
    return found


def peaks(plan: Plan) -> Vector:
    """By node: its throughput in its busiest period."""
    through = plan.throughput
    return -(-through.amount).min_by(through.node, len(plan.instance.network.nodes)).finite()


def peak_stock(plan: Plan) -> Vector:
    """By node: the most that waits there in one period, of all commodities together."""
    stock = plan.stock
    slots, member = grouped(stock.node, stock.period)
    held = stock.amount.sum_by(slots, len(member))
    return -(-held).min_by(stock.node[member], len(plan.instance.network.nodes)).finite()


def sites(plan: Plan) -> Table:
    network, nodes = plan.instance.network, plan.instance.network.nodes
    has_gate = nodes.fixed_cost.nonzero() | (nodes.open >= 0)
    is_site = (
        has_gate
        | ~nodes.capacity.unlimited
        | nodes.cost.nonzero()
        | nodes.cost2.nonzero()
        | (network.ingredient_counts > 0)
    )
    rows, is_open = np.flatnonzero(is_site), plan.total_throughput.nonzero() | (nodes.open == 1)
    table: dict[str, Sequence[Any]] = {"node": node_names(network, rows)}
    if has_gate.any():
        table["open"] = [("yes" if is_open[node] else "no") if has_gate[node] else None for node in rows.tolist()]
    table["throughput"] = plan.total_throughput.take(rows)
    if plan.instance.horizon is not None:
        table["peak_throughput"] = peaks(plan).take(rows)
    return table | {
        "capacity" if plan.instance.horizon is None else "capacity_per_period": nodes.capacity.take(rows),
        "cost": nodes.cost.take(rows),
        "fixed_cost": nodes.fixed_cost.take(rows),
        "total_cost": (plan.total_throughput * nodes.cost + nodes.fixed_cost.where(plan.is_open)).take(rows),
    }


def unmet(plan: Plan) -> Table:
    """A row for each demand that is not met in full."""
    instance, network, rows = plan.instance, plan.instance.network, np.flatnonzero(plan.unmet.nonzero())
    short = instance.terminals.take(rows)
    table: dict[str, Sequence[Any]] = {"node": node_names(network, short.node), "amount": plan.unmet.take(rows)}
    if instance.commodities:
        table["commodity"] = commodity_names(network, short.commodity)
    if network.last_dated_period is not None:
        names = period_names(network, np.maximum(short.period, 0))
        table["period"] = [
            None if period == EVERY_PERIOD else name for period, name in zip(short.period, names, strict=True)
        ]
    return table | {"demand": short.most, "penalty": short.penalty}


def periods(plan: Plan) -> Table:
    """Production is the supply that is used, and stock is what waits for the next period. A demand without a period
    counts as short at the horizon. Periods in which nothing happens are left out, if there are many."""
    terminals, handling, stock, horizon = plan.instance.terminals, plan.handling, plan.stock, plan.instance.horizon or 0
    is_sink, due = (
        terminals.is_sink[handling.terminal],
        np.where(terminals.period == EVERY_PERIOD, horizon, terminals.period),
    )
    listed = (
        np.arange(horizon + 1) if horizon < 1_000 else np.unique(np.concatenate([handling.period, stock.period, due]))
    )
    columns = {
        "production": (handling.amount.where(~is_sink), handling.period),
        "stock": (stock.amount, stock.period),
        "deliveries": (handling.amount.where(is_sink), handling.period),
        "shortage": (plan.unmet, due),
    }
    totals = {
        name: amounts.sum_by(np.searchsorted(listed, when), len(listed)) for name, (amounts, when) in columns.items()
    }
    return {"period": period_names(plan.instance.network, listed), **totals}

"""Every charge of a plan, exactly, with where, for what and when it is paid."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from netflow.model.fields import EVERY_PERIOD, join
from netflow.model.instance import Instance
from netflow.model.network import Network
from netflow.model.vector import Indices, Vector
from netflow.verify import Plan

NONE = -1
KINDS = ("transport", "sites", "fixed", "holding", "shortage")
"""The keys of ``Plan.costs``."""


def kind_names(network: Network) -> dict[str, str]:
    names = ("Transport", "Production and handling", "Fixed costs", "Holding stock", "Shortage penalties")
    return dict(zip(KINDS, names, strict=True)) | ({"shortage": "Lost sales"} if network.sells else {})


def has_costs(instance: Instance) -> bool:
    """Whether the plan was chosen for its cost, and anything has one."""
    priced = any(field.name.endswith("cost") for field in instance.network.fields_in_use)
    priced |= any(commodity.costs for commodity in instance.commodities)
    return instance.problem.minimises_cost and (priced or not instance.terminals.penalty.unlimited.all())


def due_periods(instance: Instance) -> Indices:
    """By terminal. A demand without a period counts as due at the horizon."""
    period = instance.terminals.period
    return np.where(period == EVERY_PERIOD, instance.horizon or 0, period)


@dataclass(frozen=True)
class Ledger:
    """One row for each charge. The costs add up to ``Plan.cost``, and the second costs to ``Plan.cost2``."""

    kind: Indices
    """Its place in KINDS."""
    cost: Vector
    cost2: Vector
    node: Indices
    """Where it is paid. For a lane, the node that the goods reach."""
    arc: Indices
    """NONE where it does not apply, as in the next three."""
    start: Indices
    """The node that the goods leave."""
    commodity: Indices
    period: Indices

    @staticmethod
    def of(plan: Plan) -> "Ledger":
        instance, flows, stock, handling = plan.instance, plan.flows, plan.stock, plan.handling
        nodes, arcs, terminals, (start, end) = (
            instance.network.nodes,
            instance.network.arcs,
            instance.terminals,
            plan.ends,
        )
        sent = ~terminals.is_sink[handling.terminal]
        site = np.append(end, terminals.node[handling.terminal[sent]])
        handled = Vector.join(plan.arrivals, handling.amount.take(sent))
        opened, hired = np.flatnonzero(plan.is_open), np.flatnonzero(plan.loads.nonzero() & arcs.fixed_cost.nonzero())
        short = np.flatnonzero(plan.unmet.nonzero())
        parts = [
            _charges(
                "transport",
                plan.charges,
                end,
                abs(flows.amount) * arcs.cost2.take(flows.arc),
                arc=flows.arc,
                start=start,
                commodity=flows.commodity,
                period=flows.period,
            ),
            _charges(
                "sites",
                handled * nodes.cost.take(site),
                site,
                handled * nodes.cost2.take(site),
                commodity=np.append(flows.commodity, handling.commodity[sent]),
                period=np.append(plan.arrival_periods, handling.period[sent]),
            ),
            _charges("fixed", nodes.fixed_cost.take(opened), opened),
            _charges("fixed", arcs.fixed_cost.take(hired), arcs.head[hired], arc=hired, start=arcs.tail[hired]),
            _charges("holding", plan.holding_charges, stock.node, commodity=stock.commodity, period=stock.period),
            _charges(
                "shortage",
                plan.unmet.take(short) * terminals.penalty.take(short),
                terminals.node[short],
                commodity=terminals.commodity[short],
                period=due_periods(instance)[short],
            ),
        ]
        columns: list[Any] = [join(*(getattr(part, column.name) for part in parts)) for column in fields(Ledger)]
        return Ledger(*columns)


def _charges(kind: str, cost: Vector, node: Indices, cost2: Vector | None = None, **known: Indices) -> Ledger:
    count = len(node)
    where = {name: known.get(name, np.full(count, NONE)) for name in ("arc", "start", "commodity", "period")}
    return Ledger(
        np.full(count, KINDS.index(kind)), cost, Vector.full(count) if cost2 is None else cost2, node, **where
    )

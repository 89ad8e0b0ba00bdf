"""The tables of a result."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from netflow.analysis.names import commodity_names, node_names, period_names
from netflow.model.instance import Instance
from netflow.model.network import Network
from netflow.model.solution import Flows
from netflow.model.tables import Table
from netflow.model.vector import Indices, Vector, indices
from netflow.solving.lowering.origins import NONE, Origins, Part
from netflow.solving.routes import Route, routes
from netflow.verify import Plan


def arc_table(
    instance: Instance, network: Network, flows: Vector | None, plan: Plan | None
) -> dict[str, Sequence[Any]]:
    arcs, each = network.arcs, "" if instance.horizon is None else "_per_period"
    table: dict[str, Sequence[Any]] = {"from": node_names(network, arcs.tail), "to": node_names(network, arcs.head)}
    table["flow"] = [None] * len(arcs) if flows is None else flows
    table |= {f"lower{each}": arcs.lower, f"capacity{each}": arcs.capacity, "cost": arcs.cost}
    return table if plan is None else table | {"total_cost": plan.charges.sum_by(plan.flows.arc, len(arcs))}


def node_table(network: Network, flows: Vector | None, potentials: Vector | None) -> Table:
    nodes, arcs = network.nodes, network.arcs
    table: dict[str, Sequence[Any]] = {"node": nodes.names, "supply": nodes.supply}
    if flows is not None:
        table["net_outflow"] = flows.sum_by(arcs.tail, len(nodes)) - flows.sum_by(arcs.head, len(nodes))
    return table if potentials is None else table | {"potential": potentials}


def schedule(plan: Plan, named: bool = True) -> Table:
    """A row for each shipment and each period in storage, by period. ``arc`` counts from 0, in input order.

    Periods have the user's names for them, if there are any and ``named`` is true.
    """
    network, flows, stock = plan.instance.network, plan.flows, plan.stock
    commodity, departs = np.append(flows.commodity, stock.commodity), np.append(flows.period, stock.period)
    order = np.lexsort((departs, commodity))
    start, end = (node_names(network, np.append(nodes, stock.node)[order]) for nodes in _ends(network, flows))
    arcs = np.append(flows.arc, np.full(len(stock.node), NONE))[order].tolist()
    takes = np.append(network.arcs.transit_time[flows.arc], np.ones_like(stock.node))
    return {
        **({"commodity": commodity_names(network, commodity[order])} if plan.instance.commodities else {}),
        "departs": period_names(network, departs[order], named),
        "arrives": period_names(network, (departs + takes)[order], named),
        "from": start,
        "to": end,
        "flow": Vector.join(abs(flows.amount), stock.amount).take(order),
        "action": ["wait" if arc == NONE else "ship" for arc in arcs],
        "arc": [None if arc == NONE else arc for arc in arcs],
    }


def commodity_table(instance: Instance, plan: Plan | None, most_that_fits: Plan | None) -> Table:
    terminals, count = instance.terminals, instance.commodity_count
    table: dict[str, Sequence[Any]] = {"commodity": commodity_names(instance.network, np.arange(count))}
    table["demand"] = terminals.most.take(terminals.is_sink).sum_by(terminals.commodity[terminals.is_sink], count)
    if plan is not None:
        charges = plan.charges.sum_by(plan.flows.commodity, count) + plan.holding_charges.sum_by(
            plan.stock.commodity, count
        )
        return table | {"delivered": plan.delivered, "total_cost": charges}
    return table if most_that_fits is None else table | {"fits": most_that_fits.delivered}


def flow_table(instance: Instance, flows: Flows) -> Table:
    """``from`` and ``to`` are the way that the commodity goes. ``arc`` counts from 0, in input order."""
    network, costs, (start, end) = instance.network, instance.unit_costs(flows), _ends(instance.network, flows)
    return {
        "commodity": commodity_names(network, flows.commodity),
        "from": node_names(network, start),
        "to": node_names(network, end),
        "flow": abs(flows.amount),
        "cost": costs,
        "total_cost": abs(flows.amount) * costs,
        "arc": flows.arc.tolist(),
    }


def route_table(static: Plan, origins: Origins) -> Table:
    """``static`` is the plan on the instance that was solved. With yields, a flow is no sum of routes."""
    network, is_lane = origins.original.network, origins.part == Part.LANE
    found = [
        route
        for route in routes(static)
        if is_lane[list(route.arcs)].any() and not (origins.part[list(route.arcs)] == Part.SHORTAGE).any()
    ]
    amounts, costs = Vector.of(route.amount for route in found), Vector.of(route.unit_cost for route in found)

    def text(route: Route) -> str:
        nodes = origins.node[list(route.nodes)].tolist()
        stops = [network.nodes.names[node] for node, _ in groupby(nodes)]
        return " → ".join(stops * 2 if len(stops) == 1 else stops)

    table: dict[str, Sequence[Any]] = {"commodity": commodity_names(network, indices(r.commodity for r in found))}
    table["route"] = list(map(text, found))
    if origins.original.horizon is not None:
        times = [_times(origins, indices(route.arcs)) for route in found]
        table |= {
            name: period_names(network, indices(time[end] for time in times))
            for end, name in enumerate(("departs", "arrives"))
        }
    return table | {"flow": amounts, "cost": costs, "total_cost": amounts * costs}


def _times(origins: Origins, route: Indices) -> tuple[int, int]:
    shipped = route[origins.part[route] == Part.LANE]
    departures, arcs = origins.period[shipped], origins.index[shipped]
    return int(departures.min()), int((departures + origins.original.network.arcs.transit_time[arcs]).max())


def _ends(network: Network, flows: Flows) -> tuple[Indices, Indices]:
    """Where each item starts and where it ends."""
    tail, head, ahead = network.arcs.tail[flows.arc], network.arcs.head[flows.arc], flows.amount > 0
    return np.where(ahead, tail, head), np.where(ahead, head, tail)

"""A network as plain tables, under the headers that reading expects. Every format but JSON starts here."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.network import Commodity, Network
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.vector import Vector

Cell: TypeAlias = str | Number | None
Columns: TypeAlias = Mapping[str, Sequence[Cell]]
_Table: TypeAlias = dict[str, list[Cell]]


def tables(network: Network) -> dict[str, _Table]:
    """Those of arcs, nodes, commodities and costs that are needed. Columns of defaults are left out."""
    found = {"arcs": arc_table(network), "nodes": node_table(network)}
    if network.commodities:
        found["commodities"] = _commodity_table(network.commodities)
    if any(commodity.costs for commodity in network.commodities):
        found["costs"] = _cost_table(network)
    return found


def cost_header(field: str, name: str) -> str:
    return field if name == field else f"{field}: {name}"


def _unless(values: Vector | Sequence[Number], default: Number) -> list[Cell]:
    return [None if value == default else value for value in values]


def _used(table: _Table, *kept: str) -> _Table:
    return {key: column for key, column in table.items() if key in kept or any(c is not None for c in column)}


def arc_table(network: Network) -> _Table:
    arcs, names = network.arcs, network.nodes.names
    costs: _Table = {}
    if (
        arcs.cost.any()
        or network.cost_name != "cost"
        or network.cost2_name
        or any(c.costs for c in network.commodities)
    ):
        costs[cost_header("cost", network.cost_name)] = list(arcs.cost)
    if network.cost2_name is not None:
        costs[cost_header("cost2", network.cost2_name)] = list(arcs.cost2)
    table: _Table = {
        "from": [names[node] for node in arcs.tail.tolist()],
        "to": [names[node] for node in arcs.head.tolist()],
        "capacity": _unless(arcs.capacity, UNLIMITED),
        "lower": list(arcs.lower) if arcs.lower.any() else [],
        **costs,
        "ratio": _unless(arcs.ratio, 0),
        "mix": _unless(arcs.mix, 0),
        "transit_time": arcs.transit_time.tolist() if arcs.transit_time.any() else [],
        "period": _unless(arcs.period.tolist(), EVERY_PERIOD),
        "undirected": ["yes" if both else None for both in arcs.undirected.tolist()],
    }
    return _used(table, "from", "to", "capacity", *costs)


def node_table(network: Network) -> _Table:
    nodes, arcs = network.nodes, network.arcs
    on_arcs = np.bincount(np.concatenate([arcs.tail, arcs.head]), minlength=len(nodes)) > 0
    x, y = ("lon", "lat") if network.geographic else ("x", "y")
    table: _Table = {
        "node": list(nodes.names),
        "supply": list(nodes.supply),
        "role": ["source" if s else "sink" if t else None for s, t in zip(nodes.is_source, nodes.is_sink, strict=True)],
        "storage": _unless(nodes.storage, 0),
        "holding_cost": _unless(nodes.holding_cost, 0),
        x: [None if value != value else value for value in nodes.x.tolist()],
        y: [None if value != value else value for value in nodes.y.tolist()],
        "isolated": [None if used else "yes" for used in on_arcs.tolist()],
    }
    return _used(table, "node", "supply", "lon", "lat")


def of_rows(headers: tuple[str, ...], rows: list[tuple[Cell, ...]]) -> _Table:
    return {header: [row[place] for row in rows] for place, header in enumerate(headers)}


def _commodity_table(commodities: tuple[Commodity, ...]) -> _Table:
    rows: list[tuple[Cell, ...]]
    if all(len(c.sources) == 1 and [*c.sources.values()] == [*c.sinks.values()] for c in commodities):
        rows = [(c.name, *c.sources, *c.sinks, *_unless([*c.sinks.values()], UNLIMITED)) for c in commodities]
        return of_rows(("commodity", "source", "sink", "demand"), rows)
    rows = [
        (commodity.name, node, role, None if amount == UNLIMITED else sign * amount)
        for commodity in commodities
        for role, sign, amounts in (("source", 1, commodity.sources), ("sink", -1, commodity.sinks))
        for node, amount in amounts.items()
    ]
    return of_rows(("commodity", "node", "role", "supply"), rows)


def _cost_table(network: Network) -> _Table:
    arcs, names = network.arcs, network.nodes.names
    rows: list[tuple[Cell, ...]] = [
        (commodity.name, names[arcs.tail[arc]], names[arcs.head[arc]], cost, arc + 1)
        for commodity in network.commodities
        for arc, cost in commodity.costs.items()
        if 0 <= arc < len(arcs)
    ]
    return of_rows(("commodity", "from", "to", "cost", "arc"), rows)

"""A network as plain tables, under the headers that reading expects. Every format but JSON starts here."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from netflow.model.network import ArcTable, Commodity, Network, NodeTable
from netflow.model.numbers import UNLIMITED, Number

Cell: TypeAlias = str | Number | None
Columns: TypeAlias = Mapping[str, Sequence[Cell]]
_Table: TypeAlias = dict[str, list[Cell]]
Tables: TypeAlias = dict[str, _Table]

AMOUNT_HEADERS = ("node", "commodity", "period", "supply", "demand")
"""After them comes the penalty, or the price."""


def tables(network: Network) -> Tables:
    """Those of arcs, nodes, commodities and costs that are needed. Columns of defaults are left out.

    The amounts are in ``amount_table``, since each format names the periods in its own way. The labels are added by
    ``label_columns``.
    """
    found = {"arcs": arc_table(network), "nodes": node_table(network)}
    commodities = network.commodities
    if any(commodity.sources or commodity.sinks for commodity in commodities) or (commodities and not network.amounts):
        found["commodities"] = _commodity_table(commodities, may_pair=not network.amounts)
    if any(commodity.costs for commodity in network.commodities):
        found["costs"] = _cost_table(network)
    return found


def cost_header(field: str, name: str) -> str:
    return field if name == field else f"{field}: {name}"


def _cells(table: ArcTable | NodeTable, field: Field) -> list[Cell]:
    """A default is an empty cell, unless a reader might take that for an oversight."""
    values = table.values(field)
    if field.if_missing or field.name in ("lower", "supply"):
        return values
    if field.kind in (Kind.FLAG, Kind.ROLE):
        values = [("yes" if value else "no") if field.kind is Kind.FLAG else str(value) for value in values]
    return [value if given else None for value, given in zip(values, table.given(field).tolist(), strict=True)]


def _columns(table: ArcTable | NodeTable, fields: tuple[Field, ...], kept: set[str], headers: dict[str, str]) -> _Table:
    """The fields that are in use or are ``kept``, each under its name unless ``headers`` has another."""
    wanted = (field for field in fields if field.name in kept or table.given(field).any())
    return {headers.get(field.name, field.name): _cells(table, field) for field in wanted}


def arc_table(network: Network) -> _Table:
    arcs, names = network.arcs, network.nodes.names
    kept, headers = {"capacity"}, {"cost": cost_header("cost", network.cost_name)}
    if network.cost_name != "cost" or network.cost2_name or any(c.costs for c in network.commodities):
        kept.add("cost")
    if network.cost2_name is not None:
        kept.add("cost2")
        headers["cost2"] = cost_header("cost2", network.cost2_name)
    return {
        "from": [names[node] for node in arcs.tail.tolist()],
        "to": [names[node] for node in arcs.head.tolist()],
        **_columns(arcs, ARC_FIELDS, kept, headers),
    }


def node_table(network: Network) -> _Table:
    nodes = network.nodes
    headers = {"x": "lon", "y": "lat"} if network.geographic else {}
    table: _Table = {"node": list(nodes.names), **_columns(nodes, NODE_FIELDS, {"supply", *headers}, headers)}
    return table | _isolated(network, nodes.names)


def _isolated(network: Network, names: Iterable[str]) -> _Table:
    """The column that allows a row's node to be on no arc, if some row needs it."""
    arcs, nodes = network.arcs, network.nodes
    on_arcs = np.bincount(np.concatenate([arcs.tail, arcs.head]), minlength=len(nodes)) > 0
    alone = {nodes.names[node] for node in np.flatnonzero(~on_arcs).tolist()}
    column: list[Cell] = ["yes" if name in alone else None for name in names] if alone else []
    return {"isolated": column} if any(column) else {}


def amount_table(network: Network) -> _Table:
    """Periods are numbers. A penalty that only repeats its node's is left out."""
    usual = dict(zip(network.nodes.names, network.nodes.penalty, strict=True))
    rows: list[tuple[Cell, ...]] = [
        (
            row.node,
            row.commodity,
            row.period,
            *((None, -row.supply) if row.supply < 0 else (row.supply, None)),
            None if row.penalty == usual.get(row.node) else row.penalty,
        )
        for row in network.amounts
    ]
    table = of_rows((*AMOUNT_HEADERS, "price" if network.sells else "penalty"), rows)
    return table | _isolated(network, (row.node for row in network.amounts))


def of_rows(headers: tuple[str, ...], rows: list[tuple[Cell, ...]]) -> _Table:
    return {header: [row[place] for row in rows] for place, header in enumerate(headers)}


def _commodity_table(commodities: tuple[Commodity, ...], *, may_pair: bool) -> _Table:
    rows: list[tuple[Cell, ...]]
    if may_pair and all(len(c.sources) == 1 and [*c.sources.values()] == [*c.sinks.values()] for c in commodities):
        rows = [
            (c.name, *c.sources, *c.sinks, *(None if x == UNLIMITED else x for x in c.sinks.values()))
            for c in commodities
        ]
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

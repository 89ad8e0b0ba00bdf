"""The rows of all node tables, merged into the network's nodes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from netflow.formats.tables import amount_rows, cells, columns, commodities, labels, rows
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import choice
from netflow.formats.tables.names import NameSuggester
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import (
    AMOUNTS,
    FLAGS,
    NODE_VALUES,
    POSITIONS,
    SINK_WORDS,
    SITE_VALUES,
    SOURCE_WORDS,
    field_of,
)
from netflow.model.amounts import Amount
from netflow.model.fields import NODE_FIELDS, Column, Field, Kind, join, take
from netflow.model.messages import Remedy
from netflow.model.network import NodeTable
from netflow.model.vector import Indices, Mask, Vector

_SIGNED = (*AMOUNTS, "role")
_NEITHER = frozenset(
    ["", "-", "none", "node", "transit", "transshipment", "transhipment", "intermediate", "hub", "dc", "warehouse"]
)


def checked(reading: TableReading, known: Cells) -> TableReading:
    """The data rows. A node that sends or receives, but is on no arc, is most likely a typing slip."""
    if reading.declared:
        return reading
    reading = rows.data_rows(reading, ("node",), known)
    absent = ~cells.among(reading["node"], known) & ~reading.flags("isolated")
    if absent.any():
        active = (_sides(reading) != 0) | reading.numbers("supply").nonzero() | reading.numbers("demand").nonzero()
        idle = absent & ~active & _has_any(reading, SITE_VALUES)
        reading.mention(idle, "node", "The node is on no arc, so its values are not used. Check the name.")
        alternative = ', or write yes in a column "isolated" if that is meant'
        reading.reject(absent & active, "node", partial(NameSuggester(known).complaint, reading["node"], alternative))
    return reading


def _sides(reading: TableReading) -> Indices:
    """By row: 1 for a source, -1 for a sink, else 0."""
    if "role" not in reading:
        return np.zeros(len(reading), dtype=np.int64)
    source, sink, neither = reading.lookup("role", SOURCE_WORDS, SINK_WORDS, _NEITHER)
    other = ~(source | sink | neither)
    if reading.fields["role"].lower() == "role" and not {*AMOUNTS} & {*reading.fields}:
        remedy = "is not a role. Write source or sink, or leave it empty."
        reading.reject(other, "role", lambda row: f'"{cells.text(reading["role"], row)}" {remedy}')
    else:
        reading.mention(other, "role", "This role is neither source nor sink, and was ignored.")
    return source.astype(np.int64) - sink


def _has_any(reading: TableReading, fields: Sequence[str]) -> Mask:
    found: Mask = np.logical_or.reduce([reading.filled(field) for field in fields])
    return found


def _demand_sign(tables: list[TableReading]) -> int:
    """-1 if the demands were written with minus signs: they are all negative, and no supply is."""
    supply, demand = (
        Vector.join(Vector.full(0), *(r.numbers(field) for r in tables)) for field in ("supply", "demand")
    )
    if not (supply > 0).any() or not demand.any() or ((supply < 0) | (demand > 0)).any():
        return 1
    reading = next(reading for reading in tables if "demand" in reading)
    reading.report.note(reading.fault("Nothing else is in demand, so the minus signs were dropped.", field="demand"))
    return -1


class NodeRows:
    """Each value of a node comes from one row. Supply and demand may come from two, and are netted.

    Rows with a commodity go to ``commodities``, and those that neither can hold to ``amounts``.
    """

    def __init__(self, names: tuple[str, ...], tables: list[TableReading], codes: Indices, *, has_pairs: bool) -> None:
        """``has_pairs`` says whether another table lists commodities by source and sink."""
        self.commodities: dict[str, commodities.Draft] = {}
        self.amounts: list[Amount] = []
        self.amount_origins: list[tuple[TableReading, int]] = []
        self.geographic = any("lon" in reading or "lat" in reading for reading in tables)
        self._names = names
        self._parts: list[tuple[TableReading, Indices]] = []
        nodes = cells.by_part(codes, tables)
        has_commodities = has_pairs or any(reading.filled("commodity").any() for reading in tables)
        separate = amount_rows.chosen_rows(tables, nodes, has_commodities=has_commodities)
        self._demand_sign = _demand_sign(
            [r.keep(own | ~r.filled("commodity")) for r, own in zip(tables, separate, strict=True)]
        )
        for table in zip(tables, nodes, separate, strict=True):
            self._add(*table)
        given = self._columns() if tables else {}
        self.table = NodeTable.of(names, **given, labels=labels.of_nodes(tables, nodes, len(names)))

    def _add(self, reading: TableReading, nodes: Indices, separate: Mask) -> None:
        own = reading.filled("commodity") & ~separate
        has_orders = "demand" in reading and rows.repeats(nodes).any()
        if not (own | separate | reading.filled("period")).any() and not has_orders:
            self._parts.append((reading, nodes))
            return
        if separate.any():
            part = reading.keep(separate)
            for amount, row in amount_rows.read(part, nodes[separate], _sides(part), self._demand_sign):
                self.amounts.append(amount)
                self.amount_origins.append((part, row))
                if (name := amount.commodity) is not None and name not in self.commodities:
                    self.commodities[name] = commodities.Draft(name, name, (part, row))
        if own.any():
            part = reading.keep(own)
            commodities.add_terminals(self.commodities, part, list(_net(part)), _sides(part).tolist())
        about_node = [
            field for field in reading.fields if field in (*NODE_VALUES, *SITE_VALUES) and field not in _SIGNED
        ]
        plain = ~own & ~separate
        if about_node:
            message = "The row has no supply or demand, so its period is not used: a node's other values never change."
            reading.mention(reading.filled("period") & ~separate & _has_any(reading, about_node), "period", message)
        self._parts.append((reading.keep(plain).without(*about_node), nodes[plain]))
        for field in about_node:
            given = reading.filled(field) & (~separate if field == "penalty" else True)
            self._add_once(reading.keep(given).without(*_SIGNED, *{*about_node} - {field}), nodes[given], field)

    def _add_once(self, reading: TableReading, nodes: Indices, field: str) -> None:
        """A value of the node itself, which its rows for several commodities or periods may repeat."""
        _, first, places = np.unique(nodes, return_index=True, return_inverse=True)
        values = Vector(reading.flags(field).astype(np.int64)) if field in FLAGS else reading.numbers(field)
        differs = (values < values.take(first[places])) | (values > values.take(first[places]))
        trouble = (
            f"A node has one {field.replace('_', ' ')} for all commodities and periods, but an earlier row has another."
        )
        if field in ("storage", "holding_cost"):
            reading.mention(differs, field, f"{trouble} The first is used.")
        elif differs.any() and field not in POSITIONS:
            header = reading.fields[field]
            chosen_as = field_of(reading.copied_from[header], "nodes") if header in reading.copied_from else field
            ignore = Remedy(
                "Give the same in each row, or to ignore the column,", choice(reading, chosen_as or field, "")
            )
            reading.report.refuse(reading.fault(trouble, int(differs.argmax()), field), ignore)
        self._parts.append((reading.keep(first), nodes[first]))

    def _columns(self) -> dict[str, Any]:
        supply, demand = self._amounts("supply"), self._amounts("demand")
        demand = demand if self._demand_sign > 0 else -demand
        side = np.zeros(len(self._names), dtype=np.int64)
        for reading, nodes in self._parts:
            sides = _sides(reading)
            side[nodes[sides != 0]] = sides[sides != 0]
            both = reading.numbers("supply").nonzero() & reading.numbers("demand").nonzero()
            reading.mention(both, "demand", "The node has both a supply and a demand. The difference is used.")
            unsigned = reading.numbers("amount").nonzero() & (sides == 0)
            reading.reject(unsigned, "amount", amount_rows.NO_ROLE)
        self._given("role")
        amounts = abs(self._amounts("amount"))
        supply, demand = supply + amounts.where(side > 0), demand + amounts.where(side < 0)
        side = np.where(supply.unlimited, 1, np.where(demand.unlimited, -1, side))
        others = (field for field in NODE_FIELDS if field.name != "supply" and field.kind is not Kind.ROLE)
        return {
            "supply": (supply.finite() - demand.finite()).where(~(supply.unlimited | demand.unlimited)),
            "is_source": side > 0,
            "is_sink": side < 0,
            **{field.attribute: self._column(field) for field in others},
        }

    def _given(self, field: str) -> list[tuple[TableReading, Indices, Mask]]:
        """The rows that fill the field. A second for a node is a fault, unless it is a position or another order."""
        found, taken = [], np.zeros(len(self._names), dtype=bool)
        for reading, nodes in self._parts:
            given = reading.filled(field)
            if field in ("supply", "demand"):
                given = given & reading.numbers(field).nonzero()
            twice = np.zeros(len(nodes), dtype=bool)
            twice[given] = rows.repeats(nodes[given])
            if field == "demand":
                reading.mention(twice, field, "An earlier row has a demand of the same node. They were added up.")
            twice &= field != "demand" and not (field == "role" and "demand" in reading)
            twice |= given & taken[nodes]
            if field not in POSITIONS:
                reading.reject(twice, field, partial(self._listed_twice, nodes, field))
            taken[nodes[given]] = True
            found.append((reading, nodes, given & ~twice))
        return found

    def _listed_twice(self, nodes: Indices, field: str, row: int) -> str:
        reading, first = self.origin(int(nodes[row]), field)
        place = f"{reading.table.name}, row {reading.table.body.rows[first]}"
        remedy = "Keep one row for it" + (", with the sum if both count." if field in ("supply", "demand") else ".")
        return f'Node "{self._names[nodes[row]]}" is listed twice with a {field}, first in {place}. {remedy}'

    def _amounts(self, field: str) -> Vector:
        total = Vector.full(len(self._names))
        for reading, nodes, given in self._given(field):
            if field in reading:
                total += reading.numbers(field).take(given).sum_by(nodes[given], len(self._names))
        return total

    def _column(self, field: Field) -> Column:
        """Each node's value from the one row that gives it, or else the default."""
        if self.geographic and field.kind is Kind.POSITION:
            field = replace(field, name={"x": "lon", "y": "lat"}[field.name])
        parts, places = [field.blank(1)], np.zeros(len(self._names), dtype=np.int64)
        for reading, nodes, given in self._given(field.name):
            places[nodes[given]] = sum(map(len, parts)) + np.flatnonzero(given)
            parts.append(columns.read(reading, field))
        return take(join(*parts), places)

    def origin(self, node: int, field: str) -> tuple[TableReading, int]:
        places = [(reading, int(row)) for reading, nodes in self._parts for row in np.flatnonzero(nodes == node)[:1]]
        return next((place for place in places if field in place[0]), places[0])


def _net(reading: TableReading) -> Vector:
    supply, demand = reading.numbers("supply"), reading.numbers("demand")
    reading.reject(demand.unlimited, "demand", "A demand can't be unlimited. Leave it empty and give the role sink.")
    return supply - demand.finite() + abs(reading.numbers("amount")).finite() * Vector(_sides(reading))

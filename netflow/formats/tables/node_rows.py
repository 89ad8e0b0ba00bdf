"""The rows of all node tables, merged into the network's nodes."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from netflow.formats.tables import cells, columns, commodities, rows
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.names import NameSuggester
from netflow.formats.tables.reading import Reading
from netflow.formats.tables.vocabulary import POSITIONS, SINK_WORDS, SOURCE_WORDS
from netflow.model.fields import NODE_FIELDS, Column, Field, Kind, join, take
from netflow.model.network import NodeTable
from netflow.model.vector import Indices, Mask, Vector

_NEITHER = frozenset(
    ["", "-", "none", "node", "transit", "transshipment", "transhipment", "intermediate", "hub", "dc", "warehouse"]
)


def checked(reading: Reading, known: Cells) -> Reading:
    """The data rows. A node that sends or receives, but is on no arc, is most likely a typing slip."""
    if reading.declared:
        return reading
    reading = rows.data_rows(reading, ("node",), known)
    absent = ~cells.among(reading["node"], known) & ~reading.flags("isolated")
    if absent.any():
        active = (_sides(reading) != 0) | reading.numbers("supply").nonzero() | reading.numbers("demand").nonzero()
        alternative = ', or write yes in a column "isolated" if that is meant'
        reading.reject(absent & active, "node", partial(NameSuggester(known).complaint, reading["node"], alternative))
    return reading


def _sides(reading: Reading) -> Indices:
    """By row: 1 for a source, -1 for a sink, else 0."""
    if "role" not in reading:
        return np.zeros(len(reading), dtype=np.int64)
    source, sink, neither = reading.lookup("role", SOURCE_WORDS, SINK_WORDS, _NEITHER)
    other = ~(source | sink | neither)
    if reading.fields["role"].lower() == "role" and not {"supply", "demand", "amount"} & {*reading.fields}:
        remedy = "is not a role. Write source or sink, or leave it empty."
        reading.reject(other, "role", lambda row: f'"{cells.text(reading["role"], row)}" {remedy}')
    else:
        reading.mention(other, "role", "This role is neither source nor sink, and was ignored.")
    return source.astype(np.int64) - sink


class NodeRows:
    """Each value of a node comes from one row. Supply and demand may come from two, and are netted."""

    def __init__(self, names: tuple[str, ...], tables: list[Reading], codes: Indices) -> None:
        self.commodities: dict[str, commodities.Draft] = {}
        self.geographic = any("lon" in reading or "lat" in reading for reading in tables)
        self._names = names
        self._parts: list[tuple[Reading, Indices]] = []
        for reading, nodes in zip(
            tables, np.split(codes, np.cumsum([len(r) for r in tables], dtype=int)), strict=False
        ):
            self._add(reading, nodes)
        self.table = NodeTable.of(names, **self._columns()) if tables else NodeTable.of(names)

    def _add(self, reading: Reading, nodes: Indices) -> None:
        own = reading.filled("commodity")
        if own.any():
            part = reading.keep(own)
            commodities.add_terminals(self.commodities, part, list(_net(part)), _sides(part).tolist())
            # Their other columns are still about the node.
            about_node = {f: h for f, h in part.fields.items() if f not in ("supply", "demand", "amount", "role")}
            once = ~rows.repeats(nodes[own])
            self._parts.append((Reading(part.table.keep(once), part.report, "nodes", about_node), nodes[own][once]))
        self._parts.append((reading.keep(~own), nodes[~own]))

    def _columns(self) -> dict[str, Any]:
        supply, demand = self._amounts("supply"), self._amounts("demand")
        if (supply > 0).any() and demand.any() and not ((supply < 0) | (demand > 0)).any():
            reading = next(reading for reading, _ in self._parts if "demand" in reading)
            reading.report.note(
                reading.fault("Nothing else is in demand, so the minus signs were dropped.", field="demand")
            )
            demand = -demand
        side = np.zeros(len(self._names), dtype=np.int64)
        for reading, nodes in self._parts:
            sides = _sides(reading)
            side[nodes[sides != 0]] = sides[sides != 0]
            both = reading.numbers("supply").nonzero() & reading.numbers("demand").nonzero()
            reading.mention(both, "demand", "The node has both a supply and a demand. The difference is used.")
            unsigned = reading.numbers("amount").nonzero() & (sides == 0)
            reading.reject(unsigned, "amount", "The row has an amount but no role. Make it a source or a sink.")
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

    def _given(self, field: str) -> list[tuple[Reading, Indices, Mask]]:
        """The rows that fill the field. A second one for a node is a fault, unless it only repeats a position."""
        found, taken = [], np.zeros(len(self._names), dtype=bool)
        for reading, nodes in self._parts:
            given = reading.filled(field)
            if field in ("supply", "demand"):
                given = given & reading.numbers(field).nonzero()
            twice = np.zeros(len(nodes), dtype=bool)
            twice[given] = rows.repeats(nodes[given]) | taken[nodes[given]]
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

    def origin(self, node: int, field: str) -> tuple[Reading, int]:
        places = [(reading, int(row)) for reading, nodes in self._parts for row in np.flatnonzero(nodes == node)[:1]]
        return next((place for place in places if field in place[0]), places[0])


def _net(reading: Reading) -> Vector:
    supply, demand = reading.numbers("supply"), reading.numbers("demand")
    reading.reject(demand.unlimited, "demand", "A demand can't be unlimited. Leave it empty and give the role sink.")
    return supply - demand.finite() + abs(reading.numbers("amount")).finite() * Vector(_sides(reading))

"""What a general change applies to: one field, on some rows, and perhaps for one commodity or period only."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from netflow.model.edits import fields_named
from netflow.model.errors import InputError
from netflow.model.fields import Field
from netflow.model.network import Network
from netflow.model.picking import (
    COMMODITY,
    PERIOD,
    has_label,
    near_matches,
    period_number,
    picked_lanes,
    picked_nodes,
)
from netflow.model.scenario import LANES, NODES, TABLES, Change, field_words
from netflow.model.vector import Mask
from netflow.model.wording import counted

AMOUNT_FIELDS = ("supply", "demand", "penalty")
"""The node fields that amounts and commodities hold too."""


class Reach(NamedTuple):
    """How many rows a change alters."""

    rows: int
    total: int
    noun: str

    def __str__(self) -> str:
        return f"{self.rows:,} of {counted(self.total, self.noun, 'supplies' if self.noun == 'supply' else None)}"


@dataclass(frozen=True)
class Rows:
    field: Field
    chosen: Mask
    """By arc or by node, as the field's table is."""
    commodity: str | None
    period: int | None
    """Only for amounts. A lane's period is a field of its own."""
    is_named: bool
    """Whether it is one node, picked by its name."""

    @staticmethod
    def of(network: Network, change: Change) -> "Rows":
        field = _field(network, change)
        table, holds_amounts = getattr(network, field.table), field.table == "nodes" and field.name in AMOUNT_FIELDS
        commodity, period, where = None, None, []
        for key, text in change.where:
            if key.lower() in (COMMODITY, "product") and not has_label(table, key):
                commodity = _commodity(network, text, holds_amounts or field.feature == "arcs.cost")
            elif key.lower() == PERIOD and holds_amounts and not has_label(table, key):
                period = period_number(network, text)
            else:
                where.append((key, text))
        pick = picked_lanes if field.table == "arcs" else picked_nodes
        return Rows(field, pick(network, replace(change, where=tuple(where))), commodity, period, bool(change.node))

    @property
    def noun(self) -> str:
        return "lane" if self.field.table == "arcs" else "node"


def _field(network: Network, change: Change) -> Field:
    """Lanes and nodes both have costs and capacities. Unless the change says which, its conditions decide."""
    fields = {TABLES[field.table]: field for field in fields_named(str(change.field))}
    words = field_words(next(iter(fields.values())))
    table = change.table or (LANES if change.tail is not None or change.head is not None else None)
    if table is None and len(fields) > 1:
        table = _table_of_conditions(network, change, words)
    if table is not None and table not in fields:
        raise InputError(f"{table.capitalize()} have no {words}. Only {next(iter(fields))} have that field.")
    return fields[table] if table else next(iter(fields.values()))


def _table_of_conditions(network: Network, change: Change, words: str) -> str:
    keys = [key for key, _ in change.where]
    on_lanes = any(has_label(network.arcs, key) for key in keys)
    on_lanes |= any(key.lower().startswith(("from.", "to.")) or key.lower() in (COMMODITY, "product") for key in keys)
    on_nodes = any(has_label(network.nodes, key) for key in keys) or (change.node is not None and not on_lanes)
    if on_lanes != on_nodes:
        return LANES if on_lanes else NODES
    unknown = [key for key in keys if not on_lanes and not _is_field(key)]
    if unknown:
        remedy = near_matches(unknown[0], [*network.arcs.labels, *network.nodes.labels], "labels")
        raise InputError(f'No lane or node has a label "{unknown[0]}". {remedy}')
    if keys and not on_lanes and len(tables := {f.table for key in keys for f in fields_named(key)}) == 1:
        return TABLES[tables.pop()]
    example = "&".join([LANES, *(f"{key}={text}" for key, text in change.where)])
    raise InputError(f'Both lanes and nodes have a {words}. Say which, as in "{example}".')


def _is_field(key: str) -> bool:
    try:
        return fields_named(key)[0].name == key.lower()
    except InputError:
        return False


def _commodity(network: Network, text: str, is_allowed: bool) -> str:
    if not is_allowed:
        raise InputError("Only a lane's cost, a supply, a demand and a penalty can differ by commodity.")
    names = [commodity.name for commodity in network.commodities]
    if (name := text if text in names else next((n for n in names if n.lower() == text.lower()), None)) is None:
        raise InputError(f'There is no commodity "{text}". {near_matches(text, names, "commodities")}')
    return name

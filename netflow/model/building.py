"""Checks a caller's rows, and turns them into columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat
from operator import attrgetter, is_not
from typing import Any

import numpy as np

from netflow.model.columns import ArcTable, NodeTable
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Column, Field, Kind
from netflow.model.labels import LabelColumns
from netflow.model.numbers import Number, exact
from netflow.model.rows import Arc, Commodity, Node, Role
from netflow.model.vector import indices


def _exact(value: object, owner: object, column: str) -> Number:
    try:
        return exact(value)
    except ValueError as error:
        raise InputError(f"In the {column} of {owner}, {error}. Give a number such as 12, 0.5 or 1/3.") from None


def _checked(value: Any, row: Arc | Node, field: Field) -> Any:
    """A row's value, in the type that its column stores."""
    if field.kind is Kind.FLAG:
        if isinstance(value, str) and field.table == "nodes":
            if value.lower() not in ("yes", "no"):
                raise InputError(f'The {field.name} of {row} is "{value}". Give True or False.')
            return value.lower() == "yes"
        return bool(value)
    if field.kind is Kind.POSITION:
        return value
    number = value if type(value) is int else _exact(value, row, field.name)
    if field.kind is Kind.PERIODS and not (isinstance(number, int) and 0 <= number < 2**31):
        owner = f"{row.tail} → {row.head}" if isinstance(row, Arc) else row.name
        raise InputError(f"The {field.name} of {owner} must be a whole number of periods, 0 or more.")
    return number


def _columns_of(rows: Sequence[Arc | Node], table: Iterable[Field]) -> dict[str, Column]:
    """The columns in which some row has a value. Roles are left to the caller."""
    columns = {}
    for field in table:
        values, default = list(map(attrgetter(field.attribute), rows)), field.row_default
        if field.kind is not Kind.ROLE and any(map(is_not, values, repeat(default))):
            cells = zip(values, rows, strict=True)
            columns[field.attribute] = field.column(
                [x if x is default else _checked(x, row, field) for x, row in cells]
            )
    return columns


def node_table(nodes: list[Node]) -> NodeTable:
    for node in nodes:
        if node.role not in (None, *Role):
            raise InputError(f'Node {node.name} has the role "{node.role}". Use "source", "sink" or None.')
    return NodeTable.of(
        (str(node.name) for node in nodes),
        is_source=np.array([node.role == Role.SOURCE for node in nodes], dtype=bool),
        is_sink=np.array([node.role == Role.SINK for node in nodes], dtype=bool),
        labels=LabelColumns.of_rows([node.labels for node in nodes]),
        **_columns_of(nodes, NODE_FIELDS),
    )


def arc_table(arcs: list[Arc], nodes: NodeTable) -> ArcTable:
    return ArcTable.of(
        nodes.names,
        indices(nodes.index[str(arc.tail)] for arc in arcs),
        indices(nodes.index[str(arc.head)] for arc in arcs),
        labels=LabelColumns.of_rows([arc.labels for arc in arcs]),
        **_columns_of(arcs, ARC_FIELDS),
    )


def exact_commodity(commodity: Commodity) -> Commodity:
    owner = f"commodity {commodity.name}"
    return Commodity(
        str(commodity.name),
        {str(node): _exact(amount, owner, "sources") for node, amount in commodity.sources.items()},
        {str(node): _exact(amount, owner, "sinks") for node, amount in commodity.sinks.items()},
        {arc: _exact(cost, owner, "costs") for arc, cost in commodity.costs.items()},
    )

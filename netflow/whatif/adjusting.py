"""The one general change: an edit of one field on some rows. Supplies and demands are in ``amount_changes``."""

from dataclasses import replace
from typing import Any

import numpy as np

from netflow.model.edits import Edit, How, holds_words
from netflow.model.errors import InputError
from netflow.model.fields import Field, Kind
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, exact, show
from netflow.model.rows import Commodity
from netflow.model.scenario import field_words
from netflow.model.vector import Mask, Vector
from netflow.model.wording import counted
from netflow.whatif import amount_changes
from netflow.whatif.rows import AMOUNT_FIELDS, Reach, Rows

_LONGEST = 2**31


def adjusted(network: Network, rows: Rows, edit: Edit) -> tuple[Network, Reach]:
    field, table = rows.field, getattr(network, rows.field.table)
    if field.name in AMOUNT_FIELDS:
        return amount_changes.adjusted(network, rows, edit)
    if holds_words(field) and edit.how is not How.SET:
        raise InputError(f"The field {field.name} holds a word, so it can only be set.")
    if edit.value is None and field.kind is Kind.NUMBER:
        edit = Edit(How.SET, field.default)
    reached = rows.chosen if edit.how is How.SET else rows.chosen & _has_value(table, field, edit)
    if field.feature == "arcs.cost":
        network, has_own = _with_own_costs(network, rows, edit)
        reached = has_own if rows.commodity else reached | has_own
    if not reached.any():
        raise _nothing_to_change(network, rows, edit)
    if rows.commodity is None:
        edited: dict[str, Any] = {field.table: replace(table, **_columns(table, field, reached, edit))}
        network = replace(network, **edited)
    if field.name == "cost2" and network.cost2_name is None:
        network = replace(network, cost2_name="cost2")
    return network, Reach(int(reached.sum()), len(table), rows.noun)


def _has_value(table: Any, field: Field, edit: Edit) -> Mask:
    """The rows with a value that can be added to or scaled."""
    column = getattr(table, field.attribute)
    if isinstance(column, Vector):
        return ~column.unlimited & (column.nonzero() | (edit.how is How.ADD))
    return np.asarray(table.given(field) | (edit.how is How.ADD and not field.optional))


def _nothing_to_change(network: Network, rows: Rows, edit: Edit) -> InputError:
    count, words = int(rows.chosen.sum()), field_words(rows.field)
    subject = f"That {rows.noun} has no" if count == 1 else f"None of the {counted(count, rows.noun)} that match has a"
    remedy = "Set a value instead."
    if rows.field.feature == "nodes.capacity" and network.stated_ends[0][rows.chosen].any():
        remedy = "What a source can send is its supply: change that instead."
    elif rows.field.feature == "nodes.cost":
        remedy = "Set a value instead, or change the cost of lanes."
    return InputError(f"{subject} {words} to {'scale' if edit.how is How.SCALE else 'add to'}. {remedy}")


def _columns(table: Any, field: Field, chosen: Mask, edit: Edit) -> dict[str, Any]:
    """The table's columns that the edit replaces."""
    if field.kind is Kind.ROLE:
        sides = {"is_source": 1, "is_sink": -1}
        return {name: np.where(chosen, edit.value == side, getattr(table, name)) for name, side in sides.items()}
    column = getattr(table, field.attribute)
    if isinstance(column, Vector):
        return {field.attribute: column.where(~chosen, edit.applied(column))}
    values: list[Any] = [field.default]
    if edit.value is not None:
        values = list(edit.applied(Vector.of(map(exact, np.nan_to_num(column[chosen] * 1).tolist()))))
        if field.kind is Kind.PERIODS and (odd := [x for x in values if not _is_count(x)]):
            raise InputError(f"That makes a {field_words(field)} of {show(odd[0])}. It must be whole, and 0 or more.")
        if UNLIMITED in values:
            raise InputError(f"The field {field.name} can't be unlimited. Give a finite number.")
    column = column.copy()
    column[chosen] = values
    return {field.attribute: column}


def _is_count(value: Number) -> bool:
    return isinstance(value, int) and 0 <= value < _LONGEST


def _with_own_costs(network: Network, rows: Rows, edit: Edit) -> tuple[Network, Mask]:
    """The commodities' own costs after an edit of lanes' costs, and the lanes where one of those was edited.

    A lane that is closed to a commodity stays closed, unless that commodity is named and given a cost.
    """
    common, reached = network.arcs.cost, np.zeros(len(network.arcs), dtype=bool)

    def edited(commodity: Commodity) -> Commodity:
        if rows.commodity not in (None, commodity.name):
            return commodity
        own = {arc: cost for arc, cost in commodity.costs.items() if rows.chosen[arc]}
        if rows.commodity is not None:
            own = dict(zip(np.flatnonzero(rows.chosen).tolist(), common.take(rows.chosen), strict=True)) | own
        if rows.commodity is None or edit.how is not How.SET:
            own = {arc: cost for arc, cost in own.items() if cost != UNLIMITED}
        reached[list(own)] = True
        if rows.commodity is None and edit.how is How.SET:
            return replace(commodity, costs={arc: x for arc, x in commodity.costs.items() if arc not in own})
        new = zip(own, edit.applied(Vector.of(own.values())), strict=True)
        return replace(commodity, costs={**commodity.costs, **dict(new)})

    return replace(network, commodities=tuple(map(edited, network.commodities))), reached

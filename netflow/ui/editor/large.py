"""Editing a network that is too large for the canvas, one node at a time: its values, its arcs and its amounts."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netflow.formats.tables.numerals import typed
from netflow.model.amounts import Amount
from netflow.model.edits import Edit, How, percent_factor
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from netflow.model.following import followed
from netflow.model.labels import LabelColumns
from netflow.model.network import ArcTable, Commodity, Network, NodeTable
from netflow.model.numbers import UNLIMITED, Number, exact_text
from netflow.model.picking import cell_text
from netflow.model.wording import listed
from netflow.ui.editor.component import is_extra
from netflow.ui.shell import messages, state, tables
from netflow.ui.shell.state import Workspace

Cells = Mapping[str, str | None]
"""The text of some cells of a row, by column."""

_ARC_COLUMNS = tuple(field for field in ARC_FIELDS if field.kind is Kind.NUMBER)
_NODE_COLUMNS = tuple(field for field in NODE_FIELDS if field.kind in (Kind.NUMBER, Kind.FLAG))
_AMOUNT_COLUMNS = ("commodity", "period", "supply", "demand", "penalty")
_MOST_ROWS = 500
_LABEL = "label:"
"""Begins the name of a label's column, which may otherwise be that of a field."""


def _number(text: str, place: str, present: Number | None = None) -> Number:
    """A percentage with a sign raises or lowers the present value."""
    try:
        if (factor := percent_factor(text, typed)) is None:
            return typed(text)
        if present is None or present == UNLIMITED:
            raise ValueError(f'there is no number for "{text}" to raise or lower')
        return Edit(How.SCALE, factor).of(present)
    except ValueError as error:
        raise InputError(f"In the {place}, {error}. Give a number such as 12, 0.5, 1/3 or inf.") from None


def _value(field: Field, text: str, owner: str, present: Number | None) -> Number | bool | None:
    if not text:
        return field.row_default
    if field.kind is Kind.NUMBER:
        return _number(text, f"{field.name} of {owner}", present)
    if text.lower() not in ("yes", "no"):
        raise InputError(f'The {field.name} of {owner} is "{text}". Write yes or no, or nothing.')
    return text.lower() == "yes"


def _changed_columns(
    table: ArcTable | NodeTable, fields: tuple[Field, ...], changes: Mapping[int, Cells]
) -> dict[str, Any]:
    columns = {}
    for field in fields:
        if texts := {row: cells[field.name] for row, cells in changes.items() if field.name in cells}:
            values = table.values(field)
            for row, text in texts.items():
                owner = table.label(row) if isinstance(table, ArcTable) else table.names[row]
                values[row] = _value(field, (text or "").strip(), owner, values[row])
            columns[field.attribute] = field.column(values)
    labels = dict(table.labels)
    for row, cells in changes.items():
        for header in table.labels:
            if _LABEL + header in cells:
                labels[header] = labels[header].copy()
                labels[header][row] = (cells[_LABEL + header] or "").strip()
    return columns | {"labels": LabelColumns(labels)}


def _label_cells(table: ArcTable | NodeTable, rows: list[int]) -> dict[str, list[str]]:
    return {_LABEL + header: column[rows].tolist() for header, column in table.labels.items()}


def with_values(network: Network, arcs: Mapping[int, Cells], nodes: Mapping[int, Cells] | None = None) -> Network:
    """``arcs`` and ``nodes`` map a row to its changed cells."""
    network = replace(
        network,
        arcs=replace(network.arcs, **_changed_columns(network.arcs, _ARC_COLUMNS, arcs)),
        nodes=replace(network.nodes, **_changed_columns(network.nodes, _NODE_COLUMNS, nodes or {})),
    )
    is_unnamed = network.cost2_name is None and (network.arcs.cost2.any() or network.nodes.cost2.any())
    return replace(network, cost2_name="cost2") if is_unnamed else network


def _amount_cells(network: Network, amount: Amount) -> dict[str, str]:
    period = amount.period
    return {
        "commodity": amount.commodity or "",
        "period": "" if period is None else network.period_name(period) if network.period_names else str(period),
        "supply": cell_text(amount.supply if amount.supply >= 0 else None),
        "demand": cell_text(-amount.supply if amount.supply < 0 else None),
        "penalty": cell_text(amount.penalty),
    }


def _period(network: Network, text: str, node: str) -> int:
    names = network.period_names
    if text in names:
        return names.index(text)
    digits = text.removeprefix("period ").replace(",", "")
    # Beside names such as 2025, a bare number is more likely a name that is missing.
    if digits.isdecimal() and len(digits) < 10 and (text.startswith("period") or not any(map(str.isdecimal, names))):
        return int(digits)
    remedy = f"Use {listed(names, 12, 'or')}." if names else "Give a whole number, 0 or more."
    raise InputError(f'An amount at {node} has the unknown period "{text}". {remedy}')


def _amount(network: Network, node: str, cells: Cells, old: Amount | None = None) -> Amount:
    present = (
        {} if old is None else {"supply": max(old.supply, 0), "demand": max(-old.supply, 0), "penalty": old.penalty}
    )
    texts = {column: text for column in _AMOUNT_COLUMNS if (text := (cells.get(column) or "").strip())}
    supply, demand, penalty = (
        _number(texts[column], f"{column} of an amount at {node}", present.get(column)) if column in texts else None
        for column in ("supply", "demand", "penalty")
    )
    if supply and demand:
        raise InputError(f"An amount at {node} has both a supply and a demand. Give each its own row.")
    period = _period(network, texts["period"], node) if "period" in texts else None
    return Amount(node, supply or -(demand or 0), texts.get("commodity"), period, penalty)


def with_amounts(network: Network, node: str, changes: Mapping[int, Cells | None], added: Iterable[Cells]) -> Network:
    """``changes`` maps the index of an amount at the node to its changed cells, or to None to delete it."""
    amounts = [
        _amount(network, node, {**_amount_cells(network, amount), **cells}, amount) if cells else amount
        for index, amount in enumerate(network.amounts)
        if (cells := changes.get(index, {})) is not None
    ]
    amounts += [_amount(network, node, cells) for cells in added if any(cells.values())]
    known = {commodity.name for commodity in network.commodities}
    new = dict.fromkeys(a.commodity for a in amounts if a.commodity is not None and a.commodity not in known)
    commodities = (*network.commodities, *(Commodity(name, {}, {}) for name in new))
    return replace(network, amounts=tuple(amounts), commodities=commodities)


def _edited(key: str, rows: list[int]) -> dict[int, Cells]:
    return {rows[int(row)]: cells for row, cells in st.session_state[key]["edited_rows"].items()}


def _grid(columns: Mapping[str, Iterable[str]], key: str, **options: Any) -> None:
    frame = pd.DataFrame({header: pd.Series(list(cells), dtype="string") for header, cells in columns.items()})
    headers = {name: name.removeprefix(_LABEL) for name in columns if name.startswith(_LABEL)}
    st.data_editor(frame, key=key, hide_index=True, column_config=headers | options.pop("headers", {}), **options)


def show(workspace: Workspace) -> None:
    network = workspace.network
    name = st.text_input("Node to edit", placeholder=network.nodes.names[0], key="edited_node", width=300)
    if (node := network.nodes.index.get(name := name or network.nodes.names[0])) is None:
        messages.note(f'There is no node "{name}".')
        return
    found = {
        "arcs": np.flatnonzero((network.arcs.tail == node) | (network.arcs.head == node)).tolist(),
        "amounts": [index for index, amount in enumerate(network.amounts) if amount.node == name],
    }
    arc_rows, amount_rows = (rows[:_MOST_ROWS] for rows in found.values())
    arcs, own = network.arcs.take(np.array(arc_rows, dtype=np.int64)), network.nodes[node]
    ends = {"from": [arc.tail for arc in arcs], "to": [arc.head for arc in arcs]}
    shows_all = st.toggle("More columns", key="large_more_columns")
    fields = [field for field in _ARC_COLUMNS if shows_all or not is_extra(field) or field in network.fields_in_use]
    values = {field.name: getattr(arcs, field.attribute) for field in fields}
    amounts = [_amount_cells(network, network.amounts[index]) for index in amount_rows]
    arcs_key, node_key, amounts_key = (workspace.key(f"{table}_at_{node}") for table in ("arcs", "values", "amounts"))

    def apply() -> None:
        listing = st.session_state[amounts_key]
        changes = {**_edited(amounts_key, amount_rows), **{amount_rows[row]: None for row in listing["deleted_rows"]}}
        try:
            edited = with_values(network, _edited(arcs_key, arc_rows), _edited(node_key, [node]))
            edited = with_amounts(edited, name, changes, listing["added_rows"])
            state.update_network(replace(edited, scenarios=followed(network, edited)))
        except InputError as error:
            st.session_state["large_refusal"] = str(error)

    # One solve for all the changes, since each may take a while.
    with st.form(f"form_{arcs_key}", border=False):
        arc_cells = {column: list(map(exact_text, cells)) for column, cells in values.items()}
        _grid(ends | arc_cells | _label_cells(network.arcs, arc_rows), arcs_key, disabled=tuple(ends))
        with st.expander("The node's own values and amounts", expanded=bool(amounts)):
            headers = {"penalty": "price"} if network.sells else {}
            own_cells = {field.name: [cell_text(getattr(own, field.attribute))] for field in _NODE_COLUMNS}
            _grid(own_cells | _label_cells(network.nodes, [node]), node_key, headers=headers)
            amount_cells = {column: [cells[column] for cells in amounts] for column in _AMOUNT_COLUMNS}
            _grid(amount_cells, amounts_key, headers=headers, num_rows="dynamic")
        st.form_submit_button("Apply the changes", on_click=apply)
    labels = {header: column.tolist() for header, column in arcs.labels.items() if header not in ends | values}
    tables.download_csv("arcs_at_the_node", ends | values | labels)
    for noun, rows in found.items():
        if len(rows) > _MOST_ROWS:
            messages.note(f"These are the first {_MOST_ROWS:,} of its {len(rows):,} {noun}.")
    if refusal := st.session_state.pop("large_refusal", ""):
        messages.error(refusal)

"""Editing a network that is too large for the canvas: the values of the arcs at one node."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netflow.formats.tables.numerals import typed
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, Kind
from netflow.model.network import Network
from netflow.model.numbers import exact_text
from netflow.ui.shell import messages, state, tables
from netflow.ui.shell.state import Workspace

_NUMBERS = tuple(field for field in ARC_FIELDS if field.kind is Kind.NUMBER)
_MOST_ROWS = 500


def with_values(network: Network, changes: Mapping[int, Mapping[str, str | None]]) -> Network:
    """``changes`` maps an arc to the text of its changed cells."""
    columns: dict[str, Any] = {}
    for field in _NUMBERS:
        texts = {arc: str(cells[field.name] or "").strip() for arc, cells in changes.items() if field.name in cells}
        if not texts:
            continue
        values = network.arcs.values(field)
        for arc, text in texts.items():
            try:
                values[arc] = typed(text) if text else field.row_default
            except ValueError as error:
                where = f"In the {field.name} of {network.arcs.label(arc)}"
                raise InputError(f"{where}, {error}. Give a number such as 12, 0.5, 1/3 or inf.") from None
        columns[field.attribute] = field.column(values)
    arcs = replace(network.arcs, **columns)
    named = "cost2" if network.cost2_name is None and arcs.cost2.any() else network.cost2_name
    return replace(network, arcs=arcs, cost2_name=named)


def arcs_at_a_node(workspace: Workspace) -> None:
    network = workspace.network
    name = st.text_input("Edit the arcs at node", placeholder=network.nodes.names[0], key="edited_node", width=300)
    if (node := network.nodes.index.get(name or network.nodes.names[0])) is None:
        messages.note(f'There is no node "{name}".')
        return
    found = np.flatnonzero((network.arcs.tail == node) | (network.arcs.head == node))
    chosen = found[:_MOST_ROWS]
    arcs = network.arcs.take(chosen)
    ends = {"from": [arc.tail for arc in arcs], "to": [arc.head for arc in arcs]}
    values = {field.name: getattr(arcs, field.attribute) for field in _NUMBERS}
    frame = pd.DataFrame(ends | {column: list(map(exact_text, cells)) for column, cells in values.items()})
    key = workspace.key(f"arcs_at_{node}")

    def apply() -> None:
        edits = {int(chosen[int(row)]): cells for row, cells in st.session_state[key]["edited_rows"].items()}
        try:
            state.open_network(with_values(network, edits), workspace.settings)
        except InputError as error:
            st.session_state["large_refusal"] = str(error)

    # One solve for all the changes, since each may take a while.
    with st.form(f"form_{key}", border=False):
        st.data_editor(frame, key=key, hide_index=True, disabled=("from", "to"))
        st.form_submit_button("Apply the changes", on_click=apply)
    tables.download_csv("arcs_at_the_node", ends | values)
    if len(found) > len(chosen):
        messages.note(f"These are the first {len(chosen):,} of its {len(found):,} arcs.")
    if refusal := st.session_state.pop("large_refusal", ""):
        messages.error(refusal)

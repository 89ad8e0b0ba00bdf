"""Editing a network that is too large for the canvas: the values of the arcs at one node."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from netflow.formats.tables.numerals import typed
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, exact_text
from netflow.model.vector import Vector
from netflow.ui.shell import messages, state, tables
from netflow.ui.shell.state import Workspace

_EMPTY: dict[str, Number] = {"capacity": UNLIMITED, "cost": 0, "lower": 0, "cost2": 0, "ratio": 0, "mix": 0}
_MOST_ROWS = 500


def with_values(network: Network, changes: Mapping[int, Mapping[str, str | None]]) -> Network:
    """``changes`` maps an arc to the text of its changed cells."""
    columns: dict[str, list[Number]] = {}
    for arc, cells in changes.items():
        for column in cells.keys() & _EMPTY.keys():
            if column not in columns:
                columns[column] = list(getattr(network.arcs, column))
            try:
                columns[column][arc] = typed(text) if (text := str(cells[column] or "").strip()) else _EMPTY[column]
            except ValueError as error:
                where = f"In the {column} of {network.arcs.label(arc)}"
                raise InputError(f"{where}, {error}. Give a number such as 12, 0.5, 1/3 or inf.") from None
    arcs = replace(network.arcs, **{column: Vector.of(values) for column, values in columns.items()})  # type: ignore[arg-type]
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
    values = {column: getattr(arcs, column) for column in _EMPTY}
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

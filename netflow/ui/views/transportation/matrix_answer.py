"""The answer to a cost matrix on a page: in the same matrix, and as a network."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from netflow.model.numbers import show
from netflow.model.tables import Table
from netflow.solving.result import Result
from netflow.transportation import grids
from netflow.transportation.shipment import Shipment
from netflow.ui.canvas import palette
from netflow.ui.shell import drawing, messages, tables
from netflow.ui.shell.state import Workspace
from netflow.ui.views.transportation import matrix_editor

_MOST_TINTED = 10_000


def matrix(shipment: Shipment, table: Table) -> None:
    """The pairs in use are tinted, and a forbidden pair has a dash."""
    height, width = len(shipment.matrix.sources), len(shipment.matrix.sinks)
    (_, names), *columns = table.items()
    cells = np.array([[None if cell is None else show(cell) for cell in column] for _, column in columns]).T
    inner = cells[:height, :width]
    inner[pd.isna(inner)] = "–"
    frame = pd.DataFrame(np.where(pd.isna(cells), "", cells), columns=[str(at) for at in range(len(columns))])
    frame.insert(0, "name", list(names))
    tints = np.full(frame.shape, "", dtype=object)
    tints[height:], tints[:, width + 1 :] = ["background-color: #8080801a"] * 2
    rows, places = (at[shipment.used] for at in shipment.cells)
    tints[rows, places + 1] = f"background-color: {palette.FLOW.light}40; font-weight: bold"
    looks = {str(at): st.column_config.TextColumn(name, alignment="right") for at, (name, _) in enumerate(columns)}
    st.dataframe(
        frame.style.apply(lambda _: tints, axis=None) if frame.size <= _MOST_TINTED else frame,
        column_config={"name": st.column_config.TextColumn("", pinned=True), **looks},
        hide_index=True,
        row_height=matrix_editor.ROW_HEIGHT,
        height=matrix_editor.height(len(frame)),
    )


def price_note(shipment: Shipment) -> str:
    if shipment.prices is None:
        return "There are no prices, as the plan is not complete."
    side = "row" if shipment.network.nodes.supply.sum() >= 0 else "column"
    return (
        "Dual prices: a row's and a column's add up to the figure of each pair in use. "
        f"One more unit at a {side} changes the total by that {side}'s price."
    )


def details(shipment: Shipment) -> None:
    st.header("The answer in full", anchor=False)
    messages.text(shipment.reason)
    messages.how_solved(shipment.result, *shipment.matrix.notices)
    pairs, reduced = st.tabs(["Pairs in use", "Reduced costs"])
    with pairs:
        tables.show("pairs", grids.pairs(shipment))
    with reduced:
        if (table := grids.reduced_costs(shipment)) is None:
            messages.note(price_note(shipment))
        else:
            messages.note("Each cell less its two prices. A pair that is not 0 here is in no optimal plan.")
            matrix(shipment, table)
            tables.download_csv("reduced costs", table)


def _in_own_signs(shipment: Shipment) -> Result:
    network = replace(shipment.network, cost_name="gain" if shipment.maximise else "cost")
    return replace(
        shipment.result, network=network, status=shipment.status, proof_arcs=(), proof_nodes=shipment.remainder.nodes
    )


def network(workspace: Workspace, shipment: Shipment) -> None:
    drawing.show_answer(workspace, workspace.derived(shipment, _in_own_signs))

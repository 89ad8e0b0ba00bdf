"""Typing and pasting a cost matrix. Every change goes through a callback, so none is lost between reruns or pages."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from netflow import formats
from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.model.errors import InputError, first_lines
from netflow.model.following import followed
from netflow.model.messages import Message
from netflow.model.notices import guess, guesses
from netflow.model.numbers import exact, plain
from netflow.transportation import editing, grids
from netflow.transportation.matrix import as_assignment, as_network, check_size, margins, of_network
from netflow.ui.shell import app_wording, controls, messages, state, tables
from netflow.ui.shell.state import Workspace

ROW_HEIGHT = 32
_MOST_ROWS_IN_VIEW = 13


def _new_key() -> str:
    return f"matrix_{uuid4().hex}"


@dataclass(eq=False)
class Draft:
    """The matrix as typed. While it is valid and the visitor's own, it is their network too."""

    workspace: Workspace
    matrix: CostMatrix
    shown: CostMatrix
    """What the grid was given. It keeps its own edits on top, and loses some if this changes under it."""
    began_as_assignment: bool
    key: str = field(default_factory=_new_key)
    """Outlasts the workspace, which each edit replaces: a new key would take the cursor out of the grid."""
    error: str = ""

    @staticmethod
    def of(workspace: Workspace, matrix: CostMatrix) -> "Draft":
        return Draft(workspace, matrix, matrix, all(amount == 1 for margin in margins(matrix) for amount in margin))


def opened() -> Draft:
    """The visitor's network as a matrix; or, if it is none, the page's sample and a line that says why."""
    own: Draft | None = st.session_state.get("matrix_draft")
    if own and own.workspace is state.current():
        return own
    workspace = controls.workspace_for("transportation", of_network)
    slot = "matrix_draft" if workspace is state.current() else "matrix_stand_in"
    if slot == "matrix_draft" or slot not in st.session_state:
        st.session_state[slot] = Draft.of(workspace, of_network(workspace.network))
    draft: Draft = st.session_state[slot]
    return draft


def height(rows: int) -> int:
    return ROW_HEIGHT * min(rows, _MOST_ROWS_IN_VIEW) + 38


def adopt(draft: Draft) -> None:
    """Makes the matrix the visitor's network. The first edit opens a new project, since a matrix may hold less."""
    title = draft.workspace.network.title.removesuffix(" (edited)") or "Cost matrix"
    _open(draft, f"{title} (edited)", draft.workspace.settings, draft.workspace.network.notices)


def _open(draft: Draft, title: str, settings: dict[str, Any], notices: tuple[str, ...]) -> None:
    try:
        network = as_network(draft.matrix)
    except InputError:
        return  # The page says what is wrong, and the draft keeps what was typed.
    kept = {name: value for name, value in settings.items() if name.startswith("matrix_")}
    cost_name, guessed = draft.workspace.network.cost_name, tuple(map(app_wording.plain, guesses(notices)))
    network, old = replace(network, title=title, cost_name=cost_name, notices=guessed), draft.workspace.network
    if draft.workspace is state.current() and title == old.title and title.endswith(" (edited)"):
        state.update_network(replace(network, scenarios=followed(old, network)))
    else:
        state.open_network(network, kept)
    st.session_state.pop("matrix_stand_in", None)
    draft.workspace, st.session_state["matrix_draft"] = state.current(), draft


def _change(draft: Draft, change: Callable[[], CostMatrix], in_grid: bool = False) -> None:
    try:
        draft.matrix = change()
    except ValueError as error:
        draft.error = app_wording.plain(error)
        return
    if not in_grid:
        draft.key = _new_key()
    if draft.workspace is state.current():
        adopt(draft)


def show_error(draft: Draft) -> None:
    """Says, once, why the last change was not made."""
    if draft.error:
        messages.error(f"{draft.error}\nThe matrix is unchanged.")
        draft.error = ""


def grid(draft: Draft, with_margins: bool) -> None:
    key = f"{draft.key}_{with_margins}"
    if key not in st.session_state:
        draft.shown = draft.matrix
    supplies, demands = margins(draft.shown)
    shown = replace(draft.shown, supplies=supplies, demands=demands) if with_margins else as_assignment(draft.shown)
    (_, names), *columns = grids.costs(shown).items()
    # Columns go by number, since a name may be anything.
    cells = {str(at): [None if c is None else plain(c) for c in column] for at, (_, column) in enumerate(columns)}
    frame = pd.DataFrame(cells, dtype=float)
    frame.insert(0, "name", list(names))
    looks = {
        str(at): st.column_config.NumberColumn(header, format=tables.NUMBER_FORMAT)
        for at, (header, _) in enumerate(columns)
    }

    def edited() -> CostMatrix:
        rows = st.session_state[key]["edited_rows"]
        typed = {(int(row), int(at)): value for row, cells in rows.items() for at, value in cells.items()}
        return editing.with_cells(draft.shown, {at: None if v is None else exact(v) for at, v in typed.items()})

    st.data_editor(
        frame,
        key=key,
        on_change=_change,
        args=(draft, edited, True),
        column_config={"name": st.column_config.TextColumn("", disabled=True, pinned=True), **looks},
        hide_index=True,
        placeholder="",
        row_height=ROW_HEIGHT,
        height=height(len(frame)),
    )


def names_popover(draft: Draft) -> None:
    keys = [f"{draft.key}_rows", f"{draft.key}_columns"]

    def renamed() -> CostMatrix:
        sources, sinks = (list(filter(None, map(str.strip, st.session_state[key].splitlines()))) for key in keys)
        return editing.with_names(draft.matrix, sources, sinks)

    with st.popover("Rows and columns", key=f"{draft.key}_names_box"), st.form(f"{draft.key}_names", border=False):
        messages.note("One name a line. Add, remove or rename them; the other cells keep their values.")
        with st.container(horizontal=True):
            for label, names, key in zip(
                ("Rows", "Columns"), (draft.matrix.sources, draft.matrix.sinks), keys, strict=True
            ):
                st.text_area(label, "\n".join(names), height=200, key=key, width=200)
        st.form_submit_button("Apply", on_click=_change, args=(draft, renamed))


def _for_pasted_text(fault: Message) -> str:
    """The paste box has no control for the decimal mark."""
    if any("decimal" in remedy.options for remedy in fault.remedies):
        return f"{fault.replace_parts(remedies=())} Write it without a thousands separator."
    return app_wording.plain(fault)


def paste_popover(draft: Draft) -> None:
    key = f"{draft.key}_pasted"

    def paste() -> None:
        try:
            matrix = formats.read_matrix(formats.Upload("The pasted text", st.session_state[key].encode()))
            check_size(len(matrix.sources), len(matrix.sinks))
        except InputError as error:
            draft.error = first_lines([_for_pasted_text(fault) for fault in error.faults])
            return
        if (matrix.supplies is None) != (matrix.demands is None):
            lacking = "supplies" if matrix.supplies is None else "demands"
            matrix = replace(matrix, notices=(*matrix.notices, guess(f"No {lacking} were given, so each is 1.")))
        goal = {"matrix_goal": draft.workspace.settings.get("matrix_goal")}
        _open(Draft.of(draft.workspace, matrix), "Pasted matrix", goal, matrix.notices)

    with st.popover("Paste", key=f"{draft.key}_paste_box"), st.form(f"{draft.key}_paste", border=False):
        messages.note("From a spreadsheet or a CSV file. Without Supply and Demand it is an assignment.")
        example = ",Bern,Graz,Supply\nLyon,4,5,30\nMetz,6,,25\nDemand,30,20,"
        st.text_area("Matrix", placeholder=example, height=200, key=key, width=420)
        st.form_submit_button("Open as my network", on_click=paste)

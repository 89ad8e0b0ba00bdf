"""The top and the foot of the page: the files, what they are for, and the templates."""

from collections.abc import Callable
from html import escape

import streamlit as st

from netflow import formats
from netflow.formats import Choices, Upload
from netflow.ui.shell import messages, opening, state, tables
from netflow.ui.views.importing.draft import Draft

_PASTED = "Pasted table"


def show(draft: Draft) -> None:
    left, right = st.columns(2)
    key = f"import_{st.session_state.get('upload_count', 0)}"
    left.file_uploader(
        "Files: Excel, ODS, CSV, text, Parquet, GraphML, GML, DIMACS or JSON",
        accept_multiple_files=True,
        key=key,
        on_change=lambda: draft.add(opening.taken_from(key)),
    )
    with (
        right.form("paste", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_area("Or paste cells from a spreadsheet", key="pasted", height=68)
        st.form_submit_button("Add table", on_click=_paste, args=(draft,))
    with st.container(horizontal=True, vertical_alignment="center"):
        for number, file in enumerate(draft.files):
            _listed(file.name, f"remove_{number}", lambda file=file: draft.remove(file))
        if draft.choices.reading is not None and draft.reading_name:
            _listed(f"Reading: {draft.reading_name}", "remove_reading", lambda: _forget_reading(draft))
        _offer_to_replace(draft)
    if refusal := draft.refusals.get("reading"):
        messages.error(refusal)


def _paste(draft: Draft) -> None:
    if (text := st.session_state["pasted"]).strip():
        names = {file.name for file in draft.files}
        name = next(name for n in range(1, len(names) + 2) if (name := f"{_PASTED} {n}") not in names)
        draft.add((Upload(name, text.encode(errors="replace")),))


def _listed(name: str, key: str, remove: Callable[..., None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.html(f'<strong class="nf-text">{escape(name)}</strong>', width="content")
        st.button("Remove", key=key, on_click=remove, type="tertiary")


def _forget_reading(draft: Draft) -> None:
    draft.reading_name = ""
    draft.read(draft.files, Choices())


def _offer_to_replace(draft: Draft) -> None:
    workspace, is_replacing = state.current(), draft.replacing is not None
    if len(workspace.network.arcs) and not workspace.sample:
        st.toggle(
            "Replace the data, or one table, keeping the reading and the scenarios",
            is_replacing,
            key=f"replace_{draft.turn}",
            on_change=draft.replace_data_of,
            args=(None if is_replacing else workspace.network,),
        )


def hint(draft: Draft) -> None:
    """What to do while there are no files."""
    if (old := draft.replacing) is None:
        messages.note(
            "Bring tables as they are: arcs, nodes, commodities or a cost matrix. You will see how each is read."
        )
    else:
        messages.note(f"Upload the new files for {old.title or 'the open network'}: all of its tables, or just one.")


def templates() -> None:
    st.header("Templates", anchor=False)
    for template in formats.TEMPLATES:
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                messages.text(template.title, bold=True)
                messages.note(template.description)
            _offer("CSV", template.csv().name, template.csv)
            _offer("XLSX", f"{template.name}.xlsx", template.xlsx)


def _offer(label: str, name: str, make: Callable[[], Upload]) -> None:
    tables.download(label, name, lambda: make().data)

"""Tables on a page, each with its download."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from netflow import formats
from netflow.model.result import Result, Table, plain_cells
from netflow.ui import messages


def show(name: str, table: Table) -> None:
    """``name`` is ours, never the user's: it names the file and keys the widgets."""
    frame = pd.DataFrame({header: plain_cells(column) for header, column in table.items()})
    st.dataframe(frame, hide_index=True, placeholder="")
    download(f"Download {name.replace('_', ' ')} (CSV)", f"{name}.csv", lambda: formats.table_csv(table))


def download(label: str, file_name: str, contents: Callable[[], bytes | str]) -> None:
    """The contents are made only when the button is pressed."""
    st.download_button(
        label, contents, file_name, on_click="ignore", icon=":material/download:", key=f"get_{file_name}"
    )


def answer(result: Result) -> None:
    """The proof in words, the notices, and the result's tables."""
    st.header("The answer in full", anchor=False)
    messages.text(result.reason)
    messages.notes([f"Solved by {result.engine} and {result.check}.", *result.network.notices, *result.notices])
    tables = result.tables()
    titles = [name.replace("_", " ").capitalize() for name in tables]
    for tab, (name, table) in zip(st.tabs(titles), tables.items(), strict=True):
        with tab:
            show(name, table)

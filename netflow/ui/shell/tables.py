"""Tables on a page, each with its download."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netflow import formats
from netflow.model import numbers
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.solving.result import Result
from netflow.ui.shell import messages

SEARCHABLE_FROM = 40
_ROW_HEIGHT = 35
NUMBER_FORMAT = "%,.12g"
"""Streamlit's own "plain" shows 1000 as 999.9999999999999."""


def _cells(column: Sequence[Any]) -> Any:
    """The column as all floats or all text, since Arrow takes neither mixed columns nor integers beyond 64 bits."""
    if isinstance(column, Vector):
        return column.floats()
    if all(isinstance(cell, Number | None) for cell in column):
        return np.array([np.nan if cell is None else float(cell) for cell in column])
    return [numbers.show(cell) if isinstance(cell, Number) else cell for cell in column]


def _grid(table: Table, wanted: str, number_formats: Mapping[str, str], height: int | None) -> None:
    """The table alone; with ``wanted``, only the rows whose text holds that."""
    frame = pd.DataFrame({header.replace("_", " "): _cells(column) for header, column in table.items()})
    if wanted:
        texts = frame.select_dtypes(exclude="number").astype(str)
        frame = frame[texts.apply(lambda column: column.str.contains(wanted, case=False, regex=False)).any(axis=1)]
    own = {header.replace("_", " "): look for header, look in number_formats.items()}
    looks = {
        name: st.column_config.NumberColumn(format=own.get(name, NUMBER_FORMAT))
        for name in map(str, frame.select_dtypes("number"))
    }
    is_tall = height is not None and _ROW_HEIGHT * (len(frame) + 1) > height
    st.dataframe(
        frame, height=height if height and is_tall else "auto", hide_index=True, placeholder="", column_config=looks
    )


def show(name: str, table: Table, number_formats: Mapping[str, str] | None = None, height: int | None = None) -> None:
    """A table with its download. ``name`` names the file and the widgets, so it must never be a user's text.

    ``number_formats`` has a printf format by header. A table that must keep within ``height`` has no search box."""
    is_long = height is None and len(next(iter(table.values()), ())) > SEARCHABLE_FROM
    wanted = st.text_input("Search", key=f"search_{name}", width=300).strip() if is_long else ""
    _grid(table, wanted, number_formats or {}, height)
    download_csv(name, table)


def download_csv(name: str, table: Table) -> None:
    """A table's download button. Streamlit's own is switched off, since it writes text as spreadsheet formulas."""
    label, file_name = f"Download {name.replace('_', ' ')} (CSV)", f"{name.replace(' ', '_')}.csv"
    download(label, file_name, lambda: formats.table_csv(table))


def download(label: str, file_name: str, contents: Callable[[], bytes | str]) -> None:
    """The contents are made only when the button is pressed."""
    st.download_button(
        label, contents, file_name, on_click="ignore", icon=":material/download:", key=f"get_{file_name}"
    )


def download_network(label: str, file_name: str, network: Network) -> None:
    """The ending of ``file_name`` chooses the format."""
    download(label, file_name, lambda: formats.export(network, file_name).single().data)


def in_tabs(tables: Mapping[str, Table]) -> None:
    titles = [name.replace("_", " ").capitalize() for name in tables]
    # Other titles make it a new element. Otherwise Streamlit would scroll the page to the tab that was chosen before.
    tabs = st.container(key=f"tabs_{'_'.join(tables)}").tabs(titles)
    for tab, (name, table) in zip(tabs, tables.items(), strict=True):
        with tab:
            show(name, table)


def answer(result: Result, tables: Mapping[str, Table] | None = None) -> None:
    """The proof in words, the notices, and the tables: by default the result's own."""
    st.header("The answer in full", anchor=False)
    messages.text(result.reason)
    messages.how_solved(result)
    in_tabs(tables or result.tables())

"""Saving the current network in any format, with a word on what that format can't hold."""

import re

import streamlit as st

from netflow import formats
from netflow.model.errors import NetflowError
from netflow.ui.shell import messages, tables
from netflow.ui.shell.state import Workspace

FORMATS = {"JSON": "json", "CSV": "csv", "XLSX": "xlsx", "DIMACS": "dimacs", "GraphML": "graphml"}


def show(workspace: Workspace) -> None:
    network = workspace.network
    stem = "-".join(re.findall(r"[^\W_]+", network.title.lower().replace(".csv", "")))[:60] or "network"
    with st.popover("Save", icon=":material/download:", key="save"):
        kind = st.radio("Format", list(FORMATS), horizontal=True, key="save_format")
        name = f"{stem}.{FORMATS[kind]}"
        if kind == "JSON":
            messages.note("JSON keeps everything, even an unfinished drawing.")
            tables.download_network("Download JSON", name, network)
            return
        try:
            made = workspace.derived(network, formats.export, name)
        except NetflowError as error:
            messages.error(error)
            return
        messages.notes(made.notices or [f"{kind} holds all of this network."])
        file = workspace.derived(made, type(made).single)
        tables.download(f"Download {kind}", file.name, lambda: file.data)

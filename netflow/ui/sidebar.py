"""The sidebar of every page: which network is open, the ways to open another, and the time limit."""

import streamlit as st

from netflow.model.wording import counted
from netflow.samples import samples
from netflow.ui import messages, opening, solving, state
from netflow.ui.routes import HOME, Route


def show(route: Route) -> None:
    workspace = state.current()
    network = workspace.network
    with st.sidebar:
        with st.container(gap=None, key="current_network"):
            messages.text(network.title or "Untitled network", bold=True)
            messages.note(f"{counted(len(network.nodes), 'node')}, {counted(len(network.arcs), 'arc')}")
        names = sorted(samples(), key=lambda name: samples()[name].page != route.name)
        key = workspace.key(f"sample_{route.name}")
        st.selectbox(
            "Open a sample",
            names,
            index=None,
            format_func=lambda name: samples()[name].title,
            key=key,
            on_change=lambda: state.open_sample(samples()[st.session_state[key]]),
        )
        if route is not HOME:
            opening.uploader("Or upload a network")
        solving.time_limit_input()
    if route is not HOME:
        opening.show_error()

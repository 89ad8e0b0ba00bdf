"""The sidebar of every page: which network is open, the ways to open another, and the time limit."""

import streamlit as st

from netflow.model.notices import is_guess
from netflow.model.wording import counted
from netflow.samples import samples
from netflow.ui.shell import browser_store, messages, opening, solving, state
from netflow.ui.shell.routes import HOME, ROUTES, Route

_MOST_NOTICES = 3


def show(route: Route) -> None:
    kept = browser_store.show()
    workspace = state.current()
    network = workspace.network
    has_own_uploader = route in (HOME, ROUTES["import_files"])
    with st.sidebar:
        with st.container(horizontal=True, vertical_alignment="center", gap=None, key="network_row"):
            with st.container(gap=None, key="current_network"):
                messages.text(network.title or "Untitled network", bold=True)
                messages.note(f"{counted(len(network.nodes), 'node')}, {counted(len(network.arcs), 'arc')}")
            if state.previous():
                hint = "Go back to the network that was open before this one"
                st.button("Undo open", on_click=state.undo, help=hint, type="tertiary", key="undo_open")
        with st.container(gap=None, key="network_notices"):
            _notices(network.notices if workspace.sample is None else (), kept)
        names = sorted(samples(), key=lambda name: samples()[name].page != route.name)
        key = f"sample_{route.name}"
        st.selectbox(
            "Open a sample",
            names,
            index=None,
            format_func=lambda name: samples()[name].title,
            key=key,
            on_change=_open_sample,
            args=(key,),
            placeholder="Open a sample",
            label_visibility="collapsed",
        )
        if not has_own_uploader:
            opening.uploader("Or upload a network")
        solving.time_limit_input()
    with st.container(key="browser_store_outcome"):
        browser_store.show_refusal()
    if route is not HOME:
        opening.show_error()


def _open_sample(key: str) -> None:
    if name := st.session_state[key]:
        state.open_sample(samples()[name])
    st.session_state[key] = None


def _notices(notices: tuple[str, ...], kept: bool) -> None:
    """Shows the notices from reading the file. Guesses are left out, since they are shown beside the answer."""
    if not kept:
        messages.info("This browser can't keep this network, so a refresh will lose it. Save it under Draw and edit.")
    if remarks := [notice for notice in notices if not is_guess(notice)]:
        more = [f"And {len(remarks) - _MOST_NOTICES:,} more."] if remarks[_MOST_NOTICES:] else []
        messages.info("\n".join([*remarks[:_MOST_NOTICES], *more]))
    if notices and opening.uploads().opened:
        opening.link_to_preview("See how it was read")

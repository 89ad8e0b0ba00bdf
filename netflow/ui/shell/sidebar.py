"""The sidebar of every page: which project is open, the ways to open another, and the time limit."""

from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netflow.model.notices import is_guess
from netflow.model.wording import counted
from netflow.samples import samples
from netflow.ui.shell import browser_store, messages, opening, solving, state, tables
from netflow.ui.shell.routes import HOME, ROUTES, Route

_MOST_NOTICES = 3
# The browser store opens its list at a click on this, and shows the warning. Neither needs a rerun.
_PROJECTS = '<button type="button" class="nf-projects" aria-haspopup="dialog">Projects</button>'
_UNSAVED = '<div class="nf-unsaved">Not saved in this browser</div>'


def show(route: Route) -> DeltaGenerator:
    """Returns the place for ``name_stand_in``, since only the page knows which network it shows."""
    browser_store.show()
    workspace = state.current()
    network = workspace.network
    has_own_uploader = route in (HOME, ROUTES["import_files"])
    with st.sidebar:
        with st.container(horizontal=True, vertical_alignment="center", gap=None, key="network_row"):
            with st.container(gap=None, key="current_network"):
                messages.text(browser_store.name_of(network), bold=True)
                messages.note(browser_store.size_of(network))
                st.html(_UNSAVED)
            st.html(_PROJECTS, width="content")
        place_for_stand_in = st.empty()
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
        with st.container(gap=None, key="network_notices"):
            if workspace.earlier:
                st.button("Undo the last change", on_click=state.undo_change, type="tertiary", key="undo_change")
            if not browser_store.can_keep(workspace):
                messages.info("This network is too large for the browser to keep, so a refresh will lose it.")
                tables.download_network("Download the project", "project.json", network)
            _notices(network.notices if workspace.sample is None else ())
    with st.container(key="browser_store_outcome"):
        browser_store.show_refusal()
    if route is not HOME:
        opening.show_error()
    return place_for_stand_in


def name_stand_in(place: DeltaGenerator, title: str) -> None:
    if title:
        place.html(f'<div class="nf-box nf-stand-in">This page shows the sample "{escape(title)}" instead.</div>')


def _open_sample(key: str) -> None:
    if name := st.session_state[key]:
        state.open_sample(samples()[name])
    st.session_state[key] = None


def _notices(notices: tuple[str, ...]) -> None:
    """A link to the notices from reading the files, or else the first few. Guesses stand beside the answer instead."""
    if notices and opening.uploads().opened:
        opening.link_to_preview(f"See how it was read ({counted(len(notices), 'notice')})")
    elif remarks := [notice for notice in notices if not is_guess(notice)]:
        more = [f"And {len(remarks) - _MOST_NOTICES:,} more."] if remarks[_MOST_NOTICES:] else []
        messages.info("\n".join([*remarks[:_MOST_NOTICES], *more]))

"""The samples as cards, grouped by the page that they open on."""

import streamlit as st

from netflow.samples import samples_for
from netflow.ui.shell import messages, state
from netflow.ui.shell.routes import HOME, ROUTES

CARD_WIDTH = 240
_TO_THE_TOP = '<script data-network="{}">document.querySelector("[data-testid=stMain]").scrollTo(0, 0)</script>'


def show() -> None:
    st.header("Samples", anchor="samples")
    # The lessons, which come last in the sidebar, come first here.
    for route in sorted(ROUTES.values(), key=lambda route: route.group != ROUTES["exercises"].group):
        if not (found := samples_for(route.name)):
            continue
        st.subheader("Supply chains" if route is HOME else route.title, anchor=False)
        with st.container(horizontal=True):
            for sample in found:
                with st.container(border=True, width=CARD_WIDTH, height="stretch", gap="xsmall"):
                    if st.button(sample.title, key=f"open_{sample.name}", width="stretch"):
                        state.open_sample(sample)
                        st.session_state["opened_on_home"] = route is HOME
                        st.switch_page(route.file)
                    messages.note(sample.description)
    # Streamlit keeps the scroll position when the page stays the same, which would leave the answer out of sight.
    if st.session_state.pop("opened_on_home", False):
        st.html(_TO_THE_TOP.format(state.current().serial), unsafe_allow_javascript=True)

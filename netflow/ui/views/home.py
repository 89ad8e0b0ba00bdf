"""The samples as cards, grouped by the page that they open on."""

import streamlit as st

from netflow.samples import samples_for
from netflow.ui.shell import messages, state
from netflow.ui.shell.routes import ROUTES

CARD_WIDTH = 240


def show() -> None:
    st.header("Samples", anchor="samples")
    # The lessons, which come last in the sidebar, come first here.
    for route in sorted(ROUTES.values(), key=lambda route: route.group != ROUTES["exercises"].group):
        if not (found := samples_for(route.name)):
            continue
        st.subheader("Supply chains" if route is ROUTES["plan"] else route.title, anchor=False)
        with st.container(horizontal=True):
            for sample in found:
                with st.container(border=True, width=CARD_WIDTH, height="stretch", gap="xsmall"):
                    if st.button(sample.title, key=f"open_{sample.name}", width="stretch"):
                        state.open_sample(sample)
                        st.switch_page(route.file)
                    messages.note(sample.description)

"""The box beside an answer that lists the guesses it rests on, until the visitor has checked them."""

from collections.abc import Callable, Iterable

import streamlit as st

from netflow.model.notices import guesses
from netflow.ui.canvas import guess_list
from netflow.ui.shell import app_wording, state


def show(notices: Iterable[str], word: Callable[[str], str] = app_wording.plain) -> None:
    """Once on a page. It takes its place even when empty, so that the drawing below is not built again."""
    unchecked = [guess for guess in dict.fromkeys(guesses(notices)) if guess not in state.current().checked]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="guesses"):
        if unchecked:
            st.html(f'<div class="nf-box nf-guesses">{guess_list.html(map(word, unchecked))}</div>')
            hint = "You have checked these. Links, saved files and reports will no longer carry them."
            st.button("Dismiss", on_click=state.dismiss_guesses, args=(unchecked,), help=hint, key="dismiss_guesses")

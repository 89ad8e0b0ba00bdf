"""A select box for users' words."""

from collections.abc import Callable, Sequence
from typing import Literal

import streamlit as st


def select(
    label: str,
    names: Sequence[str],
    index: int | None,
    key: str,
    chosen: Callable[[int], None] | None = None,
    width: int | Literal["stretch"] = 170,
) -> int | None:
    """Its options, unlike a radio button's, are never read as Markdown. ``chosen`` gets the place of the one picked."""

    def changed() -> None:
        if chosen and st.session_state[key] is not None:
            chosen(st.session_state[key])

    return st.selectbox(label, range(len(names)), index, names.__getitem__, key=key, on_change=changed, width=width)

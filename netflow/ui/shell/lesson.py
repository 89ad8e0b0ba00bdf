"""What the lessons' pages share: the answer waits for the last step, and what is below the player for a scroll.

The player steps with no rerun, so the browser hides the answer: page.css covers its banner while this module's marker
is on the page, until js/answer-banner.js says that it may show.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netflow.ui.shell.routes import Route

COVER = '<div class="nf-held">The answer comes at the last step. <button type="button">Show it now</button></div>'
"""What a banner shows while it is held back."""

_MARKER = '<div class="nf-lesson"></div>'
_WITHOUT_STEPS = "page_without_steps"
_FOLDED = "folded_page"
"""The page on which the visit began, until the visitor has gone below its player or to another page."""


@dataclass
class _Page:
    route: Route
    marker: DeltaGenerator
    primer: str
    has_steps: bool = False
    stand_in: str = ""
    """The title of the sample that is shown in place of the open network."""


class _FoldedError(Exception):
    """Ends the page at the fold."""


_page: ContextVar[_Page | None] = ContextVar("page", default=None)


@contextmanager
def page(route: Route) -> Iterator[_Page]:
    """Runs round a page. Its banner is sent before its player, so a lesson is expected until none has come."""
    if st.session_state.setdefault(_FOLDED, route.name) != route.name:
        _unfold()
    is_expected = route.has_lesson and st.session_state.get(_WITHOUT_STEPS) != route.name
    place = st.container(key="lesson_marker")
    current = _Page(route, place.html(_MARKER) if is_expected else place.empty(), route.name)
    token = _page.set(current)
    try:
        with suppress(_FoldedError):
            yield current
    finally:
        _page.reset(token)
    st.session_state[_WITHOUT_STEPS] = None if current.has_steps else route.name
    if not current.has_steps:
        current.marker.empty()


def fold() -> None:
    """Ends the page on which a visit begins below its player, with a button for the rest.

    Tables and charts bring 6 MB of JavaScript, which would hold the player up for seconds. js/fold.js presses the
    button when it is scrolled to.
    """
    if (current := _page.get()) and current.has_steps and st.session_state[_FOLDED]:
        st.button("Show the rest of the page", on_click=_unfold, type="tertiary", key="unfold")
        raise _FoldedError


def _unfold() -> None:
    st.session_state[_FOLDED] = None


def note_stand_in(title: str) -> None:
    if current := _page.get():
        current.stand_in = title


def explain_with(primer: str) -> None:
    """Chooses the file in primers/ for "How it works". By default it is the one named after the page."""
    if current := _page.get():
        current.primer = primer


def is_possible() -> bool:
    """Whether this page is one for lessons. On the others an answer comes first, even above a player."""
    return (current := _page.get()) is not None and current.route.has_lesson


def begin() -> Route | None:
    """Notes that a run is being shown. Returns the page, if that makes it a lesson."""
    if (current := _page.get()) is None or not current.route.has_lesson:
        return None
    current.has_steps = True
    current.marker.html(_MARKER)
    return current.route

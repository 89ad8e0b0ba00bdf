"""Home: three doors, then the samples as cards in a suggested order."""

from base64 import b64encode
from functools import cache
from html import escape
from pathlib import Path

import streamlit as st

from netflow.samples import samples, samples_for
from netflow.ui.classroom import game_panel
from netflow.ui.shell import messages, opening, state
from netflow.ui.shell.routes import ANALYSE, PRACTISE, ROUTES, TEACH, Route
from netflow.ui.views import thumbnail

FIRST_LESSON, FIRST_PLAN = "first_paths", "which_warehouses"
GAMES = {
    "taking_flow_back": "Find augmenting paths",
    "dear_first_plan": "Cancel negative cycles",
    "first_pivots": "Choose the pivots",
    "dairy_all_four_rules": "Compact a network",
}
"""Samples for the games, the easiest first."""


def doors() -> None:
    st.html(Path(__file__).with_name("home.css"))
    with st.container(horizontal=True, key="doors"):
        for title, fill in ((TEACH, _teach), (PRACTISE, _practise), (ANALYSE, _analyse)):
            with st.container(border=True, height="stretch", gap="xsmall"):
                st.header(title, anchor=False)
                fill()
    opening.show_error()


def _teach() -> None:
    messages.note("Step through an algorithm, on a projector or by yourself. Each step is explained with its numbers.")
    _opener("Watch a maximum flow", FIRST_LESSON, is_main=True)
    _opener("Watch the network simplex", "first_pivots")
    st.html(_picture(FIRST_LESSON))
    st.markdown("[All lessons, in order](#samples)")


def _practise() -> None:
    messages.note("Make the algorithm's choices yourself. A wrong move is explained, and there are hints.")
    for number, (name, label) in enumerate(GAMES.items()):
        _opener(label, name, is_main=not number, **{game_panel.SETTING: True})
    _link(ROUTES["exercises"], "Exercises, with answers")


def _analyse() -> None:
    messages.note("Bring a workbook or CSV files of lanes and sites, and get a checked plan with its costs.")
    if opening.uploader("Your tables"):
        st.switch_page(ROUTES["plan"].file)
    _opener("See an example", FIRST_PLAN)
    opening.offer_template()
    _link(ROUTES["draw"], "Or draw a network")
    _link(ROUTES["transportation"], "Or type a cost matrix")


def _link(route: Route, label: str) -> None:
    st.page_link(route.file, label=label, icon=route.icon)


def _opener(label: str, name: str, is_main: bool = False, **settings: bool) -> None:
    """A button that opens a sample on its page."""
    if st.button(label, type="primary" if is_main else "secondary", width="stretch"):
        state.open_sample(sample := samples()[name])
        state.current().settings.update(settings)
        st.switch_page(ROUTES[sample.page].file)


def gallery() -> None:
    """The order is that of the sidebar and, for each page, of its samples.toml."""
    st.header("Lessons, in a suggested order", anchor="samples")
    lessons = [route for route in ROUTES.values() if route.group == TEACH and samples_for(route.name)]
    for number, route in enumerate(lessons, 1):
        _cards(route, f"{number}\\. {route.label}", f"{number}.")
    st.header("Examples to analyse", anchor="examples")
    for route in ROUTES.values():
        if route not in lessons and samples_for(route.name):
            _cards(route, route.label)


def _cards(route: Route, heading: str, chapter: str = "") -> None:
    st.subheader(heading, anchor=False)
    with st.container(horizontal=True, key=f"samples_{route.name}"):
        for number, sample in enumerate(samples_for(route.name), 1):
            with st.container(border=True, height="stretch", gap="xsmall"):
                _opener(sample.title, sample.name)
                place = f"<b>{chapter}{number}</b> " if chapter else ""
                st.html(f'{_picture(sample.name)}<div class="nf-note">{place}{escape(sample.description)}</div>')


@cache
def _picture(name: str) -> str:
    """Made once for all visitors. It is inline, so it needs no request of its own."""
    data = b64encode(thumbnail.svg(samples()[name].network).encode()).decode()
    return f'<img class="nf-thumbnail" alt="" src="data:image/svg+xml;base64,{data}">'

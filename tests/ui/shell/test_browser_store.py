"""The server's side of projects. tests/browser/test_projects.py has the browser's."""

from dataclasses import replace

import pytest
import streamlit as st

from netflow import Arc, Network
from netflow.formats import document
from netflow.model.notices import guess
from netflow.samples import samples
from netflow.ui.shell import browser_store, state

SMALL, WIDE = (Network.build([Arc("s", "t", capacity)]) for capacity in (1, 2))


@pytest.fixture(autouse=True)
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(st, "query_params", {})
    state.open_network(SMALL, {"sources": ("s",), "sinks": ("gone",)})


def request(network, **more):
    browser_store.receive({"request": {"key": "k", "text": document.dumps(network).decode(), **more}})


def test_following_another_tab_keeps_the_choices_that_still_fit():
    request(WIDE, over=[state.current().origin, 0])
    assert (state.current().network, state.current().settings) == (WIDE, {"sources": ("s",), "sinks": ()})


def test_following_another_tab_does_not_overtake_an_edit():
    seen = [state.current().origin, 0]
    state.update_network(edited := replace(SMALL, title="Edited"))
    request(WIDE, over=seen)
    assert state.current().network == edited


def test_a_damaged_project_is_named_and_leaves_the_network_open():
    request(WIDE, text='{"format": "netflow"', name='The project "Depots"')
    assert 'The project "Depots"' in st.session_state["browser_store_refusal"]
    assert state.current().network == SMALL


def test_a_project_that_is_left_before_the_browser_has_it_is_still_sent_but_a_sample_is_not():
    state.open_sample(samples()["first_pivots"])
    state.open_blank()
    assert [workspace.network for workspace in state.closed()] == [SMALL]


def test_changes_stay_in_their_project_bring_their_guesses_and_are_undone_in_turn():
    opening, doubt = state.current().opening, guess("The rate was read as the cost.")
    state.update_network(replace(WIDE, notices=(doubt,)))
    state.update_network(replace(WIDE, title="Wide"))
    state.undo_change()
    assert (state.current().network.title, state.current().network.notices) == ("", (doubt,))
    state.undo_change()
    assert (state.current().network, state.current().opening, state.current().earlier) == (SMALL, opening, ())

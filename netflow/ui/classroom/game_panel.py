"""The switch, the feedback, the buttons and the drawing of a game. All are the same on every page."""

from collections import Counter
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any

import streamlit as st

from netflow.model.network import Network
from netflow.teaching.games.game import MOST_ARCS, G, Match, Move, Tone
from netflow.ui.canvas import component
from netflow.ui.classroom.board import Board
from netflow.ui.shell import controls, guess_box, links, messages
from netflow.ui.shell.state import Workspace

SETTING = "your_turn"
_HEADINGS = {
    Tone.NEUTRAL: ("", "info"),
    Tone.RIGHT: ("Valid.", "optimal"),
    Tone.WRONG: ("Not valid.", "error"),
    Tone.HINT: ("Hint.", "info"),
}


def switch(workspace: Workspace) -> None:
    """The "Your turn" switch. Call it last in the page's header."""
    st.html(Path(__file__).with_name("game_panel.css"))
    controls.switch(workspace, SETTING, "Your turn")


def is_wanted(workspace: Workspace, network: Network, has_steps: bool) -> bool:
    """Whether the switch is on and there is a game to play. If there is none, a line says why."""
    if not workspace.settings.get(SETTING):
        return False
    if len(network.arcs) > MOST_ARCS:
        counting = ", counting its sites, amounts and periods" * (len(network.arcs) > len(workspace.network.arcs))
        messages.info(f"Your turn takes up to {MOST_ARCS} arcs; this network has {len(network.arcs):,}{counting}.")
    elif not has_steps:
        messages.info("There is no run to step through here, so there is no turn to take.")
    return has_steps and len(network.arcs) <= MOST_ARCS


def match_for(workspace: Workspace, question: Hashable, start: Callable[[], G]) -> Match[G]:
    """The game in progress for ``question``, or a new one. It is kept until another network is opened."""
    if st.session_state.get("matches", (None,))[0] != workspace.serial:
        st.session_state["matches"] = workspace.serial, {}
    matches: dict[Hashable, Match[G]] = st.session_state["matches"][1]
    if question not in matches:
        matches[question] = Match(start)
    return matches[question]


def show(workspace: Workspace, match: Match[G], draw: Callable[[Match[G]], Board], check: str = "") -> None:
    """``check`` says how the final answer was verified. No part changes its height, so the drawing stays put."""
    heading, tone = _HEADINGS[match.feedback.tone]
    text = match.feedback.text
    if match.game.is_over:
        heading, tone, text = "Finished.", "optimal", f"{text} {check} {match.score}"
    with st.container(height=58, border=False, key="feedback"):
        messages.headline(heading, text, tone)
    guess_box.show(workspace.network.notices)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="moves"):
        _move_list(match)
        _buttons(match)
    board = draw(match)
    link = links.query(workspace.network, workspace.sample, workspace.settings)
    click = component.show(board.scene, key=f"board_{id(match)}", height=505, report_clicks=True, link=link)
    if click and not match.game.is_over:
        match.play(board.move_at((click.kind, click.index)))
        st.rerun()


def _move_list(match: Match[Any]) -> None:
    """A list of all that can be clicked, for the keyboard. Parallel arcs are numbered in the order of the table."""
    places = {} if match.game.is_over else match.game.places()
    totals, seen = Counter(places.values()), Counter[str]()
    moves = {}
    for move, name in places.items():
        seen[name] += 1
        moves[name if totals[name] == 1 else f"{name} ({seen[name]} of {totals[name]})"] = move

    def choose() -> None:
        if (chosen := st.session_state["your_move"]) in moves:
            match.play(moves[chosen])
        st.session_state["your_move"] = None

    st.selectbox(
        "Your move",
        list(moves),
        index=None,
        key="your_move",
        on_change=choose,
        placeholder="Click the drawing, or type here",
        disabled=not moves,
        label_visibility="collapsed",
    )


def _buttons(match: Match[Any]) -> None:
    over = match.game.is_over

    def say(move: Move) -> None:
        match.play(move)

    for number, move in enumerate(match.game.claims()):
        st.button(move.words, key=f"claim_{number}", on_click=say, args=(move,), disabled=over)
    st.button("Hint", on_click=match.hint, disabled=over)
    st.button("Undo", on_click=match.undo, disabled=not match.turns)
    st.button("Let the algorithm do this one", on_click=match.let_algorithm, disabled=over)
    with st.popover("More"):
        st.button("Let the algorithm finish", on_click=match.let_algorithm, args=(True,), disabled=over)
        st.button("Start again", on_click=match.restart)

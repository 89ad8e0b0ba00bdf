"""The switch, the feedback, the buttons and the drawing of a game. All are the same on every page."""

import hashlib
from collections import Counter
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, Literal

import streamlit as st

from netflow.model.network import Network
from netflow.teaching.games import transcript
from netflow.teaching.games.game import MOST_ARCS, G, Match, Move, Tone
from netflow.ui.canvas import component
from netflow.ui.classroom.board import Board
from netflow.ui.shell import address, controls, guess_box, links, messages
from netflow.ui.shell.state import Workspace

SETTING = "your_turn"
_SAVED = "game"
"""The setting that holds the moves so far. Like any other, it travels in the address and is kept in the browser."""
_HEADINGS = {Tone.NEUTRAL: "", Tone.RIGHT: "Valid.", Tone.WRONG: "Not valid.", Tone.HINT: "Hint."}

_Action = Callable[[], object]


def switch(workspace: Workspace) -> None:
    """The "Your turn" switch. Call it last in the page's header."""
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
    """The game in progress for ``question``, or a new one. It is kept until another network is opened.

    The question's ``repr`` must be the same in every visit, since it tells which game saved moves belong to.
    """
    if st.session_state.get("matches", (None,))[0] != workspace.serial:
        st.session_state["matches"] = workspace.serial, {}
    matches: dict[str, Match[G]] = st.session_state["matches"][1]
    network = workspace.network
    name = hashlib.sha256(repr((question, list(network.nodes), list(network.arcs))).encode()).hexdigest()[:8]
    if name not in matches:
        matches[name] = Match(start)
        saved_name, _, moves = str(workspace.settings.get(_SAVED, "")).partition("-")
        if saved_name == name:
            transcript.replay(matches[name], moves)
    return matches[name]


def _save(workspace: Workspace, match: Match[Any]) -> None:
    workspace.settings.pop(_SAVED, None)
    for name, held in st.session_state["matches"][1].items():
        if held is match and (moves := transcript.write(match)):
            workspace.settings[_SAVED] = f"{name}-{moves}"


def show(workspace: Workspace, match: Match[G], draw: Callable[[Match[G]], Board], check: str = "") -> None:
    """``check`` says how the final answer was verified."""
    tone, text = match.feedback.tone, match.feedback.text
    heading = _HEADINGS[tone]
    if match.game.is_over:
        heading, tone, text = "Finished.", Tone.RIGHT, f"{text} {check} {match.score}"
    guess_box.show(workspace.network.notices)
    _save(workspace, match)
    board, places, buttons = draw(match), _places(match), _buttons(match)
    click = component.show(
        board.scene,
        key="board",
        height=620,
        report_clicks=True,
        link=links.query(workspace.network, workspace.sample, workspace.settings),
        address=address.query(workspace),
        turn=component.Turn(heading, text, tone, list(places), list(buttons)),
    )
    if click is None:
        return
    if click.kind in ("node", "arc"):
        match.play(board.move_at((click.kind, click.index)))
    else:
        moves: list[_Action] = [partial(match.play, move) for move in places.values()]
        actions = list(buttons.values()) if click.kind == "button" else moves
        if action := dict(enumerate(actions)).get(click.index):
            action()
    _save(workspace, match)
    st.rerun()


def _places(match: Match[Any]) -> dict[str, Move]:
    """All that can be clicked, by name, for the keyboard. Parallel arcs are numbered in the order of the table."""
    places = {} if match.game.is_over else match.game.places()
    totals, seen = Counter(places.values()), Counter[str]()
    moves = {}
    for move, name in places.items():
        seen[name] += 1
        moves[name if totals[name] == 1 else f"{name} ({seen[name]} of {totals[name]})"] = move
    return moves


def _buttons(match: Match[Any]) -> dict[component.Button, _Action]:
    def button(label: str, kind: Literal["claim", "help", "more"]) -> component.Button:
        return component.Button(label, kind, enabled=not match.game.is_over)

    return {
        **{button(move.words, "claim"): partial(match.play, move) for move in match.game.claims()},
        button("Hint", "help"): match.hint,
        component.Button("Undo", "help", enabled=bool(match.turns)): match.undo,
        button("Let the algorithm do this one", "help"): match.let_algorithm,
        button("Let the algorithm finish", "more"): partial(match.let_algorithm, to_the_end=True),
        component.Button("Start again", "more"): match.restart,
    }

"""A result on the page: its recorded steps in the player, or its answer as a still picture."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netflow.model import limits
from netflow.solving.result import Result
from netflow.ui.scenes import answer
from netflow.ui.scenes.runs import scene_of_run
from netflow.ui.shell import controls, messages, player
from netflow.ui.shell.state import Workspace


def show_run(workspace: Workspace, result: Result, why_no_steps: str = "", height: int = 540) -> DeltaGenerator | None:
    """Plays the recorded steps like ``player.show``. If there are none, says why and draws the answer."""
    if result.trace is None:
        messages.notes([why_no_steps])
        show_answer(workspace, result)
        return None
    return player.show(workspace, workspace.derived(result, scene_of_run), height=height, method=result.method)


def show_answer(workspace: Workspace, result: Result, height: int = 480, marked: answer.Marked | None = None) -> None:
    """Of a network too large to draw, shows the arcs that matter most, or those at a node that the visitor picks."""
    network, focus = result.network, None
    if len(network.arcs) > limits.DRAWING_ARCS:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            picked = controls.nodes(workspace, "focus", "Draw the neighbourhood of", "Choose a node", most=1)
            focus = network.nodes.index.get(picked[0]) if picked else None
            messages.note(answer.describe_part(result, focus))
    player.show(workspace, workspace.derived(result, answer.scene, focus, marked), key="answer", height=height)

"""An answer as a still picture on the page."""

import streamlit as st

from netflow.model import limits
from netflow.solving.result import Result
from netflow.ui.scenes import answer
from netflow.ui.shell import controls, messages, player
from netflow.ui.shell.state import Workspace


def show_answer(workspace: Workspace, result: Result, height: int = 480, marked: answer.Marked | None = None) -> None:
    """Past the limit of drawing: the arcs that matter most, or the neighbourhood of a node that the visitor picks."""
    network, focus = result.network, None
    if len(network.arcs) > limits.DRAWING_ARCS:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            picked = controls.nodes(workspace, "focus", "Draw the neighbourhood of", "Choose a node", most=1)
            focus = network.nodes.index.get(picked[0]) if picked else None
            messages.note(answer.describe_part(result, focus))
    player.show(workspace, workspace.derived(result, answer.scene, focus, marked), key="answer", height=height)

"""A scene on a page, with its link and, for a run, its export."""

import streamlit as st

from netflow.model.notices import guesses
from netflow.ui.canvas import Scene, bundle, component, guess_list
from netflow.ui.shell import lesson, links, tables
from netflow.ui.shell.state import Workspace


def show(workspace: Workspace, scene: Scene, key: str = "player", height: int = 540) -> None:
    """Shows the scene. The first run that is shown after following a link opens on that link's step."""
    step, linked = st.session_state.get("linked_step", (0, None))
    if linked is None and scene.frame_count > 1:
        st.session_state["linked_step"] = step, (linked := scene)
    start = min(step, scene.frame_count - 1) if linked is scene else 0
    link = links.query(workspace.network, workspace.sample, workspace.settings)
    route = lesson.begin() if scene.frame_count > 1 else None
    component.show(scene, key=key, height=height, start=start, link=link, is_lesson=route is not None)
    if scene.frame_count > 1:
        above = guess_list.standalone(guesses(workspace.network.notices))
        label = "Download this run to play offline (HTML)"
        tables.download(label, f"{key}.html", lambda: bundle.page(scene.to_json(), above))

"""A scene on a page, with its link and, for a run, its place in the address and its export."""

import re

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netflow.model.notices import guesses
from netflow.ui.canvas import Scene, bundle, component, guess_list
from netflow.ui.shell import address, common, lesson, links, tables
from netflow.ui.shell.state import Workspace

_LONGEST_TITLE = 80


def show(
    workspace: Workspace,
    scene: Scene,
    key: str = "player",
    height: int = 540,
    method: str = "",
    is_answer: bool = False,
) -> DeltaGenerator | None:
    """Shows the scene. ``method`` names a run's download; by default the lesson's page does, or else ``key``.

    A run that ``is_answer`` plays a plan rather than a method, so it never holds the answer's banner back.
    For a run, returns the row below the player, which has room for another control.
    """
    is_run = scene.frame_count > 1
    route = lesson.begin() if is_run and not is_answer else None
    component.show(
        scene,
        key=key,
        height=height,
        start=address.first_frame(scene) if is_run else 0,
        link=links.query(workspace.network, workspace.sample, workspace.settings),
        address=address.query(workspace) if route else None,
        is_lesson=route is not None,
        copy_to=common.keep_player if route else None,
    )
    if not is_run:
        return None
    above = guess_list.standalone(guesses(workspace.network.notices))
    name = _file_name(workspace.network.title, method or (route.title if route else key))
    with (row := st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center")):
        tables.download("Download this run to play offline (HTML)", name, lambda: bundle.page(scene.to_json(), above))
    return row


def _file_name(title: str, method: str) -> str:
    words = re.findall(r"[^\W_]+", f"{title[:_LONGEST_TITLE] or 'network'} {method}".lower().replace("'", ""))
    return f"{'-'.join(words)}.html"

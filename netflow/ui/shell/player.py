"""A scene on a page, with its link and, for a run, its place in the address and its export."""

import re

from netflow.model.notices import guesses
from netflow.ui.canvas import Scene, bundle, component, guess_list
from netflow.ui.shell import address, lesson, links, tables
from netflow.ui.shell.state import Workspace

_LONGEST_TITLE = 80


def show(
    workspace: Workspace,
    scene: Scene,
    key: str = "player",
    height: int = 540,
    method: str = "",
    is_answer: bool = False,
) -> None:
    """Shows the scene. ``method`` names a run's download; by default the lesson's page does, or else ``key``.

    A run that ``is_answer`` plays a plan rather than a method, so it never holds the answer's banner back.
    """
    is_run = scene.frame_count > 1
    route = lesson.begin() if is_run and not is_answer else None
    component.show(
        scene,
        key=key,
        height=height,
        start=address.first_step(scene) if is_run else 0,
        link=links.query(workspace.network, workspace.sample, workspace.settings),
        address=address.query(workspace) if route else None,
        is_lesson=route is not None,
    )
    if is_run:
        above = guess_list.standalone(guesses(workspace.network.notices))
        name = _file_name(workspace.network.title, method or (route.title if route else key))
        tables.download("Download this run to play offline (HTML)", name, lambda: bundle.page(scene.to_json(), above))


def _file_name(title: str, method: str) -> str:
    words = re.findall(r"[^\W_]+", f"{title[:_LONGEST_TITLE] or 'network'} {method}".lower().replace("'", ""))
    return f"{'-'.join(words)}.html"

"""The canvas as a Streamlit component."""

import hashlib
from dataclasses import dataclass
from typing import Literal

import streamlit as st

from netflow.ui.canvas import bundle
from netflow.ui.canvas.scene import Scene


@dataclass(frozen=True)
class Click:
    """A click on the drawing, and the frame that was showing."""

    kind: Literal["node", "arc"]
    index: int
    step: int


def show(
    scene: Scene,
    *,
    key: str,
    height: int = 540,
    start: int = 0,
    report_clicks: bool = False,
    link: str | None = None,
    is_lesson: bool = False,
) -> Click | None:
    """Put a scene on the page. A rerun with an equal scene keeps the step, the zoom and the playing.

    Args:
        key: Names this canvas among those of the page.
        height: In pixels. On a narrow screen the side panel goes below, and adds to it.
        start: The frame on which a new scene opens. Changing it moves the player there.
        report_clicks: Rerun the script when a node or an arc is clicked, and return the click in that rerun.
        link: The query that reopens this page as it is. The player offers it as a link, with the step added.
        is_lesson: The page is about this run, so the answer's banner waits for its last step.
    """
    text = scene.to_json()
    identity = hashlib.sha256(text.encode()).hexdigest()[:16]
    # Registering again is harmless, and needed: each runtime has a registry of its own.
    mount = st.components.v2.component(
        "netflow_canvas", js=bundle.script("streamlit.js") + "export default entry.default;", css=bundle.stylesheet()
    )
    data = {
        "id": identity,
        "scene": text,
        "height": height,
        "start": start,
        "reportClicks": report_clicks,
        "link": link,
        "isLesson": is_lesson,
    }
    click = mount(key=key, data=data, on_click_change=lambda: None).get("click")
    return Click(click["kind"], click["index"], click["step"]) if click and click["id"] == identity else None

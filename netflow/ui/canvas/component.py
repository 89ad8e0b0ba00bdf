"""The canvas as a Streamlit component."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Literal

import streamlit as st

from netflow.ui.canvas import bundle
from netflow.ui.canvas.scene import Scene


@dataclass(frozen=True)
class Click:
    """A click on the drawing, or on one of a turn's buttons or places, and the frame that was showing."""

    kind: Literal["node", "arc", "button", "place"]
    index: int
    step: int


@dataclass(frozen=True)
class Button:
    label: str
    kind: Literal["claim", "help", "more"]
    """A claim stands out, and the last kind is in a menu."""
    enabled: bool = True


@dataclass(frozen=True)
class Turn:
    """What a game shows round its drawing: the feedback on the last move, and the ways to make the next."""

    heading: str
    text: str
    tone: str
    places: list[str]
    buttons: list[Button]


def show(
    scene: Scene,
    *,
    key: str,
    height: int = 540,
    start: int = 0,
    report_clicks: bool = False,
    link: str | None = None,
    address: str | None = None,
    is_lesson: bool = False,
    turn: Turn | None = None,
    copy_to: Callable[[dict[str, object]], None] | None = None,
) -> Click | None:
    """Put a scene on the page. A rerun with an equal scene keeps the step, the zoom and the playing.

    Args:
        key: Names this canvas among those of the page.
        height: In pixels. On a narrow screen the side panel goes below, and adds to it.
        start: The frame on which a new scene opens. Changing it moves the player there.
        report_clicks: Rerun the script when a node or an arc is clicked, and return the click in that rerun.
        link: The query that reopens this page as it is. The player offers it as a link, with the step added.
        address: The query that the browser's address takes, with the step added. At most one canvas of a page has it.
        is_lesson: The page is about this run, so the answer's banner waits for its last step.
        turn: A game's feedback and buttons, which need ``report_clicks``.
        copy_to: Is given the data that the browser is sent.
    """
    text = scene.to_json()
    identity = hashlib.sha256(text.encode()).hexdigest()[:16]
    # Registering again is harmless, and needed: each runtime has a registry of its own.
    mount = st.components.v2.component(
        "netflow_canvas", js=bundle.script("streamlit.js") + "export default entry.default;", css=bundle.stylesheet()
    )
    data: dict[str, object] = {
        "key": key,
        "id": identity,
        "scene": text,
        "height": height,
        "start": start,
        "reportClicks": report_clicks,
        "link": link,
        "address": address,
        "isLesson": is_lesson,
        "turn": turn and asdict(turn),
    }
    if copy_to:
        copy_to(data)
    click = mount(key=key, data=data, on_click_change=lambda: None).get("click")
    return Click(click["kind"], click["index"], click["step"]) if click and click["id"] == identity else None

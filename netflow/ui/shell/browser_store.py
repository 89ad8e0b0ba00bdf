"""A hidden component on every page that stores the network in the browser and sends edits to the server.

The editor does not send its changes itself, because a page switch would take it away with the last one unsent.
"""

import secrets
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from netflow.formats import document, sources
from netflow.model import limits
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.samples import samples
from netflow.ui.canvas import bundle
from netflow.ui.shell import links, messages, state
from netflow.ui.shell.state import Workspace

MOST_KEPT = 25_000
"""Arcs, nodes or amounts. Browsers store about five million characters for a site."""

_KEY = "browser_store"


def show() -> bool:
    """Returns whether the browser has the network, so that a refresh will not lose it."""
    workspace = state.current()
    network = workspace.network
    fits = bool(workspace.sample) or _size(network) <= MOST_KEPT
    mount = st.components.v2.component(
        "netflow_browser_store", js=bundle.script("browser-store.js") + "export default entry.default;"
    )
    data = {
        "session": st.session_state.setdefault("browser_store_session", secrets.token_hex(8)),
        "restored": "restored" in st.session_state,
        "origin": workspace.origin,
        "revision": workspace.revision,
        "untouched": state.is_untouched(),
        "sample": workspace.sample,
        "text": text_of(workspace) if fits and not workspace.sample else None,
        "choices": _choices(workspace),
        "earlier": text_of(own) if (own := state.last_own()) and fits_the_canvas(own.network) else None,
    }
    with st.container(key="unseen"):
        sent = mount(key=_KEY, data=data, on_post_change=_receive, on_full_change=lambda: None)
    return fits and not sent.get("full")


def fits_the_canvas(network: Network) -> bool:
    return _size(network) <= limits.DRAWING_ARCS


def _size(network: Network) -> int:
    return max(len(network.arcs), len(network.nodes), len(network.amounts))


def show_refusal() -> None:
    if refusal := st.session_state.pop("browser_store_refusal", ""):
        messages.error(refusal)


def text_of(workspace: Workspace) -> str:
    return workspace.derived(workspace.network, _text)


def _text(network: Network) -> str:
    return document.dumps(network).decode()


def _choices(workspace: Workspace) -> str:
    """The settings as a link holds them. A link needs a network, for which the first sample stands in."""
    return links.query(samples()[state.FIRST_SAMPLE].network, state.FIRST_SAMPLE, workspace.settings) or ""


def _settings(choices: object) -> dict[str, Any]:
    try:
        link = links.parse(dict(parse_qsl(choices))) if isinstance(choices, str) else None
    except InputError:
        return {}
    return dict(link.settings) if link else {}


def _receive() -> None:
    receive(st.session_state[_KEY].get("post"))


def receive(post: object) -> None:
    """Whatever the browser sends is checked as an uploaded file is."""
    if not isinstance(post, dict):
        return
    try:
        match post.get("edit"):
            case {"origin": str(origin), "revision": int(revision), "text": str(text)}:
                state.accept_edit(_read("The drawing", text), origin, revision)
    except InputError as error:
        st.session_state["browser_store_refusal"] = f"{error}\nThe last edit was not taken. Undo it."
    if "restored" in st.session_state or post.get("stored") is None:
        return
    st.session_state["restored"] = True
    try:
        match stored := post["stored"]:
            case {"sample": str(name)} if name in samples():
                state.restore(samples()[name], _settings(stored.get("choices")))
            case {"text": str(text)}:
                state.restore(_read("The network kept in this browser", text), _settings(stored.get("choices")))
        match stored:
            case {"earlier": str(text)}:
                state.restore_earlier(_read("The earlier network kept in this browser", text))
    except InputError as error:
        st.session_state["browser_store_refusal"] = f"{error.faults[0]}\nIt was not opened."


def _read(name: str, text: str) -> Network:
    if len(text) > limits.FILE_BYTES:
        raise sources.too_many(name, "characters", limits.FILE_BYTES)
    return document.loads(name, text.encode(errors="replace"))

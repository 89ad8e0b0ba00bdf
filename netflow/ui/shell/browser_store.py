"""The component on every page that keeps the projects in the browser, lists them, and sends edits to the server.

The editor does not send its changes itself, because a page switch would take it away with the last one unsent.
"""

import secrets
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from netflow.formats import document, sources
from netflow.model import limits
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.wording import counted
from netflow.samples import samples
from netflow.ui.canvas import bundle
from netflow.ui.shell import links, messages, state
from netflow.ui.shell.state import Workspace

MOST_KEPT = 25_000
"""Arcs, nodes or amounts. The whole document goes to the browser at each change, and back at each opening."""

_KEY = "browser_store"


def show() -> None:
    # Streamlit cuts a callback short if another rerun is waiting.
    _receive()
    workspace, closed = state.current(), state.closed()
    mount = st.components.v2.component(
        "netflow_browser_store",
        js=bundle.script("browser-store.js") + "export default entry.default;",
        css=_stylesheet(),
    )
    large = [other for other in (workspace, *reversed(closed)) if not can_keep(other)]
    data = {
        "session": _session(),
        "answered": st.session_state.get("browser_store_answered"),
        "untouched": state.is_untouched(),
        "open": _for_the_browser(workspace),
        "closed": [_for_the_browser(other) for other in closed if can_keep(other)],
        "large": [{"id": x.opening, "name": name_of(x.network), "size": size_of(x.network)} for x in large],
        "firstSample": state.FIRST_SAMPLE,
    }
    with st.container(key="browser_store_place"):
        mount(key=_KEY, data=data, on_post_change=_receive)
    for sent in (workspace, *closed):
        sent.is_sent = can_keep(sent)


@cache
def _stylesheet() -> str:
    return Path(bundle.__file__).with_name("projects.css").read_text(encoding="utf-8")


def _session() -> str:
    return str(st.session_state.setdefault("browser_store_session", secrets.token_hex(8)))


def _for_the_browser(workspace: Workspace) -> dict[str, object]:
    return {
        "opening": workspace.opening,
        "origin": workspace.origin,
        "revision": workspace.revision,
        "isProject": workspace.is_project,
        "sample": workspace.sample,
        "text": text_of(workspace) if can_keep(workspace) and not workspace.sample else None,
        "choices": _choices(workspace),
    }


def name_of(network: Network) -> str:
    return network.title or "Untitled network"


def size_of(network: Network) -> str:
    return f"{counted(len(network.nodes), 'node')}, {counted(len(network.arcs), 'arc')}"


def can_keep(workspace: Workspace) -> bool:
    return bool(workspace.sample) or _size(workspace.network) <= MOST_KEPT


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
    """Takes each post once. After a restart of the server, a page still repeats its last post to the old session."""
    post = st.session_state.get(_KEY, {}).get("post")
    if not isinstance(post, dict) or post.get("session") != _session():
        return
    if post.get("number") != st.session_state.get("browser_store_received"):
        receive(post)
        st.session_state["browser_store_received"] = post.get("number")


def receive(post: dict[str, Any]) -> None:
    """Whatever the browser sends is checked as an uploaded file is."""
    try:
        match post.get("edit"):
            case {"origin": str(origin), "revision": int(revision), "text": str(text)}:
                state.accept_edit(_read("The drawing", text), origin, revision)
    except InputError as error:
        st.session_state["browser_store_refusal"] = f"{error}\nThe last edit was not taken. Undo it."
    match request := post.get("request", {}):
        case {"key": str(key)} if key != st.session_state.get("browser_store_answered"):
            try:
                _open(request, key)
            except InputError as error:
                st.session_state["browser_store_refusal"] = f"{error.faults[0]}\nIt was not opened."
            st.session_state["browser_store_answered"] = key


def _open(request: dict[str, Any], key: str) -> None:
    """``Wish`` in js/project-tab.js describes a request."""
    shown = state.current()
    if request.get("over", here := [shown.origin, shown.revision]) != here:
        return
    match request:
        case {"large": opening}:
            state.switch_to(next((other for other in state.closed() if other.opening == opening), shown))
            return
        case {"sample": str(name)}:
            workspace = state.workspace_of(samples().get(name, samples()[state.FIRST_SAMPLE]))
        case {"text": str(text)}:
            workspace = state.workspace_of(_read(str(request.get("name"))[:300], text))
        case _:
            workspace = state.workspace_of(Network.build([]))
    workspace.origin = workspace.opening = key
    workspace.is_project = request.get("isProject") is True
    choices = _settings(request["choices"]) if "choices" in request else shown.settings
    workspace.settings.update(state.fitting(choices, workspace.network))
    if "over" not in request:
        st.query_params.clear()
    state.switch_to(workspace)


def _read(name: str, text: str) -> Network:
    if len(text) > limits.FILE_BYTES:
        raise sources.too_many(name, "characters", limits.FILE_BYTES)
    return document.loads(name, text.encode(errors="replace"))

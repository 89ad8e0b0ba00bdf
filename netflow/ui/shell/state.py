"""One visitor's open network and choices. They live in the Streamlit session, so they carry over between pages.

The other projects are in the browser: see browser_store.py.
"""

import secrets
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import streamlit as st

from netflow.model.errors import NetflowError
from netflow.model.following import pinned
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.samples import Sample, samples
from netflow.ui.shell import common

T = TypeVar("T")

FIRST_SAMPLE = "plants_to_shops"
_MOST_REMEMBERED = 16
_MOST_UNDONE = 10
_MOST_ARCS_HELD = 500_000


@dataclass(eq=False)
class Workspace:
    """A network with the choices made for it, and what has been worked out from it."""

    network: Network
    settings: dict[str, Any] = field(default_factory=dict)
    """Such as ``problem``, ``sources`` and ``sinks``. Pages that share a choice use the same key."""
    sample: str | None = None
    """The sample's name, while the network is an unchanged sample."""
    serial: int = field(default_factory=lambda: _next_serial())
    origin: str = field(default_factory=lambda: secrets.token_hex(8))
    """Edits in the browser keep this id and raise ``revision``. An edit on the server makes a new one."""
    revision: int = 0
    opening: str = field(default_factory=lambda: secrets.token_hex(8))
    """Stays the same through every edit, so that the browser stores them all in one project."""
    is_project: bool = False
    """A sample, a link, an exercise and a blank canvas become projects only when they are edited."""
    is_sent: bool = False
    """Whether the browser has been sent this network to store."""
    earlier: tuple[Network, ...] = ()
    """The network before each of the last edits on the server. The canvas editor has an undo of its own."""
    checked: frozenset[str] = frozenset()
    """The guesses that the visitor has dismissed. Results that were remembered before still hold them."""
    _remembered: OrderedDict[Hashable, object] = field(default_factory=OrderedDict)

    def forget(self) -> None:
        self._remembered.clear()

    def key(self, name: str) -> str:
        """A widget key that starts afresh with each network."""
        return f"{name}_{self.serial}"

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Works a value out once, so that a change of view never solves again. Our own errors are remembered too."""
        if key not in self._remembered:
            try:
                self._remembered[key] = compute()
            except NetflowError as error:
                self._remembered[key] = error
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.popitem(last=False)
        self._remembered.move_to_end(key)
        if isinstance(value := self._remembered[key], NetflowError):
            raise value.with_traceback(None)
        return cast(T, value)

    def share(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Like ``remember``, for a value that nobody changes. A sample's may serve other visitors: see common.py."""
        return self.remember(key, lambda: common.value((self.sample, key), compute) if self.sample else compute())

    def derived(self, source: object, make: Callable[..., T], *arguments: Hashable) -> T:
        """``make(source, *arguments)``, remembered for this very source: a scene for a result, say."""
        # Holding on to the source keeps its id from being used again.
        return self.share((id(source), make, *arguments), lambda: (source, make(source, *arguments)))[1]


def _next_serial() -> int:
    serial: int = st.session_state.get("serial", 0) + 1
    st.session_state["serial"] = serial
    return serial


def _of_sample(sample: Sample) -> Workspace:
    """A sample is known to be read as it was meant, so it has no guesses to check."""
    return Workspace(_without(sample.network, guesses(sample.network.notices)), dict(sample.settings), sample.name)


def _without(network: Network, notices: Iterable[str]) -> Network:
    unwanted = set(notices)
    return replace(network, notices=tuple(n for n in network.notices if n not in unwanted)) if unwanted else network


def current() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = st.session_state["untouched"] = _of_sample(samples()[FIRST_SAMPLE])
    return cast(Workspace, st.session_state["workspace"])


def open_network(network: Network, settings: Mapping[str, Any] | None = None, *, is_project: bool = True) -> None:
    """Opens the network as a new project, and leaves the open one in the list. Call it only when the visitor asks.

    Pass ``is_project=False`` for a network that they can get again, such as an exercise.
    """
    _open(Workspace(network, dict(settings or {}), is_project=is_project))


def open_sample(sample: Sample) -> None:
    _open(_of_sample(sample))


def open_blank() -> None:
    open_network(Network.build([]), is_project=False)


def _open(workspace: Workspace) -> None:
    """Clears the address, so that a refresh follows no link."""
    st.query_params.clear()
    switch_to(workspace)


def workspace_of(source: Network | Sample) -> Workspace:
    return _of_sample(source) if isinstance(source, Sample) else Workspace(source)


def switch_to(workspace: Workspace) -> None:
    held = [other for other in closed() if other is not workspace]
    if (old := st.session_state.get("workspace")) and old.is_project and old is not workspace:
        old.forget()
        held.append(old)
    while held[1:] and sum(len(other.network.arcs) for other in held) > _MOST_ARCS_HELD:
        del held[0]
    st.session_state["closed"], st.session_state["workspace"] = held, workspace


def closed() -> list[Workspace]:
    """The projects that were open before and that the browser lacks, as they are not sent yet or are too large."""
    return [workspace for workspace in st.session_state.get("closed", ()) if not workspace.is_sent]


def update_network(network: Network) -> None:
    """An edit of the open project, which keeps the choices made for it and can be undone."""
    workspace = current()
    edited, most = _edited(workspace, network), min(_MOST_UNDONE, _MOST_ARCS_HELD // (len(network.arcs) + 1))
    edited.earlier = (*workspace.earlier, workspace.network)[-max(most, 1) :]
    st.session_state["workspace"] = edited


def undo_change() -> None:
    """Takes back the last ``update_network``."""
    if (workspace := current()).earlier:
        *earlier, network = workspace.earlier
        restored = _edited(workspace, network)
        restored.earlier = tuple(earlier)
        st.session_state["workspace"] = restored


def fitting(settings: Mapping[str, Any], network: Network) -> dict[str, Any]:
    """The settings without the nodes that the network lacks."""
    naming = settings.keys() & {"sources", "sinks", "focus"}
    return {**settings, **{name: tuple(x for x in settings[name] if x in network.nodes.index) for name in naming}}


def _edited(workspace: Workspace, network: Network) -> Workspace:
    settings = fitting(workspace.settings, network)
    network = _without(network, workspace.checked)
    return Workspace(network, settings, opening=workspace.opening, is_project=True, checked=workspace.checked)


def dismiss_guesses(checked: Iterable[str]) -> None:
    """Removes these guesses from the network, in place, so nothing is solved again and no game restarts."""
    workspace = current()
    workspace.checked |= frozenset(checked)
    workspace.network, workspace.is_sent = _without(workspace.network, workspace.checked), False


def accept_edit(network: Network, origin: str, revision: int) -> None:
    """Applies an edit from the browser. If another network was opened meanwhile, the browser has stored the edit."""
    if (workspace := current()).origin == origin and workspace.revision < revision:
        # The editor keeps each change on its lane by the lane's place. A description also outlasts new data.
        scenarios = (replace(s, changes=tuple(pinned(network, c) for c in s.changes)) for s in network.scenarios)
        # Of the notices, the editor's document holds only the guesses.
        edited = _edited(workspace, replace(network, scenarios=tuple(scenarios), notices=workspace.network.notices))
        edited.origin, edited.revision = origin, revision
        st.session_state["workspace"] = edited


def is_untouched() -> bool:
    """Whether the visitor has yet to open or edit anything."""
    return current() is st.session_state.get("untouched")


def stand_in(sample: Sample) -> Workspace:
    """A sample for a page to show, which leaves the visitor's network as it is."""
    key = f"stand_in_{sample.name}"
    if key not in st.session_state:
        st.session_state[key] = _of_sample(sample)
    return cast(Workspace, st.session_state[key])

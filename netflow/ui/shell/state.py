"""One visitor's network and choices. They live in the Streamlit session, so they carry over between pages."""

import secrets
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import streamlit as st

from netflow.model.errors import NetflowError
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.samples import Sample, samples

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
    """Identifies the network as it was opened. Edits in the browser keep this id and raise ``revision``."""
    revision: int = 0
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

    def derived(self, source: object, make: Callable[..., T], *arguments: Hashable) -> T:
        """``make(source, *arguments)``, remembered for this very source: a scene for a result, say."""
        # Holding on to the source keeps its id from being used again.
        return self.remember((id(source), make, *arguments), lambda: (source, make(source, *arguments)))[1]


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


def open_network(network: Network, settings: Mapping[str, Any] | None = None) -> None:
    """Makes this the visitor's network. Call it only when they ask for that."""
    _replace(Workspace(network, dict(settings or {})))


def update_network(network: Network) -> None:
    """An edit of the visitor's network, which keeps the choices made for it."""
    st.session_state["workspace"] = _edited(current(), network)


def _edited(workspace: Workspace, network: Network) -> Workspace:
    settings = dict(workspace.settings)
    for name in settings.keys() & {"sources", "sinks", "focus"}:
        settings[name] = tuple(node for node in settings[name] if node in network.nodes.index)
    # The editor's document may still hold guesses that were dismissed after it was loaded.
    return Workspace(replace(network, notices=workspace.network.notices), settings, checked=workspace.checked)


def dismiss_guesses(checked: Iterable[str]) -> None:
    """Removes these guesses from the network, in place, so nothing is solved again and no game restarts."""
    workspace = current()
    workspace.checked |= frozenset(checked)
    workspace.network = _without(workspace.network, workspace.checked)


def accept_edit(network: Network, origin: str, revision: int) -> None:
    """Applies an edit from the browser to the network it was made on, even if another was opened meanwhile."""
    held = [*_earlier(), current()]
    for place, workspace in enumerate(held):
        if workspace.origin == origin and workspace.revision < revision:
            held[place] = edited = _edited(workspace, network)
            edited.origin, edited.revision = origin, revision
    *st.session_state["earlier"], st.session_state["workspace"] = held


def is_untouched() -> bool:
    """Whether the visitor has yet to open or edit anything."""
    return current() is st.session_state.get("untouched")


def last_own() -> Workspace | None:
    """The latest network that Undo can bring back and that is neither a sample nor empty."""
    return next((held for held in reversed(_earlier()) if not held.sample and len(held.network.nodes)), None)


def restore_earlier(network: Network) -> None:
    _earlier().insert(0, Workspace(network))


def restore(stored: Network | Sample, settings: Mapping[str, Any]) -> None:
    """Opens the network of an earlier visit. If another is open already, that stays and Undo leads to this one."""
    workspace = _of_sample(stored) if isinstance(stored, Sample) else Workspace(stored)
    workspace.settings.update(settings)
    if is_untouched():
        st.session_state["workspace"] = workspace
    elif workspace.network != current().network:
        opened = [earlier for earlier in _earlier() if earlier is not st.session_state.get("untouched")]
        st.session_state["earlier"] = [workspace, *opened]


def open_sample(sample: Sample) -> None:
    _replace(_of_sample(sample))


def _earlier() -> list[Workspace]:
    return cast(list[Workspace], st.session_state.setdefault("earlier", []))


def previous() -> Workspace | None:
    """What ``undo`` would bring back."""
    return earlier[-1] if (earlier := _earlier()) else None


def undo() -> None:
    """Takes back the last opening of a sample or a file."""
    if earlier := _earlier():
        st.session_state["workspace"] = earlier.pop()
        st.session_state.pop("untouched", None)


def _replace(workspace: Workspace) -> None:
    """Opens the workspace and keeps the old one for Undo. Clears the address, so a refresh follows no link."""
    st.query_params.clear()
    if "workspace" in st.session_state:
        current().forget()
        (earlier := _earlier()).append(current())
        while earlier[1:] and (
            len(earlier) > _MOST_UNDONE or sum(len(held.network.arcs) for held in earlier) > _MOST_ARCS_HELD
        ):
            # Samples go first, since they can be opened again.
            earlier.remove(next((held for held in earlier[:-1] if held.sample), earlier[0]))
    st.session_state["workspace"] = workspace


def stand_in(sample: Sample) -> Workspace:
    """A sample for a page to show, which leaves the visitor's network as it is."""
    key = f"stand_in_{sample.name}"
    if key not in st.session_state:
        st.session_state[key] = _of_sample(sample)
    return cast(Workspace, st.session_state[key])

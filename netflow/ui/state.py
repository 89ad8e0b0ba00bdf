"""One visitor's network and choices. They live in the Streamlit session, so they carry over between pages."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import streamlit as st

from netflow.model.errors import NetflowError
from netflow.model.network import Network
from netflow.samples import Sample, samples

T = TypeVar("T")

FIRST_SAMPLE = "plants_to_shops"
_MOST_REMEMBERED = 16


@dataclass(eq=False)
class Workspace:
    """A network with the choices made for it, and what has been worked out from it."""

    network: Network
    settings: dict[str, Any] = field(default_factory=dict)
    """Such as ``problem``, ``sources`` and ``sinks``. Pages that share a choice use the same key."""
    sample: str | None = None
    """The sample's name, while the network is an unchanged sample."""
    serial: int = field(default_factory=lambda: _next_serial())
    _remembered: OrderedDict[Hashable, object] = field(default_factory=OrderedDict)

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
    return Workspace(sample.network, dict(sample.settings), sample.name)


def current() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = _of_sample(samples()[FIRST_SAMPLE])
    return cast(Workspace, st.session_state["workspace"])


def open_network(network: Network, settings: Mapping[str, Any] | None = None) -> None:
    """Makes this the visitor's network. Call it only when they ask for that."""
    _replace(Workspace(network, dict(settings or {})))


def update_network(network: Network) -> None:
    """An edit of the visitor's network, which keeps the choices made for it."""
    _replace(Workspace(network, dict(current().settings)))


def open_sample(sample: Sample) -> None:
    _replace(_of_sample(sample))


def _replace(workspace: Workspace) -> None:
    st.session_state["workspace"] = workspace


def stand_in(sample: Sample) -> Workspace:
    """A sample for a page to show, which leaves the visitor's network as it is."""
    key = f"stand_in_{sample.name}"
    if key not in st.session_state:
        st.session_state[key] = _of_sample(sample)
    return cast(Workspace, st.session_state[key])

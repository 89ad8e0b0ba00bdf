"""The browser's address: it is followed when a visit begins, and from then on a lesson's player keeps it up to date.

Streamlit sends the address back with each rerun. By then it only repeats what is on show, or what was until just now,
so it must not be followed again.
"""

from dataclasses import dataclass

import streamlit as st

from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.samples import Sample, samples_for
from netflow.ui.canvas import Scene
from netflow.ui.shell import common, links, messages, state
from netflow.ui.shell.common import Common
from netflow.ui.shell.routes import HOME, ROUTES, Route
from netflow.ui.shell.state import Workspace

_KEY = "arrival"


@dataclass
class _Arrival:
    """What is left to do for the address with which the visit began."""

    link: links.Link | None = None
    scene: Scene | None = None
    """The run that was opened at its frame."""
    awaits_network: bool = False
    """The address named no network, so its frame is for the one that the browser has kept."""
    common: Common | None = None
    damaged: dict[str, str] | None = None
    error: str = ""


def follow(route: Route) -> Common | None:
    """Opens what the address names. A damaged link shows its error until something else is opened.

    In the first run of a visit to a lesson, returns what it has in common with other visits by this address.
    """
    parameters = st.query_params.to_dict()
    if is_first_run := _KEY not in st.session_state:
        st.session_state[_KEY] = _arrive(route, parameters)
        if route is HOME and not state.is_untouched():
            # A link to Home that names a network asks for its answer, and such links have been handed out.
            is_boundary = state.current().settings.get("problem") == Problem.FRONTIER
            st.switch_page(ROUTES["efficient_boundary" if is_boundary else "plan"].file)
    arrival = _arrival()
    if arrival.damaged != parameters:
        arrival.damaged = None
    if arrival.damaged:
        messages.error(f"{arrival.error} Your network is unchanged.")
    return arrival.common if is_first_run else None


def _arrival() -> _Arrival:
    arrival: _Arrival = st.session_state[_KEY]
    return arrival


def _arrive(route: Route, parameters: dict[str, str]) -> _Arrival:
    try:
        link = links.parse(parameters)
    except InputError as error:
        return _Arrival(damaged=parameters, error=str(error))
    shared = common.join(route, parameters, _is_small_and_public(link)) if route.has_lesson else None
    if link is None:
        return _Arrival(common=shared)
    link = links.on_page(link, route.name)
    if link.source is None:
        for sample in samples_for(route.name)[:1]:
            state.stand_in(sample).settings.update(link.settings)
    else:
        if isinstance(link.source, Sample):
            state.open_sample(link.source)
        else:
            state.open_network(link.source, is_project=False)
        state.current().settings.update(link.settings)
    return _Arrival(link, awaits_network=link.source is None, common=shared)


def _is_small_and_public(link: links.Link | None) -> bool:
    """A horizon is the one choice that can make a sample's answer large."""
    return link is None or not (isinstance(link.source, Network) or link.settings.keys() & {"horizon", "horizons"})


def first_frame(scene: Scene) -> int:
    """The frame on which a run opens: the address's for the first run that is shown, and otherwise 0."""
    arrival = _arrival()
    if arrival.scene is None or arrival.awaits_network:
        arrival.scene = scene
        arrival.awaits_network &= state.is_untouched()
    return arrival.link.first_frame(scene) if arrival.link and arrival.scene is scene else 0


def query(shown: Workspace) -> str | None:
    """What the address should hold for this lesson, but for the frame. None leaves a damaged link in place.

    It names no network if the visitor's own is too large for a link, or if a sample stands in for it. A refresh then
    brings their network back from the browser, and does not replace it.
    """
    if _arrival().damaged:
        return None
    own = state.current()
    if shown.sample and shown.sample != own.sample:
        return links.query(shown.network, shown.sample, shown.settings) if own.sample else links.choices(shown.settings)
    return links.query(own.network, own.sample, own.settings) or ""

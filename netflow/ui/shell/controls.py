"""The top of a page: which network it shows, its title, and the choices that carry over between pages."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypedDict, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from netflow.model.errors import InputError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.options import Options
from netflow.model.validation import validate
from netflow.samples import samples_for
from netflow.solving import choice
from netflow.solving.horizon_search import is_timed, suggested_horizon
from netflow.solving.methods import Method
from netflow.solving.posing import pose
from netflow.solving.result import Result
from netflow.ui.shell import app_wording, fixed_openings, lesson, messages, state
from netflow.ui.shell.state import Workspace

T = TypeVar("T")

PROBLEM_NAMES = {
    Problem.MIN_COST: "Meet demand at least cost",
    Problem.MIN_COST_MAX_FLOW: "Cheapest maximum flow",
    Problem.MAX_FLOW: "Maximum flow",
    Problem.FRONTIER: "Efficient boundary",
    Problem.MULTICOMMODITY_MIN_COST: "Route every commodity",
    Problem.MULTICOMMODITY_MAX_FLOW: "Most flow of all commodities",
}
MOST_OPTIONS = 2_000


def header(title: str) -> DeltaGenerator:
    """The title, and a row beside it for the page's controls."""
    row = st.container(horizontal=True, vertical_alignment="bottom", key="page_header")
    row.title(title, anchor=False, width="stretch")
    return row


def workspace_for(page: str, check: Callable[[Network], object]) -> Workspace:
    """The visitor's network; or, if ``check`` raises an InputError, the page's own sample and a line that says why.

    If only its open-or-closed choices are in the way, the visitor may have the network with its openings fixed.
    """
    workspace = state.current()
    try:
        workspace.remember("valid", lambda: validate(workspace.network))
        if not len(workspace.network.arcs):
            raise InputError("It has no arcs yet.")
        try:
            check(workspace.network)
        except fixed_openings.HasChoicesError:
            if (fixed := _with_fixed_openings(workspace, fixed_openings.SETTING)) is workspace:
                raise
            return fixed
    except InputError as error:
        sample = samples_for(page)[0]
        messages.info(_why_a_sample(workspace, sample.title, error))
        lesson.note_stand_in(sample.title)
        return state.stand_in(sample)
    return workspace


def _why_a_sample(workspace: Workspace, shown: str, error: InputError) -> str:
    """A visitor who has only opened samples has nothing to correct, so is not told how to."""
    showing, title = f'Showing the sample "{shown}"', workspace.network.title
    if workspace.sample is not None and not isinstance(error, fixed_openings.HasChoicesError):
        return f'{showing}, which suits this page better than "{title}".'
    own = f'"{title}"' if title else "your network"
    return f"{showing} in place of {own}. {app_wording.plain(error.faults[0])}"


def offer_fixed_openings(
    workspace: Workspace, problem: Problem, method: Method, setting: str = fixed_openings.SETTING
) -> Workspace:
    """For a page that answers with choices too, but can show the method's steps only without them."""
    if not fixed_openings.only_choices_stop(workspace.network, problem, method):
        return workspace
    try:
        return _with_fixed_openings(workspace, setting)
    except InputError as error:
        messages.info(app_wording.plain(error))
        return workspace


def _with_fixed_openings(workspace: Workspace, setting: str) -> Workspace:
    """The offer. Until the visitor takes it, the workspace stays as it is."""
    if not switch(workspace, setting, fixed_openings.LABEL):
        return workspace
    fixed, description = fixed_openings.fixed(workspace)
    messages.info(description)
    return fixed


def takes(method: Method) -> Callable[[Network], None]:
    """A check for ``workspace_for`` that raises an InputError if the method can't take the network."""
    options = Options(method=method)

    def check(network: Network) -> None:
        problem = choice.suggested_problem(network, options)
        choice.check_options(network, problem, options)
        choice.check_fields(fixed_openings.without_choices(network), problem, method)
        if network.commodities:
            try:
                pose(network, problem)
            except InputError:
                raise InputError("Only its commodities have sources and sinks: see the Multicommodity page.") from None
        try:
            choice.check_fields(network, problem, method)
        except InputError as error:
            raise fixed_openings.HasChoicesError(*error.faults) from None

    return check


class Binding(TypedDict):
    key: str
    on_change: Callable[[], None]


def bind(workspace: Workspace, setting: str, shown: object, variant: str = "") -> Binding:
    """The keywords that make a widget show ``shown`` and write its changes to the setting, which outlives the page.

    A different ``variant`` makes it a new widget, as is needed when its options change.
    """
    key = workspace.key(f"{setting}_{variant}" if variant else setting)
    st.session_state[key] = shown

    def keep() -> None:
        chosen = st.session_state[key]
        workspace.settings[setting] = tuple(chosen) if isinstance(chosen, list) else chosen

    return {"key": key, "on_change": keep}


def _bind_option(workspace: Workspace, setting: str, options: Sequence[T], default: T, variant: str = "") -> Binding:
    kept = workspace.settings.get(setting)
    return bind(
        workspace, setting, options[options.index(kept)] if kept in options else default, f"{len(options)}{variant}"
    )


def select(
    workspace: Workspace,
    setting: str,
    label: str,
    names: Mapping[T, str],
    default: T,
    width: int = 200,
    variant: str = "",
) -> T:
    """A drop-down list for a setting. ``variant`` tells apart lists of the same length, as in ``bind``."""
    binding = _bind_option(workspace, setting, list(names), default, variant)
    return st.selectbox(label, list(names), format_func=names.__getitem__, width=width, **binding)


def segments(workspace: Workspace, setting: str, views: Sequence[str]) -> str:
    """A row of buttons for a setting that chooses among views."""
    binding = _bind_option(workspace, setting, views, views[0])
    return st.segmented_control("View", views, required=True, label_visibility="collapsed", **binding) or views[0]


def switch(workspace: Workspace, setting: str, label: str) -> bool:
    return st.toggle(label, **bind(workspace, setting, bool(workspace.settings.get(setting))))


def problem(workspace: Workspace, method: Method, among: Sequence[Problem] = ()) -> Problem:
    """Which problem to solve and, for the maximum flows, between which nodes."""
    names = {p: PROBLEM_NAMES[p] for p in among or posed_by(workspace.network) if p in method.spec.problems}
    suggested = choice.suggested_problem(workspace.network, Options(method=method), among=names)
    chosen = select(workspace, "problem", "Problem", names, suggested, 230)
    if chosen.maximises_flow and not chosen.is_multicommodity:
        terminals(workspace)
    return chosen


def posed_by(network: Network) -> list[Problem]:
    """The problems for which the network has the data."""
    lacking = [] if network.cost2_name is not None else [Problem.FRONTIER]
    return [p for p in PROBLEM_NAMES if p not in lacking and (network.commodities or not p.is_multicommodity)]


def horizon(workspace: Workspace, default: int | None = None) -> int | None:
    """Asks for the last period. Without a default the box may be left empty, which solves without time."""
    network, kept = workspace.network, workspace.settings.get("horizon")
    if network.period_names and default is not None:
        periods = sorted({*range(len(network.period_names)), default, default if kept is None else int(kept)})
        names = {period: network.period_name(period) for period in periods}
        return int(select(workspace, "horizon", "Horizon", names, default, 150))
    binding = bind(workspace, "horizon", default if kept is None else kept, str(default))
    chosen = st.number_input("Horizon", 0, value=None, step=1, placeholder="None", width=130, **binding)
    return None if chosen is None else int(chosen)


def offer_horizon(workspace: Workspace, result: Result) -> None:
    """A button for the shortest horizon that works, if the one given is too short."""
    if (shortest := result.shortest_horizon) is not None:
        st.button(f"Use a horizon of {shortest:,}", on_click=workspace.settings.update, args=({"horizon": shortest},))


def horizon_if_timed(workspace: Workspace) -> int | None:
    """The horizon, for a network that has times. It can be left empty unless some arcs or amounts have a period."""
    network = workspace.network
    if not is_timed(network):
        return None
    is_dated = network.last_dated_period is not None or (network.arcs.period != EVERY_PERIOD).any()
    return horizon(workspace, suggested_horizon(network) if is_dated else None)


def terminals(workspace: Workspace) -> None:
    with st.popover("Sources and sinks"):
        for setting in ("sources", "sinks"):
            nodes(workspace, setting, setting.capitalize(), "Decided by the data")


def nodes(workspace: Workspace, setting: str, label: str, placeholder: str, most: int | None = None) -> list[str]:
    """A choice of nodes, kept in the settings. In a large network any name may be typed."""
    names, kept = workspace.network.nodes.names, list(workspace.settings.get(setting, ()))
    return st.multiselect(
        label,
        list(dict.fromkeys([*kept, *names[:MOST_OPTIONS]])),
        placeholder=placeholder,
        max_selections=most,
        accept_new_options=len(names) > MOST_OPTIONS,
        **bind(workspace, setting, kept),
    )

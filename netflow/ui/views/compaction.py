"""The parts of the Compaction page: the run that it shows, and what becomes of the result."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

import netflow
from netflow import formats
from netflow.compaction import Compaction, Compactor
from netflow.compaction.steps import Rewrite
from netflow.formats import tabulation
from netflow.model.errors import InputError, LimitError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.model.numbers import show
from netflow.model.options import Watch
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.trace import check_stepping_size
from netflow.solving.result import Result
from netflow.ui.canvas import Scene
from netflow.ui.scenes import compaction as scenes
from netflow.ui.shell import messages, solving, state, tables
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace

MOST_SOLVES = 60
"""In a longer run the maximum is solved at about this many evenly spaced steps."""

Picks = tuple[Rewrite, ...]


@dataclass(frozen=True, eq=False)
class CompactionOutcome:
    compaction: Compaction
    maxima: tuple[str, ...]
    """At the start and after each step, each solved afresh. Empty where it was not solved."""
    before: Result | None
    after: Result | None
    remarks: tuple[str, ...]

    def scene(self) -> Scene:
        return scenes.scene(self.compaction, self.maxima)


def needs_compacting(network: Network) -> None:
    """A check for ``workspace_for``. The visitor's network stays if its terminals are chosen, or need to be."""
    workspace = state.current()
    if any(terminals(workspace)) or why_no_steps(network):
        return
    try:
        compactor = Compactor(network)
    except InputError:
        return
    if not compactor.moves():
        raise InputError(" ".join(["It is compact already.", *compactor.result().notices]))


def why_no_steps(network: Network) -> str:
    try:
        check_stepping_size(len(network.nodes), len(network.arcs))
    except LimitError as limit:
        return f"{limit} It was compacted in one go."
    return ""


def run_for(workspace: Workspace, picks: Picks | None) -> CompactionOutcome:
    """A student's steps and no more; or, with None, the whole compaction."""
    chosen = terminals(workspace)
    key = ("compaction", chosen, None if picks is None else tuple(map(id, picks)))
    return solving.remembered(workspace, key, partial(work_out, workspace.network, *chosen, picks))


def work_out(
    network: Network, sources: tuple[str, ...], sinks: tuple[str, ...], picks: Picks | None, watch: Watch
) -> CompactionOutcome:
    compactor, no_steps = Compactor(network, sources, sinks, watch), why_no_steps(network)
    for step in picks or ():
        compactor.apply(step)
    if picks is None:
        compactor.finish()
    compaction = compactor.result(record=not no_steps)
    steps = compaction.trace or ()

    def most(which: Network, **terminals: tuple[str, ...]) -> Result:
        watch.tick("Solving for the maximum flow")
        return netflow.solve(which, Problem.MAX_FLOW, time_limit=watch.seconds_left, **terminals)  # type: ignore[arg-type]

    maxima = [""] * (len(steps) + 1)
    try:
        before, after = most(network, sources=sources, sinks=sinks), most(compaction.network)
    except InputError as error:
        return CompactionOutcome(
            compaction, tuple(maxima), None, None, (no_steps, f"No maximum flow is shown. {error}")
        )
    maxima[0], maxima[-1] = _value(before), _value(after)
    if len(steps) > 1:
        replay, stride = Compactor(network, sources, sinks), -(-len(steps) // MOST_SOLVES)
        for number, step in enumerate(compactor.steps[:-1], 1):
            replay.apply(step)
            if number % stride == 0:
                maxima[number] = _value(most(replay.graph.network()))
    return CompactionOutcome(compaction, tuple(maxima), before, after, (no_steps,))


def _value(result: Result) -> str:
    if result.flow_value is not None:
        return show(result.flow_value)
    return "∞" if result.status is Status.UNBOUNDED else "none"


def terminals(workspace: Workspace) -> tuple[tuple[str, ...], tuple[str, ...]]:
    chosen = solving.terminals(workspace, Problem.MAX_FLOW)
    return chosen["sources"], chosen["sinks"]


def maxima(run: CompactionOutcome) -> str:
    return f"Maximum flow: {_value(run.before)} before, {_value(run.after)} after." if run.before and run.after else ""


def use_result(workspace: Workspace, run: CompactionOutcome) -> None:
    title = workspace.network.title or "Network"
    title = f"{title.removesuffix(' (compact)')} (compact)"
    network = replace(run.compaction.network, title=title, notices=guesses(workspace.network.notices))
    with st.popover("Use the result"):
        for kind, name in (("JSON", "compact.json"), ("Excel", "compact.xlsx")):
            tables.download(f"Download the network ({kind})", name, partial(_file, network, name))
        if st.button("Carry it to the other pages", icon=":material/arrow_forward:"):
            # Its terminals are roles now, and the other settings may name arcs or nodes that are gone.
            state.open_network(network, {k: v for k, v in workspace.settings.items() if k in ("problem", "horizon")})
            st.switch_page(ROUTES["maximum_flow"].file)
        messages.note("It replaces the open network, starting on the Maximum flow page.")


def _file(network: Network, name: str) -> bytes:
    return formats.export(network, name).single().data


def show_tables(run: CompactionOutcome) -> None:
    """The compact network with a maximum flow, and that flow mapped back."""
    flows = None if run.after is None else run.after.flows
    compaction = run.compaction
    networks = {"compact_arcs": (compaction.network, flows)}
    if flows is not None:
        networks["flow_mapped_back"] = (compaction.original, compaction.expand(flows))
    st.header("The result in full", anchor=False)
    titles = [name.replace("_", " ").capitalize() for name in networks]
    for tab, (name, (network, flow)) in zip(st.tabs(titles), networks.items(), strict=True):
        table: Table = {**tabulation.arc_table(network), **({} if flow is None else {"maximum_flow": flow})}
        with tab:
            tables.show(name, table)

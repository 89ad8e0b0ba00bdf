"""The parts of the Compaction page: the run that it shows, and what becomes of the result."""

from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from netflow.compaction import Compaction, Compactor
from netflow.compaction.steps import Rewrite
from netflow.formats import tabulation
from netflow.model.errors import InputError, LimitError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.model.numbers import show
from netflow.model.options import Options, Watch
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.trace import check_stepping_size
from netflow.solve import solve_with
from netflow.solving.result import Result
from netflow.teaching.games.compaction import CompactionGame
from netflow.ui.classroom import game_panel
from netflow.ui.classroom.compaction import board
from netflow.ui.shell import app_wording, messages, solving, state, tables
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace

MOST_SOLVES = 60
"""In a longer run the maximum is solved at about this many evenly spaced steps."""

Picks = tuple[Rewrite, ...]


@dataclass(frozen=True, eq=False)
class CompactionOutcome:
    compaction: Compaction
    maxima: tuple[str, ...]
    """The maximum flow as text, at the start and after each step. Empty where it was not solved."""
    before: Result | None
    after: Result | None
    remarks: tuple[str, ...]


def needs_compacting(network: Network) -> None:
    """A check for ``workspace_for`` that refuses a network which is compact already.

    It is skipped if the visitor has chosen sources or sinks, or has yet to choose them.
    """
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
    """The outcome of the steps that a student picked or, if ``picks`` is None, of the whole compaction."""
    chosen = terminals(workspace)
    key = ("compaction", chosen, None if picks is None else tuple(map(id, picks)))
    return solving.remembered(workspace, key, partial(work_out, workspace.network, *chosen, picks))


def play(workspace: Workspace) -> CompactionOutcome | None:
    """Lets the student compact the network. Returns the outcome once no rule is left to apply."""
    chosen = terminals(workspace)
    match = game_panel.match_for(workspace, ("compaction", chosen), lambda: CompactionGame(workspace.network, *chosen))
    run = run_for(workspace, tuple(match.game.compactor.steps)) if match.game.is_over else None
    game_panel.show(workspace, match, board, maxima(run) if run else "")
    return run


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

    def most(which: Network, sources: tuple[str, ...] = (), sinks: tuple[str, ...] = ()) -> Result:
        watch.tick("Solving for the maximum flow")
        # Only the value is shown, so no search for a longer horizon is needed.
        options = Options(sources=sources, sinks=sinks, advise=False, watch=Watch(watch.seconds_left))
        return solve_with(which, Problem.MAX_FLOW, options)

    maxima = [""] * (len(steps) + 1)
    try:
        before, after = most(network, sources=sources, sinks=sinks), most(compaction.network)
    except InputError as error:
        return CompactionOutcome(
            compaction, tuple(maxima), None, None, (no_steps, f"No maximum flow is shown. {app_wording.plain(error)}")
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
            tables.download_network(f"Download the network ({kind})", name, network)
        if st.button("Carry it to the other pages", icon=":material/arrow_forward:"):
            # Its terminals are roles now, and the other settings may name arcs or nodes that are gone.
            state.open_network(network, {k: v for k, v in workspace.settings.items() if k in ("problem", "horizon")})
            st.switch_page(ROUTES["maximum_flow"].file)
        messages.note("It opens as a new project, on the Maximum flow page.")


def show_tables(run: CompactionOutcome) -> None:
    """The compact network with a maximum flow, and that flow mapped back."""
    compaction = run.compaction
    shown: dict[str, Table] = {"compact_arcs": tabulation.arc_table(compaction.network)}
    if run.after is not None and (flows := run.after.flows) is not None:
        shown["compact_arcs"] = {**shown["compact_arcs"], "maximum_flow": flows}
        if run.after.horizon is None:  # Totals over time don't say which of the merged arcs carried them.
            original = tabulation.arc_table(compaction.original)
            shown["flow_mapped_back"] = {**original, "maximum_flow": compaction.expand(flows)}
    st.header("The result in full", anchor=False)
    tables.in_tabs(shown)

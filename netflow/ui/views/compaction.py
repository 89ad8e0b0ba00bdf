"""The parts of the Compaction page: the run that it shows, and what becomes of the result."""

from dataclasses import replace
from functools import partial

import streamlit as st

from netflow.compaction import Compactor
from netflow.formats import tabulation
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.model.tables import Table
from netflow.teaching.games.compaction import CompactionGame
from netflow.ui.classroom import game_panel
from netflow.ui.classroom.compaction import board
from netflow.ui.shell import messages, solving, state, tables
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from netflow.ui.views.compaction_run import CompactionOutcome, Picks, maximum_text, why_no_steps, work_out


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


def terminals(workspace: Workspace) -> tuple[tuple[str, ...], tuple[str, ...]]:
    chosen = solving.terminals(workspace, Problem.MAX_FLOW)
    return chosen["sources"], chosen["sinks"]


def maxima(run: CompactionOutcome) -> str:
    if not (run.before and run.after):
        return ""
    return f"Maximum flow: {maximum_text(run.before)} before, {maximum_text(run.after)} after."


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

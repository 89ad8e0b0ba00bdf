"""The network simplex on the Minimum cost page, from the first tree that the visitor chose."""

from enum import StrEnum

from streamlit.delta_generator import DeltaGenerator

from netflow.algorithms.network_simplex.steps import SimplexTrace
from netflow.model.instance import Problem
from netflow.model.options import EnteringRule
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.first_tree import dear_tree
from netflow.teaching.games.game import MOST_ARCS
from netflow.ui.classroom import own_tree
from netflow.ui.shell import controls, messages, solving
from netflow.ui.shell.state import Workspace

SETTING = "first_tree"


class Start(StrEnum):
    FEASIBLE = "feasible"
    OWN = "own"
    BIG_M = "big-m"


_NAMES = {Start.FEASIBLE: "Real arcs", Start.OWN: "My own", Start.BIG_M: "Big M"}


def choose_start(workspace: Workspace) -> Start:
    start = controls.select(workspace, SETTING, "First tree", _NAMES, Start.FEASIBLE, 125)
    # Links always name it: one that doesn't is from the time when there was only big M.
    workspace.settings[SETTING] = start
    return start


def run(
    workspace: Workspace, problem: Problem, rule: EnteringRule, start: Start, row: DeltaGenerator
) -> tuple[Result, str] | None:
    """Like ``solving.stepped``. None while the visitor is still choosing a tree, whose button goes in ``row``."""
    big_m, why_no_steps = solving.stepped(workspace, problem, Method.NETWORK_SIMPLEX, entering_rule=rule)
    if start is Start.BIG_M or not isinstance(big_m.trace, SimplexTrace):
        return big_m, why_no_steps
    form, question = big_m.trace.form, ("first tree", problem, *solving.terminals(workspace, problem).values())
    basis = solving.remembered(workspace, question, lambda watch: dear_tree(form, watch))
    if basis is None:
        messages.note("No tree of real arcs has a feasible flow here, so the run starts from big M.")
        return big_m, why_no_steps
    if start is Start.OWN and len(form.problem.tail) > MOST_ARCS:
        messages.note(f"A tree of your own is for networks of up to {MOST_ARCS} arcs, so one was chosen for you.")
    elif start is Start.OWN:
        if (basis := own_tree.chosen(workspace, form, big_m.chain, basis)) is None:
            return None
        with row:
            own_tree.offer_change(workspace)
    return solving.stepped(workspace, problem, Method.NETWORK_SIMPLEX, entering_rule=rule, start=basis)

"""The parts of the Multicommodity page."""

import streamlit as st

from netflow.algorithms.gub.steps import GubTrace
from netflow.model import limits
from netflow.model.instance import AMOUNTS, CHOICES, RECIPES, SHARES, SITES, YIELDS, Problem
from netflow.model.network import Network
from netflow.solving.methods import Method
from netflow.solving.posing import without_demand
from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.multicommodity import MOST_LANES, load_chart, order_chart
from netflow.ui.scenes import multicommodity
from netflow.ui.shell import controls, drawing, lesson, messages, player
from netflow.ui.shell.state import Workspace

PLAN, STEPS = "Plan", "Steps (GUB)"
_ALL = -1
_MOST_ARCS_FOR_A_LESSON = 40


def problems(network: Network) -> list[Problem]:
    """Only the maximum flow can be asked for if a commodity has no demand."""
    return [p for p in Problem if p.is_multicommodity and (p.maximises_flow or not without_demand(network))]


def offer_steps(workspace: Workspace) -> Workspace:
    """With open-or-closed choices there are steps only once the openings are fixed."""
    problem = Problem.MULTICOMMODITY_MIN_COST
    linear = controls.offer_fixed_openings(workspace, problem, Method.GUB, "fix_openings_for_gub")
    if linear is not workspace:
        linear.settings.setdefault("multicommodity_view", STEPS)
    return linear


def choose_view(workspace: Workspace, horizon: int | None) -> str:
    """A small network opens on its steps, unless it is a supply chain."""
    network = workspace.network
    features = {field.feature for field in network.fields_in_use}
    if horizon is not None or features & (SHARES | YIELDS | RECIPES | CHOICES):
        return PLAN
    small = len(network.arcs) <= _MOST_ARCS_FOR_A_LESSON and len(network.commodities) <= multicommodity.MOST_COLOURS
    is_lesson = small and not (features & (SITES | AMOUNTS) or network.amounts)
    names = {PLAN: PLAN, STEPS: STEPS}
    return controls.select(workspace, "multicommodity_view", "View", names, STEPS if is_lesson else PLAN, 150)


def choose_commodity(workspace: Workspace) -> int | None:
    names = {_ALL: "All together"} | {number: c.name for number, c in enumerate(workspace.network.commodities)}
    chosen = controls.select(workspace, "commodity", "Commodity", names, _ALL, 170)
    return None if chosen == _ALL else chosen


def steps(workspace: Workspace, result: Result, trace: GubTrace) -> None:
    drawing.show_run(workspace, result)
    lesson.fold()
    st.header("Size of the matrix", anchor=False)
    messages.note("The rows of S₁ after each pivot, against those of the whole basis in the plain simplex method.")
    frame.show(order_chart(trace), "order_of_the_basis")


def plan(workspace: Workspace, result: Result, only: int | None) -> None:
    if len(result.network.arcs) > limits.DRAWING_ARCS:
        if only is None or result.flows is None:
            drawing.show_answer(workspace, result)
            return
        messages.note("Too large to draw whole: showing the arcs that this commodity uses.")
    elif only is None and result.flows is not None and len(result.network.commodities) > multicommodity.MOST_COLOURS:
        messages.note("There are more commodities than colours, so the totals are drawn. Choose one to see its flow.")
    player.show(workspace, workspace.derived(result, multicommodity.scene, only), key="answer", height=520)


def loads(result: Result) -> None:
    if result.flows is not None and (used := int(result.flows.nonzero().sum())):
        st.header("Load by commodity", anchor=False)
        if used > MOST_LANES:
            messages.note(f"The {MOST_LANES} fullest of the {used:,} lanes in use.")
        frame.show(load_chart(result), "load_by_commodity")

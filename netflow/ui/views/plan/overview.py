"""The plan as a map or a drawing, beside its cost by kind or the flows of one place."""

import numpy as np
import streamlit as st

from netflow import maps
from netflow.analysis import Analysis, use
from netflow.model import limits
from netflow.model.network import Network
from netflow.solving.result import Result
from netflow.ui.charts import map as map_chart
from netflow.ui.scenes import answer
from netflow.ui.shell import controls, messages, player
from netflow.ui.shell.state import Workspace
from netflow.ui.views.plan import parts, wording

HEIGHT = 410
_PLACE, _COLOUR = "plan_place", "plan_colour"


def show(workspace: Workspace, result: Result, analysis: Analysis) -> None:
    network = result.network
    left, right = st.columns([5, 3])
    with right:
        with st.container(horizontal=True):
            place, colour = _chosen_place(workspace, analysis), _chosen_colour(workspace, network)
        if place is not None:
            _flows_of(analysis, network.nodes.index[place])
        elif "cost_by_kind" in analysis and len(analysis["cost_by_kind"]) > 1:
            messages.text("Where the money goes", bold=True)
            parts.chart("cost_by_kind", analysis["cost_by_kind"], "cost")
        else:
            parts.titled("lanes", analysis["lanes"].keeping("from", "to", "flow", "percent_used", "total_cost"))
    with left:
        picture(workspace, result, colour, place)


def picture(workspace: Workspace, result: Result, colour: str | None = None, place: str | None = None) -> None:
    network = result.network
    if not suits_a_map(network):
        focus = None
        if len(network.arcs) > limits.DRAWING_ARCS:
            focus = network.nodes.index.get(place or "")
            messages.note(wording.everyday(network)(answer.describe_part(result, focus)))
        player.show(workspace, workspace.derived(result, answer.scene, focus, None), key="answer", height=HEIGHT)
        return

    def choose(name: str) -> None:
        workspace.settings[_PLACE] = name

    on_click = choose if result.status.has_plan else None
    map_chart.show(maps.plan_map(result, colour, place), "map", on_click, HEIGHT)


def suits_a_map(network: Network) -> bool:
    """A small network that was only laid out on a page reads better as a drawing, with a number on each lane."""
    is_a_sketch = (
        not network.geographic and len(network.arcs) < answer.CROWDED_ARCS and not maps.colour_choices(network)
    )
    return maps.has_positions(network) and not is_a_sketch


def _chosen_place(workspace: Workspace, analysis: Analysis) -> str | None:
    """Sites come before customers. In a large network any name may be typed."""
    nodes, kept = workspace.network.nodes, workspace.settings.get(_PLACE)
    first = np.argsort(~use.are_sites(analysis.plan), kind="stable")[: controls.MOST_OPTIONS]
    known = [kept] if kept in nodes.index else []
    chosen: str | None = st.selectbox(
        "Show the flows of",
        list(dict.fromkeys([*(nodes.names[node] for node in first.tolist()), *known])),
        index=None,
        placeholder="Click or choose a place" if suits_a_map(workspace.network) else "Choose a place",
        accept_new_options=len(nodes) > controls.MOST_OPTIONS,
        **controls.bind(workspace, _PLACE, kept if known else None),
    )
    if kept is not None and not known:
        messages.note(f'No place is named "{kept}".')
    return chosen


def _chosen_colour(workspace: Workspace, network: Network) -> str | None:
    if not suits_a_map(network) or not (labels := maps.colour_choices(network)):
        return None
    names = {label: label for label in labels} | {"": "One colour"}
    return controls.select(workspace, _COLOUR, "Colour by", names, labels[0], 140) or None


def _flows_of(analysis: Analysis, node: int) -> None:
    plan, quantity = analysis.plan, analysis.units.quantity
    start, end = plan.ends
    received, sent = plan.arrivals.take(end == node).sum(), abs(plan.flows.amount).take(start == node).sum()
    name = plan.instance.network.nodes.names[node]
    if not (received or sent):
        messages.text(f"Nothing reaches or leaves {name} in this plan.", bold=True)
        return
    verb = "makes" if plan.instance.network.ingredient_counts[node] else "receives"
    doings = [f"{does} {quantity(amount)}" for does, amount in ((verb, received), ("sends", sent)) if amount]
    messages.text(f"{name} {' and '.join(doings)}.", bold=True)
    parts.table("flows_of_the_place", use.lanes(plan, at=node), height=290)

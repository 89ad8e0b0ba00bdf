"""A result as a still picture: its flows, or the proof that there are none."""

from dataclasses import replace

import numpy as np

from netflow.model import limits
from netflow.model.numbers import UNLIMITED
from netflow.model.solution import Status
from netflow.model.vector import Indices, indices
from netflow.model.wording import counted
from netflow.solving.result import Result
from netflow.ui.canvas import Mark, Scene, Style
from netflow.ui.scenes import network as look
from netflow.ui.scenes import sites

BUSIEST_ARCS = 300
"""How many arcs are drawn of a network that is too large to draw whole."""

CROWDED_ARCS = 60
"""From here on, labels move to the tooltips and arcs that carry nothing fade."""

Marked = tuple[tuple[int, ...], str]
"""Arcs to highlight in place of the proof, and their words in the legend."""

PROOF_NAMES = {
    Status.OPTIMAL: "limits the flow",
    Status.FEASIBLE: "limits the flow",
    Status.INFEASIBLE: "why there is no plan",
    Status.UNBOUNDED: "has no limit",
}


def drawn_arcs(result: Result, focus: int | None = None) -> Indices:
    """All arcs if they can be drawn. Otherwise those at the node ``focus``, or those of the proof and the busiest."""
    arcs = result.network.arcs
    if len(arcs) <= limits.DRAWING_ARCS:
        return np.arange(len(arcs))
    weight = np.zeros(len(arcs)) if result.flows is None else np.abs(result.flows.floats())
    weight[list(result.proof_arcs)] += weight.max() + 1
    if focus is None and result.flows is None:
        near = np.isin(arcs.tail, result.proof_nodes) | np.isin(arcs.head, result.proof_nodes)
        weight += near / 2
    among = np.flatnonzero(weight if focus is None else (arcs.tail == focus) | (arcs.head == focus))
    return np.sort(among[np.argsort(-weight[among], kind="stable")[:BUSIEST_ARCS]])


def describe_part(result: Result, focus: int | None) -> str:
    which = "that matter most to the answer" if focus is None else f"at {result.network.nodes.names[focus]}"
    return f"Too large to draw whole: showing the {counted(len(drawn_arcs(result, focus)), 'arc')} {which}."


def mark_proof(scene: Scene, result: Result) -> None:
    """Highlights the arcs that the proof names and, where there is no plan, its nodes."""
    scene.mark(Mark.PROOF, arcs=result.proof_arcs, nodes=() if result.status.has_plan else result.proof_nodes)


def scene(result: Result, focus: int | None = None, marked: Marked | None = None) -> Scene:
    blamed_arcs, blame = marked or (result.proof_arcs, PROOF_NAMES[result.status])
    network, chosen = result.network, drawn_arcs(replace(result, proof_arcs=blamed_arcs), focus)
    arcs = network.arcs.take(chosen)
    picture = Scene(network.title or "Network")
    ends = np.unique(np.concatenate([arcs.tail, arcs.head, indices([] if focus is None else [focus])])).tolist()
    whole = len(chosen) == len(network.arcs) and len(network.nodes) <= 2 * limits.DRAWING_ARCS
    nodes = look.add_nodes(picture, network, result.instance, None if whole else ends)
    priced = network.arcs.cost.any()
    numbers, blamed, closed = {}, set(blamed_arcs), sites.closed(result)
    for index, arc, tail, head in zip(chosen.tolist(), arcs, arcs.tail.tolist(), arcs.head.tolist(), strict=True):
        flow = None if result.flows is None else result.flows[index]
        # Over time a capacity is for one period, so it says nothing beside a total.
        capacity = UNLIMITED if result.horizon is not None and flow is not None else arc.capacity
        quiet = len(chosen) >= CROWDED_ARCS and index not in blamed
        idle = (quiet or tail in closed or head in closed) and not flow
        cost = arc.cost if priced else None
        label = look.flow_label(flow, capacity, cost, arc.ratio or arc.mix, look.lane_terms(arc))
        numbers[index] = picture.add_arc(
            nodes[tail],
            nodes[head],
            flow=float(flow or 0),
            label="" if quiet else label,
            tooltip=look.on_one_line(label) if quiet else look.bounds_tooltip(arc),
            style=Style.FADED if idle else Style.UPPER if flow and abs(flow) >= capacity else Style.PLAIN,
            undirected=arc.undirected,
        )
    sites.show_sites(picture, result, nodes)
    if result.flows is not None:
        picture.add_legend("flow", "flow")
    picture.add_legend(Style.UPPER, "full")
    picture.add_legend(Mark.PROOF, blame)
    cost_name = network.cost_name if priced else None
    legend = look.label_legend(result.flows is not None, cost_name)
    picture.add_legend(None, legend if result.horizon is None else legend.replace("flow/capacity", "total flow"))
    blamed_nodes = () if result.status.has_plan else result.proof_nodes
    picture.mark(
        Mark.PROOF,
        arcs=[numbers[arc] for arc in blamed_arcs if arc in numbers],
        nodes=[nodes[node] for node in blamed_nodes if node in nodes],
    )
    return picture

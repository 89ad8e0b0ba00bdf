"""A plan on the efficient boundary as a still picture, with what changes from its neighbour."""

from dataclasses import replace

from netflow.frontier import BoundaryPlan, sentences
from netflow.model.numbers import show
from netflow.model.vector import Vector
from netflow.ui.canvas import Mark, Scene
from netflow.ui.scenes import answer
from netflow.ui.scenes.network import lane_terms


def scene(plan: BoundaryPlan, neighbour: BoundaryPlan | None) -> Scene:
    """Costs go in the tooltips, which leaves the labels room for the changes."""
    network, arcs = plan.network, plan.network.arcs
    before = (neighbour or plan).flows
    assert plan.flows is not None and before is not None
    unpriced = replace(network, arcs=replace(arcs, cost=Vector.full(len(arcs))))
    picture = answer.scene(replace(plan, network=unpriced))
    picture.add_legend(Mark.CHANGED, "changed (by how much)")
    carried = abs(plan.flows)
    changes, changed = (carried - abs(before)).without_noise(carried, before), []
    first, second = sentences.criteria(network)
    for number, arc in enumerate(answer.drawn_arcs(plan).tolist()):
        costs = f"{first} {show(arcs.cost[arc])}, {second} {show(arcs.cost2[arc])}"
        picture.set_arc(number, tooltip=f"capacity {show(arcs.capacity[arc])}, {costs}{lane_terms(arcs[arc])}")
        if changes[arc]:
            label = f"flow {sentences.decimal(carried[arc])} ({sentences.signed(changes[arc])})"
            picture.set_arc(number, label=label)
            changed.append(number)
    picture.mark(Mark.CHANGED, arcs=changed)
    return picture

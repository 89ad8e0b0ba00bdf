"""The Predict question on the network simplex's entering arc."""

from collections.abc import Mapping

from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.model.numbers import Number, show
from netflow.ui.canvas import PanelTable, WhichArc
from netflow.ui.scenes.basis import BasisView

_ELIGIBLE = "is empty with a negative reduced cost, or full with a positive one"


def entering(
    basis: BasisView,
    reduced_costs: Mapping[int, Number],
    arc: int,
    takes_best: bool,
    view: str | None,
    front: PanelTable,
) -> WhichArc:
    """Unless the rule ``takes_best``, its choice rests on the order of the arcs, so any eligible arc is right."""
    outside = [other for other in reduced_costs if basis.state[other] is not ArcState.TREE]
    fixed = {other for other in outside if basis.lower[other] == basis.upper[other]}
    saving = {other: 0 if other in fixed else -basis.state[other] * reduced_costs[other] for other in outside}

    def fault(other: int) -> str:
        name = basis.arc_name(other)
        if other in fixed:
            return f"The bounds of {name} are equal, so its flow can't change."
        if saving[other] > 0:
            return f"{name} is eligible, but saves only {show(saving[other])} a unit."
        return f"{name} is {basis.state_name(other)}, and a reduced cost of {show(reduced_costs[other])} saves nothing."

    return WhichArc(
        "Which arc enters the tree? The rule takes the one that saves the most for each unit."
        if takes_best
        else "Pick an arc that could enter the tree: one that would save cost.",
        arc,
        ties=[other for other in outside if (saving[other] == saving[arc] if takes_best else saving[other] > 0)],
        why=f"An arc saves if it {_ELIGIBLE}." + f" The most saved is {show(saving[arc])} a unit." * takes_best,
        wrong={other: fault(other) for other in sorted(outside, key=lambda other: -saving[other])},
        otherwise="That arc is in the tree already.",
        view=view,
        front=front,
    )

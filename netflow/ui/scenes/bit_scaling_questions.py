"""The Predict questions of bit scaling. Each is made before the drawing takes its step."""

from netflow.algorithms.bit_scaling import steps
from netflow.algorithms.network_simplex.pivot_text import reduced_cost_sum
from netflow.model.numbers import show
from netflow.ui.canvas import HowMuch, PanelTable, WhichArc, WhichOf
from netflow.ui.scenes.auxiliary_network import FLOW, REDUCED, AuxiliaryView


def next_digit(step: steps.Doubled, digits: PanelTable) -> WhichArc:
    worth = show(2**step.digit)
    return WhichArc(
        f"The next phase brings in the binary digit worth {worth}. Pick an arc that gets a unit of capacity.",
        step.arcs[0],
        ties=step.arcs,
        why=f"An arc gets a unit if its capacity, in binary, has a 1 in the place worth {worth}.",
        otherwise="That arc has no 1 there.",
        view=FLOW,
        front=digits,
    )


def reduced_cost(view: AuxiliaryView, step: steps.Raised) -> HowMuch:
    cost = view.cost[step.arc]
    ends = [(view.names[node], view.potential[node]) for node in (view.tail[step.arc], view.head[step.arc])]
    return HowMuch(
        f"{view.arc_name(step.arc)}, which costs {show(cost)}, gets a unit of capacity. What is its reduced cost?",
        step.reduced_cost,
        why=f"Cost - π(from) + π(to) = {reduced_cost_sum(cost, *ends)}.",
        view=FLOW,  # The other view has the answer on the arc.
    )


def way_back(view: AuxiliaryView, search: steps.Search) -> WhichOf:
    start, goal, saving = view.names[view.head[search.arc]], view.names[view.tail[search.arc]], show(search.saving)
    return WhichOf(
        f"Is there a way with room from {start} back to {goal} whose reduced costs add up to less than {saving}? "
        "It may go against an arc that has flow.",
        "No" if search.path is None else "Yes",
        options=("Yes", "No"),
        why=f"No way with room gets to {goal} for less than {saving}, so no cycle pays."
        if search.path is None
        else f"The shortest is {view.route(search)}, at {show(search.stop)}.",
        view=REDUCED if view.has_reduced_costs else None,
    )


def new_potential(view: AuxiliaryView, step: steps.Repriced, distances: PanelTable) -> HowMuch:
    """At the farthest node that changes, as the nearest is at distance 0."""
    search = step.search
    node = max(step.potentials, key=search.distances.__getitem__)
    before, stop, distance = map(show, (view.potential[node], search.stop, search.distances[node]))
    return HowMuch(
        f"Each node that the search reached has its π raised by {stop} minus its distance. "
        f"What does π at {view.names[node]} become?",
        step.potentials[node],
        why=f"It was {before}, and its distance is {distance}: {before} + {stop} - {distance}.",
        front=distances,
    )

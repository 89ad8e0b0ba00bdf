"""The cost and the artificial flow after each pivot of a recorded run, for charts."""

from dataclasses import dataclass

from netflow.algorithms.network_simplex.steps import Pivoted, SimplexTrace, Started
from netflow.model.numbers import Number, simplest


@dataclass(frozen=True)
class Totals:
    cost: Number
    """On the network's own arcs."""
    artificial: Number
    """Flow that still passes through the root."""
    sent: Number
    """On the return arc of a maximum flow."""


def cost_by_pivot(trace: SimplexTrace) -> list[Totals]:
    """The totals at the start and after each pivot."""
    own_costs = list(trace.problem.cost[: trace.arc_count + len(trace.reverse_arcs)])
    into_root = trace.problem.head == len(trace.form.problem.supply)
    flows: dict[int, Number] = {}
    cost: Number = 0
    artificial: Number = 0
    history = []
    for step in trace:
        for arc, flow in step.flows.items():
            change, flows[arc] = flow - flows.get(arc, 0), flow
            cost += change * own_costs[arc] if arc < len(own_costs) else 0
            artificial += change if into_root[arc] else 0
        if isinstance(step, Started | Pivoted):
            sent = 0 if trace.form.return_arc is None else flows[trace.form.return_arc]
            history.append(Totals(simplest(cost), simplest(artificial), sent))
    return history

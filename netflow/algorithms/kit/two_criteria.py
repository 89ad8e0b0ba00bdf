"""An instance with two criteria as one balanced flow problem with two rows of costs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from netflow.algorithms.kit.standard_form import StandardForm, standard_form
from netflow.model.instance import Instance
from netflow.model.numbers import Number
from netflow.model.vector import Vector


@dataclass(frozen=True)
class TwoCriteria:
    form: StandardForm
    """The standard form, with the first cost."""
    cost2: Vector
    """The second cost of each working arc."""


def two_criteria(instance: Instance, flow_value: Number) -> TwoCriteria:
    """The standard form with both costs. For a maximum flow, the return arc is fixed at ``flow_value``, at no cost."""
    form = standard_form(instance)
    problem, cost2 = form.problem, standard_form(swapped(instance)).problem.cost
    if form.return_arc is None:
        return TwoCriteria(form, cost2)
    others = np.arange(len(cost2)) != form.return_arc
    # An approximate maximum may be a hair too low, and holding the flow to it would prove nothing more.
    upper = problem.upper if isinstance(flow_value, float) else problem.upper.where(others, flow_value)
    held = replace(problem, lower=problem.lower.where(others, flow_value), upper=upper, cost=problem.cost.where(others))
    return TwoCriteria(replace(form, problem=held), cost2.where(others))


def swapped(instance: Instance) -> Instance:
    """The instance with the second criterion as its cost."""
    network, arcs = instance.network, instance.network.arcs
    penalty = instance.terminals.penalty
    instance = replace(instance, terminals=replace(instance.terminals, penalty=penalty.where(penalty.unlimited)))
    nodes = replace(
        network.nodes, cost=network.nodes.cost2, cost2=network.nodes.cost, holding_cost=Vector.full(len(network.nodes))
    )
    names: dict[str, Any] = {"cost_name": network.cost2_name or "cost2", "cost2_name": network.cost_name}
    return replace(
        instance, network=replace(network, arcs=replace(arcs, cost=arcs.cost2, cost2=arcs.cost), nodes=nodes, **names)
    )

"""A named method can't choose which sites open. Its page offers to fix the openings, and to step through the rest."""

from dataclasses import replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.numbers import show
from netflow.model.options import Options
from netflow.model.solution import Status
from netflow.model.vector import Vector
from netflow.model.wording import counted, listed
from netflow.solving import choice
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.ui.shell import solving
from netflow.ui.shell.state import Workspace

SETTING, LABEL = "fix_openings", "Fix the openings and step through the rest"


class HasChoicesError(InputError):
    """The method would take the network, but for its open-or-closed choices."""


def without_choices(network: Network) -> Network:
    nodes, arcs = network.nodes, network.arcs
    nodes = replace(nodes, fixed_cost=Vector.full(len(nodes)), single_source=nodes.single_source & False)
    return replace(network, nodes=nodes, arcs=replace(arcs, fixed_cost=Vector.full(len(arcs))))


def only_choices_stop(network: Network, problem: Problem, method: Method) -> bool:
    """Whether the method takes the network's columns without its choices, and not with them."""

    def takes(which: Network) -> bool:
        try:
            choice.check_fields(which, problem, method)
        except InputError:
            return False
        return True

    return not takes(network) and takes(without_choices(network))


def fixed(workspace: Workspace) -> tuple[Workspace, str]:
    """The network that the best plan's openings leave, and what to tell the visitor about it."""
    problem = choice.suggested_problem(workspace.network, Options())
    result = solving.solved(workspace, problem, max_open=workspace.settings.get("max_open"))
    if (network := result.fixed_network) is None or not result.status.has_plan:
        raise InputError(f"There are no openings to fix. {result.summary}")
    # The two share their settings, so that a choice made on this page carries over to the others.
    held = workspace.remember((SETTING, id(result)), lambda: (result, Workspace(network, workspace.settings)))
    return held[1], _description(result)


def _description(result: Result) -> str:
    network, costs = result.network, result.costs or {}
    nodes, plan = network.nodes, "best plan" if result.status is Status.OPTIMAL else "best plan so far"
    closed = [
        name for name, cost in zip(nodes.names, nodes.fixed_cost, strict=True) if cost and name not in result.open
    ]
    choices = [f"opens {listed(result.open, 8) or 'no site'}"] * nodes.fixed_cost.any()
    choices += [f"closes {listed(closed, 8)}"] * bool(closed)
    if (gated := network.arcs.fixed_cost.nonzero()).any():
        used = int((gated & result.loads().nonzero()).sum())
        choices.append(f"uses {used:,} of {counted(int(gated.sum()), 'arc')} with a fixed cost")
    if single := [nodes.names[node] for node in np.flatnonzero(nodes.single_source).tolist()]:
        choices.append(f"keeps one arc into {listed(single)}")
    left_out = f" The fixed costs, {show(costs['fixed'])}, are left out below." if costs.get("fixed") else ""
    return f"The openings are fixed as in the {plan}, which {', and '.join(choices)}.{left_out}"

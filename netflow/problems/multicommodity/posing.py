"""The question as a static task, and the way from that task's arcs and nodes back to the user's."""

from dataclasses import dataclass

import numpy as np

from netflow.model.errors import InputError
from netflow.model.multicommodity import Flows, RoutingTask
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED
from netflow.model.task import Options, Problem
from netflow.model.vector import Indices, Vector
from netflow.model.wording import listed
from netflow.transforms.time_expansion import Expansion
from netflow.transforms.time_expansion.pruning import WAITING


@dataclass(frozen=True)
class Posed:
    """Over time, ``task`` is on the expanded network. Its commodities and their ends keep their order."""

    network: Network
    task: RoutingTask
    expansion: Expansion | None = None

    @property
    def static(self) -> RoutingTask:
        """The same question on the user's network, with time set aside."""
        return RoutingTask(self.network, self.task.problem)

    def own_arcs(self, arcs: Indices) -> Indices:
        """For each of these arcs of the task, the user's arc; or WAITING, for storage and mere links."""
        if self.expansion is None:
            return arcs
        origin = np.append(self.expansion.arc_origin, WAITING)
        return origin[np.minimum(arcs, len(origin) - 1)]

    def own_nodes(self, nodes: Indices) -> Indices:
        return nodes if self.expansion is None else self.expansion.node_origin[nodes]

    def own_prices(self, prices: Vector) -> Vector:
        """Over time, an arc's price is that of one more unit in every period."""
        arcs = self.own_arcs(np.arange(len(prices)))
        return prices.take(arcs != WAITING).sum_by(arcs[arcs != WAITING], len(self.network.arcs))

    def own_flows(self, flows: Flows) -> Flows:
        """Over time, totals for all periods; an undirected arc may then have an item for each direction."""
        if self.expansion is None:
            return flows
        flows = flows.take(self.own_arcs(flows.arc) != WAITING)
        amount = flows.amount * Vector(self.expansion.pruning.moves.direction[self.expansion.copies.move[flows.arc]])
        ways = Flows.summed(flows.commodity, 2 * self.own_arcs(flows.arc) + (amount < 0), amount)
        return Flows(ways.commodity, ways.arc // 2, ways.amount)


def pose(network: Network, problem: Problem, options: Options) -> Posed:
    check_question(network, problem)
    if options.sources or options.sinks:
        raise InputError(
            f"In {problem} each commodity has its own sources and sinks, so none can be chosen. "
            f"Leave them out, or solve {Problem.MAX_FLOW}."
        )
    if options.horizon is None:
        return Posed(network, RoutingTask(network, problem))
    from netflow.problems.over_time import expanded_commodities

    expansion = expanded_commodities(network, options)
    return Posed(network, RoutingTask(expansion.network, problem, expansion.bundles), expansion)


def check_question(network: Network, problem: Problem) -> None:
    if not network.commodities:
        raise InputError("There are no commodities. Add a table with the columns commodity, source, sink and demand.")
    if problem is Problem.MULTICOMMODITY_MIN_COST and (vague := without_demand(network)):
        raise InputError(
            f"{problem} needs a demand at every sink, and there is none for {listed(vague)}. "
            f"Fill them in, or solve {Problem.MULTICOMMODITY_MAX_FLOW}."
        )


def without_demand(network: Network) -> list[str]:
    sinks = ((commodity.name, *sink) for commodity in network.commodities for sink in commodity.sinks.items())
    return [f"{name} at {sink}" for name, sink, amount in sinks if amount == UNLIMITED]


def notices(network: Network, problem: Problem) -> list[str]:
    """What was assumed, and what the question leaves out."""
    found, commodities, nodes = [], network.commodities, network.nodes
    if nodes.supply.any() or nodes.is_source.any() or nodes.is_sink.any():
        found.append("The nodes' own supplies, demands and roles are not used: each commodity has its own.")
    if problem is Problem.MULTICOMMODITY_MAX_FLOW:
        own_costs = any(cost != UNLIMITED for commodity in commodities for cost in commodity.costs.values())
        if own_costs or network.arcs.cost.any():
            found.append("Costs are not used to choose among the largest flows.")
        return found
    if open_ended := [c.name for c in commodities if UNLIMITED in c.sources.values()]:
        found.append(f"A source with no stated supply may send any amount, for {listed(open_ended)}.")
    if surplus := [c.name for c in commodities if UNLIMITED > sum(c.sources.values()) > sum(c.sinks.values())]:
        found.append(f"Supply exceeds demand for {listed(surplus)}, so the supplies are limits.")
    return found

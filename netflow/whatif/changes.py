"""Applies a scenario to its base network. Every arc keeps its number, so the two plans can be compared."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.network import Arc, Commodity, Network
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.scenario import Action, Change, Scenario
from netflow.model.vector import Mask
from netflow.solving.posing import node_index


def changed(network: Network, changes: Iterable[Change]) -> Network:
    for change in changes:
        network = _applied(network, change)
    return network


def with_scenario(network: Network, scenario: Scenario) -> Network:
    """It takes the place of any with the same name. One with no changes is removed."""
    by_name = {saved.name: saved for saved in (*network.scenarios, scenario)}
    return replace(network, scenarios=tuple(s for s in by_name.values() if s.changes or s is not scenario))


def lane_of(network: Network, arc: int) -> tuple[str, str, int | None]:
    """How a change names this arc and no other: its tail, its head and, if it has parallels, which of them it is."""
    arcs = network.arcs
    parallels = np.flatnonzero(_joining(network, int(arcs.tail[arc]), int(arcs.head[arc]))).tolist()
    nth = parallels.index(arc) + 1 if len(parallels) > 1 else None
    return arcs.names[arcs.tail[arc]], arcs.names[arcs.head[arc]], nth


def lane_name(network: Network, arc: int) -> str:
    nth = lane_of(network, arc)[2]
    return network.arcs.label(arc) + ("" if nth is None else f" (no. {nth})")


def arcs_named(network: Network, change: Change) -> Mask:
    tail, head = (node_index(network, str(name), "lane's end") for name in (change.tail, change.head))
    found = np.flatnonzero(_joining(network, tail, head))
    if change.nth is not None:
        found = found[change.nth - 1 : change.nth] if change.nth > 0 else found[:0]
    if not len(found):
        raise InputError(f"There is no lane {change.lane}. Check its direction, or add it first.")
    return np.bincount(found, minlength=len(network.arcs)) > 0


def _joining(network: Network, tail: int, head: int) -> Mask:
    arcs = network.arcs
    found: Mask = (arcs.tail == tail) & (arcs.head == head) | arcs.undirected & (arcs.tail == head) & (
        arcs.head == tail
    )
    return found


def _applied(network: Network, change: Change) -> Network:
    arcs, nodes, value = network.arcs, network.nodes, change.value or 0
    node = None if change.node is None else node_index(network, change.node, "name")
    here = np.full(len(nodes), True) if node is None else np.arange(len(nodes)) == node
    match change.action:
        case Action.CLOSE_NODE:
            network = _closed(network, here[arcs.tail] | here[arcs.head])
            return replace(network, nodes=replace(nodes, supply=nodes.supply.where(~here | (nodes.supply < 0))))
        case Action.CLOSE_LANE:
            return _closed(network, arcs_named(network, change))
        case Action.SET_SUPPLY:
            if network.commodities and not nodes.supply.any():
                raise InputError("Supplies belong to the commodities here. Scale demand, or edit the commodity table.")
            return replace(network, nodes=replace(nodes, supply=nodes.supply.where(~here, value)))
        case Action.SCALE_DEMAND:
            return _with_demand_scaled(network, here, value)
        case Action.SET_CAPACITY:
            return replace(
                network, arcs=replace(arcs, capacity=arcs.capacity.where(~arcs_named(network, change), value))
            )
        case Action.SET_COST:
            return _with_cost(network, arcs_named(network, change), value)
        case Action.ADD_LANE:
            lane = Arc(str(change.tail), str(change.head), value, cost=change.cost, transit_time=change.transit_time)
            for name in (lane.tail, lane.head):
                node_index(network, name, "lane's end")
            return network.with_arcs([lane])


def _closed(network: Network, chosen: Mask) -> Network:
    arcs = network.arcs
    return replace(network, arcs=replace(arcs, capacity=arcs.capacity.where(~chosen), lower=arcs.lower.where(~chosen)))


def _with_cost(network: Network, chosen: Mask, cost: Number) -> Network:
    commodities = tuple(
        replace(commodity, costs={arc: x for arc, x in commodity.costs.items() if not chosen[arc] or x == UNLIMITED})
        for commodity in network.commodities
    )
    return replace(
        network, arcs=replace(network.arcs, cost=network.arcs.cost.where(~chosen, cost)), commodities=commodities
    )


def _with_demand_scaled(network: Network, here: Mask, factor: Number) -> Network:
    nodes = network.nodes
    demands = here & (nodes.supply < 0)
    commodities = tuple(
        _scaled(commodity, {n for n in commodity.sinks if here[nodes.index[n]]}, factor)
        for commodity in network.commodities
    )
    if not demands.any() and not any(
        here[nodes.index[n]] and x != UNLIMITED for c in commodities for n, x in c.sinks.items()
    ):
        raise InputError("There is no demand to scale there. Give demands in a node table.")
    supply = nodes.supply.where(~demands, nodes.supply * factor)
    return replace(network, nodes=replace(nodes, supply=supply), commodities=commodities)


def _scaled(commodity: Commodity, names: set[str], factor: Number) -> Commodity:
    """A commodity with one source and one sink has a single amount, so there the supply follows the demand."""
    sinks = {name: simplest(x * factor) if name in names else x for name, x in commodity.sinks.items()}
    sources = commodity.sources
    if len(sources) == len(sinks) == 1 and [*sources.values()] == [*commodity.sinks.values()]:
        sources = dict(zip(sources, sinks.values(), strict=True))
    return replace(commodity, sources=sources, sinks=sinks)

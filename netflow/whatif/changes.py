"""Applies a scenario to its base network. Every arc keeps its number, so the two plans can be compared."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import CHOICES, SITES
from netflow.model.network import Arc, Commodity, Network
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.scenario import Action, Change, Scenario
from netflow.model.vector import Mask
from netflow.solving.posing import node_index


def changed(network: Network, changes: Iterable[Change]) -> Network:
    for change in changes:
        network = _applied(_with_sources_stated(network), change)
    return network


def _with_sources_stated(network: Network) -> Network:
    """Where no supply is stated, the sites that no arc enters are the sources. A role keeps them so in any change."""
    nodes = network.nodes
    is_stated = (nodes.supply > 0).any() or nodes.is_source.any() or any(c.sources for c in network.commodities)
    if is_stated or any(amount.supply >= 0 for amount in network.amounts):
        return network
    sources = network.may_supply & ~network.stated_ends[1] & ~nodes.is_sink
    return replace(network, nodes=replace(nodes, is_source=sources)) if sources.any() else network


def supplies(network: Network) -> dict[str, Number]:
    """The nodes at which ``set_supply`` finds a supply, each with the largest that it has."""
    nodes = network.nodes
    found = {nodes.names[node]: nodes.supply[node] for node in np.flatnonzero(nodes.supply > 0).tolist()}
    for amount in network.amounts:
        if amount.supply > found.get(amount.node, 0):
            found[amount.node] = amount.supply
    return found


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
            if network.amounts or any(field.feature in SITES | CHOICES for field in network.fields_in_use):
                return _with_site_state(network, here, is_open=False)  # A closed site can't use its own supplies.
            return replace(network, nodes=replace(nodes, supply=nodes.supply.where(~here | (nodes.supply < 0))))
        case Action.OPEN_SITE | Action.CLOSE_SITE:
            return _with_site_state(network, here, is_open=change.action is Action.OPEN_SITE)
        case Action.SET_SITE_CAPACITY:
            return replace(network, nodes=replace(nodes, capacity=nodes.capacity.where(~here, value)))
        case Action.SET_SITE_COST:
            return replace(network, nodes=replace(nodes, cost=nodes.cost.where(~here, value)))
        case Action.CLOSE_LANE:
            return _closed(network, arcs_named(network, change))
        case Action.SET_SUPPLY:
            return _with_supply(network, here, value)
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


def _with_site_state(network: Network, here: Mask, is_open: bool) -> Network:
    return replace(network, nodes=replace(network.nodes, open=np.where(here, int(is_open), network.nodes.open)))


def _with_supply(network: Network, here: Mask, value: Number) -> Network:
    """Sets each of the node's amounts that has the value's sign; or, if it has none, the node's own supply."""
    nodes = network.nodes
    own = [row for row, amount in enumerate(network.amounts) if here[nodes.index[amount.node]]]
    has_supply = any(network.amounts[row].supply >= 0 for row in own) or (here & (nodes.supply > 0)).any()
    is_demand = value < 0 or (value == 0 and not has_supply)
    if rows := {row for row in own if (network.amounts[row].supply < 0) == is_demand}:
        amounts = (replace(old, supply=value) if row in rows else old for row, old in enumerate(network.amounts))
        network = replace(network, amounts=tuple(amounts))
        here = here & (nodes.supply < 0 if is_demand else nodes.supply > 0)
    elif network.commodities and not nodes.supply.any():
        supplied = {amount.commodity for amount in network.amounts if amount.supply > 0}
        if is_demand or None in supplied or all(c.sources or c.name in supplied for c in network.commodities):
            raise InputError("Supplies belong to the commodities here. Scale demand, or edit the commodity table.")
    return replace(network, nodes=replace(nodes, supply=nodes.supply.where(~here, value)))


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
    rows = {row for row, amount in enumerate(network.amounts) if amount.supply < 0 and here[nodes.index[amount.node]]}
    amounts = tuple(
        replace(amount, supply=simplest(amount.supply * factor)) if row in rows else amount
        for row, amount in enumerate(network.amounts)
    )
    if (
        not rows
        and not demands.any()
        and not any(here[nodes.index[n]] and x != UNLIMITED for c in commodities for n, x in c.sinks.items())
    ):
        raise InputError("There is no demand to scale there. Give demands in a node table.")
    supply = nodes.supply.where(~demands, nodes.supply * factor)
    return replace(network, nodes=replace(nodes, supply=supply), commodities=commodities, amounts=amounts)


def _scaled(commodity: Commodity, names: set[str], factor: Number) -> Commodity:
    """A commodity with one source and one sink has a single amount, so there the supply follows the demand."""
    sinks = {name: simplest(x * factor) if name in names else x for name, x in commodity.sinks.items()}
    sources = commodity.sources
    if len(sources) == len(sinks) == 1 and [*sources.values()] == [*commodity.sinks.values()]:
        sources = dict(zip(sources, sinks.values(), strict=True))
    return replace(commodity, sources=sources, sinks=sinks)

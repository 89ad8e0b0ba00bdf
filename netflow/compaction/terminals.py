"""Writes the sources and sinks into the network, so that they are the same ones after its shape has changed."""

from dataclasses import dataclass, replace

import numpy as np

from netflow.model.amounts import Amount
from netflow.model.errors import InputError
from netflow.model.instance import SITES, Problem
from netflow.model.network import Network
from netflow.model.options import Options
from netflow.model.vector import Mask
from netflow.model.wording import listed
from netflow.solving.choice import is_circulation
from netflow.solving.posing import pose


@dataclass(frozen=True)
class MarkedNetwork:
    network: Network
    terminals: Mask
    notices: tuple[str, ...] = ()
    by_open_ends: bool = False
    """Some terminals are known only by having no arc in, or none out, so no other node may come to look like that."""


def mark_terminals(network: Network, sources: tuple[str, ...], sinks: tuple[str, ...]) -> MarkedNetwork:
    nodes = network.nodes
    supplies, demands = network.stated_ends
    # A commodity with no sources of its own may draw on the nodes that have a role, or on sites that no arc enters.
    has_demands = bool(demands.any()) or not all(commodity.sources for commodity in network.commodities)
    if network.is_circulation and not (sources or sinks):
        return MarkedNetwork(network, nodes.is_source | nodes.is_sink)
    try:
        side = pose(network, Problem.MAX_FLOW, Options(sources=tuple(sources), sinks=tuple(sinks))).sides
    except InputError:
        if sources or sinks or not (network.commodities or has_demands or is_circulation(network)):
            raise
        return MarkedNetwork(
            network, nodes.is_source | nodes.is_sink, by_open_ends=_has_sites(network) or is_circulation(network)
        )
    if sources or sinks:
        return _for_chosen(network, side > 0, side < 0)
    open_sources = (side > 0) & ~nodes.is_source & ~supplies
    open_sinks = (side < 0) & ~nodes.is_sink & ~demands
    # A role would let these sources meet the demands, which they can't now, or would contradict a supply.
    if (open_sources.any() and has_demands) or (open_sinks & supplies).any():
        return MarkedNetwork(network, side != 0, by_open_ends=True)
    nodes = replace(nodes, is_source=nodes.is_source | open_sources, is_sink=nodes.is_sink | open_sinks)
    return MarkedNetwork(replace(network, nodes=nodes), side != 0)


def _has_sites(network: Network) -> bool:
    return any(field.feature in SITES | {"nodes.fixed_cost"} for field in network.fields_in_use)


def _for_chosen(network: Network, sources: Mask, sinks: Mask) -> MarkedNetwork:
    """Give the chosen nodes their roles, and drop the roles, amounts and commodities that would compete with them."""
    nodes, notices = network.nodes, []

    def names(chosen: Mask) -> str:
        return listed([nodes.names[node] for node in np.flatnonzero(chosen).tolist()])

    limits = (sources & (nodes.supply > 0)) | (sinks & (nodes.supply < 0))
    supplies, demands = network.stated_ends
    for what, unused in (
        ("role of", (nodes.is_source & ~sources) | (nodes.is_sink & ~sinks)),
        ("supply or demand at", (supplies & ~sources) | (demands & ~sinks)),
    ):
        if unused.any():
            notices.append(f"With these sources and sinks, the {what} {names(unused)} is not used, and is left out.")
    if network.commodities:
        notices.append("With chosen sources and sinks, the commodities are not used, and are left out.")
    if (demands & sinks).any():
        notices.append(
            f"The demand at {names(demands & sinks)} is kept as a limit. Name the problem ({Problem.MAX_FLOW} or "
            f"{Problem.MIN_COST_MAX_FLOW}) when you solve the compact network, or it will be read as a demand to meet."
        )
    nodes = replace(nodes, is_source=sources, is_sink=sinks, supply=nodes.supply.where(limits))
    marked = replace(network, nodes=nodes, commodities=(), amounts=_amounts_at(network, sources, sinks))
    return MarkedNetwork(marked, sources | sinks, tuple(notices))


def _amounts_at(network: Network, sources: Mask, sinks: Mask) -> tuple[Amount, ...]:
    """The amounts that limit these sources and sinks. If the last dated one goes, a 0 keeps the horizon."""
    index, last = network.nodes.index, network.last_dated_period
    amounts = [
        amount
        for amount in network.amounts
        if amount.commodity is None and (sources if amount.supply > 0 else sinks)[index[amount.node]]
    ]
    if last is not None and all(amount.period != last for amount in amounts):
        amounts.append(Amount(network.nodes.names[int(sinks.argmax())], 0, period=last))
    return tuple(amounts)

"""Writes the sources and sinks into the network, so that they are the same ones after its shape has changed."""

from dataclasses import dataclass, replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.options import Options
from netflow.model.vector import Mask
from netflow.model.wording import listed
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
    has_demands = bool((nodes.supply < 0).any())
    try:
        side = pose(network, Problem.MAX_FLOW, Options(sources=tuple(sources), sinks=tuple(sinks))).sides
    except InputError:
        if sources or sinks or not (network.commodities or has_demands):
            raise
        return MarkedNetwork(network, nodes.is_source | nodes.is_sink)
    if sources or sinks:
        return _for_chosen(network, side > 0, side < 0)
    open_sources = (side > 0) & ~nodes.is_source & ~(nodes.supply > 0)
    open_sinks = (side < 0) & ~nodes.is_sink & ~(nodes.supply < 0)
    # A role would let these sources meet the demands, which they can't now, or would contradict a supply.
    if (open_sources.any() and has_demands) or (open_sinks & (nodes.supply > 0)).any():
        return MarkedNetwork(network, side != 0, by_open_ends=True)
    nodes = replace(nodes, is_source=nodes.is_source | open_sources, is_sink=nodes.is_sink | open_sinks)
    return MarkedNetwork(replace(network, nodes=nodes), side != 0)


def _for_chosen(network: Network, sources: Mask, sinks: Mask) -> MarkedNetwork:
    """Give the chosen nodes their roles, and drop the roles, amounts and commodities that would compete with them."""
    nodes, notices = network.nodes, []

    def names(chosen: Mask) -> str:
        return listed([nodes.names[node] for node in np.flatnonzero(chosen).tolist()])

    limits = (sources & (nodes.supply > 0)) | (sinks & (nodes.supply < 0))
    for what, unused in (
        ("role of", (nodes.is_source & ~sources) | (nodes.is_sink & ~sinks)),
        ("supply or demand at", nodes.supply.nonzero() & ~limits),
    ):
        if unused.any():
            notices.append(f"With these sources and sinks, the {what} {names(unused)} is not used, and is left out.")
    if network.commodities:
        notices.append("With chosen sources and sinks, the commodities are not used, and are left out.")
    if (limits & sinks).any():
        notices.append(
            f"The demand at {names(limits & sinks)} is kept as a limit. Name the problem ({Problem.MAX_FLOW} or "
            f"{Problem.MIN_COST_MAX_FLOW}) when you solve the compact network, or it will be read as a demand to meet."
        )
    nodes = replace(nodes, is_source=sources, is_sink=sinks, supply=nodes.supply.where(limits))
    return MarkedNetwork(replace(network, nodes=nodes, commodities=()), sources | sinks, tuple(notices))

"""The nodes and arcs that no rule may take out, each with the reason."""

from collections.abc import Iterable

import numpy as np

from netflow.compaction.obstacles import Obstacle
from netflow.compaction.terminals import MarkedNetwork
from netflow.model.fields import EVERY_PERIOD
from netflow.model.network import Network, NodeTable
from netflow.model.vector import Mask


def is_site(nodes: NodeTable) -> Mask:
    """By node: whether its throughput is limited or paid for."""
    is_priced = nodes.cost.nonzero() | nodes.cost2.nonzero() | nodes.fixed_cost.nonzero()
    return np.asarray(is_priced | ~nodes.capacity.unlimited | (nodes.open >= 0))


def pays(nodes: NodeTable) -> Mask:
    """By node: whether throughput earns something there, so that it pays to send flow away and back."""
    return (nodes.cost < 0) | (nodes.cost2 < 0)


def kept_nodes(marked: MarkedNetwork) -> dict[int, Obstacle]:
    """The nodes where flow may begin, end, wait or be counted."""
    network = marked.network
    nodes, kept = network.nodes, {}
    for commodity in network.commodities:
        kept.update({nodes.index[name]: Obstacle.COMMODITIES for name in (*commodity.sources, *commodity.sinks)})
    kept |= _reasons(
        (Obstacle.STORAGE, nodes.storage.nonzero() | nodes.holding_cost.nonzero()),
        (Obstacle.SINGLE_SOURCES, nodes.single_source),
        (Obstacle.PENALTIES, ~nodes.penalty.unlimited),
        (Obstacle.SITES, is_site(nodes)),
        (Obstacle.TERMINALS, marked.terminals | nodes.is_source | nodes.is_sink),
        (Obstacle.SUPPLIES, nodes.supply.nonzero()),
    )
    return kept | {nodes.index[amount.node]: Obstacle.SUPPLIES for amount in network.amounts}


def kept_rows(network: Network) -> dict[int, Obstacle]:
    """The arcs that must stay as they are."""
    arcs, single, paying = network.arcs, network.nodes.single_source, pays(network.nodes)
    kept = _reasons(
        (Obstacle.SITES, arcs.undirected & (paying[arcs.tail] | paying[arcs.head])),
        (Obstacle.SINGLE_SOURCES, single[arcs.head] | (arcs.undirected & single[arcs.tail])),
        (Obstacle.FIXED_COSTS, arcs.fixed_cost.nonzero()),
        (Obstacle.YIELDS, (arcs.yield_ - 1).nonzero()),
        (Obstacle.RECIPES, arcs.per_unit.nonzero()),
        (Obstacle.PERIODS, arcs.period != EVERY_PERIOD),
    )
    for commodity in network.commodities:
        kept.update(dict.fromkeys(commodity.costs, Obstacle.COMMODITY_COSTS))
    return kept


def _reasons(*reasons: tuple[Obstacle, Mask]) -> dict[int, Obstacle]:
    """Where several reasons apply to a row, it gets the last."""
    return {row: obstacle for obstacle, chosen in reasons for row in rows_of(chosen)}


def rows_of(chosen: Mask) -> Iterable[int]:
    rows: list[int] = np.flatnonzero(chosen).tolist()
    return rows

"""A node's capacity and costs as those of an arc.

A site becomes two nodes. All that arrives, and its own supply, enters the new one and passes along one arc to the old
one, which keeps the storage, the demand and the arcs that leave. So stock is not counted again as throughput.
"""

from dataclasses import replace

import numpy as np

from netflow.model.instance import AMOUNTS, COMMODITIES, OVER_TIME, PLAIN, SHARES, SITES, YIELDS, Instance
from netflow.model.network import ArcTable, NodeTable
from netflow.model.vector import Indices, Mask
from netflow.solving.lowering.base import Lowered, Lowering, beside, rebuilt
from netflow.solving.lowering.origins import Origins, Part


def _split(instance: Instance) -> Lowered:
    old, arcs, terminals = instance.network.nodes, instance.network.arcs, instance.terminals
    is_site = ~old.capacity.unlimited | old.cost.nonzero() | old.cost2.nonzero() | (old.open >= 0)
    sites, blank = np.flatnonzero(is_site), NodeTable.of(old.names)
    plain = replace(old, capacity=blank.capacity, cost=blank.cost, cost2=blank.cost2, open=blank.open)
    nodes, new = beside(plain, sites, "in")
    entrance = np.arange(len(old))
    entrance[sites] = new

    # An undirected arc enters a site at one node and leaves it at the other, so each direction needs an arc.
    is_two_way = arcs.undirected & (is_site[arcs.tail] | is_site[arcs.head])
    two_way = np.flatnonzero(is_two_way)
    arcs = replace(arcs, undirected=arcs.undirected & ~is_two_way)
    arcs = arcs.followed_by(replace(arcs, tail=arcs.head, head=arcs.tail).take(two_way))
    reverse = len(is_two_way) + np.arange(len(two_way))
    cancel = _cancels(instance, two_way)
    bundled = ~cancel & ~arcs.capacity.unlimited[two_way]

    capacity = old.capacity.where(old.open != 0).take(sites)
    through = ArcTable.of(
        nodes.names, new, sites, capacity=capacity, cost=old.cost.take(sites), cost2=old.cost2.take(sites)
    )
    arcs = replace(arcs, head=entrance[arcs.head]).followed_by(through)
    terminals = replace(terminals, node=np.where(terminals.is_sink, terminals.node, entrance[terminals.node]))
    reverse_of = dict(zip(two_way.tolist(), reverse.tolist(), strict=True))
    commodities = tuple(
        replace(c, costs={**c.costs, **{reverse_of[arc]: x for arc, x in c.costs.items() if arc in reverse_of}})
        for c in instance.commodities
    )
    lowered = rebuilt(
        replace(instance, network=replace(instance.network, commodities=commodities)), nodes, arcs, terminals
    )
    bundles = tuple(zip(two_way[bundled].tolist(), reverse[bundled].tolist(), strict=True))
    origins = Origins.same(instance).with_nodes(sites).with_arcs(Part.LANE, two_way, -1).with_arcs(Part.SITE, sites)
    return Lowered(replace(lowered, bundles=bundles), replace(origins, netted=two_way[cancel]))


def _cancels(instance: Instance, two_way: Indices) -> Mask:
    """Whether opposite flows on each arc can be taken away at no loss. Then they need no capacity in common."""
    nodes, arcs = instance.network.nodes, instance.network.arcs.take(two_way)
    gains = (nodes.cost < 0) | (nodes.cost2 < 0)
    is_instant = (arcs.transit_time == 0) | (instance.horizon is None)
    return np.asarray(is_instant & ~gains[arcs.tail] & ~gains[arcs.head] & (not instance.commodities))


_KEPT = PLAIN | SHARES | YIELDS | AMOUNTS | OVER_TIME | {COMMODITIES}
LOWERING = Lowering("Sites", SITES, _KEPT, needs=frozenset(), build=_split)

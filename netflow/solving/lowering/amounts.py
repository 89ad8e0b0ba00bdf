"""Penalties and shared supplies as plain sources and arcs.

Unmet demand comes from a source of its own, along an arc that costs the penalty. A supply that the commodities share
is an unlimited source of each, behind one arc that has the supply as its capacity. Terminals that would meet at one
node in one period each get a node of their own.
"""

from dataclasses import replace

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import (
    AMOUNTS,
    ANY_COMMODITY,
    BUNDLES,
    COMMODITIES,
    OVER_TIME,
    PLAIN,
    SHARES,
    YIELDS,
    Instance,
)
from netflow.model.network import ArcTable
from netflow.model.numbers import UNLIMITED
from netflow.model.vector import Vector, grouped, indices
from netflow.solving.lowering.base import Lowered, Lowering, beside, rebuilt
from netflow.solving.lowering.origins import Origins, Part


def _plain_terminals(instance: Instance) -> Lowered:
    apart = _with_own_nodes(instance)
    short = _with_shortages(apart.instance)
    return Lowered(short.instance, apart.origins.then(short.origins))


def _with_own_nodes(instance: Instance) -> Lowered:
    old, network = instance.terminals, instance.network
    is_shared = old.commodity == ANY_COMMODITY
    # A shortage is made up in one period. Where the demand may be met in any, it must not get into the network.
    at_any_time = ~old.penalty.unlimited & (old.period == EVERY_PERIOD) & (instance.horizon is not None)
    apart = np.flatnonzero(is_shared | old.overlapping | at_any_time)
    own, is_supply = old.take(apart), is_shared[apart]
    nodes, new = beside(network.nodes, own.node, "amount")
    capacity = own.most.where(is_supply, UNLIMITED)
    tail, head = np.where(own.is_sink, own.node, new), np.where(own.is_sink, new, own.node)
    arcs = network.arcs.followed_by(ArcTable.of(nodes.names, tail, head, capacity=capacity, period=own.period))
    node = old.node.copy()
    node[apart] = new
    rows = np.repeat(np.arange(len(old)), np.where(is_shared, instance.commodity_count, 1))
    terminals = replace(old, node=node, most=old.most.where(~is_shared, UNLIMITED)).take(rows)
    nth = np.arange(len(rows)) - np.searchsorted(rows, rows)
    terminals = replace(terminals, commodity=np.where(is_shared[rows], nth, terminals.commodity))
    origins = Origins.same(instance).with_nodes(own.node).with_arcs(Part.SUPPLY, apart)
    return Lowered(rebuilt(instance, nodes, arcs, terminals), replace(origins, terminal=rows, sign=np.ones_like(rows)))


def _with_shortages(instance: Instance) -> Lowered:
    """Commodities with the same penalty at a node in a period share the arc of their shortages."""
    old, network = instance.terminals, instance.network
    rows = np.flatnonzero(~old.penalty.unlimited)
    short = old.take(rows)
    period = short.period if instance.horizon is None else np.maximum(short.period, 0)
    rank: dict[object, int] = {}
    slots, member = grouped(short.node, period + 1, indices(rank.setdefault(each, len(rank)) for each in short.penalty))
    nodes, new = beside(
        replace(network.nodes, penalty=Vector.full(len(network.nodes), UNLIMITED)), short.node[member], "unmet"
    )
    lanes = ArcTable.of(nodes.names, new, short.node[member], cost=short.penalty.take(member), period=period[member])
    sources = replace(short, node=new[slots], is_sink=~short.is_sink, period=period)
    terminals = replace(old, least=old.least.where(old.penalty.unlimited, old.most)).followed_by(sources)
    terminals = replace(terminals, penalty=Vector.full(len(terminals), UNLIMITED))
    origins = Origins.same(instance).with_nodes(short.node[member]).with_arcs(Part.SHORTAGE, short.node[member])
    origins = replace(
        origins, terminal=np.append(origins.terminal, rows), sign=np.repeat([1, -1], [len(old), len(rows)])
    )
    return Lowered(rebuilt(instance, nodes, network.arcs.followed_by(lanes), terminals), origins)


_KEPT = PLAIN | SHARES | YIELDS | OVER_TIME | {COMMODITIES, BUNDLES}
LOWERING = Lowering("Penalties and shared supplies", AMOUNTS, _KEPT, needs=frozenset(), build=_plain_terminals)

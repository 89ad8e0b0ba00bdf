"""Adds a site: a bare node, or a copy of another with its lanes."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from netflow.model.building import node_table
from netflow.model.columns import ArcTable
from netflow.model.distances import distances
from netflow.model.errors import InputError
from netflow.model.labels import LabelColumns
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.picking import is_number, node_index
from netflow.model.rows import Commodity, Node
from netflow.model.scenario import Change
from netflow.model.vector import Indices, Vector

_PARTS = 1_000
"""An estimated cost is rounded to this part of a unit."""


def with_site(network: Network, change: Change) -> Network:
    name, nodes = str(change.node), network.nodes
    if not name.strip() or name in nodes.index:
        raise InputError(
            f'There is a node "{name}" already. Choose another name.' if name.strip() else "Name the site."
        )
    if network.geographic and (abs(change.x or 0) > 180 or abs(change.y or 0) > 90):
        raise InputError("The longitude (x) must be within ±180, and the latitude (y) within ±90. Check their order.")
    model = None if change.like is None else node_index(network, change.like, "site to copy")
    row = Node(name) if model is None else nodes[model]
    row = replace(row, name=name, supply=max(row.supply, 0), open=None)
    nodes = nodes.followed_by(node_table([row if change.x is None else replace(row, x=change.x, y=change.y)]))
    network = replace(network, nodes=nodes, arcs=replace(network.arcs, names=nodes.names))
    return network if model is None else _with_copied_lanes(network, model, is_moved=change.x is not None)


def _with_copied_lanes(network: Network, model: int, is_moved: bool) -> Network:
    """The last node gets the lanes and the supplies of the model. No lower bound is copied."""
    arcs, site, (like, name) = network.arcs, len(network.nodes) - 1, (network.nodes.names[v] for v in (model, -1))
    rows = np.flatnonzero((arcs.tail == model) != (arcs.head == model))
    old = arcs.take(rows)
    leaves = old.tail == model
    if (leaves & (old.mix.nonzero() | old.per_unit.nonzero()) | ~leaves & old.ratio.nonzero()).any():
        raise InputError(
            f"A lane of {like} is part of another node's recipe or shares, which a copy would upset. "
            "Add the site by itself, and then its lanes."
        )
    tail, head = np.where(leaves, site, old.tail), np.where(leaves, old.head, site)
    new = replace(old, tail=tail, head=head, lower=Vector.full(len(old)))
    if is_moved:
        new = _estimated(network, old, new, like)
    extra = new.cost - old.cost

    def copied(commodity: Commodity) -> Commodity:
        own = ((n, commodity.costs[arc]) for n, arc in enumerate(rows.tolist()) if arc in commodity.costs)
        costs = {len(arcs) + n: cost if cost == UNLIMITED else _moved(cost, extra[n]) for n, cost in own}
        sources = {name: commodity.sources[like]} if like in commodity.sources else {}
        return replace(commodity, sources={**commodity.sources, **sources}, costs={**commodity.costs, **costs})

    amounts = (replace(amount, node=name) for amount in network.amounts if amount.node == like and amount.supply >= 0)
    return replace(
        network,
        arcs=arcs.followed_by(new),
        commodities=tuple(map(copied, network.commodities)),
        amounts=(*network.amounts, *amounts),
    )


def _estimated(network: Network, old: ArcTable, new: ArcTable, like: str) -> ArcTable:
    """Each cost moves with the lane's length, at the rate found among the lanes of the same direction and labels.

    Labels of numbers, such as miles, are dropped, since they describe the old lane.
    """
    x, y = network.nodes.x, network.nodes.y
    before, after = (distances(x[a.tail], y[a.tail], x[a.head], y[a.head], network.geographic) for a in (old, new))
    if np.isnan(before).any():
        raise InputError(
            f"{like}, or a node that it has a lane to, has no position, so the new lanes' costs can't be estimated. "
            "Leave the new site's position out, to copy the costs as they are."
        )
    words = LabelColumns({h: texts for h, texts in old.labels.items() if not all(map(is_number, filter(None, texts)))})
    groups = defaultdict[object, list[int]](list)
    for lane, labels in enumerate(words.rows(len(old))):
        groups[old.tail[lane] == new.tail[lane], *labels.items()].append(lane)

    def moved(costs: Vector) -> Vector:
        rates = np.zeros(len(old))
        for lanes in map(np.array, groups.values()):
            rates[lanes] = _rate(before, costs.floats(), lanes)
        steps = np.round(rates * (after - before) * _PARTS).tolist()
        return Vector.of(_moved(cost, Fraction(int(step), _PARTS)) for cost, step in zip(costs, steps, strict=True))

    return replace(new, cost=moved(old.cost), cost2=moved(old.cost2), labels=words)


def _rate(lengths: NDArray[np.float64], costs: NDArray[np.float64], lanes: Indices) -> float:
    """The cost of a unit of length: the least-squares slope or, if the lanes are equally long, cost over length."""
    lengths, costs = lengths[lanes], costs[lanes]
    if np.ptp(lengths) > 1e-3 * lengths.max():
        return max(float(np.polyfit(lengths, costs, 1)[0]), 0)
    return max(float(costs.sum() / lengths.sum()), 0) if lengths.any() else 0


def _moved(cost: Number, step: Number) -> Number:
    """A shorter lane never makes a cost negative."""
    return simplest(max(cost + step, min(cost, 0)))

"""Builds the expanded network from the copies that pruning leaves: lines 6, 8 and 9 of procedure EN.

Node ``a@3`` is node a in period 3, and stands at x = 3. ``t@all`` collects what reaches sink t in any period, and
``s@any`` feeds a source that may send in any period.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance
from netflow.model.network import ArcTable, Commodity, NodeTable
from netflow.model.numbers import UNLIMITED
from netflow.model.vector import Indices, Mask, Vector
from netflow.solving.lowering.base import rebuilt
from netflow.solving.lowering.time.expansion import Expansion
from netflow.solving.lowering.time.pruning import WAITING, Pruning


def expansion(instance: Instance) -> Expansion:
    assert instance.horizon is not None
    builder, old = _Builder(Pruning.of(instance), instance.horizon), instance.terminals
    node = np.where(old.is_sink, builder.collectors[old.node], builder.feeders[old.node])
    node[old.period != EVERY_PERIOD] = builder.dated
    terminals = replace(old, node=node, period=np.full(len(old), EVERY_PERIOD))
    nodes = NodeTable.of(builder.names, x=builder.x, y=builder.y)
    if not instance.commodities:
        nodes = replace(nodes, supply=(old.most.finite() * Vector(old.sign)).sum_by(node, len(nodes)))
    network = replace(instance.network, commodities=_with_copied_costs(instance, builder), geographic=False, amounts=())
    static = rebuilt(
        Instance(network, instance.problem, terminals, bundles=builder.bundles(instance)),
        nodes,
        builder.arcs,
        terminals,
    )
    return Expansion(static, instance, builder.pruning, builder.copies, builder.origin)


def _with_copied_costs(instance: Instance, builder: "_Builder") -> tuple[Commodity, ...]:
    """A commodity's own cost holds on every copy of the arc."""
    copies_of: dict[int, list[int]] = {}
    if any(commodity.costs for commodity in instance.commodities):
        for copy, arc in enumerate(builder.pruning.moves.arc[builder.copies.move].tolist()):
            copies_of.setdefault(arc, []).append(copy)
    return tuple(
        replace(old, costs={copy: cost for arc, cost in old.costs.items() for copy in copies_of.get(arc, ())})
        for old in instance.commodities
    )


class _Builder:
    def __init__(self, pruning: Pruning, horizon: int) -> None:
        pruning.check_size(horizon)
        self.pruning, self.horizon, ends = pruning, horizon, pruning.ends
        candidates = pruning.copies(horizon)
        self.copies = candidates.take(pruning.on_a_route(candidates, horizon))
        ends_of_copies = pruning.keys(self.copies, horizon)
        keys, numbers = np.unique(np.concatenate([*ends_of_copies, ends.keys(horizon)]), return_inverse=True)
        tail, head, self.dated = np.split(numbers, [len(self.copies.move), 2 * len(self.copies.move)])
        self.origin, period = np.divmod(keys, horizon + 1)
        original_names = pruning.network.nodes.names
        self.names = [f"{original_names[v]}@{t}" for v, t in zip(self.origin.tolist(), period.tolist(), strict=True)]
        self.x, self.y = period.astype(float), -self.origin.astype(float)
        self.arcs = self._copied_arcs(tail, head)
        self.grid_nodes = len(keys)
        self._keep_shares("ratio")
        self._keep_shares("mix")
        self.feeders = self._hubs(ends.at_any_time, "any", feeding=True)
        self.collectors = self._hubs(ends.sinks, "all", feeding=False)

    def _copied_arcs(self, tail: Indices, head: Indices) -> ArcTable:
        """Every column of an arc goes to its copies, except its times, which the copies' ends now show."""
        network, moves, move = self.pruning.network, self.pruning.moves, self.copies.move
        nodes, arcs, every = network.nodes, network.arcs, np.arange(len(network.nodes))
        stores = ArcTable.of(nodes.names, every, every, capacity=nodes.storage, cost=nodes.holding_cost)
        copied = arcs.followed_by(stores).take(np.where(moves.arc == WAITING, len(arcs) + moves.tail, moves.arc)[move])
        times: dict[str, Any] = {"transit_time": np.zeros_like(tail), "period": np.full(len(tail), EVERY_PERIOD)}
        return replace(copied, tail=tail, head=head, undirected=moves.two_way[move], **times)

    def _add_nodes(self, names: list[str], origin: Indices, x: object, y: object) -> Indices:
        numbers = len(self.names) + np.arange(len(names))
        self.names += names
        self.origin = np.concatenate([self.origin, origin])
        self.x, self.y = np.append(self.x, np.full(len(names), x)), np.append(self.y, np.full(len(names), y))
        return numbers

    def _add_arcs(self, tail: Indices, head: Indices, **columns: Vector) -> None:
        self.arcs = self.arcs.followed_by(ArcTable.of(self.arcs.names, tail, head, **columns))

    def _hubs(self, chosen: Mask, suffix: str, feeding: bool) -> Indices:
        """A node for each chosen one, joined to all its copies."""
        nodes, original_names = np.flatnonzero(chosen), self.pruning.network.nodes.names
        names = [f"{original_names[node]}@{suffix}" for node in nodes.tolist()]
        hubs = self._add_nodes(names, nodes, -1 if feeding else self.horizon + 1, -nodes)
        copies = np.flatnonzero(chosen[self.origin[: self.grid_nodes]])
        own_hubs = hubs[np.searchsorted(nodes, self.origin[copies])]
        self._add_arcs(own_hubs, copies) if feeding else self._add_arcs(copies, own_hubs)
        return _by_node(chosen, hubs)

    def _keep_shares(self, column: str) -> None:
        """Shares hold in each period. They get a node of their own where storage or a hub adds an arc without one,
        or where one of the arcs has no copy: then the others can carry nothing either."""
        shares, splitting, ends = getattr(self.arcs, column), column == "ratio", self.pruning.ends
        if not shares.any():
            return
        end = "tail" if splitting else "head"
        at = getattr(self.arcs, end).copy()
        totals = shares.sum_by(at, len(self.names))
        crowded = (self.pruning.network.nodes.storage > 0) | (ends.sinks if splitting else ends.at_any_time)
        closed = (totals > 0) & (totals < 1)
        nodes = np.flatnonzero(closed | ((totals > 0) & crowded[self.origin]))
        names = [f"{self.names[node]} {'split' if splitting else 'assembly'}" for node in nodes.tolist()]
        own = self._add_nodes(
            names, self.origin[nodes], self.x[nodes] + (0.3 if splitting else -0.3), self.y[nodes] - 0.3
        )
        moving = shares.nonzero() & np.isin(at, nodes)
        shares = shares.where(~closed[at])
        at[moving] = own[np.searchsorted(nodes, at[moving])]
        self.arcs = replace(self.arcs, **{column: shares, end: at})
        capacity = Vector.full(len(nodes), UNLIMITED).where(~closed[nodes])
        self._add_arcs(*((nodes, own) if splitting else (own, nodes)), capacity=capacity)

    def bundles(self, instance: Instance) -> tuple[tuple[int, int], ...]:
        """The copies of an undirected arc that leave its two ends in the same period."""
        moves, copies = self.pruning.moves, self.copies
        shared = np.flatnonzero(moves.shared[copies.move])
        keys = instance.holder[moves.arc[copies.move[shared]]] * (self.horizon + 1) + copies.period[shared]
        order = np.argsort(keys, kind="stable")
        paired = np.flatnonzero(np.diff(keys[order]) == 0)
        return tuple(zip(shared[order][paired].tolist(), shared[order][paired + 1].tolist(), strict=True))


def _by_node(chosen: Mask, numbers: Indices) -> Indices:
    """The numbers, spread over the chosen nodes."""
    spread = np.zeros(len(chosen), dtype=np.int64)
    spread[chosen] = numbers
    return spread

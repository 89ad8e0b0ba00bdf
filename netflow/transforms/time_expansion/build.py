"""Builds the expanded network from the copies that pruning leaves: lines 6, 8 and 9 of procedure EN.

Node ``a@3`` is node a in period 3, and stands at x = 3. ``t@all`` collects what reaches sink t in any period, and
``s@any`` feeds a source that may send in any period.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from netflow.model.network import ArcTable, Commodity, Network, NodeTable
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.task import Task, Terminals
from netflow.model.vector import Indices, Mask, Vector, indices
from netflow.transforms.time_expansion.expansion import Expansion
from netflow.transforms.time_expansion.pruning import WAITING, Ends, Pruning

_AMOUNTS = ("capacity", "lower", "cost", "cost2", "ratio", "mix")


def pruning_for(task: Task) -> Pruning:
    """Supplies leave in period 0. In a maximum flow, a source with no supply may send in every period."""
    side = task.terminals.side
    at_any_time = (side > 0) & task.terminals.most.unlimited & task.problem.maximises_flow
    return Pruning.of(task.network, Ends((side > 0) & ~at_any_time, at_any_time, side < 0))


def expand(task: Task, horizon: int) -> Expansion:
    """The task over periods 0 to ``horizon``, as a static task."""
    builder = _Builder(pruning_for(task), horizon)
    bundles = builder.bundles()
    builder.share_capacities(bundles)
    stand_ins = builder.starts | builder.feeders | builder.collectors
    originals, expanded, count = indices(stand_ins), indices(stand_ins.values()), len(builder.names)

    def moved(by_node: Vector) -> Vector:
        return by_node.take(originals).sum_by(expanded, count)

    old = task.terminals
    terminals = Terminals(moved(Vector(old.side)).values, moved(old.least), moved(old.most))
    expansion = builder.finish(
        bundles, supply=moved(task.network.nodes.supply), is_source=terminals.side > 0, is_sink=terminals.side < 0
    )
    return replace(
        expansion, static_task=task, expanded_task=replace(task, network=expansion.network, terminals=terminals)
    )


def expand_commodities(network: Network, horizon: int) -> Expansion:
    """A static network with the same commodities. A source with no stated amount may send in every period."""
    index = network.nodes.index
    ends = Ends(*np.zeros((3, len(index)), dtype=bool))
    for commodity in network.commodities:
        for name, amount in commodity.sources.items():
            (ends.at_any_time if amount == UNLIMITED else ends.at_start)[index[name]] = True
        ends.sinks[[index[name] for name in commodity.sinks]] = True
    builder = _Builder(Pruning.of(network, ends), horizon)
    expansion = builder.finish(builder.bundles())
    copies_of: dict[int, list[int]] = {}
    if any(commodity.costs for commodity in network.commodities):
        for copy, arc in enumerate(expansion.arc_origin.tolist()):
            copies_of.setdefault(arc, []).append(copy)

    def renamed(amounts: Mapping[str, Number], limited: dict[int, int], unlimited: dict[int, int]) -> dict[str, Number]:
        return {
            builder.names[(unlimited if x == UNLIMITED else limited)[index[name]]]: x for name, x in amounts.items()
        }

    commodities = tuple(
        Commodity(
            commodity.name,
            renamed(commodity.sources, builder.starts, builder.feeders),
            renamed(commodity.sinks, builder.collectors, builder.collectors),
            {copy: cost for arc, cost in commodity.costs.items() for copy in copies_of.get(arc, ())},
        )
        for commodity in network.commodities
    )
    return replace(expansion, network=replace(expansion.network, commodities=commodities))


class _Builder:
    def __init__(self, pruning: Pruning, horizon: int) -> None:
        pruning.check_size(horizon)
        self.pruning, self.horizon, ends = pruning, horizon, pruning.ends
        candidates = pruning.copies(horizon)
        self.copies = candidates.take(pruning.on_a_route(candidates, horizon))
        starts = np.flatnonzero(ends.at_start)
        ends_of_copies = pruning.keys(self.copies, horizon)
        keys, numbers = np.unique(np.concatenate([*ends_of_copies, starts * (horizon + 1)]), return_inverse=True)
        self.tail, self.head, start_nodes = np.split(numbers, [len(self.copies.move), 2 * len(self.copies.move)])
        self.starts: dict[int, int] = dict(zip(starts.tolist(), start_nodes.tolist(), strict=True))
        self.origin, period = np.divmod(keys, horizon + 1)
        original_names = pruning.network.nodes.names
        self.names = [f"{original_names[v]}@{t}" for v, t in zip(self.origin.tolist(), period.tolist(), strict=True)]
        self.x, self.y = period.astype(float), -self.origin.astype(float)
        self.amounts = self._copied_amounts()
        self.grid_nodes = len(keys)
        self._keep_shares("ratio")
        self._keep_shares("mix")
        self.feeders = self._hubs(ends.at_any_time, "any", feeding=True)
        self.collectors = self._hubs(ends.sinks, "all", feeding=False)

    def _copied_amounts(self) -> dict[str, Vector]:
        network, moves = self.pruning.network, self.pruning.moves
        arc = moves.arc[self.copies.move]
        row = np.where(arc == WAITING, len(network.arcs) + moves.tail[self.copies.move], arc)
        waiting = {"capacity": network.nodes.storage, "cost": network.nodes.holding_cost}
        nothing = Vector.full(len(network.nodes))
        return {
            name: Vector.join(getattr(network.arcs, name), waiting.get(name, nothing)).take(row) for name in _AMOUNTS
        }

    def _add_nodes(self, names: list[str], origin: Indices, x: object, y: object) -> Indices:
        numbers = len(self.names) + np.arange(len(names))
        self.names += names
        self.origin = np.concatenate([self.origin, origin])
        self.x, self.y = np.append(self.x, np.full(len(names), x)), np.append(self.y, np.full(len(names), y))
        return numbers

    def _add_arcs(self, tail: Indices, head: Indices, **amounts: Vector) -> None:
        self.tail, self.head = np.concatenate([self.tail, tail]), np.concatenate([self.head, head])
        for name, column in self.amounts.items():
            default = Vector.full(len(tail), UNLIMITED if name == "capacity" else 0)
            self.amounts[name] = Vector.join(column, amounts.get(name, default))

    def _hubs(self, chosen: Mask, suffix: str, feeding: bool) -> dict[int, int]:
        """A node for each chosen one, joined to all its copies."""
        nodes, original_names = np.flatnonzero(chosen), self.pruning.network.nodes.names
        names = [f"{original_names[node]}@{suffix}" for node in nodes.tolist()]
        hubs = self._add_nodes(names, nodes, -1 if feeding else self.horizon + 1, -nodes)
        copies = np.flatnonzero(chosen[self.origin[: self.grid_nodes]])
        own_hubs = hubs[np.searchsorted(nodes, self.origin[copies])]
        self._add_arcs(own_hubs, copies) if feeding else self._add_arcs(copies, own_hubs)
        return dict(zip(nodes.tolist(), hubs.tolist(), strict=True))

    def _keep_shares(self, column: str) -> None:
        """Shares hold in each period. They get a node of their own where storage or a hub adds an arc without one,
        or where one of the arcs has no copy: then the others can carry nothing either."""
        shares, splitting, ends = self.amounts[column], column == "ratio", self.pruning.ends
        if not shares.any():
            return
        at = self.tail if splitting else self.head
        totals = shares.sum_by(at, len(self.names))
        crowded = (self.pruning.network.nodes.storage > 0) | (ends.sinks if splitting else ends.at_any_time)
        closed = (totals > 0) & (totals < 1)
        nodes = np.flatnonzero(closed | ((totals > 0) & crowded[self.origin]))
        names = [f"{self.names[node]} {'split' if splitting else 'assembly'}" for node in nodes.tolist()]
        own = self._add_nodes(
            names, self.origin[nodes], self.x[nodes] + (0.3 if splitting else -0.3), self.y[nodes] - 0.3
        )
        moving = shares.nonzero() & np.isin(at, nodes)
        self.amounts[column] = shares.where(~closed[at])
        at[moving] = own[np.searchsorted(nodes, at[moving])]
        capacity = Vector.full(len(nodes), UNLIMITED).where(~closed[nodes])
        self._add_arcs(*((nodes, own) if splitting else (own, nodes)), capacity=capacity)

    def bundles(self) -> Indices:
        """Rows of two: the copies of an undirected arc that leave its two ends in the same period."""
        moves, copies = self.pruning.moves, self.copies
        shared = np.flatnonzero(moves.shared[copies.move])
        keys = moves.arc[copies.move[shared]] * (self.horizon + 1) + copies.period[shared]
        order = np.argsort(keys, kind="stable")
        paired = np.flatnonzero(np.diff(keys[order]) == 0)
        return np.column_stack([shared[order][paired], shared[order][paired + 1]])

    def share_capacities(self, bundles: Indices) -> None:
        """Each unit on a bundled arc is assembled with a permit and then split from it again. The permits of a
        bundle go round through one arc that has its capacity."""
        count, nowhere = len(bundles), np.full(len(bundles), -1)

        def new_nodes(kind: str) -> Indices:
            return self._add_nodes([f"{kind} {number}" for number in range(count)], nowhere, np.nan, np.nan)

        if not count:
            return
        issued, returned, half = new_nodes("permits out"), new_nodes("permits back"), Vector.full(count, Fraction(1, 2))
        self._add_arcs(returned, issued, capacity=self.amounts["capacity"].take(bundles[:, 0]))
        for arcs, kind in ((bundles[:, 0], "gate"), (bundles[:, 1], "opposite gate")):
            gates, destinations = new_nodes(kind), self.head[arcs]
            self.head[arcs] = gates
            self.amounts["mix"] += half.sum_by(arcs, len(self.tail))
            self._add_arcs(issued, gates, mix=half)
            self._add_arcs(gates, destinations, ratio=half)
            self._add_arcs(gates, returned, ratio=half)

    def finish(self, bundles: Indices, **node_columns: object) -> Expansion:
        nodes = NodeTable.of(self.names, x=self.x, y=self.y, **node_columns)
        undirected = np.zeros(len(self.tail), dtype=bool)
        undirected[: len(self.copies.move)] = self.pruning.moves.two_way[self.copies.move]
        arcs = ArcTable.of(nodes.names, self.tail, self.head, undirected=undirected, **self.amounts)
        network = replace(self.pruning.network, nodes=nodes, arcs=arcs, commodities=(), geographic=False)
        pairs = tuple((first, second) for first, second in bundles.tolist())
        return Expansion(network, self.horizon, self.pruning, self.copies, self.origin, pairs)

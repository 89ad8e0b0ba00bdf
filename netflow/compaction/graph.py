"""The network while the rules change it. Each change, and each question about one node, takes constant time."""

from collections.abc import Collection, Hashable
from dataclasses import replace
from operator import attrgetter
from typing import Any

import numpy as np

from netflow.compaction import kept
from netflow.compaction.links import SIDES, Link, Side
from netflow.compaction.steps import Rewrite
from netflow.compaction.terminals import MarkedNetwork
from netflow.model.errors import InputError
from netflow.model.instance import CHOICES, RECIPES, SITES, YIELDS
from netflow.model.network import Network
from netflow.model.vector import Vector, indices

HANDLED_FIELDS = frozenset(
    {f"arcs.{name}" for name in Link._fields[3:]}
    | {"arcs.period", "nodes.supply", "nodes.storage", "nodes.holding_cost", "nodes.penalty"}
    | SITES
    | CHOICES
    | YIELDS
    | RECIPES
)
"""The fields that the rules combine, or whose arcs and nodes they leave alone. Any other field in use is refused."""
_AMOUNTS = ("capacity", "lower", "cost", "cost2", "ratio", "mix")


def check_fields(network: Network) -> None:
    """Refuse a network with a field that the rules would lose."""
    for field in network.fields_in_use:
        if field.feature not in HANDLED_FIELDS:
            raise InputError(
                f"Compaction can't take the {field.table}' column {field.name}. Solve the network as it is, or leave "
                "that column out."
            )


class Graph:
    def __init__(self, marked: MarkedNetwork) -> None:
        self.start, self.by_open_ends = marked.network, marked.by_open_ends
        self.kept_nodes = kept.kept_nodes(marked)
        self.kept_rows = kept.kept_rows(self.start)
        self.sites = frozenset(kept.rows_of(kept.is_site(self.start.nodes)))
        self.paying_sites = frozenset(kept.rows_of(kept.pays(self.start.nodes)))
        self.removed_nodes: set[int] = set()
        self.links: dict[int, Link] = {}
        self.leaving: list[dict[int, Link]] = [{} for _ in self.start.nodes.names]
        self.entering: list[dict[int, Link]] = [{} for _ in self.start.nodes.names]
        self.links_with_cost = 0
        self._bundles: dict[Hashable, dict[int, None]] = {}
        """The rows of arcs that can be merged. A dict of numbers alone costs the garbage collector nothing."""
        arcs = self.start.arcs
        self.sides = tuple(side for side, shares in zip(SIDES, (arcs.ratio, arcs.mix), strict=True) if shares.any())
        """The kinds of share that the network has. No rule adds another."""
        ends, amounts = (arcs.tail.tolist(), arcs.head.tolist()), (getattr(arcs, name) for name in _AMOUNTS)
        for link in map(Link, range(len(arcs)), *ends, *amounts, arcs.transit_time.tolist(), arcs.undirected.tolist()):
            self._add(link)

    def branches(self, side: Side, node: int) -> dict[int, Link]:
        return (self.leaving if side.splits else self.entering)[node]

    def stems(self, side: Side, node: int) -> dict[int, Link]:
        return (self.entering if side.splits else self.leaving)[node]

    def has_shares(self, side: Side, node: int) -> bool:
        branches = self.branches(side, node)
        return bool(branches and side.share(last(branches)))

    def bundle(self, link: Link) -> Collection[int]:
        """The rows of the link and of those parallel to it that are enough like it to be merged."""
        return self._bundles[self._likeness(link)]

    def apply(self, step: Rewrite) -> None:
        for link in step.removed:
            self._remove(link)
        for link in step.added:
            self._add(link)
        self.removed_nodes.update(step.removed_nodes)

    def _likeness(self, link: Link) -> Hashable:
        if link.row in self.kept_rows:
            return link.row
        # Shares fix how a flow divides, so unlike costs can be averaged. Without them the cheaper arc fills first.
        if link.ratio or link.mix:
            return link.tail, link.head, link.transit_time
        tail, head = pair(link)
        return tail, head, link.undirected, link.transit_time, link.cost, link.cost2

    def _add(self, link: Link) -> None:
        self.links[link.row] = self.leaving[link.tail][link.row] = self.entering[link.head][link.row] = link
        self._bundles.setdefault(self._likeness(link), {})[link.row] = None
        self.links_with_cost += bool(link.cost)

    def _remove(self, link: Link) -> None:
        likeness = self._likeness(link)
        bundle = self._bundles[likeness]
        del self.links[link.row], bundle[link.row]
        if not bundle:
            del self._bundles[likeness]
        for table, node in ((self.leaving, link.tail), (self.entering, link.head)):
            del table[node][link.row]
            if len(table[node]) == 1:
                # A dict keeps the room of what it has lost, and must search that room to find its one item.
                table[node] = dict(table[node].items())
        self.links_with_cost -= bool(link.cost)

    def network(self) -> Network:
        """The network as it now stands. Nodes and arcs keep the order of the original."""
        start, rows = self.start, sorted(self.links)
        links = [self.links[row] for row in rows]
        stays = np.ones(len(start.nodes), dtype=bool)
        stays[indices(self.removed_nodes)] = False
        nodes, renumbered = start.nodes.take(stays), np.cumsum(stays) - 1
        amounts: dict[str, Any] = {name: Vector.of(map(attrgetter(name), links)) for name in _AMOUNTS}
        arcs = replace(
            start.arcs.take(indices(rows)),
            names=nodes.names,
            tail=renumbered[indices(link.tail for link in links)],
            head=renumbered[indices(link.head for link in links)],
            transit_time=indices(link.transit_time for link in links),
            **amounts,
        )
        position = {row: arc for arc, row in enumerate(rows)}
        commodities = tuple(
            replace(commodity, costs={position[row]: cost for row, cost in commodity.costs.items()})
            for commodity in start.commodities
        )
        return replace(start, nodes=nodes, arcs=arcs, commodities=commodities, notices=())


def last(links: dict[int, Link]) -> Link:
    return next(reversed(links.values()))


def pair(link: Link) -> tuple[int, int]:
    return (link.head, link.tail) if link.undirected and link.head < link.tail else (link.tail, link.head)

"""The network while the rules change it. Each change, and each question about one node, takes constant time."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import replace
from operator import attrgetter
from typing import Any, TypeAlias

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
Rows: TypeAlias = dict[int, None]
"""An ordered set of rows. A dict of numbers alone costs the garbage collector nothing."""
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
        self.leaving: list[Rows] = [{} for _ in self.start.nodes.names]
        self.entering: list[Rows] = [{} for _ in self.start.nodes.names]
        self.links_with_cost = 0
        self._bundles: dict[Hashable, Rows | int] = {}
        """The rows of arcs that can be merged, by what they have in common. Most are alone, and need no dict."""
        self._likeness_of: list[Hashable] = [None] * len(self.start.arcs)
        arcs = self.start.arcs
        self.sides = tuple(side for side, shares in zip(SIDES, (arcs.ratio, arcs.mix), strict=True) if shares.any())
        """The kinds of share that the network has. No rule adds another."""
        ends, amounts = (arcs.tail.tolist(), arcs.head.tolist()), (getattr(arcs, name) for name in _AMOUNTS)
        for link in map(Link, range(len(arcs)), *ends, *amounts, arcs.transit_time.tolist(), arcs.undirected.tolist()):
            self._add(link)

    def nodes(self) -> list[int]:
        return [node for node in range(len(self.leaving)) if node not in self.removed_nodes]

    def branches(self, side: Side, node: int) -> Rows:
        return (self.leaving if side.splits else self.entering)[node]

    def stems(self, side: Side, node: int) -> Rows:
        return (self.entering if side.splits else self.leaving)[node]

    def in_order(self, rows: Iterable[int]) -> list[Link]:
        return [self.links[row] for row in sorted(rows)]

    def last(self, rows: Rows) -> Link:
        return self.links[next(reversed(rows))]

    def has_shares(self, side: Side, node: int) -> bool:
        branches = (self.leaving if side.splits else self.entering)[node]
        return bool(branches and side.share(self.links[next(reversed(branches))]))

    def bundle(self, link: Link) -> Collection[int]:
        """The rows of the link and of those parallel to it that are enough like it to be merged."""
        rows = self._bundles[self._likeness_of[link.row]]
        return (rows,) if isinstance(rows, int) else rows

    def apply(self, step: Rewrite) -> None:
        for link in step.removed:
            self._remove(link)
        for link in step.added:
            self._add(link)
        self.removed_nodes.update(step.removed_nodes)

    def _add(self, link: Link) -> None:
        row, tail, head, _, _, cost, cost2, ratio, mix, transit_time, undirected = link
        self.links[row], self.leaving[tail][row], self.entering[head][row] = link, None, None
        # Shares fix how a flow divides, so unlike costs can be averaged. Without them the cheaper arc fills first.
        if row in self.kept_rows:
            likeness: Hashable = row
        elif ratio or mix:
            likeness = tail, head, transit_time
        else:
            likeness = *(pair(link) if undirected else (tail, head)), undirected, transit_time, cost, cost2
        self._likeness_of[row] = likeness
        if not isinstance(others := self._bundles.setdefault(likeness, row), int):
            others[row] = None
        elif others != row:
            self._bundles[likeness] = {others: None, row: None}
        if cost:
            self.links_with_cost += 1

    def _remove(self, link: Link) -> None:
        row, likeness = link.row, self._likeness_of[link.row]
        del self.links[row]
        if not isinstance(bundle := self._bundles.pop(likeness), int) and len(bundle) > 1:
            del bundle[row]
            self._bundles[likeness] = bundle
        for table, node in ((self.leaving, link.tail), (self.entering, link.head)):
            del (rows := table[node])[row]
            if len(rows) == 1:
                # A dict keeps the room of what it has lost, and must search that room to find its one item.
                table[node] = {next(iter(rows)): None}
        if link.cost:
            self.links_with_cost -= 1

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


def pair(link: Link) -> tuple[int, int]:
    return (link.head, link.tail) if link.undirected and link.head < link.tail else (link.tail, link.head)

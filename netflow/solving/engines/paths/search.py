"""The search for cheap paths and for cycles of negative cost, with one shortest-path tree for each origin.

Commodities with the same costs and the same sources share an *origin*: an added node with a link to each source.
A commodity whose supplies can run out has an origin of its own, so that each supply is a limit on one link.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from netflow.model.errors import LimitError
from netflow.model.vector import Indices, Mask, indices
from netflow.solving.engines.linear_program import Floats
from netflow.solving.engines.paths.scaled import Scaled

NONE = -1
GAIN = 2e-9
"""A path or cycle must gain this much, which is just above what HiGHS takes for nothing."""
MOST_POTENTIALS = 100_000_000
_DISTANCES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Walks:
    """Paths and cycles. Each item of ``walk`` and ``link`` says that the walk uses the link."""

    commodity: Indices
    end: Indices
    """By walk: the sink's item in ``Instance.terminals``, or NONE for a cycle."""
    walk: Indices
    link: Indices

    @staticmethod
    def join(*parts: "Walks") -> "Walks":
        starts = np.cumsum([0, *map(len, parts)])
        columns = [(p.commodity, p.end, p.walk + start, p.link) for p, start in zip(parts, starts, strict=False)]
        return Walks(*(np.concatenate([indices([]), *(row[i] for row in columns)]) for i in range(4)))

    def take(self, chosen: Mask) -> "Walks":
        kept, numbers = chosen[self.walk], np.cumsum(chosen) - 1
        return Walks(self.commodity[chosen], self.end[chosen], numbers[self.walk[kept]], self.link[kept])

    def totals(self, by_item: Floats) -> Floats:
        return np.bincount(self.walk, by_item, len(self)).astype(float)

    def __len__(self) -> int:
        return len(self.end)


@dataclass(frozen=True)
class _Trees:
    origins: Indices
    distance: Floats
    """By origin and node. A node out of reach is at least ``far`` away."""
    before: NDArray[np.int32]
    link: Indices
    """For each pair of adjacent nodes, the cheapest link."""


class Graph:
    """Its links are those of the scaled instance, then those of the origins.

    Its limits are the arcs, then the ends: ``limit`` gives the one that each link counts against.
    """

    def __init__(self, scaled: Scaled) -> None:
        instance, ends = scaled.instance, scaled.instance.terminals
        self.scaled, self.real_nodes = scaled, len(instance.network.nodes)
        own = set(ends.commodity[instance.can_bind & ~ends.is_sink].tolist())
        keys = zip(instance.alike.tolist(), instance.network.commodities, strict=True)
        first: dict[object, int] = {}
        leaders = [first.setdefault(k if k in own else (a, *sorted(c.sources)), k) for k, (a, c) in enumerate(keys)]
        self.leaders, self.origin_of = np.unique(leaders, return_inverse=True)
        if len(self.leaders) * self.real_nodes > MOST_POTENTIALS:
            raise LimitError(
                f"The proof would hold {len(self.leaders):,} potentials at each of {self.real_nodes:,} nodes, and the "
                f"limit is {MOST_POTENTIALS:,} in all. Join commodities that share a source, or use fewer nodes."
            )
        supplies = np.flatnonzero(~ends.is_sink & np.isin(ends.commodity, self.leaders))
        self.node_count = self.real_nodes + len(self.leaders)
        self.tail = np.append(scaled.tail, self.real_nodes + self.origin_of[ends.commodity[supplies]])
        self.head = np.append(scaled.head, ends.node[supplies])
        self.limit = np.append(instance.holder[scaled.arc], len(instance.network.arcs) + supplies)
        self.costs = {first: np.append(cost, np.zeros(len(supplies))) for first, cost in scaled.costs.items()}
        self._pairs, self._pair_of = np.unique(self.tail * self.node_count + self.head, return_inverse=True)
        tails, heads = np.divmod(self._pairs, self.node_count)
        self._layout = heads.astype(np.int32), np.searchsorted(tails, np.arange(self.node_count + 1)).astype(np.int32)

    def improving(self, first: int, weight: Floats, worth: Floats) -> Walks:
        """For the commodities that are alike ``first``: negative cycles, or else each path that weighs less than
        a unit at its sink is worth."""
        offsets, cycles = self._offsets(weight)
        if cycles:
            walk = np.repeat(np.arange(len(cycles)), list(map(len, cycles)))
            return Walks(np.full(len(cycles), first), np.full(len(cycles), NONE), walk, np.concatenate(cycles))
        ends, found = self.scaled.instance.terminals, []
        origin = self.origin_of[ends.commodity]
        for trees in self._trees(first, weight, offsets, far=np.inf):
            sinks = np.flatnonzero(ends.is_sink & np.isin(origin, trees.origins))
            rows = np.searchsorted(trees.origins, origin[sinks])
            gains = trees.distance[rows, ends.node[sinks]] < worth[sinks] - GAIN
            found.append(self._paths(trees, sinks[gains], rows[gains]))
        return Walks.join(*found)

    def distances(self, first: int, weight: Floats, far: float) -> Iterator[tuple[int, Floats]]:
        """Each origin of the commodities that are alike ``first``, and its distance to each node."""
        for trees in self._trees(first, weight, self._offsets(weight)[0], far):
            yield from zip(trees.origins.tolist(), trees.distance[:, : self.real_nodes], strict=True)

    def _trees(self, first: int, weight: Floats, offsets: Floats, far: float) -> Iterator[_Trees]:
        reduced = np.maximum(weight + offsets[self.tail] - offsets[self.head], 0)
        least = np.full(len(self._pairs), np.inf)
        np.minimum.at(least, self._pair_of, reduced)
        cheapest, link = np.flatnonzero(reduced == least[self._pair_of])[::-1], np.empty_like(self._pairs)
        link[self._pair_of[cheapest]] = cheapest
        matrix = csr_array((least, *self._layout), shape=(self.node_count, self.node_count))
        origins = np.flatnonzero(self.scaled.instance.alike[self.leaders] == first)
        step = max(_DISTANCES_AT_ONCE // self.node_count, 1)
        for chosen in np.split(origins, range(step, len(origins), step)):
            distance, before = dijkstra(matrix, indices=self.real_nodes + chosen, return_predecessors=True)
            if far < np.inf:
                farthest = distance.max(axis=1, where=np.isfinite(distance), initial=far - offsets.min(), keepdims=True)
                distance = np.minimum(distance, farthest)
            yield _Trees(chosen, distance + offsets, before, link)

    def _paths(self, trees: _Trees, sinks: Indices, rows: Indices) -> Walks:
        """Walks back from all the sinks at once."""
        ends = self.scaled.instance.terminals
        walk, node = np.arange(len(sinks)), ends.node[sinks]
        walks, links = [walk[:0]], [walk[:0]]
        while len(walk):
            before = trees.before[rows[walk], node].astype(np.int64)
            walks.append(walk)
            links.append(trees.link[np.searchsorted(self._pairs, before * self.node_count + node)])
            walk, node = walk[before < self.real_nodes], before[before < self.real_nodes]
        return Walks(ends.commodity[sinks], sinks, np.concatenate(walks), np.concatenate(links))

    def _offsets(self, weight: Floats) -> tuple[Floats, list[Indices]]:
        """By Bellman and Ford: distances from anywhere, which make no weight negative; or else negative cycles."""
        distance, via = np.zeros(self.node_count), np.full(self.node_count, NONE)
        while len(links := np.flatnonzero((reach := distance[self.tail] + weight) < distance[self.head] - GAIN)):
            links = links[np.argsort(-reach[links], kind="stable")]
            distance[self.head[links]], via[self.head[links]] = reach[links], links
            if cycles := self._cycles(via):
                return distance, cycles
        return distance, []

    def _cycles(self, via: Indices) -> list[Indices]:
        """Following the links back for long enough ends either at a node with none, or on a cycle."""
        ancestor = np.where(via == NONE, np.arange(len(via)), self.tail[via])
        for _ in range(len(via).bit_length()):
            ancestor = ancestor[ancestor]
        cycles, seen = [], set()
        for node in np.unique(ancestor[via[ancestor] != NONE]).tolist():
            links = []
            while node not in seen:
                seen.add(node)
                links.append(int(via[node]))
                node = int(self.tail[via[node]])
            if links:
                cycles.append(indices(links))
        return cycles

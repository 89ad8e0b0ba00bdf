"""Cheapest paths and negative cycles in a residual network. A reduced cost is ``cost - π[from] + π[to]``."""

import heapq
from collections import deque
from collections.abc import Container, Iterable, Mapping, Sequence

from netflow.algorithms.kit.residual import Path, ResidualNetwork
from netflow.algorithms.kit.search import Found, unlimited_arcs
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Watch

_SCANS_BETWEEN_TICKS = 4_096


def dijkstra(
    residual: ResidualNetwork, potential: Sequence[Number], start: int, goals: Container[int], below: Number = UNLIMITED
) -> Found:
    """The path to the nearest goal, if it is shorter than ``below``. Lengths are reduced costs, none negative."""
    end, room, cost = residual.end, residual.room, residual.cost
    reached: dict[int, Number] = {}
    best: dict[int, Number] = {start: 0}
    came_by: dict[int, int] = {}
    # Among equally near nodes a goal comes first, which ends the search, and then the earliest found.
    waiting: list[tuple[Number, int, int]] = [(0, 0, start)]
    while waiting:
        distance, _, node = heapq.heappop(waiting)
        if node in reached:
            continue
        reached[node] = distance
        if node in goals:
            return Found(residual.path_to(node, came_by), reached)
        here = distance - potential[node]
        for way in residual.leaving[node]:
            if room[way] and (length := here + cost[way] + potential[other := end[way]]) < best.get(other, below):
                best[other], came_by[other] = length, way
                heapq.heappush(waiting, (length, 0 if other in goals else len(best), other))
    return Found(None, reached)


def raise_potentials(potential: list[Number], distances: Mapping[int, Number], stop: Number) -> dict[int, Number]:
    """After a search that stopped at the distance ``stop``: raises each potential by that, less the node's distance.

    No reduced cost becomes negative, and those on a shortest path become 0. Returns the potentials that changed.
    """
    raised = {node: potential[node] + stop - distance for node, distance in distances.items() if distance < stop}
    for node, value in raised.items():
        potential[node] = value
    return raised


class BellmanFord:
    """Raises potentials until no reduced cost is negative, or a negative cycle shows that this can't be done.

    It keeps its potentials when the flow changes, so each search goes on from the last.
    """

    def __init__(self, residual: ResidualNetwork, watch: Watch, leaving: Sequence[Sequence[int]] | None = None) -> None:
        """``leaving`` restricts it to some of the residual arcs."""
        self.residual, self.watch, self.leaving = residual, watch, leaving or residual.leaving
        count = len(self.leaving)
        self.potential: list[Number] = [0] * count
        self._raised_by: dict[int, int] = {}
        self._waiting, self._is_waiting = deque(range(count)), [True] * count

    def negative_cycle(self) -> Path | None:
        end, room, cost = self.residual.end, self.residual.room, self.residual.cost
        potential, raised_by, waiting, is_waiting = self.potential, self._raised_by, self._waiting, self._is_waiting
        scans = 0
        while waiting:
            if (scans := scans + 1) % _SCANS_BETWEEN_TICKS == 0:
                self.watch.tick("Looking for a negative cycle")
            here = potential[node := waiting[0]]
            for way in self.leaving[node]:
                if room[way] and here - cost[way] > potential[other := end[way]]:
                    if cycle := self._cycle_closed_by(way):
                        return cycle
                    potential[other], raised_by[other] = here - cost[way], way
                    if not is_waiting[other]:
                        is_waiting[other] = True
                        waiting.append(other)
            is_waiting[waiting.popleft()] = False
        return None

    def _cycle_closed_by(self, way: int) -> Path:
        """Arcs that raise each other's potentials in a ring have a negative total cost."""
        start, raised_by = self.residual.start, self._raised_by
        node, goal, cycle = start[way], self.residual.end[way], [way]
        while node != goal:
            if node not in raised_by:
                return ()
            cycle.append(way := raised_by[node])
            node = start[way]
        cycle.reverse()
        # It reads best from where the new route leaves the old: an arc that follows one that is taken back.
        first = min(range(len(cycle)), key=lambda at: (cycle[at] % 2, -(cycle[at - 1] % 2), cycle[at]))
        return (*cycle[first:], *cycle[:first])

    def flow_changed(self, ways: Iterable[int]) -> None:
        """Flow was sent on these residual arcs: some may have closed, and their opposites have opened."""
        for way in ways:
            node = self.residual.end[way]
            if not self.residual.room[way] and self._raised_by.get(node) == way:
                del self._raised_by[node]
            if not self._is_waiting[node]:
                self._is_waiting[node] = True
                self._waiting.append(node)


def price_unlimited_arcs(residual: ResidualNetwork, watch: Watch) -> tuple[list[Number], Path | None]:
    """Potentials that leave no unlimited arc a negative reduced cost, or else a negative cycle of such arcs."""
    search = BellmanFord(residual, watch, unlimited_arcs(residual))
    return search.potential, search.negative_cycle()

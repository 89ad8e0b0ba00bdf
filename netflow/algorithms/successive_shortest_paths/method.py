"""Successive shortest paths: always send flow along a cheapest path, so that it is the cheapest for its amount.

R. K. Ahuja, T. L. Magnanti and J. B. Orlin, *Network Flows*, 1993, chapter 9. The potentials leave no residual arc a
negative reduced cost, so Dijkstra's search finds each path.
"""

from collections.abc import Container, Mapping
from dataclasses import dataclass

from netflow.algorithms.kit.flow_run import PathRun
from netflow.algorithms.kit.search import Found
from netflow.algorithms.kit.shortest_paths import dijkstra, price_unlimited_arcs, raise_potentials
from netflow.model.numbers import Number
from netflow.model.trace import Step


@dataclass(frozen=True, kw_only=True)
class NegativeArcsFilled(Step):
    """The potentials are those that the unlimited arcs need, and each other arc that would gain is full."""

    line = 0
    potentials: Mapping[int, Number]


@dataclass(frozen=True, kw_only=True)
class Repriced(Step):
    line = 3
    potentials: Mapping[int, Number]
    """Those that changed."""


class SuccessiveShortestPaths(PathRun):
    name = "exact successive shortest paths"
    pseudocode = (
        "start with no flow, and every π at 0",
        "while more can be sent",
        "  find a cheapest path, by reduced costs",
        "  raise π to make its reduced costs 0",
        "  δ = the most that the path can carry",
        "  send δ along the path",
        "π proves that no flow is cheaper",
    )

    def prepare(self) -> bool:
        potential, cycle = price_unlimited_arcs(self.residual, self.watch)
        if self.has_no_limit(cycle):
            # A negative cycle proves nothing unless some flow is feasible, so go on with only that question.
            self.residual.cost = [0] * len(self.residual.cost)
            self.move_excess()
            return False
        self.potential = potential
        self._fill_negative_arcs()
        return super().prepare()

    def reduced_cost(self, way: int) -> Number:
        residual = self.residual
        return residual.cost[way] - self.potential[residual.start[way]] + self.potential[residual.end[way]]

    def _fill_negative_arcs(self) -> None:
        residual = self.residual
        ways = [way for way, room in enumerate(residual.room) if room and self.reduced_cost(way) < 0]
        for way in ways:
            residual.send((way,), residual.room[way])
        if self.recorder and (ways or any(self.potential)):
            potentials = {node: value for node, value in enumerate(self.potential) if value}
            self.recorder.add(NegativeArcsFilled(flows=residual.flows(ways), potentials=potentials))

    def search(self) -> Found:
        """From the first node whose excess can get anywhere, to the nearest one that lacks flow."""
        lacking = {node for node, excess in enumerate(self.residual.excess) if excess < 0}
        cut_off: set[int] = set()
        for start in self.residual.with_excess():
            if start not in cut_off:
                if (found := self.cheapest_path(start, lacking)).path:
                    return found
                cut_off.update(found.labels)
        return Found(None, {})

    def cheapest_path(self, start: int, goals: Container[int]) -> Found:
        return dijkstra(self.residual, self.potential, start, goals)

    def augment(self, found: Found) -> None:
        raised = raise_potentials(self.potential, found.labels, max(found.labels.values()))
        if self.recorder:
            self.recorder.add(Repriced(potentials=raised))
        super().augment(found)


solve = SuccessiveShortestPaths.solve

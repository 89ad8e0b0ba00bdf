"""Dinic's method: one breadth-first search gives the level graph, and a blocking flow fills all its paths.

E. A. Dinic, "Algorithm for solution of a problem of maximum flow in networks with power estimation", 1970.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from netflow.algorithms.kit.flow_run import PathRun
from netflow.algorithms.kit.residual import Path, ResidualNetwork
from netflow.algorithms.kit.search import Found, breadth_first
from netflow.model.numbers import Number
from netflow.model.trace import Step


@dataclass(frozen=True, kw_only=True)
class Levelled(Step):
    line = 1
    levels: Mapping[int, Number]
    """Of the sink and of the nodes that are nearer than it."""


@dataclass(frozen=True, kw_only=True)
class Blocked(Step):
    line = 3


def level_graph(residual: ResidualNetwork, levels: Mapping[int, Number]) -> dict[int, list[int]]:
    """By node: the residual arcs with room that lead to the next level."""
    end, room = residual.end, residual.room
    return {
        node: [way for way in residual.leaving[node] if room[way] and levels.get(end[way]) == level + 1]
        for node, level in levels.items()
    }


class Dinic(PathRun):
    name = "Dinic's exact method"
    pseudocode = (
        "start with no flow",
        "while a search gives the sink a level",
        "  follow the level graph to the sink",
        "  if no path is left, search again",
        "  δ = the least room on the path",
        "  send δ, and look for the next path",
        "the nodes still reached give a minimum cut",
    )
    phases = 0
    levels: Mapping[int, Number] = {}
    """Empty between phases."""

    def search(self) -> Found:
        if self.levels and (path := self._path_in_level_graph()):
            return Found(path, {})
        if self.levels and self.recorder:
            self.recorder.add(Blocked())
        return Found(self._path_in_level_graph() if self._begin_phase() else None, {})

    def _begin_phase(self) -> bool:
        path, distances = breadth_first(self.residual)
        self.levels = {}
        if path is None:
            return False
        goal = self.residual.end[path[-1]]
        self.phases += 1
        self.levels = {node: level for node, level in distances.items() if level < len(path) or node == goal}
        self._starts = self.residual.with_excess()[::-1]
        self._untried = {node: ways[::-1] for node, ways in level_graph(self.residual, self.levels).items()}
        if self.recorder:
            self.recorder.add(Levelled(levels=self.levels))
        return True

    def _path_in_level_graph(self) -> Path | None:
        """Advances and retreats. An arc that is full, or leads to a dead end, is never tried again in this phase."""
        residual, starts, untried = self.residual, self._starts, self._untried
        path: list[int] = []
        while starts:
            node = residual.end[path[-1]] if path else starts[-1]
            if residual.excess[node] < 0:
                return tuple(path)
            ways = untried[node]
            while ways and not residual.room[ways[-1]]:
                ways.pop()
            if ways and (path or residual.excess[node]):
                path.append(ways[-1])
            elif path:
                untried[residual.start[path.pop()]].pop()
            else:
                starts.pop()
        return None


solve = Dinic.solve

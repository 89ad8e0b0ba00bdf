"""Ford and Fulkerson's method: while there is an augmenting path, fill it.

L. R. Ford and D. R. Fulkerson, "Maximal flow through a network", 1956. Any path will do. This search is depth first, in
the order of the table, and the source's arcs take turns at being tried first. That can need a path for each unit of
flow, so a long run goes on with wide arcs first, which is capacity scaling.
"""

from dataclasses import dataclass

from netflow.algorithms.kit.flow_run import PathRun
from netflow.algorithms.kit.search import Found
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Watch
from netflow.model.trace import Recorder, Step

PLAIN_ROUNDS = 100
"""More than anyone works by hand."""


@dataclass(frozen=True, kw_only=True)
class NarrowArcsSkipped(Step):
    line = 2
    narrow: Number
    """The searches that follow pass over the arcs that have no more room than this."""


class FordFulkerson(PathRun):
    name = "the exact Ford-Fulkerson method"
    pseudocode = (
        "start with no flow",
        "while the sink can be reached",
        "  search depth first for a path with room",
        "    any such path will do",
        "  δ = the least room on the path",
        "  send δ along the path",
        "the nodes still reached give a minimum cut",
    )

    def __init__(self, form: StandardForm, watch: Watch, recorder: Recorder | None = None) -> None:
        super().__init__(form, watch, recorder)
        self.last_left_by = -1
        self.narrow: Number = UNLIMITED
        for ways in self.residual.leaving:
            ways.sort()

    def search(self) -> Found:
        if self.rounds < PLAIN_ROUNDS:
            return self.depth_first(0)
        while not (found := self.depth_first(self.narrow)).path:
            if not (widest := self._widest_way_out(found)):
                self.narrow = UNLIMITED
                break
            if widest == UNLIMITED:
                widest = max(set(self.residual.room) - {UNLIMITED})
            self.narrow = widest // 2 if isinstance(widest, int) else widest / 2
            if self.recorder:
                self.recorder.add(NarrowArcsSkipped(narrow=self.narrow))
        return found

    def depth_first(self, narrow: Number) -> Found:
        residual = self.residual
        end, room, excess, leaving = residual.end, residual.room, residual.excess, residual.leaving
        rank: dict[int, int] = {}
        came_by: dict[int, int] = {}
        for start in (node for node in residual.with_excess() if node not in rank):
            rank[start] = len(rank) + 1
            trail = [iter(sorted(leaving[start], key=lambda way: way <= self.last_left_by))]
            while trail:
                for way in trail[-1]:
                    if room[way] > narrow and (node := end[way]) not in rank:
                        rank[node], came_by[node] = len(rank) + 1, way
                        if excess[node] < 0:
                            return Found(residual.path_to(node, came_by), rank)
                        trail.append(iter(leaving[node]))
                        break
                else:
                    trail.pop()
        return Found(None, rank)

    def _widest_way_out(self, found: Found) -> Number:
        end, room, leaving = self.residual.end, self.residual.room, self.residual.leaving
        return max(
            (room[way] for node in found.labels for way in leaving[node] if end[way] not in found.labels), default=0
        )

    def augment(self, found: Found) -> None:
        assert found.path
        self.last_left_by = found.path[0]
        super().augment(found)


solve = FordFulkerson.solve

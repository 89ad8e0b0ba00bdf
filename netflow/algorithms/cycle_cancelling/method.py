"""Cycle cancelling: from any feasible flow, send flow round residual cycles of negative cost until there is none.

M. Klein, "A primal method for minimal cost flows with applications to the assignment and transportation problems",
1967. The first flow comes from breadth-first augmenting paths, and the cycles from Bellman and Ford's search.
"""

from dataclasses import dataclass

from netflow.algorithms.kit.flow_run import PathRun
from netflow.algorithms.kit.search import Found, breadth_first
from netflow.algorithms.kit.shortest_paths import BellmanFord, price_unlimited_arcs
from netflow.model.trace import Step


@dataclass(frozen=True, kw_only=True)
class ExcessMoved(Step):
    """By augmenting paths, which take no heed of costs."""

    line = 0


class CycleCancelling(PathRun):
    name = "exact cycle cancelling"
    pseudocode = (
        "find a first flow, whatever it costs",
        "while there is a negative cycle",
        "  find one: it goes along arcs at their cost,",
        "    or against flow, saving that cost",
        "  δ = the least room on the cycle",
        "  send δ around the cycle",
        "π proves that no flow is cheaper",
    )

    def move_excess(self) -> None:
        residual, used = self.residual, set[int]()
        while path := breadth_first(residual).path:
            self.watch.tick("Finding a first flow")
            residual.send(path, residual.bottleneck(path))
            used.update(path)
        if self.recorder:
            self.recorder.add(ExcessMoved(flows=residual.flows(sorted(used))))

    def prepare(self) -> bool:
        if not super().prepare():
            return False
        self.move_excess()
        # The search might pass over a cycle of unlimited arcs for ever, so that is looked for first.
        if not self.is_feasible() or self.has_no_limit(price_unlimited_arcs(self.residual, self.watch)[1]):
            return False
        self.cycles = BellmanFord(self.residual, self.watch)
        self.potential = self.cycles.potential
        return True

    def improve(self) -> None:
        while (found := self.search()).path:
            self.follow(found)

    def search(self) -> Found:
        return Found(self.cycles.negative_cycle(), {})

    def augment(self, found: Found) -> None:
        super().augment(found)
        self.cycles.flow_changed(found.path or ())


solve = CycleCancelling.solve

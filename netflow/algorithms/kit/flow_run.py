"""What the textbook methods share: the order of their work, and the loop of those that send flow along paths.

Each method knows one thing: how to move excess to nodes that lack it. That meets supplies, demands and lower bounds.
For a maximum flow it is then done again, with an endless excess at the source and an endless lack at the sink.
"""

from abc import ABC, abstractmethod
from typing import ClassVar

from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.kit.residual import Path, ResidualNetwork
from netflow.algorithms.kit.search import Found, breadth_first, unlimited_arcs
from netflow.algorithms.kit.standard_form import FlowSolution, FormTrace, StandardForm, standard_form
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Options, Watch
from netflow.model.solution import Solution
from netflow.model.trace import Recorder
from netflow.model.vector import Vector


def residual_network(form: StandardForm) -> ResidualNetwork:
    """The return arc only lets lower bounds be met here, so it pays no reward."""
    residual = ResidualNetwork(form.problem)
    if form.return_arc is not None:
        residual.cost[2 * form.return_arc] = residual.cost[2 * form.return_arc + 1] = 0
    return residual


def open_terminals(residual: ResidualNetwork, return_arc: int) -> None:
    """Closes the return arc, and lets the source send and the sink take any amount."""
    residual.close(return_arc)
    residual.excess[residual.end[2 * return_arc]] = UNLIMITED
    residual.excess[residual.start[2 * return_arc]] = -UNLIMITED


class FlowRun(ABC):
    """One run. A game calls ``prepare``, lets the student do the work of ``improve``, and calls ``finish``."""

    name: ClassVar[str]
    """The engine, as a result names it."""
    pseudocode: ClassVar[tuple[str, ...]]

    def __init__(self, form: StandardForm, watch: Watch, recorder: Recorder | None = None) -> None:
        self.form, self.watch, self.recorder = form, watch, recorder
        self.residual = residual_network(form)
        self.potential: list[Number] = [0] * len(self.residual.excess)
        self.endless: Path | None = None
        """Unlimited arcs on which every further unit gains."""
        if recorder:
            recorder.add(steps.Started(flows={arc: flow for arc, flow in self.residual.flows().items() if flow}))

    @classmethod
    def solve(cls, instance: Instance, options: Options) -> Solution:
        return cls(standard_form(instance), options.watch, Recorder() if options.record else None).run()

    def run(self) -> Solution:
        self.watch.tick("Starting")
        if self.prepare():
            self.improve()
        return self.finish()

    @abstractmethod
    def move_excess(self) -> None:
        """Goes on until no excess can reach a node that lacks flow."""

    def prepare(self) -> bool:
        """Meets the lower bounds of a maximum flow. Returns whether there is anything left to do."""
        if self.form.return_arc is None:
            return True
        if not self.is_feasible():
            self.move_excess()
            if not self.is_feasible():
                return False
            if self.recorder:
                self.recorder.add(steps.MadeFeasible())
        open_terminals(self.residual, self.form.return_arc)
        # A search might pass over an unlimited path for ever, so that is looked for first.
        return not self.has_no_limit(breadth_first(self.residual, unlimited_arcs(self.residual)).path)

    def improve(self) -> None:
        self.move_excess()

    def has_no_limit(self, endless: Path | None) -> bool:
        if endless:
            self.endless = endless
            if self.recorder:
                self.recorder.add(steps.NoLimit(path=endless))
        return bool(endless)

    def is_feasible(self) -> bool:
        return all(excess in (0, UNLIMITED, -UNLIMITED) for excess in self.residual.excess)

    def finish(self) -> Solution:
        flows, ray = Vector.of(self.residual.flows().values()), tuple(way // 2 for way in self.endless or ())
        solution = FlowSolution.of(flows, self.is_feasible(), ray, self.potential)
        if self.recorder:
            self.recorder.add(steps.Finished(status=solution.status, potentials=tuple(self.potential)))
        return self.form.lift(solution, self.name, FormTrace.of(self.recorder, self.form))


class PathRun(FlowRun):
    """A method that fills one path, or one cycle, at a time."""

    rounds = 0

    @abstractmethod
    def search(self) -> Found:
        """The method's next path, if there is one. Asking changes no flow."""

    def move_excess(self) -> None:
        while (found := self.search()).path:
            self.follow(found)

    def follow(self, found: Found) -> None:
        assert found.path
        self.rounds += 1
        if self.rounds % 16 == 0:
            self.watch.tick(f"Round {self.rounds:,}")
        if self.recorder:
            self.recorder.add(steps.PathFound(path=found.path, labels=found.labels))
        self.augment(found)

    def augment(self, found: Found) -> None:
        path = found.path
        assert path
        amount = self.residual.bottleneck(path)
        self.residual.send(path, amount)
        if self.recorder:
            self.recorder.add(steps.Measured(path=path, amount=amount))
            self.recorder.add(steps.Augmented(flows=self.residual.flows(path), path=path, amount=amount))

"""The network simplex with an artificial root and strongly feasible trees.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", section 2.3 and
Table 2. Delta is the least residual capacity on the cycle, as in its equation (10).
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from netflow.algorithms.kit.spanning_tree import Cycle, SpanningTree
from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution, standard_form
from netflow.algorithms.network_simplex import steps
from netflow.algorithms.network_simplex.entering_rules import search_for
from netflow.model import limits
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.options import EnteringRule, Options, Watch
from netflow.model.solution import Solution
from netflow.model.trace import Recorder
from netflow.model.vector import Vector

NAME = "the exact network simplex"


def solve(instance: Instance, options: Options) -> Solution:
    """By default the most violated arc enters; on networks too large to step through, block search is used."""
    form = standard_form(instance)
    is_small = len(form.instance.network.arcs) <= limits.STEPPING_ARCS
    rule = options.entering_rule or (EnteringRule.MOST_VIOLATED if is_small else EnteringRule.BLOCK_SEARCH)
    recorder = Recorder() if options.record else None
    simplex = NetworkSimplex(form.problem, rule, recorder)
    simplex.run(options.watch)
    solution = simplex.finish()
    return form.lift(solution, NAME, steps.SimplexTrace.of(recorder, form, problem=simplex.problem, rule=rule))


class NetworkSimplex:
    """The state of the method. An artificial arc that has left the tree is never priced, so it never comes back."""

    def __init__(self, problem: FlowProblem, rule: EnteringRule, recorder: Recorder | None = None) -> None:
        self.real_arcs, self.recorder = len(problem.tail), recorder
        self.problem, flow = with_artificial_root(problem)
        self.tree = SpanningTree(self.problem, flow, range(self.real_arcs, len(flow)), root=len(problem.supply))
        self.cost = list(self.problem.cost)
        self.potential = self.tree.potentials(self.cost)
        self.search = search_for(rule, self.real_arcs)
        self.unlimited_cycle: tuple[int, ...] = ()
        if recorder:
            flows, states = dict(enumerate(flow)), dict(enumerate(self.tree.state))
            recorder.add(steps.Started(flows=flows, states=states, rows=self._all_rows()))

    def run(self, watch: Watch, label: str = "Pivot") -> int:
        """Pivots to the end, reporting progress under the label. Returns the number of pivots."""
        count = 0
        for count, _ in enumerate(self.pivots(), 1):
            if count % 32 == 1:
                watch.tick(f"{label} {count:,}")
        return count

    def pivots(self) -> Iterator[int]:
        """Runs the method, yielding the entering arc after each pivot."""
        while (entering_arc := self.choose_entering_arc()) is not None:
            cycle = self.find_cycle(entering_arc)
            leaving_arc, delta = self.choose_leaving_arc(cycle)
            if delta == UNLIMITED:
                self.unlimited_cycle = cycle.arcs
                if self.is_feasible():
                    return
                self.drop_costs()
            else:
                self.pivot(entering_arc, leaving_arc, cycle, delta)
                yield entering_arc

    def reduced_cost(self, arc: int) -> Number:
        return self.cost[arc] - self.potential[self.tree.tail[arc]] + self.potential[self.tree.head[arc]]

    def violation(self, arc: int) -> Number:
        tree = self.tree
        return 0 if tree.lower[arc] == tree.upper[arc] else -tree.state[arc] * self.reduced_cost(arc)

    def is_feasible(self) -> bool:
        return not any(self.tree.flow[self.real_arcs :])

    def choose_entering_arc(self) -> int | None:
        pricing = self.search.choose(self.violation)
        if self.recorder:
            self.recorder.add(steps.Priced(pricing=pricing))
            if (arc := pricing.entering_arc) is not None:
                self.recorder.add(steps.Entered(arc=arc, reduced_cost=simplest(self.reduced_cost(arc))))
        return pricing.entering_arc

    def find_cycle(self, entering_arc: int) -> Cycle:
        cycle = self.tree.cycle(entering_arc)
        if self.recorder:
            self.recorder.add(steps.CycleFound(cycle=cycle))
        return cycle

    def choose_leaving_arc(self, cycle: Cycle) -> tuple[int, Number]:
        leaving_arc, delta = self.tree.leaving_arc(cycle)
        if self.recorder:
            blocker = None if delta == UNLIMITED else leaving_arc
            self.recorder.add(steps.Blocked(room=self.tree.room(cycle), delta=delta, leaving_arc=blocker))
        return leaving_arc, delta

    def pivot(self, entering_arc: int, leaving_arc: int, cycle: Cycle, delta: Number) -> None:
        tree = self.tree
        old_thread = tree.thread.copy() if self.recorder else []
        tree.push(cycle, delta)
        moved = tree.exchange(entering_arc, leaving_arc)
        tree.update_potentials(self.potential, self.cost, moved)
        if self.recorder:
            rethreaded = [node for node, following in enumerate(old_thread) if tree.thread[node] != following]
            self.recorder.add(
                steps.Pivoted(
                    flows={arc: tree.flow[arc] for arc in cycle.arcs if delta},
                    states={arc: tree.state[arc] for arc in (entering_arc, leaving_arc)},
                    rows=steps.tree_rows(tree, self.potential, moved + rethreaded),
                    entering_arc=entering_arc,
                    leaving_arc=leaving_arc,
                    delta=delta,
                    moved=tuple(moved),
                )
            )

    def drop_costs(self) -> None:
        """Sets the real costs to 0. After an unlimited negative cycle, only feasibility is left to decide."""
        self.cost[: self.real_arcs] = [0] * self.real_arcs
        self.potential = self.tree.potentials(self.cost)
        if self.recorder:
            self.recorder.add(steps.CostsDropped(states={}, rows=self._all_rows()))

    def finish(self) -> FlowSolution:
        flows = Vector.of(self.tree.flow[: self.real_arcs])
        solution = FlowSolution.of(flows, self.is_feasible(), self.unlimited_cycle, self.potential[: self.tree.root])
        if self.recorder:
            self.recorder.add(steps.Finished(status=solution.status))
        return solution

    def _all_rows(self) -> dict[int, steps.TreeRow]:
        return steps.tree_rows(self.tree, self.potential, range(len(self.potential)))


def with_artificial_root(problem: FlowProblem) -> tuple[FlowProblem, Vector]:
    """The problem with a root and an arc between it and each node, and a first flow that only these arcs balance.

    An arc with no flow points towards the root, which makes the first tree strongly feasible. The arcs cost more
    than any path, so they end up empty whenever some flow is feasible.
    """
    root, nodes = len(problem.supply), np.arange(len(problem.supply))
    excess = problem.excess(problem.lower)
    outward = excess >= 0
    rooted = replace(problem, supply=Vector.join(problem.supply, Vector.full(1))).with_arcs(
        np.where(outward, nodes, root),
        np.where(outward, root, nodes),
        upper=Vector.full(root, UNLIMITED),
        cost=Vector.full(root, problem.cost_above_any_path(root)),
    )
    return rooted, Vector.join(problem.lower, abs(excess))

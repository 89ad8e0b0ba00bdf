"""The network simplex, from an artificial root or from a given feasible flow.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", section 2.3 and
Table 2. Delta is the least residual capacity on the cycle, as in its equation (10).
"""

from collections.abc import Iterator

import numpy as np

from netflow.algorithms.kit.spanning_tree import ArcState, Cycle, SpanningTree
from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution, StandardForm, standard_form
from netflow.algorithms.network_simplex import steps
from netflow.algorithms.network_simplex.entering_rules import blands_choice, search_for
from netflow.algorithms.network_simplex.first_tree import FirstTree
from netflow.model import limits
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.options import EnteringRule, Options, Watch
from netflow.model.solution import Solution
from netflow.model.trace import Recorder
from netflow.model.vector import Vector, indices

NAME = "the exact network simplex"


def solve(instance: Instance, options: Options) -> Solution:
    """By default the most violated arc enters; on networks too large to step through, block search is used."""
    form = standard_form(instance)
    is_small = len(form.instance.network.arcs) <= limits.STEPPING_ARCS
    rule = options.entering_rule or (EnteringRule.MOST_VIOLATED if is_small else EnteringRule.BLOCK_SEARCH)
    recorder = Recorder() if options.record else None
    simplex = NetworkSimplex(form.problem, rule, recorder, first_tree(form, options))
    simplex.run(options.watch)
    solution = simplex.finish()
    own = {"problem": simplex.problem, "rule": rule, "basis": options.basis, "is_big_m": simplex.is_big_m}
    return form.lift(solution, NAME, steps.SimplexTrace.of(recorder, form, **own))


def first_tree(form: StandardForm, options: Options) -> FirstTree:
    if options.basis is not None:
        return FirstTree.of(form.problem, options.basis)
    if options.start is not None:
        return FirstTree.around(form.problem, _completed(form, options.start, options.watch))
    return FirstTree.artificial(form.problem)


def _completed(form: StandardForm, start: Vector, watch: Watch) -> Vector:
    """A flow on all working arcs, from one on the first arcs. The rest, such as those for sites, shortages and unused
    supply, take the cheapest flow that balances the nodes."""
    problem, arcs = form.problem, np.arange(len(form.problem.tail))
    given = np.append(arcs[: len(start)], indices(form.reverse_arcs.values()))
    signed = Vector.join(start, -start.take(indices(form.reverse_arcs)))
    flows, rest = signed.where(signed > 0).sum_by(given, len(arcs)), np.setdiff1d(arcs, given)
    bounds_and_cost = (column.take(rest) for column in (problem.lower, problem.upper, problem.cost))
    remainder = FlowProblem(problem.excess(flows), problem.tail[rest], problem.head[rest], *bounds_and_cost)
    simplex = NetworkSimplex(remainder, EnteringRule.BLOCK_SEARCH)
    simplex.run(watch, "Completing the starting flow: pivot")
    return flows + simplex.finish().flows.sum_by(rest, len(arcs))


class NetworkSimplex:
    """The state of the method. An artificial arc that has left the tree is never priced, so it never comes back.

    Cunningham's rule rules out cycling only in a strongly feasible tree, which a given start may lack. If such a tree
    makes as many degenerate pivots in a row as there are arcs, Bland's rule takes over until some flow moves.
    """

    def __init__(
        self, problem: FlowProblem, rule: EnteringRule, recorder: Recorder | None = None, first: FirstTree | None = None
    ) -> None:
        first = first or FirstTree.artificial(problem)
        self.real_arcs, self.recorder = len(problem.tail), recorder
        self.problem, self.is_big_m = first.problem, first.is_artificial
        self.tree = SpanningTree(self.problem, first.flows, first.arcs, root=len(problem.supply))
        self.cost = list(self.problem.cost)
        self.potential = self.tree.potentials(self.cost)
        self.search = search_for(rule, self.real_arcs)
        self.unlimited_cycle: tuple[int, ...] = ()
        between = np.flatnonzero((first.flows > self.problem.lower) & (first.flows < self.problem.upper)).tolist()
        self.free_arcs: list[int] = [arc for arc in reversed(between) if self.tree.state[arc] is not ArcState.TREE]
        """Outside the tree, yet at neither bound. One pivot each makes the starting flow basic."""
        self.idle_pivots, self.uses_blands_rule = 0, False
        if recorder:
            flows, states = dict(enumerate(first.flows)), dict(enumerate(self.tree.state))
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
        if self.free_arcs:
            return self._enter_free_arc(self.free_arcs.pop())
        is_bland = self.uses_blands_rule
        pricing = blands_choice(self.real_arcs, self.violation) if is_bland else self.search.choose(self.violation)
        if self.recorder:
            self.recorder.add(steps.Priced(pricing=pricing, by_blands_rule=is_bland))
            if (arc := pricing.entering_arc) is not None:
                self.recorder.add(steps.Entered(arc=arc, reduced_cost=simplest(self.reduced_cost(arc))))
        return pricing.entering_arc

    def _enter_free_arc(self, arc: int) -> int:
        """Its flow rises if that saves cost, and otherwise falls."""
        reduced_cost = simplest(self.reduced_cost(arc))
        self.tree.state[arc] = ArcState.LOWER if reduced_cost < 0 else ArcState.UPPER
        if self.recorder:
            self.recorder.add(steps.Entered(arc=arc, reduced_cost=reduced_cost))
        return arc

    def find_cycle(self, entering_arc: int) -> Cycle:
        cycle = self.tree.cycle(entering_arc)
        if self.recorder:
            self.recorder.add(steps.CycleFound(cycle=cycle))
        return cycle

    def choose_leaving_arc(self, cycle: Cycle) -> tuple[int, Number]:
        leaving_arc, delta = self.tree.leaving_arc(cycle)
        if self.uses_blands_rule:
            leaving_arc = min(arc for arc, room in zip(cycle.arcs, self.tree.room(cycle), strict=True) if room == delta)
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
        self._watch_for_stalling(delta)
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

    def _watch_for_stalling(self, delta: Number) -> None:
        self.idle_pivots = 0 if delta else self.idle_pivots + 1
        if delta:
            self.uses_blands_rule = False
        elif self.idle_pivots == self.real_arcs:
            self.uses_blands_rule = not self.tree.is_strongly_feasible()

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

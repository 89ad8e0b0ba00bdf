"""Bit scaling: the capacities enter one binary digit at a time, and each added unit is repaired by a shortest path.

M. Tlas, "A bit-capacity scaling algorithm for the constrained minimal cost network flow problem", Network Biology,
2021, sections 3 to 5. Two things differ from the print, which can end at a flow that is not the cheapest. The search
stops at the distance where the cycle would no longer pay. And the arcs (t, s) and (t*, s*) pay a reward, so that this
one search also does the work of D(s, t) and D(s*, t*). The paper's u is minus our potential.
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from netflow.algorithms.bit_scaling import steps
from netflow.algorithms.bit_scaling.auxiliary import auxiliary_network
from netflow.algorithms.bit_scaling.steps import ResidualArc, Search
from netflow.algorithms.bit_scaling.unlimited import first_potentials
from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution, standard_form
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.options import Options, Watch
from netflow.model.solution import Solution
from netflow.model.trace import Recorder

NAME = "exact bit scaling"


def solve(instance: Instance, options: Options) -> Solution:
    form = standard_form(instance)
    recorder = Recorder() if options.record else None
    scaling = BitScaling(form.problem, options.watch, recorder)
    solution = scaling.run()
    return form.lift(solution, NAME, steps.ScalingTrace.of(recorder, form, auxiliary=scaling.auxiliary))


class BitScaling:
    """One run. Between units, the flow is a cheapest circulation for the capacities so far, and the potentials prove
    it: an arc with a negative reduced cost is full, and one with a positive reduced cost is empty."""

    def __init__(self, original: FlowProblem, watch: Watch, recorder: Recorder | None = None) -> None:
        self.auxiliary, self.watch, self.recorder = auxiliary_network(original), watch, recorder
        problem = self.auxiliary.problem
        self.digit = self.auxiliary.digits
        self.potential, self.unlimited_cycle = first_potentials(problem, watch)
        if self.unlimited_cycle:
            # A negative cycle proves nothing unless some flow is feasible, so go on with only that question.
            problem = replace(problem, cost=problem.cost.where(np.arange(len(problem.tail)) >= len(original.tail)))
            self.potential, _ = first_potentials(problem, watch)
            self.digit = self.digit if self.auxiliary.required else 0
        self.tail: list[int] = problem.tail.tolist()
        self.head: list[int] = problem.head.tolist()
        self.cost = list(problem.cost)
        self.full_capacity = [int(amount) for amount in problem.upper.finite()]
        self.capacity: list[Number] = [UNLIMITED if amount == UNLIMITED else 0 for amount in problem.upper]
        self.flow = [0] * len(self.tail)
        self.leaving: list[list[int]] = [[] for _ in self.potential]
        self.entering: list[list[int]] = [[] for _ in self.potential]
        for arc, (tail, head) in enumerate(zip(self.tail, self.head, strict=True)):
            self.leaving[tail].append(arc)
            self.entering[head].append(arc)
        if recorder:
            recorder.add(steps.Started(potentials=tuple(self.potential), unlimited_cycle=self.unlimited_cycle))

    def run(self) -> FlowSolution:
        phases = self.digit
        for count, arc in enumerate(self.units()):
            if count % 16 == 0:
                done = phases - self.digit - 1
                self.watch.tick(f"Phase {done + 1} of {phases}", (done + arc / len(self.flow)) / phases)
        return self.finish()

    def units(self) -> Iterator[int]:
        """Runs the method, yielding the arc after each unit of capacity has been added and repaired."""
        while self.digit > 0:
            self.double()
            for arc in self.arcs_to_raise():
                self.add_unit(arc)
                if self.needs_repair(arc):
                    search = self.search_back(arc)
                    self.reprice(search)
                    if search.path is not None:
                        self.push(search)
                yield arc

    def reduced_cost(self, arc: int) -> Number:
        return self.cost[arc] - self.potential[self.tail[arc]] + self.potential[self.head[arc]]

    def arcs_to_raise(self) -> list[int]:
        """The arcs whose capacity has a 1 in the current digit that is not yet added. Any order will do."""
        return [arc for arc, full in enumerate(self.full_capacity) if self.capacity[arc] < full >> self.digit]

    def needs_repair(self, arc: int) -> bool:
        return self.flow[arc] < self.capacity[arc] and self.reduced_cost(arc) < 0

    def double(self) -> None:
        """Full arcs stay full and empty arcs stay empty, so the potentials still hold."""
        self.digit -= 1
        self.capacity = [2 * amount for amount in self.capacity]
        self.flow = [2 * amount for amount in self.flow]
        if self.recorder:
            flows = {arc: amount for arc, amount in enumerate(self.flow) if amount}
            self.recorder.add(steps.Doubled(flows=flows, digit=self.digit, arcs=tuple(self.arcs_to_raise())))

    def add_unit(self, arc: int) -> None:
        self.capacity[arc] += 1
        if self.recorder:
            reduced_cost = simplest(self.reduced_cost(arc))
            self.recorder.add(steps.Raised(arc=arc, capacity=self.capacity[arc], reduced_cost=reduced_cost))

    def residual_arcs(self, node: int) -> Iterator[tuple[int, int, int, Number]]:
        """Each way on from the node: the arc, the direction, the node it leads to, and its reduced cost."""
        flow, cost, potential, here = self.flow, self.cost, self.potential, self.potential[node]
        for arc in self.leaving[node]:
            if flow[arc] < self.capacity[arc]:
                yield arc, 1, (other := self.head[arc]), cost[arc] - here + potential[other]
        for arc in self.entering[node]:
            if flow[arc]:
                yield arc, -1, (other := self.tail[arc]), potential[other] - here - cost[arc]

    def search_back(self, arc: int) -> Search:
        """Procedure D(j, i): Dijkstra's method on the reduced costs, from the arc's head back to its tail."""
        start, goal, saving = self.head[arc], self.tail[arc], -self.reduced_cost(arc)
        reached: dict[int, Number] = {}
        best: dict[int, Number] = {start: 0}
        last_move: dict[int, tuple[int, int]] = {}
        # Among equally near nodes the goal comes first, which ends the search, and then the earliest found.
        waiting: list[tuple[Number, int, int]] = [(0, 0, start)]
        while waiting and goal not in reached:
            distance, _, node = heapq.heappop(waiting)
            if node in reached:
                continue
            reached[node] = distance
            for via, direction, other, length in self.residual_arcs(node) if node != goal else ():
                if distance + length < best.get(other, saving):
                    best[other], last_move[other] = distance + length, (via, direction)
                    heapq.heappush(waiting, (best[other], 0 if other == goal else len(best), other))
        path = self._path(start, goal, last_move) if goal in reached else None
        search = Search(arc, saving, reached, reached.get(goal, saving), path)
        if self.recorder:
            self.recorder.add(steps.Searched(search=search))
        return search

    def _path(self, start: int, node: int, last_move: dict[int, tuple[int, int]]) -> tuple[ResidualArc, ...]:
        moves = []
        while node != start:
            moves.append(move := ResidualArc(*last_move[node]))
            node = self.tail[move.arc] if move.direction > 0 else self.head[move.arc]
        return tuple(reversed(moves))

    def reprice(self, search: Search) -> None:
        """Raises each potential by ``search.stop`` less its distance. The path, or else the arc, then costs 0."""
        nearer = [node for node, distance in search.distances.items() if distance < search.stop]
        for node in nearer:
            self.potential[node] += search.stop - search.distances[node]
        if self.recorder:
            self.recorder.add(steps.Repriced(search=search, potentials={n: self.potential[n] for n in nearer}))

    def push(self, search: Search) -> None:
        cycle = (ResidualArc(search.arc, 1), *(search.path or ()))
        for arc, direction in cycle:
            self.flow[arc] += direction
        if self.recorder:
            self.recorder.add(steps.Pushed(flows={arc: self.flow[arc] for arc, _ in cycle}, search=search))

    def finish(self) -> FlowSolution:
        auxiliary = self.auxiliary
        flows = auxiliary.original_flows(self.flow)
        is_feasible = not auxiliary.required or self.flow[-1] >= auxiliary.required
        potentials = self.potential[: len(auxiliary.original.supply)]
        solution = FlowSolution.of(flows, is_feasible, self.unlimited_cycle, potentials)
        if self.recorder:
            self.recorder.add(steps.Finished(flows=dict(enumerate(flows)), status=solution.status))
        return solution

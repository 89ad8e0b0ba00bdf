"""Bit scaling: the capacities enter one binary digit at a time, and each added unit is repaired by a shortest path.

M. Tlas, "A bit-capacity scaling algorithm for the constrained minimal cost network flow problem", Network Biology,
2021, sections 3 to 5. Two things differ from the print, which can end at a flow that is not the cheapest. The search
stops at the distance where the cycle would no longer pay. And the arcs (t, s) and (t*, s*) pay a reward, so that this
one search also does the work of D(s, t) and D(s*, t*). The paper's u is minus our potential.

In place of section 5: an arc without a capacity has no digits. It is open from the start, and twice unlimited is
unlimited. So the first potentials must leave no such arc a negative reduced cost. That is possible unless they form a
negative cycle, which includes the paper's case of an unlimited path from s to t, closed by the arc (t, s).
"""

from collections.abc import Iterator
from dataclasses import replace

from netflow.algorithms.bit_scaling import steps
from netflow.algorithms.bit_scaling.auxiliary import auxiliary_network
from netflow.algorithms.bit_scaling.steps import ResidualArc, Search
from netflow.algorithms.kit.residual import ResidualNetwork, directions, residual_arc
from netflow.algorithms.kit.shortest_paths import dijkstra, price_unlimited_arcs, raise_potentials
from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution, standard_form
from netflow.model.instance import Instance
from netflow.model.numbers import Number, simplest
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
        self.residual = ResidualNetwork(replace(problem, upper=problem.upper.where(problem.upper.unlimited)))
        self.potential, cycle = price_unlimited_arcs(self.residual, watch)
        self.unlimited_cycle = tuple(arc for arc, _ in directions(cycle or ()))
        if cycle:
            # A negative cycle proves nothing unless some flow is feasible, so go on with only that question.
            self.residual.cost[: 2 * len(original.tail)] = [0] * 2 * len(original.tail)
            self.potential, _ = price_unlimited_arcs(self.residual, watch)
            self.digit = self.digit if self.auxiliary.required else 0
        self.tail, self.head, self.cost = self.residual.start[::2], self.residual.end[::2], self.residual.cost[::2]
        self.full_capacity = [int(amount) for amount in problem.upper.finite()]
        self.capacity = self.residual.room[::2]
        if recorder:
            recorder.add(steps.Started(potentials=tuple(self.potential), unlimited_cycle=self.unlimited_cycle))

    def run(self) -> FlowSolution:
        phases = self.digit
        for count, arc in enumerate(self.units()):
            if count % 16 == 0:
                done = phases - self.digit - 1
                self.watch.tick(f"Phase {done + 1} of {phases}", (done + arc / len(self.tail)) / phases)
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

    @property
    def flow(self) -> list[Number]:
        return self.residual.room[1::2]

    def reduced_cost(self, arc: int) -> Number:
        return self.cost[arc] - self.potential[self.tail[arc]] + self.potential[self.head[arc]]

    def arcs_to_raise(self) -> list[int]:
        """The arcs whose capacity has a 1 in the current digit that is not yet added. Any order will do."""
        return [arc for arc, full in enumerate(self.full_capacity) if self.capacity[arc] < full >> self.digit]

    def needs_repair(self, arc: int) -> bool:
        return self.residual.room[residual_arc(arc)] > 0 and self.reduced_cost(arc) < 0

    def double(self) -> None:
        """Full arcs stay full and empty arcs stay empty, so the potentials still hold."""
        self.digit -= 1
        self.capacity = [2 * amount for amount in self.capacity]
        self.residual.room = [2 * amount for amount in self.residual.room]
        if self.recorder:
            flows = {arc: amount for arc, amount in enumerate(self.flow) if amount}
            self.recorder.add(steps.Doubled(flows=flows, digit=self.digit, arcs=tuple(self.arcs_to_raise())))

    def add_unit(self, arc: int) -> None:
        self.capacity[arc] += 1
        self.residual.room[residual_arc(arc)] += 1
        if self.recorder:
            reduced_cost = simplest(self.reduced_cost(arc))
            self.recorder.add(steps.Raised(arc=arc, capacity=self.capacity[arc], reduced_cost=reduced_cost))

    def search_back(self, arc: int) -> Search:
        """Procedure D(j, i): Dijkstra's method on the reduced costs, from the arc's head back to its tail."""
        start, goal, saving = self.head[arc], self.tail[arc], -self.reduced_cost(arc)
        path, reached = dijkstra(self.residual, self.potential, start, (goal,), below=saving)
        moves = None if path is None else tuple(map(ResidualArc._make, directions(path)))
        search = Search(arc, saving, reached, reached.get(goal, saving), moves)
        if self.recorder:
            self.recorder.add(steps.Searched(search=search))
        return search

    def reprice(self, search: Search) -> None:
        """Raises each potential by ``search.stop`` less its distance. The path, or else the arc, then costs 0."""
        raised = raise_potentials(self.potential, search.distances, search.stop)
        if self.recorder:
            self.recorder.add(steps.Repriced(search=search, potentials=raised))

    def push(self, search: Search) -> None:
        cycle = (residual_arc(search.arc), *(residual_arc(*move) for move in search.path or ()))
        self.residual.send(cycle, 1)
        if self.recorder:
            self.recorder.add(steps.Pushed(flows=self.residual.flows(cycle), search=search))

    def finish(self) -> FlowSolution:
        auxiliary = self.auxiliary
        flows = auxiliary.original_flows(self.flow)
        is_feasible = not auxiliary.required or self.flow[-1] >= auxiliary.required
        potentials = self.potential[: len(auxiliary.original.supply)]
        solution = FlowSolution.of(flows, is_feasible, self.unlimited_cycle, potentials)
        if self.recorder:
            self.recorder.add(steps.Finished(flows=dict(enumerate(flows)), status=solution.status))
        return solution

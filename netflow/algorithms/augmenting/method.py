"""Maximum flow by augmenting subgraphs: a first feasible flow, then the most flow, then the proof.

Lower bounds are met by the same method. Each group starts at the least flow it may carry, which leaves a surplus at
some nodes and a lack at others. A maximum flow from the former to the latter evens them out, if anything can.
"""

from dataclasses import replace

from netflow.algorithms.augmenting import proof, steps
from netflow.algorithms.augmenting.augmenter import Augmenter
from netflow.algorithms.augmenting.residual import Arcs, Residual
from netflow.algorithms.augmenting.share_groups import ShareGroup, share_groups
from netflow.algorithms.kit.standard_form import FlowSolution, StandardForm, standard_form
from netflow.model.instance import Instance
from netflow.model.numbers import Number, divide, simplest
from netflow.model.options import Options
from netflow.model.solution import Flows, Prices, Proof, Rounds, Solution, Status
from netflow.model.trace import Recorder
from netflow.model.vector import Vector

NAME = "the exact augmenting subgraph method"


def solve(instance: Instance, options: Options) -> Solution:
    """Finds a maximum flow, starting from ``options.start`` if that is given. A start must be feasible."""
    form = standard_form(instance)
    run = AugmentingRun(form, options)
    solution = replace(run.meet_lower_bounds() or run.maximise(), rounds=run.rounds)
    if run.recorder is None:
        return solution
    run.recorder.add(steps.Finished(status=solution.status))
    trace = steps.AugmentingTrace(steps=tuple(run.recorder.steps), arc_count=run.own_arcs, form=form, arcs=run.arcs)
    return replace(solution, trace=trace)


class AugmentingRun:
    """The flow on the working arcs, as it is first made feasible and then maximised."""

    def __init__(self, form: StandardForm, options: Options) -> None:
        problem, arcs = form.problem, form.instance.network.arcs
        assert form.return_arc is not None
        self.form, self.options, self.return_arc, self.own_arcs = form, options, form.return_arc, len(arcs)
        self.recorder = Recorder() if options.record else None
        lower, upper = list(problem.lower), list(problem.upper)
        for arc in form.reverse_arcs:
            lower[arc] = -upper[arc]
        self.arcs = Arcs(problem.tail.tolist(), problem.head.tolist(), lower, upper)
        self.terminal_arcs = range(len(arcs) + len(form.reverse_arcs), self.return_arc)
        self.groups = share_groups(arcs) + [ShareGroup({arc: 1}) for arc in self.terminal_arcs]
        self.flow: list[Number] = [0] * len(lower)
        self.rounds = Rounds(search=0, lp=0)

    def meet_lower_bounds(self) -> Solution | None:
        """Makes the flow feasible and returns None, or returns the Solution that proves it infeasible."""
        form, start = self.form, self.options.start
        if conflict := proof.clash(form, self.arcs, self.groups):
            return Solution(Status.INFEASIBLE, NAME, Proof(conflict=conflict))
        if start is None:
            self._start_at_lower_bounds()
        else:
            self._start_at(start)
        surplus = self.arcs.surplus(dict(enumerate(self.flow)))
        unplaced = simplest(sum(amount for amount in surplus.values() if amount > 0))
        if self.recorder:
            flows = {arc: flow for arc, flow in enumerate(self.flow) if flow}
            self.recorder.add(steps.Started(flows=flows, given=start is not None, unplaced=unplaced))
        if not unplaced:
            return None
        augmenter = Augmenter(self._evening_out(surplus), self.options.watch, self.recorder)
        for gain in augmenter.augmentations(self.rounds):
            if not (unplaced := unplaced - gain):
                if self.recorder:
                    self.recorder.add(steps.MadeFeasible())
                return None
        if (prices := self._prices(augmenter)) is None:
            return form.lift(FlowSolution(Status.INFEASIBLE, self._unsigned_flows()), NAME)
        return Solution(Status.INFEASIBLE, NAME, Proof(conflict=replace(prices, value_price=0)))

    def maximise(self) -> Solution:
        augmenter = self.augmenter()
        self.flow[self.return_arc] += sum(augmenter.augmentations(self.rounds))
        return self.conclude(augmenter)

    def augmenter(self) -> Augmenter:
        """An augmenter from the source to the sink. The caller must add its gains to the return arc."""
        source, sink = self.arcs.head[self.return_arc], self.arcs.tail[self.return_arc]
        residual = Residual(self.arcs, self.groups, self.flow, source, sink)
        return Augmenter(residual, self.options.watch, self.recorder)

    def conclude(self, augmenter: Augmenter) -> Solution:
        """The Solution, once the augmenter has found no more subgraphs, or one that nothing limits."""
        flows = Flows.by_arc(Vector.of(self.flow[: self.own_arcs]))
        if augmenter.ray:
            ray = Vector.of(augmenter.ray.rates.get(arc, 0) for arc in range(self.own_arcs))
            return Solution(Status.UNBOUNDED, NAME, Proof.unbounded(ray), flows)
        if (prices := self._prices(augmenter)) is None:
            level = Vector.full(len(self.form.problem.supply))
            return self.form.lift(FlowSolution(Status.OPTIMAL, self._unsigned_flows(), level), NAME)
        return Solution(Status.OPTIMAL, NAME, Proof(value_prices=prices), flows)

    def _start_at_lower_bounds(self) -> None:
        for group in self.groups:
            least = max(divide(max(self.arcs.lower[arc], 0), share) for arc, share in group.shares.items())
            for arc, share in group.shares.items():
                self.flow[arc] = simplest(share * least)

    def _start_at(self, flows: Vector) -> None:
        """The added arcs carry what the sources send and the sinks receive."""
        arcs, terminals = self.arcs, self.form.instance.terminals
        self.flow[: self.own_arcs] = flows
        surplus = arcs.surplus(dict(enumerate(flows)))
        for arc in self.terminal_arcs:
            self.flow[arc] = surplus.get(arcs.tail[arc], 0) - surplus.get(arcs.head[arc], 0)
        self.flow[self.return_arc] = simplest(sum(surplus.get(sink, 0) for sink in terminals.sinks.tolist()))

    def _evening_out(self, surplus: dict[int, Number]) -> Residual:
        """Adds a node that offers each surplus and one that asks for each lack. Flow may return from sink to source."""
        arcs, offering = self.arcs, len(self.form.problem.supply)
        asking, zeros = offering + 1, [0] * len(surplus)
        self.arcs = Arcs(
            [*arcs.tail, *(offering if amount > 0 else node for node, amount in surplus.items())],
            [*arcs.head, *(node if amount > 0 else asking for node, amount in surplus.items())],
            [*arcs.lower, *zeros],
            [*arcs.upper, *(max(amount, -amount) for amount in surplus.values())],
        )
        self.flow += zeros
        added = [ShareGroup({arc: 1}) for arc in range(self.return_arc, len(self.flow))]
        return Residual(self.arcs, self.groups + added, self.flow, offering, asking)

    def _prices(self, augmenter: Augmenter) -> Prices | None:
        """The proof from the linear program. None without shares, where a cut is the proof."""
        if augmenter.program is None:
            return None
        return proof.prices(self.form, self.arcs, self.groups, self.flow, augmenter.program.potentials)

    def _unsigned_flows(self) -> Vector:
        """The flows in the standard form, where an undirected arc's backward flow is on its reverse arc."""
        flows = self.flow[: self.return_arc + 1]
        for arc, reverse in self.form.reverse_arcs.items():
            flows[arc], flows[reverse] = max(flows[arc], 0), max(-flows[arc], 0)
        return Vector.of(flows)

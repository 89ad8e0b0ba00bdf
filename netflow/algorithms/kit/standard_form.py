"""The standard form: a one-commodity instance rewritten as a balanced minimum cost flow on directed arcs.

Its arcs, the "working arcs", are the network's own, then the reverse of each undirected arc, then those of the added
nodes. Surplus supply drains to an added node. A maximum flow returns from sink to source along an arc whose reward is
so large that no saving in cost is worth a unit of flow.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from netflow.model.instance import PLAIN, SHARES, Instance, Problem
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.reach import reached
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.trace import Recorder, Trace
from netflow.model.vector import Indices, Mask, Vector, indices


@dataclass(frozen=True)
class FlowProblem:
    """Least cost subject to ``outflow - inflow = supply`` at each node and ``lower <= flow <= upper`` on each arc."""

    supply: Vector
    tail: Indices
    head: Indices
    lower: Vector
    upper: Vector
    cost: Vector

    def net_outflow(self, flows: Vector) -> Vector:
        return flows.sum_by(self.tail, len(self.supply)) - flows.sum_by(self.head, len(self.supply))

    def excess(self, flows: Vector) -> Vector:
        """By node: the supply that these flows leave unsent. Negative where demand is unmet."""
        return self.supply - self.net_outflow(flows)

    def above_lower_bounds(self) -> tuple[Vector, Vector]:
        """The supplies and the capacities that are left once the lower bounds are sent."""
        return (self.excess(self.lower), self.upper - self.lower) if self.lower.any() else (self.supply, self.upper)

    def cost_above_any_path(self, most_arcs: int) -> int:
        """The "big M" for paths of that many arcs: a power of ten, which is easy to tell from real costs."""
        return int(10 ** len(str(int(min(abs(self.cost).sum(), self.cost.largest() * most_arcs)))))

    def with_arcs(self, tail: Indices, head: Indices, upper: Vector, cost: Vector | None = None) -> "FlowProblem":
        zeros = Vector.full(len(tail))
        return FlowProblem(
            self.supply,
            np.concatenate([self.tail, tail]),
            np.concatenate([self.head, head]),
            Vector.join(self.lower, zeros),
            Vector.join(self.upper, upper),
            Vector.join(self.cost, zeros if cost is None else cost),
        )

    def reachable(self, flows: Vector, starts: Mask, backwards: bool = False) -> Mask:
        """The nodes that more flow could reach from ``starts``; or, backwards, those from which it could reach them."""
        room, carrying = flows < self.upper, flows > self.lower
        origin = np.concatenate([self.tail[room], self.head[carrying]])
        target = np.concatenate([self.head[room], self.tail[carrying]])
        return reached(target, origin, starts) if backwards else reached(origin, target, starts)


@dataclass(frozen=True)
class FlowSolution:
    """A method's solution of a FlowProblem. ``StandardForm.lift`` turns it into a Solution of the instance."""

    status: Status
    flows: Vector
    """Within the bounds. If infeasible, they meet as much of the supplies and demands as can be met."""
    potentials: Vector | None = None
    cycle: tuple[int, ...] = ()
    """If unbounded: unlimited arcs that form a cycle of negative cost."""
    source_side: Mask | None = None
    """By node: a minimum cut, which a solution of a plain maximum flow may give in place of potentials."""

    @classmethod
    def of(cls, flows: Vector, is_feasible: bool, cycle: tuple[int, ...], potentials: Sequence[Number]) -> Self:
        """From a method's final state. A negative cycle means unbounded only if the flows are feasible."""
        if not is_feasible:
            return cls(Status.INFEASIBLE, flows)
        return cls(Status.UNBOUNDED, flows, cycle=cycle) if cycle else cls(Status.OPTIMAL, flows, Vector.of(potentials))


@dataclass(frozen=True)
class StandardForm:
    instance: Instance
    problem: FlowProblem
    added_nodes: tuple[str, ...] = ()
    outside: int | None = None
    """The node that stands for the world beyond the network: prices are measured from it."""
    return_arc: int | None = None

    @property
    def reverse_arcs(self) -> dict[int, int]:
        arcs = self.instance.network.arcs
        return {arc: len(arcs) + rank for rank, arc in enumerate(np.flatnonzero(arcs.undirected).tolist())}

    def network_flows(self, flows: Vector) -> Vector:
        arcs = self.instance.network.arcs
        undirected = np.flatnonzero(arcs.undirected)
        return flows[: len(arcs)] - flows[len(arcs) : len(arcs) + len(undirected)].sum_by(undirected, len(arcs))

    def prices(self, potentials: Vector) -> Prices:
        """Converts potentials of the working nodes into prices on the instance's own nodes."""
        value_price: Number = 0
        if self.return_arc is not None:
            source, sink = self.problem.head[self.return_arc], self.problem.tail[self.return_arc]
            value_price = potentials[source] - potentials[sink]
        if len(potentials):
            potentials -= potentials[int(potentials.values.argmin()) if self.outside is None else self.outside]
        own = potentials[: len(self.instance.network.nodes)]
        return Prices.of(own if self.problem.cost.is_exact else Vector.approximate(own.floats()), value_price)

    def lift(self, solution: FlowSolution, engine: str, trace: Trace | None = None) -> Solution:
        """Converts the solution into one of the instance, with its proof. It does not enforce shares."""
        if solution.status is Status.INFEASIBLE:
            return Solution(solution.status, engine, Proof(conflict=self._conflict(solution.flows)), trace=trace)
        if solution.source_side is not None:
            proof = Proof(value_prices=self.prices(Vector(solution.source_side.astype(np.int64))))
        elif solution.potentials is None:
            ray = Vector(np.bincount(indices(solution.cycle), minlength=len(solution.flows)))
            proof = Proof.unbounded(self.network_flows(ray))
        else:
            cost_prices = self.prices(solution.potentials) if self.instance.problem.minimises_cost else None
            proof = Proof(cost_prices, self._minimum_cut(solution.flows))
        return Solution(solution.status, engine, proof, Flows.by_arc(self.network_flows(solution.flows)), trace)

    def _minimum_cut(self, flows: Vector) -> Prices | None:
        if self.return_arc is None:
            return None
        # With the return arc closed, the sink is out of reach exactly when the flow is a maximum.
        others = np.arange(len(flows)) != self.return_arc
        closed = replace(self.problem, lower=self.problem.lower.where(others, flows))
        source = np.arange(len(closed.supply)) == closed.head[self.return_arc]
        return self.prices(Vector(closed.reachable(flows, source).astype(np.int64)))

    def _conflict(self, flows: Vector) -> Prices:
        """The proof of infeasibility: the nodes that can't get enough or those that can't send enough, if fewer."""
        excess = self.problem.excess(flows)
        starved = -self.problem.reachable(flows, excess < 0, backwards=True).astype(np.int64)
        choked = self.problem.reachable(flows, excess > 0).astype(np.int64)
        sets = [marks if self.outside is None else marks - marks[self.outside] for marks in (starved, choked)]
        return Prices.of(
            Vector(min((marks[: len(self.instance.network.nodes)] for marks in sets), key=np.count_nonzero))
        )


@dataclass(frozen=True, kw_only=True)
class FormTrace(Trace):
    """The steps of a method that ran on a standard form."""

    form: StandardForm

    @classmethod
    def of(cls, recorder: Recorder | None, form: StandardForm, **own_fields: Any) -> Self | None:
        if recorder is None:
            return None
        steps, arc_count = tuple(recorder.steps), len(form.instance.network.arcs)
        return cls(steps=steps, arc_count=arc_count, reverse_arcs=form.reverse_arcs, form=form, **own_fields)


def standard_form(instance: Instance) -> StandardForm:
    """Rewrites the instance, whose demand must not exceed its supply. The method itself must enforce any shares."""
    instance.refuse_unknown(PLAIN | SHARES, "The standard form")
    arcs, terminals = instance.network.arcs, instance.terminals
    # Plain maximum flow is charged by the arc, so that it takes no detours and no needless cycles.
    cost = Vector.full(len(arcs), 1) if instance.problem is Problem.MAX_FLOW else arcs.cost
    supply = (terminals.least * Vector(terminals.sign)).sum_by(terminals.node, len(instance.network.nodes))
    problem = FlowProblem(supply, arcs.tail, arcs.head, arcs.lower, arcs.capacity, cost)
    if (both := arcs.undirected).any():
        problem = problem.with_arcs(arcs.head[both], arcs.tail[both], arcs.capacity.take(both), cost.take(both))
    if instance.problem.maximises_flow:
        return _with_return_arc(instance, problem)
    if (terminals.is_sink & (terminals.least < terminals.most)).any():
        return _with_free_amounts(instance, problem)
    return StandardForm(instance, problem) if terminals.least == terminals.most else _with_surplus(instance, problem)


def _with_free_amounts(instance: Instance, problem: FlowProblem) -> StandardForm:
    """What a terminal handles beyond its least amount comes from an added node, or goes to it."""
    terminals, outside = instance.terminals, len(problem.supply)
    tail, head = (np.where(side, terminals.node, outside) for side in (terminals.is_sink, ~terminals.is_sink))
    problem = replace(problem, supply=Vector.join(problem.supply, Vector.of([-problem.supply.sum()])))
    return StandardForm(
        instance, problem.with_arcs(tail, head, terminals.most - terminals.least), ("outside",), outside
    )


def _with_surplus(instance: Instance, problem: FlowProblem) -> StandardForm:
    terminals, spare = instance.terminals, len(problem.supply)
    sources = terminals.sources
    # No source can send more than all the demand, so twice that can never bind.
    plenty = 2 * terminals.most.take(terminals.is_sink).sum()
    offered = terminals.most.where(~terminals.most.unlimited, plenty)
    supply = (offered * Vector(terminals.sign)).sum_by(terminals.node, spare)
    problem = replace(problem, supply=Vector.join(supply, Vector.of([-supply.sum()])))
    problem = problem.with_arcs(sources, np.full(len(sources), spare), offered.take(~terminals.is_sink))
    return StandardForm(instance, problem, ("unused supply",), outside=spare)


def _with_return_arc(instance: Instance, problem: FlowProblem) -> StandardForm:
    terminals, count = instance.terminals, len(problem.supply)
    reward = problem.cost_above_any_path(count - 1)
    added: list[str] = []
    ends = []
    for chosen, name in ((~terminals.is_sink, "all sources"), (terminals.is_sink, "all sinks")):
        members, limits = terminals.node[chosen], terminals.most.take(chosen)
        if len(members) == 1 and not limits.bounded:
            ends.append(int(members[0]))
            continue
        ends.append(count + len(added))
        hub = np.full(len(members), ends[-1])
        tail, head = (hub, members) if len(ends) == 1 else (members, hub)
        problem = problem.with_arcs(tail, head, limits)
        added.append(name)
    source, sink = ends
    problem = replace(problem, supply=Vector.full(count + len(added)))
    problem = problem.with_arcs(indices([sink]), indices([source]), Vector.of([UNLIMITED]), Vector.of([-reward]))
    return StandardForm(instance, problem, tuple(added), outside=sink, return_arc=len(problem.tail) - 1)

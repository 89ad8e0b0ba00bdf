"""An instance with one commodity as a balanced minimum cost flow on directed arcs, and the way back.

The working arcs are the network's own, then the reverse of each undirected arc, then those of the added nodes.
Surplus supply drains to an added node. A maximum flow returns from sink to source along an arc whose reward is so
large that no saving in cost is worth a unit of flow.
"""

from dataclasses import dataclass, replace

import numpy as np

from netflow.algorithms.kit.reach import reached
from netflow.model.instance import PLAIN, SHARES, Instance, Problem
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.trace import Trace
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
    """What a method makes of a FlowProblem."""

    status: Status
    flows: Vector
    """Within the bounds. If infeasible, they meet as much of the supplies and demands as can be met."""
    potentials: Vector | None = None
    cycle: tuple[int, ...] = ()
    """If unbounded: unlimited arcs that form a cycle of negative cost."""


def round_number_above(value: Number) -> int:
    """The next power of ten, which is easy to tell from real costs in a table."""
    return int(10 ** len(str(int(value))))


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
        """Potentials of the working nodes as prices on the network."""
        value_price: Number = 0
        if self.return_arc is not None:
            source, sink = self.problem.head[self.return_arc], self.problem.tail[self.return_arc]
            value_price = potentials[source] - potentials[sink]
        if len(potentials):
            potentials -= potentials[int(potentials.values.argmin()) if self.outside is None else self.outside]
        return Prices.of(potentials[: len(self.instance.network.nodes)], value_price)

    def lift(self, solution: FlowSolution, engine: str, trace: Trace | None = None) -> Solution:
        """As a solution of the instance, with its proof. Any shares must have been kept by the method itself."""
        if solution.status is Status.INFEASIBLE:
            return Solution(solution.status, engine, Proof(conflict=self._conflict(solution.flows)), trace=trace)
        if solution.potentials is None:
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
        """The nodes that can't get enough, or those that can't send enough, whichever are fewer."""
        excess = self.problem.supply - self.problem.net_outflow(flows)
        starved = -self.problem.reachable(flows, excess < 0, backwards=True).astype(np.int64)
        choked = self.problem.reachable(flows, excess > 0).astype(np.int64)
        sets = [marks if self.outside is None else marks - marks[self.outside] for marks in (starved, choked)]
        return Prices.of(
            Vector(min((marks[: len(self.instance.network.nodes)] for marks in sets), key=np.count_nonzero))
        )


def standard_form(instance: Instance) -> StandardForm:
    """The demands must not exceed the supplies. Shares are left to the method, which reads them from the instance."""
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
    dearest_path = min(abs(problem.cost).sum(), problem.cost.largest() * (count - 1))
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
    reward = round_number_above(dearest_path)
    problem = problem.with_arcs(indices([sink]), indices([source]), Vector.of([UNLIMITED]), Vector.of([-reward]))
    return StandardForm(instance, problem, tuple(added), outside=sink, return_arc=len(problem.tail) - 1)

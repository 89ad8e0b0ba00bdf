"""Any task as one balanced minimum cost flow on directed arcs, and the way back to an answer with its proof.

The working arcs are the network's own, then the reverse of each undirected arc, then those of the added nodes.
Surplus supply drains to an added node. A maximum flow returns from sink to source along an arc whose reward is so
large that no saving in cost is worth a unit of flow.
"""

from dataclasses import dataclass, replace

import numpy as np

from netflow.model.answer import Answer, Prices, Proof, Status
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.task import Problem, Task
from netflow.model.trace import Trace
from netflow.model.vector import Indices, Mask, Vector, indices
from netflow.transforms.reach import reached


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
    task: Task
    problem: FlowProblem
    added_nodes: tuple[str, ...] = ()
    outside: int | None = None
    """The node that stands for the world beyond the network: prices are measured from it."""
    return_arc: int | None = None

    @property
    def reverse_arcs(self) -> dict[int, int]:
        arcs = self.task.network.arcs
        return {arc: len(arcs) + rank for rank, arc in enumerate(np.flatnonzero(arcs.undirected).tolist())}

    def network_flows(self, flows: Vector) -> Vector:
        arcs = self.task.network.arcs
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
        return Prices(potentials[: len(self.task.network.nodes)], value_price)

    def answer(self, solution: FlowSolution, engine: str, trace: Trace | None = None) -> Answer:
        """The answer to a task without split or assembly nodes."""
        if solution.status is Status.INFEASIBLE:
            return Answer(solution.status, engine, Proof(conflict=self._conflict(solution.flows)), trace=trace)
        if solution.potentials is None:
            ray = Vector(np.bincount(indices(solution.cycle), minlength=len(solution.flows)))
            proof = Proof(ray=self.network_flows(ray))
        else:
            cost_prices = self.prices(solution.potentials) if self.task.problem.minimises_cost else None
            proof = Proof(cost_prices, self._minimum_cut(solution.flows))
        return Answer(solution.status, engine, proof, self.network_flows(solution.flows), trace)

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
        return Prices(Vector(min((marks[: len(self.task.network.nodes)] for marks in sets), key=np.count_nonzero)))


def standard_form(task: Task) -> StandardForm:
    """The task's demands must not exceed its supplies."""
    arcs, terminals = task.network.arcs, task.terminals
    # Plain maximum flow is charged by the arc, so that it takes no detours and no needless cycles.
    cost = Vector.full(len(arcs), 1) if task.problem is Problem.MAX_FLOW else arcs.cost
    supply = terminals.least * Vector(terminals.side)
    problem = FlowProblem(supply, arcs.tail, arcs.head, arcs.lower, arcs.capacity, cost)
    if (both := arcs.undirected).any():
        problem = problem.with_arcs(arcs.head[both], arcs.tail[both], arcs.capacity.take(both), cost.take(both))
    if task.problem.maximises_flow:
        return _with_return_arc(task, problem)
    return StandardForm(task, problem) if terminals.least == terminals.most else _with_surplus(task, problem)


def _with_surplus(task: Task, problem: FlowProblem) -> StandardForm:
    terminals, spare = task.terminals, len(problem.supply)
    sources = terminals.sources
    # No source can send more than all the demand, so twice that can never bind.
    plenty = 2 * terminals.most.take(terminals.sinks).sum()
    offered = terminals.most.where(~terminals.most.unlimited, plenty)
    supply = offered * Vector(terminals.side)
    problem = replace(problem, supply=Vector.join(supply, Vector.of([-supply.sum()])))
    problem = problem.with_arcs(sources, np.full(len(sources), spare), offered.take(sources))
    return StandardForm(task, problem, ("unused supply",), outside=spare)


def _with_return_arc(task: Task, problem: FlowProblem) -> StandardForm:
    terminals, count = task.terminals, len(problem.supply)
    dearest_path = min(abs(problem.cost).sum(), problem.cost.largest() * (count - 1))
    added: list[str] = []
    ends = []
    for members, name in ((terminals.sources, "all sources"), (terminals.sinks, "all sinks")):
        limits = terminals.most.take(members)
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
    return StandardForm(task, problem, tuple(added), outside=sink, return_arc=len(problem.tail) - 1)

"""The one builder of linear programs: a static instance as ``matrix @ x = 0`` with ``lower <= x <= upper``.

A *link* is one direction of an arc: the arcs in order, then the reverse of each undirected one.

    columns   for each commodity: its flow on each link, and its throughput at each split or assembly node
              then: what each terminal handles, the load of each shared arc, and the value of the flow
    rows      for each commodity: its balance at each node, and ``flow - share * throughput`` for each share
              then: the sum of each load, and the sum of the value

The numbers stay exact here. A solver in floats converts them.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from netflow.model import limits
from netflow.model.errors import LimitError
from netflow.model.instance import BUNDLES, COMMODITIES, PLAIN, SHARES, YIELDS, Instance
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.solution import Flows, Potentials, Prices, Proof, Solution, Status
from netflow.model.vector import Indices, Mask, Vector
from netflow.verify import Plan

FORMULATED = PLAIN | SHARES | YIELDS | {COMMODITIES, BUNDLES}


@dataclass(frozen=True)
class Program:
    rows: Indices
    columns: Indices
    entries: Vector
    """Those in the same row and column add up."""
    row_count: int
    lower: Vector
    upper: Vector


@dataclass(frozen=True)
class Outcome:
    status: Status
    values: Vector | None = None
    """By column. Feasible, unless it is None."""
    duals: Vector | None = None
    """By row. A column's reduced cost is its cost less its entries times these. If infeasible, they prove that."""
    ray: Vector | None = None


class Solver(Protocol):
    """Solves one Program again and again, each time from the last basis."""

    name: str

    def minimise(self, cost: Vector) -> Outcome: ...

    def raise_lower_bound(self, column: int, least: Number) -> None: ...


class Formulation:
    def __init__(self, instance: Instance) -> None:
        instance.refuse_unknown(FORMULATED, "The linear program")
        network, terminals, count = instance.network, instance.terminals, instance.commodity_count
        arcs = network.arcs
        if count > 1 and (size := count * len(arcs)) > limits.PROGRAM_COLUMNS:
            raise LimitError(
                "With shares, yields, recipes or fixed costs, "
                f"commodities times arcs may be {limits.PROGRAM_COLUMNS:,} at most; here "
                f"it is {size:,}. Join commodities, or leave out arcs that none of them needs."
            )
        self.instance, self._row_count = instance, 0
        self._entries: list[tuple[Indices, Indices, Vector]] = []
        self._throughputs: list[tuple[Indices, Indices]] = []
        """For splitting, then for mixing: the arcs that have a share and, by commodity, their node's column."""
        self._bounds: list[tuple[Vector, Vector]] = []
        back = np.flatnonzero(arcs.undirected)
        self._arc = np.append(np.arange(len(arcs)), back)
        self._direction = np.repeat([1, -1], [len(arcs), len(back)])

        # An arc that is not shared has its bounds on its own column, which spares it a row.
        is_shared = np.bincount(instance.holder, minlength=len(arcs))[instance.holder] * count > 1
        is_shared |= instance.costs(0).unlimited  # A closed column can't hold a lower bound.
        self._link_costs = Vector.join(*(instance.costs(commodity).take(self._arc) for commodity in range(count)))
        every = np.tile(self._arc, count)
        upper = arcs.capacity.where(~is_shared, UNLIMITED).take(every).where(~self._link_costs.unlimited)
        self._flow = self._add_columns(arcs.lower.where(~is_shared).take(every), upper).reshape(count, -1)
        self._balance = self._add_rows(count * len(network.nodes)).reshape(count, -1)
        self._add(self._balance[:, np.append(arcs.tail, arcs.head[back])], self._flow, 1)
        self._add(self._balance[:, np.append(arcs.head, arcs.tail[back])], self._flow, -arcs.yield_.take(every))
        self._shares = (
            self._add_shares(arcs.ratio, arcs.tail, Vector.full(len(arcs), 1)),
            self._add_shares(arcs.mix, arcs.head, arcs.yield_),
        )

        self._handled = handled = self._add_columns(terminals.least, terminals.most)
        self.terminal_rows: Indices = self._balance[terminals.commodity, terminals.node]
        self._add(self.terminal_rows, handled, Vector(-terminals.sign))
        limited = is_shared & (~arcs.capacity.unlimited | (arcs.lower > 0))
        self._holders = np.flatnonzero(limited & (instance.holder == np.arange(len(arcs))))
        self._loads = self._add_loads(self._holders)
        self.value_column, self._value_row = None, None
        if instance.problem.maximises_flow:
            (row,), (column,) = self._add_rows(1), self._add_columns(Vector.full(1), Vector.full(1, UNLIMITED))
            sent = np.append(handled[terminals.is_sink != instance.conserves_flow], column)
            self._add(np.full(len(sent), row), sent, Vector(np.where(sent == column, -1, 1)))
            self.value_column, self._value_row = int(column), int(row)

        rows, columns, entries = zip(*self._entries, strict=True)
        lower, upper = (Vector.join(*bounds) for bounds in zip(*self._bounds, strict=True))
        self.program = Program(
            np.concatenate(rows), np.concatenate(columns), Vector.join(*entries), self._row_count, lower, upper
        )

    def solve(self, solver: Solver) -> Solution:
        """The largest flow is found first and then held, as with shares no reward for flow is surely large enough."""
        problem, value_prices = self.instance.problem, None
        if self.value_column is not None:
            largest = solver.minimise(self.value_reward)
            if largest.status is not Status.OPTIMAL or largest.values is None:
                return self._failure(largest, solver.name)
            value_prices = self.prices(largest)
            solver.raise_lower_bound(self.value_column, largest.values[self.value_column])
        # A plain maximum flow is charged by the arc, so that it takes no detours and no needless cycles.
        cheapest = solver.minimise(
            self.unit_costs if problem.minimises_cost else self._by_column(Vector.full(self._flow.size, 1))
        )
        if cheapest.status is not Status.OPTIMAL or cheapest.values is None:
            return self._failure(cheapest, solver.name)
        proof = Proof(self.prices(cheapest) if problem.minimises_cost else None, value_prices)
        return Solution(Status.OPTIMAL, solver.name, proof, self.flows(cheapest.values))

    @property
    def value_reward(self) -> Vector:
        """By column: the costs under which the cheapest flow is the largest."""
        return -Vector((np.arange(len(self.program.lower)) == self.value_column).astype(np.int64))

    @property
    def unit_costs(self) -> Vector:
        """By column."""
        return self._by_column(self._link_costs.finite())

    def arc_columns(self, arcs: Indices, forwards: Mask, backwards: Mask) -> tuple[Indices, Indices]:
        """The columns of every commodity on the arcs, in the chosen directions, each after its place in ``arcs``."""
        reverse = len(self.instance.network.arcs) + np.searchsorted(self._arc[self._direction < 0], arcs[backwards])
        places = np.append(np.flatnonzero(forwards), np.flatnonzero(backwards))
        return np.tile(places, len(self._flow)), self._flow[:, np.append(arcs[forwards], reverse)].ravel()

    def column_costs(self, by_arc: Vector) -> Vector:
        """By column, for costs that are the same for every commodity."""
        return self._by_column(by_arc.take(np.tile(self._arc, len(self._flow))))

    def flows(self, values: Vector) -> Flows:
        used = np.flatnonzero(values[: self._flow.size].nonzero())
        commodity, link = np.divmod(used, max(len(self._arc), 1))
        return Flows.summed(commodity, self._arc[link], values.take(used) * Vector(self._direction[link]))

    def values(self, plan: Plan) -> Vector:
        """By column: a plan of the least cost on this instance. The reverse of ``flows``."""
        flows, arcs = plan.flows, self.instance.network.arcs
        back = len(arcs) + np.searchsorted(self._arc[self._direction < 0], flows.arc)
        columns = [self._flow[flows.commodity, np.where(flows.amount < 0, back, flows.arc)], self._handled, self._loads]
        amounts = [abs(flows.amount), plan.handled, plan.loads.take(self._holders)]
        for (shared, throughput), gains in zip(
            self._throughputs, (Vector.full(len(arcs), 1), arcs.yield_), strict=True
        ):
            own = flows.take(np.isin(flows.arc, shared))
            columns.append(throughput[own.commodity, np.searchsorted(shared, own.arc)])
            amounts.append(own.amount * gains.take(own.arc))
        return Vector.join(*amounts).sum_by(np.concatenate(columns), len(self.program.lower))

    def prices(self, outcome: Outcome) -> Prices:
        duals, arc_count = outcome.duals, len(self.instance.network.arcs)
        assert duals is not None

        def potentials(commodity: int) -> Potentials:
            split, mix = (-duals.take(rows[commodity]).sum_by(arcs, arc_count) for arcs, rows in self._shares)
            return Potentials(duals.take(self._balance[commodity]), split, mix)

        value_price = 0 if self._value_row is None or outcome.status is Status.INFEASIBLE else duals[self._value_row]
        return Prices(tuple(map(potentials, range(len(self._flow)))), value_price)

    def _failure(self, outcome: Outcome, engine: str) -> Solution:
        if outcome.values is not None and outcome.ray is not None:
            proof = Proof(endless=self.flows(outcome.ray), arc_count=len(self.instance.network.arcs))
            return Solution(Status.UNBOUNDED, engine, proof, self.flows(outcome.values))
        conflict, terminals = self.prices(outcome), self.instance.terminals
        if (
            len(self._flow) == 1
            and terminals.least == terminals.most
            and terminals.demand == terminals.supply
            and self.instance.conserves_flow
        ):
            # With every amount fixed, potentials may count from any level. From the commonest, they mark few nodes.
            levels, counts = np.unique(conflict.potentials.values, return_counts=True)
            level = Vector(levels, conflict.potentials.scale)[int(counts.argmax())]
            conflict = Prices.of(conflict.potentials - level, 0, conflict.split, conflict.mix)
        return Solution(Status.INFEASIBLE, engine, Proof(conflict=conflict))

    def _by_column(self, by_flow: Vector) -> Vector:
        return Vector.join(by_flow, Vector.full(len(self.program.lower) - len(by_flow)))

    def _add_shares(self, shares: Vector, ends: Indices, gains: Vector) -> tuple[Indices, Indices]:
        """Returns the arcs that have a share and, by commodity, their rows."""
        arcs, count = np.flatnonzero(shares.nonzero()), len(self._flow)
        nodes, rank = np.unique(ends[arcs], return_inverse=True)
        rows = self._add_rows(count * len(arcs)).reshape(count, -1)
        throughput = self._add_columns(Vector.full(count * len(nodes)), Vector.full(count * len(nodes), UNLIMITED))
        self._add(rows, self._flow[:, arcs], gains.take(np.tile(arcs, count)))
        self._add(rows, throughput.reshape(count, -1)[:, rank], -shares.take(np.tile(arcs, count)))
        self._throughputs.append((arcs, throughput.reshape(count, -1)[:, rank]))
        return arcs, rows

    def _add_loads(self, holders: Indices) -> Indices:
        """Returns their columns."""
        arcs, row_of = self.instance.network.arcs, np.full(len(self.instance.holder), -1)
        row_of[holders] = rows = self._add_rows(len(holders))
        loads = self._add_columns(arcs.lower.take(holders), arcs.capacity.take(holders))
        self._add(rows, loads, -1)
        link_rows = row_of[self.instance.holder[self._arc]]
        self._add(np.tile(link_rows[link_rows >= 0], len(self._flow)), self._flow[:, link_rows >= 0], 1)
        return loads

    def _add_rows(self, count: int) -> Indices:
        self._row_count += count
        return np.arange(self._row_count - count, self._row_count)

    def _add_columns(self, lower: Vector, upper: Vector) -> Indices:
        first = sum(len(least) for least, _ in self._bounds)
        self._bounds.append((lower, upper))
        return np.arange(first, first + len(lower))

    def _add(self, rows: Indices, columns: Indices, entries: Vector | int) -> None:
        values = entries if isinstance(entries, Vector) else Vector.full(rows.size, entries)
        self._entries.append((rows.ravel(), columns.ravel(), values))

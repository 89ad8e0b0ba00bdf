"""Several commodities on one network: the question, the sparse flows, and the claim that the checker confirms.

Signs follow ``netflow.model.answer``, with one set of potentials for each commodity:

    reduced cost of an arc    = cost + price - potential[from] + potential[to] + share prices
    reduced cost of a source  = potential
    reduced cost of a sink    = -potential, less 1 in a maximum flow

A positive price is what one more unit of capacity is worth; a negative one rests on a lower bound.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from netflow.model.answer import Status
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.task import Problem
from netflow.model.trace import Trace
from netflow.model.vector import Indices, Mask, Vector, indices


@dataclass(frozen=True)
class Ends:
    """One item for each source and each sink of each commodity, in that order."""

    commodity: Indices
    node: Indices
    is_sink: Mask
    amount: Vector
    """The supply or the demand. A supply is always a limit; a demand is one in a maximum flow."""

    def __len__(self) -> int:
        return len(self.node)


@dataclass(frozen=True)
class RoutingTask:
    """A static multicommodity problem. An arc's capacity and lower bound apply to the total of all commodities."""

    network: Network
    problem: Problem
    bundles: tuple[tuple[int, int], ...] = ()
    """Pairs of arcs that together have the capacity of the first."""

    @property
    def maximises(self) -> bool:
        return self.problem is Problem.MULTICOMMODITY_MAX_FLOW

    def relaxed(self) -> RoutingTask:
        """The question of how much fits, with each demand as a limit."""
        return replace(self, problem=Problem.MULTICOMMODITY_MAX_FLOW)

    @cached_property
    def holder(self) -> Indices:
        """By arc: the arc whose capacity it uses, which outside a bundle is itself."""
        holder = np.arange(len(self.network.arcs))
        holder[[second for _, second in self.bundles]] = [first for first, _ in self.bundles]
        return holder

    @cached_property
    def ends(self) -> Ends:
        index = self.network.nodes.index
        rows = [
            (number, index[name], is_sink, amount)
            for number, commodity in enumerate(self.network.commodities)
            for is_sink, amounts in enumerate((commodity.sources, commodity.sinks))
            for name, amount in amounts.items()
        ]
        commodity, node, is_sink, amount = zip(*rows, strict=True)
        return Ends(indices(commodity), indices(node), indices(is_sink) > 0, Vector.of(amount))

    @cached_property
    def can_bind(self) -> Mask:
        """By end: whether its amount can limit the flow. A supply that covers its commodity's demand can't."""
        ends = self.ends
        wanted = ends.amount.where(ends.is_sink).sum_by(ends.commodity, len(self.network.commodities))
        return ~ends.amount.unlimited & (ends.is_sink | (ends.amount < wanted.take(ends.commodity)))

    @cached_property
    def alike(self) -> Indices:
        """By commodity: the first one that has the same costs."""
        first: dict[frozenset[tuple[int, Number]], int] = {}
        costs = (frozenset(commodity.costs.items()) for commodity in self.network.commodities)
        return indices(first.setdefault(own, number) for number, own in enumerate(costs))

    def costs(self, commodity: int) -> Vector:
        """By arc; UNLIMITED where it is closed to the commodity."""
        common, own = self.network.arcs.cost, self.network.commodities[commodity].costs
        if not own:
            return common
        rows = np.arange(len(common))
        rows[list(own)] = len(common) + np.arange(len(own))
        return Vector.join(common, Vector.of(own.values())).take(rows)

    def unit_costs(self, flows: Flows) -> Vector:
        """What a unit costs, for each item of the flows."""
        commodities, common = self.network.commodities, self.network.arcs.cost.take(flows.arc)
        if not any(commodity.costs for commodity in commodities):
            return common
        items = zip(flows.commodity.tolist(), flows.arc.tolist(), common, strict=True)
        return Vector.of(commodities[commodity].costs.get(arc, cost) for commodity, arc, cost in items)


@dataclass(frozen=True)
class Flows:
    """One item for each arc that a commodity uses, by commodity and then by arc."""

    commodity: Indices
    arc: Indices
    amount: Vector
    """Negative where an undirected arc is used from head to tail."""

    @staticmethod
    def summed(commodity: Indices, arc: Indices, amount: Vector) -> Flows:
        """From items in any order. Those of one commodity on one arc add up, so opposite flows cancel."""
        width = int(arc.max(initial=0)) + 1
        keys, slots = np.unique(commodity * width + arc, return_inverse=True)
        totals = amount.sum_by(slots, len(keys))
        return Flows(keys // width, keys % width, totals).take(totals.nonzero())

    @staticmethod
    def of(items: Iterable[tuple[int, int, Number]]) -> Flows:
        """From (commodity, arc, amount)."""
        rows = list(items)
        commodity, arc = (indices(int(row[column]) for row in rows) for column in (0, 1))
        return Flows.summed(commodity, arc, Vector.of(amount for _, _, amount in rows))

    def take(self, chosen: Indices | Mask) -> Flows:
        return Flows(self.commodity[chosen], self.arc[chosen], self.amount.take(chosen))

    def only(self, commodity: int) -> Flows:
        return self.take(np.arange(*np.searchsorted(self.commodity, [commodity, commodity + 1])))

    def loads(self, arc_count: int) -> Vector:
        """By arc: the total of all commodities, in both directions."""
        return abs(self.amount).sum_by(self.arc, arc_count)

    def items(self) -> Iterable[tuple[int, int, Number]]:
        return zip(self.commodity.tolist(), self.arc.tolist(), self.amount, strict=True)

    def __len__(self) -> int:
        return len(self.arc)


@dataclass(frozen=True, eq=False)
class Potentials:
    nodes: Vector
    split: Vector | None = None
    """By arc. Each counts less the mean at its split node, weighted by ratio, so they cancel in any valid flow."""
    mix: Vector | None = None
    """Likewise at each assembly node."""


@dataclass(frozen=True)
class Duals:
    prices: Vector
    """By arc. A bundle's price stands on its first arc."""
    potentials: tuple[Potentials, ...]
    """By commodity. Those with the same sources and costs may share one object."""


@dataclass(frozen=True)
class Routing:
    """What a solver claims."""

    status: Status
    engine: str
    flows: Flows | None = None
    """Feasible, unless it is None."""
    duals: Duals | None = None
    """If optimal, they bound the objective. If infeasible, with costs set aside, they bound 0 from below by more."""
    ray: Flows | None = None
    """If unbounded: a cycle or route that can be added without end, improving the flow each time."""
    most: Routing | None = None
    """If the demands don't fit: the answer to the relaxed task, where the solver came by it."""
    trace: Trace | None = None

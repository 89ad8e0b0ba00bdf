"""What a method claims, with the proof that the checker is asked to confirm.

Signs, everywhere in netflow, for each commodity:

    reduced cost of an arc    = cost - potential[from] + potential[to] + split price + mix price
    reduced cost of a source  = potential - value price
    reduced cost of a sink    = -potential

With yields, the potential at the head and the mix price are multiplied by the arc's yield, and the value price is
taken from the sinks' reduced costs in place of the sources'.

A flow is optimal if whatever has a positive reduced cost is at its lower bound, and a negative one at its upper bound.
Where commodities share an arc, the lowest of their reduced costs counts, and only those that have it may use the arc.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TypedDict

import numpy as np

from netflow.model.numbers import Number
from netflow.model.trace import Trace
from netflow.model.vector import Indices, Mask, Vector, grouped, indices


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    FEASIBLE = "feasible"
    """The best plan that a search for openings had found when it was stopped."""

    @property
    def has_plan(self) -> bool:
        return self in (Status.OPTIMAL, Status.FEASIBLE)


@dataclass(frozen=True)
class Flows:
    """One item for each arc that a commodity uses in a period, in order of commodity, arc and period."""

    commodity: Indices
    arc: Indices
    amount: Vector
    """Negative where an undirected arc is used from head to tail. Over time, each direction may have an item."""
    period: Indices
    """Of departure."""

    @staticmethod
    def by_arc(flows: Vector) -> Flows:
        """From the flow of one commodity on every arc."""
        used = np.flatnonzero(flows.nonzero())
        return Flows(np.zeros_like(used), used, flows.take(used), np.zeros_like(used))

    @staticmethod
    def summed(commodity: Indices, arc: Indices, amount: Vector) -> Flows:
        """From items of period 0 in any order. Those of one commodity on one arc add up, so opposite flows cancel."""
        slots, member = grouped(commodity, arc)
        totals = amount.sum_by(slots, len(member))
        return Flows(commodity[member], arc[member], totals, np.zeros_like(member)).take(totals.nonzero())

    @staticmethod
    def of(items: Iterable[tuple[int, int, Number]]) -> Flows:
        """From (commodity, arc, amount)."""
        rows = list(items)
        commodity, arc = (indices(int(row[column]) for row in rows) for column in (0, 1))
        return Flows.summed(commodity, arc, Vector.of(amount for _, _, amount in rows))

    def take(self, chosen: Indices | Mask) -> Flows:
        return Flows(self.commodity[chosen], self.arc[chosen], self.amount.take(chosen), self.period[chosen])

    def only(self, commodity: int) -> Flows:
        return self.take(np.arange(*np.searchsorted(self.commodity, [commodity, commodity + 1])))

    def over_all_periods(self) -> Flows:
        """One item for each commodity, arc and direction."""
        slots, member = grouped(self.commodity, self.arc, (self.amount < 0).astype(np.int64))
        return replace(self.take(member), amount=self.amount.sum_by(slots, len(member)), period=np.zeros_like(member))

    def net(self, arc_count: int) -> Vector:
        """By arc: all that goes from tail to head, less all that goes back."""
        return self.amount.sum_by(self.arc, arc_count)

    def loads(self, arc_count: int) -> Vector:
        """By arc: the total of all commodities, periods and directions."""
        return abs(self.amount).sum_by(self.arc, arc_count)

    def items(self) -> Iterable[tuple[int, int, Number]]:
        return zip(self.commodity.tolist(), self.arc.tolist(), self.amount, strict=True)

    def __len__(self) -> int:
        return len(self.arc)


@dataclass(frozen=True)
class Stock:
    """One item for each commodity that waits at a node from a period to the next."""

    commodity: Indices = field(default_factory=lambda: indices([]))
    node: Indices = field(default_factory=lambda: indices([]))
    amount: Vector = field(default_factory=lambda: Vector.full(0))
    period: Indices = field(default_factory=lambda: indices([]))


@dataclass(frozen=True)
class Handling:
    """One item for each commodity that a terminal sends or receives in a period."""

    terminal: Indices
    commodity: Indices
    amount: Vector
    period: Indices


@dataclass(frozen=True, eq=False)
class Potentials:
    """The prices of one commodity."""

    nodes: Vector
    split: Vector | None = None
    """By arc. Each counts less the mean at its split node, weighted by ratio, so they cancel in any valid flow."""
    mix: Vector | None = None
    """Likewise at each assembly node."""

    def mapped(self, change: Callable[[Vector], Vector]) -> Potentials:
        split, mix = (None if part is None else change(part) for part in (self.split, self.mix))
        return Potentials(change(self.nodes), split, mix)


@dataclass(frozen=True)
class Prices:
    by_commodity: tuple[Potentials, ...]
    """Commodities with the same sources and costs may share one object."""
    value_price: Number = 0
    """What one more unit of flow from the sources is taken to be worth."""

    @staticmethod
    def of(
        potentials: Vector, value_price: Number = 0, split: Vector | None = None, mix: Vector | None = None
    ) -> Prices:
        """For one commodity, as are the three properties."""
        return Prices((Potentials(potentials, split, mix),), value_price)

    @property
    def potentials(self) -> Vector:
        return self.by_commodity[0].nodes

    @property
    def split(self) -> Vector | None:
        return self.by_commodity[0].split

    @property
    def mix(self) -> Vector | None:
        return self.by_commodity[0].mix

    @property
    def is_exact(self) -> bool:
        parts = (part for own in set(self.by_commodity) for part in (own.nodes, own.split, own.mix))
        return not isinstance(self.value_price, float) and all(part is None or part.is_exact for part in parts)


@dataclass(frozen=True)
class Proof:
    """Each part is present where the problem and the status call for it."""

    cost_prices: Prices | None = None
    """Under these, no flow of the same value is cheaper."""
    value_prices: Prices | None = None
    """Under these, with costs set aside, no flow is larger. In a plain network they mark a minimum cut."""
    conflict: Prices | None = None
    """Under these, with costs set aside, every flow within the bounds costs more than 0, where a balanced flow costs
    exactly 0. In a plain network they mark a set of nodes: -1 if it can't get enough, 1 if it can't send enough."""
    endless: Flows | None = None
    """A cycle or route that can be added to the flow without end, improving it each time."""
    arc_count: int = 0
    """The length of ``ray``."""

    @property
    def ray(self) -> Vector | None:
        """``endless``, by arc."""
        return None if self.endless is None else self.endless.net(self.arc_count)

    @staticmethod
    def unbounded(ray: Vector) -> Proof:
        """For one commodity."""
        return Proof(endless=Flows.by_arc(ray), arc_count=len(ray))


class Rounds(TypedDict):
    """How many augmenting subgraphs the paper's search found, and how many the linear program supplied."""

    search: int
    lp: int


@dataclass(frozen=True)
class Solution:
    status: Status
    engine: str
    """What did the work, in the user's words."""
    proof: Proof
    flows: Flows | None = None
    """Feasible, unless it is None."""
    trace: Trace | None = None
    rounds: Rounds | None = None
    most_that_fits: Solution | None = None
    """If the demands don't fit and the engine came by it: the solution to ``Instance.demands_as_limits``."""

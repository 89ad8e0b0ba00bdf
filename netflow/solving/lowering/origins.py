"""Which of the user's arcs, nodes and amounts stand behind those of a lowered instance."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance
from netflow.model.solution import Flows, Handling
from netflow.model.vector import Indices, Mask, Vector, grouped, indices
from netflow.verify import Plan

NONE = -1


class Part(IntEnum):
    """What a lowered arc stands for, and so what its ``index`` counts."""

    LINK = 0
    """Nothing: it only joins others up."""
    LANE = 1
    """An arc."""
    STORE = 2
    """The storage of a node."""
    SITE = 3
    """The throughput of a node."""
    SUPPLY = 4
    """A terminal: a supply that the commodities share."""
    SHORTAGE = 5
    """A node, whose demand goes unmet."""


@dataclass(frozen=True)
class Origins:
    original: Instance
    part: Indices
    """By lowered arc, as are the next three."""
    index: Indices
    direction: Indices
    """-1 where it runs from the head of an undirected arc to its tail."""
    period: Indices
    """EVERY_PERIOD, unless it is a copy for one period."""
    node: Indices
    """By lowered node."""
    terminal: Indices
    """By lowered terminal, as is the next."""
    sign: Indices
    """-1 for the source of a shortage, which counts against what its sink receives."""
    netted: Indices = field(default_factory=lambda: indices([]))
    """The undirected arcs whose two directions were each given the whole capacity, since opposite flows cancel."""

    @staticmethod
    def same(instance: Instance) -> Origins:
        """For an instance that was not lowered."""
        network, ones = instance.network, np.ones(len(instance.network.arcs), dtype=np.int64)
        by_arc = ones * Part.LANE, np.arange(len(ones)), ones, ones * EVERY_PERIOD
        terminals = np.arange(len(instance.terminals))
        return Origins(instance, *by_arc, np.arange(len(network.nodes)), terminals, np.ones_like(terminals))

    def with_arcs(self, part: Part, index: Indices, direction: int = 1) -> Origins:
        """With further lowered arcs."""
        columns = {"part": part, "index": index, "direction": direction, "period": EVERY_PERIOD}
        longer = {name: np.append(getattr(self, name), np.full(len(index), new)) for name, new in columns.items()}
        return replace(self, **longer)  # type: ignore[arg-type]

    def with_nodes(self, nodes: Indices) -> Origins:
        return replace(self, node=np.append(self.node, nodes))

    def then(self, later: Origins) -> Origins:
        """Through two lowerings: this one, and one that was applied to its outcome."""
        lane = later.part == Part.LANE
        of_node, of_terminal = np.isin(later.part, (Part.STORE, Part.SITE, Part.SHORTAGE)), later.part == Part.SUPPLY
        part, index, direction = later.part.copy(), later.index.copy(), later.direction.copy()
        part[lane], index[lane] = self.part[later.index[lane]], self.index[later.index[lane]]
        direction[lane] *= self.direction[later.index[lane]]
        index[of_node], index[of_terminal] = self.node[later.index[of_node]], self.terminal[later.index[of_terminal]]
        terminals = self.terminal[later.terminal], self.sign[later.terminal] * later.sign
        netted = np.append(self.netted, self.index[later.netted])
        return Origins(self.original, part, index, direction, later.period, self.node[later.node], *terminals, netted)

    @property
    def arc(self) -> Indices:
        """By lowered arc: the user's arc, or NONE."""
        return np.where(self.part == Part.LANE, self.index, NONE)

    def of(self, part: Part, chosen: Indices | Mask) -> tuple[int, ...]:
        """The user's arcs, nodes or terminals of that part, behind the chosen lowered arcs."""
        return tuple(np.unique(self.index[chosen][self.part[chosen] == part]).tolist())

    def nodes(self, chosen: Indices | Mask) -> tuple[int, ...]:
        return tuple(np.flatnonzero(np.bincount(self.node[chosen])).tolist())

    def total(self, part: Part, values: Vector) -> Vector:
        """For each of the user's arcs, nodes or terminals, the total of the values on its lowered arcs of that part."""
        network, own = self.original.network, self.part == part
        count = {Part.LANE: len(network.arcs), Part.SUPPLY: len(self.original.terminals)}.get(part, len(network.nodes))
        return values.take(own).sum_by(self.index[own], count)

    def lift(self, plan: Plan) -> Plan:
        """A plan on the lowered instance, which must have the same periods, as one on the original."""
        flows = plan.flows.take(self.part[plan.flows.arc] == Part.LANE)
        arc, amount = self.index[flows.arc], flows.amount * Vector(self.direction[flows.arc])
        way = ((amount < 0) & ~np.isin(arc, self.netted)).astype(np.int64)
        rows, amount = _summed(amount, flows.commodity, arc, flows.period, way)
        lifted = Flows(flows.commodity[rows], arc[rows], amount, flows.period[rows])
        old = plan.handling
        terminal = self.terminal[old.terminal]
        rows, amount = _summed(old.amount * Vector(self.sign[old.terminal]), terminal, old.commodity, old.period)
        handling = Handling(terminal[rows], old.commodity[rows], amount, old.period[rows])
        return Plan(self.original, lifted, replace(plan.stock, node=self.node[plan.stock.node]), handling)


def _summed(amount: Vector, *keys: Indices) -> tuple[Indices, Vector]:
    """One row of each group whose amounts don't cancel, and its total."""
    slots, member = grouped(*keys)
    totals = amount.sum_by(slots, len(member))
    kept = abs(totals) > (0 if amount.is_exact else abs(amount).sum_by(slots, len(member)) * 1e-13)
    return member[kept], totals.take(kept)

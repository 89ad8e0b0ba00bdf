"""A plan on a network, and what it delivers and costs, worked out from the network's own tables.

It takes any number of commodities and periods, and never expands the network over time or splits a node.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance
from netflow.model.numbers import Number, divide, simplest
from netflow.model.solution import Flows, Handling, Stock
from netflow.model.vector import Indices, Mask, Vector, grouped
from netflow.verify.margins import TOLERANCE, Margin, sizes, smallest

_NONE = -1


class Places(NamedTuple):
    """One row for each commodity, node and period that the plan touches."""

    commodity: Indices
    node: Indices
    period: Indices
    outflow: Vector
    """What leaves less what arrives, beyond what the plan says that its terminals handle."""
    margin: NDArray[np.float64]


class Throughput(NamedTuple):
    """One row for each node and period that has any."""

    node: Indices
    period: Indices
    amount: Vector


@dataclass(frozen=True)
class Plan:
    instance: Instance
    flows: Flows
    stock: Stock = field(default_factory=Stock)
    stated: Handling | None = None
    """What the terminals handle. Where no two of them meet, it follows from the flows and may be left out."""
    margin: Margin | None = None
    """For the balance of a node, in place of the one that the network's amounts give."""

    @cached_property
    def handling(self) -> Handling:
        if self.stated is not None:
            return self.stated
        places, terminal = self.places, self.terminal_at_places
        at = np.flatnonzero((terminal != _NONE) & places.outflow.nonzero())
        amount = places.outflow.take(at) * Vector(self.instance.terminals.sign[terminal[at]])
        return Handling(terminal[at], places.commodity[at], amount, places.period[at])

    @cached_property
    def handled(self) -> Vector:
        """By terminal: what a source sends, or a sink receives."""
        return self.handling.amount.sum_by(self.handling.terminal, len(self.instance.terminals))

    @cached_property
    def handled_margin(self) -> NDArray[np.float64] | float:
        if self.handled.is_exact:
            return 0.0
        terminals = self.instance.terminals
        by_node = np.zeros(len(self.instance.network.nodes))
        np.maximum.at(by_node, self.places.node, self.places.margin)
        return by_node[terminals.node]

    @cached_property
    def delivered(self) -> Vector:
        """By commodity."""
        handling = self.handling
        received = handling.amount.where(self.instance.terminals.is_sink[handling.terminal])
        return received.sum_by(handling.commodity, self.instance.commodity_count)

    @cached_property
    def value(self) -> Number:
        return self.delivered.sum()

    @cached_property
    def unmet(self) -> Vector:
        """By terminal: the part of a demand with a penalty that is not met."""
        terminals = self.instance.terminals
        short = (terminals.most.finite() - self.handled).where(~terminals.penalty.unlimited)
        return short if short.is_exact else short.where(short.floats() > 1e-12 * sizes(terminals.most))

    @cached_property
    def loads(self) -> Vector:
        """By arc: all that counts against its capacity, in all periods together."""
        return abs(self.flows.amount).sum_by(self.instance.holder[self.flows.arc], len(self.instance.holder))

    @cached_property
    def ends(self) -> tuple[Indices, Indices]:
        """By item of the flows: the node that it leaves, and the one that it reaches."""
        arcs, back = self.instance.network.arcs, self.flows.amount < 0
        tail, head = arcs.tail[self.flows.arc], arcs.head[self.flows.arc]
        return np.where(back, head, tail), np.where(back, tail, head)

    @cached_property
    def arrival_periods(self) -> Indices:
        flows, is_static = self.flows, self.instance.horizon is None
        return flows.period if is_static else flows.period + self.instance.network.arcs.transit_time[flows.arc]

    @cached_property
    def arrivals(self) -> Vector:
        """By item: what it adds at its head. Each ingredient of a recipe adds an equal part of the units made."""
        network, arc, amount = self.instance.network, self.flows.arc, abs(self.flows.amount)
        if "arcs.yield" in self.instance.features:
            amount *= network.arcs.yield_.take(arc)
        if "arcs.per_unit" in self.instance.features:
            in_all = network.arcs.per_unit.take(arc) * Vector(network.ingredient_counts[network.arcs.head[arc]])
            amount *= Vector.of(divide(1, each or 1) for each in in_all)
        return amount

    @cached_property
    def throughput(self) -> Throughput:
        """What arrives, and the part of the node's own supply that is used."""
        handling, terminals = self.handling, self.instance.terminals
        sent = ~terminals.is_sink[handling.terminal]
        node = np.append(self.ends[1], terminals.node[handling.terminal[sent]])
        period = np.append(self.arrival_periods, handling.period[sent])
        slots, member = grouped(node, period)
        return Throughput(
            node[member],
            period[member],
            Vector.join(self.arrivals, handling.amount.take(sent)).sum_by(slots, len(member)),
        )

    @cached_property
    def total_throughput(self) -> Vector:
        """By node, in all periods together."""
        return self.throughput.amount.sum_by(self.throughput.node, len(self.instance.network.nodes))

    @cached_property
    def is_open(self) -> Mask:
        """By node: whether it has a fixed cost and pays it."""
        nodes = self.instance.network.nodes
        return np.asarray(nodes.fixed_cost.nonzero() & (self.total_throughput.nonzero() | (nodes.open == 1)))

    @cached_property
    def charges(self) -> Vector:
        """What each item of the flows costs."""
        return abs(self.flows.amount) * self.instance.unit_costs(self.flows)

    @cached_property
    def holding_charges(self) -> Vector:
        """What each item of the stock costs."""
        return self.stock.amount * self.instance.network.nodes.holding_cost.take(self.stock.node)

    @cached_property
    def costs(self) -> dict[str, Number]:
        """The cost, by kind."""
        instance, network, features = self.instance, self.instance.network, self.instance.features
        fixed = network.nodes.fixed_cost.take(self.is_open).sum() if "nodes.fixed_cost" in features else 0
        fixed += network.arcs.fixed_cost.take(self.loads.nonzero()).sum() if "arcs.fixed_cost" in features else 0
        has_penalties = not instance.terminals.penalty.unlimited.all()
        return {
            "transport": self.charges.sum(),
            "sites": self.total_throughput.dot(network.nodes.cost) if "nodes.cost" in features else 0,
            "fixed": simplest(fixed),
            "holding": self.holding_charges.sum() if len(self.stock.node) else 0,
            "shortage": self.unmet.dot(instance.terminals.penalty.finite()) if has_penalties else 0,
        }

    @cached_property
    def cost(self) -> Number:
        return simplest(sum(self.costs.values()))

    @property
    def cost2(self) -> Number:
        network = self.instance.network
        return simplest(self.loads.dot(network.arcs.cost2) + self.total_throughput.dot(network.nodes.cost2))

    def item_name(self, item: int) -> str:
        commodities, arc = self.instance.commodities, self.instance.network.arcs.label(self.flows.arc[item])
        return f"{commodities[self.flows.commodity[item]].name} on {arc}" if commodities else arc

    @cached_property
    def places(self) -> Places:
        flows, stock, terminals, (start, end) = self.flows, self.stock, self.instance.terminals, self.ends
        moves = [
            (flows.commodity, start, flows.period, abs(flows.amount)),
            (flows.commodity, end, self.arrival_periods, -self.arrivals),
        ]
        if len(stock.node):
            moves += [
                (stock.commodity, stock.node, stock.period + wait, stock.amount * (1 - 2 * wait)) for wait in (0, 1)
            ]
        if (own := self.stated) is not None:
            taken = own.amount * Vector(-terminals.sign[own.terminal])
            moves.append((own.commodity, terminals.node[own.terminal], own.period, taken))
        commodity, node, period = (np.concatenate([move[column] for move in moves]) for column in range(3))
        slots, member = grouped(commodity, node, period)
        leaving = Vector.join(*(move[3] for move in moves))
        outflow, margin = leaving.sum_by(slots, len(member)), np.zeros(len(member))
        if not outflow.is_exact:
            through = Vector(sizes(leaving)).sum_by(slots, len(member)).floats()
            handled = sizes(outflow)[np.isin(node[member], terminals.node)] if own is None else sizes(own.amount)
            margin = np.minimum(TOLERANCE * through, self._balance_margin(handled.sum() / 2).beside(through))
            outflow = outflow.where(sizes(outflow) > margin)
        return Places(commodity[member], node[member], period[member], outflow, margin)

    @cached_property
    def terminal_at_places(self) -> Indices:
        """The terminal that takes up each place's outflow, or -1."""
        places, terminals = self.places, self.instance.terminals
        count, is_dated, found = len(places.node), terminals.period != EVERY_PERIOD, np.full(len(places.node), _NONE)
        for dated in np.unique(is_dated).tolist() if self.stated is None else ():
            own = np.flatnonzero(is_dated == dated)
            keys = [(places.commodity, terminals.commodity), (places.node, terminals.node)]
            keys += [(places.period, terminals.period)] * dated
            slots, member = grouped(*(np.append(mine, theirs[own]) for mine, theirs in keys))
            owner = np.full(len(member), _NONE)
            owner[slots[count:]] = own
            found = np.maximum(found, owner[slots[:count]])
        return found

    def _balance_margin(self, sent: float) -> Margin:
        arcs, terminals = self.instance.network.arcs, self.instance.terminals
        return self.margin or Margin(smallest(arcs.capacity, arcs.lower, terminals.most), sent)

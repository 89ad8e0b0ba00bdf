"""Checks that a plan is feasible, and works out what it delivers and costs, from the network's own tables.

It works on any number of commodities and periods, and never expands the network over time.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import BUNDLES, COMMODITIES, HORIZON, PLAIN, SHARES, Instance
from netflow.model.numbers import Number, simplest
from netflow.model.solution import Flows, Stock
from netflow.model.vector import Indices, Vector, grouped
from netflow.verify.margins import TOLERANCE, Margin, exceeds, falls_short, sizes, smallest
from netflow.verify.rejection import forbid, is_finite, require

_OVER_TIME = {HORIZON, "arcs.transit_time", "arcs.period", "nodes.storage", "nodes.holding_cost"}
CHECKED = PLAIN | SHARES | _OVER_TIME | {COMMODITIES, BUNDLES}
_NONE = -1


class _Places(NamedTuple):
    """One row for each commodity, node and period that the plan touches."""

    node: Indices
    outflow: Vector
    """What leaves, less what arrives."""
    margin: NDArray[np.float64]
    terminal: Indices
    """The terminal that is open there, or _NONE."""


@dataclass(frozen=True)
class Plan:
    instance: Instance
    flows: Flows
    stock: Stock = field(default_factory=Stock)
    margin: Margin | None = None
    """For the balance of a node, in place of the one that the network's amounts give."""

    def check(self) -> None:
        """Raise Rejected unless the plan keeps every bound, balance and share."""
        self.instance.refuse_unknown(CHECKED, "The checker")
        self._check_items()
        self._check_arcs()
        self._check_stock()
        self._check_balances()
        arcs, flows = self.instance.network.arcs, self.flows
        self._check_shares(arcs.ratio, arcs.tail, flows.period)
        self._check_shares(arcs.mix, arcs.head, self._arrivals)

    @cached_property
    def handled(self) -> Vector:
        """By terminal: what a source sends, or a sink receives."""
        return self._by_terminal(self._places.outflow) * Vector(self.instance.terminals.sign)

    @cached_property
    def handled_margin(self) -> NDArray[np.float64]:
        return self._by_terminal(Vector(self._places.margin)).floats()

    @cached_property
    def delivered(self) -> Vector:
        """By commodity."""
        terminals = self.instance.terminals
        return self.handled.where(terminals.is_sink).sum_by(terminals.commodity, self.instance.commodity_count)

    @cached_property
    def value(self) -> Number:
        return self.delivered.sum()

    @cached_property
    def charges(self) -> Vector:
        """What each item of the flows costs."""
        return abs(self.flows.amount) * self.instance.unit_costs(self.flows)

    @cached_property
    def holding_charges(self) -> Vector:
        """What each item of the stock costs."""
        return self.stock.amount * self.instance.network.nodes.holding_cost.take(self.stock.node)

    @cached_property
    def cost(self) -> Number:
        return simplest(self.charges.sum() + (self.holding_charges.sum() if len(self.stock.node) else 0))

    @cached_property
    def loads(self) -> Vector:
        """By arc: all that counts against its capacity, in all periods together."""
        return abs(self.flows.amount).sum_by(self.instance.holder[self.flows.arc], len(self.instance.holder))

    def item_name(self, item: int) -> str:
        commodities, arc = self.instance.commodities, self.instance.network.arcs.label(self.flows.arc[item])
        return f"{commodities[self.flows.commodity[item]].name} on {arc}" if commodities else arc

    @property
    def _last_period(self) -> int:
        return self.instance.horizon or 0

    @cached_property
    def _arrivals(self) -> Indices:
        flows, is_static = self.flows, self.instance.horizon is None
        return flows.period if is_static else flows.period + self.instance.network.arcs.transit_time[flows.arc]

    def _check_items(self) -> None:
        instance, flows, stock, arcs = self.instance, self.flows, self.stock, self.instance.network.arcs
        numbered = (
            (np.append(flows.commodity, stock.commodity), instance.commodity_count),
            (flows.arc, len(arcs)),
            (stock.node, len(instance.network.nodes)),
            (flows.period, self._last_period + 1),
            (stock.period, self._last_period),
        )
        known = all(numbers.min(initial=0) >= 0 and numbers.max(initial=-1) < count for numbers, count in numbered)
        finite = is_finite(flows.amount, len(flows)) and is_finite(stock.amount, len(stock.node))
        require(known and finite, "the flows are not valid")
        forbid((flows.amount < 0) & ~arcs.undirected[flows.arc], self.item_name, "goes against the arc")
        forbid(instance.unit_costs(flows).unlimited, self.item_name, "uses an arc that is closed to it")
        if instance.horizon is not None:
            dates = arcs.period[flows.arc]
            forbid((dates != EVERY_PERIOD) & (dates != flows.period), self.item_name, "is used outside its period")
            forbid(self._arrivals > instance.horizon, self.item_name, "arrives after the horizon")

    def _check_arcs(self) -> None:
        arcs, flows = self.instance.network.arcs, self.flows
        if self.instance.horizon is None:
            forbid(exceeds(self.loads, arcs.capacity), arcs.label, "is above its capacity")
            forbid(falls_short(self.loads, arcs.lower), arcs.label, "is below its lower bound")
            return
        slots, member = grouped(flows.arc, flows.period)
        arc, loads = flows.arc[member], abs(flows.amount).sum_by(slots, len(member))
        forbid(exceeds(loads, arcs.capacity.take(arc)), lambda at: arcs.label(arc[at]), "is above its capacity")
        # A lower bound holds in every period in which a shipment can leave and still arrive in time.
        latest = self.instance.horizon - arcs.transit_time
        periods = np.where(arcs.period == EVERY_PERIOD, latest + 1, arcs.period <= latest)
        met = np.bincount(arc[~falls_short(loads, arcs.lower.take(arc))], minlength=len(arcs))
        forbid((arcs.lower > 0) & (met < periods), arcs.label, "is below its lower bound")

    def _check_stock(self) -> None:
        nodes, stock = self.instance.network.nodes, self.stock
        if not len(stock.node):
            return
        require(not (stock.amount < 0).any(), "a stock is negative")
        slots, member = grouped(stock.node, stock.period)
        over = exceeds(stock.amount.sum_by(slots, len(member)), nodes.storage.take(stock.node[member]))
        forbid(over, lambda at: nodes.names[stock.node[member[at]]], "holds more than it can store")

    def _check_balances(self) -> None:
        instance, places, terminals = self.instance, self._places, self.instance.terminals
        sign = np.append(terminals.sign, 0)[places.terminal]
        stray = (places.outflow > 0) & (sign <= 0) | (places.outflow < 0) & (sign >= 0)
        forbid(stray, lambda at: instance.network.nodes.names[places.node[at]], "is out of balance")
        margin = 0.0 if self.handled.is_exact else self.handled_margin
        outside = falls_short(self.handled, terminals.least, margin) | exceeds(self.handled, terminals.most, margin)
        forbid(outside, instance.terminal_name, "does not keep to its amount")

    def _check_shares(self, shares: Vector, ends: Indices, periods: Indices) -> None:
        """The arcs in use at a node must be all of its arcs, and each must carry its share of their total."""
        if not shares.any():
            return
        shared = np.flatnonzero(shares.nonzero()[self.flows.arc] & self.flows.amount.nonzero())
        if not len(shared):
            return
        flows = self.flows.take(shared)
        require(len(grouped(flows.commodity, flows.arc, flows.period)[1]) == len(flows), "a flow is listed twice")
        slots, member = grouped(flows.commodity, ends[flows.arc], periods[shared])
        share = shares.take(flows.arc)
        due = share * flows.amount.sum_by(slots, len(member)).take(slots)
        wrong = exceeds(flows.amount, due) | falls_short(flows.amount, due)
        wrong |= (share.sum_by(slots, len(member)) - 1).nonzero()[slots]
        forbid(wrong, lambda at: self.item_name(shared[at]), "does not carry its share")

    @cached_property
    def _places(self) -> _Places:
        flows, stock, arcs = self.flows, self.stock, self.instance.network.arcs
        back, tail, head = flows.amount < 0, arcs.tail[flows.arc], arcs.head[flows.arc]
        moved = Vector.join(abs(flows.amount), stock.amount)
        commodity = np.tile(np.append(flows.commodity, stock.commodity), 2)
        node = np.concatenate([np.where(back, head, tail), stock.node, np.where(back, tail, head), stock.node])
        period = np.concatenate([flows.period, stock.period, self._arrivals, stock.period + 1])
        slots, member = grouped(commodity, node, period)
        leaving, arriving = (moved.sum_by(half, len(member)) for half in np.split(slots, 2))
        terminal = self._terminal_at(commodity[member], node[member], period[member])
        outflow, margin = leaving - arriving, np.zeros(len(member))
        if not outflow.is_exact:
            through, sent = sizes(leaving + arriving), sizes(outflow)[terminal != _NONE].sum() / 2
            margin = np.minimum(TOLERANCE * through, self._balance_margin(sent).beside(through))
            outflow = outflow.where(sizes(outflow) > margin)
        return _Places(node[member], outflow, margin, terminal)

    def _balance_margin(self, sent: float) -> Margin:
        arcs, terminals = self.instance.network.arcs, self.instance.terminals
        return self.margin or Margin(smallest(arcs.capacity, arcs.lower, terminals.most), sent)

    def _terminal_at(self, commodity: Indices, node: Indices, period: Indices) -> Indices:
        terminals, found = self.instance.terminals, np.full(len(node), _NONE)
        is_dated = terminals.period != EVERY_PERIOD
        for dated in np.unique(is_dated).tolist():
            own = np.flatnonzero(is_dated == dated)
            columns = [np.append(commodity, terminals.commodity[own]), np.append(node, terminals.node[own])]
            slots, member = grouped(*columns, *[np.append(period, terminals.period[own])] * dated)
            owner = np.full(len(member), _NONE)
            owner[slots[len(node) :]] = own
            found = np.maximum(found, owner[slots[: len(node)]])
        return found

    def _by_terminal(self, by_place: Vector) -> Vector:
        terminal = self._places.terminal
        return by_place.take(terminal != _NONE).sum_by(terminal[terminal != _NONE], len(self.instance.terminals))

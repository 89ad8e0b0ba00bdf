"""The routes by which each customer's goods come, found by tracing them back one lane at a time.

Goods mix wherever they meet, so a plan can have endlessly many routes. The largest are listed, and the rest are summed.
"""

from typing import NamedTuple

import numpy as np

from netflow.analysis.ledger import NONE, has_costs
from netflow.analysis.names import commodity_names, node_names
from netflow.analysis.plan_table import Column, PlanTable, on_grid, ratios
from netflow.analysis.tracing import Floats, Tracing, totals
from netflow.analysis.units import Measure, Units
from netflow.model.vector import Indices, Mask, grouped

MOST_BRANCHES = 20
"""Of one customer and product, followed back at a time."""
MOST_STOPS = 30
OTHERS = "(other routes)"


class _Parcels(NamedTuple):
    """Goods on their way to a customer. Parcels with the same stops still ahead have the same ``route``."""

    route: Indices
    place: Indices
    units: Floats
    """At the place."""
    delivered: Floats
    """What is left of those at the customer."""
    cost: Floats
    """From the place onwards."""

    def take(self, chosen: Indices | Mask) -> "_Parcels":
        return _Parcels(self.route[chosen], self.place[chosen], *(column[chosen] for column in self.sums))

    @property
    def sums(self) -> tuple[Floats, Floats, Floats]:
        return self.units, self.delivered, self.cost

    @staticmethod
    def merged(*parts: "_Parcels") -> "_Parcels":
        every = _Parcels(*(np.concatenate(column) for column in zip(*parts, strict=True)))
        slot, member = grouped(every.route, every.place)
        sums = (totals(slot, column, len(member)) for column in every.sums)
        return _Parcels(every.route[member], every.place[member], *sums)


class _Search:
    def __init__(self, tracing: Tracing) -> None:
        self.tracing, (on_moves, on_supply) = tracing, tracing.charges
        self.names = tracing.plan.instance.network.nodes.names
        self.move_cost, self.unit_cost = on_moves[:, :-1].sum(axis=1), tracing.unit_costs[:, :-1].sum(axis=1)
        ingredients = (self.move_cost + tracing.sent * self.unit_cost[tracing.start]) * tracing.is_ingredient
        self.first_cost = on_supply[:, :-1].sum(axis=1) + totals(tracing.end, ingredients, tracing.count)
        self.waits = self._by_end(np.flatnonzero(tracing.arc == NONE))
        lanes = np.flatnonzero((tracing.arc != NONE) & ~tracing.is_ingredient & (tracing.volume[tracing.end] > 0))
        self.lanes = self._by_end(lanes[_are_largest(tracing.end[lanes], tracing.arrived[lanes])])

        served = np.flatnonzero(tracing.delivered > 0)
        order, member = grouped(tracing.node[served], tracing.commodity[served])
        self.customer, self.commodity = tracing.node[served][member], tracing.commodity[served][member]
        """By *order*: a customer and a product. So are the next two."""
        self.delivered = totals(order, tracing.delivered[served], len(member))
        self.cost = totals(order, (tracing.delivered * self.unit_cost)[served], len(member))
        self.first = _Parcels(
            order, served, tracing.delivered[served], tracing.delivered[served], np.zeros(len(served))
        )

    def routes(self) -> tuple[Indices, list[str], Floats, Floats]:
        """Each route's order, stops, amount delivered and cost."""
        tracing, parcels, order = self.tracing, self.first, np.arange(len(self.customer))
        texts = [self.names[node] for node in self.customer.tolist()]
        orders, found, amounts, costs = [], list[str](), [], []
        for stops in range(1, MOST_STOPS + 1):
            if stops == MOST_STOPS:
                part, paid = np.ones(len(parcels.place)), parcels.units * self.unit_cost[parcels.place]
                texts = [f"… → {text}" for text in texts]
            else:
                parcels = self._with_earlier_periods(parcels)
                volume = tracing.volume[parcels.place]
                part = tracing.originating[parcels.place] / volume
                paid = parcels.units / volume * self.first_cost[parcels.place]
            amount = totals(parcels.route, parcels.delivered * part, len(order))
            begun = np.flatnonzero(amount > 0)
            orders.append(order[begun])
            amounts.append(amount[begun])
            costs.append(totals(parcels.route, parcels.cost * part + paid, len(order))[begun])
            found += [texts[route] for route in begun.tolist()]

            parcels = self._back(parcels, self.lanes)
            route, member = grouped(parcels.route, tracing.node[parcels.place])
            ahead = parcels.route[member]
            kept = _are_largest(order[ahead], totals(route, parcels.delivered, len(member)))
            if not kept.any():
                break
            added = zip(tracing.node[parcels.place[member[kept]]].tolist(), ahead[kept].tolist(), strict=True)
            texts, order = [f"{self.names[node]} → {texts[rest]}" for node, rest in added], order[ahead[kept]]
            parcels = _Parcels.merged(parcels._replace(route=(np.cumsum(kept) - 1)[route]).take(kept[route]))
        return np.concatenate(orders), found, np.concatenate(amounts), np.concatenate(costs)

    def _by_end(self, moves: Indices) -> tuple[Indices, Indices]:
        """The moves in order of their ends, and where each place's begin."""
        moves = moves[np.argsort(self.tracing.end[moves], kind="stable")]
        return moves, np.searchsorted(self.tracing.end[moves], np.arange(self.tracing.count + 1))

    def _back(self, parcels: _Parcels, along: tuple[Indices, Indices]) -> _Parcels:
        """The parts of the parcels that came by these moves, as they were before."""
        tracing, (moves, first) = self.tracing, along
        counts = first[parcels.place + 1] - first[parcels.place]
        own = parcels.take(np.repeat(np.arange(len(counts)), counts))
        move = moves[np.arange(len(own.place)) + np.repeat(first[parcels.place] - np.cumsum(counts) + counts, counts)]
        of_place, of_parcel = own.units / tracing.volume[own.place], tracing.arrived[move] / tracing.volume[own.place]
        cost = own.cost * of_parcel + of_place * self.move_cost[move]
        return _Parcels(own.route, tracing.start[move], of_place * tracing.sent[move], own.delivered * of_parcel, cost)

    def _with_earlier_periods(self, parcels: _Parcels) -> _Parcels:
        """Adds each parcel as it was in every period for which it waited, from the last period backwards."""
        if not len(self.waits[0]) or not len(parcels.place):
            return parcels
        period = self.tracing.period
        parcels = parcels.take(np.argsort(period[parcels.place], kind="stable"))
        periods = period[parcels.place]
        left, done, waiting = len(periods), [], parcels.take(np.arange(0))
        while left or len(waiting.place):
            now = period[waiting.place[0]] if len(waiting.place) else periods[left - 1]
            first = int(np.searchsorted(periods, now))
            done.append(_Parcels.merged(waiting, parcels.take(np.arange(first, left))))
            left, waiting = first, self._back(done[-1], self.waits)
        return _Parcels.merged(*done)


def _are_largest(group: Indices, size: Floats) -> Mask:
    order = np.lexsort((-size, group))
    rank = np.empty(len(order), dtype=np.int64)
    rank[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    return rank < MOST_BRANCHES


def route_table(tracing: Tracing) -> PlanTable:
    search, instance = _Search(tracing), tracing.plan.instance
    order, texts, amount, cost = search.routes()
    count, kept = len(search.customer), _are_largest(order, amount)
    order, amount, cost, stops = order[kept], amount[kept], cost[kept], np.array(texts, dtype=object)[kept]
    rest, rest_cost = search.delivered - totals(order, amount, count), search.cost - totals(order, cost, count)
    more = np.flatnonzero(rest > 1e-7 * search.delivered)
    rows = np.lexsort((np.append(-amount, np.zeros(len(more))), np.append(order, more)))
    order, amount = np.append(order, more)[rows], np.append(amount, rest[more])[rows]
    cost = np.append(cost, rest_cost[more])[rows]
    network = instance.network
    columns = [
        Column("customer", "Customer", node_names(network, search.customer[order])),
        Column("product", "Product", commodity_names(network, search.commodity[order]))
        if instance.commodities
        else None,
        Column("route", "Route", np.append(stops, np.full(len(more), OTHERS))[rows].tolist()),
        Column("delivered", "Delivered", on_grid(amount), Measure.QUANTITY),
        Column("percent", "Share", ratios(100 * amount, search.delivered[order]), Measure.PERCENT),
    ]
    if has_costs(instance):
        columns += [
            Column("cost_per_unit", "Average per unit", ratios(cost, amount), Measure.RATE),
            Column("total_cost", "Total cost", on_grid(cost), Measure.MONEY),
        ]
    note = "Where goods from several origins meet, every customer beyond that point gets the same mixture."
    if network.ingredient_counts.any():
        note += " A route begins where the product is made, and its cost includes the ingredients."
    return PlanTable.of("Routes to customers", note, Units.of(network), columns)

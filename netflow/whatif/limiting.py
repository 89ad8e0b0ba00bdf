"""The analysis behind ``bottlenecks``: what more capacity or supply is worth, and for how many units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, divide, show, simplest
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.model.wording import counted
from netflow.solving.lowering.origins import Part
from netflow.solving.result import Result
from netflow.whatif.base_case import BaseCase, Delivery, difference
from netflow.whatif.changes import lane_name
from netflow.whatif.findings import Findings
from netflow.whatif.piecewise import breakpoints


@dataclass(frozen=True, kw_only=True, repr=False)
class Bottlenecks(Findings):
    arcs: tuple[int, ...] = ()
    """The lanes where more capacity is worth something."""


@dataclass(frozen=True)
class _Limit:
    is_arc: bool
    index: int
    amount: Number
    price: Number
    """The dual price. The true worth is no more than this, and on a degenerate network often less."""
    worth: Number = 0
    units: Number = 0


def analyse(case: BaseCase, most: int | None) -> Iterator[Bottlenecks]:
    """Tests capacities and supplies by falling dual price, until none that is left can be among the ``most`` best."""
    base = case.delivery_after()
    if base.flow is None or base.result is None:
        raise InputError(f"There are no bottlenecks without a plan. {case.solve(case.network).summary}")
    in_cost = case.meets_demands and not base.unmet
    candidates = sorted(_priced_limits(case, base.result, in_cost), key=lambda limit: -limit.price)
    tried: list[_Limit] = []
    for number, limit in enumerate(candidates):
        if most is not None and len(tried) >= most and tried[most - 1].worth >= limit.price:
            break
        yield _findings(case.network, tried[:most], in_cost, complete=False)
        case.options.watch.tick(f"Trying limit {number + 1:,} of {len(candidates):,}", number / len(candidates))
        tried.append(_confirmed(case, base, limit, in_cost))
        tried.sort(key=lambda limit: (-limit.worth, -limit.units))
    yield _findings(case.network, tried[:most], in_cost, complete=True)


def _priced_limits(case: BaseCase, result: Result, in_cost: bool) -> Iterator[_Limit]:
    network = case.network
    arc_prices, node_prices = dual_prices(result, in_cost)
    for arc in np.flatnonzero((arc_prices > 0) & ~network.arcs.capacity.unlimited & ~network.closed_shares).tolist():
        yield _Limit(True, arc, network.arcs.capacity[arc], arc_prices[arc])
    for node in np.flatnonzero((node_prices > 0) & (network.nodes.supply > 0)).tolist():
        yield _Limit(False, node, network.nodes.supply[node], node_prices[node])


def dual_prices(result: Result, in_cost: bool) -> tuple[Vector, Vector]:
    """By arc and by node: the dual price of its capacity and of its supply."""
    proved, count = result.proved, len(result.network.nodes)
    reduced, terminals = proved.verdict.for_cost if in_cost else proved.verdict.for_value, result.instance.terminals
    assert reduced is not None
    by_arc, by_source = proved.limit_prices(reduced), -reduced.terminals.take(~terminals.is_sink)
    if result.instance.commodities:
        return result.origins.total(Part.LANE, by_arc), Vector.full(count)
    if in_cost and terminals.least == terminals.most:
        # With supply equal to demand, one more unit at a source can only replace a unit at the dearest one.
        by_source -= min(by_source, default=0)
    return result.origins.total(Part.LANE, by_arc.where(by_arc > 0)), by_source.sum_by(terminals.sources, count)


def _confirmed(case: BaseCase, base: Delivery, limit: _Limit, in_cost: bool) -> _Limit:
    """Finds the limit's true worth and range: the slope and length of the first segment of its concave gain."""
    network = case.network

    @cache
    def gain(extra: Number) -> Number:
        delivery = case.delivery(case.solve(_raised(network, limit, extra)))
        before, after = (delivery.cost, base.cost) if in_cost else (base.flow, delivery.flow)
        return difference(after or 0, before or 0)

    # Beyond the sum of all limits the gain can't bend; shares can stretch that sum, so leave room.
    amounts = Vector.join(network.arcs.capacity.finite(), network.arcs.lower, abs(network.nodes.supply)).sum()
    amounts += sum(x for commodity in network.commodities for x in commodity.sinks.values() if x != UNLIMITED)
    periods = (case.options.horizon or 0) + 1
    ample = 2 * periods * (amounts or 1) * (1_000 if network.has_shares else 1)
    if gain(ample) <= 0:
        return limit
    reach = max(limit.amount, divide(ample, 10**6)) if limit.amount else divide(amounts or 1, len(network.arcs))
    while (units := next(breakpoints(gain, 0, reach))) == reach and reach < ample:
        reach = min(8 * reach, ample)
    return replace(limit, worth=divide(gain(units), units), units=UNLIMITED if units == ample else units)


def _raised(network: Network, limit: _Limit, extra: Number) -> Network:
    def raised(column: Vector) -> Vector:
        return column.where(np.arange(len(column)) != limit.index, simplest(limit.amount + extra))

    if limit.is_arc:
        return replace(network, arcs=replace(network.arcs, capacity=raised(network.arcs.capacity)))
    return replace(network, nodes=replace(network.nodes, supply=raised(network.nodes.supply)))


def _findings(network: Network, limits: list[_Limit], in_cost: bool, complete: bool) -> Bottlenecks:
    names = [lane_name(network, x.index) if x.is_arc else network.nodes.names[x.index] for x in limits]
    table: Table = {
        "limit": [name if limit.is_arc else f"supply at {name}" for name, limit in zip(names, limits, strict=True)],
        "worth": [limit.worth for limit in limits],
        "for_units": [limit.units for limit in limits],
        "now": [limit.amount for limit in limits],
        "dual_price": [limit.price for limit in limits],
    }
    goal = "lower the cost" if in_cost else "deliver more"
    if limits and (best := limits[0]).worth:
        effect = f"saves {show(best.worth)}" if in_cost else f"adds {show(best.worth)} to the flow"
        reach = "without end" if best.units == UNLIMITED else f"for the next {show(best.units)}"
        summary = f"Each unit of {'capacity on' if best.is_arc else 'supply at'} {names[0]} {effect}, {reach}."
    elif not complete:
        summary = "No bottleneck is confirmed yet."
    elif limits:
        summary = (
            f"No single change would {goal}: {counted(len(limits), 'limit')} with a price only help along with others."
        )
    else:
        summary = f"More capacity or supply would not {goal}."
    arcs = tuple(limit.index for limit in limits if limit.is_arc and limit.worth)
    return Bottlenecks(summary=summary, table=table, complete=complete, arcs=arcs)

"""Checks that a plan keeps every rule of its network."""

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import (
    AMOUNTS,
    ANY_COMMODITY,
    BUNDLES,
    CHOICES,
    COMMODITIES,
    OVER_TIME,
    PLAIN,
    RECIPES,
    SHARES,
    SITES,
    YIELDS,
)
from netflow.model.numbers import Number, divide
from netflow.model.vector import Indices, Vector, grouped
from netflow.verify.margins import TOLERANCE, exceeds, falls_short
from netflow.verify.plan import Plan
from netflow.verify.rejection import forbid, is_finite, require

CHECKED = PLAIN | SHARES | YIELDS | RECIPES | SITES | AMOUNTS | CHOICES | OVER_TIME | {COMMODITIES, BUNDLES}


def check_plan(plan: Plan) -> None:
    """Raise Rejected unless the plan is feasible."""
    instance, arcs = plan.instance, plan.instance.network.arcs
    instance.refuse_unknown(CHECKED, "The checker")
    _check_items(plan)
    _check_arcs(plan)
    if len(plan.stock.node):
        _check_stock(plan)
    _check_balances(plan)
    if "arcs.ratio" in instance.features:
        _check_shares(plan, abs(plan.flows.amount), arcs.ratio, arcs.tail, plan.flows.period)
    if "arcs.mix" in instance.features:
        _check_shares(plan, plan.arrivals, arcs.mix, arcs.head, plan.arrival_periods)
    if instance.features & RECIPES:
        equal_parts = Vector.of(divide(1, count or 1) for count in instance.network.ingredient_counts.tolist())
        _check_shares(
            plan,
            plan.arrivals,
            equal_parts.take(arcs.head).where(arcs.per_unit.nonzero()),
            arcs.head,
            plan.arrival_periods,
        )
    if instance.features & (SITES | CHOICES):
        _check_sites(plan)
    if instance.max_cost2 is not None:
        require(keeps_limit(plan, instance.max_cost2), "the plan passes the limit on the second cost")


def keeps_limit(plan: Plan, limit: Number) -> bool:
    """Whether its second cost is within the limit."""
    return plan.cost2 <= limit + second_cost_margin(plan)


def second_cost_margin(plan: Plan) -> Number:
    """0 for an exact plan. In floats, TOLERANCE times the size of the terms."""
    if plan.flows.amount.is_exact:
        return 0
    network = plan.instance.network
    return TOLERANCE * (plan.loads.dot(abs(network.arcs.cost2)) + plan.total_throughput.dot(abs(network.nodes.cost2)))


def _check_items(plan: Plan) -> None:
    instance, flows, stock, arcs = plan.instance, plan.flows, plan.stock, plan.instance.network.arcs
    numbered = (
        (np.append(flows.commodity, stock.commodity), instance.commodity_count),
        (flows.arc, len(arcs)),
        (stock.node, len(instance.network.nodes)),
        (flows.period, (instance.horizon or 0) + 1),
        (stock.period, instance.horizon or 0),
    )
    known = all(not len(numbers) or (numbers.min() >= 0 and numbers.max() < count) for numbers, count in numbered)
    finite = is_finite(flows.amount, len(flows)) and is_finite(stock.amount, len(stock.node))
    require(known and finite, "the flows are not valid")
    forbid((flows.amount < 0) & ~arcs.undirected[flows.arc], plan.item_name, "goes against the arc")
    forbid(instance.unit_costs(flows).unlimited, plan.item_name, "uses an arc that is closed to it")
    if instance.horizon is not None:
        dates = arcs.period[flows.arc]
        forbid((dates != EVERY_PERIOD) & (dates != flows.period), plan.item_name, "is used outside its period")
        forbid(plan.arrival_periods > instance.horizon, plan.item_name, "arrives after the horizon")


def _check_arcs(plan: Plan) -> None:
    arcs, flows, horizon = plan.instance.network.arcs, plan.flows, plan.instance.horizon
    if horizon is None:
        forbid(exceeds(plan.loads, arcs.capacity), arcs.label, "is above its capacity")
        forbid(falls_short(plan.loads, arcs.lower), arcs.label, "is below its lower bound")
        return
    slots, member = grouped(plan.instance.holder[flows.arc], flows.period)
    arc, loads = flows.arc[member], abs(flows.amount).sum_by(slots, len(member))
    forbid(exceeds(loads, arcs.capacity.take(arc)), lambda at: arcs.label(arc[at]), "is above its capacity")
    # A lower bound holds in every period in which a shipment can leave and still arrive in time.
    latest = horizon - arcs.transit_time
    periods = np.where(arcs.period == EVERY_PERIOD, latest + 1, arcs.period <= latest)
    met = np.bincount(arc[~falls_short(loads, arcs.lower.take(arc))], minlength=len(arcs))
    forbid((arcs.lower > 0) & (met < periods), arcs.label, "is below its lower bound")


def _check_stock(plan: Plan) -> None:
    nodes, stock = plan.instance.network.nodes, plan.stock
    require(not (stock.amount < 0).any(), "a stock is negative")
    slots, member = grouped(stock.node, stock.period)
    over = exceeds(stock.amount.sum_by(slots, len(member)), nodes.storage.take(stock.node[member]))
    forbid(over, lambda at: nodes.names[stock.node[member[at]]], "holds more than it can store")


def _check_balances(plan: Plan) -> None:
    instance, places, terminals, handling = plan.instance, plan.places, plan.instance.terminals, plan.handling
    names, row = instance.network.nodes.names, handling.terminal
    forbid(
        places.outflow.nonzero() & (plan.terminal_at_places < 0), lambda at: names[places.node[at]], "is out of balance"
    )
    forbid(handling.amount < 0, lambda at: names[terminals.node[row[at]]], "is out of balance")
    own = (terminals.commodity[row] == handling.commodity) | (terminals.commodity[row] == ANY_COMMODITY)
    in_time = (terminals.period[row] == handling.period) | (terminals.period[row] == EVERY_PERIOD)
    in_time &= (handling.period >= 0) & (handling.period <= (instance.horizon or 0))
    forbid(~(own & in_time), lambda at: instance.terminal_name(row[at]), "handles another commodity or period")
    outside = falls_short(plan.handled, terminals.least, plan.handled_margin)
    outside |= exceeds(plan.handled, terminals.most, plan.handled_margin)
    forbid(outside, instance.terminal_name, "does not keep to its amount")


def _check_shares(plan: Plan, amounts: Vector, shares: Vector, ends: Indices, periods: Indices) -> None:
    """The arcs in use at a node must be all of its arcs, and each must carry its share of their total."""
    shared = np.flatnonzero(shares.nonzero()[plan.flows.arc] & amounts.nonzero())
    flows, amounts = plan.flows.take(shared), amounts.take(shared)
    require(len(grouped(flows.commodity, flows.arc, flows.period)[1]) == len(flows), "a flow is listed twice")
    slots, member = grouped(flows.commodity, ends[flows.arc], periods[shared])
    share = shares.take(flows.arc)
    due = share * amounts.sum_by(slots, len(member)).take(slots)
    wrong = exceeds(amounts, due) | falls_short(amounts, due) | (share.sum_by(slots, len(member)) - 1).nonzero()[slots]
    forbid(wrong, lambda at: plan.item_name(shared[at]), "does not carry its share")


def _check_sites(plan: Plan) -> None:
    nodes, through, limit = plan.instance.network.nodes, plan.throughput, plan.instance.max_open
    over = exceeds(through.amount, nodes.capacity.take(through.node))
    forbid(over, lambda at: nodes.names[through.node[at]], "handles more than its capacity")
    forbid((nodes.open == 0) & plan.total_throughput.nonzero(), nodes.names.__getitem__, "is closed, but is used")
    require(limit is None or plan.is_open.sum() <= limit, "too many sites are open")
    used = plan.flows.amount.nonzero()
    reached = plan.ends[1][used]
    lanes = np.bincount(reached[grouped(reached, plan.flows.arc[used])[1]], minlength=len(nodes))
    forbid(nodes.single_source & (lanes > 1), nodes.names.__getitem__, "is served by more than one lane")

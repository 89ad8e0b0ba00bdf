"""The analysis behind ``mend``: the least added capacity that makes a network feasible."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import COMMODITIES, PLAIN, SHARES, Problem
from netflow.model.network import ArcTable, Network, NodeTable
from netflow.model.numbers import UNLIMITED, Number, exact, show, simplest
from netflow.model.scenario import Change, Scenario
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import Indices, Vector
from netflow.model.wording import listed
from netflow.solving.lowering import time
from netflow.solving.posing import pose
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.whatif.base_case import BaseCase, difference
from netflow.whatif.changes import lane_name, lane_of
from netflow.whatif.findings import Findings

MENDED = PLAIN | SHARES | {COMMODITIES} | time.LOWERING.removes
_MARGIN = 1 + 1e-9
"""An approximate addition is rounded up by this much, so that it surely suffices."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Mend(Findings):
    """What ``mend`` returns. ``table`` has a row for each arc, and over time each period, that needs more capacity."""

    added: Number | None = None
    """The least total. None if no added capacity would do."""
    scenario: Scenario | None = None
    """The mend as changes. Over time, it gives a lane its largest addition in every period."""
    served: Result | None = None
    """The plan that serves what can be served with the network as it is."""
    unmet: Number = 0
    arcs: tuple[int, ...] = ()

    def tables(self) -> dict[str, Table]:
        if self.served is None or self.served.problem.is_multicommodity or self.served.flows is None:
            return {"findings": self.table}
        nodes, arcs = self.served.network.nodes, self.served.network.arcs
        got = self.served.flows.sum_by(arcs.head, len(nodes)) - self.served.flows.sum_by(arcs.tail, len(nodes))
        short = [v for v in np.flatnonzero(nodes.supply < 0).tolist() if difference(-nodes.supply[v], got[v]) > 0]
        unmet: Table = {
            "node": [nodes.names[v] for v in short],
            "demand": [-nodes.supply[v] for v in short],
            "served": [got[v] for v in short],
        }
        return {"findings": self.table, "unmet_demand": unmet}


def analyse(case: BaseCase) -> Iterator[Mend]:
    network = case.network
    result = case.solve(network)
    nothing = Mend(summary="The network has a plan as it is, so there is nothing to mend.", table=_table(network, {}))
    if result.status is not Status.INFEASIBLE:
        yield replace(nothing, added=0)
        return
    delivery = case.delivery(result)
    served = delivery.result if delivery.result and delivery.result.status is Status.OPTIMAL else None
    as_it_is = ""
    if delivery.flow is not None:
        priced = "" if delivery.cost is None else f", at cost {show(delivery.cost)}"
        as_it_is = (
            f" As it is, {show(delivery.flow)} of {show(result.instance.terminals.demand)} can be served{priced}."
        )
    partial = replace(nothing, summary=as_it_is.strip(), served=served, unmet=delivery.unmet, complete=False)
    yield partial
    case.options.watch.tick("Looking for the least added capacity")
    additions, reason = _least_additions(case)
    if additions is None:
        yield replace(partial, summary=f"No added capacity would mend it. {reason}{as_it_is}", complete=True)
        return
    most: dict[int, Number] = {}
    for (arc, _), amount in additions.items():
        most[arc] = max(most.get(arc, 0), exact(amount * _MARGIN) if isinstance(amount, float) else amount)
    changes = []
    for arc, amount in most.items():
        tail, head, nth = lane_of(network, arc)
        changes.append(Change.set_capacity(tail, head, network.arcs.capacity[arc] + amount, nth=nth))
    total = simplest(sum(additions.values()))
    lanes = listed([lane_name(network, arc) for arc in most], 3)
    yield replace(
        partial,
        summary=f"The least added capacity that mends it is {show(total)}, on {lanes}.{as_it_is}",
        table=_table(network, additions),
        added=total,
        scenario=Scenario("Mended", tuple(changes)),
        arcs=tuple(most),
        complete=True,
    )


def _table(network: Network, additions: dict[tuple[int, int | None], Number]) -> Table:
    periods = [period for _, period in additions]
    return {
        "lane": [lane_name(network, arc) for arc, _ in additions],
        **({"period": periods} if any(period is not None for period in periods) else {}),
        "capacity": [network.arcs.capacity[arc] for arc, _ in additions],
        "add": list(additions.values()),
    }


def _least_additions(case: BaseCase) -> tuple[dict[tuple[int, int | None], Number] | None, str]:
    """The capacity to add by (arc, period), as the cheapest flow on overflow arcs; or None, and the reason."""
    network, options = case.network, case.options
    if case.problem is Problem.MULTICOMMODITY_MAX_FLOW:
        raise InputError("The lower bounds can't be met. To find a mend, give demands and use multicommodity-min-cost.")
    limited = np.flatnonzero(~network.arcs.capacity.unlimited & ~network.closed_shares)
    extended = _with_overflow_arcs(network, limited)
    first_overflow = len(extended.arcs) - len(limited)
    instance = pose(extended, case.problem, options)
    instance.refuse_unknown(MENDED, "Mending")
    instance = instance if case.meets_demands else replace(instance, problem=Problem.MIN_COST)
    result = answer(instance, replace(options, watch=options.watch.quiet()))
    if result.checked_plan is None:
        return None, result.reason if case.meets_demands else "The lower bounds conflict with the rest."
    flows = result.checked_plan.flows
    used = flows.take(flows.arc >= first_overflow)
    used = used.take(np.argsort(used.period, kind="stable"))
    additions: dict[tuple[int, int | None], Number] = {}
    for arc, period, amount in zip(used.arc.tolist(), used.period.tolist(), abs(used.amount), strict=True):
        key = int(limited[arc - first_overflow]), None if options.horizon is None else period
        additions[key] = additions.get(key, 0) + amount
    return additions, ""


def _with_overflow_arcs(network: Network, limited: Indices) -> Network:
    """Appends an unlimited arc of cost 1 beside each limited arc, and makes all other costs 0.

    An arc with a share is first cut in three, so that the share also covers the overflow beside its middle part.
    """
    arcs, count = network.arcs, len(network.nodes)
    is_cut = (arcs.ratio.nonzero() | arcs.mix.nonzero()) & ~arcs.capacity.unlimited
    cut = np.flatnonzero(is_cut)
    nodes = _with_nodes(network.nodes, 2 * len(cut))
    entry, exit_ = count + np.arange(len(cut)), count + len(cut) + np.arange(len(cut))
    tail, head = arcs.tail.copy(), arcs.head.copy()
    tail[cut], head[cut] = entry, exit_
    nothing = Vector.full(len(arcs))
    middles = replace(arcs, names=nodes.names, tail=tail, head=head, cost=nothing, cost2=nothing)
    middles = replace(middles, ratio=arcs.ratio.where(~is_cut), mix=arcs.mix.where(~is_cut))
    middles = replace(middles, transit_time=np.where(is_cut, 0, arcs.transit_time))
    old = arcs.take(cut)
    entries = ArcTable.of(nodes.names, old.tail, entry, ratio=old.ratio, period=old.period)
    exits = ArcTable.of(nodes.names, exit_, old.head, mix=old.mix, period=old.period, transit_time=old.transit_time)
    zeros = Vector.full(len(limited))
    overflows = replace(middles.take(limited), capacity=zeros + UNLIMITED, lower=zeros, cost=zeros + 1)
    overflow_of = dict(zip(limited.tolist(), range(len(arcs) + 2 * len(cut), 2**62), strict=False))

    def closed_arcs(costs: Mapping[int, Number]) -> dict[int, Number]:
        closed = [arc for arc, cost in costs.items() if cost == UNLIMITED]
        return dict.fromkeys(closed + [overflow_of[arc] for arc in closed if arc in overflow_of], UNLIMITED)

    return replace(
        network,
        nodes=replace(nodes, holding_cost=Vector.full(len(nodes))),
        arcs=middles.followed_by(entries).followed_by(exits).followed_by(overflows),
        commodities=tuple(replace(commodity, costs=closed_arcs(commodity.costs)) for commodity in network.commodities),
    )


def _with_nodes(nodes: NodeTable, count: int) -> NodeTable:
    """Appends ``count`` nodes, with names too long to clash with the user's."""
    padding = "·" * (max(map(len, nodes.names), default=0) + 1)
    return nodes.followed_by(NodeTable.of(f"{padding}{number}" for number in range(count)))

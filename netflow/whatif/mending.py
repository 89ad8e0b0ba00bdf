"""The analysis behind ``mend``: the least added capacity that makes a network feasible."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from netflow.analysis.names import commodity_names, node_names, period_names
from netflow.model.errors import InputError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance, Problem
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, exact, show, simplest
from netflow.model.picking import aimed, lane_name
from netflow.model.scenario import Change, Scenario
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import Vector, indices
from netflow.model.wording import listed
from netflow.solving.lowering.origins import Part
from netflow.solving.openings.deciding import decide
from netflow.solving.result import Result
from netflow.verify import Plan
from netflow.whatif.base_case import BaseCase, difference
from netflow.whatif.findings import Findings
from netflow.whatif.overflow import Place, least_additions
from netflow.whatif.serving import required, without_costs

_MARGIN = 1 + 1e-9
"""An approximate addition is rounded up by this much, so that it surely suffices."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Mend(Findings):
    """What ``mend`` returns. ``table`` has a row for each lane or site, and each period, that needs more capacity."""

    added: Number | None = None
    """The least total. None if no added capacity would do."""
    scenario: Scenario | None = None
    """The mend as changes. Over time, it gives a lane or a site its largest addition in every period."""
    served: Result | None = None
    """The plan that serves what can be served with the network as it is."""
    unmet: Number = 0
    """How much of the demand that has no penalty goes unmet in that plan."""
    arcs: tuple[int, ...] = ()
    unmet_demand: Table | None = None

    def tables(self) -> dict[str, Table]:
        return {"findings": self.table} | ({"unmet_demand": self.unmet_demand} if self.unmet_demand else {})


def analyse(case: BaseCase) -> Iterator[Mend]:
    network = case.network
    result = case.solve(network)
    nothing = Mend(summary="The network has a plan as it is, so there is nothing to mend.", table=_table(network, {}))
    if result.status is not Status.INFEASIBLE:
        yield replace(nothing, added=0)
        return
    delivery, as_it_is = case.delivery(result), ""
    if delivery.served is not None:
        priced = "" if delivery.cost is None else f", at cost {show(delivery.cost)}"
        demand = show(result.instance.terminals.demand)
        as_it_is = f" As it is, {show(delivery.served)} of {demand} can be served{priced}."
    partial = replace(nothing, summary=as_it_is.strip(), unmet=delivery.unmet, complete=False)
    if delivery.result and (plan := delivery.result.checked_plan):
        partial = replace(partial, served=delivery.result, unmet_demand=_unmet_demand(result.instance, plan))
    yield partial
    case.options.watch.tick("Looking for the least added capacity")
    if case.problem is Problem.MULTICOMMODITY_MAX_FLOW:
        raise InputError("The lower bounds can't be met. To find a mend, give demands and use multicommodity-min-cost.")
    free = without_costs(result.instance)
    additions = least_additions(free if case.meets_demands else replace(free, problem=Problem.MIN_COST), case.quiet)
    if additions is None:
        reason = _obstacle(case, free)
        yield replace(partial, summary=f"No added capacity would mend it. {reason}{as_it_is}", complete=True)
        return
    most: dict[Place, Number] = {}
    for place, amount in additions.items():
        always = place._replace(period=None)
        most[always] = max(most.get(always, 0), exact(amount * _MARGIN) if isinstance(amount, float) else amount)
    total = simplest(sum(additions.values()))
    yield replace(
        partial,
        summary=f"The least added capacity that mends it is {show(total)}, {_where(network, additions)}.{as_it_is}",
        table=_table(network, additions),
        added=total,
        scenario=Scenario("Mended", tuple(_change(network, place, amount) for place, amount in most.items())),
        arcs=tuple(place.number for place in most if place.part is Part.LANE),
        complete=True,
    )


def _obstacle(case: BaseCase, free: Instance) -> str:
    """Why there is no plan even without capacities."""
    if not case.meets_demands:
        return "The lower bounds conflict with the rest."
    network = free.network
    arcs = replace(network.arcs, capacity=network.arcs.capacity.where(network.closed_shares, UNLIMITED))
    nodes = replace(network.nodes, capacity=Vector.full(len(network.nodes), UNLIMITED))
    return decide(replace(free, network=replace(network, nodes=nodes, arcs=arcs)), case.quiet).reason


def _capacity(network: Network, place: Place) -> Number:
    return (network.arcs if place.part is Part.LANE else network.nodes).capacity[place.number]


def _change(network: Network, place: Place, extra: Number) -> Change:
    capacity = _capacity(network, place) + extra
    if place.part is Part.SITE:
        return Change.set_site_capacity(network.nodes.names[place.number], capacity)
    return aimed(Change.set_capacity("", "", capacity), network, place.number)


def _where(network: Network, additions: dict[Place, Number]) -> str:
    """``on a → b, and at North in March``."""
    lanes = dict.fromkeys(place.number for place in additions if place.part is Part.LANE)
    sites = [
        network.nodes.names[node] + ("" if period is None else f" in {network.period_name(period)}")
        for part, node, period in additions
        if part is Part.SITE
    ]
    groups = ("on", [lane_name(network, arc) for arc in lanes]), ("at", sites)
    return ", and ".join(f"{word} {listed(names, 3)}" for word, names in groups if names)


def _table(network: Network, additions: dict[Place, Number]) -> Table:
    table: dict[str, Sequence[Any]] = {
        "lane": [lane_name(network, arc) if part is Part.LANE else None for part, arc, _ in additions]
    }
    if any(place.part is Part.SITE for place in additions):
        table["site"] = [network.nodes.names[node] if part is Part.SITE else None for part, node, _ in additions]
    if periods := [place.period for place in additions if place.period is not None]:
        table["period"] = period_names(network, indices(periods))
    return table | {"capacity": [_capacity(network, place) for place in additions], "add": list(additions.values())}


def _unmet_demand(instance: Instance, served: Plan) -> Table:
    """The demands of the instance that must be met, and that the plan does not meet."""
    network, wanted, got = instance.network, instance.terminals.most, served.handled
    rows = indices(row for row in np.flatnonzero(required(instance)).tolist() if difference(wanted[row], got[row]) > 0)
    short = instance.terminals.take(rows)
    table: dict[str, Sequence[Any]] = {"node": node_names(network, short.node)}
    if instance.commodities:
        table["commodity"] = commodity_names(network, short.commodity)
    if network.last_dated_period is not None:
        names = period_names(network, np.maximum(short.period, 0))
        table["period"] = [None if t == EVERY_PERIOD else name for t, name in zip(short.period, names, strict=True)]
    return table | {"demand": list(short.most), "served": list(got.take(rows))}

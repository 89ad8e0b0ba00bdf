"""A plan over time as a list of shipments and waits, for the player and the schedule chart."""

from typing import NamedTuple

from netflow.model.numbers import Number
from netflow.verify import Plan


class Movement(NamedTuple):
    departs: int
    arrives: int
    origin: int
    target: int
    amount: Number
    arc: int | None
    """None for stock that waits at ``origin`` until the next period."""


def movements(plan: Plan) -> list[Movement]:
    """In order of commodity, then of departure."""
    arcs, flows, stock = plan.instance.network.arcs, plan.flows, plan.stock
    found = []
    for arc, period, amount in zip(flows.arc.tolist(), flows.period.tolist(), flows.amount, strict=True):
        tail, head = int(arcs.tail[arc]), int(arcs.head[arc])
        way = (tail, head, amount) if amount > 0 else (head, tail, -amount)
        found.append(Movement(period, period + int(arcs.transit_time[arc]), *way, arc))
    for node, period, amount in zip(stock.node.tolist(), stock.period.tolist(), stock.amount, strict=True):
        found.append(Movement(period, period + 1, node, node, amount, None))
    by_commodity = zip([*flows.commodity, *stock.commodity], found, strict=True)
    return [move for _, move in sorted(by_commodity, key=lambda pair: (pair[0], pair[1].departs))]

"""Each commodity's flow, taken apart into routes from a source to a sink, and cycles."""

from collections.abc import Iterator
from dataclasses import dataclass

from netflow.model.numbers import Number, simplest
from netflow.verify import Plan

_CRUMB = 1e-10
"""In an approximate flow, what is left of an item once it falls below this part of itself is rounding error."""


@dataclass(frozen=True)
class Route:
    commodity: int
    nodes: tuple[int, ...]
    """A cycle ends where it starts."""
    arcs: tuple[int, ...]
    amount: Number
    unit_cost: Number


@dataclass(slots=True)
class _Leg:
    """What is left of a flow on an arc, or between an end and the outside."""

    to: int
    left: Number
    crumb: Number
    arc: int | None
    cost: Number


def routes(plan: Plan) -> list[Route]:
    """By commodity, the largest first. The plan must be static."""
    instance, flows = plan.instance, plan.flows
    arcs, ends, outside = instance.network.arcs, instance.terminals, len(instance.network.nodes)
    legs: list[dict[int, list[_Leg]]] = [{} for _ in instance.network.commodities]

    def add(commodity: int, start: int, to: int, amount: Number, arc: int | None = None, cost: Number = 0) -> None:
        crumb = 0 if flows.amount.is_exact else _CRUMB * amount
        legs[commodity].setdefault(start, []).append(_Leg(to, amount, crumb, arc, cost))

    rows = zip(flows.items(), arcs.tail[flows.arc].tolist(), arcs.head[flows.arc].tolist(), strict=True)
    for ((commodity, arc, amount), tail, head), cost in zip(rows, instance.unit_costs(flows), strict=True):
        add(commodity, *((tail, head, amount) if amount > 0 else (head, tail, -amount)), arc, cost)
    for end, amount in enumerate(plan.handled):
        node = int(ends.node[end])
        if amount > 0:
            add(ends.commodity[end], *((node, outside) if ends.is_sink[end] else (outside, node)), amount)
    found = (route for commodity, own in enumerate(legs) for route in _peel(commodity, own, outside))
    return sorted(found, key=lambda route: (route.commodity, -route.amount))


def _peel(commodity: int, legs: dict[int, list[_Leg]], outside: int) -> Iterator[Route]:
    """With the outside as a node, the flow is a circulation: walk until a node repeats, and take that cycle out."""
    for start in (outside, *legs):
        while legs.get(start):
            node, place, walked = start, dict[int, int](), list[_Leg]()
            while node not in place and legs.get(node):
                place[node] = len(walked)
                walked.append(legs[node][-1])
                node = walked[-1].to
            if node not in place:  # A dead end, which only rounding error can lead to.
                legs[list(place)[-1]].pop()
                continue
            nodes, cycle = list(place)[place[node] :], walked[place[node] :]
            amount = min(leg.left for leg in cycle)
            for at, leg in zip(nodes, cycle, strict=True):
                leg.left -= amount
                if leg.left <= leg.crumb:
                    legs[at].pop()
            used = tuple(leg.arc for leg in cycle if leg.arc is not None)
            stops = tuple(stop for stop in (*nodes, node) if stop != outside)

            yield Route(commodity, stops, used, simplest(amount), simplest(sum(leg.cost for leg in cycle)))

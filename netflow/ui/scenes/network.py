"""How a network looks on every page: the shapes of its nodes, the labels of its arcs, and their legend."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from netflow.model.amounts import Amount
from netflow.model.instance import Instance
from netflow.model.network import Arc, Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.wording import listed
from netflow.ui.canvas import Scene, Shape

CROWDED_NODES = 30
"""Beyond this, supplies and demands move from under the nodes to their tooltips."""

SHAPE_NAMES = {
    Shape.SOURCE: "source",
    Shape.SINK: "sink",
    Shape.SPLIT: "split node (D-node)",
    Shape.ASSEMBLY: "assembly node",
    Shape.AUXILIARY: "added node",
}


class Caption(NamedTuple):
    note: str = ""
    tooltip: str = ""

    def fitted(self, network: Network) -> "Caption":
        """In a crowded network the note joins the tooltip."""
        return Caption("", "; ".join(filter(None, self))) if len(network.nodes) > CROWDED_NODES else self


def shape(network: Network, node: int, instance: Instance | None = None) -> Shape:
    if network.is_split[node]:
        return Shape.SPLIT
    if network.is_assembly[node] or network.ingredient_counts[node]:
        return Shape.ASSEMBLY
    nodes, (supplies, demands) = network.nodes, network.stated_ends
    stated = int(supplies[node]) - demands[node] or int(nodes.is_source[node]) - nodes.is_sink[node]
    side = instance.sides[node] if instance else stated
    return Shape.SOURCE if side > 0 else Shape.SINK if side < 0 else Shape.ORDINARY


def position(network: Network, node: int) -> tuple[float, float] | None:
    """The node's coordinates, if it has any, with y negated because the canvas counts it downwards."""
    x, y = float(network.nodes.x[node]), float(network.nodes.y[node])
    return None if math.isnan(x) or math.isnan(y) else (x, -y)


def term(value: Number) -> str:
    """A number as a term of a sum or a product: in brackets if it is negative or a fraction."""
    return f"({text})" if "/" in (text := show(value)) or value < 0 else text


def supply_note(supply: Number) -> str:
    return f"supply {show(supply)}" if supply > 0 else f"demand {show(-supply)}" if supply < 0 else ""


def amount_captions(network: Network) -> dict[int, Caption]:
    """For each node that has a supply or a demand of no particular commodity: the totals, and the dated amounts."""
    nodes, own = network.nodes, defaultdict[int, list[Amount]](list)
    for node in nodes.supply.nonzero().nonzero()[0].tolist():
        own[node].append(Amount(nodes.names[node], nodes.supply[node]))
    for amount in network.amounts:
        if amount.commodity is None:
            own[nodes.index[amount.node]].append(amount)
    has_due_dates = any(amount.supply < 0 and amount.period is not None for amount in network.amounts)
    captions = {}
    for node, amounts in own.items():
        totals, dated = defaultdict[tuple[bool, str], Number](int), []
        for amount in amounts:
            is_rate = has_due_dates and amount.supply > 0 and amount.period is None
            totals[amount.supply > 0, " per period" if is_rate else " in all" * has_due_dates] += amount.supply
            if amount.period is not None and amount.supply:
                dated.append(f"{supply_note(amount.supply)} in {network.period_name(amount.period)}")
        note = ", ".join(supply_note(total) + when for (_, when), total in totals.items() if total)
        captions[node] = Caption(note, listed(dated, 12))
    return captions


def add_nodes(
    scene: Scene, network: Network, instance: Instance | None = None, only: Iterable[int] | None = None
) -> dict[int, int]:
    """Adds the nodes and their legend. Returns each node's number in the scene."""
    for look, name in SHAPE_NAMES.items():
        scene.add_legend(look, name)
    captions, numbers = amount_captions(network), {}
    for node in range(len(network.nodes)) if only is None else only:
        note, tooltip = captions.get(node, Caption()).fitted(network)
        numbers[node] = scene.add_node(
            network.nodes.names[node],
            note=note,
            tooltip=tooltip,
            shape=shape(network, node, instance),
            at=position(network, node),
        )
    return numbers


def load_text(flow: Number, capacity: Number) -> str:
    """``7/10`` for a flow and its capacity, or ``7`` where there is no capacity."""
    amount = -flow if flow < 0 else flow
    return show(amount) if capacity == UNLIMITED else f"{term(amount)}/{term(capacity)}"


def flow_label(
    flow: Number | None, capacity: Number, cost: Number | None = None, share: Number = 0, more: Iterable[str] = ()
) -> str:
    """An arc's label, which reads without a legend: its load, then a line for each further fact, with its name.

    >>> flow_label(7, 10, cost=6).splitlines()
    ['7/10', 'cost 6']
    >>> flow_label(None, 10, more=["time 2"]).splitlines()
    ['max 10', 'time 2']
    >>> flow_label(7, UNLIMITED)
    'flow 7'
    """
    if flow is None:
        load = "no limit" if capacity == UNLIMITED else f"max {show(capacity)}"
    else:
        load = "flow " * (capacity == UNLIMITED) + load_text(flow, capacity)
    return stacked(load, "" if cost is None else f"cost {show(cost)}", share_text(share), *more)


def stacked(*lines: str) -> str:
    """A label of several lines, leaving out the empty ones."""
    return "\n".join(filter(None, lines))


def on_one_line(label: str) -> str:
    return label.replace("\n", ", ")


def share_text(share: Number) -> str:
    return f"share {show(share)}" if share else ""


def label_legend(flows: bool, cost_name: str | None = None) -> str:
    """A label says "cost" whatever the user calls it, so the legend gives any other name."""
    return ("flow/capacity" if flows else "max: capacity") + f"; cost: {cost_name}" * (cost_name not in (None, "cost"))


def lane_terms(arc: Arc) -> list[str]:
    """Further lines for a label: ``yield 0.95``, ``4 each`` and ``fixed 50``, those that the arc has."""
    terms = [
        f"yield {show(arc.yield_)}" if arc.yield_ != 1 else "",
        f"{show(arc.per_unit)} each" if arc.per_unit else "",
        f"fixed {show(arc.fixed_cost)}" if arc.fixed_cost else "",
    ]
    return list(filter(None, terms))


def bounds_tooltip(arc: Arc) -> str:
    parts = [
        f"lower bound {show(arc.lower)}" if arc.lower else "",
        f"capacity {show(arc.capacity)}",
        f"cost {show(arc.cost)}" if arc.cost else "",
        f"{show(arc.yield_)} arrives for each unit sent" if arc.yield_ != 1 else "",
        f"{show(arc.per_unit)} used for each unit made" if arc.per_unit else "",
        f"fixed cost {show(arc.fixed_cost)} if it is used" if arc.fixed_cost else "",
    ]
    return ", ".join(filter(None, parts))

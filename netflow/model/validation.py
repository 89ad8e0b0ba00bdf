"""What keeps a network from being solved, and where it is. Readers turn the places into files and rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

import numpy as np

from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, EVERY_PERIOD, NODE_FIELDS, Field
from netflow.model.messages import Message
from netflow.model.network import ArcTable, Network, NodeTable
from netflow.model.numbers import show
from netflow.model.recipes import circular
from netflow.model.vector import Indices, Mask, Vector, grouped
from netflow.model.wording import listed

MOST_OF_A_KIND = 1_000


@dataclass(frozen=True)
class Flaw:
    table: Literal["arcs", "nodes", "commodities", "amounts"]
    index: int
    column: str
    message: str
    """Names the arc, node or commodity, and ends with the remedy."""
    node: int | None = None
    """The node to blame, when the flaw lies in several of its arcs together."""


def validate(network: Network) -> None:
    """Raise an InputError that lists every flaw, if there is one."""
    if not isinstance(network, Network):
        raise InputError("That is not a Network. Make one with netflow.read, from_pandas or from_networkx.")
    if found := flaws(network):
        raise InputError(*(Message(flaw.message) for flaw in found))


def flaws(network: Network) -> list[Flaw]:
    arcs = network.arcs
    return [
        *_arc_flaws(network),
        *_share_flaws(network, "ratio", arcs.ratio, arcs.tail, "out of"),
        *_share_flaws(network, "mix", arcs.mix, arcs.head, "into"),
        *_node_flaws(network),
        *_commodity_flaws(network),
        *_recipe_flaws(network),
        *islice(_amount_flaws(network), MOST_OF_A_KIND),
    ]


def _each(chosen: Mask) -> list[int]:
    found: list[int] = np.flatnonzero(chosen)[:MOST_OF_A_KIND].tolist()
    return found


def _field_rules(table: ArcTable | NodeTable, fields: tuple[Field, ...]) -> Iterator[tuple[str, Mask, str]]:
    """For each rule in the table of fields: its column, the rows that break it, and the complaint."""
    for field in fields:
        for broken_by, complaint in field.rules:
            yield field.name, broken_by(getattr(table, field.attribute)), complaint.format(field.name.replace("_", " "))


def _arc_flaws(network: Network) -> Iterator[Flaw]:
    arcs = network.arcs
    both_ways = "is undirected, so it can't have {}. Write it as two directed arcs."
    rules = list(_field_rules(arcs, ARC_FIELDS))
    if arcs.undirected.any():
        rules += [
            ("lower", arcs.undirected & (arcs.lower > 0), both_ways.format("a lower bound")),
            ("cost", arcs.undirected & (arcs.cost < 0), both_ways.format("a negative cost")),
            ("cost2", arcs.undirected & (arcs.cost2 < 0), both_ways.format("a negative cost")),
            ("undirected", arcs.undirected & (arcs.ratio.nonzero() | arcs.mix.nonzero()), both_ways.format("a share")),
            ("yield", arcs.undirected & (arcs.yield_ - 1).nonzero(), both_ways.format("a yield")),
            ("per_unit", arcs.undirected & arcs.per_unit.nonzero(), both_ways.format("a per_unit")),
        ]
    for column, broken, complaint in rules:
        for arc in _each(broken):
            yield Flaw("arcs", arc, column, f"Arc {arcs.label(arc)} {complaint}")
    for arc in _each((arcs.lower.finite() > arcs.capacity) & (arcs.capacity >= 0)):
        bounds = f"lower bound {show(arcs.lower[arc])} is above its capacity {show(arcs.capacity[arc])}"
        yield Flaw("arcs", arc, "lower", f"On arc {arcs.label(arc)} the {bounds}. Lower it, or raise the capacity.")


def _share_flaws(network: Network, column: str, shares: Vector, ends: Indices, side: str) -> Iterator[Flaw]:
    if not shares.any():
        return
    arcs, names = network.arcs, network.nodes.names
    has_share = shares.nonzero()
    shared = np.bincount(ends[has_share], minlength=len(names)) > 0
    unfinished = np.zeros(len(names), dtype=bool)
    lacking = shared[ends] & ~has_share & ~arcs.undirected & (arcs.capacity > 0)  # A share of 0 is a closed arc.
    unfinished[ends[lacking]] = True
    for arc in _each(lacking):
        node = int(ends[arc])
        message = f"Some arcs {side} node {names[node]} have a {column}, but {arcs.label(arc)} has none."
        yield Flaw("arcs", arc, column, f"{message} Give a share to all of them, or to none.", node)
    for arc in _each(arcs.undirected & ~has_share & (shared[arcs.tail] | shared[arcs.head])):
        node = int(arcs.tail[arc] if shared[arcs.tail[arc]] else arcs.head[arc])
        message = f"Arc {arcs.label(arc)} is undirected, but the arcs {side} node {names[node]} have shares."
        yield Flaw("arcs", arc, "undirected", f"{message} Give the arc a direction.", node)
    totals, dated = share_totals(arcs, column), arcs.period != EVERY_PERIOD
    wrong = has_share & ~unfinished[ends] & (totals - 1).nonzero()
    # Beside dated rows, the undated ones may fall short: the node then only works in the dated periods.
    wrong &= dated | (np.bincount(ends[dated], minlength=len(names)) == 0)[ends]
    first_arcs = np.flatnonzero(wrong)[np.unique(ends[wrong], return_index=True)[1]]
    for arc in first_arcs[:MOST_OF_A_KIND].tolist():
        node, when = int(ends[arc]), f" with the row for period {arcs.period[arc]}" if dated[arc] else ""
        message = f"The shares ({column}) of the arcs {side} node {names[node]}{when} add up to {show(totals[arc])}."
        yield Flaw("arcs", arc, column, f"{message} Make them add up to 1.", node)


def share_totals(arcs: ArcTable, column: str) -> Vector:
    """By arc: the sum of the ``ratio`` or ``mix`` shares that apply together with its own.

    Those are its node's undated rows and, for a dated row, the others that are at the node in the same period.
    """
    shares: Vector = getattr(arcs, column).finite()
    ends, delay = (arcs.tail, 0) if column == "ratio" else (arcs.head, arcs.transit_time)
    dated = arcs.period != EVERY_PERIOD
    totals = shares.where(~dated).sum_by(ends, len(arcs.names)).take(ends)
    if not dated.any():
        return totals
    groups, _ = grouped(ends, np.where(dated, arcs.period + delay + 1, 0))
    return totals + shares.where(dated).sum_by(groups, len(arcs)).take(groups)


def _node_flaws(network: Network) -> Iterator[Flaw]:
    nodes = network.nodes
    rules = [
        *_field_rules(nodes, NODE_FIELDS),
        ("role", nodes.is_source & (nodes.supply < 0), "is a source with a demand. Change its role or the sign."),
        ("role", nodes.is_sink & (nodes.supply > 0), "is a sink with a supply. Change its role or the sign."),
    ]
    for column, broken, complaint in rules:
        for node in _each(broken):
            yield Flaw("nodes", node, column, f"Node {nodes.names[node]} {complaint}")
    if len(set(nodes.names)) < len(nodes):
        for node, name in enumerate(nodes.names):
            if nodes.index[name] != node:
                yield Flaw("nodes", nodes.index[name], "node", f"Node {name} is listed twice. Keep one row for it.")


def _commodity_flaws(network: Network) -> Iterator[Flaw]:
    seen: set[str] = set()
    served = {
        (a.commodity, side) for a in network.amounts for side in ("source", "sink") if side == "sink" or a.supply >= 0
    }
    has_shared_supply = (
        (None, "source") in served
        or (network.nodes.supply > 0).any()
        or network.nodes.is_source.any()
        or network.may_supply.any()
    )
    for index, commodity in enumerate(network.commodities):
        complaints = [("commodity", "is listed twice. Give each its own name.")] if commodity.name in seen else []
        seen.add(commodity.name)
        for column, amounts in (("source", commodity.sources), ("sink", commodity.sinks)):
            if (
                not amounts
                and (commodity.name, column) not in served
                and not (column == "source" and has_shared_supply)
            ):
                complaints.append((column, f"has no {column}. Give it one."))
            for name, amount in amounts.items():
                if name not in network.nodes.index:
                    complaints.append((column, f'has the unknown {column} "{name}". Use a name from the arcs.'))
                if amount < 0:
                    complaints.append(("demand", f"has a negative amount at {name}. Give 0 or more."))
        for name in sorted(commodity.sources.keys() & commodity.sinks.keys()):
            complaints.append(("sink", f"has {name} as both source and sink. Change one of them."))
        for arc, cost in commodity.costs.items():
            if not 0 <= arc < len(network.arcs):
                complaints.append(("cost", f"has a cost for arc number {arc}, which does not exist. Remove it."))
            elif cost < 0 and network.arcs.undirected[arc]:
                where = f"has a negative cost on the undirected arc {network.arcs.label(arc)}."
                complaints.append(("cost", f"{where} Write it as two directed arcs."))
        for column, complaint in complaints:
            yield Flaw("commodities", index, column, f"Commodity {commodity.name} {complaint}")


def _recipe_flaws(network: Network) -> Iterator[Flaw]:
    arcs, names = network.arcs, network.nodes.names
    if not arcs.per_unit.any():
        return
    for node in _each(network.is_assembly & (network.ingredient_counts > 0)):
        arc = int(((arcs.head == node) & arcs.per_unit.nonzero()).argmax())
        message = f"The arcs into node {names[node]} have both per_unit and mix. Keep one of the two."
        yield Flaw("arcs", arc, "per_unit", message, node)
    dated = np.flatnonzero(arcs.per_unit.nonzero() & (arcs.period != EVERY_PERIOD))
    slots, member = grouped(arcs.tail[dated], arcs.head[dated], (arcs.period + arcs.transit_time)[dated])
    for arc in dated[member[np.bincount(slots, minlength=len(member)) > 1]][:MOST_OF_A_KIND].tolist():
        message = f"Two rows for {arcs.label(arc)} bring the same ingredient in the same period. Keep one of them."
        yield Flaw("arcs", arc, "period", message)
    for circle in circular(network):
        lanes = listed([arcs.label(arc) for arc in circle])
        message = f"The recipe of {names[arcs.head[circle[0]]]} needs its own product with no gain, along {lanes}."
        yield Flaw("arcs", circle[0], "per_unit", f"{message} Lower a per_unit, or remove one of these arcs.")


def _amount_flaws(network: Network) -> Iterator[Flaw]:
    commodities = {commodity.name for commodity in network.commodities}
    for index, amount in enumerate(network.amounts):
        complaints = []
        if amount.node not in network.nodes.index:
            complaints.append(("node", "is at a node that the network does not have. Use a name from the arcs."))
        if amount.commodity is not None and amount.commodity not in commodities:
            complaints.append(
                ("commodity", f'is of the unknown commodity "{amount.commodity}". List it, or correct the name.')
            )
        if commodities and amount.commodity is None and amount.supply < 0:
            complaints.append(
                ("commodity", "is a demand with no commodity, though others have one. Name its commodity.")
            )
        if (amount.penalty or 0) < 0:
            complaints.append(("penalty", "has a negative penalty. Give 0 or more."))
        if amount.penalty and amount.supply > 0:
            complaints.append(
                ("penalty", "is a supply with a penalty. Only a demand can go unmet: leave the penalty empty.")
            )
        for column, complaint in complaints:
            yield Flaw("amounts", index, column, f"The amount at {amount.node} {complaint}")

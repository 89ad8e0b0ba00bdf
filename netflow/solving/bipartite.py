"""Networks whose arcs all lead straight from a supply to a demand: who is left over, why, and the dual prices."""

from dataclasses import dataclass

import numpy as np

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, show
from netflow.model.vector import Indices, Mask, Vector, grouped
from netflow.model.wording import listed

MOST_NAMED = 10
_FIRST_PAIRS = 8
"""For each node: how many pairs the search for dual prices begins with."""


def supplying(network: Network) -> Mask:
    """By node: whether it belongs with the rows of the matrix, and not with its columns."""
    supply = network.nodes.supply
    entered = np.bincount(network.arcs.head, minlength=len(supply)) > 0
    return (supply > 0) | (~supply.nonzero() & ~entered & ~network.nodes.is_sink)


def obstacle(network: Network) -> str | None:
    """What keeps the network from being a transportation problem, if anything. Without supplies, each amount is 1."""
    if network.amounts:
        return f"{network.amounts[0].node} has a row in the table of amounts"
    nodes, arcs, is_row = network.nodes, network.arcs, supplying(network)
    amounts = abs(nodes.supply) if nodes.supply.any() else Vector.full(len(nodes), 1)
    binding = (arcs.capacity < amounts.take(arcs.tail)) & (arcs.capacity < amounts.take(arcs.head))
    for broken, complaint in (
        (~is_row[arcs.tail] | is_row[arcs.head], "does not join a supply to a demand"),
        (binding, "has a capacity"),
        (arcs.lower > 0, "has a lower bound"),
        (arcs.undirected, "is undirected"),
        (arcs.ratio.nonzero() | arcs.mix.nonzero(), "has a share"),
        (arcs.cost2.nonzero(), "has a second cost"),
        ((arcs.transit_time > 0) | (arcs.period != EVERY_PERIOD), "depends on time"),
        ((arcs.yield_ - 1).nonzero(), "has a yield"),
        (arcs.per_unit.nonzero(), "is part of a recipe"),
        (arcs.fixed_cost.nonzero(), "has a fixed cost"),
    ):
        if broken.any():
            return f"{arcs.label(int(broken.argmax()))} {complaint}"
    for field in network.fields_in_use:
        if field.table == "nodes" and field.name != "supply" and not field.over_time:
            return f"{nodes.names[int(nodes.given(field).argmax())]} has a value for {field.name}"
    if (open_ended := nodes.is_source & ~amounts.nonzero()).any():
        return f"{nodes.names[int(open_ended.argmax())]} has no stated supply"
    return "it has commodities" if network.commodities else None


def repeated_pair(network: Network) -> str | None:
    """Names two nodes that several arcs join, for which a matrix has only one cell."""
    arcs, names = network.arcs, network.nodes.names
    pair, _ = grouped(arcs.tail, arcs.head)
    if not len(repeated := np.flatnonzero(np.bincount(pair)[pair] > 1)):
        return None
    return f"{names[arcs.tail[repeated[0]]]} → {names[arcs.head[repeated[0]]]} is listed twice"


def posed_obstacle(instance: Instance) -> str | None:
    """What keeps the whole question from being a cost matrix with the network's supplies and demands, if anything."""
    network, terminals, nodes = instance.network, instance.terminals, instance.network.nodes
    if complaint := obstacle(network) or repeated_pair(network):
        return complaint
    if instance.horizon is not None:
        return "it has a horizon"
    if (unlimited := terminals.most.unlimited).any():
        return f"{nodes.names[terminals.node[unlimited.argmax()]]} has no stated supply or demand"
    posed = (terminals.most * Vector(terminals.sign)).sum_by(terminals.node, len(nodes))
    if (unused := (posed - nodes.supply).nonzero()).any():
        return f"the chosen sources and sinks leave out {nodes.names[int(unused.argmax())]}"
    return None


def amount_other_than_one(network: Network) -> str | None:
    """What keeps a transportation problem from being an assignment, if anything."""
    if not len(others := np.flatnonzero((abs(network.nodes.supply) - 1).nonzero())):
        return None
    node = int(others[0])
    kind = "supply" if supplying(network)[node] else "demand"
    return f"the {kind} of {network.nodes.names[node]} is {show(abs(network.nodes.supply)[node])}, not 1"


def has_unit_amounts(network: Network) -> bool:
    return not (abs(network.nodes.supply) - 1).any()


@dataclass(frozen=True)
class Remainder:
    amounts: Vector
    """By node: the supply that is left over, or the demand that is not met."""
    who: str
    """In words; empty if nothing remains."""
    blocked: str
    """Why supply and demand both remain; empty if one of them is used up."""
    nodes: tuple[int, ...] = ()
    """Those that ``blocked`` speaks of."""


def remainder(network: Network, flows: Vector) -> Remainder:
    """The flows must send as much as can be sent."""
    supply, arcs = network.nodes.supply, network.arcs
    open_arcs = Vector.full(len(arcs), UNLIMITED)
    problem = FlowProblem(supply, arcs.tail, arcs.head, arcs.lower, open_arcs, arcs.cost)
    excess = (supply - problem.net_outflow(flows)).without_noise(supply)
    over, short, is_assignment = excess > 0, excess < 0, has_unit_amounts(network)
    who = " ".join(
        f"{title}: {_names(network, chosen, None if is_assignment else abs(excess))}."
        for title, chosen in (("Left over", over), ("Unfilled" if is_assignment else "Short", short))
        if chosen.any()
    )
    if not (over.any() and short.any()):
        return Remainder(abs(excess), who, "")
    # Hall's condition fails on the side that ought to be used up.
    from_supply = supply.sum() <= 0
    inside = problem.reachable(flows.without_noise(flows), over if from_supply else short, not from_supply)
    reason = _too_few_partners(network, inside, from_supply)
    return Remainder(abs(excess), who, reason, tuple(np.flatnonzero(inside).tolist()))


def _too_few_partners(network: Network, inside: Mask, from_supply: bool) -> str:
    supply = network.nodes.supply
    own_side = supplying(network) == from_supply
    group, partners = inside & own_side, inside & ~own_side
    one = group.sum() == 1
    subject = _names(network, group, capital=True)
    if not partners.any():
        return f"{subject} {'has' if one else 'have'} no allowed pair."
    own, theirs, others = abs(supply).take(group).sum(), abs(supply).take(partners).sum(), _names(network, partners)
    if has_unit_amounts(network):
        return f"{subject} can only be paired with {others}: {show(own)} can't share {show(theirs)}."
    if from_supply:
        has = "has" if one else "have"
        return f"{subject} {has} {show(own)} to send, but can only reach {others}, where demand is {show(theirs)}."
    needs = "needs" if one else "need"
    return f"{subject} {needs} {show(own)}, but can only be served by {others}, where supply is {show(theirs)}."


def _names(network: Network, chosen: Mask, amounts: Vector | None = None, capital: bool = False) -> str:
    """A name that is a number could be taken for a count, so it is called a node."""
    nodes = np.flatnonzero(chosen).tolist()
    names = [network.nodes.names[node] for node in nodes]
    noun = ("Node" if capital else "node") + ("s " if len(nodes) > 1 else " ")
    told = names if amounts is None else [f"{name} ({show(amounts[n])})" for name, n in zip(names, nodes, strict=True)]
    return noun * names[0].isdigit() + listed(told, MOST_NAMED)


def dual_prices(network: Network, flows: Vector, reduced: Vector | None = None) -> Vector:
    """By node, for a cheapest plan that uses up the supply or the demand: ``price[row] + price[column] <= cost``,
    with equality on the pairs in use.

    Ties leave many such prices, and each method would give its own. These are the same for all: on the side with
    more to spare, each price is the change in cost from one more unit there. They are longest paths, found by
    Bellman and Ford's method. With the ``reduced`` costs of any proof, it begins on the pairs where those are least.
    """
    arcs, supply = network.arcs, network.nodes.supply
    spare, tight = (arcs.tail, arcs.head) if supply.sum() >= 0 else (arcs.head, arcs.tail)
    cost = arcs.cost if flows.is_exact else Vector.approximate(arcs.cost.floats())
    if cost.is_exact and cost.largest() * cost.scale * len(supply) >= 2**60:
        cost = Vector(cost.values.astype(object), cost.scale)
    costs, used = cost.values, np.flatnonzero(flows.without_noise(flows).nonzero())
    served = supply.nonzero()[tight]
    price = np.zeros(len(supply), dtype=costs.dtype)
    noise = 0 if cost.is_exact else 1e-12 * cost.take(used).largest()

    def settle(pairs: Indices) -> None:
        own_spare, own_tight, own_costs = spare[pairs], tight[pairs], costs[pairs]
        for _ in range(len(supply)):
            before = price.copy()
            price[tight[used]] = asked = costs[used] - price[spare[used]]
            np.maximum.at(price, tight[used], asked)
            np.minimum.at(price, own_spare, own_costs - price[own_tight])
            if not (abs(price - before) > noise).any():
                break

    counted = served.copy()
    if reduced is not None and len(reduced) > (first := _FIRST_PAIRS * len(supply)):
        sizes = reduced.floats()
        counted &= sizes <= np.partition(sizes, first)[first]
    while True:
        settle(np.flatnonzero(counted))
        if not (missed := (costs - price[tight] < price[spare]) & served & ~counted).any():
            break
        counted |= missed
    # Where the amount is 0, the price is that of the first unit.
    price[tight[~served]] = offered = costs[~served] - price[spare[~served]]
    np.minimum.at(price, tight[~served], offered)
    return Vector(price, cost.scale)

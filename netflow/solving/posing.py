"""Turns a network and a problem into an Instance, by deciding which nodes send and receive, and how much."""

import difflib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance, Problem, Terminals
from netflow.model.messages import Message, Remedy
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.options import Options
from netflow.model.vector import Mask, Vector, indices
from netflow.model.wording import listed
from netflow.solving.float_totals import ROUNDING_ERROR


def pose(network: Network, problem: Problem, options: Options | None = None) -> Instance:
    """Of the options, it reads the sources, the sinks and the horizon."""
    options = options or Options()
    sources, sinks = options.sources, options.sinks
    if (sources or sinks) and problem.is_multicommodity:
        raise InputError(
            f"In {problem} each commodity has its own sources and sinks, so none can be chosen. "
            f"Leave them out, or solve {Problem.MAX_FLOW}."
        )
    if (sources or sinks) and not problem.maximises_flow:
        raise InputError(
            f"{problem} meets the demands in the node table, so it takes no chosen source or sink. "
            f"Leave them out, or solve {Problem.MIN_COST_MAX_FLOW}."
        )
    if problem.is_multicommodity:
        terminals, notices = _of_commodities(network, problem), _commodity_notices(network, problem)
    elif problem.maximises_flow:
        terminals, notices = _for_most_flow(network, _named(network, sources, "source"), _named(network, sinks, "sink"))
    else:
        terminals, notices = _for_demands(network)
    if options.horizon is not None:
        # Supplies leave in period 0, and demands may be met in any. A source with no stated supply may send in every
        # period, except when one commodity is to meet its demands.
        any_time = terminals.is_sink | terminals.most.unlimited & (problem is not Problem.MIN_COST)
        terminals = replace(terminals, period=np.where(any_time, EVERY_PERIOD, 0))
    return Instance(network, problem, terminals, options.horizon, notices=tuple(notices))


def check_commodities(network: Network, problem: Problem) -> None:
    if not network.commodities:
        raise InputError("There are no commodities. Add a table with the columns commodity, source, sink and demand.")
    if problem is Problem.MULTICOMMODITY_MIN_COST and (vague := without_demand(network)):
        raise InputError(
            f"{problem} needs a demand at every sink, and there is none for {listed(vague)}. "
            f"Fill them in, or solve {Problem.MULTICOMMODITY_MAX_FLOW}."
        )


def without_demand(network: Network) -> list[str]:
    sinks = ((commodity.name, *sink) for commodity in network.commodities for sink in commodity.sinks.items())
    return [f"{name} at {sink}" for name, sink, amount in sinks if amount == UNLIMITED]


def _of_commodities(network: Network, problem: Problem) -> Terminals:
    check_commodities(network, problem)
    rows = [
        (number, network.nodes.index[name], is_sink, amount)
        for number, commodity in enumerate(network.commodities)
        for is_sink, amounts in enumerate((commodity.sources, commodity.sinks))
        for name, amount in amounts.items()
    ]
    commodity, node, sides, amounts = zip(*rows, strict=True)
    is_sink, most = indices(sides) > 0, Vector.of(amounts)
    least = most.where(is_sink & problem.minimises_cost)
    return Terminals(indices(commodity), indices(node), is_sink, least, most, np.full(len(rows), EVERY_PERIOD))


def _commodity_notices(network: Network, problem: Problem) -> list[str]:
    found, commodities, nodes = [], network.commodities, network.nodes
    if nodes.supply.any() or nodes.is_source.any() or nodes.is_sink.any():
        found.append("The nodes' own supplies, demands and roles are not used: each commodity has its own.")
    if problem.maximises_flow:
        own_costs = any(cost != UNLIMITED for commodity in commodities for cost in commodity.costs.values())
        if own_costs or network.arcs.cost.any():
            found.append("Costs are not used to choose among the largest flows.")
        return found
    if open_ended := [c.name for c in commodities if UNLIMITED in c.sources.values()]:
        found.append(f"A source with no stated supply may send any amount, for {listed(open_ended)}.")
    if surplus := [c.name for c in commodities if _is_surplus(sum(c.sources.values()), sum(c.sinks.values()))]:
        found.append(f"Supply exceeds demand for {listed(surplus)}, so the supplies are limits.")
    return found


def _is_surplus(supply: Number, demand: Number) -> bool:
    """Whether a stated supply exceeds the demand by more than the rounding of a computed sum."""
    return supply < UNLIMITED and supply - demand > ROUNDING_ERROR * supply


def _of_one_commodity(sources: Mask, sinks: Mask, least: Vector, most: Vector) -> Terminals:
    """From columns by node."""
    node = np.flatnonzero(sources | sinks)
    any_time = np.full(len(node), EVERY_PERIOD)
    return Terminals(np.zeros_like(node), node, sinks[node], least.take(node), most.take(node), any_time)


def _names(network: Network, chosen: Mask) -> str:
    return listed([network.nodes.names[node] for node in np.flatnonzero(chosen).tolist()])


def node_index(network: Network, name: str, kind: str) -> int:
    if name not in network.nodes.index:
        by_lower = {known.lower(): known for known in network.nodes.names[:10_000]}
        close = difflib.get_close_matches(name.lower(), by_lower, n=1)
        remedy = f'Did you mean "{by_lower[close[0]]}"?' if close else f"The nodes are {listed(network.nodes.names)}."
        raise InputError(f'The {kind} "{name}" is not a node of this network. {remedy}')
    return network.nodes.index[name]


def _named(network: Network, names: Sequence[str], kind: str) -> Mask:
    chosen = np.zeros(len(network.nodes), dtype=bool)
    chosen[[node_index(network, name, kind) for name in names]] = True
    return chosen


def _for_demands(network: Network) -> tuple[Terminals, list[str]]:
    nodes = network.nodes
    supplies, demands, amounts = nodes.supply > 0, nodes.supply < 0, abs(nodes.supply)
    supply, demand = amounts.take(supplies).sum(), amounts.take(demands).sum()
    open_ended = nodes.is_source & ~supplies & (demand > 0)
    notices = []
    if not demand:
        notices.append("No node has a demand, so only lower bounds and negative costs can move any flow.")
    elif open_ended.any():
        notices.append(f"A source with no stated supply may send any amount: {_names(network, open_ended)}.")
    elif _is_surplus(supply, demand):
        notices.append(f"Supply ({show(supply)}) exceeds demand ({show(demand)}), so the supplies are limits.")
    if demand and (idle := nodes.is_sink & ~demands).any():
        notices.append(f"A sink with no stated demand receives nothing: {_names(network, idle)}.")
    least = amounts.where(demands) if supply > demand or open_ended.any() else amounts
    return _of_one_commodity(supplies | open_ended, demands, least, amounts.where(~open_ended, UNLIMITED)), notices


def _for_most_flow(network: Network, sources: Mask, sinks: Mask) -> tuple[Terminals, list[str]]:
    nodes = network.nodes
    if (sources & sinks).any():
        raise InputError(f"A node can't be both source and sink: {_names(network, sources & sinks)}. Choose one.")
    chosen = sources.any() or sinks.any() or nodes.is_source.any() or nodes.is_sink.any()
    supplies, demands = nodes.supply > 0, nodes.supply < 0
    sources, sinks = network.ends(sources, sinks)
    for found, kind, verb in ((sources, "source", "enters"), (sinks, "sink", "leaves")):
        if not found.any():
            trouble = (
                f"No {kind} could be found: an arc {verb} every node that might be one. "
                f"For the cheapest circulation, solve {Problem.MIN_COST}."
            )
            remedy = Remedy(f"Otherwise give a node the role {kind} in a node table, or", {f"{kind}s": ...})
            raise InputError(Message(trouble, remedies=[remedy]))
    limited = (sources & supplies) | (sinks & demands)
    notices = []
    if chosen and limited.any():
        notices.append(f"The stated supply or demand limits the flow at {_names(network, limited)}.")
    if (unused := (supplies | demands) & ~limited).any():
        notices.append(f"With these sources and sinks, the supply or demand at {_names(network, unused)} is not used.")
    most = abs(nodes.supply).where(limited, UNLIMITED).where(sources | sinks)
    return _of_one_commodity(sources, sinks, Vector.full(len(nodes)), most), notices

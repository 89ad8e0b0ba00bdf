"""Turns a network and a problem into an Instance, by deciding which nodes send and receive, and how much."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from netflow.model import limits
from netflow.model.errors import InputError, LimitError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import ANY_COMMODITY, Instance, Problem, Terminals
from netflow.model.messages import Message, Remedy, Severity
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.options import Options
from netflow.model.picking import node_index
from netflow.model.vector import Mask, Vector
from netflow.model.wording import counted, listed
from netflow.solving.float_totals import ROUNDING_ERROR


def pose(network: Network, problem: Problem, options: Options | None = None) -> Instance:
    """Of the options, it reads the sources, the sinks, the horizon and the limits on sites and on the second cost."""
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
        terminals, notices = _of_commodities(network, problem)
    elif problem.maximises_flow:
        terminals, notices = _for_most_flow(network, _named(network, sources, "source"), _named(network, sinks, "sink"))
    else:
        terminals, notices = _for_demands(network)
    if problem.maximises_flow and not terminals.penalty.unlimited.all():
        terminals = replace(terminals, penalty=Vector.full(len(terminals), UNLIMITED))
        notices.append(f"The penalties are not used: in {problem} a demand is only a limit.")
    if (horizon := horizon_of(network, options)) is not None:
        terminals = _over_time(network, problem, terminals, horizon, notices)
    if not problem.maximises_flow:
        terminals = _required(network, problem, terminals)
    return Instance(
        network,
        problem,
        terminals,
        horizon,
        notices=tuple(notices),
        max_open=options.max_open,
        max_cost2=options.max_cost2,
    )


def horizon_of(network: Network, options: Options) -> int | None:
    return network.last_dated_period if options.horizon is None else options.horizon


def _required(network: Network, problem: Problem, terminals: Terminals) -> Terminals:
    """A demand without a penalty must be met. Where that takes all the supply of a plain network, so must that."""
    terminals = replace(terminals, least=terminals.most.where(terminals.is_sink & terminals.penalty.unlimited))
    is_plain = not problem.is_multicommodity and terminals.penalty.unlimited.all() and not network.amounts
    if is_plain and terminals.supply <= terminals.demand and Instance(network, problem, terminals).conserves_flow:
        return replace(terminals, least=terminals.most)
    return terminals


def _over_time(network: Network, problem: Problem, terminals: Terminals, horizon: int, notices: list[str]) -> Terminals:
    """A demand without a period may be met in any. A supply without one leaves in period 0; or, beside dated demand,
    exists in every period. A source with no stated supply may send in every period, except when one commodity is to
    meet demands without periods."""
    has_due_dates = (terminals.is_sink & (terminals.period != EVERY_PERIOD)).any()
    if (late := terminals.period > horizon).any():
        text = f"{counted(int(late.sum()), 'amount')} after the horizon, {network.period_name(horizon)}, left out."
        notices.append(Message(text, severity=Severity.GUESS))
        terminals = terminals.take(~late)
    undated = ~terminals.is_sink & (terminals.period == EVERY_PERIOD)
    timed = undated & ~(terminals.most.unlimited & (has_due_dates or problem is not Problem.MIN_COST))
    if not has_due_dates or not timed.any():
        return replace(terminals, period=np.where(timed, 0, terminals.period))
    if timed.sum() * (horizon + 1) > limits.EXPANDED_ARCS:
        raise LimitError(
            f"A supply in each of {horizon + 1:,} periods is past the limit. Count time in longer periods."
        )
    names, first, last = (
        _names(network, np.bincount(terminals.node[timed]) > 0),
        network.period_name(0),
        network.period_name(horizon),
    )
    notices.append(
        Message(
            f"The supply at {names} has no period, so it exists in every period, from {first} to {last}.",
            severity=Severity.GUESS,
        )
    )
    rates = terminals.take(np.repeat(np.flatnonzero(timed), horizon + 1))
    return terminals.take(~timed).followed_by(replace(rates, period=np.arange(len(rates)) % (horizon + 1)))


def _of_amounts(network: Network, commodities: Mapping[str | None, int]) -> Terminals:
    """The network's amounts that have one of these commodities, each with its number."""
    index, penalties = network.nodes.index, list(network.nodes.penalty) if network.amounts else []
    return Terminals.of(
        (
            commodities[amount.commodity],
            node := index[amount.node],
            amount.supply < 0,
            -amount.supply if amount.supply < 0 else amount.supply,
            EVERY_PERIOD if amount.period is None else amount.period,
            UNLIMITED if amount.supply > 0 else penalties[node] if amount.penalty is None else amount.penalty,
        )
        for amount in network.amounts
        if amount.commodity in commodities and amount.supply
    )


def _of_nodes(network: Network, sources: Mask, sinks: Mask, most: Vector, commodity: int = 0) -> Terminals:
    """From columns by node."""
    node = np.flatnonzero(sources | sinks)
    amounts, penalty = (
        (Vector.full(len(node)), most.take(node)),
        network.nodes.penalty.where(sinks, UNLIMITED).take(node),
    )
    return Terminals(
        np.full(len(node), commodity), node, sinks[node], *amounts, np.full(len(node), EVERY_PERIOD), penalty
    )


def _open_ended(network: Network, notices: list[str]) -> Mask:
    """By node: the sources with no stated supply. A site's capacity, if it has one, limits what it sends."""
    nodes = network.nodes
    stated = nodes.supply > 0
    stated[[nodes.index[amount.node] for amount in network.amounts if amount.supply >= 0]] = True
    stated[[nodes.index[name] for commodity in network.commodities for name in commodity.sources]] = True
    sites = network.may_supply & ~stated & ~network.stated_ends[1] & ~nodes.is_source
    sources = nodes.is_source & ~stated
    if not (stated.any() or sources.any()):
        sources = sites
    elif sites.any():
        text = f"No arc enters {_names(network, sites)}, and no supply is given there, so nothing is sent from there."
        notices.append(
            Message(f"{text} To use its capacity as a supply, give it the role source.", severity=Severity.GUESS)
        )
    if (free := sources & nodes.capacity.unlimited).any():
        notices.append(f"A source with no stated supply may send any amount: {_names(network, free)}.")
    if (limited := sources & ~free).any():
        notices.append(f"A source with no stated supply may send up to its capacity: {_names(network, limited)}.")
    return sources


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


def _of_commodities(network: Network, problem: Problem) -> tuple[Terminals, list[str]]:
    """The nodes' own supplies are shared by the commodities only if one of those has no supply of its own."""
    check_commodities(network, problem)
    nodes, commodities, notices = network.nodes, network.commodities, list[str]()
    terminals = Terminals.of(
        (
            number,
            node := nodes.index[name],
            is_sink,
            amount,
            EVERY_PERIOD,
            nodes.penalty[node] if is_sink else UNLIMITED,
        )
        for number, commodity in enumerate(commodities)
        for is_sink, amounts in ((False, commodity.sources), (True, commodity.sinks))
        for name, amount in amounts.items()
    )
    numbers: dict[str | None, int] = {commodity.name: number for number, commodity in enumerate(commodities)}
    terminals = terminals.followed_by(_of_amounts(network, numbers | {None: ANY_COMMODITY}))
    if not np.isin(np.arange(len(commodities)), terminals.commodity[~terminals.is_sink]).all():
        open_ended = _open_ended(network, notices)
        sources, most = open_ended | (nodes.supply > 0), nodes.supply.where(~open_ended, UNLIMITED)
        terminals = terminals.followed_by(_of_nodes(network, sources, sources & False, most, ANY_COMMODITY))
        if (nodes.supply < 0).any():
            notices.append(
                Message("The nodes' own demands have no commodity, so they are not used.", severity=Severity.GUESS)
            )
    elif nodes.supply.any() or nodes.is_source.any() or nodes.is_sink.any():
        notices.append("The nodes' own supplies, demands and roles are not used: each commodity has its own.")
    if (shared := terminals.commodity == ANY_COMMODITY).any():
        names = _names(network, np.bincount(terminals.node[shared]) > 0)
        notices.append(f"The supply at {names} has no commodity, so it serves any, and they share it.")
    if problem.maximises_flow:
        own_costs = any(cost != UNLIMITED for commodity in commodities for cost in commodity.costs.values())
        return terminals, notices + ["Costs are not used to choose among the largest flows."] * bool(
            own_costs or network.arcs.cost.any()
        )
    if free := [c.name for c in commodities if UNLIMITED in c.sources.values()]:
        notices.append(f"A source with no stated supply may send any amount, for {listed(free)}.")
    if surplus := [
        c.name for c in commodities if c.sinks and _is_surplus(sum(c.sources.values()), sum(c.sinks.values()))
    ]:
        notices.append(f"Supply exceeds demand for {listed(surplus)}, so the supplies are limits.")
    return terminals, notices


def _is_surplus(supply: Number, demand: Number) -> bool:
    """Whether a stated supply exceeds the demand by more than the rounding of a computed sum."""
    return supply < UNLIMITED and supply - demand > ROUNDING_ERROR * supply


def _names(network: Network, chosen: Mask) -> str:
    return listed([network.nodes.names[node] for node in np.flatnonzero(chosen).tolist()])


def _named(network: Network, names: Sequence[str], kind: str) -> Mask:
    chosen = np.zeros(len(network.nodes), dtype=bool)
    chosen[[node_index(network, name, kind) for name in names]] = True
    return chosen


def _for_demands(network: Network) -> tuple[Terminals, list[str]]:
    nodes, notices, has_demand = network.nodes, list[str](), network.stated_ends[1]
    if not has_demand.any():
        notices.append("No node has a demand, so only lower bounds and negative costs can move any flow.")
    open_ended = (
        _open_ended(replace(network, commodities=()) if network.commodities else network, notices)
        if has_demand.any()
        else has_demand
    )
    most = abs(nodes.supply).where(~open_ended, UNLIMITED)
    terminals = _of_nodes(network, (nodes.supply > 0) | open_ended, nodes.supply < 0, most)
    terminals = terminals.followed_by(_of_amounts(network, {None: 0}))
    supply, demand = terminals.supply, terminals.most.take(terminals.is_sink).sum()
    if demand and network.last_dated_period is None and _is_surplus(supply, demand):
        notices.append(f"Supply ({show(supply)}) exceeds demand ({show(demand)}), so the supplies are limits.")
    if demand and (idle := nodes.is_sink & ~has_demand).any():
        notices.append(f"A sink with no stated demand receives nothing: {_names(network, idle)}.")
    return terminals, notices


def _for_most_flow(network: Network, sources: Mask, sinks: Mask) -> tuple[Terminals, list[str]]:
    nodes = network.nodes
    if (sources & sinks).any():
        raise InputError(f"A node can't be both source and sink: {_names(network, sources & sinks)}. Choose one.")
    chosen = sources.any() or sinks.any() or nodes.is_source.any() or nodes.is_sink.any()
    supplies, demands = network.stated_ends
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
    has_own = np.where(sources, nodes.supply > 0, nodes.supply < 0) | ~limited
    terminals = _of_nodes(network, sources & has_own, sinks & has_own, abs(nodes.supply).where(limited, UNLIMITED))
    more = _of_amounts(network, {None: 0})
    return terminals.followed_by(more.take(np.where(more.is_sink, sinks[more.node], sources[more.node]))), notices

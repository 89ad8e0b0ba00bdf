"""A checked multicommodity answer in words, with the user's own arcs and nodes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from netflow.analysis import multicommodity_checker as checker
from netflow.analysis.checker import settled
from netflow.analysis.explanation import Explanation
from netflow.model.multicommodity import Duals, Flows, Routing, RoutingTask
from netflow.model.numbers import Number, divide, show
from netflow.model.task import Problem
from netflow.model.vector import Indices, Mask
from netflow.model.wording import counted, listed
from netflow.problems.multicommodity.posing import Posed
from netflow.transforms.reach import reached
from netflow.transforms.time_expansion.pruning import WAITING


@dataclass(frozen=True)
class Words(Explanation):
    notices: tuple[str, ...] = ()


def explain(posed: Posed, routing: Routing, most: Routing | None) -> Words:
    """``most`` is the checked answer to the relaxed task, where the demands don't fit."""
    if routing.ray is not None:
        return _unbounded(posed, routing.ray)
    if most is not None and most.flows is not None and most.duals is not None:
        return _too_much_demand(posed, most.flows, most.duals)
    duals = (most or routing).duals
    assert duals is not None
    if routing.flows is None:
        limits, arcs = _limits(posed, duals, supplies=True)
        shares = "With the shares of the split and assembly nodes, these" if posed.network.has_shares else "These"
        reason = f"{shares} can't all hold, whatever is delivered: {limits}."
        return Words("Infeasible: no flow of the commodities meets the lower bounds.", reason, (), arcs)
    words = (_largest if posed.task.maximises else _cheapest)(posed, routing.flows, duals)
    when = "" if posed.expansion is None else f", by period {posed.expansion.horizon:,}"
    return replace(words, summary=f"{words.summary}{when}.")


def fraction_delivered(task: RoutingTask, flows: Flows) -> Number:
    return divide(checker.delivered(task, flows).sum(), task.ends.amount.take(task.ends.is_sink).sum())


def _cheapest(posed: Posed, flows: Flows, duals: Duals) -> Words:
    network, task = posed.network, posed.task
    unit = "" if network.cost_name.lower() == "cost" else f" ({network.cost_name})"
    summary = (
        f"Cheapest plan for {counted(len(network.commodities), 'commodity', 'commodities')}: "
        f"flow {show(checker.delivered(task, flows).sum())} at cost {show(checker.charges(task, flows).sum())}{unit}"
    )
    prices = posed.own_prices(duals.prices)
    dearest = sorted(np.flatnonzero(prices > 0).tolist(), key=lambda arc: -prices[arc])
    if not duals.prices.any():
        return Words(summary, "No capacity has a price: each commodity goes its own cheapest way.")
    reason = "With a price on each limit that binds, every commodity goes its cheapest way."
    if dearest:
        tolls = listed([f"{network.arcs.label(arc)} ({show(prices[arc])})" for arc in dearest])
        reason += f" One more unit of capacity would save at most its price: {tolls}."
    return Words(summary, reason, (), tuple(sorted(dearest)))


def _largest(posed: Posed, flows: Flows, duals: Duals) -> Words:
    value = checker.delivered(posed.task, flows).sum()
    limits, arcs = _limits(posed, duals, supplies=True)
    if (met := _binding_ends(posed.task, duals, sinks=True)).any():
        limits = "; ".join(filter(None, (limits, f"the demand for {_ends(posed, met)}")))
    blocked = "keeps every share" if posed.network.has_shares else "exists"
    reason = f"At their prices, these limits allow no more than {show(value)}: {limits}."
    return Words(
        f"Most flow of {counted(len(posed.network.commodities), 'commodity', 'commodities')}: {show(value)}",
        reason if limits else f"No route from a source to a sink {blocked}.",
        arcs=arcs,
        notices=tuple(_cannot_reach(posed, _unreachable(posed.task, flows))),
    )


def _too_much_demand(posed: Posed, flows: Flows, duals: Duals) -> Words:
    network, task = posed.network, posed.task.relaxed()
    ends, cut_off = task.ends, _unreachable(task, flows)
    fits, demand = checker.delivered(task, flows).sum(), ends.amount.take(ends.is_sink).sum()
    percent = divide(min(math.floor(1000 * fraction_delivered(task, flows) + 1e-9), 999), 10)
    when = "" if posed.expansion is None else f" by period {posed.expansion.horizon:,}"
    summary = f"Infeasible: at most {show(fits)} of the {show(demand)} demanded fits{when}, which is {show(percent)}%."
    sentences = _cannot_reach(posed, cut_off)
    totals = ((c.name, sum(c.sinks.values()), sum(c.sources.values())) for c in network.commodities)
    if lacking := [f"{name} (demand {show(d)}, supply {show(s)})" for name, d, s in totals if d > s]:
        sentences.append(f"Demand exceeds supply for {listed(lacking)}.")
    limits, arcs = _limits(posed, duals, supplies=not lacking)
    if limits:
        sentences.append(f"To blame: {limits}.")
    short = ends.is_sink & (settled(ends.amount.finite() - checker.handled(task, flows), ends.amount) > 0)
    if (short & ~cut_off).any():
        why = "With the shares of the split and assembly nodes, a" if network.has_shares else "A"
        sentences.append(f"{why} plan that delivers most falls short for {_ends(posed, short & ~cut_off)}.")
    sentences.append(f"To serve as much as possible, solve for the most flow ({Problem.MULTICOMMODITY_MAX_FLOW}).")
    return Words(summary, " ".join(sentences), _distinct(posed.own_nodes(ends.node[short])), arcs)


def _unbounded(posed: Posed, ray: Flows) -> Words:
    network = posed.network
    arcs = _distinct(posed.own_arcs(ray.arc))
    nodes = _distinct(np.append(network.arcs.tail[list(arcs)], network.arcs.head[list(arcs)]))
    who = listed([network.commodities[commodity].name for commodity in _distinct(ray.commodity)])
    where = listed([network.arcs.label(arc) for arc in arcs])
    if posed.task.maximises:
        reason = f"Nothing limits {who} along {where}. Give one of these arcs a capacity, or give a demand."
        return Words("Unbounded: the flow can grow without end.", reason, nodes, arcs)
    gain = show(divide(-checker.charges(posed.task, ray).sum(), ray.amount.largest()))
    reason = f"Each turn of {who} round {where} gains {gain}, and nothing limits it. Give one of them a capacity."
    return Words("Unbounded: the cost can fall without end.", reason, nodes, arcs)


def _limits(posed: Posed, duals: Duals, supplies: bool) -> tuple[str, tuple[int, ...]]:
    """The limits that the prices rest on, in words, and the user's arcs among them."""
    arcs, task = posed.network.arcs, posed.task
    full, forced = np.flatnonzero(duals.prices > 0), np.flatnonzero(duals.prices < 0)
    own_full, own_forced = _distinct(posed.own_arcs(full)), _distinct(posed.own_arcs(forced))
    waits = full[(posed.own_arcs(full) == WAITING) & task.network.arcs.capacity.take(full).nonzero()]
    stores = _distinct(posed.own_nodes(task.network.arcs.tail[waits]))
    kinds = {
        "the capacity of": [f"{arcs.label(arc)} ({show(arcs.capacity[arc])})" for arc in own_full],
        "the lower bound on": [f"{arcs.label(arc)} ({show(arcs.lower[arc])})" for arc in own_forced],
        "the storage at": [arcs.names[node] for node in stores],
        "the supply of": _end_names(posed, _binding_ends(task, duals, sinks=False) & supplies),
    }
    return "; ".join(f"{kind} {listed(names)}" for kind, names in kinds.items() if names), own_full + own_forced


def _binding_ends(task: RoutingTask, duals: Duals, sinks: bool) -> Mask:
    return (checker.end_prices(task, duals, rewarded=True) < 0) & (task.ends.is_sink if sinks else ~task.ends.is_sink)


def _unreachable(task: RoutingTask, flows: Flows) -> Mask:
    """By end: the sinks that want something, and to which no open arcs lead from their commodity's sources."""
    arcs, ends = task.network.arcs, task.ends
    cut_off = ends.is_sink & ends.amount.nonzero() & ~checker.handled(task, flows).nonzero()
    known: dict[tuple[object, ...], Mask] = {}
    for end in np.flatnonzero(cut_off).tolist():
        commodity = int(ends.commodity[end])
        sources = task.network.commodities[commodity].sources
        if (key := (task.alike[commodity], *sources)) not in known:
            ahead = ~task.costs(commodity).unlimited
            back, starts = ahead & arcs.undirected, np.zeros(len(arcs.names), dtype=bool)
            starts[[task.network.nodes.index[name] for name in sources]] = True
            tail, head = np.append(arcs.tail[ahead], arcs.head[back]), np.append(arcs.head[ahead], arcs.tail[back])
            known[key] = reached(tail, head, starts)
        cut_off[end] = not known[key][ends.node[end]]
    return cut_off


def _cannot_reach(posed: Posed, cut_off: Mask) -> list[str]:
    in_time = "" if posed.expansion is None else " in time"
    return [f"No route leads{in_time} from a source to the sink of {_ends(posed, cut_off)}."] if cut_off.any() else []


def _end_names(posed: Posed, chosen: Mask) -> list[str]:
    network, ends = posed.network, posed.task.ends
    places = zip(ends.commodity[chosen].tolist(), posed.own_nodes(ends.node[chosen]).tolist(), strict=True)
    return [f"{network.commodities[commodity].name} at {network.nodes.names[node]}" for commodity, node in places]


def _ends(posed: Posed, chosen: Mask) -> str:
    return listed(_end_names(posed, chosen))


def _distinct(numbers: Indices) -> tuple[int, ...]:
    return tuple(np.unique(numbers[numbers >= 0]).tolist())

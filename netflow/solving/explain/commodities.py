"""The answer for several commodities, in words."""

import math

import numpy as np

from netflow.model.instance import ANY_COMMODITY, Problem
from netflow.model.numbers import divide, show
from netflow.model.reach import reached
from netflow.model.vector import Mask
from netflow.model.wording import listed
from netflow.solving.explain.words import Explanation, Words, sentence
from netflow.solving.lowering.origins import Part
from netflow.verify import Plan
from netflow.verify.reduced_costs import ReducedCosts


def explain(words: Words) -> Explanation:
    verdict = (words.proved.most_that_fits or words.proved).verdict
    if verdict.plan is None:
        assert verdict.for_conflict
        reason = (
            f"{words.with_shares}these can't all hold, whatever is delivered: {words.limits(verdict.for_conflict)}."
        )
        summary = "Infeasible: no flow of the commodities meets the lower bounds."
        return Explanation(summary, sentence(reason), (), words.blamed(verdict.for_conflict))
    if verdict.for_cost is not None:
        return _cheapest(words, verdict.for_cost)
    assert verdict.for_value
    if words.proved.most_that_fits:
        return _too_much_demand(words, verdict.plan, verdict.for_value)
    return Explanation(
        "",
        words.most_flow(verdict.plan, verdict.for_value),
        arcs=words.blamed(verdict.for_value),
        notices=tuple(_cannot_reach(words, words.own_terminals(_unreachable(verdict.plan)))),
    )


def _cheapest(words: Words, reduced: ReducedCosts) -> Explanation:
    if not (prices := words.proved.limit_prices(reduced)).any():
        return Explanation("", "No capacity has a price: each commodity goes its own cheapest way.")
    prices, reason = (
        words.origins.total(Part.LANE, prices),
        "With a price on each limit that binds, every commodity goes its cheapest way.",
    )
    if dearest := sorted(np.flatnonzero(prices > 0).tolist(), key=lambda arc: -prices[arc]):
        tolls = listed([f"{words.instance.network.arcs.label(arc)} ({show(prices[arc])})" for arc in dearest])
        reason += f" One more unit of capacity would save at most its price: {tolls}."
    return Explanation("", reason, (), tuple(sorted(dearest)))


def _too_much_demand(words: Words, most: Plan, reduced: ReducedCosts) -> Explanation:
    instance, terminals = words.instance, words.instance.terminals
    cut_off = words.own_terminals(_unreachable(most)) & (terminals.least > 0)
    # A demand with a penalty always fits, as what is lacking counts as a shortage.
    fits = most.value - terminals.most.take(~terminals.penalty.unlimited).sum()
    percent = divide(max(min(math.floor(1000 * divide(fits, terminals.demand or 1) + 1e-9), 999), 0), 10)
    sentences, lacking = _cannot_reach(words, cut_off), []
    if instance.conserves_flow and (terminals.commodity != ANY_COMMODITY).all():
        parts = terminals.least.where(terminals.is_sink), terminals.most.where(~terminals.is_sink)
        totals = zip(
            instance.commodities,
            *(part.sum_by(terminals.commodity, instance.commodity_count) for part in parts),
            strict=True,
        )
        lacking = [f"{c.name} (demand {show(d)}, supply {show(s)})" for c, d, s in totals if d > s]
    if lacking:
        sentences.append(f"Demand exceeds supply for {listed(lacking)}.")
    if limits := words.limits(reduced, supplies=not lacking, demands=False):
        sentences.append(f"To blame: {limits}.")
    solved = most.instance.terminals
    short = words.own_terminals(solved.is_sink & ((solved.most.finite() - most.handled).without_noise(solved.most) > 0))
    if (short & ~cut_off).any():
        whom = words.terminals(short & ~cut_off)
        sentences.append(sentence(f"{words.with_shares}a plan that delivers most falls short for {whom}."))
    sentences.append(f"To serve as much as possible, solve for the most flow ({Problem.MULTICOMMODITY_MAX_FLOW}).")
    fitting = f"at most {show(fits)} of the {show(terminals.demand)} demanded fits{words.by_period}"
    summary = f"Infeasible: {fitting}, which is {show(percent)}%."
    nodes = tuple(np.unique(terminals.node[short]).tolist())
    return Explanation(summary, " ".join(sentences), nodes, words.blamed(reduced))


def _unreachable(plan: Plan) -> Mask:
    """By terminal: the sinks that want something, and to which no open arcs lead from their commodity's sources."""
    instance, arcs, terminals = plan.instance, plan.instance.network.arcs, plan.instance.terminals
    cut_off = terminals.is_sink & terminals.most.nonzero() & ~plan.handled.nonzero()
    known: dict[tuple[int, ...], Mask] = {}
    for sink in np.flatnonzero(cut_off).tolist():
        commodity = int(terminals.commodity[sink])
        sources = terminals.node[(terminals.commodity == commodity) & ~terminals.is_sink]
        if (key := (instance.alike[commodity], *sources)) not in known:
            ahead = ~instance.costs(commodity).unlimited
            back = ahead & arcs.undirected
            tail, head = np.append(arcs.tail[ahead], arcs.head[back]), np.append(arcs.head[ahead], arcs.tail[back])
            known[key] = reached(tail, head, np.bincount(sources, minlength=len(arcs.names)) > 0)
        cut_off[sink] = not known[key][terminals.node[sink]]
    return cut_off


def _cannot_reach(words: Words, cut_off: Mask) -> list[str]:
    in_time = "" if words.instance.horizon is None else " in time"
    return (
        [f"No route leads{in_time} from a source to the sink of {words.terminals(cut_off)}."] if cut_off.any() else []
    )

"""The answer for one commodity, in words."""

import numpy as np

from netflow.model.instance import Problem
from netflow.model.numbers import Number, divide, show
from netflow.model.solution import Prices
from netflow.model.vector import Mask, Vector
from netflow.solving.explain.words import Explanation, Words, sentence
from netflow.solving.lowering.origins import Part
from netflow.verify.reduced_costs import ReducedCosts

CHEAPEST = "At the node potentials found, no arc's flow can change so as to lower the cost."
_INFEASIBLE = "Infeasible: no flow meets every demand and bound."
_SERVE = f"To serve as much as possible, solve for the cheapest maximum flow ({Problem.MIN_COST_MAX_FLOW})."


def explain(words: Words) -> Explanation:
    proof, verdict = words.proved.solution.proof, words.proved.verdict
    if verdict.plan is None:
        assert proof.conflict and verdict.for_conflict
        return _infeasible(words, proof.conflict, verdict.for_conflict)
    if proof.value_prices is None or verdict.for_value is None:
        return Explanation("", CHEAPEST)
    reason = words.most_flow(verdict.plan, verdict.for_value) + f" {CHEAPEST}" * words.instance.problem.minimises_cost
    side = words.origins.nodes(proof.value_prices.potentials.without_noise(Vector.of([1])) > 0)
    return Explanation("", reason, side, words.blamed(verdict.for_value))


def _infeasible(words: Words, prices: Prices, reduced: ReducedCosts) -> Explanation:
    terminals, blamed = words.instance.terminals, words.blamed(reduced)
    if terminals.demand > terminals.supply and words.instance.conserves_flow:
        reason = f"Total demand is {show(terminals.demand)}, but total supply is only {show(terminals.supply)}."
        remedy = _SERVE if terminals.supply else "Add supplies."
        return Explanation(_INFEASIBLE, f"{reason} {remedy}", tuple(sorted(set(terminals.node.tolist()))))
    marks = prices.potentials.without_noise(Vector.of([prices.potentials.largest()]))
    inside, needed = marks.nonzero(), words.own_terminals(reduced.terminals > 0) & (terminals.least > 0)
    nodes = tuple(sorted({*words.origins.nodes(inside), *terminals.node[needed].tolist()}))
    is_one_set = inside.any() and not (marks - marks[int(inside.argmax())]).take(inside).any()
    is_one_set &= words.instance.conserves_flow and not any(
        part is not None and part.any() for part in (prices.split, prices.mix)
    )
    if is_one_set and words.proved.instance is words.instance:
        reason = _about_a_set(words, inside, bool((marks < 0).any()), reduced)
    elif is_one_set and needed.any() and not words.binding(reduced)[1].any():
        lacking = divide(words.proved.verdict.excess, marks.largest())
        reason = _about_amounts(words, needed, lacking, reduced)
    else:
        wanted = f"what must be sent or received at {words.terminals(needed)}" if needed.any() else ""
        in_time = "" if words.instance.horizon is None else f"what can arrive{words.by_period}"
        parts = "; ".join(filter(None, (wanted, words.limits(reduced), in_time)))
        reason = sentence(f"{words.with_shares}these can't all hold: {parts}.")
    return Explanation(_INFEASIBLE, reason, nodes, blamed)


def _about_a_set(words: Words, inside: Mask, starved: bool, reduced: ReducedCosts) -> str:
    """For example: Lyon and Turin need 140, but the arcs into them carry at most 110."""
    arcs, terminals, (full, forced) = words.instance.network.arcs, words.instance.terminals, words.binding(reduced)
    pressing = inside[terminals.node] & (terminals.is_sink == starved)
    own, bound = terminals.least.take(pressing).sum(), arcs.lower.take(forced).sum()
    relief = terminals.most.take(inside[terminals.node] & ~pressing).sum()
    one = inside.sum() == 1
    them, s = ("it", "s") if one else ("them", "")
    subject = f"{'Node' if one else 'Nodes'} {words.nodes(words.origins.nodes(inside))}"
    need = f"need{s}" if starved else "must send out"
    cause = f" ({show(bound)} of it for lower bounds on arcs {'leaving' if starved else 'entering'} {them})"
    way = "into" if starved else "out of"
    limit = f"the arcs {way} {them} carry at most {show(arcs.capacity.take(full).sum())}"
    limit = limit if full.any() else f"no arc leads {way} {them}"
    local = f" and {'its' if one else 'their'} own {'supply' if starved else 'demand'} is {show(relief)}"
    return f"{subject} {need} {show(own + bound)}{cause if bound else ''}, but {limit}{local if relief else ''}."


def _about_amounts(words: Words, needed: Mask, lacking: Number, reduced: ReducedCosts) -> str:
    """For example: Node shop needs 5, but nothing can reach it by period 1."""
    terminals, full, origins = words.instance.terminals, np.flatnonzero(words.binding(reduced)[0]), words.origins
    if len(full) == 1 and origins.part[row := int(full[0])] == Part.SITE:
        site, capacity = words.nodes([origins.index[row]]), words.proved.instance.network.arcs.capacity[row]
        return f"{site} can handle {show(capacity)}{words.when(row)}, but {show(capacity + lacking)} must pass."
    starved, one, amount = terminals.is_sink[needed].any(), needed.sum() == 1, terminals.least.take(needed).sum()
    need = f"need{'s' * bool(one)}" if starved else "must send out"
    moves = f"reach {'it' if one else 'them'}" if starved else "reach a demand"
    most = f"at most {show(amount - lacking)}" if amount > lacking else "nothing"
    in_time = words.by_period if words.instance.network.last_dated_period is None else " in time"
    given = f", given {limits}" if (limits := words.limits(reduced)) else ""
    subject = f"{'Node' if one else 'Nodes'} {words.terminals(needed)}"
    return f"{subject} {need} {show(amount)}, but {most} can {moves}{in_time}{given}."

"""A checked answer in words: what it is, why it holds, and which nodes and arcs show that."""

from dataclasses import dataclass

import numpy as np

from netflow.analysis import checker
from netflow.model.answer import Answer, Prices, Status
from netflow.model.numbers import Number, show
from netflow.model.task import Problem, Task
from netflow.model.vector import Mask, Vector
from netflow.model.wording import listed


@dataclass(frozen=True)
class Explanation:
    summary: str
    reason: str
    nodes: tuple[int, ...] = ()
    arcs: tuple[int, ...] = ()


def explain(task: Task, answer: Answer) -> Explanation:
    proof = answer.proof
    if answer.status is Status.INFEASIBLE and proof.conflict:
        return _infeasible(task, proof.conflict)
    if answer.status is Status.UNBOUNDED and proof.ray is not None:
        return _unbounded(task, proof.ray)
    assert answer.flows is not None
    value, cost = checker.flow_value(task, answer.flows), abs(answer.flows).dot(task.network.arcs.cost)
    name = task.network.cost_name
    priced = f"cost {show(cost)}" + ("" if name.lower() == "cost" else f" ({name})")
    cheapest = "At the node potentials found, no arc's flow can change so as to lower the cost."
    if proof.value_prices is None:
        return Explanation(f"Cheapest plan: flow {show(value)} at {priced}.", cheapest)
    reason, arcs = _limit(task, proof.value_prices, value)
    side = _where(checker.settled(proof.value_prices.potentials, Vector.of([1])) > 0)
    if task.problem is Problem.MAX_FLOW:
        return Explanation(f"Maximum flow: {show(value)}.", reason, side, arcs)
    return Explanation(f"Cheapest maximum flow: flow {show(value)} at {priced}.", f"{reason} {cheapest}", side, arcs)


def _where(chosen: Mask) -> tuple[int, ...]:
    return tuple(np.flatnonzero(chosen).tolist())


def _arcs(task: Task, chosen: Mask) -> str:
    return listed([task.network.arcs.label(arc) for arc in _where(chosen)])


def _nodes(task: Task, chosen: Mask) -> str:
    return listed([task.network.nodes.names[node] for node in _where(chosen)])


def _binding(task: Task, prices: Prices) -> tuple[Mask, Mask]:
    """The arcs whose capacity the prices rest on, and those whose lower bound they rest on."""
    arcs = task.network.arcs
    reduced = checker.reduced_costs(task, Vector.full(len(arcs)), prices)
    return (reduced < 0) | (arcs.undirected & (reduced > 0)), (reduced > 0) & (arcs.lower > 0)


def _bounds(task: Task, prices: Prices, full: Mask, forced: Mask) -> str:
    at_limit = checker.node_prices(task, prices) < 0
    kinds = [
        ("the capacity of", full, _arcs),
        ("the lower bound on", forced, _arcs),
        ("the supply at", at_limit & (task.terminals.side > 0), _nodes),
        ("the demand at", at_limit & (task.terminals.side < 0), _nodes),
    ]
    return "; ".join(f"{kind} {names(task, chosen)}" for kind, chosen, names in kinds if chosen.any())


def _limit(task: Task, prices: Prices, value: Number) -> tuple[str, tuple[int, ...]]:
    full, forced = _binding(task, prices)
    if not (bounds := _bounds(task, prices, full, forced)):
        blocked = "keeps every share" if task.network.has_shares else "exists"
        return f"No route from a source to a sink {blocked}.", ()
    if task.network.has_shares:
        return f"At their prices, these limits allow no more than {show(value)}: {bounds}.", _where(full | forced)
    return f"A minimum cut allows no more than {show(value)}: {bounds}.", _where(full | forced)


def _infeasible(task: Task, prices: Prices) -> Explanation:
    summary = "Infeasible: no flow meets every demand and bound."
    full, forced = _binding(task, prices)
    marks = checker.settled(prices.potentials, Vector.of([prices.potentials.largest()]))
    inside, blamed = marks.nonzero(), _where(full | forced)
    is_one_set = inside.any() and not (marks - marks[int(inside.argmax())]).take(inside).any()
    if not is_one_set or any(shares is not None and shares.any() for shares in (prices.split, prices.mix)):
        needed = (checker.node_prices(task, prices) > 0) & (task.terminals.least > 0)
        wanted = f"what must be sent or received at {_nodes(task, needed)}" if needed.any() else ""
        parts = "; ".join(filter(None, (wanted, _bounds(task, prices, full, forced))))
        shares = "With the shares of the split and assembly nodes, these" if task.network.has_shares else "These"
        return Explanation(summary, f"{shares} can't all hold: {parts}.", _where(needed | inside), blamed)
    if inside.all():
        side, terminals = task.terminals.side, task.terminals
        demand, supply = terminals.least.take(side < 0).sum(), terminals.most.take(side > 0).sum()
        reason = f"Total demand is {show(demand)}, but total supply is only {show(supply)}."
        return Explanation(summary, f"{reason} {_SERVE}" if supply else f"{reason} Add supplies.", _where(side != 0))
    return Explanation(
        summary, _set_reason(task, inside, bool((marks < 0).any()), full, forced), _where(inside), blamed
    )


_SERVE = f"To serve as much as possible, solve for the cheapest maximum flow ({Problem.MIN_COST_MAX_FLOW})."


def _set_reason(task: Task, inside: Mask, starved: bool, full: Mask, forced: Mask) -> str:
    """For example: Lyon and Turin need 140, but the arcs into them carry at most 110."""
    arcs, terminals = task.network.arcs, task.terminals
    pressing = inside & (terminals.side == (-1 if starved else 1))
    own, bound = terminals.least.take(pressing).sum(), arcs.lower.take(forced).sum()
    relief = terminals.most.take(inside & ~pressing).sum()
    one = inside.sum() == 1
    them, s = ("it", "s") if one else ("them", "")
    subject = f"Node {_nodes(task, inside)}" if one else f"Nodes {_nodes(task, inside)}"
    need = f"need{s}" if starved else "must send out"
    cause = f" ({show(bound)} of it for lower bounds on arcs {'leaving' if starved else 'entering'} {them})"
    way = "into" if starved else "out of"
    limit = f"the arcs {way} {them} carry at most {show(arcs.capacity.take(full).sum())}"
    limit = limit if full.any() else f"no arc leads {way} {them}"
    local = f" and {'its' if one else 'their'} own {'supply' if starved else 'demand'} is {show(relief)}"
    return f"{subject} {need} {show(own + bound)}{cause if bound else ''}, but {limit}{local if relief else ''}."


def _unbounded(task: Task, ray: Vector) -> Explanation:
    arcs = task.network.arcs
    used = checker.settled(ray, Vector.of([ray.largest()])).nonzero()
    nodes = tuple(np.union1d(arcs.tail[used], arcs.head[used]).tolist())
    if task.problem.maximises_flow and checker.flow_value(task, ray.where(used)) > checker.TOLERANCE * ray.largest():
        which = "it" if used.sum() == 1 else "one of them"
        reason = f"Nothing limits the flow from source to sink along {_arcs(task, used)}. Give {which} a capacity."
        return Explanation("Unbounded: the flow can grow without end.", reason, nodes, _where(used))
    reason = (
        f"Each turn round {_arcs(task, used)} changes the cost by {show(abs(ray).dot(arcs.cost))}, and no capacity "
        "limits it. Give one of these arcs a capacity, or check the costs."
    )
    return Explanation("Unbounded: the cost can fall without end.", reason, nodes, _where(used))

"""Confirms an answer from the task and the proof alone. It shares no logic with any solver or transform.

Exact answers are checked exactly. In approximate ones each comparison may be off by TOLERANCE times the size of
the numbers that went into it. See ``netflow.model.answer`` for the signs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from netflow.model.answer import Answer, Prices, Status
from netflow.model.errors import SolverError
from netflow.model.numbers import Number
from netflow.model.task import Task
from netflow.model.vector import Indices, Mask, Vector

T = TypeVar("T")

TOLERANCE = 1e-7
_NOISE = 1e-13
"""Rounding error that reaches a comparison from the largest numbers elsewhere in the network."""


class Rejected(SolverError):
    """The proof does not hold."""


def check(task: Task, answer: Answer) -> float:
    """Raise Rejected unless the answer is proved. Returns the tolerance that was used, 0 for none."""
    proof, arcs = answer.proof, task.network.arcs
    free = Vector.full(len(arcs))
    if answer.status is Status.INFEASIBLE:
        _check_conflict(task, present(proof.conflict, "conflict"))
    else:
        flows = present(answer.flows, "flows")
        check_feasible(task, flows)
        if answer.status is Status.UNBOUNDED:
            _check_ray(task, present(proof.ray, "ray"))
        if answer.status is Status.OPTIMAL and task.problem.maximises_flow:
            prices = present(proof.value_prices, "prices for the flow's value")
            require(prices.value_price > 0, "the prices put no worth on more flow")
            _check_optimal(task, flows, free, prices)
        if answer.status is Status.OPTIMAL and task.problem.minimises_cost:
            _check_optimal(task, flows, arcs.cost, present(proof.cost_prices, "prices for the cost"))
    all_prices = filter(None, (proof.cost_prices, proof.value_prices, proof.conflict))
    vectors = [answer.flows, proof.ray, *(part for p in all_prices for part in (p.potentials, p.split, p.mix))]
    return 0.0 if all(vector is None or vector.is_exact for vector in vectors) else TOLERANCE


def check_feasible(task: Task, flows: Vector) -> None:
    """Raise Rejected unless the flows keep every bound, balance and share."""
    arcs, terminals = task.network.arcs, task.terminals
    _check_within(task, flows, (arcs.lower, arcs.capacity), (terminals.least, terminals.most))


def flow_value(task: Task, flows: Vector) -> Number:
    return _node_amounts(task, flows)[0].take(task.terminals.side > 0).sum()


def settled(values: Vector, *terms: Vector) -> Vector:
    """The values, with 0 where an approximate one is negligible beside the terms that it was worked out from."""
    if values.is_exact:
        return values
    size = sum(np.abs(term.finite().floats()) for term in terms) + np.zeros(len(values))
    return values.where(np.abs(values.floats()) > TOLERANCE * size + _NOISE * size.max(initial=0))


def reduced_costs(task: Task, cost: Vector, prices: Prices, backwards: bool = False) -> Vector:
    """By arc; ``backwards`` is for undirected arcs used from head to tail."""
    arcs = task.network.arcs
    tail, head = (arcs.head, arcs.tail) if backwards else (arcs.tail, arcs.head)
    terms = [cost, -prices.potentials.take(tail), prices.potentials.take(head)]
    terms += [share_prices for share_prices in (prices.split, prices.mix) if share_prices is not None]
    return settled(sum(terms[1:], terms[0]), *terms)


def node_prices(task: Task, prices: Prices) -> Vector:
    """By node: the reduced cost of one more unit sent by a source or received by a sink."""
    side = task.terminals.side
    reward = Vector.full(len(side), prices.value_price).where(side > 0)
    return settled((prices.potentials - reward) * Vector(side), prices.potentials, reward)


@dataclass(frozen=True)
class _Amounts:
    """Quantities that the prices bear on: arc flows in one direction, or what the nodes send and receive."""

    reduced_costs: Vector
    lower: Vector
    upper: Vector
    name: Callable[[int], str]


def _priced(task: Task, cost: Vector, prices: Prices) -> list[_Amounts]:
    network, terminals = task.network, task.terminals
    arcs = network.arcs
    require(is_valid(prices.potentials, len(network.nodes)), "the potentials are not valid")
    for share_prices, shares, ends in ((prices.split, arcs.ratio, arcs.tail), (prices.mix, arcs.mix, arcs.head)):
        if share_prices is not None:
            require(is_valid(share_prices, len(arcs)), "the share prices are not valid")
            forbid(share_prices.nonzero() & ~shares.nonzero(), arcs.label, "has a share price but no share")
            weighted, count = share_prices * shares, len(network.nodes)
            sizes = abs(weighted).sum_by(ends, count), prices.potentials
            unbalanced = settled(weighted.sum_by(ends, count), *sizes).nonzero()
            forbid(unbalanced, network.nodes.names.__getitem__, "has share prices that don't cancel")
    amounts = [
        _Amounts(node_prices(task, prices), terminals.least, terminals.most, network.nodes.names.__getitem__),
        _Amounts(reduced_costs(task, cost, prices), arcs.lower, arcs.capacity, arcs.label),
    ]
    if arcs.undirected.any():
        backward = reduced_costs(task, cost, prices, backwards=True).where(arcs.undirected)
        amounts.append(_Amounts(backward, arcs.lower, arcs.capacity, arcs.label))
    return amounts


def _check_optimal(task: Task, flows: Vector, cost: Vector, prices: Prices) -> None:
    """Complementary slackness."""
    sent, through = _node_amounts(task, flows)
    used = [(sent, through), (flows.where(flows > 0), flows), ((-flows).where(flows < 0), flows)]
    for priced, (amount, size) in zip(_priced(task, cost, prices), used, strict=False):
        can_fall = settled(amount - priced.lower, size, priced.lower) > 0
        can_rise = settled(priced.upper - amount, size) > 0
        forbid((priced.reduced_costs > 0) & can_fall, priced.name, "would do better with less flow")
        forbid((priced.reduced_costs < 0) & can_rise, priced.name, "would do better with more flow")


def _check_conflict(task: Task, prices: Prices) -> None:
    """Farkas's lemma: at these prices a balanced flow costs 0, but the bounds force more."""
    require(prices.value_price == 0, "a conflict can't reward flow")
    least_costs = []
    for priced in _priced(task, Vector.full(len(task.network.arcs)), prices):
        gains = priced.reduced_costs < 0
        forbid(gains & priced.upper.unlimited, priced.name, "has no limit, so there is no conflict")
        least_costs.append(priced.reduced_costs * priced.upper.finite().where(gains, priced.lower))
    terms = Vector.join(*least_costs)
    require(settled(Vector.of([terms.sum()]), Vector.of([abs(terms).sum()]))[0] > 0, "the bounds are not in conflict")


def _check_ray(task: Task, ray: Vector) -> None:
    arcs, most = task.network.arcs, task.terminals.most
    endless_arcs = Vector.full(len(arcs)), arcs.capacity.where(arcs.capacity.unlimited)
    _check_within(task, ray, endless_arcs, (Vector.full(len(most)), most.where(most.unlimited)))
    # Along a ray even the smallest amount grows without end, so here no tolerance will do.
    forbid(ray.nonzero() & ~arcs.capacity.unlimited, arcs.label, "is above its capacity")
    for shares, ends in ((arcs.ratio, arcs.tail), (arcs.mix, arcs.head)):
        passes = ray.sum_by(ends, len(most)).take(ends) > 0
        forbid(shares.nonzero() & passes & (ray <= 0), arcs.label, "does not carry its share")
    size, charges = Vector.of([abs(ray).sum()]), abs(ray) * arcs.cost
    carries_more = settled(Vector.of([flow_value(task, ray)]), size)[0] > 0
    costs_less = settled(Vector.of([charges.sum()]), Vector.of([abs(charges).sum()]))[0] < 0
    improves = (task.problem.maximises_flow and carries_more) or (task.problem.minimises_cost and costs_less)
    require(improves, "the ray improves nothing")


def _check_within(task: Task, flows: Vector, on_arcs: tuple[Vector, Vector], at_nodes: tuple[Vector, Vector]) -> None:
    network = task.network
    arcs, node_name = network.arcs, network.nodes.names.__getitem__
    require(is_valid(flows, len(arcs)), "there is not one finite flow for each arc")
    carried = abs(flows).where(arcs.undirected, flows)
    forbid(settled(carried - on_arcs[0], flows) < 0, arcs.label, "is below its lower bound")
    forbid(settled(on_arcs[1] - carried, flows) < 0, arcs.label, "is above its capacity")
    sent, through = _node_amounts(task, flows)
    outside = (settled(sent - at_nodes[0], through) < 0) | (settled(at_nodes[1] - sent, through) < 0)
    forbid(outside, node_name, "is out of balance")
    for shares, ends in ((arcs.ratio, arcs.tail), (arcs.mix, arcs.head)):
        if shares.any():
            _check_shares(task, flows, shares, ends)


def _check_shares(task: Task, flows: Vector, shares: Vector, ends: Indices) -> None:
    totals = flows.sum_by(ends, len(task.network.nodes)).take(ends)
    wrong = shares.nonzero() & settled(flows - shares * totals, shares * totals).nonzero()
    forbid(wrong, task.network.arcs.label, "does not carry its share")


def _node_amounts(task: Task, flows: Vector) -> tuple[Vector, Vector]:
    """By node: its net outflow (at a sink, its net inflow), and the size of the flows that make it up."""
    arcs, count = task.network.arcs, len(task.network.nodes)
    net = flows.sum_by(arcs.tail, count) - flows.sum_by(arcs.head, count)
    through = net if flows.is_exact else abs(flows).sum_by(arcs.tail, count) + abs(flows).sum_by(arcs.head, count)
    return net.where(task.terminals.side >= 0, -net), through


def is_valid(vector: Vector, length: int) -> bool:
    return len(vector) == length and vector.bounded and (vector.is_exact or bool(np.isfinite(vector.values).all()))


def present(part: T | None, name: str) -> T:
    if part is None:
        raise Rejected(f"the proof lacks its {name}")
    return part


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise Rejected(complaint)


def forbid(broken: Mask, name: Callable[[int], str], complaint: str) -> None:
    if broken.any():
        raise Rejected(f"{name(int(broken.argmax()))} {complaint}")

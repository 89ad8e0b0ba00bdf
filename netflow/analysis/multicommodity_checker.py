"""Confirms a multicommodity answer from the task and the proof alone. It shares no logic with any solver.

Prices under which no arc has a negative reduced cost give a bound that no flow can beat. An optimal flow meets
that bound, which is complementary slackness added up. See ``netflow.model.multicommodity`` for the signs.
"""

from collections.abc import Callable

import numpy as np

from netflow.analysis.checker import TOLERANCE, settled
from netflow.analysis.checker import forbid as forbid
from netflow.analysis.checker import is_valid as is_valid
from netflow.analysis.checker import present as present
from netflow.analysis.checker import require as require
from netflow.model.answer import Status
from netflow.model.multicommodity import Duals, Flows, Potentials, Routing, RoutingTask
from netflow.model.numbers import Number
from netflow.model.vector import Indices, Vector

_ARCS_AT_ONCE = 20_000
_WEIGHT_OF_PRICES = 1e-3
"""The gap is judged beside the objective, so that large prices which cancel can't excuse a poor flow."""
_WEIGHT_OF_FLOWS = 1e-6
"""What a sink receives is a difference of flows, and has their rounding error even where it is 0."""


def check(task: RoutingTask, routing: Routing) -> float:
    """Raise Rejected unless the answer is proved. Returns the tolerance that was used, 0 for none."""
    if routing.status is Status.INFEASIBLE:
        terms = _bound(task, present(routing.duals, "prices"), with_objective=False)
        require(_sign(terms.sum(), abs(terms).sum()) > 0, "the limits are not in conflict")
    else:
        flows, arcs = present(routing.flows, "flows"), task.network.arcs
        _check_within(task, flows, (arcs.lower, arcs.capacity), (_least(task), task.ends.amount))
        if routing.status is Status.UNBOUNDED:
            _check_ray(task, present(routing.ray, "ray"))
        else:
            _check_optimal(task, flows, present(routing.duals, "prices"))
    return 0.0 if _is_exact(routing) else TOLERANCE


def handled(task: RoutingTask, flows: Flows) -> Vector:
    """By end: what a source sends, or a sink receives."""
    _, sent, _, own = _balances(task, flows)
    return sent.take(own).where(~task.ends.is_sink, -sent.take(own))


def delivered(task: RoutingTask, flows: Flows) -> Vector:
    """By commodity."""
    return handled(task, flows).where(task.ends.is_sink).sum_by(task.ends.commodity, len(task.network.commodities))


def charges(task: RoutingTask, flows: Flows) -> Vector:
    """What each item of the flows costs."""
    return abs(flows.amount) * task.unit_costs(flows)


def end_prices(task: RoutingTask, duals: Duals, rewarded: bool) -> Vector:
    """By end: the reduced cost of one more unit sent or received."""
    ends = task.ends
    places = zip(ends.commodity.tolist(), ends.node.tolist(), strict=True)
    potential = Vector.of(duals.potentials[commodity].nodes[node] for commodity, node in places)
    reward = Vector.full(len(ends), int(rewarded)).where(ends.is_sink)
    return settled(potential.where(~ends.is_sink, -potential) - reward, potential, reward)


def _least(task: RoutingTask) -> Vector:
    return task.ends.amount.where(task.ends.is_sink & (not task.maximises))


def _objective_terms(task: RoutingTask, flows: Flows) -> Vector:
    """They add up to what is minimised."""
    return -handled(task, flows).take(task.ends.is_sink) if task.maximises else charges(task, flows)


def _check_optimal(task: RoutingTask, flows: Flows, duals: Duals) -> None:
    own, bound = _objective_terms(task, flows), _bound(task, duals, with_objective=True)
    size = float(abs(own).sum()) + _WEIGHT_OF_PRICES * float(abs(bound).sum())
    if task.maximises:
        size += _WEIGHT_OF_FLOWS * float(flows.amount.largest())
    require(_sign(own.sum() - bound.sum(), size) <= 0, "the prices leave room for a better flow")


def _bound(task: RoutingTask, duals: Duals, with_objective: bool) -> Vector:
    """Terms whose sum no feasible flow can go below."""
    network, prices = task.network, duals.prices
    arcs = network.arcs
    require(is_valid(prices, len(arcs)), "the prices are not valid")
    require(len(duals.potentials) == len(network.commodities), "a commodity has no potentials")
    distinct: dict[int, dict[Potentials, int]] = {}
    for commodity, (first, own) in enumerate(zip(task.alike.tolist(), duals.potentials, strict=True)):
        distinct.setdefault(first, {}).setdefault(own, commodity)
    tolls, step = prices.take(task.holder), _ARCS_AT_ONCE // (len(arcs) + len(network.nodes)) + 1
    for alike in (list(group.values()) for group in distinct.values()):
        for start in range(0, len(alike), step):
            _check_reduced_costs(task, duals, alike[start : start + step], tolls, with_objective and not task.maximises)
    held = task.holder == np.arange(len(arcs))
    at_ends = end_prices(task, duals, with_objective and task.maximises)
    return Vector.join(
        _least_cost(-prices.where(held), arcs.lower, arcs.capacity, arcs.label),
        _least_cost(at_ends, _least(task), task.ends.amount, lambda end: _end_name(task, end)),
    )


def _least_cost(rates: Vector, least: Vector, most: Vector, name: Callable[[int], str]) -> Vector:
    gains = rates < 0
    forbid(gains & most.unlimited, name, "has a price but no limit")
    return rates * most.finite().where(gains, least)


def _check_reduced_costs(task: RoutingTask, duals: Duals, alike: list[int], tolls: Vector, costed: bool) -> None:
    """For several commodities with the same costs at once, on a copy of the network for each."""
    network, costs, own = task.network, task.costs(alike[0]), [duals.potentials[commodity] for commodity in alike]
    arcs, count = network.arcs, len(network.nodes)
    copy, arc = np.repeat(np.arange(len(own)), len(arcs)), np.tile(np.arange(len(arcs)), len(own))
    tail, head = copy * count + arcs.tail[arc], copy * count + arcs.head[arc]
    require(all(is_valid(each.nodes, count) for each in own), "the potentials are not valid")
    terms = [tolls.take(arc), costs.finite().take(arc)] if costed else [tolls.take(arc)]
    for given, shares, at in (([p.split for p in own], arcs.ratio, tail), ([p.mix for p in own], arcs.mix, head)):
        if shares.any():
            parts = [Vector.full(len(arcs)) if part is None else part for part in given]
            require(all(is_valid(part, len(arcs)) for part in parts), "the share prices are not valid")
            share_prices, shared = Vector.join(*parts), shares.nonzero()[arc]
            means = (share_prices * shares.take(arc)).sum_by(at, len(own) * count).take(at)
            terms += [share_prices.where(shared), -means.where(shared)]
    potential = Vector.join(*(each.nodes for each in own))
    before, after = potential.take(tail), potential.take(head)
    rise = after - before
    better_way = sum(terms, (-abs(rise)).where(arcs.undirected[arc], rise))
    cheap = (settled(better_way, *terms, before, after) < 0) & ~costs.unlimited[arc]
    forbid(cheap, lambda at: _item_name(task, alike[copy[at]], arc[at]), "has a negative reduced cost")


def _check_ray(task: RoutingTask, ray: Flows) -> None:
    capacity, amount = task.network.arcs.capacity, task.ends.amount
    on_arcs = Vector.full(len(capacity)), capacity.where(capacity.unlimited)
    _check_within(task, ray, on_arcs, (Vector.full(len(amount)), amount.where(amount.unlimited)))
    terms = _objective_terms(task, ray)
    size = abs(ray.amount).sum() if task.maximises else abs(terms).sum()
    require(_sign(terms.sum(), size) < 0, "the ray improves nothing")


def _check_within(
    task: RoutingTask, flows: Flows, on_arcs: tuple[Vector, Vector], at_ends: tuple[Vector, Vector]
) -> None:
    network = task.network
    arcs, count = network.arcs, len(network.nodes)
    keys = flows.commodity * len(arcs) + flows.arc
    known = (flows.arc >= 0) & (flows.arc < len(arcs)) & (keys >= 0) & (flows.commodity < len(network.commodities))
    well_formed = is_valid(flows.amount, len(keys)) and bool(known.all() and (np.diff(keys) > 0).all())
    require(well_formed, "the flows are not valid")

    def item_name(item: int) -> str:
        return _item_name(task, flows.commodity[item], flows.arc[item])

    forbid((flows.amount < 0) & ~arcs.undirected[flows.arc], item_name, "goes against the arc")
    forbid(task.unit_costs(flows).unlimited, item_name, "uses an arc that is closed to it")
    loads = flows.loads(len(arcs)).sum_by(task.holder, len(arcs))
    forbid(settled(loads - on_arcs[0], loads) < 0, arcs.label, "is below its lower bound")
    forbid(settled(on_arcs[1] - loads, loads) < 0, arcs.label, "is above its capacity")

    places, sent, through, own = _balances(task, flows)
    stray = settled(sent, through).nonzero()
    stray[own] = False
    forbid(stray, lambda at: _place_name(task, *divmod(places[at], count)), "is out of balance")
    amounts, size = handled(task, flows), through.take(own)
    outside = (settled(amounts - at_ends[0], size) < 0) | (settled(at_ends[1] - amounts, size) < 0)
    forbid(outside, lambda end: _end_name(task, end), "does not keep to its amount")

    for shares, at in ((arcs.ratio, arcs.tail), (arcs.mix, arcs.head)):
        if shares.any():
            # The shares add up to 1, so if each arc in use carries its own then none is left out.
            groups = np.unique(flows.commodity * count + at[flows.arc], return_inverse=True)[1]
            totals, share = flows.amount.sum_by(groups, len(flows)).take(groups), shares.take(flows.arc)
            wrong = share.nonzero() & settled(flows.amount - share * totals, totals).nonzero()
            forbid(wrong, item_name, "does not carry its share")


def _balances(task: RoutingTask, flows: Flows) -> tuple[Indices, Vector, Vector, Indices]:
    """For each place (commodity and node) in use: its key, net outflow and total flow. Then the place of each end."""
    arcs, count, ends = task.network.arcs, len(task.network.nodes), task.ends
    keys = [flows.commodity * count + node[flows.arc] for node in (arcs.tail, arcs.head)]
    places, slots = np.unique(np.concatenate([*keys, ends.commodity * count + ends.node]), return_inverse=True)
    out, into, own = np.split(slots, [len(flows), 2 * len(flows)])
    amount, size = flows.amount, abs(flows.amount)
    net = amount.sum_by(out, len(places)) - amount.sum_by(into, len(places))
    return places, net, size.sum_by(out, len(places)) + size.sum_by(into, len(places)), own


def _item_name(task: RoutingTask, commodity: int, arc: int) -> str:
    return f"{task.network.commodities[commodity].name} on {task.network.arcs.label(arc)}"


def _place_name(task: RoutingTask, commodity: int, node: int) -> str:
    return f"{task.network.commodities[commodity].name} at {task.network.nodes.names[node]}"


def _end_name(task: RoutingTask, end: int) -> str:
    return _place_name(task, task.ends.commodity[end], task.ends.node[end])


def _sign(value: Number, size: Number) -> int:
    """0 for an approximate value that is negligible beside the size."""
    margin = TOLERANCE * size if isinstance(value, float) else 0
    return (value > margin) - (value < -margin)


def _is_exact(routing: Routing) -> bool:
    vectors: list[Vector | None] = [flows.amount for flows in (routing.flows, routing.ray) if flows is not None]
    if routing.duals:
        vectors.append(routing.duals.prices)
        vectors += [part for own in set(routing.duals.potentials) for part in (own.nodes, own.split, own.mix)]
    return all(vector is None or vector.is_exact for vector in vectors)

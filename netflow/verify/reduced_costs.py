"""The reduced costs that a set of prices gives. See ``netflow.model.solution`` for the signs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netflow.model.instance import Instance
from netflow.model.solution import Flows, Potentials, Prices
from netflow.model.vector import Indices, Mask, Vector, indices
from netflow.verify.margins import TOLERANCE, Margin, sizes
from netflow.verify.rejection import is_finite, require

_ARCS_AT_ONCE = 20_000


@dataclass(frozen=True)
class ReducedCosts:
    """In floats, a value within its margin of 0 is 0."""

    arcs: Vector
    """The lowest over the commodities, the two directions and the arcs of a bundle, whose first arc has it.

    UNLIMITED on the second arc of a bundle, and on an arc that is closed to every commodity."""
    terminals: Vector
    is_dearer: Mask
    """By item of the flows: whether its own reduced cost is above its arc's."""


def reduced_costs(instance: Instance, prices: Prices, with_costs: bool, margin: Margin, flows: Flows) -> ReducedCosts:
    """Commodities that share their costs and their potentials are priced once, and the rest in batches."""
    network, terminals = instance.network, instance.terminals
    require(len(prices.by_commodity) == instance.commodity_count, "a commodity has no potentials")
    distinct: dict[tuple[int, Potentials], int] = {}
    copy_of = indices(
        distinct.setdefault(key, len(distinct))
        for key in zip(instance.alike.tolist(), prices.by_commodity, strict=True)
    )
    copies, step = list(distinct), _ARCS_AT_ONCE // (len(network.arcs) + len(network.nodes) + 1) + 1
    costs = {first: instance.costs(first) for first, _ in copies}
    lowest, potentials, own, margins, terminal_order, item_order = None, [], [], [], [], []
    for start in range(0, len(copies), step):
        batch = _Batch(
            instance, [(costs[first], own) for first, own in copies[start : start + step]], with_costs, margin
        )
        lowest = batch.lowest if lowest is None else lowest.where(lowest < batch.lowest, batch.lowest)
        rows, copy = _members(copy_of[terminals.commodity] - start, step)
        terminal_order.append(rows)
        potentials.append(batch.potentials.take(copy * len(network.nodes) + terminals.node[rows]))
        rows, copy = _members(copy_of[flows.commodity] - start, step)
        item_order.append(rows)
        place = copy * len(network.arcs) + flows.arc[rows]
        own.append(batch.forward.take(place).where(flows.amount.take(rows) > 0, batch.backward.take(place)))
        margins.append(batch.margin[place])
    assert lowest is not None, "there is at least one commodity"

    order = np.argsort(np.concatenate(item_order), kind="stable")
    above = Vector.join(*own).take(order).finite() - lowest.take(instance.holder[flows.arc]).finite()
    is_dearer = above > 0 if above.is_exact else above.floats() > np.concatenate(margins)[order]
    potential = Vector.join(*potentials).take(np.argsort(np.concatenate(terminal_order), kind="stable"))
    at_terminals = potential * Vector(terminals.sign)
    at_terminals = (at_terminals - prices.value_price).where(terminals.is_sink != instance.conserves_flow, at_terminals)
    if not at_terminals.is_exact:
        at_terminals = at_terminals.where(sizes(at_terminals) > margin.beside(sizes(potential)))
    return ReducedCosts(lowest, at_terminals, is_dearer)


def _members(copy: Indices, count: int) -> tuple[Indices, Indices]:
    """The rows whose copy is in a batch of this size, and their copies."""
    rows = np.flatnonzero((copy >= 0) & (copy < count))
    return rows, copy[rows]


class _Batch:
    """Reduced costs on one copy of the network for each pair of costs and potentials, laid end to end."""

    def __init__(
        self, instance: Instance, copies: list[tuple[Vector, Potentials]], with_costs: bool, margin: Margin
    ) -> None:
        arcs, count = instance.network.arcs, len(instance.network.nodes)
        require(all(is_finite(own.nodes, count) for _, own in copies), "the potentials are not valid")
        offsets = count * np.arange(len(copies))[:, None]
        tail, head = (offsets + arcs.tail).ravel(), (offsets + arcs.head).ravel()
        self.potentials = Vector.join(*(own.nodes for _, own in copies))
        cost = Vector.join(*(cost for cost, _ in copies))
        cost = cost if with_costs else Vector(np.zeros(len(cost), dtype=np.int64), 1, cost.unlimited)
        gain = None if instance.conserves_flow else Vector.join(*[arcs.yield_] * len(copies))
        at_head = self.potentials.take(head)
        terms = [self.potentials.take(tail), at_head if gain is None else at_head * gain]
        rise = terms[1] - terms[0]
        splits, mixes = [own.split for _, own in copies], [own.mix for _, own in copies]
        for given, shares, at in ((splits, arcs.ratio, tail), (mixes, arcs.mix, head)):
            if shares.any():
                parts = [Vector.full(len(arcs)) if part is None else part for part in given]
                require(all(is_finite(part, len(arcs)) for part in parts), "the share prices are not valid")
                share = Vector.join(*[shares] * len(copies))
                price = Vector.join(*parts).where(share.nonzero())
                mean = (price * share).sum_by(at, len(self.potentials)).take(at).where(share.nonzero())
                if at is head and gain is not None:
                    price, mean = price * gain, mean * gain
                rise, terms = rise + price - mean, [*terms, price, mean]
        self.margin: NDArray[np.float64] = np.zeros(len(tail))
        if not rise.is_exact:
            self.margin = TOLERANCE * sizes(cost) + margin.beside(np.sum([sizes(term) for term in terms], axis=0))
        self.forward = self.backward = best = self._settled(cost + rise)
        if arcs.undirected.any():
            self.backward = self._settled(cost - rise)
            best = self.backward.where(np.tile(arcs.undirected, len(copies)) & (self.backward < best), best)
        is_shared = len(copies) > 1 or instance.bundles
        self.lowest = best.min_by(np.tile(instance.holder, len(copies)), len(arcs)) if is_shared else best

    def _settled(self, values: Vector) -> Vector:
        return values if values.is_exact else values.where(np.abs(values.floats()) > self.margin)

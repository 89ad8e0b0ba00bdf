"""Bundles as shares, for a method that takes shares but no capacity that two arcs have together.

Each unit on a bundled arc is assembled with a permit and then split from it again. The permits of a bundle go round
through one arc that has the bundle's capacity.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from netflow.model.instance import BUNDLES, PLAIN, SHARES, Instance
from netflow.model.network import ArcTable, NodeTable
from netflow.model.solution import Flows, Prices, Proof, Solution
from netflow.model.vector import Vector
from netflow.solving.lowering.base import Lowering


@dataclass(frozen=True)
class _WithPermits:
    instance: Instance
    original: Instance

    def lift(self, solution: Solution) -> Solution:
        """The original's arcs and nodes come first, so flows and prices are cut short."""
        arcs, nodes, proof = len(self.original.network.arcs), len(self.original.network.nodes), solution.proof

        def own_flows(flows: Flows | None) -> Flows | None:
            return None if flows is None else flows.take(flows.arc < arcs)

        def own_prices(prices: Prices | None) -> Prices | None:
            if prices is None:
                return None
            split, mix = (None if part is None else part[:arcs] for part in (prices.split, prices.mix))
            return Prices.of(prices.potentials[:nodes], prices.value_price, split, mix)

        cost, value, conflict = map(own_prices, (proof.cost_prices, proof.value_prices, proof.conflict))
        proof = Proof(cost, value, conflict, own_flows(proof.endless), arcs)
        return replace(solution, flows=own_flows(solution.flows), proof=proof)


def _with_permits(instance: Instance) -> _WithPermits:
    network, count = instance.network, len(instance.bundles)
    kinds = ("permits out", "permits back", "gate", "opposite gate")
    nodes = network.nodes.followed_by(NodeTable.of(f"{kind} {number}" for kind in kinds for number in range(count)))
    issued, returned, *gates = np.split(np.arange(len(network.nodes), len(nodes)), len(kinds))
    old, (firsts, seconds), half = network.arcs, np.array(instance.bundles).T, Vector.full(count, Fraction(1, 2))
    head = old.head.copy()
    head[firsts], head[seconds] = gates
    arcs = replace(old, head=head, mix=old.mix.where(head == old.head, Fraction(1, 2)))
    arcs = arcs.followed_by(ArcTable.of(nodes.names, returned, issued, capacity=old.capacity.take(firsts)))
    for gate, bundled in zip(gates, (firsts, seconds), strict=True):
        arcs = arcs.followed_by(ArcTable.of(nodes.names, issued, gate, mix=half))
        for destination in (old.head[bundled], returned):
            arcs = arcs.followed_by(ArcTable.of(nodes.names, gate, destination, ratio=half))
    return _WithPermits(replace(instance, network=replace(network, nodes=nodes, arcs=arcs), bundles=()), instance)


LOWERING = Lowering("Permits", frozenset({BUNDLES}), keeps=PLAIN | SHARES, needs=SHARES, build=_with_permits)

"""A recipe as an assembly node with yields.

The ingredients of a node go to a new node, in front of it. There each is counted in the units of product that it is
enough for, so they must arrive in equal shares, and their total divided by their number is what is made.
"""

from dataclasses import replace

import numpy as np

from netflow.model.instance import AMOUNTS, COMMODITIES, OVER_TIME, PLAIN, RECIPES, SHARES, SITES, YIELDS, Instance
from netflow.model.network import ArcTable
from netflow.model.numbers import divide
from netflow.model.vector import Vector
from netflow.solving.lowering.base import Lowered, Lowering, beside, rebuilt
from netflow.solving.lowering.origins import Origins, Part


def _as_assembly_nodes(instance: Instance) -> Lowered:
    network, arcs = instance.network, instance.network.arcs
    uses, counts = arcs.per_unit.nonzero(), network.ingredient_counts
    makers = np.flatnonzero(counts)
    nodes, kitchens = beside(network.nodes, makers, "recipe")
    head = arcs.head.copy()
    head[uses] = kitchens[np.searchsorted(makers, head[uses])]
    share = Vector.of(divide(1, count or 1) for count in counts.tolist())
    enough_for = Vector.of(divide(1, amount or 1) for amount in arcs.per_unit)
    arcs = replace(
        arcs,
        head=head,
        mix=arcs.mix.where(~uses, share.take(arcs.head)),
        yield_=arcs.yield_ * enough_for,
        per_unit=Vector.full(len(arcs)),
    ).followed_by(ArcTable.of(nodes.names, kitchens, makers, yield_=share.take(makers)))
    origins = Origins.same(instance).with_nodes(makers).with_arcs(Part.LINK, makers)
    return Lowered(rebuilt(instance, nodes, arcs, instance.terminals), origins)


_KEPT = PLAIN | SHARES | YIELDS | SITES | AMOUNTS | OVER_TIME | {COMMODITIES}
LOWERING = Lowering("Recipes", RECIPES, _KEPT, needs=SHARES | YIELDS, build=_as_assembly_nodes)

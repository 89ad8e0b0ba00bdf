"""Seeded distribution networks in which flow can usually get through, so that the shares matter to the answer."""

import math
import random
from fractions import Fraction

from netflow import Arc, Network, Node


def network(seed, lower_bounds=True):
    """With cycles, loops, parallel arcs, chains of split nodes, nodes that also assemble, and several terminals."""
    rng = random.Random(seed)
    count, top, parts = rng.randint(6, 14), rng.choice([3, 20]), rng.choice([1, 4])
    ends = [(rng.randrange(node), node) for node in range(1, count)]
    ends += [(node, rng.randint(node + 1, count - 1)) for node in range(count - 1)]
    ends += [(rng.randrange(count), rng.randrange(count)) for _ in range(rng.randint(0, count))]
    splits = rng.sample(range(count - 1), rng.randint(1, count // 3))
    assemblies = rng.sample(range(1, count), rng.choice([0, 0, 1, 2]))
    ends += [(node, rng.randint(node + 1, count - 1)) for node in splits]
    weights = [(rng.randint(1, parts), rng.randint(1, parts)) for _ in ends]

    def share(arc, side, nodes):
        family = [weight[side] for weight, pair in zip(weights, ends, strict=True) if pair[side] == ends[arc][side]]
        return Fraction(weights[arc][side], sum(family)) if ends[arc][side] in nodes else 0

    arcs = []
    for arc, (tail, head) in enumerate(ends):
        capacity = math.inf if rng.random() < 0.15 else rng.randint(1, top) * (3 if tail == 0 else 1)
        undirected = rng.random() < 0.1 and not {tail, head} & {*splits, *assemblies}
        lower = Fraction(1, 4) if rng.random() < 0.05 and lower_bounds and not undirected else 0
        shares = {"ratio": share(arc, 0, splits), "mix": share(arc, 1, assemblies)}
        arcs.append(Arc(f"n{tail}", f"n{head}", capacity, lower, undirected=undirected, **shares))
    roles = ["source", rng.choice([None, "source"]), *[None] * (count - 4), rng.choice([None, "sink"]), "sink"]
    limits = [{"source": top, "sink": -top, None: 0}[role] * (rng.random() < 0.3) for role in roles]
    return Network.build(arcs, [Node(f"n{i}", limits[i], roles[i]) for i in range(count)])

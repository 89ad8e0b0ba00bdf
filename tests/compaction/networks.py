"""Seeded networks that give the rules plenty to do: chains, parallels, groups, returns and cycles."""

import math
import random
from dataclasses import replace
from fractions import Fraction

from netflow import Arc, Commodity, Network, Node


def tangle(seed, *features):
    """Features: costs, cost2, lower, supplies, time, undirected, commodities; "open" leaves out the roles."""
    rng = random.Random(seed)
    sources, sinks = ([f"{kind}{i}" for i in range(rng.choice([1, 1, 2, 3]))] for kind in "st")
    ends = [(source, rng.choice(sinks)) for source in sources] + [(rng.choice(sources), sink) for sink in sinks]
    inner = []
    for number in range(rng.randint(1, 9)):
        tail, head = ends.pop(rng.randrange(len(ends)))
        inner.append(node := f"n{number}")
        ends += [(tail, node), (node, head)]
        heads, tails = inner + sinks, inner + sources
        options = [(node, rng.choice(heads)), (node, rng.choice(sinks)), (rng.choice(tails), node), (node, head)]
        options += [(tail, node), (rng.choice(sources), node), (node, tail), (head, node), (node, node)]
        ends += rng.choices(options, [3, 4, 2, 2, 1, 2, 1, 1, 0.5], k=rng.choice([0, 1, 1, 2]))
    arcs = _with_shares(rng, [_arc(rng, *pair, features) for pair in ends], inner, sources + sinks)
    if "undirected" in features:
        shared = {arc.tail for arc in arcs if arc.ratio} | {arc.head for arc in arcs if arc.mix}
        arcs = [_undirected(rng, arc) if shared.isdisjoint((arc.tail, arc.head)) else arc for arc in arcs]
    amount = (lambda: rng.randint(1, 3)) if "supplies" in features else (lambda: 0)
    nodes = [Node(name, 2 * amount(), "source") for name in sources] + [Node(name, -amount(), "sink") for name in sinks]
    nodes += [Node(name, storage=3, holding_cost=1) for name in inner if "time" in features and rng.random() < 0.15]
    commodities = [
        Commodity(name, {tail: 2}, {head: 2}, {rng.randrange(len(arcs)): rng.choice([0, 7, math.inf])})
        for name, tail, head in (("red", sources[0], sinks[0]), ("blue", rng.choice(inner), sinks[-1]))
        if "commodities" in features
    ]
    return Network.build(arcs, [] if "open" in features else nodes, commodities)


def _arc(rng, tail, head, features):
    def sometimes(feature, chance, *values):
        return rng.choice(values) if feature in features and rng.random() < chance else 0

    return Arc(
        tail,
        head,
        math.inf if rng.random() < 0.15 else Fraction(rng.randint(2, 40), 2),
        lower=sometimes("lower", 0.12, Fraction(1, 2), 1),
        cost=sometimes("costs", 0.6, 1, 1, 2, 5, -1),
        cost2=sometimes("cost2", 0.4, 1, 3),
        transit_time=sometimes("time", 0.3, 1, 1, 2),
    )


def _undirected(rng, arc):
    if arc.lower or arc.cost < 0 or rng.random() < 0.2:
        return arc
    tail, head = rng.sample([arc.tail, arc.head], 2)
    return replace(arc, tail=tail, head=head, undirected=True)


def _with_shares(rng, arcs, inner, terminals):
    chances = rng.choice([(0.7, 0), (0, 0.7), (0.35, 0.35), (0.2, 0.2), (0, 0)])
    for column, end, chance in zip(("ratio", "mix"), ("tail", "head"), chances, strict=True):
        for node in inner + terminals:
            if rng.random() < (chance if node in inner else chance / 5):
                parts = {i: rng.randint(1, 3) for i, arc in enumerate(arcs) if getattr(arc, end) == node}
                for i, part in parts.items():
                    arcs[i] = replace(arcs[i], **{column: Fraction(part, sum(parts.values()))})
    return arcs

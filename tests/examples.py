"""Networks for tests: the files in tests/networks, and seeded random ones."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from hypothesis import strategies as st

import netflow
from netflow import Arc, Network, Node

FOLDER = Path(__file__).parent / "networks"

# Hypothesis likes to draw the constants in our source. None lies in this range, so no edit there changes the seeds.
_FAR = 3**30
seeds = st.integers(_FAR, _FAR + 2**32).map(lambda drawn: drawn - _FAR)


def files(name):
    """The file of that name, or its arc and node tables."""
    return sorted(path for ending in ("", "_arcs", "_nodes") if (path := FOLDER / f"{name}{ending}.csv").exists())


def load(name):
    return netflow.read(*files(name))


def random_network(seed, problem, *, shares=False, most_nodes=9):
    """A mixture of every awkward feature. Small ranges make ties, and so degenerate pivots, common.

    Supplies and lower bounds are mostly taken from a hidden flow, so that most networks are feasible.
    """
    rng = random.Random(seed)
    count, top = rng.randint(2, most_nodes), rng.choice([1, 2, 9, 50])
    unit, price = (rng.choice([1, 1, Fraction(1, 10), Fraction(2, 3)]) for _ in range(2))
    unlimited, negative, bounded, undirected = (rng.choice([0, 0.2, 0.5]) for _ in range(4))
    arcs, net = [], [0] * count
    for _ in range(rng.randint(1, 4 * count)):
        tail, head = rng.randrange(count), rng.randrange(count)
        capacity = rng.randint(0, top)
        hidden = rng.choice([0, capacity, rng.randint(0, capacity)])
        lower = rng.randint(0, hidden) if rng.random() < bounded else 0
        cost = rng.randint(-top if rng.random() < negative else 0, top)
        both_ways = not shares and not lower and cost >= 0 and rng.random() < undirected
        limit = math.inf if rng.random() < unlimited else capacity * unit
        arcs.append(Arc(f"n{tail}", f"n{head}", limit, lower * unit, cost * price, undirected=both_ways))
        net[tail] += hidden
        net[head] -= hidden
    nodes = _with_supplies(rng, net, unit) if problem == "min-cost" else _with_roles(rng, count, top * unit)
    return Network.build(with_shares(rng, arcs) if shares else arcs, nodes)


def _with_supplies(rng, net, unit):
    for _ in range(rng.choice([0, 0, 1, 2])):
        net[rng.randrange(len(net))] += rng.randint(1, 3)
    if rng.random() < 0.25:
        net[rng.randrange(len(net))] -= rng.randint(1, 3)
    open_ended = [amount >= 0 and rng.random() < 0.05 for amount in net]
    return [Node(f"n{i}", role="source") if open_ended[i] else Node(f"n{i}", x * unit) for i, x in enumerate(net)]


def _with_roles(rng, count, limit):
    roles = ["source", *rng.choices([None, "source", "sink"], [8, 1, 1], k=count - 2), "sink"]
    signs = {"source": 1, "sink": -1, None: 0}
    return [Node(f"n{i}", signs[role] * limit * (rng.random() < 0.25), role) for i, role in enumerate(roles)]


def with_shares(rng, arcs):
    """Makes some nodes split nodes and some assembly nodes."""
    arcs = list(arcs)
    for column, end in (("ratio", "tail"), ("mix", "head")):
        for node in sorted({getattr(arc, end) for arc in arcs}):
            if rng.random() < 0.2:
                parts = {i: rng.randint(1, 4) for i, arc in enumerate(arcs) if getattr(arc, end) == node}
                for i, part in parts.items():
                    arcs[i] = replace(arcs[i], **{column: Fraction(part, sum(parts.values()))})
    return arcs

"""Seeded networks with several commodities, and their answer from SciPy, written from the problems' definitions."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from netflow import Arc, Commodity, Network, Node
from tests.examples import with_shares
from tests.oracle import optimum

MIN_COST, MAX_FLOW = PROBLEMS = ("multicommodity-min-cost", "multicommodity-max-flow")


def random_commodities(seed, problem, *, shares=False, most_nodes=7):
    """Every awkward feature, each in some of the networks. A ring, which most have, keeps many of them feasible."""
    rng = random.Random(seed)
    names = [f"n{i}" for i in range(rng.randint(3, most_nodes))]
    top, unit = rng.choice([2, 9, 40]), rng.choice([1, 1, Fraction(1, 10), Fraction(2, 3)])
    unlimited, negative, bounded, undirected, own = (rng.choice([0, 0, 0.15, 0.4]) for _ in range(5))
    pairs = list(zip(names, names[1:] + names[:1], strict=True)) if rng.random() < 0.8 else []
    pairs += [(rng.choice(names), rng.choice(names)) for _ in range(rng.randint(1, 3 * len(names)))]
    arcs = []
    for tail, head in pairs:
        capacity = math.inf if rng.random() < unlimited else rng.randint(0, 3 * top) * unit
        lower = min(capacity, rng.randint(0, top) * unit) if rng.random() < bounded / 2 else 0
        cost = rng.randint(-top if rng.random() < negative else 0, top) * unit
        both_ways = not shares and not lower and cost >= 0 and rng.random() < undirected
        arcs.append(Arc(tail, head, capacity, lower, cost, undirected=both_ways))

    def commodity(name):
        ends = rng.sample(names, rng.choice([2, 2, rng.randint(2, len(names))]))
        cut = rng.randint(1, len(ends) - 1)
        sinks = {end: rng.randint(0, top) * unit for end in ends[cut:]}
        share = Fraction(sum(sinks.values())) / cut
        sources = {end: share * rng.choice([1, 1, 1, 2]) if rng.random() < 0.85 else math.inf for end in ends[:cut]}
        if problem == MAX_FLOW and rng.random() < 0.5:
            sources, sinks = dict.fromkeys(sources, rng.choice([top, math.inf])), dict.fromkeys(sinks, math.inf)
        costs = {
            i: rng.choice([math.inf, 0, top, 1 if arc.undirected or not negative else -1])
            for i, arc in enumerate(arcs)
            if rng.random() < own
        }
        return Commodity(name, sources, sinks, costs)

    commodities = [commodity(f"k{k}") for k in range(rng.randint(1, 4))]
    if rng.random() < 0.3:
        commodities.append(replace(commodities[0], name="twin"))
    return Network.build(with_shares(rng, arcs) if shares else arcs, map(Node, names), commodities)


def expected(network, problem):
    """The status and the objective. For each commodity: each arc forwards, each backwards, each node's net outflow."""
    arcs, names = list(network.arcs), network.nodes.names
    m, n = len(arcs), len(names)
    leaving, entering = (np.array([[getattr(a, end) == v for a in arcs] for v in names], float) for end in _ENDS)
    block = [np.hstack([leaving - entering, entering - leaving, -np.eye(n)])]
    for j, arc in enumerate(arcs):
        for share, group in ((arc.ratio, leaving[names.index(arc.tail)]), (arc.mix, entering[names.index(arc.head)])):
            if share:
                block.append([np.concatenate([np.eye(m)[j] - float(share) * group, np.zeros(m + n)])])
    bounds, cost = [], []
    for commodity in network.commodities:
        own = [float(commodity.costs.get(j, arc.cost)) for j, arc in enumerate(arcs)]
        bounds += [(0, math.inf if c < math.inf else 0) for c in own]
        bounds += [(0, math.inf if c < math.inf and arc.undirected else 0) for c, arc in zip(own, arcs, strict=True)]
        for name in names:
            demand = float(commodity.sinks.get(name, 0))
            bounds.append((-demand, float(commodity.sources.get(name, -demand if problem == MIN_COST else 0))))
        if problem == MIN_COST:
            cost += [c if c < math.inf else 0 for c in own] * 2 + [0] * n
        else:
            cost += [0] * 2 * m + [name in commodity.sinks for name in names]
    balance = np.kron(np.eye(len(network.commodities)), np.vstack(block))
    load = np.tile(np.hstack([np.eye(m), np.eye(m), np.zeros((m, n))]), len(network.commodities))
    limits = np.array([float(arc.capacity) for arc in arcs] + [-float(arc.lower) for arc in arcs])
    finite = np.isfinite(limits)
    program = {"A_ub": np.vstack([load, -load])[finite], "b_ub": limits[finite], "bounds": bounds}
    program |= {"A_eq": balance, "b_eq": np.zeros(len(balance))}
    status, least = optimum(np.array(cost, dtype=float), **program)
    return status, least if least is None or problem == MIN_COST else -least


_ENDS = ("tail", "head")


def assert_agrees(result):
    status, objective = expected(result.network, result.problem)
    assert result.status == status
    if status == "optimal":
        assert float(result.objective) == pytest.approx(objective, rel=1e-6, abs=1e-6)
    if status == "infeasible" and result.problem == MIN_COST:
        _, most = expected(result.network, MAX_FLOW)
        demand = sum(sum(commodity.sinks.values()) for commodity in result.network.commodities)
        assert result.fraction_that_fits == (None if most is None else pytest.approx(most / float(demand), abs=1e-6))

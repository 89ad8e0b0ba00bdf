"""Random networks with two costs, and their corners by a search of its own on SciPy."""

import math
import random
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import netflow
from netflow import Arc, Network, Node
from netflow.frontier import candidate_list, solving
from netflow.verify import floors
from tests.examples import random_network, with_shares
from tests.oracle import minimise
from tests.time_oracle import TimedProgram, random_timed_network


def tied_network(seed, *, timed=False, shares=False):
    """Dense, with costs from 0 to 3 at most: many corners, many ties, many free arcs. A dear arc keeps it feasible."""
    rng = random.Random(seed)
    count, top, amount = rng.randint(3, 7), rng.randint(1, 3), rng.randint(2, 9)
    arcs = [
        Arc(
            f"n{rng.randrange(count - 1)}",
            f"n{rng.randrange(1, count)}",
            rng.randint(1, 3),
            cost=rng.randint(0, top),
            cost2=rng.randint(0, top),
            transit_time=rng.randint(0, 2) * timed,
        )
        for _ in range(6 * count)
    ]
    arcs = with_shares(rng, [arc for arc in arcs if arc.tail != arc.head]) if shares else arcs
    arcs += [Arc("s", "n0"), Arc(f"n{count - 1}", "t"), Arc("s", "t", cost=12, cost2=12)]
    nodes = [Node("s", amount, storage=amount * timed, holding_cost=rng.randint(0, 1) * timed), Node("t", -amount)]
    return Network.build(arcs, nodes), rng.randint(1, 4) if timed else None


def awkward_network(seed, problem, *, timed=False, shares=False):
    """With lower bounds, fractions, negative costs, loops and undirected arcs. It may be infeasible or unbounded."""
    if timed:
        network, horizon = random_timed_network(seed, problem, shares=shares, undirected=shares)
    else:
        network, horizon = random_network(seed, problem, shares=shares), None
    rng = random.Random(-seed)
    least = rng.choice([0, 0, -2])
    arcs = [replace(arc, cost2=rng.randint(0 if arc.undirected else least, 4) / 2) for arc in network.arcs]
    nodes = list(network.nodes)
    if problem == "min-cost" and not any(node.supply < 0 for node in nodes):
        arcs, nodes = [*arcs, Arc("s", "t")], [*nodes, Node("s", 1), Node("t", -1)]
    return Network.build(arcs, nodes, cost2_name="CO2"), horizon


def solve(network, problem="min-cost", **options):
    if problem != "min-cost":
        options |= {f"{role}s": [n.name for n in network.nodes if n.role == role] for role in ("source", "sink")}
    return netflow.solve(network, "frontier", **options)


@contextmanager
def as_if_large():
    """The parametric simplex takes over at once with a short list of arcs, and the check looks only at near arcs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solving, "EXACT_FIRST_ARCS", 0)
        patch.setattr(candidate_list, "PIVOTS", 2)
        patch.setattr(floors, "SPLIT_FROM_ARCS", 0)
        patch.setattr(floors, "_LEAST_BETWEEN_SPLITS", 0)
        yield


def expected_corners(network, problem, horizon):
    """The status and the corners. A static network is one of a single period."""
    program = TimedProgram(network, problem, horizon or 0)
    rows, totals, costs = list(program.rows), program.totals, np.array([program.cost, program.cost2])
    if problem != "min-cost":
        status, negated = minimise(-np.array(program.sent), rows, totals, program.bounds)
        if status != "optimal":
            return status, []
        rows, totals = [*rows, program.sent], [*totals, -negated]
    for cost in costs:
        if (status := minimise(cost, rows, totals, program.bounds)[0]) != "optimal":
            return status, []

    def cheapest(cost, **limit):
        flows = linprog(cost, A_eq=np.array(rows), b_eq=totals, bounds=program.bounds, **limit).x
        return None if flows is None else costs @ flows

    def best(weights, then):
        """Among the best under ``weights``, the best under the criterion ``then``: always a corner."""
        least = weights @ cheapest(weights @ costs)
        tries = (cheapest(costs[then], A_ub=[weights @ costs], b_ub=[least + slack]) for slack in (1e-10, 1e-9, 1e-8))
        return next(point for point in tries if point is not None)

    def between(left, right):
        weights = np.array([left[1] - right[1], right[0] - left[0]]) / math.dist(left, right)
        found = best(weights, 0)
        return [] if weights @ (left - found) < 1e-6 else [*between(left, found), found, *between(found, right)]

    first, last = best(np.array([1, 0]), 1), best(np.array([0, 1]), 0)
    return "optimal", [first] if math.dist(first, last) < 1e-5 else [first, *between(first, last), last]


def assert_corners(result, expected):
    assert (result.status, len(result.points)) == (expected[0], len(expected[1]))
    assert np.array(result.points, dtype=float) == pytest.approx(np.array(expected[1]), rel=1e-6, abs=1e-4)

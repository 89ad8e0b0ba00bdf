"""An independent answer from SciPy, written from the problems' definitions and using none of netflow's solving code."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import linprog


class Expected(NamedTuple):
    status: str
    objective: float | None = None
    flow_value: float | None = None


def minimise(cost, rows, totals, bounds):
    """The status and the optimum, where each row must equal its total."""
    return optimum(cost, A_eq=np.array(rows), b_eq=totals, bounds=bounds)


def optimum(cost, **program):
    """After a failure, feasibility is asked on its own, since presolve can confuse infeasible and unbounded."""
    if (solved := linprog(cost, **program)).status == 0:
        return "optimal", solved.fun
    return "unbounded" if linprog(np.zeros(len(cost)), **program).status == 0 else "infeasible", None


def node_bounds(network, problem):
    """Bounds on each node's net outflow. For the maximum flows, the network must give roles."""
    for node in network.nodes:
        limit = abs(float(node.supply)) or math.inf
        if problem != "min-cost":
            yield {"source": (0, limit), "sink": (-limit, 0), None: (0, 0)}[node.role]
        elif node.supply > 0 or node.role == "source":
            yield (0, limit)
        else:
            yield (float(node.supply), float(node.supply))


def program(network, problem):
    """Rows that equal 0, and bounds. Variables: each arc forwards, each arc backwards, each node's net outflow."""
    arcs, nodes = list(network.arcs), list(network.nodes)
    m, width = len(arcs), 2 * len(arcs) + len(nodes)
    bounds = [(float(arc.lower), float(arc.capacity)) for arc in arcs]
    bounds += [(0, float(arc.capacity) if arc.undirected else 0) for arc in arcs]
    bounds += node_bounds(network, problem)
    rows = []
    for i, node in enumerate(nodes):
        leaving = np.array([arc.tail == node.name for arc in arcs], dtype=float)
        entering = np.array([arc.head == node.name for arc in arcs], dtype=float)
        rows.append(np.concatenate([leaving - entering, entering - leaving, -np.eye(len(nodes))[i]]))
        for j, arc in enumerate(arcs):
            for share, group in ((arc.ratio, leaving), (arc.mix, entering)):
                if share and group[j]:
                    rows.append(np.concatenate([np.eye(m)[j] - float(share) * group, np.zeros(width - m)]))
    return rows, bounds


def least_added_capacity(network, problem):
    """A second, unlimited copy of every arc variable is all that costs. None if that does not help."""
    rows, bounds = program(network, problem)
    arcs = list(network.arcs)
    extra = [(0, math.inf)] * len(arcs) + [(0, math.inf if arc.undirected else 0) for arc in arcs]
    rows = [np.concatenate([row, row[: len(extra)]]) for row in rows]
    return minimise([0] * len(bounds) + [1] * len(extra), rows, [0] * len(rows), bounds + extra)[1]


def expected(network, problem):
    arcs, nodes = list(network.arcs), list(network.nodes)
    rows, bounds = program(network, problem)
    m, totals = len(arcs), [0.0] * len(rows)
    cost = [float(arc.cost) for arc in arcs] * 2 + [0] * len(nodes)
    if problem == "min-cost":
        status, least = minimise(cost, rows, totals, bounds)
        return Expected(status, least, None if least is None else -sum(min(float(n.supply), 0) for n in nodes))
    sent = np.array([0] * 2 * m + [node.role == "source" for node in nodes], dtype=float)
    status, negated = minimise(-sent, rows, totals, bounds)
    if status != "optimal":
        return Expected(status)
    if problem == "max-flow":
        return Expected(status, -negated, -negated)
    status, least = minimise(cost, [*rows, sent], [*totals, -negated], bounds)
    return Expected(status, least, None if least is None else -negated)


def assert_agrees(result):
    want = expected(result.network, result.problem)
    assert result.status == want.status
    if want.status == "optimal":
        assert float(result.objective) == pytest.approx(want.objective, rel=1e-6, abs=1e-6)
        assert float(result.flow_value) == pytest.approx(want.flow_value, rel=1e-6, abs=1e-6)

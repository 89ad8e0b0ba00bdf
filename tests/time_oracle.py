"""Flows over time by the definition: one variable for each arc and period, with no pruning and no expanded network."""

import math
import random
from collections import defaultdict
from dataclasses import replace

import numpy as np

from netflow import Network
from tests.examples import random_network
from tests.oracle import Expected, minimise, node_bounds


def random_timed_network(seed, problem, *, shares=False, undirected=True):
    """A network and a horizon."""
    rng = random.Random(seed)
    static, horizon = random_network(seed, problem, shares=shares, most_nodes=5), rng.randint(0, 5)
    keep_lower = rng.random() < 0.3
    arcs = [
        replace(
            arc,
            lower=arc.lower if keep_lower else 0,
            cost2=rng.randint(0, 3),
            transit_time=rng.choice([0, 1, 1, 2]),
            period=rng.randint(0, 3) if not (arc.ratio or arc.mix) and rng.random() < 0.15 else None,
            undirected=arc.undirected and undirected,
        )
        for arc in static.arcs
    ]
    stores = [0, 0, 0, 1, math.inf] if rng.random() < 0.6 else [0]
    nodes = [replace(node, storage=rng.choice(stores), holding_cost=rng.randint(-1, 2)) for node in static.nodes]
    return Network.build(arcs, nodes), horizon


class TimedProgram:
    """``rows @ x = totals`` within ``bounds``; ``cost``, ``cost2`` and ``sent`` are vectors over x."""

    def __init__(self, network, problem, horizon):
        self.bounds, self.cost, self.cost2, self.sent = [], [], [], []
        equations, balance = [], defaultdict(lambda: defaultdict(float))
        groups, shared = defaultdict(list), []
        for arc in network.arcs:
            for t in range(horizon - arc.transit_time + 1):
                if arc.period not in (None, t):
                    continue
                both = []
                for tail, head in [(arc.tail, arc.head), (arc.head, arc.tail)][: 1 + arc.undirected]:
                    both.append(x := self._variable(arc.lower, arc.capacity, arc.cost, arc.cost2))
                    balance[tail, t][x] += 1
                    balance[head, t + arc.transit_time][x] -= 1
                    for group, share in ((("out", tail, t), arc.ratio), (("in", head, t + arc.transit_time), arc.mix)):
                        groups[group].append(x)
                        shared += [(x, float(share), group)] if share else []
                if arc.undirected:
                    equations.append({**dict.fromkeys(both, 1), self._variable(0, arc.capacity): -1})
        for x, share, group in shared:
            equations.append({other: (other == x) - share for other in groups[group]})
        for node, (low, high) in zip(network.nodes, node_bounds(network, problem), strict=True):
            for t in range(horizon if node.storage else 0):
                x = self._variable(0, node.storage, node.holding_cost)
                balance[node.name, t][x] += 1
                balance[node.name, t + 1][x] -= 1
            every_period = low < 0 or (high == math.inf and problem != "min-cost")
            total = {self._variable(low, high, sent=high > 0): -1}
            for t in range(horizon + 1 if every_period else 1):
                x = self._variable(-math.inf, 0) if low < 0 else self._variable(0, math.inf)
                balance[node.name, t][x] -= 1
                total[x] = 1
            equations.append(total)
        self.rows = np.zeros((len(equations) + len(balance), len(self.bounds)))
        for row, equation in zip(self.rows, [*equations, *balance.values()], strict=True):
            row[list(equation)] = list(equation.values())
        self.totals = [0.0] * len(self.rows)

    def _variable(self, lower, upper, cost=0, cost2=0, sent=False):
        self.bounds.append((float(lower), float(upper)))
        self.cost.append(float(cost))
        self.cost2.append(float(cost2))
        self.sent.append(float(sent))
        return len(self.bounds) - 1


def expected_over_time(network, problem, horizon):
    program = TimedProgram(network, problem, horizon)
    rows, totals = list(program.rows), program.totals
    if problem != "min-cost":
        status, negated = minimise(-np.array(program.sent), rows, totals, program.bounds)
        if status != "optimal" or problem == "max-flow":
            return Expected(status, None if negated is None else -negated)
        rows, totals = [*rows, program.sent], [*totals, -negated]
    return Expected(*minimise(program.cost, rows, totals, program.bounds))

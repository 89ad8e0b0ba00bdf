"""The textbook methods beside NetworkX's nearest ones, on 300 nodes and 1,000 arcs.

Run with ``python -m benchmarks.textbook``. Times are CPU times, the best of a few runs, added up over the networks.
netflow's include posing the problem and checking the answer. Neither side's include building the network.
"""

import random
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
from networkx.algorithms import flow

import netflow
from benchmarks.timing import least_cpu
from netflow import Arc, Network, Node
from netflow.model.network import Role
from netflow.solving.methods import MatrixKind, Method

NODES, ARCS, ENDS, SEEDS = 300, 1_000, 15, (1, 2, 3)
SOURCE, SINK = "0", str(NODES - 1)


def arcs(seed: int) -> list[Arc]:
    """Random, with no parallels. The source and the sink have many arcs, so the cut lies inside the network."""
    rng = random.Random(seed)
    pairs = dict.fromkeys(pair for node in range(1, ENDS + 1) for pair in ((0, node), (NODES - 1 - node, NODES - 1)))
    pairs |= dict.fromkeys((node, rng.randrange(1, node)) for node in range(2, NODES - 1))
    while len(pairs) < ARCS:
        tail, head = rng.sample(range(1, NODES - 1), 2)
        pairs[tail, head] = None
    return [
        Arc(str(tail), str(head), rng.randint(1, 1_000) * (3 if place < 2 * ENDS else 1), cost=rng.randint(1, 100))
        for place, (tail, head) in enumerate(pairs)
    ]


def pair(seed: int) -> tuple[Network, Any]:
    """The same network for both. Its supply is the most that can flow."""
    graph: Any = nx.DiGraph()
    graph.add_edges_from((arc.tail, arc.head, {"capacity": arc.capacity, "weight": arc.cost}) for arc in arcs(seed))
    most = nx.maximum_flow_value(graph, SOURCE, SINK)
    nx.set_node_attributes(graph, {SOURCE: -most, SINK: most}, "demand")
    return Network.build(arcs(seed), [Node(SOURCE, most), Node(SINK, -most)]), graph


def matrix_pair(seed: int, is_assignment: bool) -> tuple[Network, Any]:
    """Half of the nodes supply and half demand. Some allowed pairs make a plan, and the rest are random."""
    rng, size = random.Random(seed), NODES // 2
    plan = {
        (row, column): 1 if is_assignment else rng.randint(1, 100)
        for _ in range(1 if is_assignment else 2)
        for row, column in enumerate(rng.sample(range(size), size))
    }
    while len(plan) < ARCS:
        plan.setdefault((rng.randrange(size), rng.randrange(size)), 0)
    lanes = [Arc(f"r{row}", f"c{column}", cost=rng.randint(1, 100)) for row, column in plan]
    supply = Counter[str]()
    for lane, amount in zip(lanes, plan.values(), strict=True):
        supply.update({lane.tail: amount, lane.head: -amount})
    graph: Any = nx.DiGraph()
    graph.add_nodes_from((name, {"demand": -amount}) for name, amount in supply.items())
    graph.add_edges_from((lane.tail, lane.head, {"weight": lane.cost}) for lane in lanes)
    return Network.build(lanes, map(Node, supply, supply.values())), graph


def peer(function: Callable[..., Any], graph: Any, problem: str) -> Any:
    return function(graph)[0] if problem == "min-cost" else function(graph, SOURCE, SINK).graph["flow_value"]


CONTESTS: tuple[tuple[str, str, Any], ...] = (
    ("ford-fulkerson", "max-flow", flow.edmonds_karp),
    ("edmonds-karp", "max-flow", flow.edmonds_karp),
    ("dinic", "max-flow", flow.dinitz),
    ("push-relabel", "max-flow", flow.preflow_push),
    ("successive-shortest-paths", "min-cost", flow.capacity_scaling),
    ("cycle-cancelling", "min-cost", flow.network_simplex),
    ("tableau-north-west", "min-cost", flow.network_simplex),
    ("tableau-least-cost", "min-cost", flow.network_simplex),
    ("tableau-vogel", "min-cost", flow.network_simplex),
    ("hungarian", "min-cost", flow.network_simplex),
)


def main() -> None:
    pairs = [pair(seed) for seed in SEEDS]
    print(
        f"{len(SEEDS)} networks of {NODES} nodes and {ARCS:,} arcs. Target: within 5 times NetworkX {nx.__version__}."
    )
    print(f"{'method':<26} {'ms':>6}  {'NetworkX':<17} {'ms':>6} {'times':>6}")
    for method, problem, function in CONTESTS:
        ours = theirs = 0.0
        kind = Method(method).spec.matrix
        for network, graph in [matrix_pair(seed, kind is MatrixKind.ASSIGNMENT) for seed in SEEDS] if kind else pairs:
            asked = (
                network
                if problem == "min-cost"
                else Network.build(network.arcs, [Node(SOURCE, role=Role.SOURCE), Node(SINK, role=Role.SINK)])
            )
            seconds, result = least_cpu(partial(netflow.solve, asked, problem, method=method), repeats=3)
            peer_seconds, expected = least_cpu(partial(peer, function, graph, problem), repeats=3)
            if result.objective != expected:
                raise SystemExit(f"{method} gives {result.objective}, and NetworkX {expected}.")
            ours, theirs = ours + seconds, theirs + peer_seconds
        print(f"{method:<26} {1000 * ours:>6.0f}  {function.__name__:<17} {1000 * theirs:>6.0f} {ours / theirs:>6.1f}")


if __name__ == "__main__":
    main()

"""The exact augmenting subgraph method beside HiGHS: its time, and how often its search needs the linear program."""

import math
import random
import statistics
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise

import netflow
from benchmarks.timing import least_cpu
from netflow import Arc, Network, Node
from netflow.model.network import Role

TARGET_SECONDS, TARGET_SHARE = 2, 0.1
FIRST_SEED = 1_000


def distribution_network(nodes: int, backward_share: float, parts: int, seed: int) -> Network:
    """Every node lies on a route from node 0 to the last, and both have many arcs, so that the inside is what limits.

    ``backward_share`` of the arcs beyond those routes lead back, and so make cycles. Shares are ratios of whole
    numbers up to ``parts``. There are 10 arcs for every 3 nodes, and a quarter of the nodes split.
    """
    rng, sink = random.Random(seed), nodes - 1
    ends = [(rng.randrange(node), node) for node in range(1, sink)]
    ends += [(node, rng.randint(node + 1, sink)) for node in range(1, sink)]
    splits = rng.sample(range(1, sink), nodes // 4)
    ends += [(node, rng.randint(node + 1, sink)) for node in splits]
    ends += [pair for node in rng.sample(range(1, sink), nodes * 2 // 15) for pair in ((0, node), (sink - node, sink))]
    while len(ends) < nodes * 10 // 3:
        low, high = sorted(rng.sample(range(1, sink), 2))
        ends.append((high, low) if rng.random() < backward_share else (low, high))
    capacities = [rng.randint(10, 100) * (5 if tail == 0 or head == sink else 1) for tail, head in ends]
    return with_shares(rng, ends, capacities, splits, parts)


def layered_network(layers: int, width: int, seed: int) -> Network:
    """Each node feeds two or three of the next layer, and a third of the nodes split."""
    rng, sink = random.Random(seed), layers * width + 1
    rows = [range(first, first + width) for first in range(1, sink, width)]
    ends = [(0, node) for node in rows[0]] + [(node, sink) for node in rows[-1]]
    for row, following in pairwise(rows):
        ends += [(node, head) for node in row for head in rng.sample(following, rng.randint(2, 3))]
    splits = rng.sample(range(1, sink - width), layers * width // 3)
    return with_shares(rng, ends, [rng.randint(5, 40) for _ in ends], splits, 4)


def uniform_network(nodes: int, seed: int) -> Network:
    """Four arcs for each node, between any two nodes, and a fifth of the nodes split."""
    rng = random.Random(seed)
    pairs = [(tail, head) for tail in range(nodes - 1) for head in range(1, nodes) if tail != head]
    ends = [*pairwise(range(nodes)), *rng.sample(pairs, 3 * nodes)]
    return with_shares(rng, ends, [rng.randint(1, 30) for _ in ends], rng.sample(range(1, nodes - 1), nodes // 5), 5)


def with_shares(
    rng: random.Random, ends: list[tuple[int, int]], capacities: list[int], splits: list[int], parts: int
) -> Network:
    """Node 0 is the source, and the last node is the sink."""
    weights = [rng.randint(1, parts) * (tail in splits) for tail, _ in ends]
    totals = {node: sum(w for w, (tail, _) in zip(weights, ends, strict=True) if tail == node) for node in splits}
    arcs = [
        Arc(str(tail), str(head), capacity, ratio=Fraction(weight, totals.get(tail, 1)))
        for (tail, head), capacity, weight in zip(ends, capacities, weights, strict=True)
    ]
    roles = [Role.SOURCE, *[None] * (max(map(max, ends)) - 1), Role.SINK]
    return Network.build(arcs, [Node(str(node), role=role) for node, role in enumerate(roles)])


KINDS: dict[str, tuple[Callable[[int], Network], int]] = {
    "60 nodes, cycles": (partial(distribution_network, 60, 0.4, 9), 20),
    "60 nodes, cycles, fine shares": (partial(distribution_network, 60, 0.4, 999), 20),
    "60 nodes, no cycles": (partial(distribution_network, 60, 0.0, 9), 20),
    "30 nodes, cycles": (partial(distribution_network, 30, 0.4, 9), 50),
    "15 nodes, no cycles": (partial(distribution_network, 15, 0.0, 9), 100),
    "layered, 14 nodes": (partial(layered_network, 4, 3), 100),
    "layered, 32 nodes": (partial(layered_network, 6, 5), 50),
    "uniform, 12 nodes": (partial(uniform_network, 12), 100),
    "uniform, 40 nodes": (partial(uniform_network, 40), 40),
}
"""By name: how to make a network from a seed, and how many to make."""


def measure(name: str) -> int:
    """Prints a line for one kind of network. Returns how many of them needed the linear program."""
    make, count = KINDS[name]
    ours, peers, rounds = [], [], []
    for seed in range(FIRST_SEED, FIRST_SEED + count):
        solve = partial(netflow.solve, make(seed), "max-flow")
        (seconds, result), (peer_seconds, peer) = least_cpu(partial(solve, method="augmenting")), least_cpu(solve)
        assert result.rounds and result.flow_value is not None and peer.flow_value is not None
        assert math.isclose(result.flow_value, peer.flow_value, rel_tol=1e-6, abs_tol=1e-6), f"{name}, seed {seed}"
        ours.append(seconds)
        peers.append(peer_seconds)
        rounds.append(result.rounds)
    helped, by_program = sum(each["lp"] > 0 for each in rounds), sum(each["lp"] for each in rounds)
    print(
        f"{name}: the program helped on {helped} of {count} networks, "
        f"in {by_program} of {by_program + sum(each['search'] for each in rounds)} rounds; "
        f"median {statistics.median(ours):.3f}, slowest {max(ours):.3f}; HiGHS median {statistics.median(peers):.3f}",
        flush=True,
    )
    return helped


def main() -> None:
    print(f"CPU seconds, check included; the target for the slowest is {TARGET_SECONDS}")
    for method in ("auto", "augmenting"):  # Loads HiGHS and SciPy.
        netflow.solve(uniform_network(12, 0), method=method)
    helped, networks = sum(map(measure, KINDS)), sum(count for _, count in KINDS.values())
    print(f"The program helped on {helped} of {networks} networks: {helped / networks:.1%} (target {TARGET_SHARE:.0%})")


if __name__ == "__main__":
    main()

"""The exact augmenting subgraph method on 60 nodes, 200 arcs and 15 split nodes, beside HiGHS on the same networks."""

import random
import statistics
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import netflow
from netflow import Arc, Network, Node, Result

NODES, ARCS, SPLIT_NODES, SEEDS = 60, 200, 15, 100
TARGET_SECONDS = 2


def distribution_network(seed: int, backward_share: float, parts: int) -> Network:
    """Every node lies on a route from node 0 to the last, and both have many arcs, so that the inside is what limits.

    ``backward_share`` of the arcs beyond those routes lead back, and so make cycles. Shares are ratios of whole
    numbers up to ``parts``.
    """
    rng, sink = random.Random(seed), NODES - 1
    ends = [(rng.randrange(node), node) for node in range(1, sink)]
    ends += [(node, rng.randint(node + 1, sink)) for node in range(1, sink)]
    splits = rng.sample(range(1, sink), SPLIT_NODES)
    ends += [(node, rng.randint(node + 1, sink)) for node in splits]
    ends += [pair for node in rng.sample(range(1, sink), 8) for pair in ((0, node), (sink - node, sink))]
    while len(ends) < ARCS:
        low, high = sorted(rng.sample(range(1, sink), 2))
        ends.append((high, low) if rng.random() < backward_share else (low, high))
    weights = [rng.randint(1, parts) * (tail in splits) for tail, _ in ends]
    totals = {node: sum(w for w, (tail, _) in zip(weights, ends, strict=True) if tail == node) for node in splits}
    arcs = [
        Arc(str(tail), str(head), rng.randint(10, 100) * (5 if tail == 0 or head == sink else 1), ratio=share)
        for (tail, head), weight in zip(ends, weights, strict=True)
        for share in [Fraction(weight, totals.get(tail, 1))]
    ]
    return Network.build(arcs, [Node(str(node)) for node in range(NODES)])


def timed(solve: Callable[[], Result]) -> tuple[float, float]:
    """CPU seconds, and the maximum flow."""
    started = time.process_time()
    value = solve().flow_value
    assert value is not None
    return time.process_time() - started, float(value)


def main() -> None:
    print(f"{NODES} nodes, {ARCS} arcs, {SPLIT_NODES} split nodes; {SEEDS} seeds a row; CPU seconds, check included")
    netflow.solve(distribution_network(0, 0, 9))  # Loads HiGHS.
    for name, backward_share, parts in (("no cycles", 0.0, 9), ("cycles", 0.4, 9), ("cycles, fine shares", 0.4, 999)):
        ours, peers = [], []
        for seed in range(SEEDS):
            solve = partial(netflow.solve, distribution_network(seed, backward_share, parts), "max-flow")
            (seconds, value), (peer_seconds, expected) = timed(partial(solve, method="augmenting")), timed(solve)
            assert abs(value - expected) <= 1e-6 * max(expected, 1), f"seed {seed}: {value} is not {expected}"
            ours.append(seconds)
            peers.append(peer_seconds)
        median, peer = statistics.median(ours), statistics.median(peers)
        print(
            f"{name}: median {median:.3f}, slowest {max(ours):.3f} (target {TARGET_SECONDS}); "
            f"HiGHS median {peer:.3f}; ratio {median / peer:.1f}"
        )


if __name__ == "__main__":
    main()

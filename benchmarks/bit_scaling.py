"""Bit scaling's work grows with the number of digits in the capacities, not with their size.

Run with ``python -m benchmarks.bit_scaling``. Times are CPU times, the best of a few runs, and include the check.
"""

import random
from functools import partial

import netflow
from benchmarks.timing import least_cpu
from netflow import Arc, Network
from netflow.model.instance import Problem
from netflow.model.options import Options, Watch
from netflow.solving.posing import pose
from netflow.teaching.comparison import by_bit_scaling

NODES, ARCS, REPEATS = 100, 800, 3
LARGEST_CAPACITIES = (10**3, 10**6, 10**9, 10**12)


def network(largest: int) -> Network:
    """The same arcs and costs at every size. Capacities are drawn in full, so their low digits are not all 0."""
    rng = random.Random(1)
    ends = [rng.sample(range(NODES), 2) for _ in range(ARCS)]
    ends += [pair for node in range(1, 21) for pair in ([0, node], [NODES - 1 - node, NODES - 1])]
    return Network.build(
        Arc(str(tail), str(head), int(rng.random() * largest) + 1, cost=rng.randint(1, 100)) for tail, head in ends
    )


def main() -> None:
    problem, ends = Problem.MIN_COST_MAX_FLOW, {"sources": ["0"], "sinks": [str(NODES - 1)]}
    print(f"Cheapest maximum flow on {NODES} nodes and {len(network(1).arcs)} arcs")
    print("Target: capacities 1,000 times larger add about 10 phases. Peer: netflow's exact network simplex.")
    print(f"{'largest':>18} {'phases':>6} {'added':>5} {'searches':>8} {'a phase':>7} {'seconds':>7} {'x peer':>6}")
    before = None
    for largest in LARGEST_CAPACITIES:
        sample = network(largest)
        instance = pose(sample, problem, Options(sources=tuple(ends["sources"]), sinks=tuple(ends["sinks"])))
        seconds, run = least_cpu(partial(by_bit_scaling, instance, Watch()), REPEATS)
        simplex = partial(netflow.solve, method="network-simplex", sources=ends["sources"], sinks=ends["sinks"])
        peer_seconds, peer = least_cpu(partial(simplex, sample, problem), REPEATS)
        if (run.result.flow_value, run.result.cost) != (peer.flow_value, peer.cost):
            raise SystemExit(f"The two methods disagree at capacities up to {largest:,}.")
        phases, searches = run.tally.phases, run.tally.iterations
        added, before = "" if before is None else phases - before, phases
        print(
            f"{largest:>18,} {phases:>6} {added:>5} {searches:>8,} {searches / phases:>7.0f} "
            f"{seconds:>7.2f} {seconds / peer_seconds:>6.1f}"
        )


if __name__ == "__main__":
    main()

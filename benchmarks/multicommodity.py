"""``auto`` against HiGHS on the plain arc-by-commodity program, and its memory on thousands of commodities.

Run with ``python -m benchmarks.multicommodity``. Times are CPU seconds; those of ``auto`` include the check.
The same program with one block for each source, not each commodity, is timed too.
"""

import random
import resource
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import netflow
from benchmarks.timing import least_cpu
from netflow import Arc, Commodity, Network, Node

SPEED_TARGET = 10
MEMORY_TARGET_MB = 2_000
PEER_SECONDS = 60
PLAIN, MERGED = "by arc and commodity", "by arc and source"


def grid(side: int, commodities: int, room: int = 1, seed: int = 1) -> Network:
    """Neighbours are joined both ways. Each demand fits on a random staircase, with the less to spare the less room."""
    rng = random.Random(seed)
    cells = [(x, y) for x in range(side) for y in range(side)]
    steps = ((0, 1), (1, 0), (0, -1), (-1, 0))
    load = {((x, y), (x + i, y + j)): 0 for x, y in cells for i, j in steps if 0 <= x + i < side and 0 <= y + j < side}
    demands = []
    for number in range(commodities):
        (source, sink), amount = rng.sample(cells, 2), rng.randint(10, 100)
        path = [source]
        while path[-1] != sink:
            x, y = path[-1]
            onwards = [(x + i, y + j) for i, j in steps if i * (sink[0] - x) > 0 or j * (sink[1] - y) > 0]
            path.append(rng.choice(onwards))
        for leg in pairwise(path):
            load[leg] += amount
        demands.append(Commodity(f"k{number}", {str(source): amount}, {str(sink): amount}))
    mean = room * sum(load.values()) // len(load)
    arcs = [
        Arc(str(a), str(b), max(x, rng.randint(mean, 2 * mean)), cost=rng.randint(50, 100))
        for (a, b), x in load.items()
    ]
    return Network.build(arcs, (Node(str(cell)) for cell in cells), demands)


def by_plain_lp(network: Network, time_limit: float, merged: bool = False) -> float | None:
    """The least cost, or None if the time ran out."""
    arcs, index = network.arcs, network.nodes.index
    supplies: dict[str, np.ndarray] = {}
    for commodity in network.commodities:
        [(source, amount)], [sink] = commodity.sources.items(), commodity.sinks
        supply = supplies.setdefault(source if merged else commodity.name, np.zeros(len(index)))
        supply[[index[source], index[sink]]] += float(amount), -float(amount)
    every, count = np.arange(len(arcs)), len(supplies)
    places = np.append(arcs.tail, arcs.head), np.append(every, every)
    incidence = sparse.coo_array((np.repeat([1.0, -1.0], len(arcs)), places), shape=(len(index), len(arcs)))
    solved = linprog(
        np.tile(arcs.cost.floats(), count),
        A_ub=sparse.hstack([sparse.eye_array(len(arcs))] * count),
        b_ub=arcs.capacity.floats(),
        A_eq=sparse.block_diag([incidence] * count),
        b_eq=np.concatenate(list(supplies.values())),
        options={"time_limit": time_limit},
    )
    return float(solved.fun) if solved.status == 0 else None


def by_auto(network: Network) -> float | None:
    objective = netflow.solve(network).objective
    return None if objective is None else float(objective)


def compare(network: Network, *peers: str) -> None:
    ours, cost = least_cpu(partial(by_auto, network))
    print(f"{len(network.arcs):,} arcs, {len(network.commodities):,} commodities: auto {ours:.2f} s", flush=True)
    for name in peers:
        merged = name == MERGED
        peer, peer_cost = least_cpu(partial(by_plain_lp, network, PEER_SECONDS, merged))
        same = cost is not None and peer_cost is not None and abs(cost - peer_cost) <= 1e-8 * cost
        outcome = "stopped by its time limit" if peer_cost is None else "the same cost" if same else "ANOTHER cost"
        ratio = f"{'at least ' * (peer_cost is None)}{peer / ours:.0f} times as fast"
        target = "" if merged else f" (target: {SPEED_TARGET})"
        print(f"  HiGHS {name} {peer:.2f} s, {outcome}: auto is {ratio}{target}", flush=True)


def main() -> None:
    by_auto(grid(3, 2))  # Loads the libraries.
    # First, since the peak is that of the whole process.
    crowd = grid(21, 3_600, room=2)
    seconds, cost = least_cpu(partial(by_auto, crowd))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{len(crowd.arcs):,} arcs, {len(crowd.commodities):,} commodities: cost {cost:,.0f} in {seconds:.1f} s, "
        f"peak {peak:,.0f} MB (target: under {MEMORY_TARGET_MB:,})",
        flush=True,
    )
    compare(grid(15, 100), PLAIN, MERGED)
    compare(grid(18, 200), PLAIN)


if __name__ == "__main__":
    main()

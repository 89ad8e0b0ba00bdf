"""The efficient boundary by ``auto``, against dichotomic search on warm HiGHS and LEMON: python -m benchmarks.frontier

The peers take their gaps from left to right, which suits warm starts best, and neither keep plans nor check anything.
"""

import math
import time
import tracemalloc
from collections.abc import Callable

import highspy
import numpy as np
import pylmcf

import netflow
from benchmarks import netgen
from netflow import Arc, Network, Node
from netflow.frontier import FrontierResult

STEEP = 10**6
"""No edge of these boundaries is as steep as this, or as flat as its inverse."""
NODES, ARCS, TERMINALS = 1_000, 8_000, 130


def generate(nodes: int, arcs: int, terminals: int, seed: int = 1) -> Network:
    """Random arcs with two independent costs, and a dear ring that keeps every demand within reach."""
    rng = np.random.default_rng(seed)
    tails = rng.integers(nodes, size=arcs - nodes)
    heads = (tails + rng.integers(1, nodes, size=len(tails))) % nodes
    columns = tails, heads, rng.integers(5, 50, len(tails)), *rng.integers(1, 101, (2, len(tails)))
    rows = [Arc(str(a), str(b), u, cost=c, cost2=d) for a, b, u, c, d in np.array(columns).T.tolist()]
    rows += [Arc(str(node), str((node + 1) % nodes), cost=150, cost2=150) for node in range(nodes)]
    amounts = rng.integers(10, 60, terminals).tolist()
    ends = zip(rng.permutation(nodes).tolist(), [*amounts, *(-amount for amount in amounts)], strict=False)
    return Network.build(rows, [Node(str(node), supply) for node, supply in ends])


def like_netgen(arcs: int) -> Network:
    """With a second cost that is drawn like the first."""
    made = netgen.generate(arcs)
    columns = made.tail, made.head, made.capacity, made.cost, np.random.default_rng(2).integers(1, 10_001, arcs)
    rows = [Arc(str(a), str(b), u, cost=c, cost2=d) for a, b, u, c, d in np.array(columns).T.tolist()]
    return Network.build(rows, [Node(str(node), supply) for node, supply in enumerate(made.supply.tolist()) if supply])


def by_highs(network: Network) -> list[tuple[int, int]]:
    arcs, supply = network.arcs, network.nodes.supply.floats()
    count, costs = len(arcs), np.array([arcs.cost.floats(), arcs.cost2.floats()])
    columns, none = np.arange(count, dtype=np.int32), np.zeros(0, dtype=np.int32)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addRows(len(supply), supply, supply, 0, none, none, np.zeros(0))
    rows, signs = np.column_stack([arcs.tail, arcs.head]).ravel().astype(np.int32), np.tile([1.0, -1.0], count)
    highs.addCols(count, costs[0], np.zeros(count), arcs.capacity.floats(), 2 * count, 2 * columns, rows, signs)

    def best(first: int, second: int) -> tuple[int, int]:
        highs.changeColsCost(count, columns, (first * costs[0] + second * costs[1]) / (first + second))
        highs.run()
        cost, cost2 = costs @ np.array(highs.getSolution().col_value)
        return round(cost), round(cost2)

    return _dichotomic_search(best)


def by_lemon(network: Network) -> list[tuple[int, int]]:
    order = np.lexsort((network.arcs.head, network.arcs.tail))
    arcs = network.arcs.take(order)
    costs = np.array([arcs.cost.values, arcs.cost2.values])
    graph = pylmcf.Graph(len(network.nodes), arcs.tail.astype(np.int32), arcs.head.astype(np.int32))
    graph.set_node_supply(network.nodes.supply.values)
    graph.set_edge_capacities(np.where(arcs.capacity.unlimited, np.iinfo(np.int64).max, arcs.capacity.values))

    def best(first: int, second: int) -> tuple[int, int]:
        divisor = math.gcd(first, second)
        graph.set_edge_costs(first // divisor * costs[0] + second // divisor * costs[1])
        graph.solve()
        flows = graph.result()
        return int(costs[0] @ flows), int(costs[1] @ flows)

    return _dichotomic_search(best)


def _dichotomic_search(best: Callable[[int, int], tuple[int, int]]) -> list[tuple[int, int]]:
    waiting, points = [best(1, STEEP)], [best(STEEP, 1)]
    while waiting:
        left, right = points[-1], waiting[-1]
        found = best(left[1] - right[1], right[0] - left[0])
        if _is_below(left, found, right):
            waiting.append(found)
        else:
            if len(points) > 1 and not _is_below(points[-2], left, right):
                points.pop()
            points.append(waiting.pop())
    return points


def _is_below(left: tuple[int, int], middle: tuple[int, int], right: tuple[int, int]) -> bool:
    return (middle[0] - left[0]) * (right[1] - left[1]) > (middle[1] - left[1]) * (right[0] - left[0])


def by_auto(network: Network, time_limit: float | None = None) -> FrontierResult:
    result = netflow.solve(network, "frontier", time_limit=time_limit)
    assert isinstance(result, FrontierResult) and result.is_complete
    return result


def report_memory(network: Network) -> None:
    tracemalloc.start()
    corners = len(by_auto(network).points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    dense = 8 * corners * len(network.arcs)
    print(
        f"{len(network.arcs):,} arcs, {corners:,} corners: peak {peak / 1e6:.1f} MB in Python and NumPy, "
        f"{peak / dense:.1%} of the {dense / 1e6:.0f} MB that a plan for each corner would take"
    )


def compare(network: Network, name: str, peer: Callable[[Network], object], runs: int, target: int) -> None:
    ours, peers = [], []
    for _ in range(runs):
        started = time.process_time()
        points = by_auto(network).points
        between = time.process_time()
        agree = peer(network) == points
        ours.append(between - started)
        peers.append(time.process_time() - between)
    print(f"{len(network.arcs):,} arcs, {len(points):,} corners; CPU time, the best of {runs}")
    print(f"  auto, with its plans and its check: {min(ours):.2f} s")
    print(f"  Warm-started {name}: {min(peers):.2f} s, with {'the same' if agree else 'OTHER'} corners")
    print(f"  auto is {min(peers) / min(ours):.2f} times as fast (target: {target})")
    started = time.process_time()
    by_auto(network, time_limit=3600)
    print(f"  auto with a time limit, which adds a coarse boundary: {time.process_time() - started:.2f} s", flush=True)


def main() -> None:
    compare(generate(NODES, ARCS, TERMINALS), "HiGHS", by_highs, runs=3, target=15)
    compare(like_netgen(20_000), "LEMON", by_lemon, runs=3, target=1)
    compare(like_netgen(65_536), "LEMON", by_lemon, runs=1, target=2)
    for factor in (1, 2):
        report_memory(generate(factor * NODES, factor * ARCS, factor * TERMINALS))


if __name__ == "__main__":
    main()

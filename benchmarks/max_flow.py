"""Maximum flow on grids against SciPy and OR-Tools, on computed floats, and along chains. All in CPU time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from ortools.graph.python import max_flow
from scipy.sparse import csgraph, csr_array

import netflow
from benchmarks.timing import in_turns
from netflow.model.vector import Indices


@dataclass(frozen=True)
class Instance:
    tail: Indices
    head: Indices
    capacity: NDArray[Any]
    sources: list[int]
    sinks: list[int]

    def with_one_source_and_sink(self) -> tuple[Indices, Indices, Indices, int]:
        """For the peers: the arcs, and the source. The sink is the next node, and the last."""
        source, ends = int(self.head.max()) + 1, len(self.sources) + len(self.sinks)
        tail = np.r_[self.tail, [source] * len(self.sources), self.sinks]
        head = np.r_[self.head, self.sources, [source + 1] * len(self.sinks)]
        return tail, head, np.r_[self.capacity, [10**6] * ends], source


def grid(side: int) -> Instance:
    """From the left edge to the right, with an arc each way between neighbours."""
    cell = np.arange(side**2).reshape(side, side)
    one, other = np.r_[cell[:, :-1].ravel(), cell[:-1].ravel()], np.r_[cell[:, 1:].ravel(), cell[1:].ravel()]
    capacity = np.random.default_rng(0).integers(1, 100, 2 * len(one))
    return Instance(np.r_[one, other], np.r_[other, one], capacity, cell[:, 0].tolist(), cell[:, -1].tolist())


def chain(length: int, rails: int = 1, shuffled: bool = False) -> Instance:
    """With two rails it is a ladder, whose rungs go both ways."""
    random, node = np.random.default_rng(0), np.arange(length).reshape(-1, rails)
    tail = np.r_[node[:-1].ravel(), node[:, :-1].ravel(), node[:, 1:].ravel()]
    head = np.r_[node[1:].ravel(), node[:, 1:].ravel(), node[:, :-1].ravel()]
    order = random.permutation(len(tail)) if shuffled else slice(None)
    return Instance(tail[order], head[order], random.integers(50, 100, len(tail)), [0], [length - 1])


def by_netflow(instance: Instance) -> Callable[[], float]:
    network = netflow.from_pandas(
        pd.DataFrame({"from": instance.tail, "to": instance.head, "capacity": instance.capacity})
    )
    return lambda: float(netflow.solve(network, sources=instance.sources, sinks=instance.sinks).objective or 0)


def by_scipy(tail: Indices, head: Indices, capacity: Indices, source: int) -> int:
    graph = csr_array((capacity.astype(np.int32), (tail, head)), shape=(source + 2, source + 2))
    return int(csgraph.maximum_flow(graph, source, source + 1).flow_value)


def by_or_tools(tail: Indices, head: Indices, capacity: Indices, source: int) -> int:
    solver = max_flow.SimpleMaxFlow()
    solver.add_arcs_with_capacity(tail, head, capacity)
    solver.solve(source, source + 1)
    return int(solver.optimal_flow())


def grids() -> None:
    for side, repeats in ((100, 7), (300, 2)):
        whole = grid(side)
        peers = [partial(peer, *whole.with_one_source_and_sink()) for peer in (by_scipy, by_or_tools)]
        floats = by_netflow(replace(whole, capacity=whole.capacity * np.pi))
        runs = in_turns(by_netflow(whole), *peers, floats, repeats=repeats)
        (ours, scipy, or_tools, on_floats), values = zip(*runs, strict=True)
        assert np.allclose(values, values[0] * np.array([1, 1, 1, np.pi]), rtol=1e-12), values
        print(f"Grid of {len(whole.tail):,} arcs: {ours:.3f} s, SciPy {scipy:.3f} s, OR-Tools {or_tools:.3f} s")
        print(f"  {ours / scipy:.2f} times SciPy (target 1.2), {ours / or_tools:.1f} times OR-Tools")
        print(f"  with computed floats {on_floats:.3f} s, {on_floats / ours:.2f} times whole numbers (target 3)")


def chains() -> None:
    shapes: dict[str, Callable[[int], Instance]] = {
        "Chain": chain,
        "Chain, rows shuffled": partial(chain, shuffled=True),
        "Ladder": partial(chain, rails=2),
    }
    for label, shape in shapes.items():
        instances = [shape(10**power) for power in (4, 5, 6)]
        peers = (partial(by_scipy, *instance.with_one_source_and_sink()) for instance in instances)
        short, medium, long, *scipy = (
            seconds for seconds, _ in in_turns(*map(by_netflow, instances), *peers, repeats=3)
        )
        print(f"{label}: 10,000, 100,000 and 1,000,000 nodes in {short:.3f}, {medium:.3f} and {long:.3f} s")
        print(f"  {medium / short:.1f} and {long / medium:.1f} times as long (target 12)")
        print(f"  SciPy alone: {scipy[1] / scipy[0]:.1f} and {scipy[2] / scipy[1]:.1f} times as long")


def cheapest_along_chains() -> None:
    solves = []
    for length in (10**4, 10**5):
        links = chain(length)
        lanes = pd.DataFrame({"from": links.tail, "to": links.head, "capacity": links.capacity, "cost": links.tail % 9})
        network = netflow.from_pandas(lanes, pd.DataFrame({"node": [0, length - 1], "supply": [40, -40]}))
        solves.append(partial(netflow.solve, network))
    (short, _), (long, _) = in_turns(*solves, repeats=3)
    print(f"Minimum cost along a chain: {short:.3f} s at 10,000 nodes, and {long / short:.1f} times that at 100,000")


def main() -> None:
    grids()
    chains()
    cheapest_along_chains()


if __name__ == "__main__":
    main()

"""Seeded networks in the manner of NETGEN-8: eight arcs a node, and the square root of the nodes as sources."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from netflow.model.vector import Indices


@dataclass(frozen=True)
class Instance:
    supply: Indices
    tail: Indices
    head: Indices
    capacity: Indices
    cost: Indices

    def write_csv(self, folder: Path) -> list[Path]:
        arcs, nodes, ends = folder / "arcs.csv", folder / "nodes.csv", np.flatnonzero(self.supply)
        columns = {"from": self.tail, "to": self.head, "capacity": self.capacity, "cost": self.cost}
        pd.DataFrame(columns).to_csv(arcs, index=False)
        pd.DataFrame({"node": ends, "supply": self.supply[ends]}).to_csv(nodes, index=False)
        return [arcs, nodes]

    def write_dimacs(self, path: Path) -> Path:
        lines = [f"p min {len(self.supply)} {len(self.tail)}"]
        lines += [f"n {node + 1} {self.supply[node]}" for node in np.flatnonzero(self.supply)]
        rows = zip(self.tail + 1, self.head + 1, self.capacity, self.cost, strict=True)
        path.write_text("\n".join(lines + [f"a {a} {b} 0 {capacity} {cost}" for a, b, capacity, cost in rows]) + "\n")
        return path


def generate(arcs: int, seed: int = 1) -> Instance:
    """A dear, wide chain from each source to a sink makes it feasible; the other arcs are random, with no parallels."""
    rng, count = np.random.default_rng(seed), arcs // 8
    ends = math.isqrt(count)
    amounts = rng.multinomial(1_000 * ends - ends, rng.dirichlet(np.ones(ends))) + 1
    supply = np.concatenate([amounts, np.zeros(count - 2 * ends, dtype=np.int64), -amounts])
    middles = np.array_split(rng.permutation(np.arange(ends, count - ends)), ends)
    chains = [np.concatenate([[source], middle, [count - ends + source]]) for source, middle in enumerate(middles)]
    skeleton = np.concatenate([chain[:-1] * count + chain[1:] for chain in chains])
    tail, head = rng.integers(0, count - ends, 2 * arcs), rng.integers(ends, count, 2 * arcs)
    others = rng.permutation(np.setdiff1d((tail * count + head)[tail != head], skeleton))[: arcs - len(skeleton)]
    widths = np.repeat(amounts, [len(chain) - 1 for chain in chains])
    capacity = np.concatenate([widths, rng.integers(1, 1_001, len(others))])
    cost = np.concatenate([np.full(len(skeleton), 10_000), rng.integers(1, 10_001, len(others))])
    order = np.argsort(keys := np.concatenate([skeleton, others]))
    return Instance(supply, keys[order] // count, keys[order] % count, capacity[order], cost[order])

"""Choosing sites, and planning several products over a year, each beside a hand-written model on HiGHS."""

import resource
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

import netflow
from benchmarks.timing import least_cpu
from netflow import Amount, Arc, Network, Node
from netflow.model.options import Options
from netflow.solve import solve_with

Array = NDArray[Any]
PERIODS, PRODUCTS, PLANTS, DEPOTS, SHOPS, LANES_A_SHOP = 12, 10, 10, 40, 400, 4


def by_highs(cost: Array, matrix: Any, least: Array, most: Array, upper: Array, whole: int = 0) -> float:
    """The last ``whole`` columns are whole numbers. The gap is the one that netflow asks for."""
    highs, matrix = highspy.Highs(), sparse.csr_array(matrix)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 1e-9)
    highs.addVars(len(cost), np.zeros(len(cost)), upper)
    highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
    highs.addRows(len(least), least, most, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
    columns = np.arange(len(cost) - whole, len(cost), dtype=np.int32)
    highs.changeColsIntegrality(whole, columns, np.ones(whole, dtype=np.uint8))
    highs.run()
    return float(highs.getObjectiveValue())


@dataclass(frozen=True)
class Locations:
    """Candidate sites and customers scattered on a square. A unit costs its distance, as computed."""

    capacity: Array
    fixed_cost: Array
    demand: Array
    cost: Array

    @staticmethod
    def of(sites: int, customers: int, seed: int) -> "Locations":
        random = np.random.default_rng(seed)
        demand, size = random.integers(5, 36, customers), random.uniform(10, 160, sites)
        capacity = np.round(size * 3 * demand.sum() / size.sum())
        fixed_cost = np.round(random.uniform(0, 90, sites) + random.uniform(100, 110, sites) * np.sqrt(capacity))
        distance = np.linalg.norm(random.random((sites, 1, 2)) - random.random((1, customers, 2)), axis=2)
        return Locations(capacity, fixed_cost, demand, 10 * distance if seed % 2 == 0 else np.round(10 * distance, 2))

    def network(self) -> Network:
        nodes = [
            Node(f"site {i}", capacity=c, fixed_cost=f)
            for i, (c, f) in enumerate(zip(self.capacity, self.fixed_cost, strict=True))
        ]
        nodes += [Node(f"customer {j}", -demand) for j, demand in enumerate(self.demand)]
        return Network.build(
            (Arc(f"site {i}", f"customer {j}", cost=c) for (i, j), c in np.ndenumerate(self.cost)), nodes
        )

    def by_hand(self) -> float:
        """The textbook's strong model: a row for each demand, each capacity, and each lane with its site."""
        sites, customers = self.cost.shape
        each_site, wanted = sparse.eye_array(sites), self.demand[:, None]
        matrix = sparse.block_array(
            [
                [sparse.kron(np.ones((1, sites)), sparse.eye_array(customers)), None],
                [sparse.kron(each_site, np.ones((1, customers))), -sparse.diags_array(self.capacity)],
                [sparse.eye_array(self.cost.size), -sparse.kron(each_site, wanted)],
            ]
        )
        limits = np.zeros(sites + self.cost.size)
        upper = np.append(np.full(self.cost.size, np.inf), np.ones(sites))
        least, most = np.append(self.demand, limits - np.inf), np.append(self.demand, limits)
        return by_highs(np.append(self.cost, self.fixed_cost), matrix, least, most, upper, sites)


class Year:
    """Plants make any product, depots store it, and shops want each product in each month, with a summer peak."""

    def __init__(self, seed: int = 1) -> None:
        random = np.random.default_rng(seed)
        self.count, depots, shops = (
            PLANTS + DEPOTS + SHOPS,
            PLANTS + np.arange(DEPOTS),
            PLANTS + DEPOTS + np.arange(SHOPS),
        )
        places = random.uniform(0, 1000, (self.count, 2))
        distance = np.linalg.norm(places[:, None] - places, axis=2)
        lanes = [
            *product(range(PLANTS), depots),
            *((d, s) for s in shops for d in depots[np.argsort(distance[depots, s])[:LANES_A_SHOP]]),
        ]
        self.tail, self.head = np.array(lanes).T
        self.cost = np.round(distance[self.tail, self.head] * np.where(self.tail < PLANTS, 0.01, 0.03), 2)
        season = 1 + 0.4 * np.sin(np.arange(PERIODS) * np.pi / 6 - np.pi / 2)
        self.demand = np.zeros((PRODUCTS, PERIODS, self.count))
        self.demand[..., shops] = np.round(random.uniform(1, 20, (PRODUCTS, PERIODS, SHOPS)) * season[:, None])
        month = self.demand.sum() / PERIODS
        self.capacity = np.repeat(
            [round(1.15 * month / PLANTS), round(1.8 * month / DEPOTS), np.inf], [PLANTS, DEPOTS, SHOPS]
        )
        self.storage, self.node_cost = (
            round(month / DEPOTS),
            np.round(random.uniform(1, 3, self.count), 2) * (np.arange(self.count) < shops[0]),
        )

    def network(self) -> Network:
        arcs = [Arc(str(a), str(b), cost=cost) for a, b, cost in zip(self.tail, self.head, self.cost, strict=True)]
        nodes = [
            Node(
                str(v),
                capacity=self.capacity[v],
                cost=self.node_cost[v],
                storage=self.storage * (v >= PLANTS),
                holding_cost=0.3 * (v >= PLANTS),
            )
            for v in range(PLANTS + DEPOTS)
        ]
        amounts = [Amount(str(v), -int(x), f"product {k}", t) for (k, t, v), x in np.ndenumerate(self.demand) if x]
        return Network.build(arcs, nodes, amounts=amounts)

    def by_hand(self) -> float:
        """For each product and period: a column for each lane, plant and depot's stock, and a balance at each node."""
        nodes, blocks = sparse.eye_array(self.count, format="csc"), PRODUCTS * PERIODS
        into, makes, keeps = nodes[:, self.head], nodes[:, :PLANTS], nodes[:, PLANTS : PLANTS + DEPOTS]
        moves = sparse.hstack([into - nodes[:, self.tail], makes, -keeps])
        carried, through = (
            sparse.hstack([0 * into, 0 * makes, keeps]),
            sparse.csr_array(sparse.hstack([into, makes, 0 * keeps])),
        )
        next_period = sparse.kron(sparse.eye_array(PRODUCTS), sparse.eye_array(PERIODS, k=-1))
        all_products = sparse.kron(np.ones((1, PRODUCTS)), sparse.eye_array(PERIODS))
        limited = sparse.vstack([through[: PLANTS + DEPOTS], sparse.csr_array(carried)[PLANTS : PLANTS + DEPOTS]])
        matrix = sparse.vstack(
            [
                sparse.kron(sparse.eye_array(blocks), moves) + sparse.kron(next_period, carried),
                sparse.kron(all_products, limited),
            ]
        )
        matrix = sparse.csr_array(matrix)
        matrix.eliminate_zeros()
        limits = np.tile(np.append(self.capacity[: PLANTS + DEPOTS], np.full(DEPOTS, self.storage)), PERIODS)
        cost = np.tile(
            np.concatenate([self.cost, np.zeros(PLANTS), np.full(DEPOTS, 0.3)]) + self.node_cost @ through, blocks
        )
        return by_highs(
            cost,
            matrix,
            np.append(self.demand, -np.inf * limits),
            np.append(self.demand, limits),
            np.full(len(cost), np.inf),
        )


def compare(title: str, ours: Callable[[], float], theirs: Callable[[], float]) -> tuple[float, float]:
    (seconds, found), (peer, wanted) = least_cpu(ours), least_cpu(theirs)
    assert abs(found - wanted) <= 1e-7 * wanted, (found, wanted)
    print(f"{title}: {seconds:.1f} s, by hand {peer:.1f} s, ratio {seconds / peer:.2f}", flush=True)
    return seconds, peer


def choose_sites(sites: int, customers: int, seed: int) -> tuple[float, float]:
    case, plans = Locations.of(sites, customers, seed), list[tuple[float, float | None]]()
    network, start = case.network(), time.process_time()

    def ours() -> float:
        result = solve_with(
            network, None, Options(), keep=lambda plan: plans.append((time.process_time() - start, plan.gap))
        )
        return float(result.cost or 0)

    seconds, peer = compare(f"{sites} sites, {customers} customers, seed {seed}", ours, case.by_hand)
    print(
        f"  first checked plan after {plans[0][0]:.2f} s ({plans[0][0] / peer:.2f} of the peer), gap {plans[0][1]:.0%}"
    )
    return seconds, peer


def main() -> None:
    year = Year()
    compare(
        f"{PERIODS} periods, {PRODUCTS} products, {len(year.tail):,} lanes",
        lambda: float(netflow.solve(year.network()).cost or 0),
        year.by_hand,
    )
    print(f"  peak memory of both: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    for sites, customers in ((30, 300), (50, 500)):
        seconds, peer = np.sum([choose_sites(sites, customers, seed) for seed in (1, 2, 3)], axis=0)
        print(f"{sites} sites, {customers} customers, in all: ratio {seconds / peer:.2f}")


if __name__ == "__main__":
    main()

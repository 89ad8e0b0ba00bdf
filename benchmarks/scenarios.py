"""Twenty bulk scenarios on linear networks of 100,000 lanes, against one solve from scratch."""

from dataclasses import replace

import numpy as np

import netflow
from benchmarks.netgen import generate
from benchmarks.timing import least_cpu
from netflow import Change, Network, Scenario
from netflow.model.columns import ArcTable, NodeTable
from netflow.model.labels import LabelColumns
from netflow.model.vector import Indices, Vector
from netflow.whatif.changes import changed

LANES = 100_000
MODES, REGIONS = ("Truck", "Rail", "Sea", "Air"), ("North", "East", "South", "West")


def labelled(supply: Indices, tail: Indices, head: Indices, capacity: Indices, cost: Indices) -> Network:
    """With a mode for each lane and a region for each node, at random."""
    dice = np.random.default_rng(1)
    modes = LabelColumns({"Mode": dice.choice(np.array(MODES, dtype=object), len(tail))})
    regions = LabelColumns({"Region": dice.choice(np.array(REGIONS, dtype=object), len(supply))})
    nodes = NodeTable.of(map(str, range(len(supply))), supply=Vector(supply), labels=regions)
    return Network(
        nodes, ArcTable.of(nodes.names, tail, head, capacity=Vector(capacity), cost=Vector(cost), labels=modes)
    )


def netgen() -> Network:
    """A quarter more supply than demand, and twice the width on the chains, keep every scenario feasible."""
    made = generate(LANES)
    supply = np.where(made.supply > 0, made.supply * 5 // 4, made.supply)
    capacity = np.where(made.cost == 10_000, 2 * made.capacity, made.capacity)
    return labelled(supply, made.tail, made.head, capacity, made.cost)


def three_tiers(plants: int = 20, depots: int = 200, customers: int = 8_000) -> Network:
    """Each plant has a lane to each depot, and each customer one from its 12 nearest. Cost follows distance."""
    dice, sites = np.random.default_rng(1), plants + depots
    places = dice.random(sites + customers) + 1j * dice.random(sites + customers)
    nearest = plants + np.abs(places[sites:, None] - places[plants:sites]).argsort()[:, :12]
    tail = np.append(np.arange(plants).repeat(depots), nearest)
    head = np.append(np.tile(np.arange(plants, sites), plants), np.arange(sites, sites + customers).repeat(12))
    demand = dice.integers(10, 200, customers)
    supply = np.concatenate([np.full(plants, demand.sum() * 13 // 10 // plants), np.zeros(depots, np.int64), -demand])
    cost = 100 + (10_000 * np.abs(places[tail] - places[head])).astype(np.int64)
    return labelled(supply, tail, head, np.where(tail < plants, 4_000, 150), cost)


def bulk_scenarios() -> list[Scenario]:
    """Each changes a quarter of the lanes or of the demands, or all of them."""
    changes = [Change.adjust("cost", by, {"Mode": mode}) for mode in MODES for by in ("+15%", "-10%")]
    changes += [Change.adjust("capacity", "-20%", {"Mode": mode}) for mode in MODES]
    changes += [Change.adjust("demand", "+20%", {"Region": region}) for region in REGIONS]
    changes += [Change.adjust("cost", "+100", "lanes"), Change.adjust("capacity", "+10%", "lanes")]
    changes += [Change.adjust("demand", by, "nodes") for by in ("-10%", "+10%")]
    return [Scenario(str(change), (change,)) for change in changes]


def measure(name: str, network: Network) -> None:
    scenarios = bulk_scenarios()
    one, _ = least_cpu(lambda: netflow.solve(replace(network)), repeats=5)
    twenty, found = least_cpu(lambda: netflow.compare(replace(network), scenarios), repeats=5)
    afresh, costs = least_cpu(lambda: [netflow.solve(changed(network, s.changes)).cost for s in scenarios])
    assert set(found.table["status"]) == {"optimal"}
    assert list(found.table["cost"][1:]) == costs
    print(f"{name}, {len(network.arcs):,} lanes, CPU time with the check: one solve {one:.3f} s")
    print(f"  the base and {len(scenarios)} scenarios {twenty:.2f} s; the scenarios each from scratch {afresh:.2f} s")
    print(f"  {twenty / one:.1f} times one solve (target at most 10)")


def main() -> None:
    measure("NETGEN", netgen())
    measure("Three tiers", three_tiers())


if __name__ == "__main__":
    main()

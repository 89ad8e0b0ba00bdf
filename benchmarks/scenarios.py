"""Twenty bulk scenarios on a linear network of 100,000 lanes, against one solve from scratch."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

import netflow
from benchmarks.netgen import generate
from netflow import Change, Network, Scenario
from netflow.model.columns import ArcTable, NodeTable
from netflow.model.labels import LabelColumns
from netflow.model.vector import Vector
from netflow.whatif.changes import changed

T = TypeVar("T")

LANES = 100_000
MODES, REGIONS = ("Truck", "Rail", "Sea", "Air"), ("North", "East", "South", "West")


def labelled_network() -> Network:
    """NETGEN's network with a mode for each lane, a region for each node, and a quarter more supply than demand."""
    made, dice = generate(LANES), np.random.default_rng(1)
    modes, regions = (
        dice.choice(np.array(names, dtype=object), count)
        for names, count in ((MODES, LANES), (REGIONS, len(made.supply)))
    )
    supply = Vector(np.where(made.supply > 0, made.supply * 5 // 4, made.supply))
    nodes = NodeTable.of(map(str, range(len(supply))), supply=supply, labels=LabelColumns({"Region": regions}))
    # Twice the width on the chains that make the network feasible keeps it so in every scenario.
    capacity = Vector(np.where(made.cost == 10_000, 2 * made.capacity, made.capacity))
    columns = {"capacity": capacity, "cost": Vector(made.cost), "labels": LabelColumns({"Mode": modes})}
    return Network(nodes, ArcTable.of(nodes.names, made.tail, made.head, **columns))


def bulk_scenarios() -> list[Scenario]:
    """Each changes a quarter of the lanes or of the demands, or all of them."""
    changes = [Change.adjust("cost", by, {"Mode": mode}) for mode in MODES for by in ("+15%", "-10%")]
    changes += [Change.adjust("capacity", by, {"Mode": mode}) for mode in MODES for by in ("-20%",)]
    changes += [Change.adjust("demand", "+20%", {"Region": region}) for region in REGIONS]
    changes += [Change.adjust("cost", "+100", "lanes"), Change.adjust("capacity", "+10%", "lanes")]
    changes += [Change.adjust("demand", by, "nodes") for by in ("-10%", "+10%")]
    return [Scenario(str(change), (change,)) for change in changes]


def least_cpu(work: Callable[[], T], repeats: int = 5) -> tuple[float, T]:
    times = []
    for _ in range(repeats):
        started, value = time.process_time(), work()
        times.append(time.process_time() - started)
    return min(times), value


def main() -> None:
    network, scenarios = labelled_network(), bulk_scenarios()
    one, _ = least_cpu(lambda: netflow.solve(replace(network)))
    twenty, found = least_cpu(lambda: netflow.compare(replace(network), scenarios), repeats=3)
    afresh, costs = least_cpu(lambda: [netflow.solve(changed(network, s.changes)).cost for s in scenarios], repeats=1)
    assert set(found.table["status"]) == {"optimal"}
    assert list(found.table["cost"][1:]) == costs
    print(f"{LANES:,} lanes, CPU time with the check: one solve {one:.3f} s")
    print(f"  the base and {len(scenarios)} scenarios {twenty:.2f} s; the scenarios each from scratch {afresh:.2f} s")
    print(f"  {twenty / one:.1f} times one solve (target at most 10)")


if __name__ == "__main__":
    main()

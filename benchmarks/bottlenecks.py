"""The first ten bottlenecks: at 100,000 lanes against one solve, and on computed costs against rounded ones."""

from dataclasses import replace

import numpy as np
import pandas as pd

import netflow
from benchmarks.scenarios import netgen, three_tiers
from benchmarks.timing import least_cpu
from netflow import Network
from netflow.model.vector import Vector
from netflow.whatif.findings import Findings


def narrowed(network: Network, by: int) -> Network:
    return replace(network, arcs=replace(network.arcs, capacity=Vector(network.arcs.capacity.values // by)))


def with_depot_capacities(network: Network) -> Network:
    nodes = network.nodes
    return replace(network, nodes=replace(nodes, capacity=nodes.capacity.where(nodes.supply.nonzero(), 5_000)))


def plants_and_customers(plants: int, customers: int, decimals: int | None) -> Network:
    """A lane from each plant to each customer, which costs its length. Supply is 5% above demand."""
    dice = np.random.default_rng(5)
    length = np.linalg.norm(dice.uniform(0, 1500, (plants, 1, 2)) - dice.uniform(0, 1500, (1, customers, 2)), axis=2)
    demand, names = dice.integers(10, 100, customers), [f"n{i}" for i in range(plants + customers)]
    cost = (length if decimals is None else length.round(decimals)).ravel()
    lanes = pd.DataFrame({"from": np.repeat(names[:plants], customers), "to": names[plants:] * plants, "cost": cost})
    supply = [*[int(demand.sum() * 1.05 / plants)] * plants, *-demand]
    return netflow.from_pandas(lanes, pd.DataFrame({"node": names, "supply": supply}))


def first_ten(network: Network, problem: str | None = None) -> tuple[float, Findings]:
    return least_cpu(lambda: netflow.bottlenecks(replace(network), problem, most=10), repeats=3)


def against_one_solve(name: str, network: Network, problem: str | None = None) -> None:
    one, result = least_cpu(lambda: netflow.solve(replace(network), problem), repeats=3)
    ten, found = first_ten(network, problem)
    assert len(found.table["worth"]) == 10 and all(found.table["worth"])
    print(f"  {name}, {result.status}: {ten:.2f} s against {one:.3f} s, {ten / one:.1f} times (target at most 10)")


def against_rounded(plants: int, customers: int) -> None:
    (quick, rounded), (slow, found) = (first_ten(plants_and_customers(plants, customers, each)) for each in (2, None))
    assert np.allclose(rounded.to_pandas()["worth"], found.to_pandas()["worth"], rtol=0, atol=0.01 * plants)
    lanes = f"{plants * customers:,} lanes"
    print(f"  {lanes}: {slow:.3f} s against {quick:.3f} s, {slow / quick:.1f} times (target at most 3)")


def main() -> None:
    print("The first ten on 100,000 lanes against one solve, in CPU time with the checks")
    for name, network, by in (("NETGEN", netgen(), 8), ("Three tiers", three_tiers(), 10)):
        against_one_solve(name, network)
        against_one_solve(f"{name} with narrow lanes, maximum flow", narrowed(network, by), "max-flow")
        against_one_solve(f"{name} with narrow lanes", narrowed(network, by))
    against_one_solve("Three tiers with depot capacities", with_depot_capacities(three_tiers()))
    print("The first ten with computed costs against costs rounded to two decimals")
    against_rounded(10, 200)
    against_rounded(50, 2_000)


if __name__ == "__main__":
    main()

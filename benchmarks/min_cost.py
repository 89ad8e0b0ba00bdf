"""Minimum cost flow at size, against OR-Tools, NetworkX and bare LEMON."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pylmcf
from ortools.graph.python import min_cost_flow

import netflow
from benchmarks.netgen import Instance, generate

READ_AND_SOLVE = """
import resource, sys, time, netflow, pandas
started = time.perf_counter()
cost = netflow.solve(netflow.read(*sys.argv[1:])).objective
print([time.perf_counter() - started, cost, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss])
"""


def best(work: Callable[[], object], repeats: int = 5) -> tuple[float, object]:
    """The shortest time on the clock, and the value."""
    times = []
    for _ in range(repeats):
        started, value = time.perf_counter(), work()
        times.append(time.perf_counter() - started)
    return min(times), value


def by_lemon(instance: Instance) -> int:
    graph = pylmcf.Graph(len(instance.supply), instance.tail.astype(np.int32), instance.head.astype(np.int32))
    graph.set_node_supply(instance.supply)
    graph.set_edge_capacities(instance.capacity)
    graph.set_edge_costs(instance.cost)
    graph.solve()
    return int(graph.total_cost())


def by_or_tools(instance: Instance) -> int:
    solver = min_cost_flow.SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(instance.tail, instance.head, instance.capacity, instance.cost)
    solver.set_nodes_supplies(np.arange(len(instance.supply)), instance.supply)
    solver.solve()
    return int(solver.optimal_cost())


def as_graph(instance: Instance) -> "nx.DiGraph[int]":
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from((node, {"demand": -supply}) for node, supply in enumerate(instance.supply.tolist()))
    rows = np.column_stack([instance.tail, instance.head, instance.capacity, instance.cost]).tolist()
    graph.add_edges_from((tail, head, {"capacity": capacity, "weight": cost}) for tail, head, capacity, cost in rows)
    return graph


def output_of(*arguments: object) -> str:
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, check=True).stdout


def medium(folder: Path) -> None:
    instance = generate(65_536)
    path, graph = instance.write_dimacs(folder / "netgen.min"), as_graph(instance)
    network = netflow.read(path)
    runs = {
        "netflow.solve": best(lambda: netflow.solve(network).objective),
        "netflow solve --json": best(
            lambda: json.loads(output_of("-m", "netflow", "solve", path, "--json"))["objective"]
        ),
        "bare LEMON": best(lambda: by_lemon(instance)),
        "OR-Tools": best(lambda: by_or_tools(instance)),
        "NetworkX": best(lambda: nx.network_simplex(graph)[0], repeats=1),
    }
    assert len({cost for _, cost in runs.values()}) == 1, runs
    ours, command, _, or_tools, networkx = (seconds for seconds, _ in runs.values())
    print("65,536 arcs: " + ", ".join(f"{name} {seconds:.3f} s" for name, (seconds, _) in runs.items()))
    print(f"  netflow.solve is {or_tools / ours:.2f} times as fast as OR-Tools (target 1)")
    print(f"  netflow.solve is {networkx / ours:.0f} times as fast as NetworkX (target 50)")
    print(f"  the whole command is {networkx / command:.1f} times as fast as NetworkX's solve (target 5)")


def large(folder: Path) -> None:
    instance = generate(1_000_000)
    paths = instance.write_csv(folder)
    ours, cost, peak = json.loads(output_of("-c", READ_AND_SOLVE, *paths))
    (lemon, expected), (reading, _) = best(lambda: by_lemon(instance), 1), best(lambda: pd.read_csv(paths[0]))
    assert cost == expected
    print(
        f"1,000,000 arcs: read, solved and checked in {ours:.2f} s; bare LEMON {lemon:.2f} s, read_csv {reading:.2f} s"
    )
    print(f"  {ours / (lemon + reading):.2f} times the sum of the two (target at most 3)")
    print(f"  peak memory {peak / (2**20 if sys.platform == 'darwin' else 2**10):,.0f} MB (target 2,048)")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        medium(Path(folder))
        large(Path(folder))


if __name__ == "__main__":
    main()

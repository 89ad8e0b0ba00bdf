"""Computed floats against the same numbers rounded, and dense cost matrices against SciPy. All in CPU time."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

import netflow
from benchmarks.timing import in_turns


def distances(rows: int, columns: int) -> NDArray[np.float64]:
    random = np.random.default_rng(0)
    return np.asarray(np.linalg.norm(random.random((rows, 1, 2)) - random.random((1, columns, 2)), axis=2) * 1000)


def lanes_and_nodes(plants: int, shops: int, computed_amounts: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    random, names = np.random.default_rng(1), [f"n{i}" for i in range(plants + shops)]
    demand = random.uniform(10, 100, shops) if computed_amounts else random.integers(10, 100, shops)
    supply = demand.sum() * 1.05 / plants
    nodes = pd.DataFrame({"node": names, "supply": [*[supply if computed_amounts else int(supply)] * plants, *-demand]})
    ends = {"from": np.repeat(names[:plants], shops), "to": names[plants:] * plants}
    lanes = pd.DataFrame({**ends, "cost": distances(plants, shops).ravel()})
    return lanes.assign(capacity=random.uniform(20, 80, len(lanes))) if computed_amounts else lanes, nodes


def cheapest(network: Callable[[], netflow.Network]) -> float:
    return float(netflow.solve(network()).objective or 0)


def compare(label: str, rounded: Callable[[], float], computed: Callable[[], float]) -> None:
    (base, about), (ours, value) = in_turns(rounded, computed, repeats=5)
    assert abs(value / about - 1) < 1e-3, (value, about)
    print(f"  {label}: {ours:.3f} s against {base:.3f} s rounded, {ours / base:.2f} times (target 3)")


def min_cost(folder: Path) -> None:
    print("Minimum cost, 20,000 lanes")
    lanes, nodes = lanes_and_nodes(40, 500, computed_amounts=False)
    cases = {
        "computed costs": (lanes, nodes),
        "with a cost of 1e9 among them": (lanes.assign(cost=lanes["cost"].where(lanes.index % 7 > 0, 1e9)), nodes),
        "computed costs, capacities and supplies": lanes_and_nodes(40, 500, computed_amounts=True),
    }
    for label, tables in cases.items():
        both = [netflow.from_pandas(*(table.round(2) for table in tables)), netflow.from_pandas(*tables)]
        compare(label, *(partial(cheapest, partial(both.__getitem__, which)) for which in (0, 1)))
    frames = [partial(netflow.from_pandas, table, nodes) for table in (lanes.round(2), lanes)]
    compare("computed costs, from_pandas included", *(partial(cheapest, network) for network in frames))
    nodes.to_csv(folder / "nodes.csv", index=False)
    for digits in ("2f", "17g"):
        lanes.to_csv(folder / f"{digits}.csv", index=False, float_format=f"%.{digits}")
    files = [partial(netflow.read, folder / f"{digits}.csv", folder / "nodes.csv") for digits in ("2f", "17g")]
    compare("computed costs, reading a CSV of 17 digits included", *(partial(cheapest, network) for network in files))


def by_scipy(costs: NDArray[np.float64], maximise: bool) -> float:
    return float(costs[linear_sum_assignment(costs, maximise)].sum())


def matrices() -> None:
    print("Assignment on 1,000,000 computed distances, from the DataFrame to the checked plan and its prices")
    square = distances(1000, 1000)
    chosen = np.random.default_rng(2).random(square.shape) < 0.3
    cases = {
        "1,000 x 1,000": (square, False),
        "30% of the pairs forbidden": (np.where(chosen, np.inf, square), False),
        "30% of the pairs at 1e9": (np.where(chosen, 1e9, square), False),
        "maximising": (square, True),
        "1,250 x 800": (distances(1250, 800), False),
        "800 x 1,250": (distances(800, 1250), False),
    }
    for label, (costs, maximise) in cases.items():
        by_netflow = partial(netflow.assignment, pd.DataFrame(costs), maximise=maximise)
        (ours, plan), (scipy, total) = in_turns(by_netflow, partial(by_scipy, costs, maximise), repeats=3)
        assert abs(plan.objective / total - 1) < 1e-12, (plan.objective, total)
        target = " (target 10)" * (costs is square and not maximise)
        print(f"  {label}: {ours:.2f} s, SciPy {scipy:.3f} s, {ours / scipy:.1f} times{target}")
    amounts = np.random.default_rng(3).integers(10, 100, (2, 1000)).tolist()
    plans = (partial(netflow.transportation, pd.DataFrame(costs), *amounts) for costs in (square.round(2), square))
    (rounded, _), (computed, _) = in_turns(*plans, repeats=3)
    print(
        f"Transportation, 1,000 x 1,000: {computed:.2f} s, {computed / rounded:.2f} times the time with rounded costs"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        min_cost(Path(folder))
    matrices()


if __name__ == "__main__":
    main()

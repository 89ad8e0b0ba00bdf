"""Reading speed and memory: against pandas.read_csv, and as the file grows tenfold.

Run ``python -m benchmarks.reading``. Each measurement has a process of its own, so that its peak memory is its own.
"""

import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

import netflow

MOST_GROWTH = 12
REPEATS = 3
CSV_ARCS = 1_000_000
SMALL_ARCS = {"csv": CSV_ARCS // 10, "min": 65_000, "json": 10_000, "graphml": 5_000, "xlsx": 2_000}


def arcs(count: int, *, decimals: bool = False) -> pd.DataFrame:
    """Eight arcs a node, as in NETGEN-8. With decimals, the nodes have names and few numbers occur twice."""
    rng = np.random.default_rng(count)
    ends = rng.integers(1, count // 8 + 1, (count, 2))
    frame = pd.DataFrame(
        np.hstack([ends, rng.integers(1, 10_000, (count, 2))]), columns=["from", "to", "capacity", "cost"]
    )
    if decimals:
        frame[["from", "to"]] = "site " + frame[["from", "to"]].astype(str)
        frame[["capacity", "cost"]] = rng.integers(1, 10**7, (count, 2)) / 100
    return frame


def make(path: Path, count: int, decimals: bool) -> None:
    frame = arcs(count, decimals=decimals)
    if path.suffix == ".csv":
        frame.to_csv(path, index=False)
    elif path.suffix == ".min":
        frame.insert(2, "lower", 0)
        lines = frame.set_axis(["a"] * count).to_csv(sep=" ", header=False)
        path.write_text(f"p min {count // 8} {count}\n{lines}")
    else:
        netflow.write(netflow.from_pandas(frame), path)


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _processor_time() -> float:
    """With that of the child process that reads workbooks."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def measure(reader: Callable[[Path], object], warm_up: Path, path: Path) -> tuple[float, float]:
    """The best processor time in seconds, and the megabytes that one reading adds to the peak."""
    reader(warm_up)
    before, times, peaks = _peak_megabytes(), [], []
    for _ in range(REPEATS):
        started = _processor_time()
        reader(path)
        times.append(_processor_time() - started)
        peaks.append(_peak_megabytes() - before)
    return min(times), peaks[0]


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool,
    ):

        def file(suffix: str, count: int, decimals: bool = False) -> Path:
            if not (path := Path(folder) / f"{count}_{decimals}.{suffix}").exists():
                pool.submit(make, path, count, decimals).result()
            return path

        def run(reader: Callable[[Path], object], path: Path) -> tuple[float, float]:
            return pool.submit(measure, reader, file(path.suffix[1:], 80), path).result()

        print(f"| CSV of {CSV_ARCS:,} arcs | netflow.read | pandas.read_csv | Ratio | Memory |\n|---|---|---|---|---|")
        for label, decimals in (("Whole numbers", False), ("Names and decimals", True)):
            path = file("csv", CSV_ARCS, decimals)
            (ours, memory), (theirs, _) = run(netflow.read, path), run(pd.read_csv, path)
            print(f"| {label} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.1f} | {memory:.0f} MB |")

        print(
            f"\n| Format | Arcs | Time | Ten times the arcs: time, memory (target {MOST_GROWTH}) |\n|---|---|---|---|"
        )
        for suffix, count in SMALL_ARCS.items():
            small, large = (run(netflow.read, file(suffix, size)) for size in (count, 10 * count))
            growth = f"×{large[0] / small[0]:.1f}, ×{large[1] / max(small[1], 1):.1f}"
            print(f"| {suffix} | {count:,} | {small[0]:.3f} s | {growth} |", flush=True)


if __name__ == "__main__":
    main()

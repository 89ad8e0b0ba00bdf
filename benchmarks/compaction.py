"""Compaction of 100,000 arcs beside 10,000, on an everyday shape and on those that tempt it to quadratic time."""

import gc
import random
import time
from collections.abc import Callable, Iterator
from fractions import Fraction

from netflow import Arc, Network
from netflow.compaction import compact

SMALL, LARGE, TARGET_RATIO, REPEATS = 10_000, 100_000, 15, 3
HALF = Fraction(1, 2)

Shape = Callable[[int, random.Random], Iterator[Arc]]


def supply_chain(size: int, rng: random.Random) -> Iterator[Arc]:
    """Hubs joined by cells, each of which calls for all four rules."""
    hubs = size // 30
    for cell in range(size // 10):
        start = cell % hubs
        first, second = (f"hub {start + rng.randint(1, 9)}" for _ in range(2))
        dock, sorter, grader, packer = (f"{name} {cell}" for name in ("dock", "sorter", "grader", "packer"))
        share = Fraction(rng.randint(1, 9), 10)
        routes: tuple[tuple[str, str, int | Fraction], ...] = (
            *[(f"hub {start}", dock, 0)] * 2,
            (dock, sorter, 0),
            (sorter, grader, share),
            (sorter, first, 1 - share),
            (grader, first, HALF),
            (grader, packer, HALF),
            *[(packer, second, 0)] * 2,
            (f"hub {start}", second, 0),
        )
        yield from (Arc(tail, head, rng.randint(10, 99), ratio=ratio) for tail, head, ratio in routes)


def long_chain(size: int, rng: random.Random) -> Iterator[Arc]:
    return (Arc(str(node), str(node + 1), rng.randint(10, 99)) for node in range(size))


def nested(size: int, rng: random.Random) -> Iterator[Arc]:
    """Each C3 allows one C2, and each C2 one C3."""
    for node in range(size // 2):
        yield Arc(str(node), str(node + 1), rng.randint(10, 99))
        yield Arc(str(node), "sink", rng.randint(10, 99))
    yield Arc(str(size // 2), "sink", 1)


def _deep(size: int, rng: random.Random, side_share: Callable[[int], Fraction]) -> Iterator[Arc]:
    for level in range(size // 2):
        share = side_share(size // 2 + 1 - level)
        yield Arc(str(level), f"sink {level}", rng.randint(10, 99), ratio=share)
        yield Arc(str(level), str(level + 1), rng.randint(10, 99), ratio=1 - share)


def deep_group(size: int, rng: random.Random) -> Iterator[Arc]:
    """The shares are such that the whole group merges into one node."""
    return _deep(size, rng, lambda levels_left: Fraction(1, levels_left))


def deep_halving_group(size: int, rng: random.Random) -> Iterator[Arc]:
    """Merged whole, it would have shares of thousands of digits."""
    return _deep(size, rng, lambda _: HALF)


def wide_assembly(size: int, rng: random.Random) -> Iterator[Arc]:
    """Many routes between the same two nodes."""
    for route in range(size // 2):
        yield Arc("source", str(route), rng.randint(10, 99))
        yield Arc(str(route), "sink", rng.randint(10, 99), mix=Fraction(2, size))


def timed(shape: Shape, size: int) -> tuple[float, int]:
    """The least CPU seconds of a few runs on shuffled rows, and the arcs left."""
    rng = random.Random(size)
    arcs = list(shape(size, rng))
    rng.shuffle(arcs)
    network, times = Network.build(arcs), []
    del arcs
    for _ in range(REPEATS):
        gc.collect()
        started = time.process_time()
        left = len(compact(network).network.arcs)
        times.append(time.process_time() - started)
    return min(times), left


def main() -> None:
    print(f"CPU seconds, best of {REPEATS}; target: {LARGE:,} arcs take at most {TARGET_RATIO} times {SMALL:,}")
    for shape in (supply_chain, long_chain, nested, deep_group, deep_halving_group, wide_assembly):
        (small, _), (large, left) = timed(shape, SMALL), timed(shape, LARGE)
        name = shape.__name__.replace("_", " ")
        print(f"{name}: {small:.2f} and {large:.2f}, ratio {large / small:.1f}; {left:,} arcs left", flush=True)


if __name__ == "__main__":
    main()

"""CPU time, which a busy machine disturbs less than the time on the clock."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


def least_cpu(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The shortest time in seconds, and the value."""
    return in_turns(work, repeats=repeats)[0]


def in_turns(*works: Callable[[], Any], repeats: int) -> list[tuple[float, Any]]:
    """``least_cpu`` of each piece of work. They take turns, so that they share any disturbance."""
    best: list[tuple[float, Any]] = [(float("inf"), None)] * len(works)
    for _ in range(repeats):
        for number, work in enumerate(works):
            started, value = time.process_time(), work()
            best[number] = min(best[number][0], time.process_time() - started), value
    return best

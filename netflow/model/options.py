"""The settings of one solve: `Options` (method, sources, horizon) and `Watch` (time limit, progress)."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from netflow.model.errors import TimeLimitError
from netflow.model.numbers import Number
from netflow.model.vector import Vector


class EnteringRule(StrEnum):
    MOST_VIOLATED = "most-violated"
    FIRST_ELIGIBLE = "first-eligible"
    BLOCK_SEARCH = "block-search"


class Basis(NamedTuple):
    """A spanning tree of the standard form's arcs, and the arcs outside it that are full."""

    tree: tuple[int, ...] = ()
    full: tuple[int, ...] = ()


@dataclass(frozen=True)
class Watch:
    """The time limit and the listener for progress. Long loops call ``tick``."""

    time_limit: float | None = None
    progress: Callable[[str, float | None], None] | None = None
    """Called with a short text and, where it is known, the fraction done."""
    started: float = field(default_factory=time.monotonic)
    _said: list[tuple[str, float | None]] = field(default_factory=lambda: [("Solving", None)], repr=False)

    @property
    def seconds_left(self) -> float:
        return float("inf") if self.time_limit is None else self.time_limit - (time.monotonic() - self.started)

    def quiet(self) -> "Watch":
        """For a part of the work: its ticks repeat this watch's last words, so that the listener can still stop it."""
        return Watch(self.time_limit, lambda *_: self.tick(*self._said[-1]), self.started)

    def out_of_time(self) -> TimeLimitError:
        return TimeLimitError(f"No answer within the time limit of {self.time_limit:g} seconds. Raise the limit.")

    def tick(self, text: str, fraction: float | None = None) -> None:
        if self.seconds_left <= 0:
            raise self.out_of_time()
        self._said[-1] = text, fraction
        if self.progress:
            self.progress(text, fraction)


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    """A name from the registry in ``netflow.solving.methods``."""
    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    horizon: int | None = None
    record: bool = False
    max_open: int | None = None
    max_cost2: Number | None = None
    entering_rule: EnteringRule | None = None
    start: Vector | None = None
    """By arc: a feasible flow for the method to go on from."""
    basis: Basis | None = None
    """A feasible first tree for the network simplex. Lessons use it, since a flow does not always fix its tree."""
    watch: Watch = field(default_factory=Watch)
    warm: dict[str, Any] | None = None
    """Where the engines keep their last basis, for a series of solves on networks that differ little."""
    advise: bool = True
    """Whether an infeasible answer is worth further solves, such as the search for a horizon that works."""

"""What the tableau method records. Cells and lines are numbered as in ``MatrixTrace.matrix``."""

from dataclasses import dataclass

from netflow.model.numbers import Number
from netflow.model.trace import Step

PSEUDOCODE = (
    "make supply equal demand",
    "fill cells to get a first plan",
    "repeat",
    "  find u and v",
    "  find the reduced costs",
    "  if none is negative: stop",
    "  the most negative enters",
    "  trace its loop: +, −, +, −",
    "  the smallest − cell leaves",
    "  move its θ round the loop",
)


@dataclass(frozen=True, kw_only=True)
class Started(Step):
    line = 0


@dataclass(frozen=True, kw_only=True)
class Filled(Step):
    line = 1
    cell: int
    amount: Number


@dataclass(frozen=True, kw_only=True)
class Valued(Step):
    line = 3
    prices: tuple[Number, ...]
    """By line: the u, then the v."""


@dataclass(frozen=True, kw_only=True)
class Priced(Step):
    line = 4


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 5


@dataclass(frozen=True, kw_only=True)
class Entered(Step):
    line = 6
    cell: int


@dataclass(frozen=True, kw_only=True)
class LoopFound(Step):
    line = 7
    loop: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Blocked(Step):
    line = 8
    cell: int


@dataclass(frozen=True, kw_only=True)
class Pivoted(Step):
    line = 9
    entering: int
    leaving: int
    theta: Number

"""What generalised upper bounding records. Columns and rows are numbered as in ``GubTrace.form``.

``Step.flows`` holds the total of all commodities on each of the network's arcs that changed.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from netflow.algorithms.gub.basis import Basis, Case
from netflow.algorithms.gub.block_program import COST_ROW, BlockProgram
from netflow.model.numbers import Number
from netflow.model.solution import Status
from netflow.model.trace import Step, Trace
from netflow.model.vector import Vector

PSEUDOCODE = (
    "start with a tree for each commodity",
    "repeat: first to fit, then to save",
    "  find the prices, then the potentials",
    "  if no reduced cost is negative: stop",
    "  the one that saves most enters",
    "  find its cycle; keep full arcs full",
    "  θ ← most that can move; one leaves",
    "  if a tree loses an arc, mend the tree",
    "  move θ; update the tree or S₁",
)

LARGEST_INVERSE_KEPT = 16


@dataclass(frozen=True)
class WorkingBasis:
    tight: tuple[int, ...]
    excess: tuple[int, ...]
    matrix: tuple[tuple[Number, ...], ...]
    """S1. Past LARGEST_INVERSE_KEPT, only its first row: the cost of each excess column's cycle."""
    inverse: tuple[tuple[Number, ...], ...]
    """Past LARGEST_INVERSE_KEPT, only its first row: the prices."""
    only_cycle: Mapping[int, int]
    """If there is just one excess column, its cycle: each column of it, with 1 or -1. Otherwise empty."""

    @staticmethod
    def of(basis: Basis) -> "WorkingBasis":
        kept = len(basis.tight) if len(basis.tight) <= LARGEST_INVERSE_KEPT else 1
        columns: list[dict[int, Number]] = [{COST_ROW: 1}, *map(basis.coupled, basis.cycles[1:])]
        matrix = tuple(tuple(column.get(row, 0) for column in columns) for row in basis.tight[:kept])
        inverse = tuple(map(tuple, basis.inverse.rows[:kept]))
        only_cycle = dict(basis.cycles[1]) if len(basis.tight) == 2 else {}
        return WorkingBasis(tuple(basis.tight), tuple(basis.excess), matrix, inverse, only_cycle)

    @property
    def is_whole(self) -> bool:
        return len(self.inverse) == self.order

    @property
    def order(self) -> int:
        return len(self.tight)


@dataclass(frozen=True, kw_only=True)
class Started(Step):
    line = 0
    values: Mapping[int, Number]
    """The value of each basic column."""
    working: WorkingBasis


@dataclass(frozen=True, kw_only=True)
class PhaseBegun(Step):
    line = 1
    phase: int
    working: WorkingBasis


@dataclass(frozen=True, kw_only=True)
class Priced(Step):
    line = 2
    potentials: Mapping[int, Vector]
    """For each commodity whose potentials changed."""
    eligible: Mapping[int, Number]
    """The columns that were found to have negative reduced costs."""


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 3
    status: Status


@dataclass(frozen=True, kw_only=True)
class Entered(Step):
    line = 4
    column: int
    cost: Number
    reduced_cost: Number
    by_bland: bool


@dataclass(frozen=True, kw_only=True)
class Transformed(Step):
    line = 5
    cycle: Mapping[int, int]
    displaced: Mapping[int, Number]
    """For each excess column that must move too, to keep the tight rows tight: its change for one unit."""
    change: Mapping[int, Number]


@dataclass(frozen=True, kw_only=True)
class Blocked(Step):
    line = 6
    ratios: Mapping[int, Number]
    leaving: int | None
    """None when nothing blocks the move."""


@dataclass(frozen=True, kw_only=True)
class Exchanged(Step):
    """Case 2a. One of cases 1a and 1b follows."""

    line = 7
    key: int
    partner: int
    working: WorkingBasis


@dataclass(frozen=True, kw_only=True)
class Pivoted(Step):
    line = 8
    case: Case
    entering: int
    leaving: int
    theta: Number
    values: Mapping[int, Number]
    """The new value of each column that changed."""
    working: WorkingBasis


@dataclass(frozen=True, kw_only=True)
class GubTrace(Trace):
    form: BlockProgram

    @property
    def full_order(self) -> int:
        """The order of the whole basis: the coupling rows, and a tree's arcs for each commodity."""
        return len(self.form.rows) + len(self.form.blocks) * self.form.root

    def orders(self) -> list[int]:
        """The order of the working basis at the start and after each pivot."""
        return [step.working.order for step in self.steps if isinstance(step, Started | Pivoted)]

"""What generalised upper bounding records. Columns and rows are numbered as in ``GubTrace.form``.

``Step.flows`` holds the total of all commodities on each of the network's arcs that changed.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from netflow.algorithms.gub.basis import Basis, Case
from netflow.algorithms.gub.block_program import BlockProgram
from netflow.model.numbers import Number
from netflow.model.solution import Status
from netflow.model.trace import Step, Trace
from netflow.model.vector import Vector

PSEUDOCODE = (
    "start with a tree for each commodity",
    "repeat (phase 1, then phase 2)",
    "  prices ← row 1 of S₁⁻¹; walk the trees",
    "  if no reduced cost is negative: stop",
    "  choose the entering column",
    "  find its circuit; multiply by S₁⁻¹",
    "  θ ← least ratio; that column leaves",
    "  key column with a partner: swap (2a)",
    "  move θ; update S₁⁻¹ (1a–d) or tree (2b)",
)

LARGEST_INVERSE_KEPT = 16


@dataclass(frozen=True)
class WorkingBasis:
    tight: tuple[int, ...]
    excess: tuple[int, ...]
    inverse: tuple[tuple[Number, ...], ...]
    """Past LARGEST_INVERSE_KEPT, only its first row: the prices."""

    @staticmethod
    def of(basis: Basis) -> "WorkingBasis":
        rows = basis.inverse.rows
        kept = rows if len(rows) <= LARGEST_INVERSE_KEPT else rows[:1]
        return WorkingBasis(tuple(basis.tight), tuple(basis.excess), tuple(map(tuple, kept)))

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
    circuit: Mapping[int, int]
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

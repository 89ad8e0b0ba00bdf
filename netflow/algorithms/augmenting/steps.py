"""What the augmenting subgraph method records. Node and arc numbers are those of ``AugmentingTrace.arcs``."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from netflow.algorithms.augmenting.components import Components, Rates
from netflow.algorithms.augmenting.residual import Arcs
from netflow.algorithms.augmenting.search import LooseEnd, Subgraph
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import Number
from netflow.model.solution import Status
from netflow.model.trace import Step, Trace

PSEUDOCODE = (
    "start with a feasible flow",
    "repeat",
    "  grow a subgraph, branch by branch",
    "    if the search fails: ask the LP",
    "    if there is none: stop",
    "  give each component an unknown",
    "  solve the balance equations",
    "  find the bottleneck",
    "  send as much as it allows",
)
PATH_PSEUDOCODE = (
    "start with a feasible flow",
    "repeat",
    "  find a shortest path with room",
    "    if there is none: stop",
    "  find the bottleneck: the least room",
    "  send that much along the path",
)
_PATH_LINES = (0, 1, 2, 3, 3, 2, 2, 4, 5)


def pseudocode(has_shares: bool) -> tuple[str, ...]:
    """Without shares every subgraph is a path, and most lines have nothing to do."""
    return PSEUDOCODE if has_shares else PATH_PSEUDOCODE


def line_of(step: Step | type[Step], has_shares: bool) -> int:
    return step.line if has_shares else _PATH_LINES[step.line]


@dataclass(frozen=True, kw_only=True)
class Started(Step):
    """The first flow."""

    line = 0
    given: bool
    """Whether the flow is the caller's. If not, it is the least that the lower bounds and the shares allow."""
    unplaced: Number
    """The surplus that this flow leaves at nodes. The first augmentations carry it to the nodes that lack as much."""


@dataclass(frozen=True, kw_only=True)
class MadeFeasible(Step):
    """Every lower bound is met, and every node balances."""

    line = 0


@dataclass(frozen=True, kw_only=True)
class Grown(Step):
    """The subgraph's last branch is new. After a failure, it takes the place of one or more earlier branches."""

    line = 2
    subgraph: Subgraph


@dataclass(frozen=True, kw_only=True)
class Stuck(Step):
    """No branch can balance this node, so the subgraph admits only zero flow."""

    line = 2
    end: LooseEnd


class Handover(Enum):
    """Why the quick search gives way to the full search, or the full search to the linear program."""

    EXHAUSTED = auto()  # It has nothing left to try.
    FAILURES = auto()  # It has used up the tries of one round.
    ROUNDS = auto()  # It has used up the budget of the whole run.


@dataclass(frozen=True, kw_only=True)
class SearchedFully(Step):
    """The full search found a subgraph, which the next steps trace. The tries that failed are not recorded."""

    line = 2
    why: Handover | None
    """None if the quick search gave way in an earlier round."""
    tries: int


@dataclass(frozen=True, kw_only=True)
class Asked(Step):
    """The linear program was asked for a subgraph. If it found one, the next steps trace it."""

    line = 3
    why: Handover | None
    """None if the search gave way in an earlier round."""
    found: bool


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 4
    status: Status


@dataclass(frozen=True, kw_only=True)
class Decomposed(Step):
    """Stage 2: the components were identified."""

    line = 5
    components: Components


@dataclass(frozen=True, kw_only=True)
class Solved(Step):
    """Stage 3: the balance equations were solved."""

    line = 6
    solution: Rates


@dataclass(frozen=True, kw_only=True)
class Measured(Step):
    """Stage 4: the bottleneck was found."""

    line = 7
    normalised: Mapping[int, Number]
    """By arc: the value of the variable that uses up its residual capacity."""
    amount: Number
    """The least of them."""


@dataclass(frozen=True, kw_only=True)
class Augmented(Step):
    """Stage 5: the flow was sent."""

    line = 8
    gain: Number


@dataclass(frozen=True, kw_only=True)
class AugmentingTrace(Trace):
    form: StandardForm
    arcs: Arcs
    """Those of the standard form; then, if lower bounds upset any node, arcs from a surplus node and to a lack node.

    The flow on an undirected arc has a sign, so the standard form's reverse arcs stay empty.
    """

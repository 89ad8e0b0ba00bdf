"""What the network simplex records. Node and arc numbers are those of ``SimplexTrace.problem``."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from netflow.algorithms.kit.spanning_tree import ArcState, Cycle, SpanningTree
from netflow.algorithms.kit.standard_form import FlowProblem, FormTrace
from netflow.algorithms.network_simplex.entering_rules import Pricing
from netflow.model.numbers import Number
from netflow.model.options import Basis, EnteringRule
from netflow.model.solution import Status
from netflow.model.trace import Step

PSEUDOCODE = (
    "start with a tree and its potentials π",
    "repeat",
    "  find the arcs' reduced costs",
    "  if none would save cost: stop",
    "  an arc that saves enters the tree",
    "  find the cycle that it closes",
    "  the arc with the least room δ leaves",
    "  send δ around the cycle; update π",
)


class TreeRow(NamedTuple):
    predecessor: int
    depth: int
    thread: int
    potential: Number


def tree_rows(tree: SpanningTree, potential: Sequence[Number], nodes: Iterable[int]) -> dict[int, TreeRow]:
    return {n: TreeRow(tree.predecessor[n], tree.depth[n], tree.thread[n], potential[n]) for n in nodes}


@dataclass(frozen=True, kw_only=True)
class TreeStep(Step):
    """A step that changes the basis or its potentials."""

    states: Mapping[int, ArcState]
    rows: Mapping[int, TreeRow]


@dataclass(frozen=True, kw_only=True)
class Started(TreeStep):
    line = 0


@dataclass(frozen=True, kw_only=True)
class Priced(Step):
    line = 2
    pricing: Pricing
    by_blands_rule: bool = False


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 3
    status: Status


@dataclass(frozen=True, kw_only=True)
class Entered(Step):
    line = 4
    arc: int
    reduced_cost: Number


@dataclass(frozen=True, kw_only=True)
class CycleFound(Step):
    line = 5
    cycle: Cycle


@dataclass(frozen=True, kw_only=True)
class Blocked(Step):
    line = 6
    room: tuple[Number, ...]
    """The residual capacity of each arc of the cycle."""
    delta: Number
    leaving_arc: int | None
    """None when nothing blocks the cycle."""


@dataclass(frozen=True, kw_only=True)
class CostsDropped(TreeStep):
    """An unlimited negative cycle was found. Real arcs now cost 0, as all that is left to decide is feasibility."""

    line = 6


@dataclass(frozen=True, kw_only=True)
class Pivoted(TreeStep):
    line = 7
    entering_arc: int
    leaving_arc: int
    delta: Number
    moved: tuple[int, ...]
    """The nodes whose potentials changed."""


@dataclass(frozen=True, kw_only=True)
class SimplexTrace(FormTrace):
    problem: FlowProblem
    """The standard form, then the root and its arcs."""
    rule: EnteringRule
    is_big_m: bool
    """Whether the first tree is one of artificial arcs. If not, the root and its arcs take no part."""
    basis: Basis | None
    """The first tree, if it was given as one."""

"""What BiNS records. Node and arc numbers are those of ``BinsTrace.problem``."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from netflow.algorithms.kit.spanning_tree import ArcState, Cycle
from netflow.algorithms.kit.standard_form import FlowProblem, FormTrace
from netflow.algorithms.kit.two_criteria import TwoCriteria
from netflow.model.boundary import Point
from netflow.model.numbers import Number
from netflow.model.trace import Step

PSEUDOCODE = (
    "start from the cheapest plan and its tree",
    "repeat",
    "  find each eligible arc's slope λ",
    "  if the least λ is new: a corner",
    "  if no arc is eligible: stop",
    "  for each arc with the least λ",
    "    if it is no longer eligible: skip it",
    "    it enters; find its cycle",
    "    δ ← least room; that arc leaves",
    "    move δ; update tree and potentials",
)


class TreeRow(NamedTuple):
    """A node's column of the paper's Table 6, and its potential under each criterion."""

    predecessor: int
    depth: int
    thread: int
    potentials: tuple[Number, Number]


@dataclass(frozen=True, kw_only=True)
class BasisStep(Step):
    """A step that changes the basis."""

    states: Mapping[int, ArcState]
    rows: Mapping[int, TreeRow]
    """At the nodes where they changed."""
    point: Point


@dataclass(frozen=True, kw_only=True)
class Started(BasisStep):
    line = 0


@dataclass(frozen=True, kw_only=True)
class Priced(Step):
    line = 2
    lambdas: Mapping[int, Number]
    """The lambda of each eligible arc. Minus infinity where the first reduced cost is 0."""
    steepest: tuple[int, ...]
    """The paper's set S."""


@dataclass(frozen=True, kw_only=True)
class Cornered(Step):
    line = 3
    point: Point


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 4


@dataclass(frozen=True, kw_only=True)
class Skipped(Step):
    line = 6
    arc: int


@dataclass(frozen=True, kw_only=True)
class Entered(Step):
    line = 7
    arc: int
    cycle: Cycle


@dataclass(frozen=True, kw_only=True)
class Blocked(Step):
    line = 8
    room: tuple[Number, ...]
    """The residual capacity of each arc of the cycle."""
    delta: Number
    leaving_arc: int


@dataclass(frozen=True, kw_only=True)
class Pivoted(BasisStep):
    line = 9
    entering_arc: int
    leaving_arc: int
    delta: Number


@dataclass(frozen=True, kw_only=True)
class BinsTrace(FormTrace):
    """A run of BiNS. ``replay`` gives the flows at the last corner."""

    criteria: TwoCriteria
    problem: FlowProblem
    """The standard form, then the root and an artificial arc for each node."""

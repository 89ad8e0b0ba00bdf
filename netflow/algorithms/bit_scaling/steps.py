"""What bit scaling records. Node and arc numbers are those of ``ScalingTrace.auxiliary.problem``.

Flows and capacities are counted in units of the current digit, above the lower bounds. Only the last step gives the
flows in the network's own units.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from netflow.algorithms.bit_scaling.auxiliary import AuxiliaryNetwork
from netflow.algorithms.kit.standard_form import FormTrace
from netflow.model.numbers import Number
from netflow.model.solution import Status
from netflow.model.trace import Step

PSEUDOCODE = (
    "start with capacities and flows at 0",
    "for each binary digit, highest first",
    "  double all capacities and flows",
    "  each arc with digit 1: add a unit",
    "    if its reduced cost is negative:",
    "      seek the cheapest way back",
    "      raise π at the nodes reached",
    "      if the cycle saves: send a unit around",
    "stop: the flow is the cheapest",
)


class ResidualArc(NamedTuple):
    """An arc of the residual network."""

    arc: int
    direction: int
    """1 along the arc, -1 against it."""


@dataclass(frozen=True)
class Search:
    """The outcome of the paper's procedure D(j, i) for the arc (i, j)."""

    arc: int
    saving: Number
    """Minus the arc's reduced cost: only a way back that is shorter than this is worth taking."""
    distances: Mapping[int, Number]
    """The nodes that were reached, nearest first."""
    stop: Number
    """The length of the path; or, if there is none, the saving."""
    path: tuple[ResidualArc, ...] | None
    """From j to i. Empty for a loop."""


@dataclass(frozen=True, kw_only=True)
class Started(Step):
    line = 0
    potentials: tuple[Number, ...]
    unlimited_cycle: tuple[int, ...]
    """A negative cycle of unlimited arcs. Real arcs then cost 0, as all that is left to decide is feasibility."""


@dataclass(frozen=True, kw_only=True)
class Doubled(Step):
    line = 2
    digit: int
    """The new phase takes in the digit that is worth ``2 ** digit``."""
    arcs: tuple[int, ...]
    """The arcs whose capacity has a 1 in that digit."""


@dataclass(frozen=True, kw_only=True)
class Raised(Step):
    line = 3
    arc: int
    capacity: Number
    reduced_cost: Number


@dataclass(frozen=True, kw_only=True)
class Searched(Step):
    line = 5
    search: Search


@dataclass(frozen=True, kw_only=True)
class Repriced(Step):
    line = 6
    search: Search
    potentials: Mapping[int, Number]
    """The potentials that changed."""


@dataclass(frozen=True, kw_only=True)
class Pushed(Step):
    line = 7
    search: Search


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 8
    status: Status


@dataclass(frozen=True, kw_only=True)
class ScalingTrace(FormTrace):
    auxiliary: AuxiliaryNetwork

"""The steps that the textbook methods share. Their pseudocodes are laid out alike, so a step has one line in all."""

from collections.abc import Mapping
from dataclasses import dataclass

from netflow.algorithms.kit.residual import Path
from netflow.model.numbers import Number
from netflow.model.solution import Status
from netflow.model.trace import Step


@dataclass(frozen=True, kw_only=True)
class Started(Step):
    """Every arc is at its lower bound."""

    line = 0


@dataclass(frozen=True, kw_only=True)
class MadeFeasible(Step):
    """The lower bounds of a maximum flow are met. From here on, flow goes from the source to the sink."""

    line = 0


@dataclass(frozen=True, kw_only=True)
class PathFound(Step):
    """Or a cycle."""

    line = 2
    path: Path
    labels: Mapping[int, Number]
    """As the search gave them."""


@dataclass(frozen=True, kw_only=True)
class Measured(Step):
    line = 4
    path: Path
    amount: Number


@dataclass(frozen=True, kw_only=True)
class Augmented(Step):
    line = 5
    path: Path
    amount: Number


@dataclass(frozen=True, kw_only=True)
class NoLimit(Step):
    """Unlimited arcs form a path from the source to the sink, or a cycle of negative cost."""

    line = 4
    path: Path


@dataclass(frozen=True, kw_only=True)
class Finished(Step):
    line = 6
    status: Status
    potentials: tuple[Number, ...]

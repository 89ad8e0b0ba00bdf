"""The record of a run. Each algorithm defines its own kinds of Step, and its own Trace if the steps need a setting."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from netflow.model import limits
from netflow.model.errors import LimitError
from netflow.model.numbers import Number
from netflow.model.vector import Vector


@dataclass(frozen=True, kw_only=True)
class Step:
    line: ClassVar[int]
    """Which line of the algorithm's pseudocode this kind of step carries out, counted from 0."""
    flows: Mapping[int, Number] = field(default_factory=dict)
    """The new flow on each working arc that changed."""


@dataclass(frozen=True, kw_only=True)
class Trace:
    """The steps act on working arcs: the network's own, in order, then those that the method added."""

    steps: tuple[Step, ...]
    arc_count: int
    """How many of the working arcs are the network's own."""
    reverse_arcs: Mapping[int, int] = field(default_factory=dict)
    """For each undirected arc, the working arc that carries its flow from head to tail."""

    def replay(self) -> Vector:
        """The flows on the network's arcs after the last step."""
        flows: dict[int, Number] = {}
        for step in self.steps:
            flows.update(step.flows)
        backward = {arc: flows.get(reverse, 0) for arc, reverse in self.reverse_arcs.items()}
        return Vector.of(flows.get(arc, 0) - backward.get(arc, 0) for arc in range(self.arc_count))

    def __len__(self) -> int:
        return len(self.steps)

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)


class Recorder:
    """Collects steps up to the limit. An algorithm that is given no recorder builds no steps."""

    def __init__(self) -> None:
        self.steps: list[Step] = []

    def add(self, step: Step) -> None:
        if len(self.steps) >= limits.STEPS:
            raise LimitError(f"The run takes more than {limits.STEPS:,} steps, too many to step through.")
        self.steps.append(step)


def check_stepping_size(nodes: int, arcs: int, commodities: int = 0) -> None:
    if nodes > limits.STEPPING_NODES or arcs > limits.STEPPING_ARCS:
        raise LimitError(
            f"Stepping takes up to {limits.STEPPING_NODES:,} nodes and {limits.STEPPING_ARCS:,} arcs; "
            f"this network has {nodes:,} nodes and {arcs:,} arcs."
        )
    if commodities * arcs > limits.STEPPING_COLUMNS:
        raise LimitError(
            f"Stepping takes up to {limits.STEPPING_COLUMNS:,} commodities times arcs; this network has "
            f"{commodities:,} commodities and {arcs:,} arcs."
        )

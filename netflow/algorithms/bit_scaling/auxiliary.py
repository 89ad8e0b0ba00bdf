"""The auxiliary network G* of Tlas's section 4: a circulation with no lower bounds, and whole capacities.

Each lower bound is sent in advance. What that and the supplies leave over at a node comes from a super source s*,
and what they leave lacking goes to a super sink t*. The arc (t*, s*) pays more than any path costs, so the cheapest
circulation fills these auxiliary arcs whenever that is possible, which is when the problem is feasible.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.vector import Vector, indices


@dataclass(frozen=True)
class AuxiliaryNetwork:
    original: FlowProblem
    problem: FlowProblem
    """The original's nodes and arcs; then, if any are needed, s* and t*, the auxiliary arcs, and (t*, s*) last."""
    scale: int
    """What the amounts were multiplied by to make them whole."""
    required: Number
    """The paper's w: the flow on (t*, s*) when every auxiliary arc is full."""

    @property
    def digits(self) -> int:
        """The paper's r: the binary length of the largest finite capacity, and so the number of phases."""
        return int(self.problem.upper.largest()).bit_length()

    def original_flows(self, flows: list[Number]) -> Vector:
        """x = y + a, in the original units."""
        return Vector.of(flows[: len(self.original.tail)]) * Fraction(1, self.scale) + self.original.lower


def auxiliary_network(original: FlowProblem) -> AuxiliaryNetwork:
    count = len(original.supply)
    excess = original.excess(original.lower)
    nothing = Vector.full(len(original.tail))
    problem = replace(original, supply=Vector.full(count), lower=nothing, upper=original.upper - original.lower)
    if excess.any():
        source, sink = count, count + 1
        over, lacking = np.flatnonzero(excess > 0), np.flatnonzero(excess < 0)
        reward = original.cost_above_any_path(count)
        problem = (
            replace(problem, supply=Vector.full(count + 2))
            .with_arcs(np.full(len(over), source), over, excess.take(over))
            .with_arcs(lacking, np.full(len(lacking), sink), -excess.take(lacking))
            .with_arcs(indices([sink]), indices([source]), Vector.of([UNLIMITED]), Vector.of([-reward]))
        )
    scale = math.lcm(*{amount.denominator for amount in problem.upper if isinstance(amount, Fraction)})
    required = (excess.where(excess > 0) * scale).sum()
    return AuxiliaryNetwork(original, replace(problem, upper=problem.upper * scale), scale, required)

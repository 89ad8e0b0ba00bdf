"""Open-or-closed choices in an analysis: holding those of a plan, and making them for another aim than cost."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from netflow.model.instance import CHOICES, Instance
from netflow.model.numbers import Number, simplest
from netflow.model.options import Watch
from netflow.model.vector import Mask, Vector
from netflow.solving.lowering import Chain
from netflow.solving.openings.gates import Gates
from netflow.verify import Plan

HELD = "This is for the chosen openings; others might do better."


@dataclass(frozen=True)
class Openings:
    """The choices of one plan. They fit any copy of its network that differs only in amounts, capacities and costs."""

    is_open: Mask
    """By gate."""
    fixed_cost: Number

    @staticmethod
    def of(plan: Plan) -> "Openings":
        gates = Gates.of(plan.instance)
        is_open = gates.used_by(plan)
        return Openings(is_open, simplest(gates.costs.take(is_open).sum() + gates.forced_cost))

    def held_in(self, instance: Instance) -> Instance:
        """The linear instance that they leave. Its cost lacks ``fixed_cost``."""
        return Gates.of(instance).fixed(self.is_open)[0]


def has_choices(instance: Instance) -> bool:
    return bool(instance.features & CHOICES)


def best_openings(instance: Instance, lowered: Callable[[Instance], Chain], watch: Watch) -> Mask | None:
    """By gate: the openings for which the ``lowered`` instance costs least, fixed costs aside. None if none has a plan.

    No cost of the lowered instance may be negative.
    """
    gates = Gates.of(instance)
    if gates.allows(everything := np.ones(len(gates), dtype=bool)):
        return everything
    from netflow.solving.openings.program import GateProgram  # HiGHS is slow to load.

    program = GateProgram(gates, lowered(gates.fixed(everything)[0]), np.inf, watch)
    choice = program.minimise(
        program.objective(program.formulation.unit_costs), listener=lambda _: watch.tick("Choosing the openings")
    )
    if not choice.is_final:
        raise watch.out_of_time()
    return choice.is_open


def usable_lanes(instance: Instance, is_open: Mask) -> Mask:
    """By arc: whether these openings leave it open, whatever its capacity."""
    arcs = replace(instance.network.arcs, capacity=Vector.full(len(instance.network.arcs), 1))
    fixed, _ = Gates.of(replace(instance, network=replace(instance.network, arcs=arcs))).fixed(is_open)
    return fixed.network.arcs.capacity.nonzero()

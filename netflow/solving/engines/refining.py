"""LEMON for numbers that are too wide for int64, such as computed floats with their 17 digits.

The numbers are rounded to a step at which they fit, and that problem is solved. The true optimum lies within a few
steps of its optimum, so what is left to decide is a problem with far narrower numbers, which is solved in the same
way. The result is exact. Computed floats usually take two solves, and the second is short.
"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution
from netflow.model.numbers import Number
from netflow.model.solution import Status
from netflow.model.vector import Vector, indices
from netflow.solving.engines import lemon

_PATH_STEPS, _AMOUNT_STEPS = 2**54, 2**58
"""The most steps in the cost of a path, and in all the amounts together. Both are within what LEMON takes."""


class _NotWhole(Exception):
    """The numbers have no common denominator."""


def solve(problem: FlowProblem, solver: lemon.Solver) -> FlowSolution | None:
    """The exact solution, or None if the numbers have no common denominator. The solver keeps its basis."""
    try:
        return _refine_costs(problem, solver)
    except _NotWhole:
        return None


def _refine_costs(problem: FlowProblem, solver: lemon.Solver) -> FlowSolution:
    """Rounding moves the cost of a path by less than a step for each node. So an arc whose rounded reduced cost is
    several times further from 0 keeps its flow, and only the others are solved again, on their true reduced costs."""
    cost, tail, head, count = problem.cost, problem.tail, problem.head, len(problem.supply)
    if lemon.whole_costs(problem) is not None:
        return _refine_amounts(problem, solver)
    least = cost.largest() * count / Fraction(_PATH_STEPS)
    step = _step(least, cost.scale) if cost.is_exact else 2.0 ** math.frexp(least)[1]
    # Rounding down adds no negative cost, which is quicker. Rounding up makes no cycle negative that was not.
    rounded = _in_steps(cost, step, up=bool((cost.take(problem.upper.unlimited) < 0).any()))
    first = _refine_amounts(replace(problem, cost=rounded), solver)
    if first.potentials is None:
        return first
    rise = first.potentials.take(head) - first.potentials.take(tail)
    near = np.flatnonzero(is_near := abs(rounded + rise) <= 4 * count)
    unit = Fraction(step) / cost.scale
    reduced = cost.take(near).in_full() + rise.take(near) * unit
    rest = FlowProblem(
        problem.supply, tail[near], head[near], problem.lower.take(near), problem.upper.take(near), reduced
    )
    second = _refine_costs(replace(rest, supply=rest.net_outflow(first.flows.take(near))), lemon.Solver())
    flows = Vector.join(first.flows, second.flows).take(
        np.where(is_near, len(tail) + is_near.cumsum() - 1, np.arange(len(tail)))
    )
    if second.potentials is None:
        return FlowSolution(second.status, flows, cycle=tuple(near[indices(second.cycle)].tolist()))
    return FlowSolution(second.status, flows, first.potentials * unit + second.potentials)


def _refine_amounts(problem: FlowProblem, solver: lemon.Solver, is_rounded: bool = False) -> FlowSolution:
    """For costs that fit. Rounding leaves a little flow out of balance, and no arc's flow need change by more than
    that. The change is found on the same arcs, so LEMON starts from a basis that is optimal or nearly so."""
    if (solution := solver.solve(problem, from_basis=is_rounded)) is not None:
        return solution
    scale, (supply, room) = lemon.flow_scale(problem), problem.above_lower_bounds()
    step = _step((abs(supply).sum() + room.finite().sum()) / Fraction(_AMOUNT_STEPS), scale)
    supply, room = (each.numerators(scale) for each in (supply, room))
    # Rounding the running total keeps the supplies in balance.
    totals = _in_steps(Vector(np.cumsum(supply.values.astype(object))), step)
    upper, zeros = _in_steps(room, step, up=True), Vector.full(len(room))
    rounded = replace(problem, supply=Vector(np.diff(totals.values, prepend=0)), lower=zeros, upper=upper)
    first = _refine_amounts(rounded, solver, is_rounded=True)
    if first.status is Status.INFEASIBLE:
        nearest = _nearest_flow(problem)
        if problem.excess(nearest).any():
            return FlowSolution(Status.INFEASIBLE, nearest)
        feasible = _in_steps((nearest - problem.lower).numerators(scale), step)
        first = _refine_amounts(replace(rounded, supply=rounded.net_outflow(feasible)), solver, is_rounded=True)

    unsent = (supply - problem.net_outflow(first.flows) * step).narrowed()
    spare, added = upper - first.flows, (upper.finite() * step - room.finite()).narrowed()
    reach = (abs(unsent).sum() + added.take(~spare.nonzero()).sum()) // step + 2
    least = first.flows.where(first.flows < reach, reach) * -step
    most = spare.where((spare < reach) | spare.unlimited, reach) * step - added
    change = _refine_amounts(replace(problem, supply=unsent, lower=least, upper=most), solver, is_rounded=True)
    if change.status is Status.INFEASIBLE:
        return FlowSolution(Status.INFEASIBLE, _nearest_flow(problem))
    flows = Vector((first.flows * step + change.flows).values, scale)
    return replace(change, flows=flows + problem.lower if problem.lower.any() else flows)


def _nearest_flow(problem: FlowProblem) -> Vector:
    return _refine_amounts(lemon.with_outlet(problem), lemon.Solver()).flows[: len(problem.tail)]


def _step(least: Number, scale: int) -> int:
    """The next power of ten, in parts of ``1 / scale``. It stays the same through a series of similar problems."""
    if least * scale <= 1:  # Whole numbers this small would have fitted.
        raise _NotWhole
    power = math.ceil(math.log10(Fraction(least).numerator) - math.log10(Fraction(least).denominator))
    return math.ceil(Fraction(10) ** power * scale)


def _in_steps(numbers: Vector, step: float, up: bool = False) -> Vector:
    """How many steps each of ``numbers.values`` holds."""
    values = numbers.values if step < 2**62 else numbers.values.astype(object)
    return Vector((-(values // -step) if up else values // step).astype(np.int64), 1, numbers.unlimited)

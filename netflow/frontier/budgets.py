"""Two criteria with open-or-closed choices. Their boundary is not convex, so no weighted sum finds all of it.

Instead the second cost is bounded at even steps, and the cheapest plan within each bound is found: HiGHS chooses the
openings, and the plan is the point within the bound on the checked boundary of those openings.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from netflow.frontier import sentences
from netflow.frontier.result import BoundaryPlan, FrontierResult, recast
from netflow.model.boundary import Point
from netflow.model.errors import SolverError, TimeLimitError
from netflow.model.instance import Instance, Problem
from netflow.model.numbers import Number
from netflow.model.options import Options, Watch
from netflow.model.solution import Status
from netflow.model.vector import Mask
from netflow.model.wording import counted
from netflow.solving.openings.deciding import ENGINE, Decider, on_own_network
from netflow.verify import Plan

STEPS = 10
Linear = Callable[[Instance, Options], FrontierResult]


@dataclass(frozen=True, kw_only=True, repr=False)
class SteppedFrontier(FrontierResult):
    """``points`` are separate plans. A plan between two of them need not exist, and others may lie below the line."""

    found: tuple[BoundaryPlan, ...] = ()

    @property
    def points(self) -> list[Point]:
        return [plan.point for plan in self.found]

    @property
    def is_complete(self) -> bool:
        return False

    @property
    def is_convex(self) -> bool:
        return False

    def _corner(self, corner: int) -> BoundaryPlan:
        return self.found[corner]

    def _checked_plan(self, corner: int) -> Plan:
        plan = self.found[corner].checked_plan
        assert plan is not None
        return plan

    def _between(self, corner: int, other: int, part: Number, title: str) -> BoundaryPlan:
        return replace(
            self.found[corner],
            summary=f"{title}, of those found: {sentences.totals(self.network, self.points[corner])}.",
        )


def solve(instance: Instance, options: Options, linear: Linear) -> FrontierResult:
    """``linear`` finds the boundary of an instance that has no choices."""
    decider = Decider(instance, options)
    cheapest = decider.decided()
    if cheapest.checked_plan is None:
        return recast(cheapest, FrontierResult, problem=Problem.FRONTIER)
    search, is_finished = _Search(decider, linear), False
    first = search.boundary(decider.gates.used_by(cheapest.checked_plan))
    if first.status is not Status.OPTIMAL:
        return first
    plans = [search.plan(decider.gates.used_by(cheapest.checked_plan), first.points[0].cost2)]
    with suppress(TimeLimitError):
        if (unbounded := search.extend(plans)) is not None:
            return unbounded
        is_finished = True
    found = _efficient(plans)
    found = [
        replace(plan, summary=f"Plan {n:,} of {len(found):,}: {sentences.totals(plan.network, plan.point)}.")
        for n, plan in enumerate(found, 1)
    ]
    network, second = instance.network, sentences.criteria(instance.network)[1]
    span = f"from {sentences.totals(network, found[0].point)} to {sentences.totals(network, found[-1].point)}"
    span = span if found[1:] else f"with {sentences.totals(network, found[0].point)}"
    notice = (
        f"With open-or-closed choices the boundary is not convex. These are the cheapest plans with {second} "
        f"bounded at {STEPS} even steps. Other efficient plans may lie between them."
    )
    return recast(
        found[0],
        SteppedFrontier,
        found=tuple(found),
        status=Status.OPTIMAL if is_finished and cheapest.status is Status.OPTIMAL else Status.FEASIBLE,
        engine=f"{ENGINE}, then {first.engine}",
        summary=f"{counted(len(found), 'plan')}, {span}." + " The search did not finish." * (not is_finished),
        reason="The checker has confirmed that each plan is feasible and efficient for its openings. "
        f"HiGHS reports that no other choice is cheaper within the same {second}.",
        notices=(*first.notices, notice),
        tolerance=max(plan.tolerance for plan in found),
        gap=cheapest.gap,
    )


class _Search:
    def __init__(self, decider: Decider, linear: Linear) -> None:
        self.decider, self.linear = decider, linear
        self.boundaries: dict[bytes, FrontierResult] = {}

    def boundary(self, is_open: Mask) -> FrontierResult:
        if (key := is_open.tobytes()) not in self.boundaries:
            self.boundaries[key] = self.linear(
                self.decider.gates.fixed(is_open)[0], replace(self.decider.options, watch=Watch())
            )
        return self.boundaries[key]

    def plan(self, is_open: Mask, budget: Number) -> BoundaryPlan:
        """HiGHS may pass a budget by its tolerance, and then the plan with the least second cost is the one."""
        boundary = self.boundary(is_open)
        least = boundary.points[-1].cost2
        within = boundary.plan(-1) if budget <= least else boundary.within_budget(cost2=budget)
        own = on_own_network(within, self.decider.instance, self.decider.gates.fixed(is_open)[1])
        assert isinstance(own, BoundaryPlan)
        return own

    def extend(self, plans: list[BoundaryPlan]) -> FrontierResult | None:
        """Adds a plan for each bound, the tightest first. Returns the answer if the second cost is unbounded."""
        decider, watch = self.decider, self.decider.options.watch
        static = decider.relaxed.chain.static.network.arcs
        program = decider.program(may_be_unbounded=bool((static.capacity.unlimited & (static.cost2 < 0)).any()))
        if decider.instance.problem.maximises_flow:
            decider.hold_most_flow(program)
        first = program.objective(program.formulation.unit_costs, decider.gates.costs)

        def openings(objective: np.ndarray, done: float) -> Mask:
            choice = program.minimise(
                objective, listener=lambda _: watch.tick(f"{counted(len(plans), 'plan')} found", done)
            )
            if not choice.is_final:
                raise watch.out_of_time()
            if choice.is_open is None:
                raise SolverError("HiGHS found no openings within a bound that some plan keeps. Choose other units.")
            return choice.is_open

        cleanest = self.boundary(openings(program.second_cost, 0))
        if cleanest.status is not Status.OPTIMAL:
            return replace(cleanest, network=decider.instance.network)
        least, most = cleanest.points[-1].cost2, plans[0].cost2
        for step in range(STEPS + 1) if least < most else ():
            budget = least + (most - least) * Fraction(step, STEPS)
            program.limit_second_cost(budget)
            plans.append(self.plan(openings(first, step / (STEPS + 1)), budget))
        return None


def _efficient(plans: list[BoundaryPlan]) -> list[BoundaryPlan]:
    """By rising cost, without those that another plan beats or matches."""
    kept: list[BoundaryPlan] = []
    for plan in sorted(plans, key=lambda plan: plan.point):
        margin = plan.tolerance * abs(float(plan.cost2)) if plan.tolerance else 0
        if not kept or plan.cost2 < kept[-1].cost2 - margin:
            kept.append(plan)
    return kept

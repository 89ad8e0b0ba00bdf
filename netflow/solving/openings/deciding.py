"""Answers an instance that has open-or-closed choices, and says exactly what is known of the answer."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from netflow.model.errors import SolverError, TimeLimitError
from netflow.model.instance import CHOICES, Instance
from netflow.model.numbers import show
from netflow.model.options import Options, Watch
from netflow.model.solution import Status
from netflow.model.vector import Mask
from netflow.model.wording import counted, listed
from netflow.solving.explain import headline
from netflow.solving.openings.gates import Gates
from netflow.solving.result import Result
from netflow.solving.second_cost import answer_within_limit
from netflow.verify import Plan, check_plan

if TYPE_CHECKING:
    from netflow.solving.openings.program import Choice, GateProgram

ENGINE = "HiGHS's branch and bound"
PROVED_GAP = 1e-6
"""Up to this gap a finished search counts as optimal. More would mean that rounding the openings changed the cost."""

Keep = Callable[[Result], None]


def decide(instance: Instance, options: Options, keep: Keep | None = None) -> Result:
    """``keep`` is given each better plan as it is found, checked and with its gap."""
    return (
        Decider(instance, options, keep).decided()
        if instance.features & CHOICES
        else answer_within_limit(instance, options)
    )


def on_own_network(linear: Result, instance: Instance, turned: Mask) -> Result:
    """The answer for fixed openings as one to the whole question, checked against it and with its fixed costs."""
    result = replace(linear, proof=None, network=instance.network, instance=instance, fixed_network=linear.network)
    if (plan := linear.checked_plan) is None:
        return result
    flows = replace(plan.flows, amount=plan.flows.amount.where(~turned[plan.flows.arc], -plan.flows.amount))
    check_plan(own := Plan(instance, flows, plan.stock, plan.handling))
    return replace(result.with_plan(own), summary=headline(own))


class Decider:
    def __init__(self, instance: Instance, options: Options, keep: Keep | None = None) -> None:
        self.instance, self.options, self.keep, self.gates = instance, options, keep, Gates.of(instance)
        self.all_open, self.unturned = self.gates.fixed(np.ones(len(self.gates), dtype=bool))
        self.relaxed = answer_within_limit(self.all_open, options)
        """With everything open and no fixed costs. It bounds every choice, and proves infeasibility where it can."""
        self.incumbent: Result | None = None
        self.bound = self.reported = -math.inf
        """On what is minimised: the cost, or else minus the flow."""

    def decided(self) -> Result:
        return (
            self._best() if len(self.gates) and self.relaxed.status is not Status.INFEASIBLE else self.without_search()
        )

    def without_search(self) -> Result:
        return on_own_network(self.relaxed, self.instance, self.unturned)

    def program(self, may_be_unbounded: bool = False) -> "GateProgram":
        from netflow.solving.openings.program import GateProgram  # HiGHS is slow to load.

        relaxed = (
            self.relaxed.proved.verdict.plan if self.relaxed.status is Status.OPTIMAL and not may_be_unbounded else None
        )
        return GateProgram(
            self.gates, self.relaxed.chain, math.inf if relaxed is None else float(relaxed.value), self.options.watch
        )

    def fixed(self, is_open: Mask) -> Result:
        """The best plan for these openings. It has no time limit, as it is what a time limit must leave."""
        instance, turned = self.gates.fixed(is_open)
        return on_own_network(
            answer_within_limit(instance, replace(self.options, watch=Watch(), advise=False)), self.instance, turned
        )

    def _best(self) -> Result:
        problem, everything = self.instance.problem, np.ones(len(self.gates), dtype=bool)
        if self.gates.allows(everything):
            if self.relaxed.status is Status.UNBOUNDED or not problem.minimises_cost:
                return self.without_search()
            self.incumbent = self.without_search()
        if self.relaxed.cost is not None and not problem.maximises_flow:
            self.bound = float(self.relaxed.cost + self.gates.forced_cost)
        try:
            self._report(is_new=True)
            is_final = self._search()
        except TimeLimitError:
            is_final = False
        if self.incumbent is None:
            if not is_final:
                raise self.options.watch.out_of_time()
            return self.no_choice()
        return self._described(self.incumbent, is_final)

    def hold_most_flow(self, program: "GateProgram") -> "Choice | None":
        """From now on only the choices that allow the most flow count. Returns one, if it took a search."""
        reward = program.objective(program.formulation.value_reward)
        if self.gates.allows(np.ones(len(self.gates), dtype=bool)):
            most, choice = self.relaxed.flow_value, None
        else:
            choice = program.minimise(
                reward, listener=lambda _: self.options.watch.tick("Choosing the openings for the most flow")
            )
            most = None if choice.is_open is None else self.fixed(choice.is_open).flow_value
        if most is not None:
            program.add_budget(reward)(-float(most) * (1 - 1e-9))
        return choice

    def _search(self) -> bool:
        """Whether it ran to its end."""
        program, problem = self.program(), self.instance.problem
        if problem.maximises_flow and (most := self.hold_most_flow(program)) is not None:
            self.incumbent = None if most.is_open is None else self.fixed(most.is_open)
            if not (most.is_final and problem.minimises_cost and math.isfinite(most.objective)):
                self.bound = -math.inf if problem.minimises_cost else most.bound
                return most.is_final
        if self.instance.max_cost2 is not None:
            program.limit_second_cost(self.instance.max_cost2)
        objective = program.objective(program.formulation.unit_costs, self.gates.costs)
        choice = program.minimise(objective, float(self.gates.forced_cost), self._hear)
        self.bound = max(self.bound, choice.bound)
        if choice.is_open is not None:
            self._consider(choice.is_open)
        elif choice.is_final and self.incumbent is not None:
            raise SolverError(
                "HiGHS found no choice of openings, though there is one. The numbers may differ too much in size."
            )
        return choice.is_final

    def _hear(self, choice: "Choice") -> None:
        """Checking a plan takes a solve, so it is done only for the first, or if somebody is keeping them."""
        self.bound, self.reported = max(self.bound, choice.bound), choice.objective
        is_new = (
            choice.is_open is not None
            and (self.keep is not None or self.incumbent is None)
            and self._consider(choice.is_open)
        )
        self._report(is_new)

    def _consider(self, is_open: Mask) -> bool:
        """Takes the openings as the incumbent, if they are better."""
        found, old = self.fixed(is_open), self.incumbent
        if found.status is Status.INFEASIBLE:
            return False
        if old is not None and old.cost is not None and found.cost is not None:
            sends_less = self.instance.problem.maximises_flow and (found.flow_value or 0) < (old.flow_value or 0) * (
                1 - 1e-7
            )
            if sends_less or found.cost >= old.cost:
                return False
        self.incumbent = found
        return True

    def _report(self, is_new: bool) -> None:
        known = math.inf if self.incumbent is None or self.incumbent.cost is None else float(self.incumbent.cost)
        if is_new and self.keep is not None and self.incumbent is not None:
            self.keep(self._described(self.incumbent, is_final=False))
        best = min(known, self.reported) if math.isfinite(self.reported) else known
        if math.isinf(best):
            return self.options.watch.tick("Looking for a first choice of openings")
        bound = (
            f", bound {show(self.bound)}, gap {_percent(gap(best, self.bound))}" if math.isfinite(self.bound) else ""
        )
        return self.options.watch.tick(f"Best plan {show(best)}{bound}")

    def _described(self, result: Result, is_final: bool) -> Result:
        if result.objective is None:
            return result
        for_cost = self.instance.problem.minimises_cost
        left = gap(float(result.objective) * (1 if for_cost else -1), self.bound)
        is_optimal = is_final and left <= PROVED_GAP
        best, better = ("cheapest", "cheaper") if for_cost else ("largest", "larger")
        known = (
            "Nothing is known yet of other choices."
            if math.isinf(left)
            else f"HiGHS reports that no other choice is {f'more than {_percent(left)} ' * (left > 1e-9)}{better}."
        )
        reason = f"The checker has confirmed that the plan is feasible, and the {best} for these openings. {known}"
        figures = result.summary.partition(": ")[2]
        summary = result.summary if is_optimal else f"Best plan so far: {figures} The search did not finish."
        status = Status.OPTIMAL if is_optimal else Status.FEASIBLE
        engine = f"{ENGINE}, then {result.engine}"
        return replace(
            result, status=status, summary=summary, reason=reason, gap=None if math.isinf(left) else left, engine=engine
        )

    def no_choice(self) -> Result:
        """Every linear limit can be met, so it is the limits on the gates that can't. That has no short proof."""
        network, limit = self.instance.network, self.instance.max_open
        single = np.flatnonzero(network.nodes.single_source).tolist() if len(self.gates.ways) else []
        rules = [f"at most {counted(limit, 'open site')}"] if limit is not None and len(self.gates.sites) else []
        rules += [f"a single source for {listed([network.nodes.names[node] for node in single])}"] * bool(single)
        if (most := self.instance.max_cost2) is not None:
            rules.append(f"{network.cost2_name} at most {show(most)}")
        reason = (
            f"With everything open there is a plan. But HiGHS reports that there is none with {listed(rules)}; "
            "the checker can't confirm that. Allow more sites, or more than one source."
        )
        blank: dict[str, Any] = dict.fromkeys(
            ("objective", "flow_value", "cost", "flows", "checked_plan", "proof", "gap")
        )
        return replace(
            self.relaxed,
            network=network,
            instance=self.instance,
            status=Status.INFEASIBLE,
            engine=ENGINE,
            verified=False,
            summary="Infeasible: no choice of openings meets every demand and bound.",
            reason=reason,
            proof_nodes=tuple(single),
            proof_arcs=(),
            **blank,
        )


def gap(objective: float, bound: float) -> float:
    """(objective - bound) / objective, where less than rounding error is 0."""
    if (over := objective - bound) <= 1e-12 * max(abs(objective), 1e-3):
        return 0.0
    return over / abs(objective) if objective else math.inf


def _percent(part: float) -> str:
    return f"{100 * part:.3g}%"

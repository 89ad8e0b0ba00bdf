"""The cheapest plan within a limit on the second cost, for an instance with no open-or-closed choices.

The search charges a price for the second cost, and solves as usual. It keeps one plan above the limit and one within
it, and tries the price at which they tie. When no plan beats them at that price, the answer is their mixture.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from netflow.model.errors import InputError, SolverError
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number, divide, exact, show
from netflow.model.options import Options
from netflow.model.solution import Flows, Status
from netflow.model.vector import Vector
from netflow.solving.explain import Proved, headline
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.verify import Plan, check_plan
from netflow.verify.feasibility import keeps_limit
from netflow.verify.second_cost import charged, check_cheapest_within, check_out_of_reach

_MOST_PRICES = 200
_TIE = 1e-10
"""In floats, a plan must save this part of the total to count as better."""


class _Found(NamedTuple):
    plan: Plan
    """On the static instance, with its own costs."""
    proved: Proved

    def total(self, price: Number) -> Number:
        return self.plan.cost + price * self.plan.cost2


def answer_within_limit(instance: Instance, options: Options) -> Result:
    """As ``answer``, and within the instance's ``max_cost2`` if it has one."""
    if (limit := instance.max_cost2) is None:
        return answer(instance, options)
    name = instance.network.cost2_name
    if instance.problem.maximises_flow:
        raise InputError(f"A limit on {name} needs demands to meet, and this is a maximum flow. Give demands.")
    cheapest = answer(replace(instance, max_cost2=None), options)
    if cheapest.status is Status.INFEASIBLE:
        return replace(cheapest, instance=instance)
    search = _Search(cheapest, limit, options)
    if keeps_limit(search.above.plan, limit):
        return _on(instance, cheapest, search.above.plan)
    within = search.solved(UNLIMITED)
    if not keeps_limit(within.plan, limit):
        verdict = check_out_of_reach(search.static, limit, within.proved.solution)
        blank: dict[str, Any] = dict.fromkeys(("objective", "flow_value", "cost", "flows", "checked_plan", "proof"))
        return replace(
            cheapest,
            instance=instance,
            status=Status.INFEASIBLE,
            summary=f"Infeasible: no plan keeps {name} within {show(limit)}.",
            reason=f"No plan keeps {name} within {show(limit)}. The least possible is {show(within.plan.cost2)}.",
            tolerance=verdict.tolerance,
            proof_nodes=(),
            proof_arcs=(),
            **blank,
        )
    price, proved = search.mixture(within)
    reason = (
        f"The limit on {name} binds. With each unit of it charged at {show(price)}, no plan costs less than this one, "
        "which uses the whole limit."
    )
    tolerance = max(cheapest.tolerance, proved.verdict.tolerance)
    result = replace(
        cheapest, proved=proved, reason=reason, tolerance=tolerance, proof=None, proof_nodes=(), proof_arcs=()
    )
    assert proved.solution.flows is not None
    return _on(instance, result, Plan(search.static, proved.solution.flows))


def _on(instance: Instance, result: Result, static: Plan) -> Result:
    """The result with this plan, lifted and checked against the whole question."""
    plan = replace(result.chain.lift(static), instance=instance)
    check_plan(plan)
    return replace(result, instance=instance, summary=headline(plan)).with_plan(plan)


class _Search:
    def __init__(self, cheapest: Result, limit: Number, options: Options) -> None:
        self.static, self.limit, self.options = cheapest.chain.static, limit, options
        self.above = self._found(cheapest)

    def solved(self, price: Number) -> _Found:
        self.options.watch.tick("Looking for the cheapest plan within the limit")
        return self._found(answer(charged(self.static, price), self.options))

    def _found(self, result: Result) -> _Found:
        if result.status is not Status.OPTIMAL or (flows := result.proved.solution.flows) is None:
            raise InputError(
                "A limit on the second cost can't be used where a cost can fall without end. "
                "Give a capacity to the lanes that have a negative cost."
            )
        return _Found(Plan(self.static, flows), result.proved)

    def mixture(self, within: _Found) -> tuple[Number, Proved]:
        """The price of the second cost, and the answer with its proof at that price."""
        above = self.above
        for _ in range(_MOST_PRICES):
            price = divide(within.plan.cost - above.plan.cost, above.plan.cost2 - within.plan.cost2)
            price = max(exact(f"{price:.14g}") if isinstance(price, float) else price, 0)
            best = self.solved(price)
            saving = above.total(price) - best.total(price)
            size = abs(best.plan.charges).sum() + price * max(best.plan.cost2, -best.plan.cost2)
            if saving <= (_TIE * size if isinstance(saving, float) else 0):
                solution = replace(best.proved.solution, flows=self._mixed(above.plan, within.plan))
                verdict = check_cheapest_within(self.static, self.limit, price, solution)
                return price, Proved(best.proved.instance, solution, verdict)
            above, within = (above, best) if keeps_limit(best.plan, self.limit) else (best, within)
        raise SolverError("The cheapest plan within the limit was not found. The costs may differ too much in size.")

    def _mixed(self, above: Plan, within: Plan) -> Flows:
        part = min(divide(above.cost2 - self.limit, above.cost2 - within.cost2), Fraction(1))
        first, second = above.flows, within.flows
        return Flows.summed(
            np.append(first.commodity, second.commodity),
            np.append(first.arc, second.arc),
            Vector.join(first.amount * (1 - part), second.amount * part),
        )

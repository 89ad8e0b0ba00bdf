"""Confirms that a plan is the cheapest within a limit on the second cost, or that no plan keeps the limit.

The proof is a price on the second cost. A plan that is cheapest when that price is charged, and that uses the whole
limit, is the cheapest within it: any other would pay no more for its second cost, and so no less for its first.
"""

from dataclasses import replace

from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.solution import Solution, Status
from netflow.verify.feasibility import keeps_limit, second_cost_margin
from netflow.verify.plan import Plan
from netflow.verify.proof import Verdict, check
from netflow.verify.rejection import require


def charged(instance: Instance, price: Number) -> Instance:
    """A static instance whose costs include the second cost at this price. If it is UNLIMITED, only that counts."""
    network, second = instance.network, instance.network.arcs.cost2

    def own(arc: int, cost: Number) -> Number:
        return cost if cost == UNLIMITED else second[arc] if price == UNLIMITED else cost + price * second[arc]

    commodities = (replace(c, costs={arc: own(arc, x) for arc, x in c.costs.items()}) for c in network.commodities)
    arcs = replace(network.arcs, cost=second if price == UNLIMITED else network.arcs.cost + second * price)
    return replace(instance, network=replace(network, arcs=arcs, commodities=tuple(commodities)))


def check_cheapest_within(instance: Instance, limit: Number, price: Number, solution: Solution) -> Verdict:
    """``solution`` must be optimal for ``charged(instance, price)``, and have a second cost equal to the limit."""
    require(0 <= price < UNLIMITED, "the price of the second cost is not valid")
    verdict, plan = _checked(instance, price, solution)
    require(keeps_limit(plan, limit), "the plan passes the limit on the second cost")
    require(plan.cost2 >= limit - second_cost_margin(plan), "the plan pays to stay below the limit")
    return verdict


def check_out_of_reach(instance: Instance, limit: Number, solution: Solution) -> Verdict:
    """``solution`` must have the least second cost of any plan, and still pass the limit."""
    verdict, plan = _checked(instance, UNLIMITED, solution)
    require(not keeps_limit(plan, limit), "the plan with the least second cost keeps the limit")
    return verdict


def _checked(instance: Instance, price: Number, solution: Solution) -> tuple[Verdict, Plan]:
    require(solution.status is Status.OPTIMAL, "the plan is not optimal")
    verdict = check(charged(instance, price), solution)
    assert verdict.plan is not None
    return verdict, verdict.plan

"""Confirms that a solution of a static instance is optimal, infeasible or unbounded, from its proof alone."""

from dataclasses import dataclass, replace

import numpy as np

from netflow.model.instance import BUNDLES, COMMODITIES, PLAIN, SHARES, YIELDS, Instance
from netflow.model.numbers import Number
from netflow.model.solution import Flows, Prices, Solution, Status
from netflow.model.vector import Vector
from netflow.verify.feasibility import check_plan
from netflow.verify.margins import TOLERANCE, Margin, exceeds, falls_short, sizes, smallest
from netflow.verify.plan import Plan
from netflow.verify.reduced_costs import ReducedCosts, reduced_costs
from netflow.verify.rejection import forbid, present, require

PROVED = PLAIN | SHARES | YIELDS | {COMMODITIES, BUNDLES}
_NO_MARGIN = Margin(0, 0)


@dataclass(frozen=True)
class Verdict:
    """What the check established. Each part is present where the problem and the status call for it."""

    tolerance: float
    """0 if the check was exact."""
    plan: Plan | None = None
    for_cost: ReducedCosts | None = None
    for_value: ReducedCosts | None = None
    for_conflict: ReducedCosts | None = None
    ray: Plan | None = None
    shortfall: float = 0
    """If infeasible: by how much the amounts in conflict miss each other, as a part of their size."""
    excess: Number = 0
    """The same, at the prices of the conflict."""


def check(instance: Instance, solution: Solution, cost_sizes: Vector | None = None) -> Verdict:
    """Raise Rejected unless the solution is proved.

    Where each cost is a sum whose terms may cancel, ``cost_sizes`` has the size of its terms, which sets the margins.
    """
    instance.refuse_unknown(PROVED, "The checker of proofs")
    proof = solution.proof
    if solution.status is Status.INFEASIBLE:
        return _check_conflict(instance, present(proof.conflict, "conflict"))
    plan = Plan(instance, present(solution.flows, "flows"))
    check_plan(plan)
    verdict, used = Verdict(0.0, plan), list[Prices]()
    if solution.status is Status.UNBOUNDED:
        verdict = replace(verdict, ray=_check_ray(instance, present(proof.endless, "ray")))
    if solution.status is Status.OPTIMAL and instance.problem.maximises_flow:
        used.append(prices := present(proof.value_prices, "prices for the flow's value"))
        require(prices.value_price > 0, "the prices put no worth on more flow")
        verdict = replace(verdict, for_value=_check_optimal(plan, prices, with_costs=False))
    if solution.status is Status.OPTIMAL and instance.problem.minimises_cost:
        used.append(prices := present(proof.cost_prices, "prices for the cost"))
        verdict = replace(verdict, for_cost=_check_optimal(plan, prices, with_costs=True, cost_sizes=cost_sizes))
    exact = [each.flows.amount.is_exact for each in (plan, verdict.ray) if each] + [each.is_exact for each in used]
    return verdict if all(exact) and instance.network.arcs.cost.is_exact else replace(verdict, tolerance=TOLERANCE)


def _check_optimal(plan: Plan, prices: Prices, with_costs: bool, cost_sizes: Vector | None = None) -> ReducedCosts:
    """Complementary slackness."""
    instance, arcs, terminals = plan.instance, plan.instance.network.arcs, plan.instance.terminals
    sized = plan if cost_sizes is None else Plan(instance.with_costs(cost_sizes), plan.flows)
    margin = _NO_MARGIN if prices.is_exact else _price_margin(sized, prices, with_costs)
    reduced = reduced_costs(instance, prices, with_costs, margin, plan.flows)
    for rates, amounts, least, most, off, name in (
        (reduced.arcs, plan.loads, arcs.lower, arcs.capacity, 0.0, arcs.label),
        (reduced.terminals, plan.handled, terminals.least, terminals.most, plan.handled_margin, instance.terminal_name),
    ):
        forbid((rates > 0) & exceeds(amounts, least, off), name, "would do better with less flow")
        forbid((rates < 0) & falls_short(amounts, most, off), name, "would do better with more flow")
    forbid(reduced.is_dearer, plan.item_name, "takes capacity that has a better use")
    return reduced


def _price_margin(plan: Plan, prices: Prices, with_costs: bool) -> Margin:
    """Rounding may hide no more than TOLERANCE of what an average unit pays on an arc, or of a unit's worth."""
    instance = plan.instance
    if not with_costs:
        return Margin(float(prices.value_price) * _finest_share(instance), float(prices.value_price))
    costs = [instance.costs(first) for first in np.unique(instance.alike).tolist()]
    cheapest, carried = smallest(*costs), sizes(plan.flows.amount).sum()
    scale = max(abs(float(plan.cost)) / carried if carried else 0, cheapest)
    # A gain on an arc with no capacity may be repeated without end, so rounding must not hide even the smallest.
    endless_gain = smallest(*(cost.take((cost < 0) & instance.network.arcs.capacity.unlimited) for cost in costs))
    return Margin(cheapest * _finest_share(instance), min(scale, endless_gain or scale))


def _finest_share(instance: Instance) -> float:
    """A share or a yield scales a price down, so a price that small may still matter."""
    arcs = instance.network.arcs
    return min(smallest(arcs.ratio, arcs.mix, arcs.yield_), 1.0)


def _check_conflict(instance: Instance, prices: Prices) -> Verdict:
    """Farkas's lemma: at these prices a balanced flow costs 0, but the bounds force it to cost more."""
    require(prices.value_price == 0, "a conflict can't reward flow")
    arcs, terminals, nothing = instance.network.arcs, instance.terminals, Flows.of([])
    least, most = Vector.join(arcs.lower, terminals.least), Vector.join(arcs.capacity, terminals.most)
    reduced = reduced_costs(instance, prices, False, _NO_MARGIN, nothing)
    rates, tolerance = Vector.join(reduced.arcs, reduced.terminals), 0.0 if prices.is_exact else TOLERANCE
    if (rates.unlimited & (least > 0)).any():  # A lower bound on an arc that no commodity may use.
        return Verdict(0.0, for_conflict=reduced, shortfall=1)
    if tolerance and least.any():
        # The prices have no unit of their own, so they are judged beside the mean price of the forced amounts.
        mean = 1e-3 * float(np.average(sizes(rates), weights=sizes(least)))
        reduced = reduced_costs(instance, prices, False, Margin(mean * _finest_share(instance), mean), nothing)
        rates = Vector.join(reduced.arcs, reduced.terminals)

    def name(at: int) -> str:
        return arcs.label(at) if at < len(arcs) else instance.terminal_name(at - len(arcs))

    forbid((rates < 0) & most.unlimited, name, "has no limit, so there is no conflict")
    terms = rates.finite() * most.finite().where(rates < 0, least)
    require(_is_positive(terms.sum(), size := abs(terms).sum()), "the bounds are not in conflict")
    return Verdict(tolerance, for_conflict=reduced, shortfall=float(terms.sum() / size), excess=terms.sum())


def _check_ray(instance: Instance, ray: Flows) -> Plan:
    """Along a ray even the smallest amount grows without end, so it must keep off every limit."""
    network, terminals, least = instance.network, instance.terminals, smallest(ray.amount)
    capacity = network.arcs.capacity.where(network.arcs.capacity.unlimited)
    arcs = replace(network.arcs, capacity=capacity, lower=Vector.full(len(capacity)))
    ends = replace(terminals, least=Vector.full(len(terminals)), most=terminals.most.where(terminals.most.unlimited))
    plan = Plan(
        replace(instance, network=replace(network, arcs=arcs), terminals=ends), ray, margin=Margin(least, least)
    )
    check_plan(plan)
    carries_more = instance.problem.maximises_flow and plan.value > 0
    costs_less = instance.problem.minimises_cost and _is_positive(-plan.cost, abs(plan.charges).sum())
    require(carries_more or costs_less, "the ray improves nothing")
    return plan


def _is_positive(total: Number, size: Number) -> bool:
    return total > (TOLERANCE * size if isinstance(total, float) else 0)

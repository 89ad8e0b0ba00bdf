"""The analysis behind ``bottlenecks``: what more capacity, storage or supply is worth, and for how many units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from netflow.model.errors import InputError
from netflow.model.instance import Instance, Problem
from netflow.model.numbers import UNLIMITED, Number, divide, show
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.model.wording import counted
from netflow.solving.lowering.origins import Part
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.whatif.base_case import BaseCase, difference
from netflow.whatif.findings import Findings
from netflow.whatif.limits import Limit, priced_limits
from netflow.whatif.piecewise import breakpoints
from netflow.whatif.serving import most_served


@dataclass(frozen=True, kw_only=True, repr=False)
class Bottlenecks(Findings):
    arcs: tuple[int, ...] = ()
    """The lanes where more capacity is worth something."""


@dataclass(frozen=True)
class _Tried:
    limit: Limit
    worth: Number = 0
    units: Number = 0


def analyse(case: BaseCase, most: int | None) -> Iterator[Bottlenecks]:
    """Tests the limits by falling dual price, until none that is left can be among the ``most`` best."""
    case = case.with_openings_held()
    result = case.solve(case.network)
    in_cost = case.meets_demands and result.status is not Status.INFEASIBLE
    base = most_served(result.instance, case.quiet) if case.meets_demands and not in_cost else result
    if base is None or base.checked_plan is None:
        raise InputError(f"There are no bottlenecks without a plan. {result.summary}")
    candidates = sorted(priced_limits(base, case.network), key=lambda limit: -limit.price)
    tried: list[_Tried] = []
    for number, limit in enumerate(candidates):
        if most is not None and len(tried) >= most and tried[most - 1].worth >= limit.price:
            break
        yield _findings(case, tried[:most], in_cost, complete=False)
        case.options.watch.tick(f"Trying limit {number + 1:,} of {len(candidates):,}", number / len(candidates))
        tried.append(_confirmed(case, base, limit))
        tried.sort(key=lambda each: (-each.worth, -each.units))
    yield _findings(case, tried[:most], in_cost, complete=True)


def _confirmed(case: BaseCase, base: Result, limit: Limit) -> _Tried:
    """Finds the limit's true worth and range: the slope and length of the first segment of its concave gain.

    The limit is raised in the static instance, where each period has its own.
    """
    static, before = base.proved.instance, base.proved.verdict.plan
    assert before is not None
    static = replace(static, problem=Problem.MAX_FLOW) if static.problem is Problem.MIN_COST_MAX_FLOW else static

    @cache
    def gain(extra: Number) -> Number:
        after = answer(limit.raised(static, extra), case.quiet)
        if static.problem.maximises_flow:
            return difference(after.flow_value or 0, before.value)
        return difference(before.cost, after.cost or 0)

    arcs = static.network.arcs
    amounts = Vector.join(arcs.capacity.finite(), arcs.lower, static.terminals.most.finite()).sum() or 1
    ample = 2 * amounts * _stretch(static)
    if gain(ample) <= 0:
        return _Tried(limit)
    reach = max(limit.amount, divide(ample, 10**6)) if limit.amount else divide(amounts, len(arcs))
    while (units := next(breakpoints(gain, 0, reach))) == reach and reach < ample:
        reach = min(8 * reach, ample)
    return _Tried(limit, divide(gain(units), units), UNLIMITED if units == ample else units)


def _stretch(static: Instance) -> Number:
    """Beyond the sum of all limits the gain can't bend. Shares and yields can stretch that sum, so this leaves room."""
    if static.conserves_flow:
        return 1_000 if static.network.has_shares else 1
    yields = static.network.arcs.yield_.floats()
    return 1_000 * int(max(yields.max(), 1 / yields.min()))


def _findings(case: BaseCase, tried: list[_Tried], in_cost: bool, complete: bool) -> Bottlenecks:
    network, limits = case.network, [each.limit for each in tried]
    table: Table = {
        "limit": [limit.place(network) if limit.part is Part.LANE else limit.name(network) for limit in limits],
        "worth": [each.worth for each in tried],
        "for_units": [each.units for each in tried],
        "now": [limit.amount for limit in limits],
        "dual_price": [limit.price for limit in limits],
    }
    goal = "lower the cost" if in_cost else "deliver more"
    if tried and (best := tried[0]).worth:
        effect = f"saves {show(best.worth)}" if in_cost else f"adds {show(best.worth)} to the flow"
        reach = "without end" if best.units == UNLIMITED else f"for the next {show(best.units)}"
        summary = f"Each unit of {best.limit.name(network)} {effect}, {reach}."
    elif not complete:
        summary = "No bottleneck is confirmed yet."
    elif limits:
        summary = (
            f"No single change would {goal}: {counted(len(limits), 'limit')} with a price only help along with others."
        )
    else:
        summary = f"More capacity or supply would not {goal}."
    arcs = tuple(each.limit.index for each in tried if each.limit.part is Part.LANE and each.worth)
    return Bottlenecks(summary=case.qualified(summary), table=table, complete=complete, arcs=arcs)

"""The analysis behind ``bottlenecks``: what more capacity, storage or supply is worth, and for how many units."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from netflow.model.errors import InputError, SolverError
from netflow.model.instance import PLAIN, Instance, Problem
from netflow.model.numbers import UNLIMITED, Number, divide, show
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.model.wording import counted
from netflow.solving.explain import Proved
from netflow.solving.lowering.origins import Part
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.whatif.base_case import BaseCase, difference
from netflow.whatif.findings import Findings
from netflow.whatif.limits import Limit, priced_limits
from netflow.whatif.piecewise import breakpoints
from netflow.whatif.ranking import Ranking, Worth
from netflow.whatif.serving import most_served


@dataclass(frozen=True, kw_only=True, repr=False)
class Bottlenecks(Findings):
    arcs: tuple[int, ...] = ()
    """The lanes where more capacity is worth something."""
    has_more: bool = False
    """Whether a limit that is not listed may be worth something too."""


@dataclass(frozen=True)
class _Row:
    number: int
    """Its place in the order of dual prices, which settles ties."""
    limit: Limit
    label: str
    worth: Worth


def analyse(case: BaseCase, most: int | None) -> Iterator[Bottlenecks]:
    """Finds the ``most`` best limits, the best first."""
    case = case.with_openings_held()
    # Few networks need a second solve, and without a warm start a maximum flow has a quicker engine.
    result, network = replace(case, options=replace(case.options, warm=None)).solve(case.network), case.network
    in_cost = case.meets_demands and result.status is not Status.INFEASIBLE
    base = most_served(result.instance, case.quiet) if case.meets_demands and not in_cost else result
    if base is None or base.checked_plan is None:
        raise InputError(f"There are no bottlenecks without a plan. {result.summary}")
    limits = sorted(priced_limits(base, network), key=lambda limit: -limit.price)
    rows: list[_Row] = []
    if limits:
        yield _findings(case, rows, in_cost, complete=False)
    wanted = min(len(limits), most or len(limits))
    for number, worth in _best_first(case, base, limits, wanted):
        limit = limits[number]
        label = limit.place(network) if limit.part is Part.LANE else limit.name(network)
        rows.append(_Row(number, limit, label, worth))
        if len(rows) < wanted and len(rows) % max(wanted // 100, 1) == 0:
            yield _findings(case, rows, in_cost, complete=False)
    has_more = wanted < len(limits) and all(row.worth.rate for row in rows)
    yield replace(_findings(case, rows, in_cost, complete=True), has_more=has_more)


def _best_first(case: BaseCase, base: Result, limits: list[Limit], wanted: int) -> Iterator[tuple[int, Worth]]:
    """Works out the worth of the limit that might be the best of the rest, until one is. A dual price is only a bound.

    Limits are raised in the static instance, where each period has its own.
    """
    static, ranking, known = base.proved.instance, Ranking([limit.price for limit in limits]), dict[int, Worth]()
    static = replace(static, problem=Problem.MAX_FLOW) if static.problem is Problem.MIN_COST_MAX_FLOW else static
    rerouting = None
    if limits and static.features <= PLAIN and not base.proved.verdict.tolerance:
        from netflow.whatif.rerouting import Rerouting  # SciPy is slow to load.

        rerouting = Rerouting(static, base.proved, limits, ranking)

    def worth_of(number: int) -> Worth | None:
        if rerouting and rerouting.covers[number]:
            with suppress(SolverError):
                return rerouting.worth(number)
        worth = _by_solving(case, static, base.proved, limits[number])
        ranking.rate[number], ranking.units[number] = worth
        return worth

    for place in range(wanted):
        while (leader := ranking.leader()) not in known and ranking.rate[leader]:
            case.options.watch.tick(f"Finding bottleneck {place + 1:,} of {wanted:,}", place / wanted)
            if (worth := worth_of(leader)) is not None:
                known[leader] = worth
        ranking.remove(leader)
        yield leader, known.get(leader, Worth())


def _by_solving(case: BaseCase, static: Instance, base: Proved, limit: Limit) -> Worth:
    """For any linear problem: from the values of the gain alone."""
    before = base.verdict.plan
    assert before is not None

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
        return Worth()
    reach = max(limit.amount, divide(ample, 10**6)) if limit.amount else divide(amounts, len(arcs))
    while (units := next(breakpoints(gain, 0, reach))) == reach and reach < ample:
        reach = min(8 * reach, ample)
    return Worth(divide(gain(units), units), UNLIMITED if units == ample else units)


def _stretch(static: Instance) -> Number:
    """Beyond the sum of all limits the gain can't bend. Shares and yields can stretch that sum, so this leaves room."""
    if static.conserves_flow:
        return 1_000 if static.network.has_shares else 1
    yields = static.network.arcs.yield_.floats()
    return 1_000 * int(max(yields.max(), 1 / yields.min()))


def _findings(case: BaseCase, rows: list[_Row], in_cost: bool, complete: bool) -> Bottlenecks:
    rows = sorted(rows, key=lambda row: (row.worth, -row.number), reverse=True)
    network, limits = case.network, [row.limit for row in rows]
    table: Table = {
        "limit": [row.label for row in rows],
        "worth": [row.worth.rate for row in rows],
        "for_units": [row.worth.units for row in rows],
        "now": [limit.amount for limit in limits],
        "dual_price": [limit.price for limit in limits],
    }
    goal = "lower the cost" if in_cost else "deliver more"
    if rows and (best := rows[0].worth).rate:
        effect = f"saves {show(best.rate)}" if in_cost else f"adds {show(best.rate)} to the flow"
        reach = "without end" if best.units == UNLIMITED else f"for the next {show(best.units)}"
        summary = f"Each unit of {limits[0].name(network)} {effect}, {reach}."
    elif not complete:
        summary = "No bottleneck is confirmed yet."
    elif limits:
        summary = (
            f"No single change would {goal}: {counted(len(limits), 'limit')} with a price only help along with others."
        )
    else:
        summary = f"More capacity or supply would not {goal}."
    arcs = tuple(row.limit.index for row in rows if row.limit.part is Part.LANE and row.worth.rate)
    return Bottlenecks(summary=case.qualified(summary), table=table, complete=complete, arcs=arcs)

"""The analysis behind ``site_counts``: the cheapest plan with exactly each number of open sites."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from netflow.analysis.ledger import kind_names
from netflow.analysis.plan_table import Column, PlanTable
from netflow.analysis.units import Measure, Units
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.solution import Status
from netflow.model.wording import counted, listed
from netflow.solving.openings.deciding import Decider
from netflow.solving.posing import pose
from netflow.solving.result import Result
from netflow.whatif.base_case import BaseCase, difference
from netflow.whatif.findings import Findings
from netflow.whatif.serving import finished


@dataclass(frozen=True, kw_only=True, repr=False)
class SiteCounts(Findings):
    for_people: PlanTable


def analyse(case: BaseCase) -> Iterator[SiteCounts]:
    """HiGHS chooses the sites, which are then forced open or closed, and that plan is solved and checked as usual.

    The counts nearest to the best one come first, so that a time limit leaves the useful part of the curve.
    """
    network = case.network
    if not (case.meets_demands and network.nodes.fixed_cost.any()):
        raise InputError(
            "Counting sites needs demands to meet, and sites that have a fixed cost. Add them to the nodes."
        )
    if case.options.max_open is not None:
        case = replace(case, options=replace(case.options, max_open=None), known=None)
    best = case.solve(network)
    if not best.status.has_plan:
        raise InputError(f"There is no plan with any number of sites. {best.summary}")
    found: dict[int, Result | None] = {len(best.open): best} if best.status is Status.OPTIMAL else {}
    yield _findings(network, found, complete=False)

    decider = Decider(pose(network, case.problem, case.options), case.quiet)
    gates, program, watch = decider.gates, decider.program(), case.options.watch
    forced = int((network.nodes.fixed_cost.nonzero() & (network.nodes.open == 1)).sum())
    opened = np.append(np.zeros(program.width), np.arange(len(gates)) < len(gates.sites)).astype(np.float64)
    limits = (program.add_budget(opened), program.add_budget(-opened)) if len(gates.sites) else None
    cost = program.objective(program.formulation.unit_costs, gates.costs)
    counts = set(range(max(forced, 1), forced + len(gates.sites) + 1)) - found.keys()
    for done, count in enumerate(sorted(counts, key=lambda count: abs(count - len(best.open)))):
        assert limits is not None
        watch.tick(f"Trying {counted(count, 'site')}", done / len(counts))
        limits[0](count - forced)
        limits[1](forced - count)
        choice = program.minimise(cost, listener=lambda _: case.quiet.watch.tick(""))
        if not choice.is_final:
            raise watch.out_of_time()
        found[count] = None
        if choice.is_open is not None:
            state = network.nodes.open.copy()
            state[gates.sites] = choice.is_open[: len(gates.sites)]
            result = case.solve(replace(network, nodes=replace(network.nodes, open=state)))
            found[count] = finished(result, case.options)
        yield _findings(network, found, complete=False)
    yield _findings(network, found, complete=best.status is Status.OPTIMAL or bool(counts))


def _findings(network: Network, found: dict[int, Result | None], complete: bool) -> SiteCounts:
    counts, units = sorted(found), Units.of(network)
    plans = {count: result for count in counts if (result := found[count]) is not None and result.cost is not None}
    totals, costs = {n: plan.cost or 0 for n, plan in plans.items()}, {n: plan.costs or {} for n, plan in plans.items()}
    cheapest = min(totals, key=totals.__getitem__, default=None)
    extra = {count: difference(total, min(totals.values())) for count, total in totals.items()}
    columns = [
        Column("sites", "Open sites", counts, Measure.NUMBER),
        Column("cost", "Total cost", [totals.get(count) for count in counts], Measure.MONEY),
        Column("cost_change", "Above the cheapest", [extra.get(count) for count in counts], Measure.MONEY),
        *(
            Column(f"{kind}_cost", name, [costs.get(count, {}).get(kind) for count in counts], Measure.MONEY)
            for kind, name in kind_names(network).items()
            if any(own[kind] for own in costs.values())
        ),
        Column(
            "open", "Which", [listed(plans[n].open, n) if n in plans else "No plan meets the demand" for n in counts]
        ),
    ]
    note = "Each row is the cheapest plan with exactly that many open, of the sites that have a fixed cost."
    table = PlanTable.of("Cost by number of open sites", note, units, columns)
    summary = "No number of sites is solved yet."
    if cheapest is not None:
        steps = [(cheapest - 1, "One fewer"), (cheapest + 1, "One more")]
        summary = " ".join(
            [f"The cheapest plan opens {counted(cheapest, 'site')}, at {units.money(totals[cheapest])}."]
            + [
                f"{word} costs {units.money(extra[n])} more." if n in extra else f"{word} can't meet the demand."
                for n, word in steps
                if n in found
            ]
        )
    return SiteCounts(summary=summary, table=table.data, for_people=table, complete=complete)

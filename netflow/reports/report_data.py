"""What a report holds: the answer, how its capacity is used, its prices and its scenarios."""

from dataclasses import dataclass, replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.notices import guesses, is_guess
from netflow.model.numbers import divide
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import grouped
from netflow.solving.result import Result
from netflow.whatif import comparing, limiting, mending
from netflow.whatif.base_case import BaseCase
from netflow.whatif.findings import Findings, last_findings

MOST_BOTTLENECKS = 20


@dataclass(frozen=True)
class ReportData:
    result: Result
    sections: dict[str, Table]
    """By title, the summary first."""

    @property
    def guesses(self) -> tuple[str, ...]:
        return guesses(_notices(self.result))


def gather(case: BaseCase) -> ReportData:
    result = replace(case, options=replace(case.options, advise=True)).solve(case.network)
    sections: dict[str, Table] = {}
    findings: dict[str, Findings] = {}
    if result.status is Status.OPTIMAL:
        tables = result.tables()
        sections["Flows"] = tables.get("flows") or tables["arcs"]
        sections |= {
            name.capitalize(): tables[name] for name in ("schedule", "routes", "commodities") if name in tables
        }
        sections["Use of capacity"] = use_of_capacity(result)
        sections["Prices"] = prices(result)
        findings["Bottlenecks"] = last_findings(limiting.analyse(case, MOST_BOTTLENECKS))
    if case.options.watch.seconds_left > 0:
        findings["Scenarios"] = last_findings(comparing.analyse(case, case.network.scenarios))
    if result.status is Status.INFEASIBLE and case.options.watch.seconds_left > 0:
        try:
            findings["Mend"] = last_findings(mending.analyse(case))
        except InputError as error:
            findings["Mend"] = Findings(summary=str(error), table={})
    for title, found in findings.items():
        for name, table in found.tables().items():
            if (name == "findings" and table) or any(map(len, table.values())):
                sections[title if name == "findings" else name.replace("_", " ").capitalize()] = table
    return ReportData(result, {"Summary": _summary(result, findings), **sections})


def use_of_capacity(result: Result) -> Table:
    """The limited lanes, fullest first. Over time, a lane's flow is that of its busiest period."""
    assert result.checked_plan is not None
    arcs, items = result.network.arcs, result.checked_plan.flows
    slots, member = grouped(items.arc, items.period)
    peaks = (-abs(items.amount).sum_by(slots, len(member))).min_by(items.arc[member], len(arcs))
    flows = list(-peaks.finite())
    capacities = list(arcs.capacity)
    limited = np.flatnonzero(~arcs.capacity.unlimited & (arcs.capacity > 0)).tolist()
    limited.sort(key=lambda arc: -flows[arc] / capacities[arc])
    return {
        "lane": [arcs.label(arc) for arc in limited],
        "flow" if result.horizon is None else "peak_flow": [flows[arc] for arc in limited],
        "capacity": [capacities[arc] for arc in limited],
        "spare": [capacities[arc] - flows[arc] for arc in limited],
        "percent_used": [round(float(divide(100 * flows[arc], capacities[arc])), 1) for arc in limited],
    }


def prices(result: Result) -> Table:
    """The dual price of each lane that has one and, in a single period, the potential of each node."""
    by_arc = limiting.dual_prices(result, in_cost=not result.problem.maximises_flow)[0].finite()
    priced = np.flatnonzero(by_arc.nonzero()).tolist()
    proof = None if result.instance.commodities else result.proof
    at_nodes = proof and (proof.cost_prices or proof.value_prices)
    names, potentials = (result.network.nodes.names, at_nodes.potentials) if at_nodes else ((), ())
    return {
        "kind": ["price of capacity"] * len(priced) + ["potential"] * len(names),
        "where": [*map(result.network.arcs.label, priced), *names],
        "value": [*(by_arc[arc] for arc in priced), *potentials],
    }


def _notices(result: Result) -> list[str]:
    """The notices from reading and from solving, each once."""
    return list(dict.fromkeys([*result.network.notices, *result.notices]))


def _summary(result: Result, findings: dict[str, Findings]) -> Table:
    network, notices = result.network, _notices(result)
    rows = [
        ("Network", network.title or None),
        ("About", network.description or None),
        ("Answer", result.summary),
        *(("Guess to check", guess) for guess in guesses(notices)),
        ("Why", result.reason),
        ("Status", str(result.status)),
        ("Total flow", result.flow_value),
        ("Total cost", result.cost),
        ("Problem", str(result.problem)),
        ("Horizon", result.horizon),
        ("Check", f"Solved by {result.engine} and {result.check}."),
        ("Nodes", len(network.nodes)),
        ("Arcs", len(network.arcs)),
        *(
            (title, found.summary + ("" if found.complete else " The time limit ended this analysis early."))
            for title, found in findings.items()
        ),
        *(("Notice", notice) for notice in notices if not is_guess(notice)),
    ]
    known = [row for row in rows if row[1] is not None]
    return {"item": [item for item, _ in known], "value": [value for _, value in known]}

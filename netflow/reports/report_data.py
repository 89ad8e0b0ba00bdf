"""What a report holds: the answer, how its capacity is used, its prices and its scenarios."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from netflow.model.errors import InputError, TimeLimitError
from netflow.model.notices import guesses, is_guess
from netflow.model.numbers import divide
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import grouped
from netflow.reports import chain_summary
from netflow.solving.lowering.origins import Part
from netflow.solving.result import Result
from netflow.whatif import comparing, limiting, mending
from netflow.whatif.base_case import BaseCase
from netflow.whatif.findings import Findings, as_one_message, last_findings, worded_table
from netflow.whatif.limits import Limit, priced_limits
from netflow.whatif.openings import has_choices

MOST_BOTTLENECKS = 20
_HELD_PRICES = "They are for the chosen openings, and leave out fixed costs."


@dataclass(frozen=True)
class ReportData:
    result: Result
    sections: dict[str, Table]
    """By title, the summary first."""

    @property
    def guesses(self) -> tuple[str, ...]:
        return guesses(_notices(self.result))

    def worded(self, word: Callable[[str], str]) -> "ReportData":
        """With the remedies of its messages in a front end's words."""
        return replace(self, sections={title: worded_table(table, word) for title, table in self.sections.items()})


def gather(case: BaseCase) -> ReportData:
    result = case.known or replace(case, options=replace(case.options, advise=True)).solve(case.network)
    case = case.knowing(result)
    sections: dict[str, Table] = {}
    findings: dict[str, Findings] = {}
    if result.status.has_plan:
        tables = result.tables()
        sections |= chain_summary.tables(result)
        sections["Flows"] = tables.get("flows") or tables["arcs"]
        sections |= {
            name.capitalize(): tables[name] for name in ("schedule", "routes", "commodities") if name in tables
        }
        sections["Use of capacity"] = use_of_capacity(result)
        sections["Prices"] = prices(result)
        findings["Bottlenecks"] = _found(limiting.analyse(case, MOST_BOTTLENECKS))
    if case.network.scenarios or result.status is not Status.FEASIBLE:
        findings["Scenarios"] = _found(comparing.analyse(case, case.network.scenarios))
    if result.status is Status.INFEASIBLE:
        findings["Mend"] = _found(mending.analyse(case))
    for title, found in findings.items():
        for name, table in found.tables().items():
            if (name == "findings" and table) or any(map(len, table.values())):
                sections[title if name == "findings" else name.replace("_", " ").capitalize()] = table
    return ReportData(result, {"Summary": _summary(result, findings), **sections})


def _found(stages: Iterator[Findings]) -> Findings:
    """An analysis that fails leaves its reason in the summary, and spares the rest of the report."""
    try:
        return last_findings(stages)
    except TimeLimitError:
        return Findings(summary="Nothing was found in time.", table={}, complete=False)
    except InputError as error:
        return Findings(summary=as_one_message(error), table={})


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
    """The dual price of each limit that has one and, in a plain network, the potential of each node."""
    network, limits = result.network, priced_limits(result, result.network)
    proof = None if result.instance.commodities else result.proof
    at_nodes = proof and (proof.cost_prices or proof.value_prices)
    names, potentials = (network.nodes.names, at_nodes.potentials) if at_nodes else ((), ())

    def place(limit: Limit) -> str:
        if limit.part is Part.LANE:
            return network.arcs.label(limit.index)
        return limit.place(network) if limit.commodity is None else f"{limit.commodity} at {limit.place(network)}"

    return {
        "kind": [*(f"price of {limit.kind}" for limit in limits), *["potential"] * len(names)],
        "where": [*map(place, limits), *names],
        "value": [*(limit.price for limit in limits), *potentials],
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
        *chain_summary.figures(result),
        ("Problem", str(result.problem)),
        ("Horizon", result.horizon),
        ("Check", f"Solved by {result.engine} and {result.check}."),
        ("Prices", _HELD_PRICES if result.status.has_plan and has_choices(result.instance) else None),
        ("Nodes", len(network.nodes)),
        ("Arcs", len(network.arcs)),
        *(
            (title, found.summary if found.complete else f"{found.summary} The time limit ended this analysis early.")
            for title, found in findings.items()
        ),
        *(("Notice", notice) for notice in notices if not is_guess(notice)),
    ]
    known = [row for row in rows if row[1] is not None]
    return {"item": [item for item, _ in known], "value": [value for _, value in known]}

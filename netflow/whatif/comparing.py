"""The analysis behind ``compare``: scenarios side by side with the base case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from netflow.frontier.result import FrontierResult
from netflow.model.errors import InputError
from netflow.model.numbers import show
from netflow.model.scenario import Scenario
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.model.wording import listed
from netflow.solving.result import Result
from netflow.whatif.base_case import BaseCase, Delivery, difference
from netflow.whatif.changes import changed
from netflow.whatif.findings import Findings, as_one_message
from netflow.whatif.openings import has_choices

BASE = "Base"


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison(Findings):
    """What ``compare`` returns. An infeasible scenario's row has the figures of the plan that serves the most."""

    results: dict[str, Result] = field(default_factory=dict)
    """By scenario, the base first. One that no longer fits the network has none."""
    plans: dict[str, Result] = field(default_factory=dict)
    """The plan behind each row that has one."""

    def loads(self, name: str) -> tuple[Vector, Vector]:
        """On each arc of that scenario: the flow in the base plan, and in its own."""
        count = len(self.results[name].network.arcs)
        found = [self.plans[key].loads() if key in self.plans else Vector.full(0) for key in (BASE, name)]
        before, after = (Vector.join(loads, Vector.full(count - len(loads))) for loads in found)
        return before, after

    def changes(self, name: str) -> Table:
        """The lanes whose flow differs from the base plan's, the largest difference first."""
        before, after = self.loads(name)
        moved = [
            (difference(after[arc], before[arc]), arc) for arc in np.flatnonzero((after - before).nonzero()).tolist()
        ]
        moved = sorted(((change, arc) for change, arc in moved if change), key=lambda pair: -max(pair[0], -pair[0]))
        labels = self.results[name].network.arcs
        return {
            "lane": [labels.label(arc) for _, arc in moved],
            "base": [before[arc] for _, arc in moved],
            "scenario": [after[arc] for _, arc in moved],
            "change": [change for change, _ in moved],
        }

    def tables(self) -> dict[str, Table]:
        changes: dict[str, list[Any]] = {"name": [], "lane": [], "base": [], "scenario": [], "change": []}
        for name in [key for key in self.plans if key != BASE]:
            for header, column in (own := self.changes(name)).items():
                changes[header] += column
            changes["name"] += [name] * len(own["lane"])
        return {"findings": self.table, "changes": changes}


def analyse(case: BaseCase, scenarios: Sequence[Scenario]) -> Iterator[Comparison]:
    names = [BASE, *(scenario.name for scenario in scenarios)]
    if len(set(names)) < len(names):
        raise InputError(f'Each scenario needs a name of its own, other than "{BASE}". Rename one.')
    rows: list[dict[str, Any]] = []
    results, plans = {}, {}
    base: dict[str, Any] = {}
    for number, scenario in enumerate((Scenario(BASE, ()), *scenarios)):
        case.options.watch.tick(f"Solving {number + 1} of {len(names)}", number / len(names))
        row: dict[str, Any] = {"scenario": scenario.name}
        try:
            results[scenario.name] = result = case.solve(changed(case.network, scenario.changes))
        except InputError as error:
            if not number:
                raise
            row |= {"status": "not solved", "note": as_one_message(error)}
        else:
            delivery = case.delivery(result)
            if delivery.result is not None and delivery.result.flows is not None:
                plans[scenario.name] = delivery.result
            row |= {"status": str(result.status), **_figures(delivery)}
            base = base or row
            for name in {"flow", "cost"} & row.keys() & base.keys():
                row[f"{name}_change"] = difference(row[name], base[name])
            row["note"] = "" if result.status is Status.OPTIMAL else result.reason
        rows.append(row | {"changes": "; ".join(map(str, scenario.changes))})
        table = {
            header: [row.get(header) for row in rows]
            for header in _HEADERS
            if any(row.get(header) not in (None, "") for row in rows)
        }
        yield Comparison(
            summary=_summary(rows),
            table=table,
            results=dict(results),
            plans=dict(plans),
            complete=len(rows) == len(names) and Status.FEASIBLE not in table["status"],
        )


_HEADERS = (
    "scenario",
    "status",
    "flow",
    "flow_change",
    "unmet",
    "cost",
    "cost_change",
    "profit",
    "open",
    "gap",
    "least_cost2",
    "corners",
    "changes",
    "note",
)


def _figures(delivery: Delivery) -> dict[str, Any]:
    figures: dict[str, Any] = {"flow": delivery.flow, "cost": delivery.cost}
    figures["unmet"] = delivery.unmet + delivery.forgone or None
    if (result := delivery.result) is not None and result.checked_plan is not None:
        figures["profit"] = result.profit
        if has_choices(result.instance):
            figures |= {"open": listed(result.open, len(result.open)), "gap": result.gap or None}
    if isinstance(result, FrontierResult) and result.points:
        figures |= {"cost": result.points[0][0], "least_cost2": result.points[-1][1], "corners": len(result.points)}
    return {name: value for name, value in figures.items() if value is not None}


def _summary(rows: list[dict[str, Any]]) -> str:
    """Describes the last scenario, which is the one most recently made."""
    row = rows[-1]
    if len(rows) == 1:
        return "There is only the base so far."
    if row["status"] == Status.FEASIBLE:
        return f'"{row["scenario"]}" has a plan, but the search for the best openings did not finish.'
    if row["status"] != Status.OPTIMAL:
        unmet = f": {show(row['unmet'])} of the demand goes unmet" if row.get("unmet") else ""
        return f'"{row["scenario"]}" is {row["status"]}{unmet}.'
    effects = []
    for name, verb in (("flow", "delivers"), ("cost", "costs")):
        if change := row.get(f"{name}_change"):
            effects.append(f"{verb} {show(max(change, -change))} {'more' if change > 0 else 'less'}")
    return f'"{row["scenario"]}" {" and ".join(effects) + " than" if effects else "has the same totals as"} the base.'

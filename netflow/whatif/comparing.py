"""The analysis behind ``compare``: scenarios side by side with the base case."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from netflow.analysis.plan_table import Column, PlanTable
from netflow.analysis.units import Measure, Units
from netflow.frontier.result import FrontierResult
from netflow.model.errors import InputError
from netflow.model.numbers import divide
from netflow.model.picking import lane_name
from netflow.model.scenario import Scenario
from netflow.model.solution import Status
from netflow.model.tables import Table, name_among
from netflow.model.vector import Vector, grouped
from netflow.model.wording import listed
from netflow.solving.result import Result
from netflow.whatif import differences
from netflow.whatif.base_case import BaseCase, Delivery, difference
from netflow.whatif.changes import applied
from netflow.whatif.differences import BASE
from netflow.whatif.findings import Findings, as_one_message
from netflow.whatif.openings import has_choices

__all__ = ["BASE", "Comparison", "analyse"]

NOT_SOLVED = "not solved"
_DIFFERENCES = {
    "costs": differences.cost_table,
    "waterfall": differences.waterfall_table,
    "sites": differences.site_table,
    "suppliers": differences.supplier_table,
}


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison(Findings):
    """What ``compare`` returns. An infeasible scenario's row has the figures of the plan that serves the most.

    Beside the main table there are "changes" (in flow), "costs", "waterfall", "sites", "suppliers" and "unmatched".
    None is worked out until it is asked for.
    """

    results: dict[str, Result] = field(default_factory=dict)
    """By scenario, the base first. One that no longer fits the network has none."""
    plans: dict[str, Result] = field(default_factory=dict)
    """The plan behind each row that has one."""
    unmatched: tuple[tuple[str, str, str], ...] = ()
    """For each change that does not match the network: its scenario, the change in words, and why."""

    @property
    def units(self) -> Units:
        return Units.of(self.results[BASE].network)

    def sentence(self, name: str) -> str:
        """What ``summary`` says of the last scenario, for any."""
        return _summary(self._rows()[list(self.table["scenario"]).index(name)], self.units)

    def _rows(self) -> list[dict[str, Any]]:
        return [dict(zip(self.table, cells, strict=True)) for cells in zip(*self.table.values(), strict=True)]

    def overview(self) -> PlanTable:
        """The main table for people: the totals of each scenario, and its outcome in plain words."""
        rows, second = self._rows(), self.units.second_name
        base = rows[0].get("cost")
        for row in rows:
            if base and row.get("cost_change") is not None:
                row["percent"] = round(float(divide(100 * row["cost_change"], max(base, -base))), 2)
            if row.get("open") is not None and self.plans[row["scenario"]].network.nodes.fixed_cost.any():
                row["sites"] = len(self.plans[row["scenario"]].open)
            row["outcome"] = _outcome(row)
        headings: list[differences.Heading] = [
            ("scenario", "Scenario", None),
            ("cost", "Total cost", Measure.MONEY),
            ("cost_change", "Change", Measure.MONEY),
            ("percent", "Change in cost", Measure.PERCENT),
            ("profit", "Total profit", Measure.MONEY),
            ("flow", "Delivered", Measure.QUANTITY),
            ("unmet", "Unmet", Measure.QUANTITY),
            ("sites", "Sites open", Measure.NUMBER),
            ("cost2", f"Total {second}", Measure.SECOND),
            ("outcome", "Outcome", None),
        ]
        columns = [Column(key, name, [row.get(key) for row in rows], measure) for key, name, measure in headings]
        shown = [column for column in columns if any(cell not in (None, "") for cell in column.cells)]
        return PlanTable.of("Scenarios", "", self.units, shown)

    def difference(self, table: str, name: str | None = None) -> PlanTable:
        """One of "costs", "waterfall", "sites" and "suppliers": for all the scenarios, or for the one named."""
        plans = {key: plan for key, plan in self.plans.items() if name is None or key in (BASE, name)}
        return _DIFFERENCES[table](self.results[BASE], plans)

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
        network = self.results[name].network
        arcs = network.arcs
        pair = grouped(arcs.tail, arcs.head)[0]
        has_twin = np.bincount(pair)[pair] > 1
        return {
            "lane": [lane_name(network, arc) if has_twin[arc] else arcs.label(arc) for _, arc in moved],
            "base": [before[arc] for _, arc in moved],
            "scenario": [after[arc] for _, arc in moved],
            "change": [change for change, _ in moved],
        }

    def lanes(self, name: str) -> PlanTable:
        """``changes`` for people."""
        headings = {"lane": "Lane", "base": "In the base", "scenario": "Now", "change": "Change"}
        columns = [
            Column(key, headings[key], cells, None if key == "lane" else Measure.QUANTITY)
            for key, cells in self.changes(name).items()
        ]
        return PlanTable.of("Lanes that carry more or less", "", self.units, columns)

    def tables(self) -> dict[str, Table]:
        return {name: self._table(name) for name in self.table_names()}

    def table_names(self) -> list[str]:
        return ["findings", "changes", *_DIFFERENCES, "unmatched"]

    def _table(self, name: str) -> Table:
        if (own := name_among(name, self.table_names())) is None:
            return super()._table(name)
        name = own
        if name in _DIFFERENCES:
            return self.difference(name).data
        if name == "unmatched":
            return {key: [row[n] for row in self.unmatched] for n, key in enumerate(("scenario", "change", "reason"))}
        return self._all_changes if name == "changes" else self.table

    @cached_property
    def _all_changes(self) -> Table:
        changes: dict[str, list[Any]] = {"name": [], "lane": [], "base": [], "scenario": [], "change": []}
        for name in [key for key in self.plans if key != BASE]:
            for header, column in (own := self.changes(name)).items():
                changes[header] += column
            changes["name"] += [name] * len(own["lane"])
        return changes


def analyse(case: BaseCase, scenarios: Sequence[Scenario]) -> Iterator[Comparison]:
    names = [BASE, *(scenario.name for scenario in scenarios)]
    if len(set(names)) < len(names):
        raise InputError(f'Each scenario needs a name of its own, other than "{BASE}". Rename one.')
    units = Units.of(case.network)
    rows: list[dict[str, Any]] = []
    results: dict[str, Result] = {}
    plans: dict[str, Result] = {}
    unmatched: list[tuple[str, str, str]] = []
    for number, scenario in enumerate((Scenario(BASE, ()), *scenarios)):
        case.options.watch.tick(f"Solving {number + 1} of {len(names)}", number / len(names))
        name, made = scenario.name, applied(case.network, scenario.changes)
        row: dict[str, Any] = {
            "scenario": name,
            "status": NOT_SOLVED,
            "changes": "; ".join(change.in_words(units.second_name) for change in scenario.changes),
        }
        rows.append(row)
        unmatched += [(name, change.in_words(units.second_name), str(error)) for change, error in made.unmatched]
        try:
            if made.unmatched:
                row["note"] = " ".join(f"{change}: {error}" for change, error in made.unmatched)
            else:
                results[name] = result = case.under(scenario.changes, made.network, plans.get(BASE)).solve(made.network)
                delivery = case.delivery(result)
                if delivery.result is not None and delivery.result.flows is not None:
                    plans[name] = delivery.result
                row |= {"status": str(result.status), **_figures(delivery)}
                row["note"] = "" if result.status is Status.OPTIMAL else result.reason
        except InputError as error:
            if not number:
                raise
            row["note"] = as_one_message(error)
        for figure in {"flow", "cost", "cost2"} & row.keys() & rows[0].keys():
            row[f"{figure}_change"] = difference(row[figure], rows[0][figure])
        table = {
            header: [row.get(header) for row in rows]
            for header in _HEADERS
            if any(row.get(header) not in (None, "") for row in rows)
        }
        yield Comparison(
            summary=_summary(rows[-1], units),
            table=table,
            results=dict(results),
            plans=dict(plans),
            unmatched=tuple(unmatched),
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
    "cost2",
    "cost2_change",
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
        figures["cost2"] = None if result.network.cost2_name is None else result.checked_plan.cost2
        if has_choices(result.instance):
            figures |= {"open": listed(result.open, len(result.open)), "gap": result.gap or None}
    if isinstance(result, FrontierResult) and result.points:
        figures |= {"cost": result.points[0][0], "least_cost2": result.points[-1][1], "corners": len(result.points)}
    return {name: value for name, value in figures.items() if value is not None}


def _outcome(row: dict[str, Any]) -> str:
    """Empty for a finished plan that meets the demand."""
    return {
        Status.OPTIMAL: "",
        Status.FEASIBLE: "Best plan so far",
        Status.INFEASIBLE: "Can't meet the demand" if row.get("unmet") else "No plan",
        Status.UNBOUNDED: "Improves without end",
        NOT_SOLVED: "Does not fit the data",
    }[row["status"]]


def _summary(row: dict[str, Any], units: Units) -> str:
    """One row of the table in a sentence."""
    name = f'"{row["scenario"]}"'
    if row["scenario"] == BASE:
        return "There is only the base so far."
    if row["status"] == Status.FEASIBLE:
        return f"{name} has a plan, but the search for the best sites did not finish."
    if row["status"] == Status.INFEASIBLE and row.get("unmet"):
        return f"{name} can't meet the demand: it falls short by {units.quantity(row['unmet'])}."
    if row["status"] != Status.OPTIMAL:
        verdicts = {NOT_SOLVED: "does not fit the data", Status.INFEASIBLE: "has no plan"}
        return f"{name} {verdicts.get(row['status'], 'improves without end, so it has no best plan')}."
    effects = []
    for figure, verb, write in (("flow", "delivers", units.quantity), ("cost", "costs", units.money)):
        if change := row.get(f"{figure}_change"):
            effects.append(f"{verb} {write(max(change, -change))} {'more' if change > 0 else 'less'}")
    sentence = f"{name} {' and '.join(effects) + ' than' if effects else 'has the same totals as'} the base."
    if change := row.get("cost2_change"):
        sentence += (
            f" Its {units.second_name} is {units.second(max(change, -change))} {'higher' if change > 0 else 'lower'}."
        )
    return sentence

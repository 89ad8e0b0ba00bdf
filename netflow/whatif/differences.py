"""How plans differ from the base plan: in each kind of cost, in their open sites, and in who serves whom.

Each function takes the base plan's result and the others by name. A scenario's network has the base's nodes and arcs
first, in the same order, so they are compared by number.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from netflow.analysis.ledger import KINDS, kind_names
from netflow.analysis.plan_table import Column, PlanTable
from netflow.analysis.units import Measure, Units
from netflow.model.numbers import Number
from netflow.model.vector import Vector
from netflow.model.wording import listed
from netflow.solving.result import Result
from netflow.whatif.base_case import difference

BASE = "Base"
_LEAST_SHARE = 1e-6
"""A customer changes supplier if at least this part of its deliveries does."""

Plans = Mapping[str, Result]
Heading = tuple[str, str, Measure | None]


def from_rows(
    title: str, note: str, units: Units, headings: Sequence[Heading], rows: Sequence[Sequence[Any]]
) -> PlanTable:
    columns = (Column(key, name, [row[n] for row in rows], measure) for n, (key, name, measure) in enumerate(headings))
    return PlanTable.of(title, note, units, list(columns))


def _costs(plans: Plans) -> dict[str, dict[str, Number]]:
    return {name: costs for name, plan in plans.items() if (costs := plan.costs) and plan.problem.minimises_cost}


def cost_table(base: Result, plans: Plans) -> PlanTable:
    """A row for each plan, the base's included. The kinds that cost nothing in any are left out."""
    costs, names = _costs(plans), kind_names(base.network)
    kinds = [kind for kind in KINDS if any(own[kind] for own in costs.values())]
    headings: list[Heading] = [("scenario", "Scenario", None), *((k, names[k], Measure.MONEY) for k in kinds)]
    rows = [[name, *(own[kind] for kind in kinds), plans[name].cost] for name, own in costs.items()]
    return from_rows(
        "Cost by kind", "", Units.of(base.network), [*headings, ("cost", "Total cost", Measure.MONEY)], rows
    )


def waterfall_table(base: Result, plans: Plans) -> PlanTable:
    """For each scenario: the base's total, the change in each kind of cost, and the scenario's total."""
    costs, names, rows = _costs(plans), kind_names(base.network), list[list[Any]]()
    before = costs.pop(BASE, {})
    for name, after in costs.items() if before else ():
        total: Number = plans[BASE].cost or 0
        rows.append([name, BASE, None, total])
        for kind in (kind for kind in KINDS if before[kind] or after[kind]):
            total += (change := difference(after[kind], before[kind]))
            rows.append([name, names[kind], change, total])
        rows.append([name, "Scenario", None, plans[name].cost])
    headings: list[Heading] = [("scenario", "Scenario", None), ("step", "Step", None)]
    headings += [("change", "Change", Measure.MONEY), ("total", "Running total", Measure.MONEY)]
    return from_rows("From the base to each scenario", "", Units.of(base.network), headings, rows)


def site_table(base: Result, plans: Plans) -> PlanTable:
    """The sites that open or close: of those that have a fixed cost, are forced either way, or are new."""
    rows = []
    for name, result in plans.items() if BASE in plans else ():
        nodes, old = result.network.nodes, base.network.nodes
        (before, was_open), (after, is_open) = (_in_use(plan, len(nodes)) for plan in (plans[BASE], result))
        is_site = nodes.fixed_cost.nonzero() | (nodes.open >= 0)
        is_site |= np.append(old.fixed_cost.nonzero() | (old.open >= 0), np.ones(len(nodes) - len(old), dtype=bool))
        for node in np.flatnonzero(is_site & (was_open != is_open)).tolist():
            rows.append([name, nodes.names[node], "opens" if is_open[node] else "closes", before[node], after[node]])
    headings: list[Heading] = [("scenario", "Scenario", None), ("site", "Site", None), ("change", "Change", None)]
    headings += [("before", "Handled in the base", Measure.QUANTITY), ("after", "Handled now", Measure.QUANTITY)]
    return from_rows("Sites that open or close", "", Units.of(base.network), headings, rows)


def _in_use(result: Result, count: int) -> tuple[Vector, np.ndarray]:
    """By node, of that many: its throughput, and whether it is open."""
    plan = result.checked_plan
    assert plan is not None
    missing = count - len(result.network.nodes)
    through = Vector.join(plan.total_throughput, Vector.full(missing))
    return through, through.nonzero() | np.append(plan.is_open, np.zeros(missing, dtype=bool))


def supplier_table(base: Result, plans: Plans) -> PlanTable:
    """A customer whose suppliers only send more or less, in the same shares, is not listed."""
    rows, before = [], _suppliers(plans[BASE]) if BASE in plans and len(plans) > 1 else {}
    for name, result in plans.items():
        after = _suppliers(result) if before and name != BASE else before
        found: list[list[Any]] = []
        for customer in {**before, **after} if after is not before else ():
            old, new = before.get(customer, {}), after.get(customer, {})
            if (share := _moved(old, new)) >= _LEAST_SHARE:
                amount = float(f"{share * sum((new or old).values()):.12g}")
                found.append([name, customer, _in_words(old), _in_words(new), amount])
        rows += sorted(found, key=lambda row: -row[-1])
    headings: list[Heading] = [("scenario", "Scenario", None), ("customer", "Customer", None)]
    headings += [("before", "Served in the base by", None), ("after", "Served now by", None)]
    headings += [("moved", "Amount that moves", Measure.QUANTITY)]
    note = "A supplier is the last stop before the customer."
    return from_rows("Customers that change supplier", note, Units.of(base.network), headings, rows)


def _suppliers(result: Result) -> dict[str, dict[str, float]]:
    """By customer and supplier, the largest first: what is delivered."""
    found: dict[str, dict[str, float]] = {}
    if result.analysis is not None and "suppliers" in result.analysis:
        names = result.network.nodes.names
        for customer, supplier, amount in zip(*(c.tolist() for c in result.analysis.customers.suppliers), strict=True):
            if amount > 0:
                found.setdefault(names[customer], {})[names[supplier]] = amount
    return found


def _moved(old: Mapping[str, float], new: Mapping[str, float]) -> float:
    """The part of a customer's deliveries that comes from elsewhere than it did."""
    before, after = sum(old.values()), sum(new.values())
    return 1 - sum(min(amount / before, new[name] / after) for name, amount in old.items() if name in new)


def _in_words(amounts: Mapping[str, float]) -> str:
    if len(amounts) < 2:
        return next(iter(amounts), "nobody")
    total = sum(amounts.values())
    return listed([f"{name} ({Units.percent(100 * amount / total)})" for name, amount in amounts.items()], 3)

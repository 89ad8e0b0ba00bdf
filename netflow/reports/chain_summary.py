"""What every report adds for a supply chain. For a plain network it is nothing."""

from netflow.model.instance import AMOUNTS, CHOICES, SITES
from netflow.model.numbers import Number
from netflow.model.tables import Table
from netflow.model.wording import listed
from netflow.solving.result import Result

_MOST_SITES = 100
"""Named in one line. The table of sites has them all."""


def figures(result: Result) -> list[tuple[str, Number | str]]:
    """The open sites, the unmet demand, the profit and the gap, where they apply."""
    if (plan := result.checked_plan) is None:
        return []
    instance, found = result.instance, list[tuple[str, Number | str]]()
    if "nodes.fixed_cost" in instance.features:
        found.append(("Open sites", listed(result.open, _MOST_SITES) or "none"))
    if not instance.terminals.penalty.unlimited.all():
        found.append(("Unmet demand", plan.unmet.sum()))
    if result.profit is not None:
        found.append(("Profit", result.profit))
    if instance.features & CHOICES:
        found.append(("Gap", "not known" if result.gap is None else f"{100 * result.gap:.3g}%"))
    return found


def tables(result: Result) -> dict[str, Table]:
    """By title: the cost by kind, the use of sites, the unmet demand and the totals by period."""
    if (plan := result.checked_plan) is None:
        return {}
    own, found = (
        {name: table for name, table in result.tables().items() if name in ("sites", "unmet", "periods")},
        dict[str, Table](),
    )
    if result.instance.problem.minimises_cost and (own or result.instance.features & (SITES | CHOICES | AMOUNTS)):
        found["Cost by kind"] = {"kind": [*plan.costs, "total"], "cost": [*plan.costs.values(), plan.cost]}
    if "sites" in own:
        found["Use of sites"] = own["sites"]
    found |= {title: own[name] for name, title in (("unmet", "Unmet demand"), ("periods", "By period")) if name in own}
    return {title: table for title, table in found.items() if any(map(len, table.values()))}

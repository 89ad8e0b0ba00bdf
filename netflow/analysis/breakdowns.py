"""The cost by kind, product, period or label. Every breakdown adds up exactly to the total."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netflow.analysis.customers import SHARING, Customers, second_column
from netflow.analysis.ledger import KINDS, NONE, Ledger, kind_names
from netflow.analysis.names import commodity_names, period_names
from netflow.analysis.plan_table import Column, PlanTable, percents, ratios
from netflow.analysis.units import Measure, Units
from netflow.model.network import Network
from netflow.model.vector import Indices, Vector
from netflow.verify import Plan


def by_kind(plan: Plan) -> PlanTable:
    """The kinds that cost nothing are left out."""
    network, paid = plan.instance.network, {kind: cost for kind, cost in plan.costs.items() if cost} or {KINDS[0]: 0}
    costs = Vector.of(paid.values())
    columns = [
        Column("kind", "Kind", [kind_names(network)[kind] for kind in paid]),
        Column("cost", "Total cost", costs, Measure.MONEY),
        Column("percent", "Share", percents(costs, plan.cost), Measure.PERCENT),
        Column("cost_per_unit", "Per unit delivered", ratios(costs.floats(), float(plan.value)), Measure.RATE),
    ]
    return PlanTable.of("Cost by kind", "", Units.of(network), columns)


def by_product(ledger: Ledger, network: Network) -> PlanTable:
    count = len(network.commodities)
    names = [*commodity_names(network, np.arange(count)), "(all products)"]
    costs = _grouped(ledger, np.where(ledger.commodity == NONE, count, ledger.commodity), len(names))
    note = "Fixed costs belong to no one product, so they are under (all products)." * costs["fixed"].any()
    return _table("Cost by product", note, network, Column("product", "Product", names), costs)


def by_period(ledger: Ledger, network: Network) -> PlanTable:
    periods = np.unique(ledger.period[ledger.period != NONE])
    names = [*map(str, period_names(network, periods)), "(all periods)"]
    group = np.where(ledger.period == NONE, len(periods), np.searchsorted(periods, ledger.period))
    costs = _grouped(ledger, group, len(names))
    note = "Transport counts in the period of departure."
    note += " Fixed costs are paid for the whole plan, so they are under (all periods)." * costs["fixed"].any()
    return _table("Cost by period", note, network, Column("period", "Period", names), costs, by_size=False)


def by_label(ledger: Ledger, network: Network, header: str) -> PlanTable:
    """By where each cost is paid."""
    texts, notes = np.full(len(ledger.kind), "", dtype=object), []
    of_nodes, of_arcs = network.nodes.labels.get(header), network.arcs.labels.get(header)
    for labels, rows in ((of_arcs, ledger.arc), (of_nodes, ledger.node), (of_nodes, ledger.start)):
        if labels is not None:
            lacking = (texts == "") & (rows != NONE)
            texts[lacking] = labels[rows[lacking]]
    if of_arcs is not None:
        notes.append(f"A lane's costs count under its {header}.")
    if of_nodes is not None:
        notes.append(
            f"A site's costs count under its {header}. A lane without one takes that of its destination, or else of "
            "its origin."
        )
    first, group = _label_groups(texts, header, *(labels for labels in (of_arcs, of_nodes) if labels is not None))
    notes.append(f"All other costs are under {first.cells[-1]}.")
    return _table(f"Cost by {header}", " ".join(notes), network, first, _grouped(ledger, group, len(first.cells)))


def to_serve_by_label(customers: Customers, header: str, title: str) -> PlanTable:
    """By the label of the customer for whom each cost is paid."""
    network = customers.network
    first, group = _label_groups(np.append(network.nodes.labels[header][customers.nodes], ""), header)
    costs = {name: cost.sum_by(group, len(first.cells)) for name, cost in customers.costs.items()}
    note = f"The cost of serving the customers of each {header}. {SHARING} Any other cost is under {first.cells[-1]}."
    return _table(title, note, network, first, costs, customers.delivered.sum_by(group[:-1], len(first.cells)))


def _label_groups(texts: NDArray[Any], header: str, *others: NDArray[Any]) -> tuple[Column, Indices]:
    """The values of a label, with "none" last, and each row's place among them. ``others`` has unused values too."""
    values = [value for value in dict.fromkeys(np.concatenate([texts, *others]).tolist()) if value]
    place = {value: number for number, value in enumerate([*values, ""])}
    group = np.fromiter(map(place.__getitem__, texts.tolist()), dtype=np.int64)
    return Column(header, header, [*values, f"(no {header})"], is_label=True), group


def _grouped(ledger: Ledger, group: Indices, count: int) -> dict[str, Vector]:
    costs = {kind: ledger.cost.where(ledger.kind == number).sum_by(group, count) for number, kind in enumerate(KINDS)}
    return costs | {"cost2": ledger.cost2.sum_by(group, count)}


def _table(
    title: str,
    note: str,
    network: Network,
    first: Column,
    costs: Mapping[str, Vector],
    delivered: Vector | None = None,
    by_size: bool = True,
) -> PlanTable:
    """The last group holds what belongs to no other. It stays last, and is left out if it is empty."""
    count, units = len(first.cells), Units.of(network)
    total = sum((costs[kind] for kind in KINDS), Vector.full(count))
    rows = np.argsort(-total.floats()[:-1], kind="stable") if by_size else np.arange(count - 1)
    if any(cost[-1] for cost in costs.values()) or (delivered is not None and delivered[-1]) or count == 1:
        rows = np.append(rows, count - 1)
    total, paid = total.take(rows), [(kind, name) for kind, name in kind_names(network).items() if costs[kind].any()]
    served: Sequence[Column] = ()
    if delivered is not None:
        served = (
            Column("delivered", "Delivered", delivered.take(rows), Measure.QUANTITY),
            Column("cost_per_unit", "Average per unit", ratios(total.floats(), delivered.floats()[rows]), Measure.RATE),
        )
    columns = [
        first._replace(cells=[first.cells[row] for row in rows.tolist()]),
        Column("cost", "Total cost", total, Measure.MONEY),
        Column("percent", "Share", percents(total, total.sum()), Measure.PERCENT),
        *served,
        *(Column(kind, name, costs[kind].take(rows), Measure.MONEY) for kind, name in paid if len(paid) > 1),
        second_column(units, costs["cost2"].take(rows)),
    ]
    return PlanTable.of(title, note, units, columns)

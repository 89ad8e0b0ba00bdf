"""Each customer: what it gets, from whom, and what that costs."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netflow.analysis.ledger import KINDS, NONE, due_periods, has_costs, kind_names
from netflow.analysis.names import commodity_names, node_names, period_names
from netflow.analysis.plan_table import Column, PlanTable, adding_up_to, label_columns, on_grid, ratios
from netflow.analysis.tracing import ACCOUNTS, Floats, Tracing, totals
from netflow.analysis.units import Measure, Units
from netflow.model.fields import EVERY_PERIOD
from netflow.model.vector import Indices, Vector, grouped
from netflow.model.wording import listed
from netflow.verify import Plan

NO_CUSTOMER = "(no customer)"
SHARING = (
    "Costs follow the goods. Where goods from several origins meet, all that leaves takes an equal share of their "
    "cost, holding included. The fixed cost of a site or a lane is spread evenly over the units that pass through it. "
    "A shortage is charged to the customer that goes short."
)
ONE_MORE = (
    "One more unit is what the total cost would rise by, per unit, if the customer asked for a little more and the "
    "plan were made again with the same sites open. It has no share of the fixed costs."
)
_CRUMB = 1e-10
"""A part of a customer's deliveries below this is rounding error."""

MarginalCosts = Callable[[], Floats | None]
"""Gives, by terminal, the cost of one more unit of its demand: infinite if that can't be delivered."""


class LastLegs(NamedTuple):
    """One row for each lane that brings a customer what it keeps, and one for what it supplies or makes itself."""

    customer: Indices
    supplier: Indices
    arc: Indices
    """NONE for its own."""
    amount: Floats


class Customers:
    """A customer is a node with a demand or, in a maximum flow, a sink."""

    def __init__(self, plan: Plan, marginal_costs: MarginalCosts) -> None:
        self.plan, self._marginal_costs = plan, marginal_costs
        self.network, self.terminals = self.plan.instance.network, self.plan.instance.terminals
        self.units = Units.of(self.network)
        self.nodes = np.unique(self.terminals.sinks)

    @cached_property
    def tracing(self) -> Tracing:
        return Tracing(self.plan)

    @cached_property
    def delivered(self) -> Vector:
        return self._by_customer(self.plan.handled)

    @cached_property
    def costs(self) -> dict[str, Vector]:
        """For each kind, and for "cost2": by customer, and last what is spent for none. Each adds up to its total."""
        plan, tracing = self.plan, self.tracing
        traced = totals(tracing.node, tracing.unit_costs * tracing.delivered[:, None], len(self.network.nodes))
        traced, known = np.vstack([traced[self.nodes], tracing.for_no_customer]), plan.costs | {"cost2": plan.cost2}
        costs = {name: adding_up_to(known[name], traced[:, column]) for column, name in enumerate(ACCOUNTS)}
        penalties = self._by_customer(plan.unmet * self.terminals.penalty.finite())
        return costs | {"shortage": Vector.join(penalties, Vector.full(1))}

    @cached_property
    def last_legs(self) -> LastLegs:
        tracing = self.tracing
        brought, own = (tracing.arc != NONE) & ~tracing.is_ingredient, np.arange(tracing.count)
        place = np.append(tracing.end[brought], own)
        amount = np.append(tracing.arrived[brought], tracing.originating) * tracing.kept[place]
        customer, supplier = tracing.node[place], tracing.node[np.append(tracing.start[brought], own)]
        arc = np.append(tracing.arc[brought], np.full(tracing.count, NONE))
        real = amount > _CRUMB * totals(customer, amount, len(self.network.nodes))[customer]
        return LastLegs(customer[real], supplier[real], arc[real], amount[real])

    @cached_property
    def suppliers(self) -> tuple[Indices, Indices, Floats]:
        """Each customer, supplier and amount. A customer's largest supplier comes first."""
        legs = self.last_legs
        pair, member = grouped(legs.customer, legs.supplier)
        amount = totals(pair, legs.amount, len(member))
        order = np.lexsort((-amount, legs.customer[member]))
        return legs.customer[member][order], legs.supplier[member][order], amount[order]

    @cached_property
    def marginal_costs(self) -> Floats | None:
        return self._marginal_costs() if has_costs(self.plan.instance) else None

    def table(self) -> PlanTable:
        """A last row holds what is spent for no customer, if anything is."""
        demand, marginal = self._by_customer(self.terminals.most), self._mean_marginal_costs()
        columns = [
            Column("customer", "Customer", node_names(self.network, self.nodes)),
            *label_columns(self.network.nodes.labels, self.nodes),
            Column("served_by", "Served by", self._served_by()),
            None if demand.unlimited.all() else Column("demand", "Demand", demand, Measure.QUANTITY),
            Column("delivered", "Delivered", self.delivered, Measure.QUANTITY),
        ]
        if not has_costs(self.plan.instance):
            return PlanTable.of("Customers", "", self.units, columns)
        rows = len(self.nodes) + any(cost[-1] for cost in self.costs.values())
        costs = {name: cost[:rows] for name, cost in self.costs.items()}
        total = sum((costs[kind] for kind in KINDS), Vector.full(rows))
        paid = [(kind, name) for kind, name in kind_names(self.network).items() if costs[kind].any()]
        each = ratios(total.floats()[: len(self.nodes)], self.delivered.floats())
        columns += [
            Column("cost_to_serve", "Total cost to serve", total, Measure.MONEY),
            Column("cost_per_unit", "Average per unit", each, Measure.RATE),
            None if marginal is None else _one_more_column(marginal),
            *(Column(kind, name, costs[kind], Measure.MONEY) for kind, name in paid if len(paid) > 1),
            second_column(self.units, costs["cost2"]),
        ]
        if rows > len(self.nodes):
            columns = [_with_last_row(column, rows) for column in columns if column is not None]
        notes = [SHARING, "The costs to serve add up to the total cost."]
        if rows > len(self.nodes):
            notes.append(f"{NO_CUSTOMER} has the sites that are kept open unused, and goods that only go round.")
        if marginal is not None:
            notes.append(ONE_MORE + " Over several products or periods it is their mean, by demand." * self.are_split)
        elif not self.plan.instance.problem.maximises_flow:
            notes.append("The cost of one more unit could not be worked out for this plan.")
        return PlanTable.of("Customers", " ".join(notes), self.units, columns)

    @property
    def are_split(self) -> bool:
        """Whether some customer has more than one demand."""
        return len(self.terminals.sinks) > len(self.nodes)

    def supplier_table(self) -> PlanTable:
        customer, supplier, amount = self.suppliers
        in_all = totals(customer, amount, len(self.network.nodes))[customer]
        columns = [
            Column("customer", "Customer", node_names(self.network, customer)),
            Column("supplier", "Served by", node_names(self.network, supplier)),
            Column("delivered", "Delivered", on_grid(amount), Measure.QUANTITY),
            Column("percent", "Share", ratios(100 * amount, in_all), Measure.PERCENT),
        ]
        note = "The last stop before each customer. A customer that supplies or makes its own goods serves itself."
        return PlanTable.of("Who serves whom", note, self.units, columns)

    def demand_table(self) -> PlanTable:
        instance, rows = self.plan.instance, np.flatnonzero(self.terminals.is_sink)
        rows = rows[
            np.lexsort((self.terminals.period[rows], self.terminals.commodity[rows], self.terminals.node[rows]))
        ]
        own, marginal = self.terminals.take(rows), self.marginal_costs
        columns = [
            Column("customer", "Customer", node_names(self.network, own.node)),
            *self._what_and_when(rows, "product"),
            Column("demand", "Demand", own.most, Measure.QUANTITY),
            Column("delivered", "Delivered", self.plan.handled.take(rows), Measure.QUANTITY),
        ]
        if marginal is not None:
            columns.append(_one_more_column(on_grid(marginal[rows])))
        title = "Demand by product" if instance.horizon is None else "Demand in detail"
        return PlanTable.of(title, "" if marginal is None else ONE_MORE, self.units, columns)

    def unmet_table(self) -> PlanTable:
        """A row for each demand that is not met in full."""
        rows = np.flatnonzero(self.plan.unmet.nonzero())
        short = self.terminals.take(rows)
        columns = [
            Column("node", "Customer", node_names(self.network, short.node)),
            Column("amount", "Short by", self.plan.unmet.take(rows), Measure.QUANTITY),
            *self._what_and_when(rows, "commodity"),
            Column("demand", "Demand", short.most, Measure.QUANTITY),
            Column("penalty", f"{'Price' if self.network.sells else 'Penalty'} per unit", short.penalty, Measure.RATE),
        ]
        return PlanTable.of("Unmet demand", "", self.units, columns)

    def _what_and_when(self, rows: Indices, product_header: str) -> list[Column]:
        instance, own, columns = self.plan.instance, self.terminals.take(rows), []
        if instance.commodities:
            columns.append(Column(product_header, "Product", commodity_names(self.network, own.commodity)))
        if self.network.last_dated_period is not None:
            names = zip(period_names(self.network, due_periods(instance)[rows]), own.period.tolist(), strict=True)
            columns.append(Column("period", "Period", [None if when == EVERY_PERIOD else name for name, when in names]))
        return columns

    def _by_customer(self, by_terminal: Vector) -> Vector:
        sinks = self.terminals.is_sink
        return by_terminal.take(sinks).sum_by(np.searchsorted(self.nodes, self.terminals.sinks), len(self.nodes))

    def _mean_marginal_costs(self) -> Vector | None:
        if self.marginal_costs is None:
            return None
        sinks, row = self.terminals.is_sink, np.searchsorted(self.nodes, self.terminals.sinks)
        weight = np.maximum(self.terminals.most.floats()[sinks], 1e-200)
        weight /= totals(row, weight, len(self.nodes))[row]
        return on_grid(totals(row, weight * self.marginal_costs[sinks], len(self.nodes)))

    def _served_by(self) -> list[str]:
        names: dict[int, list[str]] = {}
        customers, suppliers, _ = self.suppliers
        for customer, supplier in zip(customers.tolist(), node_names(self.network, suppliers), strict=True):
            names.setdefault(customer, []).append(supplier)
        return [listed(names.get(customer, []), most=3) for customer in self.nodes.tolist()]


def second_column(units: Units, amounts: Vector) -> Column | None:
    return Column("cost2", f"Total {units.second_name}", amounts, Measure.SECOND) if units.second_name else None


def _one_more_column(costs: Vector) -> Column:
    return Column("one_more_unit", "One more unit", costs, Measure.RATE, unlimited="can't be delivered")


def _with_last_row(column: Column, rows: int) -> Column:
    last = NO_CUSTOMER if column.header == "customer" else None
    return column if len(column.cells) == rows else column._replace(cells=[*column.cells, last])

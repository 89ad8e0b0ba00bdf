"""The few figures that sum up a plan."""

from typing import NamedTuple

from netflow.analysis.ledger import has_costs, kind_names
from netflow.analysis.plan_table import Column, PlanTable
from netflow.analysis.units import Measure, Units
from netflow.model.numbers import Number, divide, simplest
from netflow.verify import Plan


class Figure(NamedTuple):
    key: str
    """One of total_cost, profit, cost_per_unit, delivered, sites_open and cost2."""
    name: str
    value: Number
    measure: Measure
    text: str
    """The value with its unit."""
    detail: str = ""


def profit(plan: Plan) -> Number | None:
    """Where the penalties are selling prices: what is sold, less every cost but the sales that are lost."""
    terminals = plan.instance.terminals
    if not plan.instance.network.sells or not plan.instance.problem.minimises_cost:
        return None
    return simplest(terminals.penalty.finite().dot(terminals.most.finite()) - plan.cost)


def figures(plan: Plan) -> list[Figure]:
    """Those that apply, the most important first."""
    instance, network, found = plan.instance, plan.instance.network, list[Figure]()
    units, terminals, is_priced = Units.of(network), instance.terminals, has_costs(instance)

    def add(key: str, name: str, value: Number, measure: Measure, detail: str = "", text: str = "") -> None:
        found.append(Figure(key, name, value, measure, text or units.write(value, measure), detail))

    if is_priced:
        short, name = plan.costs["shortage"], kind_names(network)["shortage"].lower()
        add(
            "total_cost",
            "Total cost",
            plan.cost,
            Measure.MONEY,
            f"including {units.money(short)} of {name}" * bool(short),
        )
    if (gain := profit(plan)) is not None:
        add("profit", "Total profit", gain, Measure.MONEY)
    if is_priced and plan.value:
        add("cost_per_unit", "Cost per unit delivered", divide(plan.cost, plan.value), Measure.RATE)
    if terminals.is_sink.any():
        demand = terminals.most.take(terminals.is_sink)
        if demand.bounded and (wanted := demand.sum()):
            share = units.percent(divide(100 * plan.value, wanted))
            detail = "all of the demand" if share == "100%" else f"{share} of {units.quantity(wanted)}"
            add("delivered", "Demand served", plan.value, Measure.QUANTITY, detail)
        else:
            add("delivered", "Most that can be delivered", plan.value, Measure.QUANTITY)
    if candidates := int(network.nodes.fixed_cost.nonzero().sum()):
        count = int(plan.is_open.sum())
        add("sites_open", "Sites open", count, Measure.NUMBER, text=f"{count:,} of {candidates:,}")
    if units.second_name:
        each = f"{units.second(divide(plan.cost2, plan.value))} per unit delivered" if plan.value else ""
        add("cost2", f"Total {units.second_name}", plan.cost2, Measure.SECOND, each)
    return found


def table(found: list[Figure], units: Units) -> PlanTable:
    columns = [
        Column("figure", "Figure", [figure.name for figure in found]),
        Column("value", "Value", [figure.value for figure in found], Measure.NUMBER),
        Column("unit", "Unit", [units.symbol(figure.measure) for figure in found]),
    ]
    return PlanTable.of("Headline", "", units, columns)

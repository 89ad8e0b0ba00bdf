"""The sections about one plan. The figures are those of ``netflow.analysis``."""

from collections.abc import Iterator
from dataclasses import replace

from netflow.analysis import Analysis, Measure, PlanTable, Units
from netflow.frontier.result import FrontierResult
from netflow.model.tables import Table
from netflow.reports.chart import Lines
from netflow.reports.section import MOST_BARS, Part, Section, bars, floats, largest_first, rows_of, titled
from netflow.solving.lowering import origins
from netflow.solving.result import Result
from netflow.whatif.limits import Limit, priced_limits
from netflow.whatif.openings import has_choices

MOST_UNUSED_LANES = 20_000
"""More than this are left out."""
_MOST_POINTS = 400

HEADINGS = {
    "commodity": ("Product", None),
    "node": ("Place", None),
    "flow": ("Carried", Measure.QUANTITY),
    "cost": ("Cost per unit", Measure.RATE),
    "total_cost": ("Total cost", Measure.MONEY),
    **{header: (header.capitalize(), Measure.QUANTITY) for header in ("demand", "delivered", "served", "capacity")},
}


def sections(result: Result) -> list[Section]:
    analysis = result.analysis
    if analysis is None:
        return []
    found = [*trade_off(result), *costs(analysis), *_use(analysis), *_customers(analysis), *_details(result, analysis)]
    return [section for section in found if len(section.table)]


def trade_off(result: Result) -> Iterator[Section]:
    if not isinstance(result, FrontierResult) or not result.points:
        return
    units = Units.of(result.network)
    headings = {
        "corner": ("Plan", Measure.NUMBER),
        "cost": ("Total cost", Measure.MONEY),
        "cost2": (f"Total {units.second_name}", Measure.SECOND),
        "exchange_rate": (f"Paid per unit of {units.second_name} saved", Measure.RATE),
    }
    title = f"Cost against {units.second_name}"
    note = "The key figures and the other tables are for the first plan, which is the cheapest."
    table = titled(title, note, result.points_table(), units, headings)
    drawn = [*range(0, len(table) - 1, 1 + len(table) // _MOST_POINTS), len(table) - 1]
    x, y = (floats(column.cells)[drawn].tolist() for column in table.columns[1:3])
    x_title, y_title = map(table.heading, table.columns[1:3])
    yield Section(Part.TRADE_OFF, table, (Lines(title, x_title, y_title, x, {y_title: y}, result.is_convex),))


def costs(analysis: Analysis) -> Iterator[Section]:
    for name in analysis.breakdowns:
        table = analysis[name]
        # What has no label, such as the sites in the cost by mode, would dwarf the other bars.
        groups = table.columns[0]
        drawn = rows_of(table, range(len(table) - 1)) if groups.cells[-1] == f"(no {groups.header})" else table
        yield Section(Part.COSTS, table, bars(table.title, drawn, "cost"), adds_up=True)


def _use(analysis: Analysis) -> Iterator[Section]:
    sites, lanes = analysis["sites"], analysis["lanes"]
    sites = largest_first(sites, "throughput") if len(sites) > 2 * MOST_BARS else sites
    chart = bars("Share of each site's limit that is used", sites, "percent_used")
    yield Section(Part.USE, sites, chart or bars("Throughput by site", sites, "throughput"))
    names = [f"{start} → {end}" for start, end in zip(lanes.data["from"], lanes.data["to"], strict=True)]
    yield Section(Part.USE, lanes, bars("Goods carried by lane", lanes, "flow", names))
    if "periods" in analysis:
        periods = analysis["periods"]
        yield Section(Part.USE, periods, _over_time(periods) if 2 < len(periods) <= _MOST_POINTS else ())


def _over_time(table: PlanTable) -> tuple[Lines, ...]:
    first, *others = table.columns
    series = {column.heading: values.tolist() for column in others if (values := floats(column.cells)).any()}
    names = list(map(str, first.cells))
    return (Lines("Goods by period", "Period", table.units.unit, names, dict(series)),) if series else ()


def _customers(analysis: Analysis) -> Iterator[Section]:
    if "unmet" in analysis:
        yield Section(Part.CUSTOMERS, largest_first(analysis["unmet"], "amount"))
    if "distances" in analysis:
        table = analysis["distances"]
        yield Section(Part.CUSTOMERS, table, bars(table.title, table, "delivered"), adds_up=True)
    if "customers" in analysis:
        table = analysis["customers"]
        size = "cost_to_serve" if "cost_to_serve" in table.data else "delivered"
        yield Section(Part.CUSTOMERS, largest_first(table, size), adds_up=True)


def _details(result: Result, analysis: Analysis) -> Iterator[Section]:
    tables = [analysis[name] for name in ("suppliers", "customer_routes", "demands") if name in analysis]
    own = result.tables()
    for name, title in (("commodities", "Products"), ("flows", "Lanes by product"), ("schedule", "Schedule")):
        if name in own:
            columns: Table = {header: cells for header, cells in own[name].items() if header != "arc"}
            tables.append(titled(title, "", columns, analysis.units, HEADINGS))
    if not isinstance(result, FrontierResult):
        tables.append(_prices(result, analysis.units))
    if len(result.network.arcs) - len(analysis["lanes"]) <= MOST_UNUSED_LANES:
        tables.append(replace(analysis["unused_lanes"], note="The lanes that carry nothing in this plan."))
    return (Section(Part.DETAIL, table) for table in tables)


def _prices(result: Result, units: Units) -> PlanTable:
    """The dual price of each limit that has one and, in a plain network, the potential of each node."""
    network, limits = result.network, priced_limits(result, result.network)
    proof = None if result.instance.commodities else result.proof
    at_nodes = proof and (proof.cost_prices or proof.value_prices)
    names, potentials = (network.nodes.names, at_nodes.potentials) if at_nodes else ((), ())

    def place(limit: Limit) -> str:
        if limit.part is origins.Part.LANE:
            return network.arcs.label(limit.index)
        return limit.place(network) if limit.commodity is None else f"{limit.commodity} at {limit.place(network)}"

    table = {
        "kind": [*(f"price of {limit.kind}" for limit in limits), *["potential"] * len(names)],
        "where": [*map(place, limits), *names],
        "value": [*(limit.price for limit in limits), *potentials],
    }
    note = "For specialists: the dual prices that prove the plan best."
    note += " They are for the chosen openings, and leave out fixed costs." * has_choices(result.instance)
    return titled("Prices", note, table, units, {})

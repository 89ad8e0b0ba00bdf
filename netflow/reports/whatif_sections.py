"""The sections about what could change: the scenarios, the bottlenecks and the mend. ``netflow.whatif`` finds them."""

from collections.abc import Iterator
from dataclasses import replace

from netflow.analysis import Measure, PlanTable, Units
from netflow.analysis.plan_table import Column
from netflow.reports.chart import Bars, Form
from netflow.reports.plan_sections import HEADINGS
from netflow.reports.section import Part, Section, bars, rows_of, statement, titled
from netflow.whatif.comparing import BASE, Comparison
from netflow.whatif.findings import Findings

MOST_WATERFALLS = 6


def scenarios(comparison: Comparison) -> list[Section]:
    overview, units = _overview(comparison), comparison.units
    changes = bars("Change in total cost from the base", rows_of(overview, range(1, len(overview))), "cost_change")
    costs = replace(comparison.difference("costs"), title="Cost by kind and scenario")
    headings = {
        "name": ("Scenario", None),
        "base": ("Carried in the base", Measure.QUANTITY),
        "scenario": ("Carried now", Measure.QUANTITY),
        "change": ("Change", Measure.QUANTITY),
    }
    found = [
        Section(Part.SCENARIOS, overview, tuple(replace(chart, form=Form.CHANGES) for chart in changes)),
        Section(Part.SCENARIOS, costs, tuple(_waterfalls(comparison))),
        Section(Part.SCENARIOS, comparison.difference("sites")),
        Section(Part.SCENARIOS, comparison.difference("suppliers")),
        Section(Part.DETAIL, titled("Lanes that change", "", comparison.tables()["changes"], units, headings)),
    ]
    return [section for section in found if len(section.table)]


def _overview(comparison: Comparison) -> PlanTable:
    """With what each scenario changes, and why it has no plan if it has none."""
    table = comparison.overview()
    texts = (comparison.table.get(header, [None] * len(table)) for header in ("changes", "note"))
    words = [". ".join(map(statement, filter(None, parts))) for parts in zip(*texts, strict=True)]
    return replace(table, columns=(*table.columns, Column("changes", "What is different", words)))


def _waterfalls(comparison: Comparison) -> Iterator[Bars]:
    for name in [name for name in comparison.plans if name != BASE][:MOST_WATERFALLS]:
        table = comparison.difference("waterfall", name).data
        if any(table["change"]):
            steps = zip(table["change"], table["total"], strict=True)
            values = [float(total if change is None else change) for change, total in steps]
            title = f"From the base to “{name}”"
            yield Bars(title, table["step"], values, Measure.MONEY, comparison.units, Form.WATERFALL)


def bottlenecks(found: Findings, units: Units, in_cost: bool) -> list[Section]:
    """Only the limits that are worth raising. ``in_cost`` is whether raising one saves money, or delivers more."""
    rows = [row for row, worth in enumerate(found.table.get("worth", ())) if worth]
    table = {header: [found.table[header][row] for row in rows] for header in ("limit", "now", "worth", "for_units")}
    headings = {
        "now": ("Now", Measure.QUANTITY),
        "worth": ("One more unit saves", Measure.RATE) if in_cost else ("One more unit delivers", Measure.QUANTITY),
        "for_units": ("For the next", Measure.QUANTITY),
    }
    return [Section(Part.LIMITS, titled("Bottlenecks", statement(found.summary), table, units, headings))]


def mend(found: Findings, units: Units) -> list[Section]:
    titles = {"findings": "Capacity to add", "unmet_demand": "Unmet demand"}
    headings = HEADINGS | {"node": ("Customer", None), "add": ("Add", Measure.QUANTITY)}
    return [
        Section(Part.REMEDY, titled(titles[name], "", columns, units, headings))
        for name, table in found.tables().items()
        if (columns := {header: cells for header, cells in table.items() if any(cell is not None for cell in cells)})
    ]

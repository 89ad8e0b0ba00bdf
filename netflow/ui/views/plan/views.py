"""The views below the headline. Only the chosen one is worked out."""

from collections.abc import Callable

import streamlit as st

from netflow.analysis import Analysis
from netflow.analysis.ledger import KINDS
from netflow.model.notices import is_guess
from netflow.solving import plain_words
from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.periods import periods_chart
from netflow.ui.shell import controls, messages, tables
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from netflow.ui.views.plan import overview, parts, wording


def show(workspace: Workspace, result: Result, analysis: Analysis) -> None:
    views: dict[str, tuple[bool, Callable[[], None]]] = {
        "Overview": (True, lambda: overview.show(workspace, result, analysis)),
        "Costs": (bool(analysis.breakdowns), lambda: _costs(workspace, analysis)),
        "Customers": ("customers" in analysis, lambda: _customers(analysis)),
        "Routes": ("customer_routes" in analysis, lambda: _routes(analysis)),
        "Distances": ("distances" in analysis, lambda: _distances(analysis)),
        "Sites": (True, lambda: _sites(analysis)),
        "Lanes": (True, lambda: _lanes(workspace, analysis)),
        "Periods": ("periods" in analysis, lambda: _periods(result, analysis)),
        "Checks": (True, lambda: _checks(workspace, result)),
    }
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        chosen = controls.segments(workspace, "plan_view", [name for name, (applies, _) in views.items() if applies])
        st.page_link(ROUTES["scenarios"].file, label="Try a change", icon=ROUTES["scenarios"].icon)
        if result.network.cost2_name is not None and not result.network.commodities:
            trade_off = ROUTES["efficient_boundary"]
            hint = "What it costs to lower the second figure"
            st.page_link(trade_off.file, label="See the trade-off", icon=trade_off.icon, help=hint)
    views[chosen][1]()


def _costs(workspace: Workspace, analysis: Analysis) -> None:
    names = {name: by[0].upper() + by[1:] for name, by in analysis.breakdowns.items()}
    shown = analysis[controls.select(workspace, "plan_costs", "Cost by", names, "cost_by_kind", 240)]
    parts.chart("costs", shown, "cost", KINDS)
    parts.table("costs", shown)


def _customers(analysis: Analysis) -> None:
    with st.spinner("Working out what each customer costs"):
        customers = analysis["customers"]
    if "unmet" in analysis:
        parts.titled("unmet_demand", analysis["unmet"])
    parts.titled("customers", customers)
    if any(cell is not None for cell in customers.data.get("cost_per_unit", ())) and len(customers) > 1:
        messages.text("The customers that cost most for each unit", bold=True)
        parts.chart("customers", customers, "cost_per_unit", ranked=True)
    if "demands" in analysis:
        parts.titled("demands", analysis["demands"])


def _routes(analysis: Analysis) -> None:
    if not len(analysis["suppliers"]):
        messages.text("Nothing is delivered in this plan.")
    parts.titled("routes", analysis["customer_routes"])
    parts.titled("suppliers", analysis["suppliers"])


def _distances(analysis: Analysis) -> None:
    parts.side_by_side("distances", analysis["distances"], "delivered")


def _sites(analysis: Analysis) -> None:
    sites = analysis["sites"]
    parts.table("sites", sites)
    measured = "percent_used" if "percent_used" in sites.data else "throughput"
    parts.chart("sites", sites, measured, ranked=True)


def _lanes(workspace: Workspace, analysis: Analysis) -> None:
    parts.table("lanes", analysis["lanes"])
    if not analysis.plan.loads.nonzero().all() and controls.switch(workspace, "plan_unused", "Show the unused lanes"):
        parts.table("unused_lanes", analysis["unused_lanes"])


def _periods(result: Result, analysis: Analysis) -> None:
    chart, table = st.columns([3, 2])
    with chart:
        frame.show(periods_chart(analysis["periods"].data), "periods")
    with table:
        parts.table("periods", analysis["periods"])
    messages.text("Every shipment and wait", bold=True)
    schedule = {header: column for header, column in result.table("schedule").items() if header != "arc"}
    names = {"commodity": "Product", "flow": "Amount"}
    tables.show("schedule", {names.get(header, header.capitalize()): column for header, column in schedule.items()})


def _checks(workspace: Workspace, result: Result) -> None:
    for line in plain_words.what_is_known(result):
        messages.text(line)
    if remarks := [notice for notice in result.network.notices if not is_guess(notice)]:
        messages.text("How the data was read", bold=True)
        messages.notes(map(wording.everyday(result.network), remarks))
    if controls.switch(workspace, "plan_proof", "Show the technical proof and tables"):
        tables.answer(result)

"""One function for each view of the Scenarios page."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from netflow import formats
from netflow.model.options import Watch
from netflow.model.solution import Status
from netflow.reports import as_page, as_workbook
from netflow.reports.report_data import ReportData, gather
from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.scenarios import kinds_by_site_count, total_by_site_count
from netflow.ui.shell import drawing, messages, solving, tables
from netflow.ui.views.plan import parts
from netflow.ui.views.scenarios import building, comparison, sweeps
from netflow.ui.views.scenarios.running import AnalysisRunner, with_watch
from netflow.whatif import damage, limiting, mending, site_counting
from netflow.whatif.openings import has_choices
from netflow.whatif.serving import has_penalties

HEIGHT, _CHART_HEIGHT = 520, 330
_FIRST_BOTTLENECKS = 10


def bottlenecks(runner: AnalysisRunner, result: Result) -> None:
    most = st.session_state.get(key := runner.workspace.key("bottlenecks_listed"), _FIRST_BOTTLENECKS)
    if found := runner.run(("bottlenecks", most), lambda case: limiting.analyse(replace(case, known=result), most)):
        picture, table = st.columns(2)
        with picture:
            drawing.show_answer(runner.workspace, result, HEIGHT, marked=(found.arcs[:5], "best to widen"))
        with table:
            tables.show("bottlenecks", {key: cells for key, cells in found.table.items() if key != "dual_price"})
            if found.has_more:
                st.button("Show more", on_click=st.session_state.update, args=({key: 3 * most},))
            messages.note("Worth is for each added unit, and is confirmed by checking the plan that uses it.")


def mend(runner: AnalysisRunner, result: Result) -> None:
    if not (found := runner.run("mend", mending.analyse)):
        return
    picture, table = st.columns(2)
    with picture:
        shown = st.toggle("Show the plan that serves what can be served", disabled=found.served is None)
        drawing.show_answer(runner.workspace, found.served if shown and found.served else result, HEIGHT - 60)
    with table:
        for name, rows in found.tables().items():
            if any(map(len, rows.values())):
                tables.show("added_capacity" if name == "findings" else name, rows)
        if found.scenario:
            st.button("Save the mend as a scenario", on_click=building.save, args=(found.scenario,))
        if served := found.served:
            tables.download(
                "Download the plan that serves most", "served.xlsx", lambda: formats.workbook(served.tables())
            )


def site_counts(runner: AnalysisRunner, result: Result) -> None:
    if (found := runner.run("site_counts", site_counting.analyse)) and set(found.table["cost"]) - {None}:
        table = found.for_people
        total, kinds = st.columns(2)
        with total:
            frame.show(total_by_site_count(table, _CHART_HEIGHT), "cost_by_number_of_sites")
        with kinds:
            frame.show(kinds_by_site_count(table, _CHART_HEIGHT), "kinds_of_cost_by_number_of_sites")
        parts.table("cost_by_number_of_sites", table)


def losses(runner: AnalysisRunner, result: Result) -> None:
    kind = st.radio(
        "Lose each of the",
        damage.KINDS,
        horizontal=True,
        label_visibility="collapsed",
        format_func=lambda kind: f"Lose one of the {kind}",
    )
    if found := runner.run(("losses", kind), lambda case: damage.analyse(case, kind)):
        tables.show("losses", found.table)
        messages.note(f"Ranked by the flow lost, then by the extra cost. The {kind} that carry nothing are left out.")
        if has_penalties(result.instance):
            messages.note("Flow lost to a demand that has a penalty counts only through its cost.")
        if has_choices(result.instance):
            messages.note("Which sites open is chosen afresh for each loss.")


def report(runner: AnalysisRunner, result: Result) -> None:
    messages.text("The plan, its costs, its assumptions, its bottlenecks and your scenarios, in one file to hand on.")
    # The files are made outside the script's own run, where the session's state can't be read.
    limit, case = solving.time_limit(), runner.base_case()

    def fresh() -> ReportData:
        return gather(with_watch(case, Watch(limit)))

    with st.container(horizontal=True):
        tables.download("Download the workbook (XLSX)", "report.xlsx", lambda: as_workbook(fresh()))
        tables.download("Download the offline page (HTML)", "report.html", lambda: as_page(fresh()))


VIEWS: dict[str, Callable[[AnalysisRunner, Result], None]] = {
    "Mend": mend,
    "What if": comparison.show,
    "Number of sites": site_counts,
    "Bottlenecks": bottlenecks,
    "Sweep": sweeps.show,
    "Losses": losses,
    "Report": report,
}


def views_for(result: Result) -> list[str]:
    """The names of the views that apply to a result with this status."""
    meaningless = {Status.INFEASIBLE: [], Status.UNBOUNDED: ["Mend", "Bottlenecks", "Losses"]}.get(
        result.status, ["Mend"]
    )
    if result.problem.maximises_flow or not result.network.nodes.fixed_cost.any():
        meaningless.append("Number of sites")
    return [name for name in VIEWS if name not in meaningless]

"""One function for each view of the Scenarios page."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from netflow import formats
from netflow.model.errors import InputError
from netflow.model.options import Watch
from netflow.model.scenario import Action, Scenario
from netflow.model.solution import Status
from netflow.model.validation import validate
from netflow.reports import html_page
from netflow.reports.report_data import MOST_BOTTLENECKS, ReportData, gather
from netflow.solving.result import Result
from netflow.ui.canvas import component
from netflow.ui.charts import frame
from netflow.ui.charts.sweep import sweep_chart
from netflow.ui.scenes import difference
from netflow.ui.shell import app_wording, drawing, messages, solving, state, tables
from netflow.ui.views.scenarios import changes
from netflow.ui.views.scenarios.running import AnalysisRunner, with_watch
from netflow.whatif import comparing, damage, limiting, mending, sweeping
from netflow.whatif.changes import changed, with_scenario
from netflow.whatif.findings import worded_table
from netflow.whatif.openings import has_choices
from netflow.whatif.serving import has_penalties

HEIGHT = 520


def _busiest(result: Result) -> int:
    return int(result.loads().floats().argmax())


def bottlenecks(runner: AnalysisRunner, result: Result) -> None:
    if found := runner.run("bottlenecks", lambda case: limiting.analyse(case, MOST_BOTTLENECKS)):
        picture, table = st.columns(2)
        with picture:
            drawing.show_answer(runner.workspace, result, HEIGHT, marked=(found.arcs[:5], "best to widen"))
        with table:
            tables.show("bottlenecks", found.table)
            messages.note(
                "Worth is for each added unit, and is confirmed by solving again. A dual price can promise more."
            )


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
            st.button("Save the mend as a scenario", on_click=_save, args=(runner, found.scenario))
        if served := found.served:
            tables.download(
                "Download the plan that serves most", "served.xlsx", lambda: formats.workbook(served.tables())
            )


def _save(runner: AnalysisRunner, scenario: Scenario) -> None:
    state.update_network(with_scenario(runner.workspace.network, scenario))
    state.current().settings["scenarios_view"], st.session_state["drawn_scenario"] = "What if", scenario.name


def what_if(runner: AnalysisRunner, result: Result) -> None:
    workspace, network = runner.workspace, runner.workspace.network
    _builder(runner, result)
    if not network.scenarios:
        messages.note("Add a change to make a scenario. Changes under one name add up, and are saved with the network.")
        drawing.show_answer(workspace, result, HEIGHT - 60)
        return
    if not (found := runner.run("compare", lambda case: comparing.analyse(case, network.scenarios))):
        return
    picture, side = st.columns(2)
    with side:
        brief = ("scenario", "cost_change", "flow_change", "status")
        tables.show("scenarios_in_brief", {header: found.table[header] for header in brief if header in found.table})
        name = _chosen_scenario(runner)
    if name in found.results:
        with picture:
            component.show(workspace.derived(found, difference.scene, name), key="difference", height=HEIGHT - 70)
    st.header("Side by side", anchor=False)
    tables.show("scenarios", worded_table(found.table, app_wording.plain))
    if name in found.results:
        st.header("Lanes that change", anchor=False)
        tables.show("changed_lanes", found.changes(name))


def _chosen_scenario(runner: AnalysisRunner) -> str:
    network = runner.workspace.network
    names = [scenario.name for scenario in network.scenarios]
    if st.session_state.get("drawn_scenario") not in names:
        st.session_state["drawn_scenario"] = names[-1]
    name = st.selectbox("Scenario to draw", names, key="drawn_scenario")
    made = network.scenarios[names.index(name)].changes
    messages.note("; ".join(map(str, made)))
    with st.container(horizontal=True):
        st.button("Remove its last change", on_click=_save, args=(runner, Scenario(name, made[:-1])))
        st.button("Delete it", on_click=_save, args=(runner, Scenario(name, ())))
        tables.download_network("Save network and scenarios", "network.json", network)
    return name


def _builder(runner: AnalysisRunner, result: Result) -> None:
    network = runner.workspace.network
    row, below = st.container(horizontal=True, vertical_alignment="bottom"), st.container()
    try:
        with row:
            name = st.text_input(
                "Scenario", key="scenario_name", placeholder="Named after the change", width=190
            ).strip()
            change = changes.change(network, "change", _busiest(result))
            if not st.button("Add", type="primary"):
                return
        name = name or str(change)
        if name == comparing.BASE:
            raise InputError(f'"{name}" is the name of the network as it is. Choose another.')
        earlier = next((scenario.changes for scenario in network.scenarios if scenario.name == name), ())
        validate(changed(network, (*earlier, change)))
    except InputError as error:
        with below:
            messages.error(error)
        return
    state.update_network(with_scenario(network, Scenario(name, (*earlier, change))))
    st.session_state["drawn_scenario"] = name
    st.rerun()


def sweep(runner: AnalysisRunner, result: Result) -> None:
    network = runner.workspace.network
    names = {Action.SET_CAPACITY: "A capacity", Action.SET_COST: "A cost", Action.SET_SUPPLY: "A supply"}
    names[Action.SCALE_DEMAND] = "Demand, as a factor"
    names |= {Action.SET_SITE_CAPACITY: "A site's capacity", Action.SET_SITE_COST: "A site's cost"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        action = st.selectbox("Sweep", list(names), format_func=names.__getitem__, width=190)
        swept = changes.target(network, action, "sweep", _busiest(result))
        low, high = sweeping.suggested_range(network, swept, result.flow_value or 1)
        swept, high = replace(swept, value=changes.number("From", low, "low")), changes.number("To", high, "high")
    found = runner.run(("sweep", swept, high), lambda case: sweeping.analyse(case, swept, high))
    if found and found.points:
        chart, table = st.columns(2)
        with chart:
            frame.show(sweep_chart(found, sweeping.swept_name(swept), network.cost_name), "sweep")
        with table:
            tables.show("breakpoints", found.table)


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
            messages.note("The openings are chosen afresh for each loss.")


def report(runner: AnalysisRunner, result: Result) -> None:
    messages.text(
        "The plan, its use of capacity, its prices, its bottlenecks and your scenarios, in one file to hand on."
    )
    # The files are made outside the script's own run, where the session's state can't be read.
    limit, case = solving.time_limit(), runner.base_case()

    def fresh() -> ReportData:
        return gather(with_watch(case, Watch(limit))).worded(app_wording.plain)

    with st.container(horizontal=True):
        tables.download("Download the workbook (XLSX)", "report.xlsx", lambda: formats.workbook(fresh().sections))
        tables.download("Download the offline page (HTML)", "report.html", lambda: html_page.html(fresh()))
    tables.answer(result)


VIEWS: dict[str, Callable[[AnalysisRunner, Result], None]] = {
    "Mend": mend,
    "Bottlenecks": bottlenecks,
    "What if": what_if,
    "Sweep": sweep,
    "Losses": losses,
    "Report": report,
}


def views_for(result: Result) -> list[str]:
    """The names of the views that apply to a result with this status."""
    meaningless = {Status.INFEASIBLE: [], Status.UNBOUNDED: ["Mend", "Bottlenecks", "Losses"]}.get(
        result.status, ["Mend"]
    )
    return [name for name in VIEWS if name not in meaningless]

"""The view "What if": makes scenarios, and compares them with the base."""

from dataclasses import replace

import streamlit as st

from netflow import maps
from netflow.analysis import PlanTable, Units
from netflow.analysis.ledger import KINDS
from netflow.model.following import followed
from netflow.model.network import Network
from netflow.model.scenario import Scenario
from netflow.model.wording import counted, listed
from netflow.solving.result import Result
from netflow.ui.canvas import component
from netflow.ui.charts import frame
from netflow.ui.charts import map as map_chart
from netflow.ui.charts.scenarios import waterfall
from netflow.ui.scenes import difference
from netflow.ui.shell import controls, messages, opening, state, tables
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from netflow.ui.views.importing import draft as drafts
from netflow.ui.views.plan import overview, parts, wording
from netflow.ui.views.scenarios import building
from netflow.ui.views.scenarios.running import AnalysisRunner
from netflow.whatif import comparing
from netflow.whatif.comparing import BASE, Comparison

HEIGHT = 330
_MOST_LISTED = 50


def show(runner: AnalysisRunner, result: Result) -> None:
    workspace, network = runner.workspace, runner.workspace.network
    building.builder(network, result)
    if not network.scenarios:
        messages.note("Add a change to make a scenario, and see it beside the plan. Scenarios are saved with the data.")
        _offer_earlier_scenarios(network)
        return
    found = runner.run("compare", lambda case: comparing.analyse(case, network.scenarios), with_summary=False)
    if found is not None:
        _unmatched(found)
    with st.container(horizontal=True, vertical_alignment="center"):
        name = _chosen(workspace)
        if found is not None and name in found.table["scenario"]:
            with st.container():
                messages.text(found.sentence(name), bold=True)
    if found is not None and name in found.table["scenario"]:
        _pictures(workspace, found, name)
    _changes(workspace, name, found)
    if found is not None:
        _all_scenarios(found)
        if name in found.plans:
            _details(workspace, found, name)


def _offer_earlier_scenarios(network: Network) -> None:
    if (before := opening.uploads().left_behind) is None:
        return

    def take() -> None:
        state.update_network(replace(network, scenarios=followed(before, network)))

    names = listed([f'"{scenario.name}"' for scenario in before.scenarios])
    messages.info(
        f"{before.title or 'The project before this one'} has {counted(len(before.scenarios), 'scenario')}: {names}."
    )
    st.button("Use them with this data", on_click=take)


def _unmatched(found: Comparison) -> None:
    if found.unmatched:
        lines = [f'In "{scenario}": {change}. {reason}' for scenario, change, reason in found.unmatched]
        count = counted(len(lines), "change no longer matches", "changes no longer match")
        messages.error("\n".join([f"{count} the data. The other scenarios are not affected.", *lines]))


def _chosen(workspace: Workspace) -> str:
    names = [scenario.name for scenario in workspace.network.scenarios]
    kept = workspace.settings.get(building.SHOWN)
    binding = controls.bind(workspace, building.SHOWN, kept if kept in names else names[-1])
    return st.selectbox("Scenario to show", names, label_visibility="collapsed", width=250, **binding)


def _pictures(workspace: Workspace, found: Comparison, name: str) -> None:
    row = list(found.table["scenario"]).index(name)
    if (note := found.table.get("note", [""] * (row + 1))[row]) and name not in {each[0] for each in found.unmatched}:
        messages.info(
            wording.everyday(workspace.network)(note)
            if found.table["status"][row] != "feasible"
            else "A cheaper choice of sites may exist."
        )
    if name not in found.plans:
        return
    if found.table["status"][row] == "infeasible":
        messages.note("Below is the plan that serves what can be served. It may cost less because it delivers less.")
    steps = found.difference("waterfall", name)
    left, right = st.columns(2) if len(steps) > 2 else (None, st.container())
    if left is not None:
        with left:
            frame.show(waterfall(steps, HEIGHT), "waterfall")
    with right:
        if BASE in found.plans and overview.suits_a_map(found.results[name].network):
            picture = workspace.derived(found, _difference_map, name)
            map_chart.show(picture, "differences", height=HEIGHT)
        else:
            component.show(workspace.derived(found, difference.scene, name), key="difference", height=HEIGHT)


def _difference_map(found: Comparison, name: str) -> maps.Map:
    return maps.difference_map(found.plans[BASE], found.plans[name])


def _changes(workspace: Workspace, name: str, found: Comparison | None) -> None:
    """Each with a button that removes it."""
    made = next(scenario.changes for scenario in workspace.network.scenarios if scenario.name == name)
    unmatched = {change for scenario, change, _ in (found.unmatched if found else ()) if scenario == name}
    st.header("Its changes", anchor=False)
    for place, change in enumerate(made[:_MOST_LISTED]):
        with st.container(horizontal=True, vertical_alignment="center"):
            rest = Scenario(name, (*made[:place], *made[place + 1 :]))
            st.button(
                "Remove",
                key=f"remove_change_{place}",
                on_click=building.save,
                args=(rest,),
                type="tertiary",
                icon=":material/close:",
            )
            words = change.in_words(Units.of(workspace.network).second_name)
            messages.text(words + " (no longer matches)" * (words in unmatched))
    if (hidden := len(made) - _MOST_LISTED) > 0:
        messages.note(f"And {hidden:,} more.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Delete this scenario", on_click=building.save, args=(Scenario(name, ()),))
        tables.download_network("Save data and scenarios", "network.json", workspace.network)
        if st.button("Try them on newer data"):
            draft = drafts.current()
            draft.replace_data_of(workspace.network)
            draft.start_again(())
            st.switch_page(ROUTES["import_files"].file)


def _all_scenarios(found: Comparison) -> None:
    st.header("Side by side", anchor=False)
    parts.table("scenarios", found.overview())
    if len(costs := found.difference("costs")) > 1 and len(costs.columns) > 3:
        messages.text(costs.title, bold=True)
        parts.chart("cost_by_scenario", costs, "cost", KINDS)
        parts.table("cost_by_scenario", costs)


def _details(workspace: Workspace, found: Comparison, name: str) -> None:
    st.header("What moves", anchor=False)
    shown: dict[str, PlanTable] = {
        "sites_that_change": found.difference("sites", name),
        "customers_that_change": workspace.derived(found, Comparison.difference, "suppliers", name),
        "lanes_that_change": workspace.derived(found, Comparison.lanes, name),
    }
    if not any(map(len, shown.values())):
        messages.text("Every lane carries the same as in the base.")
    for key, table in shown.items():
        parts.titled(key, table.keeping(*(column.header for column in table.columns if column.heading != "Scenario")))

"""The views of the Efficient boundary page: the chart with a plan beside it, the pivots, and several horizons."""

import time
from collections.abc import Sequence
from itertools import chain
from typing import Any

import streamlit as st

from netflow import formats
from netflow.frontier import BoundaryPlan, FrontierResult, sentences
from netflow.model import limits
from netflow.model.boundary import Point
from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.options import Options, Watch
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.solve import solve_with
from netflow.solving.methods import Method
from netflow.ui.charts import efficient_boundary as charts
from netflow.ui.charts import frame
from netflow.ui.scenes import answer
from netflow.ui.scenes import efficient_boundary as plan_picture
from netflow.ui.shell import app_wording, controls, drawing, guess_box, messages, player, solving, tables
from netflow.ui.shell.state import Workspace
from netflow.ui.views import flow_over_time

MOST_HORIZONS = 6
_MOST_ROWS_OF_PLANS = 3_000_000
_CHART = "efficient_boundary"
_SKETCH_SECONDS = 0.25


def solved(workspace: Workspace, horizon: int | None) -> FrontierResult:
    """The boundary by ``auto``. While a large one is being found, what is known of it is drawn."""
    network, place, due = workspace.network, st.empty(), time.monotonic() + _SKETCH_SECONDS
    ends = solving.terminals(workspace, Problem.FRONTIER)

    def sketch(points: Sequence[Point]) -> None:
        if time.monotonic() >= due:
            chart = charts.boundary_chart(network, points, is_complete=False)
            place.plotly_chart(chart, key=f"sketch_{time.monotonic_ns()}", config={"staticPlot": True})

    def work(watch: Watch) -> FrontierResult:
        asked = Options(sources=ends["sources"], sinks=ends["sinks"], horizon=horizon, watch=watch)
        result = solve_with(network, Problem.FRONTIER, asked, sketch)
        assert isinstance(result, FrontierResult)
        return result

    try:
        return solving.remembered(workspace, (_CHART, horizon, *ends.values()), work)
    finally:
        place.empty()


def boundary(workspace: Workspace, result: FrontierResult) -> None:
    """The chart, and the plan at the corner that was clicked or within the budget that was given."""
    left, right = st.columns(2)
    with left, st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        corner = _corner_input(workspace, len(result.points))
        limited, budget = _budget_input(workspace)
    with right, st.container(gap="xsmall"):
        try:
            plan, neighbour = workspace.derived(result, chosen_plan, corner, limited, budget)
            messages.text(plan.summary, bold=True)
        except InputError as error:
            nearest, budget = len(result.points) - 1 if limited else 0, None
            plan, neighbour = workspace.derived(result, chosen_plan, nearest, limited, None)
            messages.headline(str(error), f"The nearest is shown. {plan.summary}", "infeasible")
        messages.note(sentences.comparison(result.network, result.points, plan.point, neighbour))
        before = None if neighbour is None else result.plan(neighbour)
        player.show(workspace, plan_picture.scene(plan, before), key="plan", height=charts.HEIGHT)
        if len(result.network.arcs) > limits.DRAWING_ARCS:
            messages.note(answer.describe_part(plan, None))
    with left:
        chart = charts.boundary_chart(result.network, result.points, result.is_complete)
        charts.mark_plan(chart, plan.point)
        if budget is not None:
            charts.mark_budget(chart, limited, budget)
        frame.show(chart, _CHART, on_select=lambda: _take_click(workspace), selection_mode="points")
    _tables(result, plan, before)
    if result.expansion is not None:
        st.header("The plan over time", anchor=False)
        flow_over_time.show(workspace, plan)


def pivots(workspace: Workspace, result: FrontierResult) -> None:
    try:
        run = solving.solved(workspace, Problem.FRONTIER, method=Method.BINS, record=True, horizon=result.horizon)
    except InputError as error:
        messages.info(f"There are no pivots to show, only the boundary that auto found. {app_wording.plain(error)}")
        boundary(workspace, result)
    else:
        drawing.show_run(workspace, run)


def horizons(workspace: Workspace, horizon: int) -> None:
    """Boundaries for several horizons on one chart."""
    kept = list(workspace.settings.get("horizons", (horizon, horizon + 1, horizon + 2)))
    offered = sorted({*kept, *range(max(horizon - 50, 0), horizon + 51)})
    binding = controls.bind(workspace, "horizons", kept)
    chosen = st.multiselect("Horizons to compare", offered, max_selections=MOST_HORIZONS, **binding)
    with st.container():
        results = {horizon: solved(workspace, horizon) for horizon in sorted(chosen)}
    guess_box.show(chain(workspace.network.notices, *(result.notices for result in results.values())))
    drawn = {horizon: result for horizon, result in results.items() if result.status is Status.OPTIMAL}
    if drawn:
        chart = charts.horizons_chart(workspace.network, {horizon: result.points for horizon, result in drawn.items()})
        frame.show(chart, "boundaries_by_horizon")
    for horizon, result in results.items():
        messages.note(f"Horizon {horizon:,}: {result.summary}")
    table: dict[str, list[Any]] = {}
    for horizon, result in drawn.items():
        for header, column in {"horizon": [horizon] * len(result.points), **result.points_table()}.items():
            table.setdefault(header, []).extend(column)
    if table:
        tables.show("points_by_horizon", table)


def chosen_plan(
    result: FrontierResult, corner: int, limited: int, budget: float | None
) -> tuple[BoundaryPlan, int | None]:
    """The plan, and the corner to compare it with: the one on its left, or for the first corner the second."""
    plan = result.plan(corner) if budget is None else result.within_budget(**{Point._fields[limited]: budget})
    cheaper = sum(point.cost < plan.point.cost for point in result.points)
    return plan, None if len(result.points) == 1 else cheaper - 1 if cheaper else 1


def _corner_input(workspace: Workspace, count: int) -> int:
    """Asks for a corner and returns its index. The box is empty while a budget chooses the plan."""
    key, corner = workspace.key(f"corner_{count}"), min(int(workspace.settings.get("corner", 0)), count - 1)
    st.session_state[key] = corner + 1 if workspace.settings.get("budget") is None else None

    def keep() -> None:
        workspace.settings.update(corner=(st.session_state[key] or 1) - 1, budget=None)

    st.number_input("Corner", 1, count, value=None, key=key, on_change=keep, width=150)
    return corner


def _budget_input(workspace: Workspace) -> tuple[int, float | None]:
    """Asks for a budget. Returns the index of the criterion that it limits, and its amount."""
    names = dict(enumerate(sentences.criteria(workspace.network)))
    limited = controls.select(workspace, "budget_on", "Budget on", names, 1, 140)
    binding = controls.bind(workspace, "budget", workspace.settings.get("budget"))
    budget = st.number_input(
        "At most", value=None, step=1.0, format="%g", placeholder="No budget", width=180, **binding
    )
    return limited, budget


def _take_click(workspace: Workspace) -> None:
    """Plotly forgets its selection when the figure changes, so the corner is kept in the settings."""
    for point in st.session_state[_CHART]["selection"]["points"]:
        if (corner := point.get("customdata")) is not None:
            workspace.settings.update(corner=int(corner), budget=None)


def _tables(result: FrontierResult, plan: BoundaryPlan, before: BoundaryPlan | None) -> None:
    shown: dict[str, Table] = {} if before is None else {"what_changes": plan.changes_from(before)}
    shown |= {"plan" if name == "arcs" else name: table for name, table in plan.tables().items()}
    shown["points"] = result.points_table()
    tables.answer(result, shown)
    if len(result.points) * plan.static_flows.nonzero().sum() <= _MOST_ROWS_OF_PLANS:
        tables.download(
            "Download every corner's plan (CSV)", "plans.csv", lambda: formats.table_csv(result.plans_table())
        )

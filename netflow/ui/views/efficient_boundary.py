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
from netflow.model.tables import Table
from netflow.model.wording import listed
from netflow.solve import solve_with
from netflow.solving.methods import Method
from netflow.teaching.first_tree import from_lessons_tree
from netflow.ui.charts import efficient_boundary as charts
from netflow.ui.charts import frame
from netflow.ui.scenes import answer
from netflow.ui.scenes import efficient_boundary as plan_picture
from netflow.ui.shell import app_wording, controls, drawing, guess_box, messages, player, searching, solving, tables
from netflow.ui.shell.state import Workspace
from netflow.ui.views import flow_over_time

NOT_CONVEX = (
    "With open-or-closed choices the boundary is not convex: each point is a separate plan, "
    "and a plan between two of them may not exist."
)
MOST_HORIZONS = 6
_MOST_ROWS_OF_PLANS = 3_000_000
_CHART = "efficient_boundary"
_SKETCH_SECONDS = 0.25


def solved(workspace: Workspace, horizon: int | None, max_open: int | None = None) -> FrontierResult:
    """The boundary by ``auto``. While a large one is being found, what is known of it is drawn."""
    network, place, due = workspace.network, st.empty(), time.monotonic() + _SKETCH_SECONDS
    ends, has_choices = solving.terminals(workspace, Problem.FRONTIER), searching.has_choices(network)
    key = (_CHART, horizon, max_open, *ends.values())

    def sketch(points: Sequence[Point]) -> None:
        if time.monotonic() >= due:
            chart = charts.sketch_chart(network, points)
            place.plotly_chart(chart, key=f"sketch_{time.monotonic_ns()}", config={"staticPlot": True})

    def work(watch: Watch) -> FrontierResult:
        asked = Options(sources=ends["sources"], sinks=ends["sinks"], horizon=horizon, max_open=max_open, watch=watch)
        result = solve_with(network, Problem.FRONTIER, asked, None if has_choices else sketch)
        assert isinstance(result, FrontierResult)
        return result

    if has_choices:
        return searching.searched(workspace, key, work, solving.time_limit())
    try:
        return solving.remembered(workspace, key, work)
    finally:
        place.empty()


def boundary(workspace: Workspace, result: FrontierResult) -> None:
    """The chart, and the plan at the corner that was clicked or within the budget that was given."""
    if not result.is_convex:
        messages.note(NOT_CONVEX)
    left, right = st.columns(2)
    with left, st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        corner = _corner_input(workspace, len(result.points), "Corner" if result.is_convex else "Plan")
        limited, budget = _budget_input(workspace)
    with right, st.container(gap="xsmall"):
        try:
            plan, neighbour = workspace.derived(result, chosen_plan, corner, limited, budget)
            messages.text(plan.summary, bold=True)
        except InputError as error:
            nearest, budget = len(result.points) - 1 if limited else 0, None
            plan, neighbour = workspace.derived(result, chosen_plan, nearest, limited, None)
            messages.headline(str(error), f"The nearest is shown. {plan.summary}", "infeasible")
        messages.note(_comparison(result, plan, neighbour))
        before = None if neighbour is None else result.plan(neighbour)
        player.show(workspace, plan_picture.scene(plan, before), key="plan", height=charts.HEIGHT)
        if len(result.network.arcs) > limits.DRAWING_ARCS:
            messages.note(answer.describe_part(plan, None))
    with left:
        if result.is_convex:
            chart = charts.boundary_chart(result.network, result.points, result.is_complete)
        else:
            chart = charts.plans_chart(result.network, result.points)
        charts.mark_plan(chart, plan.point)
        if budget is not None:
            charts.mark_budget(chart, limited, budget)
        frame.show(chart, _CHART, on_select=lambda: _take_click(workspace), selection_mode="points")
    _tables(result, plan, before)
    if result.expansion is not None:
        st.header("The plan over time", anchor=False)
        flow_over_time.show(workspace, plan)


def pivots(workspace: Workspace, result: FrontierResult) -> None:
    linear = controls.offer_fixed_openings(workspace, Problem.FRONTIER, Method.BINS)
    try:
        run = solving.solved(linear, Problem.FRONTIER, method=Method.BINS, record=True, horizon=result.horizon)
    except InputError as error:
        messages.info(f"There are no pivots to show, only the boundary that auto found. {app_wording.plain(error)}")
        boundary(workspace, result)
    else:
        drawing.show_run(linear, linear.derived(run, from_lessons_tree, linear.sample))


def horizons(workspace: Workspace, horizon: int, max_open: int | None) -> None:
    """Boundaries for several horizons on one chart."""
    kept = list(workspace.settings.get("horizons", (horizon, horizon + 1, horizon + 2)))
    offered = sorted({*kept, *range(max(horizon - 50, 0), horizon + 51)})
    binding = controls.bind(workspace, "horizons", kept)
    chosen = st.multiselect("Horizons to compare", offered, max_selections=MOST_HORIZONS, **binding)
    with st.container():
        results = {horizon: solved(workspace, horizon, max_open) for horizon in sorted(chosen)}
    guess_box.show(chain(workspace.network.notices, *(result.notices for result in results.values())))
    drawn = {horizon: result for horizon, result in results.items() if result.status.has_plan}
    if drawn:
        is_convex = all(result.is_convex for result in drawn.values())
        chart = charts.horizons_chart(workspace.network, {t: result.points for t, result in drawn.items()}, is_convex)
        messages.notes([] if is_convex else [NOT_CONVEX])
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


def _comparison(result: FrontierResult, plan: BoundaryPlan, neighbour: int | None) -> str:
    """Separate plans have no exchange rate between them, but each has its own open sites."""
    if result.is_convex:
        return sentences.comparison(result.network, result.points, plan.point, neighbour)
    opened = f"Open: {listed(plan.open)}. " if plan.open else ""
    if neighbour is None:
        return f"{opened}No other plan was found."
    step = sentences.step_between(result.network, result.points[neighbour], plan.point)
    return f"{opened}Against plan {neighbour + 1:,}: {step}."


def _corner_input(workspace: Workspace, count: int, label: str) -> int:
    """Asks for a corner and returns its index. The box is empty while a budget chooses the plan."""
    key, corner = workspace.key(f"corner_{count}"), min(int(workspace.settings.get("corner", 0)), count - 1)
    st.session_state[key] = corner + 1 if workspace.settings.get("budget") is None else None

    def keep() -> None:
        workspace.settings.update(corner=(st.session_state[key] or 1) - 1, budget=None)

    st.number_input(label, 1, count, value=None, key=key, on_change=keep, width=150)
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

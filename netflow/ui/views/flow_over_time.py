"""A plan over time on a page: its shipments, its schedule and the expanded network."""

from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.schedule import schedule_chart
from netflow.ui.scenes import over_time, time_grid
from netflow.ui.shell import controls, messages, player
from netflow.ui.shell.state import Workspace

SHIPMENTS, SCHEDULE, GRID = "Shipments by period", "Schedule", "Expanded network"


def show(workspace: Workspace, result: Result, is_answer: bool = True) -> None:
    """The view that the visitor chooses. Without a plan, only the expanded network is offered."""
    expansion, plan, flows = result.expansion, result.checked_plan, result.static.flows
    assert expansion is not None
    views = [GRID] if flows is None else [SHIPMENTS, SCHEDULE, GRID]
    if flows is not None and not over_time.can_play(expansion):
        views.remove(SHIPMENTS)
    view = controls.segments(workspace, "time_view", views)
    if plan is not None and view == SHIPMENTS:
        scene = workspace.share((SHIPMENTS, id(expansion), flows), lambda: (expansion, over_time.shipments(plan)))[1]
        player.show(workspace, scene, key="shipments", height=500, is_answer=is_answer)
    elif plan is not None and view == SCHEDULE:
        frame.show(schedule_chart(plan), "schedule")
    elif time_grid.can_draw_grid(result.chain):
        player.show(
            workspace,
            workspace.derived(result.chain, time_grid.grid, flows),
            key="grid",
            height=500,
            is_answer=is_answer,
        )
    else:
        size = f"{len(expansion.network.nodes):,} nodes and {len(expansion.network.arcs):,} arcs"
        messages.info(f"The grid is too large to draw. After pruning, the expanded network has {size}.")

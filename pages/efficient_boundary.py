from netflow.frontier import check_two_criteria
from netflow.model.fields import EVERY_PERIOD
from netflow.model.solution import Status
from netflow.solving.horizon_search import is_timed, suggested_horizon
from netflow.ui.shell import controls, messages, navigation
from netflow.ui.views import efficient_boundary

BOUNDARY, PIVOTS, HORIZONS = "Boundary and plans", "Pivots (BiNS)", "Compare horizons"

navigation.enter()

row = controls.header("Efficient boundary")
workspace = controls.workspace_for("efficient_boundary", check_two_criteria)
network, horizon = workspace.network, None
with row:
    views = [BOUNDARY, PIVOTS, HORIZONS] if is_timed(network) else [BOUNDARY, PIVOTS]
    view = controls.select(workspace, "boundary_view", "View", {name: name for name in views}, BOUNDARY, 190)
    controls.terminals(workspace)
    if is_timed(network) and view != HORIZONS:
        is_dated = (network.arcs.period != EVERY_PERIOD).any()
        horizon = controls.horizon(workspace, suggested_horizon(network) if is_dated else None)

if view == HORIZONS:
    efficient_boundary.horizons(workspace, workspace.settings.get("horizon") or suggested_horizon(network))
else:
    result = efficient_boundary.solved(workspace, horizon)
    messages.answer(result)
    if is_timed(network) and horizon is None:
        messages.note("Give a horizon to take the transit times into account.")
    if result.status is not Status.OPTIMAL:
        efficient_boundary.failure(workspace, result)
    elif view == PIVOTS:
        efficient_boundary.pivots(workspace, result)
    else:
        efficient_boundary.boundary(workspace, result)

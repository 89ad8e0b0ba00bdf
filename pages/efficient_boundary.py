from netflow.frontier import check_two_criteria
from netflow.solving.horizon_search import is_timed, suggested_horizon
from netflow.ui.shell import controls, drawing, messages, navigation, site_limit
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
    if view != HORIZONS:
        horizon = controls.horizon_if_timed(workspace)
    max_open = site_limit.max_open(workspace)

if view == HORIZONS:
    efficient_boundary.horizons(workspace, workspace.settings.get("horizon") or suggested_horizon(network), max_open)
else:
    result = efficient_boundary.solved(workspace, horizon, max_open)
    messages.answer(result)
    if is_timed(network) and result.horizon is None:
        messages.note("Give a horizon to take the transit times into account.")
    if not result.status.has_plan:
        controls.offer_horizon(workspace, result)
        drawing.show_answer(workspace, result)
    elif view == PIVOTS:
        efficient_boundary.pivots(workspace, result)
    else:
        efficient_boundary.boundary(workspace, result)

from netflow.model.instance import Problem
from netflow.solving.horizon_search import check_timed, suggested_horizon
from netflow.solving.methods import Method
from netflow.ui.shell import controls, drawing, lesson, messages, navigation, site_limit, solving, tables
from netflow.ui.views import flow_over_time
from netflow.ui.views.plan import headline

navigation.enter()

row = controls.header("Flow over time")
workspace = controls.workspace_for("flow_over_time", check_timed)
with row:
    problem = controls.problem(workspace, Method.AUTO, [Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW, Problem.MAX_FLOW])
    horizon = controls.horizon(workspace, suggested_horizon(workspace.network))
    max_open = site_limit.max_open(workspace)

result = solving.solved(workspace, problem, horizon=horizon, max_open=max_open)
messages.answer(result)
controls.offer_horizon(workspace, result)
if result.flows is None:
    drawing.show_answer(workspace, result, height=400)
flow_over_time.show(workspace, result, is_answer=workspace.sample is None)
headline.link(result)
lesson.fold()
tables.answer(result)

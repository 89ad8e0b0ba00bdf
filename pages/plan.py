from netflow.model.instance import Problem
from netflow.solving.methods import Method
from netflow.ui.shell import controls, navigation, site_limit, solving
from netflow.ui.views.plan import headline, no_plan, reports, views

navigation.enter()

row = controls.header("Plan")
workspace = controls.workspace_for("plan", lambda network: None)
with row:
    among = [problem for problem in controls.posed_by(workspace.network) if problem is not Problem.FRONTIER]
    problem = controls.problem(workspace, Method.AUTO, among)
    horizon = controls.horizon_if_timed(workspace)
    max_open = site_limit.max_open(workspace)

result = solving.solved(workspace, problem, horizon=horizon, max_open=max_open)
with row:
    reports.downloads(workspace, result)
headline.show(result)
if result.analysis is None:
    no_plan.show(workspace, result)
else:
    views.show(workspace, result, result.analysis)

from netflow.algorithms.gub.steps import GubTrace
from netflow.model.instance import Problem
from netflow.solving.methods import Method
from netflow.solving.posing import check_commodities
from netflow.ui.shell import controls, messages, navigation, site_limit, solving, tables
from netflow.ui.views import multicommodity as views
from netflow.ui.views.plan import headline

navigation.enter()

row = controls.header("Multicommodity")
workspace = controls.workspace_for("multicommodity", lambda n: check_commodities(n, Problem.MULTICOMMODITY_MAX_FLOW))
workspace = views.offer_steps(workspace)
with row:
    problem = controls.problem(workspace, Method.AUTO, views.problems(workspace.network))
    horizon = controls.horizon_if_timed(workspace)
    max_open = site_limit.max_open(workspace)
    view = views.choose_view(workspace, horizon)

if view == views.STEPS:
    result, why_no_steps = solving.stepped(workspace, problem, Method.GUB)
else:
    result, why_no_steps = solving.solved(workspace, problem, horizon=horizon, max_open=max_open), ""
messages.answer(result)
controls.offer_horizon(workspace, result)
if isinstance(result.trace, GubTrace):
    views.steps(workspace, result, result.trace)
else:
    with row:
        only = views.choose_commodity(workspace)
    messages.notes([why_no_steps])
    views.plan(workspace, result, only)
views.loads(result)
headline.link(result)
tables.answer(result)

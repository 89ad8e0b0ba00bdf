import streamlit as st

from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.reports import first_page
from netflow.solving.methods import Method
from netflow.ui.shell import controls, guess_box, messages, navigation, site_limit, solving
from netflow.ui.shell.routes import ROUTES
from netflow.ui.views.plan import wording
from netflow.ui.views.scenarios.analyses import VIEWS, views_for
from netflow.ui.views.scenarios.running import AnalysisRunner

navigation.enter()

row = controls.header("Scenarios")
workspace = controls.workspace_for("scenarios", lambda network: None)
with row:
    among = [problem for problem in controls.posed_by(workspace.network) if problem is not Problem.FRONTIER]
    problem = controls.problem(workspace, Method.AUTO, among)
    horizon = controls.horizon_if_timed(workspace)
    max_open = site_limit.max_open(workspace)

result = solving.solved(workspace, problem, horizon=horizon, max_open=max_open)
if result.status == "optimal":
    messages.headline("Base:", first_page.answer(result))
else:
    messages.headline(*wording.verdict(result), result.status)
guess_box.show([*result.network.notices, *result.notices], wording.everyday(result.network))
with st.container(horizontal=True, vertical_alignment="center"):
    view = controls.segments(workspace, "scenarios_view", views_for(result))
    st.page_link(ROUTES["plan"].file, label="See the base plan", icon=ROUTES["plan"].icon)
try:
    VIEWS[view](AnalysisRunner(workspace, problem, horizon, result), result)
except InputError as error:
    messages.error(error)

"""What the page offers when there is no plan: where the trouble is, and the ways out."""

import streamlit as st

from netflow.model.instance import Problem
from netflow.model.solution import Status
from netflow.solving.result import Result
from netflow.ui.shell import controls
from netflow.ui.shell.routes import ROUTES
from netflow.ui.shell.state import Workspace
from netflow.ui.views.plan import overview


def show(workspace: Workspace, result: Result) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if result.status is Status.INFEASIBLE:
            _remedies(workspace, result)
        st.page_link(ROUTES["draw"].file, label="Edit the data", icon=ROUTES["draw"].icon)
    overview.picture(workspace, result)


def _remedies(workspace: Workspace, result: Result) -> None:
    hint = "The least added capacity that would allow a plan"
    if st.button("Find the smallest fix", type="primary", icon=":material/build:", help=hint):
        workspace.settings["scenarios_view"] = "Mend"
        st.switch_page(ROUTES["scenarios"].file)
    if not result.problem.maximises_flow:
        most = Problem.MULTICOMMODITY_MAX_FLOW if result.problem.is_multicommodity else Problem.MIN_COST_MAX_FLOW
        st.button("Deliver what is possible", on_click=workspace.settings.update, args=({"problem": most},))
    if result.instance.max_open is not None:
        st.button("Allow any number of sites", on_click=workspace.settings.update, args=({"max_open": None},))
    controls.offer_horizon(workspace, result)

import streamlit as st

from netflow.model.errors import NetflowError
from netflow.solving.methods import Method
from netflow.ui.shell import controls, drawing, messages, navigation, opening, site_limit, solving, state
from netflow.ui.shell.routes import ROUTES
from netflow.ui.views import home
from netflow.ui.views.plan import headline

navigation.enter()

with controls.header("netflow"):
    opening.offer_template()
    st.markdown("[Samples](#samples)", width="content")
st.write("See network flow algorithms work, and turn a supply-chain spreadsheet into an answer that is checked.")

upload, choices = st.columns([3, 2], vertical_alignment="bottom")
with upload:
    if opening.uploader("Upload an arc list (from, to, capacity, cost), and a node table if you have one"):
        st.switch_page(ROUTES["plan"].file)
opening.show_error()

workspace = state.current()
with choices, st.container(horizontal=True, vertical_alignment="bottom"):
    problem = controls.problem(workspace, Method.AUTO)
    horizon = controls.horizon_if_timed(workspace)
    max_open = site_limit.max_open(workspace)
try:
    result = solving.solved(workspace, problem, horizon=horizon, max_open=max_open)
except NetflowError as error:
    messages.error(error)
else:
    messages.answer(result)
    drawing.show_answer(workspace, result, height=440)
    headline.link(result)

home.show()

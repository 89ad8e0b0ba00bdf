import streamlit as st

from netflow.model.errors import NetflowError
from netflow.solving.methods import Method
from netflow.ui.shell import controls, drawing, messages, navigation, opening, solving, state, tables
from netflow.ui.views import home

navigation.enter()

with controls.header("netflow"):
    st.markdown("[Samples](#samples)", width="content")
st.write("See network flow algorithms work, and turn a supply-chain spreadsheet into an answer that is checked.")

upload, choices = st.columns([3, 2], vertical_alignment="bottom")
with upload:
    opening.uploader("Upload an arc list (from, to, capacity, cost), and a node table if you have one")
opening.show_error()

workspace = state.current()
with choices, st.container(horizontal=True, vertical_alignment="bottom"):
    problem = controls.problem(workspace, Method.AUTO)
    horizon = controls.horizon_if_timed(workspace)
try:
    result = solving.solved(workspace, problem, horizon=horizon)
except NetflowError as error:
    messages.error(error)
else:
    messages.answer(result)
    drawing.show_answer(workspace, result, height=440)
    tables.answer(result)

home.show()

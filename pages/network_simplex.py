import streamlit as st

from netflow.algorithms.network_simplex.steps import SimplexTrace
from netflow.model.options import EnteringRule
from netflow.solving.methods import Method
from netflow.ui.charts import frame
from netflow.ui.charts.network_simplex import cost_chart
from netflow.ui.classroom import game_panel, simplex
from netflow.ui.scenes.network_simplex import RULE_NAMES
from netflow.ui.shell import controls, drawing, messages, navigation, tables
from netflow.ui.views import network_simplex

navigation.enter()

row = controls.header("Network simplex")
workspace = controls.workspace_for("network_simplex", controls.takes(Method.NETWORK_SIMPLEX))
with row:
    problem = controls.problem(workspace, Method.NETWORK_SIMPLEX)
    start = network_simplex.choose_start(workspace)
    rule = controls.select(workspace, "entering_rule", "Entering rule", RULE_NAMES, EnteringRule.MOST_VIOLATED, 160)
    game_panel.switch(workspace)

if run := network_simplex.run(workspace, problem, rule, start, row):
    result, why_no_steps = run
    if game_panel.is_wanted(workspace, result.static.network, result.trace is not None):
        if played := simplex.play(workspace, result):
            tables.answer(played)
    else:
        messages.answer(result)
        drawing.show_run(workspace, result, why_no_steps, height=525)
        if isinstance(result.trace, SimplexTrace):
            st.header("Cost by pivot", anchor=False)
            frame.show(cost_chart(result.trace), "cost_by_pivot")
        tables.answer(result)

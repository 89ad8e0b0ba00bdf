import streamlit as st

from netflow.algorithms.network_simplex.steps import SimplexTrace
from netflow.model.task import EnteringRule, Method
from netflow.ui import controls, drawing, messages, navigation, solving, tables
from netflow.ui.canvas import component
from netflow.ui.charts import frame
from netflow.ui.charts.network_simplex import cost_chart
from netflow.ui.scenes.network_simplex import RULE_NAMES, scene

navigation.enter()

row = controls.header("Network simplex")
workspace = controls.workspace_for("network_simplex", controls.takes(Method.NETWORK_SIMPLEX))
with row:
    problem = controls.problem(workspace, Method.NETWORK_SIMPLEX)
    rule = controls.select(workspace, "entering_rule", "Entering rule", RULE_NAMES, EnteringRule.MOST_VIOLATED, 160)

result, why_no_steps = solving.stepped(workspace, problem, Method.NETWORK_SIMPLEX, entering_rule=rule)
messages.answer(result)
if isinstance(result.trace, SimplexTrace):
    component.show(workspace.derived(result, scene), key="player")
    st.header("Cost by pivot", anchor=False)
    frame.show(cost_chart(result.trace), "cost_by_pivot")
else:
    messages.notes([why_no_steps])
    drawing.show_answer(workspace, result)
tables.answer(result)

import streamlit as st

from netflow.solving.methods import Method
from netflow.teaching.comparison import compare
from netflow.ui.charts import frame
from netflow.ui.charts.bit_scaling import comparison_chart, comparison_table
from netflow.ui.shell import controls, drawing, lesson, messages, navigation, solving, tables

navigation.enter()

row = controls.header("Bit scaling")
workspace = controls.workspace_for("bit_scaling", controls.takes(Method.BIT_SCALING))
with row:
    problem = controls.problem(workspace, Method.BIT_SCALING)

result, why_no_steps = solving.stepped(workspace, problem, Method.BIT_SCALING)
messages.answer(result)
drawing.show_run(workspace, result, why_no_steps)
lesson.fold()
tables.answer(result)

st.header("Beside the network simplex", anchor=False)
if not why_no_steps or st.toggle("Run all four exact methods, which may take a while", key=workspace.key("compare")):
    question = ("compare", problem, *solving.terminals(workspace, problem).values())
    if runs := solving.remembered(workspace, question, lambda watch: compare(result.chain.original, watch)):
        messages.note(
            "Each answer was checked by itself. A search and a pivot are unlike amounts of work. "
            "The steps include the minor ones, which the player folds away."
        )
        tables.show("comparison", comparison_table(runs))
        frame.show(comparison_chart(runs), "comparison_chart")
    else:
        messages.note("Demand exceeds supply, so no method takes a step.")

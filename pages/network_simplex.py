import streamlit as st

from netflow.algorithms.network_simplex.steps import SimplexTrace
from netflow.model.options import EnteringRule
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.network_simplex import cost_chart
from netflow.ui.classroom import game_panel, simplex, textbook
from netflow.ui.scenes.network_simplex import RULE_NAMES
from netflow.ui.shell import controls, drawing, lesson, messages, navigation, solving, tables
from netflow.ui.views import methods, network_simplex

navigation.enter()

row = controls.header("Minimum cost")
workspace = controls.workspace_for("network_simplex", controls.takes(Method.NETWORK_SIMPLEX))
start, rule = network_simplex.Start.FEASIBLE, EnteringRule.MOST_VIOLATED
with row:
    method = methods.CHEAPEST.ask(workspace, Method.NETWORK_SIMPLEX)
    problem = controls.problem(workspace, method)
    if method is Method.NETWORK_SIMPLEX:
        start = network_simplex.choose_start(workspace)
        rule = controls.select(workspace, "entering_rule", "Entering rule", RULE_NAMES, rule, 145)
    game_panel.switch(workspace)


def run(chosen: Method) -> tuple[Result, str] | None:
    if chosen is Method.NETWORK_SIMPLEX:
        return network_simplex.run(workspace, problem, rule, start, row)
    return solving.stepped(workspace, problem, chosen)


if outcome := run(method):
    result, why_no_steps = outcome
    if game_panel.is_wanted(workspace, result.static.network, result.trace is not None):
        if played := (simplex if method is Method.NETWORK_SIMPLEX else textbook).play(workspace, result):
            tables.answer(played)
    else:
        messages.answer(result)
        below = drawing.show_run(workspace, result, why_no_steps, height=525)
        methods.compare(workspace, methods.CHEAPEST, result, run, below)
        lesson.fold()
        if isinstance(result.trace, SimplexTrace):
            st.header("Cost by pivot", anchor=False)
            frame.show(cost_chart(result.trace), "cost_by_pivot")
        tables.answer(result)

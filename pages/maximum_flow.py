from functools import partial

import streamlit as st

from netflow.algorithms.augmenting.rounds import program_note
from netflow.model.instance import Problem
from netflow.solving import bottleneck_prices
from netflow.solving.methods import Method
from netflow.ui.charts import frame, sankey
from netflow.ui.classroom import augmenting, game_panel, textbook
from netflow.ui.shell import controls, drawing, lesson, messages, navigation, solving, tables
from netflow.ui.views import maximum_flow, methods

navigation.enter()

row = controls.header("Maximum flow")
workspace = controls.workspace_for("maximum_flow", controls.takes(Method.AUGMENTING))
with row:
    method = maximum_flow.choose_method(workspace)
    compact_first = controls.switch(workspace, "compact_first", "Compact first")
    start = None if compact_first else maximum_flow.starting_flow(workspace)
    controls.terminals(workspace)
    game_panel.switch(workspace)

run = maximum_flow.run_compacted(workspace, method) if compact_first else maximum_flow.run(workspace, method, start)
if game_panel.is_wanted(workspace, run.shown.static.network, run.shown.trace is not None):
    if run.shown.method is Method.AUGMENTING:
        played = augmenting.play(workspace, run.shown, (compact_first, start))
    else:
        played = textbook.play(workspace, run.shown)
    messages.notes(filter(None, run.notes))
    result = run.answer if played and compact_first else played
else:
    result = run.answer
    messages.answer(result)
    messages.notes([*run.notes, program_note(run.shown.rounds)])
    below = drawing.show_run(workspace, run.shown)
    if not compact_first:
        methods.compare(
            workspace, methods.LARGEST, result, partial(solving.stepped, workspace, Problem.MAX_FLOW), below
        )

lesson.fold()
if result is not None:
    if found := workspace.derived(result, bottleneck_prices.bottlenecks):
        st.header("Bottlenecks", anchor=False)
        messages.note(
            "One more unit of a limit adds at most its price to the flow. "
            "The last column adds up to the flow, which proves that no more can be sent."
        )
        tables.show("bottlenecks", bottleneck_prices.table(found))
    if result.flows is not None and result.flows.any():
        st.header("Where the flow goes", anchor=False)
        messages.note(sankey.caption(result))
        frame.show(workspace.derived(result, sankey.chart), "sankey")
    tables.answer(result)

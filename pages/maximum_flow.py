import streamlit as st

from netflow.analysis import bottleneck_prices
from netflow.model.task import Method
from netflow.ui import controls, drawing, maximum_flow, messages, navigation, tables
from netflow.ui.canvas import component
from netflow.ui.charts import frame, sankey
from netflow.ui.scenes.augmenting import scene

navigation.enter()

row = controls.header("Maximum flow")
workspace = controls.workspace_for("maximum_flow", controls.takes(Method.AUGMENTING))
with row:
    compact_first = maximum_flow.compact_switch(workspace)
    start = None if compact_first else maximum_flow.starting_flow(workspace)
    controls.terminals(workspace)

run = maximum_flow.run_compacted(workspace) if compact_first else maximum_flow.run(workspace, start)
result = run.answer
messages.answer(result)
messages.notes(filter(None, run.notes))
if run.shown.trace is not None:
    component.show(workspace.derived(run.shown, scene), key="player")
else:
    drawing.show_answer(workspace, run.shown)

if found := workspace.derived(result, bottleneck_prices.bottlenecks):
    st.header("Bottlenecks", anchor=False)
    messages.text(
        "One more unit of a limit adds at most its price to the flow. "
        "Price × limit, over all the bottlenecks, adds up to the flow, which proves that no more can be sent."
    )
    tables.show("bottlenecks", bottleneck_prices.table(found))
if result.flows is not None and result.flows.any():
    st.header("Where the flow goes", anchor=False)
    messages.note(sankey.caption(result))
    frame.show(workspace.derived(result, sankey.chart), "sankey")
tables.answer(result)

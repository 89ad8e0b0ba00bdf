import streamlit as st

from netflow.ui import compaction, controls, drawing, messages, navigation
from netflow.ui.canvas import component

navigation.enter()

row = controls.header("Compaction")
workspace = controls.workspace_for("compaction", compaction.needs_compacting)
with row:
    steppable = not compaction.why_no_steps(workspace.network)
    picking = (
        steppable and controls.select(workspace, "compaction_mode", "Rules", compaction.MODES, "play", 160) == "pick"
    )
    controls.terminals(workspace)

run = compaction.run_for(workspace, compaction.picks(workspace) if picking else None)
with row:
    compaction.use_result(workspace, run)
compaction.headline(run)
if steppable:
    with st.container():
        move = compaction.pick_next(workspace, run) if picking else None
    scene = workspace.derived(run, compaction.Run.scene, move)
    component.show(scene, key="player", height=490 if picking else 540, start="last" if picking else "first")
messages.notes(filter(None, [*run.remarks, *run.compaction.notices]))
if not steppable and run.after:
    drawing.show_answer(workspace, run.after)
compaction.show_tables(run)

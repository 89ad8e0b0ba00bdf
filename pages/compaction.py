from netflow.ui.classroom import game_panel
from netflow.ui.scenes.compaction import scene
from netflow.ui.shell import controls, drawing, guess_box, lesson, messages, navigation, player
from netflow.ui.views import compaction
from netflow.ui.views.compaction_run import why_no_steps

navigation.enter()

row = controls.header("Compaction")
workspace = controls.workspace_for("compaction", compaction.needs_compacting)
with row:
    controls.terminals(workspace)
    place_for_result = row.container(width="content")
    game_panel.switch(workspace)

steppable = not why_no_steps(workspace.network)
if game_panel.is_wanted(workspace, workspace.network, steppable):
    run = compaction.play(workspace)
else:
    run = compaction.run_for(workspace, None)
    messages.headline(run.compaction.summary, compaction.maxima(run))
    guess_box.show(workspace.network.notices)
    if steppable:
        player.show(workspace, workspace.derived(run.compaction, scene, run.maxima))
if run:
    with place_for_result:
        compaction.use_result(workspace, run)
    messages.notes(filter(None, [*run.remarks, *run.compaction.notices]))
    if not steppable and run.after:
        drawing.show_answer(workspace, run.after)
    lesson.fold()
    compaction.show_tables(run)

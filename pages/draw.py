import streamlit as st

from netflow.model import limits
from netflow.model.errors import NetflowError
from netflow.solving.methods import Method
from netflow.ui.editor import component, large, saving, verdict, watching
from netflow.ui.shell import (
    app_wording,
    browser_store,
    controls,
    drawing,
    guess_box,
    messages,
    navigation,
    site_limit,
    solving,
    state,
)

navigation.enter()

workspace = state.current()
network = workspace.network
with (row := controls.header("Draw and edit")):
    # The choices come and go with the network. In a box of their own, they leave the buttons as they are.
    with st.container(horizontal=True, vertical_alignment="bottom", width="content", key="draw_choices"):
        problem = controls.problem(workspace, Method.AUTO)
        horizon = controls.horizon_if_timed(workspace)
        max_open = site_limit.max_open(workspace)
    st.button("New", icon=":material/add:", on_click=state.open_blank)
    saving.show(workspace)

result = None
with st.container(key="draw_progress"):
    if (found := verdict.unfinished(network)) is None:
        try:
            result = solving.solved(workspace, problem, horizon=horizon, max_open=max_open)
        except NetflowError as error:
            found = verdict.Verdict("waiting", "No answer yet.", app_wording.plain(error))

if browser_store.fits_the_canvas(network):
    with row:
        watching.show(workspace, problem, result is not None)
    guess_box.show([*network.notices, *(result.notices if result else ())])
    component.show(workspace, verdict.of_result(result) if result else found or verdict.Verdict("waiting", ""))
else:
    if result:
        messages.answer(result)
    elif found:
        messages.headline(found.summary, found.detail, "infeasible")
    messages.info(
        f"The canvas holds {limits.DRAWING_ARCS:,} arcs, nodes or amounts, and this network has more. Here you can "
        "change any node with its arcs and amounts, see the answer, and save. For larger changes, save as XLSX and "
        "import the file again."
    )
    large.show(workspace)
    if result:
        drawing.show_answer(workspace, result)

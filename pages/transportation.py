import streamlit as st

from netflow.model.errors import NetflowError
from netflow.model.instance import Problem
from netflow.solving.methods import Method, methods_for
from netflow.transportation import grids
from netflow.transportation.matrix import as_assignment
from netflow.transportation.shipment import ship
from netflow.ui.classroom import game_panel
from netflow.ui.shell import controls, guess_box, lesson, messages, navigation, solving, state, tables
from netflow.ui.views import methods
from netflow.ui.views.transportation import matrix_answer, matrix_editor, matrix_lesson

KINDS = {"transportation": "Transportation", "assignment": "Assignment"}
GOALS = {"minimise": "Minimise", "maximise": "Maximise"}
STEPPED = [method for method in methods_for(Problem.MIN_COST) if "record" in method.spec.options]
VIEWS: dict[str, str] = {
    "matrix": "Matrix",
    "network": "Network",
    **{str(method): name for method, name in methods.ON_A_MATRIX.names.items()},
    **{str(method): f"Steps: {method.replace('-', ' ')}" for method in STEPPED},
}
MOST_COLUMNS_SIDE_BY_SIDE = 5

navigation.enter()

row = controls.header("Transportation")
draft = matrix_editor.opened()
workspace = draft.workspace
with row:
    usual = "assignment" if draft.began_as_assignment else "transportation"
    kind = controls.select(workspace, "matrix_kind", "Problem", KINDS, usual, 150)
    maximise = controls.select(workspace, "matrix_goal", "Goal", GOALS, "minimise", 120) == "maximise"
    view = controls.select(workspace, "matrix_view", "View", VIEWS, "matrix", 230)
    if view in methods.ON_A_MATRIX.names:
        game_panel.switch(workspace)
matrix = as_assignment(draft.matrix) if kind == "assignment" else draft.matrix

shipment, run, is_game = None, None, False
# One container whatever it holds, so that the grid keeps its place, and with it the cursor.
with st.container(gap="xsmall"):
    matrix_editor.show_error(draft)
    try:
        solved = solving.remembered(
            workspace,
            ("ship", matrix, maximise),
            lambda watch: ship(matrix, maximise, time_limit=watch.time_limit, progress=watch.progress),
        )
        if view not in ("matrix", "network"):
            run = matrix_lesson.recorded(workspace, solved, Method(view))
        shipment = solved
        if not (is_game := matrix_lesson.is_game(workspace, run)):
            detail = f"{shipment.remainder.blocked} {shipment.result.check.capitalize()}."
            messages.headline(shipment.summary, detail, shipment.status)
    except NetflowError as error:
        messages.error(error)
    if not is_game:
        guess_box.show([*workspace.network.notices, *(shipment.result.notices if shipment else ())])

if view == "matrix" or shipment is None:
    left, right = st.columns(2) if len(matrix.sinks) <= MOST_COLUMNS_SIDE_BY_SIDE else (st.container(), st.container())
    with left:
        st.subheader("Gain per unit" if maximise else "Cost per unit", anchor=False)
        matrix_editor.grid(draft, with_margins=kind == "transportation")
        messages.note("Type or paste into the cells. An empty cell is a forbidden pair.")
        with st.container(horizontal=True, gap="xsmall"):
            matrix_editor.names_popover(draft)
            matrix_editor.paste_popover(draft)
            tables.download_csv("matrix", grids.costs(matrix))
            if workspace is not state.current():
                st.button("Make this my network", on_click=matrix_editor.adopt, args=(draft,), disabled=not shipment)
    if shipment:
        with right:
            st.subheader("Plan", anchor=False)
            matrix_answer.matrix(shipment, plan := grids.plan(shipment))
            messages.note(matrix_answer.price_note(shipment))
            tables.download_csv("plan", plan)
elif run is None:
    matrix_answer.network(workspace, shipment)
elif is_game:
    is_game = not matrix_lesson.play(workspace, shipment, run)
else:
    matrix_lesson.show(workspace, shipment, run)
lesson.fold()
if shipment and not is_game:
    matrix_answer.details(shipment)

import streamlit as st

from netflow.ui.editor import preview
from netflow.ui.shell import controls, messages, navigation, opening
from netflow.ui.shell.routes import ROUTES

navigation.enter()

controls.header("Import")
draft = preview.draft()
preview.inputs(draft)
if draft.preview is None:
    messages.note("Bring tables as they are: arcs, nodes, commodities or a cost matrix. You will see how each is read.")
else:
    if preview.verdict(draft, draft.preview):
        opening.open_previewed(draft.files, draft.preview)
        st.switch_page(ROUTES["plan"].file)
    for number, table in enumerate(draft.preview.tables):
        preview.table(draft, table, number)
    preview.options(draft)
preview.templates()

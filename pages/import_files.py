import streamlit as st

from netflow.ui.shell import controls, navigation, opening
from netflow.ui.shell.routes import ROUTES
from netflow.ui.views.importing import draft as drafts
from netflow.ui.views.importing import inputs, options, outcome, tables

navigation.enter()

controls.header("Import")
draft = drafts.current()
inputs.show(draft)
if (preview := draft.preview) is None:
    inputs.hint(draft)
else:
    if outcome.show(draft, preview):
        if draft.replacing is None:
            opening.open_previewed(draft.files, preview)
        else:
            opening.replace_with_previewed(preview)
            drafts.finish()
        st.switch_page(ROUTES["plan"].file)
    options.lanes_from_positions(draft, preview)
    for number, table in enumerate(preview.tables):
        tables.show(draft, table, number)
    options.notation(draft, preview)
options.reading(draft)
inputs.templates()

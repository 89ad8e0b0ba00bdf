"""Each table of the reading: its kind, what each column is used for, and its formulas."""

from html import escape

import streamlit as st

from netflow.formats.previewing import TablePreview
from netflow.model.reading import ColumnUse, Reading, Use
from netflow.model.wording import counted
from netflow.ui.shell import messages, tables
from netflow.ui.views.importing import widgets
from netflow.ui.views.importing.draft import Draft

_KINDS = {
    "matrix": "cost matrix",
    "by-period": "periods across",
    "by-commodity": "products across",
    "ignore": "(ignored)",
}
_VERBS = {Use.FORMULA: "Computed", Use.LABEL: "A label", Use.IGNORED: "Ignored"}
_CELLS_SHOWN = 3
_COLUMN_WIDTH = 150


def show(draft: Draft, table: TablePreview, number: int) -> None:
    key = f"{draft.turn}_{number}"
    with st.container(border=True, key=f"table_{number}"):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                messages.text(table.name, bold=True)
                messages.note(_about(table))
            if table.kinds:
                names = [_KINDS.get(kind, kind) for kind in table.kinds]
                at = table.kinds.index(table.kind) if table.kind in table.kinds else None
                widgets.select(
                    "Read as", names, at, f"kind_{key}", lambda n: draft.choose(table.read_as(table.kinds[n]))
                )
        with st.container(horizontal=True):
            for place in range(len(table.columns)):
                with st.container(width=_COLUMN_WIDTH, gap="xxsmall"):
                    _column(draft, table, place, f"field_{key}_{place}")
        if table.formula_fields:
            _formula_box(draft, table, key)


def _about(table: TablePreview) -> str:
    header = "" if table.header_row is None else f", header in row {table.header_row}"
    verb = "Ignored" if table.kind == "ignore" else f"Read as {_KINDS.get(table.kind, table.kind)}"
    return f"{counted(table.row_count, 'row')}{header}." + (f" {verb} because {table.reason}." if table.reason else "")


def _why(column: ColumnUse) -> str:
    verb = _VERBS.get(column.use, "Read")
    return f"{'A guess. ' * column.is_guess}{verb}{f' because {column.reason}' if column.reason else ''}."


def _column(draft: Draft, table: TablePreview, place: int, key: str) -> None:
    column = table.columns[place]
    is_formula = column.use is Use.FORMULA
    messages.text(f"= {column.header}" if is_formula else column.header, bold=True)
    if offered := table.formula_fields if is_formula else table.fields:
        fields = list(dict.fromkeys([None, *offered, column.field]))
        no_field = "(remove)" if is_formula else "(ignored)" if column.use is Use.IGNORED else "(label)"
        widgets.select(
            "The formula is" if is_formula else f"Column {place + 1} is",
            [name or no_field for name in fields],
            fields.index(column.field),
            key,
            lambda n: draft.choose(table.assign(column.header, fields[n])),
            _COLUMN_WIDTH,
        )
    cells = "".join(f"<div>{escape(row[place][:80])}</div>" for row in table.sample[:_CELLS_SHOWN])
    st.html(f'<div class="nf-cells{" nf-ignored" * (column.use is Use.IGNORED)}">{cells}</div>')
    messages.note(_why(column))


def _formula_box(draft: Draft, table: TablePreview, key: str) -> None:
    fields = sorted(table.formula_fields, key=lambda field: field != "cost")

    def add() -> None:
        if formula := st.session_state[f"formula_{key}"].strip().removeprefix("=").strip():
            draft.try_formula(table.assign(formula, fields[st.session_state[f"computed_{key}"]]), formula, key)

    with (
        st.expander("Compute a field from the columns", key in draft.refusals),
        st.form(f"compute_{key}", border=False),
    ):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.selectbox("Field", range(len(fields)), 0, fields.__getitem__, key=f"computed_{key}", width=_COLUMN_WIDTH)
            example = "cost * 0.02" if table.kind == "matrix" else "Miles * 0.02 + [Toll per unit]"
            st.text_input("Formula", key=f"formula_{key}", placeholder=example)
            st.form_submit_button("Compute", on_click=add)
        if key in draft.refusals:
            messages.error(draft.refusals[key])
        cells = "The name cost stands for each cell." if table.kind == "matrix" else "A header with spaces goes in [ ]."
        messages.note(f"Use + - * /, brackets, min and max. {cells}")


def saved(reading: Reading) -> None:
    """A reading whose files are not at hand, as one table."""
    rows = [(table, column) for table in reading.tables for column in table.columns if table.kind != "ignore"]
    shown = {
        "table": [table.name for table, _ in rows],
        "read as": [_KINDS.get(table.kind, table.kind) for table, _ in rows],
        "column or formula": [column.header for _, column in rows],
        "is": [column.field or f"({column.use})" for _, column in rows],
        "because": [column.reason for _, column in rows],
    }
    tables.show("columns", shown, height=320)

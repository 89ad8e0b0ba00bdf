"""The editor as a Streamlit component. Its changes come back through the browser store."""

import json
from functools import cache
from pathlib import Path

import streamlit as st

from netflow.formats.tables.vocabulary import known_headers
from netflow.model import limits
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from netflow.model.numbers import exact_text
from netflow.ui.canvas import bundle
from netflow.ui.editor.verdict import Verdict
from netflow.ui.shell import browser_store
from netflow.ui.shell.state import Workspace

_FIRST = ("capacity", "cost", "ratio", "mix")
"""The arc table's first columns after the ends. Rows that are pasted without headers fill them in this order."""

_USUAL = {
    "arcs": (*_FIRST, "lower", "cost2", "transit_time", "period", "undirected"),
    "nodes": ("supply", "role", "storage", "holding_cost", "x", "y"),
}
"""The columns that are always on show. The others stay under More until they have a value."""


def is_extra(field: Field) -> bool:
    return field.name not in _USUAL[field.table]


def field_table() -> list[dict[str, object]]:
    """The table of fields as the JavaScript reads it, in the order of the editor's columns."""
    arcs = sorted(ARC_FIELDS, key=lambda field: _FIRST.index(field.name) if field.name in _FIRST else len(_FIRST))
    return [
        {
            "table": field.table,
            "name": field.name,
            "kind": field.kind,
            "label": field.label,
            "default": None if field.row_default is None else exact_text(field.row_default or 0),
            "isLimit": field.is_limit,
            "isExtra": is_extra(field),
        }
        for field in (*arcs, *NODE_FIELDS)
    ]


def with_amounts_as_text(document: str) -> str:
    """JavaScript would round an amount that it read as a number."""
    parsed = json.loads(document, parse_int=str, parse_float=str)
    axes = [field.name for field in NODE_FIELDS if field.kind is Kind.POSITION]
    for node in parsed["nodes"]:
        node.update({axis: float(node[axis]) for axis in axes if axis in node})
    return json.dumps(parsed)


@cache
def _stylesheet() -> str:
    return bundle.stylesheet() + Path(bundle.__file__).with_name("editor.css").read_text(encoding="utf-8")


def show(workspace: Workspace, verdict: Verdict) -> None:
    mount = st.components.v2.component(
        "netflow_editor", js=bundle.script("editor.js") + "export default entry.default;", css=_stylesheet()
    )
    data = {
        "origin": workspace.origin,
        "revision": workspace.revision,
        "text": with_amounts_as_text(browser_store.text_of(workspace)),
        "mostRows": limits.DRAWING_ARCS,
        "fields": field_table(),
        "synonyms": known_headers(),
        "answer": verdict.to_dict(workspace.network),
    }
    mount(key="editor", data=data)

"""The editor as a Streamlit component. Its changes come back through the browser store."""

from functools import cache
from pathlib import Path

import streamlit as st

from netflow.formats.tables.vocabulary import known_headers
from netflow.model import limits
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Field
from netflow.model.following import one_lane, pinned
from netflow.model.network import Network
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


def _aims(network: Network) -> list[dict[str, object]]:
    """The changes that single out one of the lanes between two nodes. The editor keeps each on its row."""
    return [
        {"scenario": number, "change": place, "arc": arc, "where": dict(described.where), "nth": described.nth}
        for number, scenario in enumerate(network.scenarios)
        for place, change in enumerate(scenario.changes)
        if (arc := one_lane(network, change)) is not None
        for described in [pinned(network, change)]
    ]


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
        "text": browser_store.text_of(workspace),
        "aims": workspace.derived(workspace.network, _aims),
        "mostRows": limits.DRAWING_ARCS,
        "mostLabels": limits.LABELS,
        "fields": field_table(),
        "synonyms": known_headers(),
        "answer": verdict.to_dict(workspace.network),
    }
    mount(key="editor", data=data)

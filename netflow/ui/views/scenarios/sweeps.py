"""The view "Sweep": the cost as one value, or a group of them, runs over a range."""

import math
from dataclasses import replace

import streamlit as st

from netflow.model.edits import Edit, How
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number, divide, exact_text
from netflow.model.scenario import Change
from netflow.solving.result import Result
from netflow.ui.charts import frame
from netflow.ui.charts.sweep import sweep_chart
from netflow.ui.shell import tables
from netflow.ui.views.scenarios import changes, picking
from netflow.ui.views.scenarios.running import AnalysisRunner
from netflow.whatif import sweeping
from netflow.whatif.amount_changes import supplies
from netflow.whatif.rows import Rows

_FIELDS = sorted(
    (field for field in picking.FIELDS if field.name in sweeping.SWEPT), key=lambda f: f.feature != "arcs.capacity"
)


def show(runner: AnalysisRunner, result: Result) -> None:
    network = runner.workspace.network
    with st.container(horizontal=True, vertical_alignment="bottom"):
        field = picking.field(network, "sweep", _FIELDS)
        change = picking.rows(network, field, "sweep", changes.busiest(result), one_first=field.name != "demand")
        now = _present_value(network, change)
        ends = zip(("From", "To"), _suggested_range(network, change, now, result.flow_value or 1), strict=True)
        texts = {label: st.text_input(label, shown, key=f"sweep_{label}_{shown}", width=110) for label, shown in ends}
    low, high = _in_one_way([changes.typed_value(label, text, field) for label, text in texts.items()], now)
    swept, end = replace(change, how=low.how, value=low.value), high.value or 0
    found = runner.run(("sweep", swept, end), lambda case: sweeping.analyse(case, swept, end))
    if found and found.points:
        chart, table = st.columns(2)
        with chart:
            frame.show(
                sweep_chart(
                    found,
                    sweeping.swept_name(swept),
                    f"Total cost ({network.currency})" if network.currency else "Total cost",
                ),
                "sweep",
            )
        with table:
            tables.show("turning_points", found.table, {"value": "%,.6g"})


def _present_value(network: Network, change: Change) -> Number | None:
    """None unless the change is to one lane or one site, or to one node's supply."""
    rows = Rows.of(network, change)
    if rows.chosen.sum() > 1 or rows.commodity is not None or rows.field.name == "demand":
        return None
    row = int(rows.chosen.argmax())
    if rows.field.name == "supply":
        return supplies(network).get(network.nodes.names[row])
    value: Number = getattr(getattr(network, rows.field.table), rows.field.attribute)[row]
    return value


def _suggested_range(network: Network, change: Change, now: Number | None, flow: Number) -> tuple[str, str]:
    if now is None:
        return "-50%", "+50%"
    rows = Rows.of(network, change)
    field = rows.field
    low, high = divide(now, 2), 2 * now
    if field.name == "capacity":
        low = max(network.arcs.lower.take(rows.chosen)) if field.table == "arcs" else 0
        high = math.ceil(2 * now if 0 < now < UNLIMITED else low + flow)
    elif field.name == "cost":
        low, high = min(2 * now, 0), 2 * max(now, network.arcs.cost.largest()) or 1
    return exact_text(low), exact_text(high)


def _in_one_way(ends: list[Edit], now: Number | None) -> list[Edit]:
    """Both as factors, or both as values."""
    if any(end.value is None for end in ends):
        raise InputError("Give both ends of the range.")
    if now is not None and now != UNLIMITED:
        return [Edit(How.SET, end.of(now)) for end in ends]
    if ends[0].how is not ends[1].how:
        raise InputError("Give both ends as percentages, such as +0% and +30%, or both as numbers.")
    return ends

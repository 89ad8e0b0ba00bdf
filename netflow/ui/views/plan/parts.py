"""A table of the plan on the page, alone or beside its chart."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from netflow.analysis import Measure, PlanTable
from netflow.analysis.plan_table import Column
from netflow.model.numbers import Number
from netflow.ui.charts import frame
from netflow.ui.charts.plan import MOST_BARS, bars, largest
from netflow.ui.shell import messages, tables


def table(name: str, shown: PlanTable, height: int | None = None) -> None:
    """``name`` names the file and the widgets, so it must never be a user's text."""
    looks = {shown.heading(column): _number_format(column) for column in shown.columns if column.measure}
    tables.show(name, shown.for_people, looks, height)
    if shown.note:
        messages.note(shown.note)


def titled(name: str, shown: PlanTable) -> None:
    """Nothing, if the table is empty."""
    if len(shown):
        messages.text(shown.title, bold=True)
        table(name, shown)


def chart(name: str, shown: PlanTable, total: str, parts: Sequence[str] = (), ranked: bool = False) -> None:
    """The rows in their own order, unless they are to be ``ranked`` or are too many."""
    rows = largest(shown, total) if ranked or len(shown) > MOST_BARS else None
    frame.show(bars(shown, total, parts, rows), f"{name}_chart")
    if rows is not None and len(rows) < (count := sum(cell is not None for cell in shown.column(total).cells)):
        messages.note(f"The chart has the highest {len(rows)} of {count:,}.")


def _number_format(column: Column) -> str:
    if column.measure is Measure.PERCENT:
        return "%.1f"
    values = np.array([float(cell) for cell in column.cells if isinstance(cell, Number)])
    if np.array_equal(values, np.rint(values)):
        return "%,.0f"
    return "%,.2f" if np.median(np.abs(values[values != 0])) >= 0.1 else "%,.4g"


def side_by_side(name: str, shown: PlanTable, total: str) -> None:
    left, right = st.columns(2)
    with left:
        chart(name, shown, total)
    with right:
        table(name, shown)

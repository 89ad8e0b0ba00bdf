"""The tables of a plan as bar charts."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from netflow.analysis import Measure, PlanTable
from netflow.analysis.plan_table import Column
from netflow.ui.canvas import palette
from netflow.ui.charts import frame

MOST_BARS = 15
_LONGEST_NAME = 30
_HATCHES = ("", "/", ".", "x", "\\")


def bars(table: PlanTable, total: str, parts: Sequence[str] = (), rows: Sequence[int] | None = None) -> go.Figure:
    """A bar for each of the rows, under its name from the first column and its value in the column ``total``.

    The bar is stacked from those of ``parts`` that the table has. A part has the same look in every chart."""
    rows = range(len(table)) if rows is None else rows
    whole, names = table.column(total), [str(table.columns[0].cells[row]) for row in rows]
    pieces = [(look, table.column(part)) for look, part in enumerate(parts) if part in table.data] or [(0, whole)]
    chart = frame.figure(table.heading(whole), "", 90 + 42 * len(rows) + 50 * (len(pieces) > 1))
    # Plotly would sort, merge or reformat names that look like dates, so bars are placed by number.
    places, starts = np.arange(len(rows)), np.zeros(len(rows))

    def written(column: Column) -> list[str]:
        measure = column.measure or Measure.NUMBER
        return [frame.text(table.units.write(column.cells[row] or 0, measure)) for row in rows]

    for look, column in pieces:
        values = np.array([float(column.cells[row] or 0) for row in rows])
        starts += np.minimum(values, 0)
        tips = [
            f"<b>{frame.text(name)}</b><br>{frame.text(column.heading)}: {text}"
            for name, text in zip(names, written(column), strict=True)
        ]
        pattern = {"shape": _HATCHES[look % len(_HATCHES)], "fillmode": "overlay", "fgopacity": 0.3, "size": 6}
        marker = {"color": palette.series(look).colour.light, "pattern": pattern}
        about = {"name": frame.text(column.heading), "hovertext": tips, "hoverinfo": "text"}
        chart.add_bar(x=values, y=places, orientation="h", width=0.42, marker=marker, **about)
    # Names stand above their bars, which leaves the bars room on a phone.
    short = (name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…" for name in names)
    texts = [f"{frame.text(name)}: <b>{value}</b>" for name, value in zip(short, written(whole), strict=True)]
    label = {"mode": "text", "textposition": "middle right", "textfont": {"size": 13}, "hoverinfo": "skip"}
    chart.add_scatter(
        x=[starts.min(initial=0)] * len(rows), y=places - 0.43, text=texts, showlegend=False, cliponaxis=False, **label
    )
    chart.update_xaxes(range=[starts.min(initial=0), None], autorange="max")
    chart.update_yaxes(range=[len(rows) - 0.6, -0.7], visible=False)
    legend = {"y": 1, "yanchor": "bottom", "x": 0, "traceorder": "normal"}
    margin = {"t": 24 + 50 * (len(pieces) > 1)}
    return chart.update_layout(barmode="relative", showlegend=len(pieces) > 1, legend=legend, margin=margin)


def largest(table: PlanTable, header: str) -> list[int]:
    """The rows with the largest values in a column, as many as a chart can show. Empty cells are left out."""
    known = [(-float(cell), row) for row, cell in enumerate(table.column(header).cells) if cell is not None]
    return [row for _, row in sorted(known)[:MOST_BARS]]

"""Charts that compare scenarios: a waterfall from the base, and costs by kind."""

from collections.abc import Sequence

import plotly.graph_objects as go

from netflow.analysis import Measure, PlanTable
from netflow.analysis.ledger import KINDS
from netflow.model.numbers import Number
from netflow.ui.canvas import Mark, Style, palette
from netflow.ui.charts import frame

_TOTAL = palette.STYLES[Style.PLAIN].light
_DEARER, _CHEAPER = palette.MARKS[Mark.LEAVING].light, palette.MARKS[Mark.ENTERING].light


def _money_axis(table: PlanTable, title: str) -> str:
    symbol = table.units.symbol(Measure.MONEY)
    return f"{title} ({symbol})" if symbol else title


def waterfall(table: PlanTable, height: int) -> go.Figure:
    """For one scenario. The totals are levels and not bars, since the axis must be cut to show a small change."""
    data, money = table.data, table.units.money
    totals, changes = [float(total) for total in data["total"]], data["change"]
    steps = [frame.text(step).replace(" and ", "<br>and ") for step in data["step"]]
    chart = frame.figure("", _money_axis(table, "Total cost"), height)
    rows = range(1, len(totals) - 1)
    chart.add_scatter(
        x=[steps[row + side] for row in range(len(totals) - 1) for side in (0, 1, 1)],
        y=[level for total in totals[:-1] for level in (total, total, None)],
        mode="lines",
        line={"color": _TOTAL, "width": 1, "dash": "dot"},
        hoverinfo="skip",
    )
    chart.add_bar(
        x=[steps[row] for row in rows],
        y=[float(changes[row]) for row in rows],
        base=[totals[row - 1] for row in rows],
        marker_color=[_DEARER if changes[row] > 0 else _CHEAPER for row in rows],
        text=[frame.text("+" * (changes[row] > 0) + money(changes[row])) for row in rows],
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        width=0.6,
        hoverinfo="x+text",
    )
    chart.add_scatter(
        x=[steps[0], steps[-1]],
        y=[totals[0], totals[-1]],
        mode="markers+text",
        marker={"symbol": "line-ew", "size": 44, "line": {"width": 5, "color": _TOTAL}},
        text=[f"<b>{frame.text(money(data['total'][row]))}</b>" for row in (0, -1)],
        textposition="top center",
        cliponaxis=False,
        hoverinfo="x+text",
    )
    room = 0.3 * (max(totals) - min(totals)) or 0.01 * abs(totals[0]) or 1
    chart.update_yaxes(range=[min(totals) - room, max(totals) + room])
    return chart.update_layout(showlegend=False, xaxis={"type": "category", "range": [-0.6, len(steps) - 0.4]})


def by_site_count(table: PlanTable, height: int) -> go.Figure:
    """The total as a line, above the kinds of cost that it is made of."""
    data = table.data
    chart = frame.figure("Open sites", _money_axis(table, "Cost"), height)
    kinds = [column for column in table.columns if column.header.endswith("_cost")]
    for column in kinds:
        colour = palette.series(KINDS.index(column.header.removesuffix("_cost"))).colour
        chart.add_bar(
            x=data["sites"], y=_floats(column.cells), name=column.heading, marker_color=colour.light, opacity=0.7
        )
    chart.add_scatter(
        x=data["sites"],
        y=_floats(data["cost"]),
        name="Total",
        mode="lines+markers+text",
        text=[_above_cheapest(table, extra) if len(table) <= 12 else "" for extra in data["cost_change"]],
        textposition="top center",
        cliponaxis=False,
        line={"color": _TOTAL},
        marker={"size": 9},
    )
    return chart.update_layout(barmode="relative", hovermode="x unified", xaxis={"type": "category"})


def _above_cheapest(table: PlanTable, extra: Number | None) -> str:
    return (
        ""
        if extra is None
        else frame.text(f"+{table.units.money(round(extra) or extra)}")
        if extra
        else "<b>cheapest</b>"
    )


def _floats(cells: Sequence[Number | None]) -> list[float | None]:
    return [None if cell is None else float(cell) for cell in cells]

"""Charts that compare scenarios: a waterfall from the base, and the cost by number of sites."""

import plotly.graph_objects as go

from netflow.analysis import Measure, PlanTable
from netflow.analysis.ledger import KINDS
from netflow.model.numbers import Number
from netflow.ui.canvas import Mark, Style, palette
from netflow.ui.charts import frame

_MOST_LABELS = 8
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


def total_by_site_count(table: PlanTable, height: int) -> go.Figure:
    """The counts that have no plan are left out."""
    rows, data = _with_a_plan(table), table.data
    chart = frame.figure("Open sites", _money_axis(table, "Total cost"), height)
    chart.add_scatter(
        x=[data["sites"][row] for row in rows],
        y=[float(data["cost"][row]) for row in rows],
        mode="lines+markers+text",
        text=[_above_cheapest(table, data["cost_change"][row]) * (len(rows) <= _MOST_LABELS) for row in rows],
        textposition="top center",
        cliponaxis=False,
        line={"color": palette.FLOW.light},
        marker={"size": 10},
        hovertext=[frame.text(f"{table.units.money(data['cost'][row])}: {data['open'][row]}") for row in rows],
        hoverinfo="text",
    )
    return chart.update_layout(xaxis={"type": "category"}, margin={"t": 50})


def kinds_by_site_count(table: PlanTable, height: int) -> go.Figure:
    """Each kind of cost as its difference from the cheapest plan's, which shows what more sites save and cost."""
    rows, data = _with_a_plan(table), table.data
    cheapest = min(rows, key=lambda row: data["cost"][row])
    chart = frame.figure("Open sites", _money_axis(table, "Change from the cheapest"), height)
    for look, kind in enumerate(KINDS):
        if f"{kind}_cost" in data:
            column = table.column(f"{kind}_cost")
            chart.add_bar(
                x=[data["sites"][row] for row in rows],
                y=[float(column.cells[row] - column.cells[cheapest]) for row in rows],
                name=column.heading,
                marker_color=palette.series(look).colour.light,
            )
    chart.update_layout(showlegend=True, legend={"y": -0.28})
    return chart.update_layout(barmode="group", hovermode="x unified", xaxis={"type": "category"})


def _with_a_plan(table: PlanTable) -> list[int]:
    return [row for row, cost in enumerate(table.data["cost"]) if cost is not None]


def _above_cheapest(table: PlanTable, extra: Number) -> str:
    return frame.text(f"+{table.units.money(round(extra) or extra)}") if extra else "<b>cheapest</b>"

import plotly.graph_objects as go

from netflow.model.tables import Table, plain_cells
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame


def sweep_chart(table: Table, swept: str, cost_name: str) -> go.Figure:
    """The cost, and the flow where it changes or there is no cost. The markers are the breakpoints."""
    lines = [("cost", cost_name.capitalize(), Style.TREE, "solid")] if "cost" in table else []
    if not lines or len(set(table["flow"])) > 1:
        lines.append(("flow", "Flow delivered", Style.RESIDUAL, "dash" if lines else "solid"))
    chart = frame.figure(swept[0].upper() + swept[1:], lines[0][1], height=380)
    for axis, (column, name, style, dash) in zip(("y", "y2"), lines, strict=False):
        chart.add_scatter(
            x=plain_cells(table["value"]),
            y=plain_cells(table[column]),
            name=frame.text(name),
            mode="lines+markers",
            marker={"size": 10, "symbol": "circle" if axis == "y" else "diamond"},
            line={"color": palette.STYLES[style].light, "dash": dash},
            yaxis=axis,
        )
    right = {"title": "Flow delivered", "overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
    return chart.update_layout(yaxis2=right, hovermode="x unified")

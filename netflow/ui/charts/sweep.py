from collections.abc import Sequence

import plotly.graph_objects as go

from netflow.model.numbers import Number
from netflow.model.tables import plain_cells
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame
from netflow.whatif.sweeping import Sweep


def sweep_chart(sweep: Sweep, swept: str, cost_name: str) -> go.Figure:
    """The cost, and the flow where it changes or there is no cost. The markers are the breakpoints."""
    flows, costs = [point.flow for point in sweep.points], [point.cost for point in sweep.points]
    has_costs = any(cost is not None for cost in costs)
    lines: list[tuple[Sequence[Number | None], str, Style, dict[str, str]]] = []
    if has_costs:
        lines.append((costs, cost_name, Style.TREE, {}))
    if not has_costs or len(set(flows)) > 1:
        look = {"dash": "dash" if has_costs else "solid", "shape": "hv" if sweep.flow_steps else "linear"}
        lines.append((flows, "Flow delivered", Style.RESIDUAL, look))
    chart = frame.figure(swept[0].upper() + swept[1:], lines[0][1], height=380)
    for axis, (column, name, style, look) in zip(("y", "y2"), lines, strict=False):
        chart.add_scatter(
            x=plain_cells([point.value for point in sweep.points]),
            y=plain_cells(column),
            name=frame.text(name),
            mode="lines+markers",
            marker={"size": 10, "symbol": "circle" if axis == "y" else "diamond"},
            line={"color": palette.STYLES[style].light, **look},
            yaxis=axis,
        )
    right = {"title": "Flow delivered", "overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
    return chart.update_layout(yaxis2=right, hovermode="x unified")

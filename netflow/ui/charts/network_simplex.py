import plotly.graph_objects as go

from netflow.algorithms.network_simplex.progress import cost_by_pivot
from netflow.algorithms.network_simplex.steps import SimplexTrace
from netflow.model.numbers import plain
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame


def cost_chart(trace: SimplexTrace) -> go.Figure:
    """From big M the cost of real arcs rises while flow is still being placed, so that flow is shown too."""
    history = cost_by_pivot(trace)
    chart = frame.figure("Pivot", trace.form.instance.network.cost_name.capitalize())
    costs = [plain(totals.cost) for totals in history]
    chart.add_scatter(
        y=costs,
        name="Cost on real arcs" if trace.is_big_m else "Cost",
        mode="lines+markers",
        line={"color": palette.FLOW.light, "shape": "hv"},
    )
    others = {"Flow on artificial arcs": ([totals.artificial for totals in history], Style.AUXILIARY, "dot")}
    if trace.form.return_arc is not None:
        others["Flow sent"] = ([totals.sent for totals in history], Style.RESIDUAL, "dash")
    for name, (amounts, style, dash) in others.items():
        if len(set(amounts)) > 1 or (style is Style.AUXILIARY and any(amounts)):
            line = {"color": palette.STYLES[style].light, "dash": dash, "shape": "hv"}
            chart.add_scatter(y=list(map(plain, amounts)), name=name, mode="lines", line=line, yaxis="y2")
    right = {"title": "Flow", "overlaying": "y", "side": "right", "showgrid": False, "rangemode": "tozero"}
    chart.update_layout(yaxis2=right | {"tickmode": "auto"}, yaxis_rangemode="tozero", hovermode="x unified")
    return chart.update_xaxes(dtick=1 if len(history) < 25 else None)

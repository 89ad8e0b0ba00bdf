import numpy as np
import plotly.graph_objects as go

from netflow.algorithms.gub.steps import GubTrace
from netflow.solving.result import Result
from netflow.ui.canvas import Style, palette
from netflow.ui.charts import frame

MOST_LANES = 30
_HATCHING = {"fillmode": "overlay", "fgcolor": "white", "solidity": 0.2}
_PATTERNS = ("", "/", ".", "x", "\\", "-", "+", "|", "")


def order_chart(trace: GubTrace) -> go.Figure:
    chart, orders = frame.figure("Pivot", "Rows", height=280), trace.orders()
    full = {"color": palette.STYLES[Style.PLAIN].light, "dash": "dash"}
    chart.add_scatter(y=orders, name="Working basis S₁", line={"color": palette.FLOW.light, "shape": "hv"})
    chart.add_scatter(y=[trace.full_order] * len(orders), name="Full basis", mode="lines", line=full)
    chart.update_layout(yaxis_rangemode="tozero", hovermode="x unified")
    return chart.update_xaxes(dtick=1 if len(orders) < 25 else None)


def load_chart(result: Result) -> go.Figure:
    """The fullest lanes in use. With more commodities than colours, the largest are named and the rest summed."""
    network, flows = result.network, result.commodity_flows
    assert flows is not None and result.flows is not None
    loads, count = result.flows.floats(), len(network.commodities)
    capacity = network.arcs.capacity.floats() if result.horizon is None else np.full(len(loads), np.inf)
    used = np.flatnonzero(loads)
    lanes = used[np.lexsort((-loads[used], -np.round(loads[used] / capacity[used], 6)))][:MOST_LANES]
    flows = flows.take(np.isin(flows.arc, lanes))
    volume = np.bincount(flows.commodity, abs(flows.amount).floats(), count)
    fits = count <= len(palette.SERIES)
    named = np.arange(count) if fits else np.sort(np.argsort(-volume, kind="stable")[: len(palette.SERIES) - 1])
    groups = [(network.commodities[number].name, flows.commodity == number) for number in named.tolist()]
    groups += [] if fits else [("All others", ~np.isin(flows.commodity, named))]

    title = "Load" if result.horizon is None else "Load in all periods"
    chart, places = frame.figure(title, "", height=130 + 24 * len(lanes)), list(range(len(lanes)))
    names = [frame.text(network.arcs.label(lane)) for lane in lanes.tolist()]
    for series, (name, chosen) in enumerate(groups):
        chart.add_bar(
            x=flows.take(chosen).loads(len(loads)).floats()[lanes],
            y=places,
            name=frame.text(name),
            orientation="h",
            marker={"color": palette.series(series).colour.light, "pattern": {"shape": _PATTERNS[series]} | _HATCHING},
            customdata=names,
            hovertemplate="%{customdata}: %{x:,}",
        )
    if (limited := np.flatnonzero(np.isfinite(capacity[lanes]))).size:
        line = {"width": 3, "color": palette.STYLES[Style.PLAIN].light}
        marker = {"symbol": "line-ns", "size": 18, "line": line}
        chart.add_scatter(x=capacity[lanes][limited], y=limited, name="Capacity", mode="markers", marker=marker)
    chart.update_yaxes(tickvals=places, ticktext=names, range=[len(lanes) - 0.5, -0.5], showgrid=False, zeroline=False)
    return chart.update_layout(barmode="stack", legend={"y": 1, "yanchor": "bottom", "traceorder": "normal"})

"""The efficient boundary in the plane of the two criteria."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import plotly.graph_objects as go

from netflow.frontier import sentences
from netflow.model.boundary import Point, exchange_rates
from netflow.model.network import Network
from netflow.ui.canvas import Mark, Style, palette
from netflow.ui.charts import frame

HEIGHT = 470
_MARGIN = 0.08
_LEAST_LABELLED_LENGTH = 0.1
"""Of an edge whose rate is written beside it, as a part of the chart's side. Any edge tells its rate on hover."""
_MOST_LARGE_MARKERS = 60
_MOST_SVG_POINTS = 2_000
_SKETCH_CELLS = 300
_GREY = palette.STYLES[Style.PLAIN].light

Range = tuple[float, float]


def boundary_chart(network: Network, points: Sequence[Point], is_complete: bool = True) -> go.Figure:
    """The corners and the middles of the edges have a corner's index as their ``customdata``, for clicks."""
    xs, ys = _coordinates(points)
    chart = _shaded_above(network, xs, ys)
    _add_edges(chart, network, points, _padded(xs), _padded(ys))
    scatter = go.Scatter if len(points) <= _MOST_SVG_POINTS else go.Scattergl
    chart.add_trace(
        scatter(
            x=xs,
            y=ys,
            name="Corners" if is_complete else "Found so far",
            mode="lines+markers",
            line={"color": palette.FLOW.light, "dash": "solid" if is_complete else "dot"},
            marker={"size": 11 if len(points) <= _MOST_LARGE_MARKERS else 4},
            unselected={"marker": {"opacity": 1}},
            customdata=list(range(len(points))),
            hovertext=[frame.text(f"Corner {n:,}: {sentences.totals(network, p)}") for n, p in enumerate(points, 1)],
            hoverinfo="text",
        )
    )
    return chart


def sketch_chart(network: Network, points: Sequence[Point]) -> go.Figure:
    """A boundary that is still being found. It has nothing to hover over, which keeps it quick to draw again."""
    xs, ys = _coordinates(points)
    # Of points that would cover each other, one is enough.
    cells = _SKETCH_CELLS / (xs[-1] - xs[0] or 1), _SKETCH_CELLS / (ys[0] - ys[-1] or 1)
    apart = {(round(x * cells[0]), round(y * cells[1])): (x, y) for x, y in zip(xs, ys, strict=True)}.values()
    xs, ys = [x for x, _ in apart], [y for _, y in apart]
    line = {"color": palette.FLOW.light, "dash": "dot"}
    return _shaded_above(network, xs, ys).add_scatter(x=xs, y=ys, name="Found so far", mode="lines+markers", line=line)


def plans_chart(network: Network, points: Sequence[Point]) -> go.Figure:
    """A boundary that is not convex. No line joins its plans, and what they dominate is a staircase."""
    xs, ys = _coordinates(points)
    chart = _shaded_above(network, [x for x in xs for _ in range(2)][1:], [y for y in ys for _ in range(2)][:-1])
    return chart.add_scatter(
        x=xs,
        y=ys,
        name="Plans found",
        mode="markers",
        marker={"size": 11, "color": palette.FLOW.light},
        unselected={"marker": {"opacity": 1}},
        customdata=list(range(len(points))),
        hovertext=[frame.text(f"Plan {n:,}: {sentences.totals(network, p)}") for n, p in enumerate(points, 1)],
        hoverinfo="text",
    )


def _shaded_above(network: Network, xs: list[float], ys: list[float]) -> go.Figure:
    """The plane, fitted to a line and with all that the line dominates shaded."""
    chart, across, up = _plane(network), _padded(xs), _padded(ys)
    far_x, far_y = across[1] + 9 * (across[1] - across[0]), up[1] + 9 * (up[1] - up[0])
    chart.add_scatter(
        x=[xs[0], *xs, far_x, far_x],
        y=[far_y, *ys, ys[-1], far_y],
        name="Dominated",
        mode="none",
        fill="toself",
        fillcolor="rgba(124, 134, 150, 0.16)",
        hoverinfo="skip",
    )
    # A constant uirevision keeps the visitor's zoom when they pick another corner.
    return chart.update_layout(xaxis_range=across, yaxis_range=up, uirevision=str((across, up)))


def mark_plan(chart: go.Figure, point: Point) -> None:
    ring = {"symbol": "circle-open", "size": 22, "color": palette.MARKS[Mark.ENTERING].light, "line": {"width": 3}}
    xs, ys = _coordinates([point])
    chart.add_scatter(
        x=xs,
        y=ys,
        name="Plan shown",
        mode="markers",
        marker=ring,
        hoverinfo="skip",
        unselected={"marker": {"opacity": 1}},
    )


def mark_budget(chart: go.Figure, criterion: int, budget: float) -> None:
    line = {"color": palette.STYLES[Style.UPPER].light, "dash": "dash", "width": 2}
    (chart.add_hline if criterion else chart.add_vline)(budget, line=line, name="Budget", showlegend=True)


def horizons_chart(network: Network, boundaries: Mapping[int, Sequence[Point]], is_convex: bool = True) -> go.Figure:
    chart = _plane(network)
    for number, (horizon, points) in enumerate(boundaries.items()):
        look, (xs, ys) = palette.series(number), _coordinates(points)
        name = frame.text(f"By {network.period_name(horizon)}")
        chart.add_scatter(
            x=xs,
            y=ys,
            name=name,
            mode="markers" if not is_convex else "lines+markers" if len(points) <= _MOST_LARGE_MARKERS else "lines",
            line={"color": look.colour.light, "dash": look.dash},
            marker={"size": 9, "symbol": number, "color": look.colour.light},
            hovertext=[f"{name}: {frame.text(sentences.totals(network, point))}" for point in points],
            hoverinfo="text",
        )
    return chart


def _plane(network: Network) -> go.Figure:
    """The legend goes to the top right, where no boundary passes."""
    legend = {"orientation": "v", "x": 1, "y": 1, "xanchor": "right", "yanchor": "top", "bgcolor": "rgba(0, 0, 0, 0)"}
    chart = frame.figure(*sentences.criteria(network), height=HEIGHT)
    return chart.update_layout(legend=legend, showlegend=True, hovermode="closest")


def _add_edges(chart: go.Figure, network: Network, points: Sequence[Point], across: Range, up: Range) -> None:
    xs, ys, labels, hovers = [], [], [], []
    ends = pairwise(zip(*_coordinates(points), strict=True))
    for ((x0, y0), (x1, y1)), rate in zip(ends, exchange_rates(points), strict=True):
        length = math.hypot((x1 - x0) / (across[1] - across[0]), (y1 - y0) / (up[1] - up[0]))
        xs.append((x0 + x1) / 2)
        ys.append((y0 + y1) / 2)
        labels.append(sentences.roughly(rate, 3) if length >= _LEAST_LABELLED_LENGTH else "")
        hovers.append(frame.text(sentences.exchange(network, rate)))
    if xs and len(points) <= _MOST_SVG_POINTS:
        chart.add_scatter(
            x=xs,
            y=ys,
            name=frame.text("{} per {} saved".format(*sentences.criteria(network))),
            mode="markers+text",
            marker={"symbol": "diamond", "size": 7 if len(points) <= _MOST_LARGE_MARKERS else 1, "color": _GREY},
            unselected={"marker": {"opacity": 1}, "textfont": {"color": _GREY}},
            text=labels,
            textposition="top right",
            textfont={"size": 14},
            customdata=list(range(1, len(points))),
            hovertext=hovers,
            hoverinfo="text",
        )


def _coordinates(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [float(point.cost) for point in points], [float(point.cost2) for point in points]


def _padded(values: list[float]) -> Range:
    low, high = min(values), max(values)
    margin = _MARGIN * ((high - low) or abs(high) or 1)
    return low - margin, high + margin

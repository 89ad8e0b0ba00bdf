"""A map as a Plotly figure. It uses plain x and y axes, since Plotly's own maps fetch outlines or tiles."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from netflow.maps.captions import clipped
from netflow.maps.description import FONT_SIZE, Lane, LaneKind, Map, PlaceKind, Points
from netflow.maps.outlines import CREDIT, outlines
from netflow.ui.charts.frame import text
from netflow.ui.shell import messages

_BEYOND = 600
"""Pixels of land around the view, for a wide window and for panning."""
_GREY = "138,148,163"


def chart(picture: Map, height: int | None = None) -> go.Figure:
    """Its colours show on light and on dark. Each place carries its node's index as ``customdata``."""
    view, land = picture.view, outlines(picture.view, _BEYOND, 1.5)
    traces = [_land(land)] if land else []
    by_look = sorted(picture.lanes, key=lambda lane: (not lane.kind.faint, -lane.width, lane.kind.name))
    traces += [_lines(*look, lanes) for look, lanes in groupby(by_look, lambda lane: (lane.kind, lane.width))]
    traces += [trace for kind in picture.lane_kinds for trace in _lane_marks(picture, kind)]
    kinds = dict.fromkeys(place.kind for place in picture.places)
    traces += [_places(picture, kind) for kind in kinds]
    traces += _captions(picture)
    hidden = {"visible": False, "showgrid": False, "zeroline": False}
    credit = {"text": CREDIT, "x": 1, "y": 0, "xref": "paper", "yref": "paper", "showarrow": False, "opacity": 0.7}
    layout = {
        "height": height or view.height + 40,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": hidden | {"range": [0, view.width]},
        "yaxis": hidden | {"range": [view.height, 0], "scaleanchor": "x"},
        "legend": {"orientation": "h", "y": 0, "yanchor": "top", "itemwidth": 40, "traceorder": "normal"},
        "annotations": [credit | {"font": {"size": 10}}] * bool(land),
        "dragmode": "pan",
        "hovermode": "closest",
        "uirevision": f"{view.centre} {view.scale}",
    }
    return go.Figure(traces, layout)


def show(picture: Map, name: str, on_click: Callable[[str], None] | None = None, height: int | None = None) -> None:
    """Shows the map and its notes. ``on_click`` gets the name of a clicked place, before the page runs again.

    Plotly forgets its selection when the figure changes, so the caller keeps that name."""
    names = {place.node: place.name for place in picture.places}

    def selected() -> None:
        points = st.session_state[name]["selection"]["points"]
        nodes = [node for point in points for node in np.ravel(point.get("customdata", ())).tolist() if node in names]
        if on_click and nodes:
            on_click(names[nodes[-1]])

    config = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
        "toImageButtonOptions": {"filename": name, "scale": 2},
        "doubleClick": "reset",
    }
    clicks: dict[str, Any] = {"on_select": selected, "selection_mode": "points"} if on_click else {}
    st.plotly_chart(chart(picture, height), key=name, config=config, **clicks)
    if picture.notes:
        messages.note(" ".join(picture.notes))


def _joined(lines: Iterable[Points]) -> dict[str, Any]:
    """Many lines as one trace, with a gap after each."""
    points = np.concatenate([part for line in lines for part in (line, [[np.nan, np.nan]])]).astype(np.float32)
    return {"type": "scatter", "mode": "lines", "x": points[:, 0], "y": points[:, 1], "hoverinfo": "skip"}


def _land(rings: list[Points]) -> dict[str, Any]:
    look = {"fill": "toself", "fillcolor": f"rgba({_GREY},.16)", "line": {"color": f"rgba({_GREY},.55)", "width": 0.6}}
    return _joined(rings) | look | {"showlegend": False}


def _pen(kind: LaneKind, width: float) -> dict[str, Any]:
    dash = ",".join(f"{length}px" for length in kind.dashes_at(width)) or "solid"
    line = {"color": kind.colour.light, "width": width, "dash": dash}
    return {"line": line, "opacity": kind.opacity, "legendgroup": f"lane {kind.name}"}


def _lines(kind: LaneKind, width: float, lanes: Iterable[Lane]) -> dict[str, Any]:
    return _joined(piece for lane in lanes for piece in lane.pieces) | _pen(kind, width) | {"showlegend": False}


def _tooltip(name: str, details: str) -> str:
    return f"<b>{text(name)}</b><br>{text(details)}"


def _lane_marks(picture: Map, kind: LaneKind) -> list[dict[str, Any]]:
    """The kind's line in the legend, and an arrow with a tooltip in the middle of each long lane."""
    entry = {"type": "scatter", "mode": "lines", "x": [None], "y": [None], "name": text(clipped(kind.name, 40))}
    lanes = [lane for lane in picture.lanes if lane.kind == kind and lane.heading is not None]
    arrows = {
        "type": "scatter",
        "mode": "markers",
        "x": np.array([lane.middle[0] for lane in lanes]),
        "y": np.array([lane.middle[1] for lane in lanes]),
        "marker": {
            "symbol": "triangle-up",
            "color": kind.colour.light,
            "size": np.array([lane.arrow_size for lane in lanes]),
            "angle": np.array([lane.heading for lane in lanes]),
            "opacity": 1,
            "line": {"width": 0},
        },
        "unselected": {"marker": {"opacity": 1}},
        "hovertext": [_tooltip(lane.name, lane.details) for lane in lanes],
        "hoverinfo": "text",
        "legendgroup": f"lane {kind.name}",
        "showlegend": False,
    }
    return [entry | _pen(kind, 1 if kind.faint else 3) | {"legendrank": 2000}, arrows]


def _places(picture: Map, kind: PlaceKind) -> dict[str, Any]:
    places = [place for place in picture.places if place.kind == kind]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": kind.name,
        "legendrank": picture.place_kinds.index(kind) + 1,
        "x": np.array([place.x for place in places]),
        "y": np.array([place.y for place in places]),
        "marker": {
            "symbol": kind.shape + "-open" * kind.hollow,
            "color": kind.colour.light,
            "size": np.array([2 * place.radius for place in places]),
            "opacity": 1,
            "line": {"width": 2 if kind.hollow else 0.5, "color": "white"},
        },
        "unselected": {"marker": {"opacity": 1}},
        "customdata": [[place.node] for place in places],
        "hovertext": [_tooltip(place.name, place.details) for place in places],
        "hoverinfo": "text",
    }


def _captions(picture: Map) -> list[dict[str, Any]]:
    """The names, the amounts and the scale bar. They zoom with the map."""
    named = [place for place in picture.places if place.caption]
    rows = [(place.x, place.y, f"<b>{text(place.caption)}</b>", str(place.side), 2 * place.radius) for place in named]
    rows += [(*lane.caption_at, text(lane.caption), "middle center", 0) for lane in picture.lanes if lane.caption]
    traces, bottom = [], picture.view.height - 10
    if bar := picture.scale_bar:
        rows.append((10 + bar[0], bottom, bar[1], "middle right", 6))
        line = np.array([[10, bottom - 5], [10, bottom], [10 + bar[0], bottom], [10 + bar[0], bottom - 5]])
        traces.append(_joined([line]) | {"line": {"color": f"rgb({_GREY})", "width": 1.5}, "showlegend": False})
    if rows:
        x, y, words, sides, sizes = map(list, zip(*rows, strict=True))
        look = {"marker": {"size": sizes, "opacity": 0}, "textfont": {"size": FONT_SIZE, "shadow": "auto"}}
        trace = {"type": "scatter", "mode": "markers+text", "x": x, "y": y, "text": words, "textposition": sides}
        traces.append(trace | look | {"hoverinfo": "skip", "showlegend": False})
    return traces

"""What all charts share: their layout, the escaping of users' text, and showing them on a page."""

from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st


def text(words: str) -> str:
    """Escapes a user's text for Plotly, which reads tags, ``%{...}`` and ``$...$`` in its strings."""
    return escape(words, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def figure(x_title: str, y_title: str, height: int = 320) -> go.Figure:
    layout = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": {"orientation": "h", "y": 1.12},
    }
    return go.Figure(layout=layout | {"xaxis_title": text(x_title), "yaxis_title": text(y_title)})


def show(chart: go.Figure, name: str, **options: Any) -> Any:
    """Shows the chart with its toolbar always visible, since the camera button is the way to download it."""
    config = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": {"filename": name, "scale": 2},
    }
    return st.plotly_chart(chart, key=name, config=config, **options)

"""The canvas: a drawing of a network, and a player that steps through its frames in the browser.

Build a `Scene`, then put it on a page with `netflow.ui.canvas.component.show`, the only part that needs Streamlit.
"""

from netflow.ui.canvas.looks import Badge, Mark, Shape, Style
from netflow.ui.canvas.panels import PanelTable, Plot
from netflow.ui.canvas.questions import HowMuch, WhichArc, WhichNode, WhichOf
from netflow.ui.canvas.scene import NO_GAUGE, NO_SERIES, Scene
from netflow.ui.canvas.tableau import CellLook, LineLook

__all__ = [
    "NO_GAUGE",
    "NO_SERIES",
    "Badge",
    "CellLook",
    "HowMuch",
    "LineLook",
    "Mark",
    "PanelTable",
    "Plot",
    "Scene",
    "Shape",
    "Style",
    "WhichArc",
    "WhichNode",
    "WhichOf",
]

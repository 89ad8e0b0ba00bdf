"""Maps that need no network connection.

``plan_map``, ``difference_map`` and ``network_map`` describe one. ``svg`` draws it for reports and notebooks, and
``ui/charts/map.py`` for the app. A network without positions is drawn in columns, from left to right.
"""

from netflow.maps.arranging import has_positions
from netflow.maps.as_svg import svg
from netflow.maps.colouring import best_colouring, colour_choices
from netflow.maps.description import Map
from netflow.maps.subjects import difference_map, network_map, plan_map

__all__ = [
    "Map",
    "best_colouring",
    "colour_choices",
    "difference_map",
    "has_positions",
    "network_map",
    "plan_map",
    "svg",
]

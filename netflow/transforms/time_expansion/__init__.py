"""Procedure EN: a flow over time as a static flow on one copy of the network for each period.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", sections 2.2 and 3.1.
"""

from netflow.transforms.time_expansion.build import expand, expand_commodities
from netflow.transforms.time_expansion.expansion import Expansion

__all__ = ["Expansion", "expand", "expand_commodities"]

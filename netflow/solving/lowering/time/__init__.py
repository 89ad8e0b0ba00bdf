"""Procedure EN: a flow over time as a static flow on one copy of the network for each period.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", sections 2.2 and 3.1.
"""

from netflow.model.instance import BUNDLES, COMMODITIES, OVER_TIME, PLAIN, SHARES, YIELDS
from netflow.solving.lowering.base import Lowering
from netflow.solving.lowering.time import build
from netflow.solving.lowering.time.expansion import Expansion

LOWERING = expand = Lowering(
    "Time expansion",
    removes=OVER_TIME,
    keeps=PLAIN | SHARES | YIELDS | {COMMODITIES, BUNDLES},
    needs=frozenset(),
    build=build.expansion,
)

__all__ = ["LOWERING", "Expansion", "expand"]

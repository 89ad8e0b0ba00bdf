"""Procedure EN: a flow over time as a static flow on one copy of the network for each period.

M. Parpalea, "Network simplex algorithm for the bi-criteria minimum cost flow over time problem", sections 2.2 and 3.1.
"""

from netflow.model.instance import COMMODITIES, HORIZON, PLAIN, SHARES
from netflow.solving.lowering.base import Lowering
from netflow.solving.lowering.time import build
from netflow.solving.lowering.time.expansion import Expansion

LOWERING = expand = Lowering(
    "Time expansion",
    removes=frozenset({HORIZON, "arcs.transit_time", "arcs.period", "nodes.storage", "nodes.holding_cost"}),
    keeps=PLAIN | SHARES | {COMMODITIES},
    needs=frozenset(),
    build=build.expansion,
)

__all__ = ["LOWERING", "Expansion", "expand"]

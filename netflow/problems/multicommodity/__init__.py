"""Several commodities that share the arcs: route every demand at least cost, or deliver as much as possible."""

from netflow.problems.multicommodity.result import MulticommodityResult
from netflow.problems.multicommodity.solving import solve

__all__ = ["MulticommodityResult", "solve"]

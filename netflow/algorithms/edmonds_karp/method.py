"""Edmonds and Karp's method: always fill an augmenting path with the fewest arcs.

J. Edmonds and R. M. Karp, "Theoretical improvements in algorithmic efficiency for network flow problems", 1972.
"""

from netflow.algorithms.kit.flow_run import PathRun
from netflow.algorithms.kit.search import Found, breadth_first


class EdmondsKarp(PathRun):
    name = "the exact Edmonds-Karp method"
    pseudocode = (
        "start with no flow",
        "while the sink can be reached",
        "  search breadth first for a shortest path:",
        "    along arcs, or against their flow",
        "  δ = the least room on the path",
        "  send δ along the path",
        "the nodes still reached give a minimum cut",
    )

    def search(self) -> Found:
        return breadth_first(self.residual)


solve = EdmondsKarp.solve

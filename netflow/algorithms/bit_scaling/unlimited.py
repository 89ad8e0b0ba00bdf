"""Arcs without a capacity, in place of Tlas's section 5.

They have no digits: they are open from the start, and twice unlimited is unlimited. So the first potentials must
leave none of them a negative reduced cost. That is possible unless they form a cycle of negative cost, which
includes the paper's case of an unlimited path from s to t, closed by the arc (t, s).
"""

from collections.abc import Mapping, Sequence

import numpy as np

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import Number
from netflow.model.options import Watch


def first_potentials(problem: FlowProblem, watch: Watch) -> tuple[list[Number], tuple[int, ...]]:
    """Bellman and Ford's method on the unlimited arcs: the potentials, or else the arcs of a negative cycle."""
    tail, head, cost = problem.tail.tolist(), problem.head.tolist(), list(problem.cost)
    unlimited = np.flatnonzero(problem.upper.unlimited).tolist()
    potential: list[Number] = [0] * len(problem.supply)
    raised_by: dict[int, int] = {}
    while True:
        watch.tick("Pricing the unlimited arcs")
        last_raised = None
        for arc in unlimited:
            if (least := potential[tail[arc]] - cost[arc]) > potential[head[arc]]:
                last_raised = head[arc]
                potential[last_raised], raised_by[last_raised] = least, arc
        if last_raised is None:
            return potential, ()
        if cycle := _cycle_behind(last_raised, raised_by, tail):
            return potential, cycle


def _cycle_behind(node: int, raised_by: Mapping[int, int], tail: Sequence[int]) -> tuple[int, ...]:
    """Arcs that raised each other's potentials in a ring have a negative total cost."""
    walked: dict[int, int] = {}
    while node in raised_by and node not in walked:
        walked[node] = raised_by[node]
        node = tail[walked[node]]
    return tuple(reversed(list(walked.values())[list(walked).index(node) :])) if node in walked else ()

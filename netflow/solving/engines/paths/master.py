"""The master program: the best mixture of the paths and cycles found so far.

It has a row for each demand and each lower bound. A capacity or a supply gets its row only once it is exceeded.
"""

from dataclasses import dataclass

import numpy as np

from netflow.model.options import Watch
from netflow.model.vector import Indices, Mask
from netflow.solving.engines.highs import expect_optimum as found
from netflow.solving.engines.linear_program import Entries, Floats, LinearProgram
from netflow.solving.engines.paths.search import NONE, Graph, Walks

SLACK = 2e-9
"""How far a limit may be missed, which is just above what HiGHS allows itself."""


@dataclass(frozen=True)
class Mixture:
    amounts: Floats
    """By walk."""
    prices: Floats
    """By limit: the arcs, then the ends."""
    shortfalls: Floats
    """For each arc with a lower bound."""


class Master:
    """Its columns are a shortfall for each lower bound, then the walks."""

    def __init__(self, graph: Graph, watch: Watch) -> None:
        scaled, instance = graph.scaled, graph.scaled.instance
        self.graph, self.first_end = graph, len(instance.network.arcs)
        self.least = np.append(scaled.lower, np.zeros(len(instance.terminals)))
        self.most = np.append(scaled.capacity, np.where(instance.can_bind, scaled.amount, np.inf))
        self.row = np.full(len(self.most), NONE)
        self.walks = Walks.join()
        self.endless = np.zeros(0, dtype=bool)
        """By walk: whether nothing limits it."""
        self._walk, self._limit = self.walks.walk, self.walks.link
        """An item for each time that a walk counts against a limit."""
        self._marks = np.random.default_rng(0).integers(2**63, size=len(graph.tail), dtype=np.uint64)
        self._known: set[tuple[int, int, int]] = set()

        nothing, self.forced = np.zeros(0), np.flatnonzero(self.least)
        self.program = LinearProgram(Entries.none(), nothing, nothing, nothing, watch)
        self.demands = self.first_end + np.flatnonzero(instance.terminals.is_sink & instance.can_bind)
        self.add_rows(np.append(self.forced, self.demands))
        ones = np.ones(len(self.forced))
        self.program.add_columns(Entries(self.row[self.forced], np.arange(len(ones)), ones), 0 * ones, np.inf * ones)

    def add(self, walks: Walks) -> Walks:
        """Returns those that were new."""
        if not len(walks := walks.take(self._are_new(walks))):
            return walks
        paths = np.flatnonzero(walks.end != NONE)
        walk = np.append(walks.walk, paths)
        limit = np.append(self.graph.limit[walks.link], self.first_end + walks.end[paths])
        narrowest = np.full(len(walks), np.inf)
        np.minimum.at(narrowest, walk, self.most[limit])
        # A walk that no demand limits needs some row at once, or the program would be unbounded.
        free = np.isinf(np.where(walks.end == NONE, np.inf, self.most[self.first_end + walks.end]))
        self.add_rows(limit[(free & np.isfinite(narrowest))[walk] & (self.most[limit] == narrowest[walk])])
        held = self.row[limit] != NONE
        entries = Entries(self.row[limit[held]], walk[held], np.ones(held.sum()))
        self.program.add_columns(entries, np.zeros(len(walks)), np.full(len(walks), np.inf))
        self._walk, self._limit = np.append(self._walk, len(self.walks) + walk), np.append(self._limit, limit)
        self.walks, self.endless = Walks.join(self.walks, walks), np.append(self.endless, np.isinf(narrowest))
        return walks

    def hold_lower_bounds(self) -> None:
        upper = np.repeat([0, np.inf], [len(self.forced), len(self.walks)])
        self.program.bound(np.zeros_like(upper), upper)

    def hold_demands(self) -> None:
        self.program.bound_rows(self.row[self.demands], self.most[self.demands], self.most[self.demands])

    def loads(self, amounts: Floats) -> Floats:
        """By limit."""
        return np.bincount(self._limit, amounts[self._walk], len(self.most)).astype(float)

    def solve(self, walk_costs: Floats, shortfall_cost: float) -> Mixture:
        """The cheapest mixture that keeps every limit, whether it has a row yet or not."""
        cost = np.append(np.full(len(self.forced), shortfall_cost), walk_costs)
        if not len(cost):
            return Mixture(cost, np.zeros_like(self.most), cost)
        self.program.use_primal_simplex(True)
        while True:
            optimum = found(self.program.minimise(cost))
            shortfalls, amounts = np.split(np.maximum(optimum.values, 0), [len(self.forced)])
            if not self.add_rows(np.flatnonzero(self.loads(amounts) > self.most * (1 + SLACK))):
                return Mixture(amounts, -np.append(optimum.duals, 0)[self.row], shortfalls)
            self.program.use_primal_simplex(False)

    def add_rows(self, limits: Indices) -> int:
        """For those of the limits that have none. Returns how many that was."""
        limits = np.unique(limits[self.row[limits] == NONE])
        if len(limits):
            rank = np.full(len(self.most), NONE)
            rank[limits] = np.arange(len(limits))
            used = rank[self._limit] != NONE
            entries = Entries(rank[self._limit[used]], len(self.forced) + self._walk[used], np.ones(used.sum()))
            least = np.where(self.least[limits] > 0, self.least[limits], -np.inf)
            self.row[limits] = self.program.add_rows(entries, least, self.most[limits])
        return len(limits)

    def _are_new(self, walks: Walks) -> Mask:
        """Rounding can make a known walk look better than it is, and adding it again would never end."""
        marks = np.zeros(len(walks), dtype=np.uint64)
        np.add.at(marks, walks.walk, self._marks[walks.link])
        keys = list(zip(walks.commodity.tolist(), walks.end.tolist(), marks.tolist(), strict=True))
        new = np.array([key not in self._known for key in keys], dtype=bool)
        self._known.update(keys)
        return new

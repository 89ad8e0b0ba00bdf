"""Stage 1, section 4.1, in full: every branch from a loose end, and every order of the loose ends.

The number of partial subgraphs is exponential, so three things keep it down:

- The search balances whole regions (see ``regions``), and leaves out what is forced or hopeless (see ``choices``).
- The balance equations of section 4.3 are solved as the subgraph grows. So it is known how much each loose end has too
  much or too little, and which moves would help, even by way of a branch that was grown earlier.
- The partial subgraph that is nearest to balance is grown first.

If an augmenting subgraph contains the moves chosen so far, then one of its other moves helps at any loose end, and the
search tries that move. So only the budget, or rounding, can make it miss a subgraph. For speed it is steered by floats,
and what it finds is worked out again exactly.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np
from numpy.typing import NDArray

from netflow.algorithms.augmenting.choices import choices
from netflow.algorithms.augmenting.regions import Regions
from netflow.algorithms.augmenting.residual import Move, Residual
from netflow.algorithms.kit.elimination import null_space
from netflow.model.numbers import Number
from netflow.model.options import Watch

_ROUNDING = 1e-9
"""Smaller amounts count as 0. The source sends 1."""
_EACH_BRANCH = 1.2
"""Each branch multiplies a subgraph's distance from balance by this, so that small subgraphs come first."""
_EACH_ORDER = 64
"""Each further order of a subgraph's loose ends multiplies it by this, so that other subgraphs get their turn."""
_MOST_CELLS = 30_000_000
"""A bound on the tries times the size of the equations, and so on time and memory."""


@dataclass(frozen=True)
class _Partial:
    """A subgraph that may still have loose ends, as its balance equations: a row for each region."""

    taken: NDArray[np.float64]
    """By row and choice: what a unit of the choice takes from the row, while the balanced regions stay balanced."""
    surplus: NDArray[np.float64]
    """By row. Once a region has its branch, its row holds the flow on that branch, which must not end up negative."""
    has_branch: NDArray[np.bool_]

    @cached_property
    def loose_ends(self) -> list[tuple[int, NDArray[np.bool_]]]:
        """Each row that is out of balance, with the choices that help there. The one with the fewest comes first.

        Empty at a dead end: where no choice helps some loose end, or some branch whose flow is negative.
        """
        rows = (np.where(self.has_branch, -self.surplus, abs(self.surplus)) > _ROUNDING).nonzero()[0]
        helps = self.taken[rows] * np.sign(self.surplus[rows, None]) > _ROUNDING
        counts = helps.sum(axis=1).tolist()
        if not all(counts):
            return []
        ends = sorted(zip(counts, rows.tolist(), helps, strict=True), key=lambda end: end[0])
        return [(row, helpful) for _, row, helpful in ends if not self.has_branch[row]]

    def distances(self, row: int, helpful: NDArray[np.intp]) -> list[float]:
        """For each choice of a branch: the imbalance and the negative flow that would remain. 0 means success."""
        left = self.surplus[:, None] - self.taken[:, helpful] * (self.surplus[row] / self.taken[row, helpful])
        faults = np.where(self.has_branch[:, None], -left, abs(left))
        return list(faults.sum(axis=0, where=faults > _ROUNDING).tolist())

    def grown(self, row: int, choice: int) -> "_Partial":
        """With the choice as the branch that balances the row: one step of Gaussian elimination."""
        column = self.taken[:, choice] / self.taken[row, choice]
        column[row] -= 1 / self.taken[row, choice]
        has_branch = self.has_branch.copy()
        has_branch[row] = True
        taken = self.taken - column[:, None] * self.taken[row]
        return _Partial(taken, self.surplus - column * self.surplus[row], has_branch)


class FullSearch:
    """One search of the residual network as it stands."""

    def __init__(self, residual: Residual, most_tries: int, watch: Watch) -> None:
        self.residual, self.watch, self.regions = residual, watch, Regions(residual)
        self.choices = choices(self.regions)
        touched = (key for column in self.choices for key in column if key >= 0)
        self.rows = list(dict.fromkeys((self.regions.source, *touched)))
        """The regions to balance, the source's first."""
        self.most_tries = min(most_tries, _MOST_CELLS // max(len(self.rows) * len(self.choices), 1))
        self.tries = 0
        """How many partial subgraphs it has tried."""

    def find(self) -> list[Move] | None:
        """The moves of an augmenting subgraph. None if it finds none within its tries."""
        if self.regions.source == self.regions.sink:
            self.tries = 1
            return self.regions.connected({})
        if self.most_tries <= 0:
            return None
        with np.errstate(all="ignore"):  # An overflow can only mislead the search.
            amounts = next(filter(None, map(self._exact_amounts, self._balanced_subgraphs())), None)
        return self.regions.connected(amounts) if amounts else None

    def _seed(self) -> _Partial:
        """No branch yet, and one unit to send from the source."""
        taken = np.zeros((len(self.rows), len(self.choices)))
        row_of = {region: row for row, region in enumerate(self.rows)}
        for choice, column in enumerate(self.choices):
            surplus = {row_of[key]: amount for key, amount in column.items() if key >= 0}
            largest = max(map(abs, surplus.values()), default=1)
            for row, amount in surplus.items():
                taken[row, choice] = -amount / largest
        return _Partial(taken, np.eye(1, len(self.rows))[0], np.zeros(len(self.rows), dtype=bool))

    def _balanced_subgraphs(self) -> Iterator[frozenset[int]]:
        """Tries each set of choices once, and yields those that balance.

        Once every partial subgraph has been grown in one order, the other orders can find nothing more.
        """
        arrival, seen = count(), set()
        waiting: list[tuple[float, int, frozenset[int], _Partial, tuple[int, int] | None, int]]
        waiting = [(1.0, next(arrival), frozenset(), self._seed(), None, 0)]
        never_grown = 1
        while never_grown and self.tries < self.most_tries:
            self.watch.tick("Growing an augmenting subgraph")
            rank, _, chosen, partial, new_branch, turn = heapq.heappop(waiting)
            never_grown -= turn == 0
            if new_branch:
                partial = partial.grown(*new_branch)
            if not partial.loose_ends:
                continue
            row, helps = partial.loose_ends[turn]
            helpful = helps.nonzero()[0]
            for choice, distance in zip(helpful.tolist(), partial.distances(row, helpful), strict=True):
                if (larger := chosen | {choice}) not in seen:
                    seen.add(larger)
                    self.tries += 1
                    if distance:
                        never_grown += 1
                        later = distance * _EACH_BRANCH ** len(larger)
                        heapq.heappush(waiting, (later, next(arrival), larger, partial, (row, choice), 0))
                    else:
                        yield larger
            if turn + 1 < len(partial.loose_ends):
                heapq.heappush(waiting, (rank * _EACH_ORDER, next(arrival), chosen, partial, None, turn + 1))

    def _exact_amounts(self, chosen: frozenset[int]) -> dict[Move, Number] | None:
        """How much of each move sends one unit from the source. None if the floats were wrong."""
        columns = [{self.regions.source: 1}, *(self.choices[choice] for choice in sorted(chosen))]
        balances = ({index: column.get(region, 0) for index, column in enumerate(columns)} for region in self.rows)
        solution = null_space(balances, [0]).get(0)
        if solution is None or min(solution.values()) < 0:
            return None
        amounts: dict[Move, Number] = {}
        for index, multiple in solution.items():
            for key, used in columns[index].items():
                if key < 0:
                    move = self.residual.moves[~key]
                    amounts[move] = amounts.get(move, 0) + multiple * used
        return amounts

"""The exact linear program that finds an augmenting subgraph whenever there is one, or proves that there is none.

    minimise    the total change of flow on the arcs
    subject to  one more unit leaves the source, every other node but the sink balances, only open moves are used

A vertex of it is a subgraph whose equations have one solution, and the optimum is the steepest: most gain for least
change. Without shares that is a shortest path.

It is solved by the dual simplex method, with Bland's rule against cycling. An augmentation closes moves, and opens only
the reverses of those that it used, whose reduced costs are positive. So each solve goes on from the last basis.
"""

from collections import defaultdict
from collections.abc import Mapping

from netflow.algorithms.augmenting.residual import Move, Residual
from netflow.algorithms.kit.elimination import Row, eliminate, whole
from netflow.model.numbers import Number, divide
from netflow.model.options import Watch

_COST = -1
"""The row that holds each move's cost. With it, a reduced cost is a product like any other entry of the tableau."""


class SteepestSubgraph:
    """Rows are nodes and columns are moves. An artificial column, numbered ``-1 - node``, must end at 0."""

    def __init__(self, residual: Residual, watch: Watch) -> None:
        self.residual, self.watch = residual, watch
        self.columns = [self._column(move) for move in residual.moves]
        self.entries: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for number, column in enumerate(self.columns):
            for node, entry in column.items():
                self.entries[node].append((number, entry))
        self.potentials: dict[int, Number] = {}
        """Once no subgraph is found: 1 at the source, 0 at the sink, and no open move leads to a lower one."""
        self._restart()

    def _column(self, move: Move) -> Row:
        outflow = {node: -amount for node, amount in move.surplus.items() if node != self.residual.sink}
        return whole(outflow | {_COST: sum(max(rate, -rate) for rate in move.rates.values())})

    def _restart(self) -> None:
        nodes = {self.residual.source, *self.entries} - {_COST}
        self.inverse: dict[int, Row] = {-1 - node: {node: 1} for node in sorted(nodes)}
        """By basic column: its row of the inverse of the basis."""
        self.duals: Row = {_COST: 1}

    def find(self) -> list[Move] | None:
        """The moves of the steepest subgraph, or None if no subgraph gains."""
        residual = self.residual
        # Only an augmentation that was chosen elsewhere can spoil the duals.
        if any(cost < 0 and residual.is_open[number] for number, cost in self._products(self.duals).items()):
            self._restart()
        while (leaving := self._leaving_column()) is not None:
            self.watch.tick("Looking for the steepest subgraph")
            row = self.inverse[leaving]
            if (entering := self._entering_column(row)) is None:
                self.potentials = {node: divide(entry, row[residual.source]) for node, entry in row.items()}
                return None
            self._pivot(leaving, entering)
        return [residual.moves[number] for number in sorted(self.inverse) if residual.source in self.inverse[number]]

    def _leaving_column(self) -> int | None:
        """The first that is negative, or positive though closed. Its value is its row's entry for the source."""
        source, is_open = self.residual.source, self.residual.is_open
        values = ((number, row[source]) for number, row in self.inverse.items() if source in row)
        return min((number for number, value in values if value < 0 or number < 0 or not is_open[number]), default=None)

    def _entering_column(self, row: Row) -> int | None:
        """The ratio test, among the open moves that bring the leaving column nearer to 0."""
        sign = 1 if row[self.residual.source] > 0 else -1
        best, best_cost, best_entry = None, 1, 0
        for number, entry in sorted(self._products(row).items()):
            if (entry := sign * entry) > 0 and self.residual.is_open[number]:
                cost = _product(self.duals, self.columns[number])
                if cost * best_entry < best_cost * entry:
                    best, best_cost, best_entry = number, cost, entry
        return best

    def _pivot(self, leaving: int, entering: int) -> None:
        column, pivot_row = self.columns[entering], self.inverse.pop(leaving)
        pivot = _product(pivot_row, column)
        for number, row in self.inverse.items():
            if not row.keys().isdisjoint(column) and (entry := _product(row, column)):
                self.inverse[number] = eliminate(row, entry, pivot_row, pivot)
        self.duals = eliminate(self.duals, _product(self.duals, column), pivot_row, pivot)
        self.inverse[entering] = pivot_row if pivot > 0 else {node: -entry for node, entry in pivot_row.items()}

    def _products(self, row: Row) -> dict[int, int]:
        """The row times each column that it meets."""
        products: dict[int, int] = defaultdict(int)
        for node, factor in row.items():
            for number, entry in self.entries[node]:
                products[number] += factor * entry
        return products


def _product(row: Row, column: Mapping[int, int]) -> int:
    return sum(row.get(node, 0) * entry for node, entry in column.items())

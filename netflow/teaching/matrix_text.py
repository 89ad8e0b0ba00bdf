"""The names in a cost matrix, and the sentences that the tableau and the Hungarian method share."""

from collections.abc import Iterable, Mapping
from itertools import count

from netflow.algorithms.kit.matrix import DUMMY, FORBIDDEN, Matrix
from netflow.model.numbers import Number, show
from netflow.model.wording import listed
from netflow.solving import bipartite
from netflow.solving.result import Result


class MatrixText:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        own = matrix.instance.network.nodes.names
        self.dummies = [line for line, node in enumerate(matrix.nodes) if node == DUMMY]
        free = (name for at in count(1) if (name := f"Dummy {at}") not in own)
        is_single = len(self.dummies) == 1 and "Dummy" not in own
        self.names = [own[node] if node != DUMMY else "Dummy" if is_single else next(free) for node in matrix.nodes]
        """By line."""

    def line(self, line: int) -> str:
        return f"{'row' if line < self.matrix.height else 'column'} {self.names[line]}"

    def lines(self, lines: Iterable[int]) -> str:
        return listed([self.line(line) for line in lines], 4, rest="other lines")

    def cell(self, cell: int) -> str:
        return " → ".join(self.names[line] for line in self.matrix.ends(cell))

    def cells(self, cells: Iterable[int], most: int = 3) -> str:
        return listed([self.cell(cell) for cell in cells], most, rest="other cells")

    def cost(self, cell: int) -> str:
        return "M" if self.matrix.arcs[cell] == FORBIDDEN else show(self.matrix.cost(cell))

    def forbidden_note(self) -> str:
        """Empty if every pair is allowed."""
        cells = [cell for cell, arc in enumerate(self.matrix.arcs) if arc == FORBIDDEN]
        return (
            f"{self.cells(cells)} {'is' if len(cells) == 1 else 'are'} not allowed. A forbidden pair gets the cost "
            f"M = {show(self.matrix.big_m)}, so dear that the method empties it if it can."
        ) * bool(cells)

    def ending(self, result: Result, shipments: Mapping[int, Number]) -> str:
        """The answer, with what the dummy lines and any forbidden pairs in use stand for."""
        if result.flows is None:
            return f"{result.summary} A forbidden pair is still in use. {result.reason}"
        rest = bipartite.remainder(result.network, result.flows)
        if self.matrix.on_forbidden(shipments):
            return f"{result.summary} A forbidden pair is still in use, so no full plan exists. {rest.blocked}"
        return result.summary if rest.who in result.summary else f"{result.summary} {rest.who}"

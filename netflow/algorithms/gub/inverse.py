"""The inverse of the working basis S1, and the updating formulas of section VI. It is never inverted afresh."""

from collections.abc import Mapping, Sequence

from netflow.model.numbers import Number, divide, simplest

Line = list[Number]


class Inverse:
    """Row i belongs to S1's i-th column, and column t to its t-th row. The cost comes first in both.

    In the formulas, ``z`` is the transformed entering column, ``pivot`` its element for the leaving slack, and ``v``
    that slack's row of S2.
    """

    def __init__(self, diagonal: Sequence[Number]) -> None:
        self.rows: list[Line] = [[x if i == j else 0 for j in range(len(diagonal))] for i, x in enumerate(diagonal)]

    def times(self, column: Sequence[Number]) -> Line:
        used = [(t, x) for t, x in enumerate(column) if x]
        return [simplest(sum(row[t] * x for t, x in used if row[t])) for row in self.rows]

    def combination(self, weights: Mapping[int, Number]) -> Line:
        """A row vector times the inverse."""
        total: Line = [0] * len(self.rows)
        for i, weight in weights.items():
            total = _plus(total, weight, self.rows[i])
        return total

    def replace_column(self, r: int, z: Line) -> None:
        """Case 1a, equation (34): multiply by the elementary column matrix."""
        new = [divide(x, z[r]) if x else 0 for x in self.rows[r]]
        self._eliminate(z, new)
        self.rows[r] = new

    def shrink(self, r: int, t: int, z: Line) -> None:
        """Case 1b: the pivot turns column t into the r-th unit vector, so both can go."""
        self.replace_column(r, z)
        del self.rows[r]
        for row in self.rows:
            del row[t]

    def grow(self, v: Mapping[int, Number], z: Line, pivot: Number) -> None:
        """Case 1c, equations (36) and (37): update, and add a border."""
        border = self._pivot_on_slack(v, z, pivot)
        self.rows.append(border)

    def replace_row(self, t: int, v: Mapping[int, Number], z: Line, pivot: Number) -> None:
        """Case 1d: equation (36) empties column t, and the eta column takes its place."""
        self._pivot_on_slack(v, z, pivot)
        for row in self.rows:
            row[t] = row[-1]
            row.pop()

    def exchange(self, i: int, v: Mapping[int, Number]) -> None:
        """Case 2a, equation (38): one row becomes a sum of rows, each with the sign 1 or -1."""
        self.rows[i] = self.combination(v)

    def _pivot_on_slack(self, v: Mapping[int, Number], z: Line, pivot: Number) -> Line:
        """Equation (36), with the eta column appended. Returns the border row (w, eta)."""
        border = [divide(-x, pivot) if x else 0 for x in (*self.combination(v), -1)]
        for row in self.rows:
            row.append(0)
        self._eliminate(z, border)
        return border

    def _eliminate(self, z: Line, pivot_row: Line) -> None:
        self.rows = [_plus(row, -x, pivot_row) for row, x in zip(self.rows, z, strict=True)]


def _plus(row: Line, factor: Number, other: Line) -> Line:
    return [simplest(a + factor * b) if b else a for a, b in zip(row, other, strict=True)] if factor else row

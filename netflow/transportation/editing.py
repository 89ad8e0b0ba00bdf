"""Changes to a cost matrix. Each gives a new one, which need not be solvable."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.model.errors import InputError
from netflow.model.numbers import Number
from netflow.transportation.matrix import check_size, margins


def with_cells(matrix: CostMatrix, cells: Mapping[tuple[int, int], Number | None]) -> CostMatrix:
    """Sets cells by (row, column). One column past the last holds the supplies, and one row past it the demands."""
    costs, (supplies, demands) = [list(row) for row in matrix.costs], map(list, margins(matrix))
    for (row, column), value in cells.items():
        if row < len(supplies) and column < len(demands):
            costs[row][column] = value
        elif row < len(supplies):
            supplies[row] = value or 0
        elif column < len(demands):
            demands[column] = value or 0
    return replace(matrix, costs=tuple(map(tuple, costs)), supplies=tuple(supplies), demands=tuple(demands), notices=())


def with_names(matrix: CostMatrix, sources: Sequence[str], sinks: Sequence[str]) -> CostMatrix:
    """Adds, removes, reorders and renames. A new row or column has no allowed pairs, and an amount of 1."""
    check_size(len(sources), len(sinks))
    rows, columns = _places(matrix.sources, sources, "row"), _places(matrix.sinks, sinks, "column")
    supplies, demands = margins(matrix)
    return CostMatrix(
        tuple(sources),
        tuple(sinks),
        tuple(tuple(None if i is None or j is None else matrix.costs[i][j] for j in columns) for i in rows),
        tuple(1 if row is None else supplies[row] for row in rows),
        tuple(1 if column is None else demands[column] for column in columns),
    )


def _places(old: Sequence[str], new: Sequence[str], kind: str) -> list[int | None]:
    """The old position of each name, or None. A new name in the place of a removed one counts as a renaming."""
    if not new:
        raise InputError(f"The matrix needs at least one {kind}. Give it a name.")
    before, kept = {name: place for place, name in enumerate(old)}, set(new)
    if len(kept) < len(new):
        twice = next(name for name in new if new.count(name) > 1)
        raise InputError(f'Two {kind}s are named "{twice}". Rename one.')
    places: list[int | None] = []
    following = 0
    for name in new:
        renamed = following if following < len(old) and old[following] not in kept and following not in places else None
        places.append(place := before.get(name, renamed))
        following = following if place is None else place + 1
    return places

"""A cost matrix as a network (Tlas's section 6), and a network as a cost matrix."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.model import limits
from netflow.model.errors import InputError, LimitError
from netflow.model.network import ArcTable, Network, NodeTable
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.vector import Mask, Vector
from netflow.solving import bipartite

MOST_CELLS = 250_000
"""The largest matrix that a page shows."""


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise LimitError(f"As a matrix it has {rows * columns:,} cells; up to {MOST_CELLS:,} are shown.")


def margins(matrix: CostMatrix) -> tuple[tuple[Number, ...], tuple[Number, ...]]:
    """The supplies and the demands. A margin that is not given is all ones."""
    return matrix.supplies or (1,) * len(matrix.sources), matrix.demands or (1,) * len(matrix.sinks)


def as_assignment(matrix: CostMatrix) -> CostMatrix:
    return replace(matrix, supplies=None, demands=None)


def told_apart(names: Iterable[str], suffix: str, taken: Iterable[str] = ()) -> list[str]:
    """Makes the names distinct, by adding the suffix to any that is taken or repeats an earlier one."""
    seen, distinct = set(taken), []
    for name in names:
        while name in seen:
            name += suffix
        seen.add(name)
        distinct.append(name)
    return distinct


def as_network(matrix: CostMatrix) -> Network:
    """The matrix as a network. Its nodes are the rows, then the columns; its arcs the allowed pairs, row by row."""
    allowed = np.array([[cost is not None for cost in row] for row in matrix.costs], dtype=bool)
    costs = Vector.of(cost for row in matrix.costs for cost in row if cost is not None)
    return network_of_pairs(matrix.sources, matrix.sinks, *margins(matrix), allowed, costs)


def network_of_pairs(
    sources: Sequence[str],
    sinks: Sequence[str],
    supplies: Sequence[Number],
    demands: Sequence[Number],
    allowed: Mask,
    costs: Vector,
) -> Network:
    """As ``as_network``. ``allowed`` is by row and column, and ``costs`` has those of the allowed pairs, row by row."""
    faults = [
        f"The {kind} of {name} is {show(amount)}. Give a finite amount, 0 or more."
        for kind, names, amounts in (("supply", sources, supplies), ("demand", sinks, demands))
        for name, amount in zip(names, amounts, strict=True)
        if not 0 <= amount < UNLIMITED
    ]
    if faults:
        raise InputError(*faults)
    rows, columns = np.nonzero(allowed)
    if len(rows) > limits.ARCS:
        raise LimitError(f"The matrix has {len(rows):,} allowed pairs; the limit is {limits.ARCS:,}.")
    sources = told_apart(sources, " (from)")
    names = (*sources, *told_apart(sinks, " (to)", sources))
    nodes = NodeTable.of(names, supply=Vector.join(Vector.of(supplies), -Vector.of(demands)))
    return Network(nodes, ArcTable.of(names, rows, columns + len(sources), cost=costs))


def of_network(network: Network) -> CostMatrix:
    """The network as a matrix. Raises InputError, with the reason, if it is not a transportation problem."""
    arcs, nodes = network.arcs, network.nodes
    if complaint := bipartite.obstacle(network) or bipartite.repeated_pair(network):
        raise InputError(f"It is no matrix: {complaint}.")
    is_row = bipartite.supplying(network)
    rows, columns = np.flatnonzero(is_row), np.flatnonzero(~is_row)
    check_size(len(rows), len(columns))
    place = np.where(is_row, is_row.cumsum(), (~is_row).cumsum()) - 1
    costs: list[list[Number | None]] = [[None] * len(columns) for _ in rows]
    notices = [] if arcs.capacity.unlimited.all() else ["The capacities are left out, as none of them can bind."]
    for row, column, cost in zip(place[arcs.tail].tolist(), place[arcs.head].tolist(), arcs.cost, strict=True):
        costs[row][column] = cost
    stated = nodes.supply.any()
    return CostMatrix(
        tuple(nodes.names[node] for node in rows),
        tuple(nodes.names[node] for node in columns),
        tuple(map(tuple, costs)),
        tuple(nodes.supply.take(rows)) if stated else None,
        tuple(-nodes.supply.take(columns)) if stated else None,
        tuple(notices),
    )

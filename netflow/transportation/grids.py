"""A cost matrix and its solution as tables for display, with totals at the edges. The first column names the rows."""

from collections.abc import Iterable, Sequence
from typing import Any

from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.model.numbers import Number
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.transportation.matrix import told_apart
from netflow.transportation.shipment import Shipment

Margins = dict[str, Sequence[Any]]


def _grid(matrix: CostMatrix, cells: Sequence[Sequence[Any]], right: Margins, below: Margins) -> Table:
    corner, *headers = told_apart(["from/to", *matrix.sinks, *right], " ")
    columns = [
        [*column, *(margin[at] for margin in below.values())] for at, column in enumerate(zip(*cells, strict=True))
    ]
    columns += [[*margin, *[None] * len(below)] for margin in right.values()]
    return {corner: [*matrix.sources, *below], **dict(zip(headers, columns, strict=True))}


def _spread(shipment: Shipment, by_arc: Iterable[Number]) -> list[list[Number | None]]:
    cells: list[list[Number | None]] = [[None] * len(shipment.matrix.sinks) for _ in shipment.matrix.sources]
    for row, column, value in zip(*shipment.cells, by_arc, strict=True):
        cells[row][column] = value
    return cells


def _margins(shipment: Shipment, by_node: Vector | None, right: str, below: str) -> tuple[Margins, Margins]:
    height = len(shipment.matrix.sources)
    return ({}, {}) if by_node is None else ({right: by_node[:height]}, {below: by_node[height:]})


def costs(matrix: CostMatrix) -> Table:
    """The costs, supplies and demands, in the layout that ``read_matrix`` reads back."""
    right: Margins = {"Supply": matrix.supplies} if matrix.supplies else {}
    return _grid(matrix, matrix.costs, right, {"Demand": matrix.demands} if matrix.demands else {})


def plan(shipment: Shipment) -> Table:
    """The flows, with any supply left over or demand unmet, and the dual prices."""
    rests = _margins(shipment, shipment.remainder.amounts, "Left over", "Short")
    right, below = (rest if any(map(any, rest.values())) else {} for rest in rests)
    row_prices, column_prices = _margins(shipment, shipment.prices, "Price", "Price")
    return _grid(shipment.matrix, _spread(shipment, shipment.flows), right | row_prices, below | column_prices)


def reduced_costs(shipment: Shipment) -> Table | None:
    if (reduced := shipment.reduced_costs) is None:
        return None
    return _grid(shipment.matrix, _spread(shipment, reduced), *_margins(shipment, shipment.prices, "Price", "Price"))


def pairs(shipment: Shipment) -> Table:
    matrix, used = shipment.matrix, shipment.used
    rows, columns = (places[used] for places in shipment.cells)
    flows, unit_costs = shipment.flows.take(used), shipment.network.arcs.cost.take(used)
    return {
        "from": [matrix.sources[row] for row in rows],
        "to": [matrix.sinks[column] for column in columns],
        "flow": flows,
        "per_unit": unit_costs,
        "total": flows * unit_costs,
    }

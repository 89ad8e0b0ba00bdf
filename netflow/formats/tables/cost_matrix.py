"""A cost matrix on its own, for the transportation and assignment problems."""

from dataclasses import dataclass, replace

import numpy as np

from netflow.formats.report import ImportReport
from netflow.formats.tables import cells, matrix
from netflow.formats.tables.cells import Table
from netflow.formats.tables.matching import set_keys
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import is_numeric
from netflow.model.numbers import Number


@dataclass(frozen=True)
class CostMatrix:
    """Sources are the rows, whichever way round it was written. A source and a sink may have the same name."""

    sources: tuple[str, ...]
    sinks: tuple[str, ...]
    costs: tuple[tuple[Number | None, ...], ...]
    """None for a forbidden pair."""
    supplies: tuple[Number, ...] | None
    """None if the matrix has no such margin."""
    demands: tuple[Number, ...] | None
    notices: tuple[str, ...] = ()


def read(table: Table, report: ImportReport) -> CostMatrix:
    set_keys(reading := TableReading(_labelled(table), report, "matrix"), (), frozenset(), ())
    unfolded = matrix.unfold(reading, apart=True)
    sides = {"supply": unfolded.sources, "demand": unfolded.sinks}
    report.readings = [unfolded.arcs, *sides.values()]
    if not all(map(len, sides.values())):
        report.refuse(table.fault("There is no matrix. It needs names along the top and down the side, and costs."))
    margins = [_margin(side, field) for field, side in sides.items()]
    values = unfolded.arcs.numbers("cost")
    report.raise_faults()
    sources, sinks = ({name: i for i, name in enumerate(cells.texts(side["node"]))} for side in sides.values())
    costs: list[list[Number | None]] = [[None] * len(sinks) for _ in sources]
    pairs = zip(
        cells.texts(unfolded.arcs["from"]), cells.texts(unfolded.arcs["to"]), values, values.unlimited, strict=True
    )
    for source, sink, cost, forbidden in pairs:
        costs[sources[source]][sinks[sink]] = None if forbidden else cost
    return CostMatrix(
        tuple(sources), tuple(sinks), tuple(map(tuple, costs)), margins[0], margins[1], tuple(report.notices)
    )


def _margin(side: TableReading, field: str) -> tuple[Number, ...] | None:
    if not side.filled(field).any():
        return None
    amounts = side.numbers(field)
    side.reject((amounts < 0) | amounts.unlimited, field, f"A {field} must be finite and 0 or more. Correct it.")
    side.mention(~side.filled(field), field, f"No {field} is given, so it is 0.")
    return tuple(amounts)


def _labelled(table: Table) -> Table:
    """A block of bare numbers gets the names "source 1" and "sink 1"."""
    if table.header_row is not None or table.body.typed:
        return table
    columns = table.body.columns
    if all(is_numeric(text) for text in cells.texts(columns[0]) if any(map(str.isalnum, text))):
        columns = (cells.of(f"source {row}" for row in np.arange(len(table)) + 1), *columns)
    headers = ("from/to", *(f"sink {place}" for place in range(1, len(columns))))
    return replace(table, headers=headers, body=replace(table.body, columns=columns))

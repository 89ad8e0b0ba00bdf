"""Exchange with pandas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from netflow.formats import tabulation
from netflow.formats.report import Report
from netflow.formats.spreadsheets import nearest_if_exact
from netflow.formats.tables import assembly, cells, layout, recognition, values
from netflow.formats.tables.cells import Cells, Table
from netflow.formats.tables.margins import Shape
from netflow.formats.tables.matching import candidates
from netflow.formats.tables.reading import Reading
from netflow.formats.tabulation import Cell, Columns
from netflow.model.errors import InputError
from netflow.model.network import Network


class Frames(NamedTuple):
    """A network's tables. ``from_pandas(*frames)`` gives the network back."""

    arcs: pd.DataFrame
    nodes: pd.DataFrame
    commodities: pd.DataFrame | None


def _cells(column: pd.Series[Any]) -> Cells:
    if column.dtype.kind in "iuf" or isinstance(column.dtype, pd.StringDtype):
        texts = pc.fill_null(pa.array(column, from_pandas=True).cast(pa.string()), "")
        return cells.trimmed(texts.combine_chunks() if isinstance(texts, pa.ChunkedArray) else texts)
    present = zip(column.array, column.notna(), strict=True)
    return cells.trimmed(cells.of(values.as_text(value) if given else "" for value, given in present))


def as_table(name: str, frame: pd.DataFrame, *, labelled: bool = False) -> Table:
    """The index becomes the first columns if it has names or text, or if the rows are known to be ``labelled``."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The {name} must be a pandas DataFrame, not a {type(frame).__name__}.")
    columns: list[tuple[object, pd.Series[Any]]] = [
        (header, frame.iloc[:, place]) for place, header in enumerate(frame.columns)
    ]
    index = frame.index
    if labelled or any(level is not None for level in index.names) or index.dtype.kind not in "iu":
        levels = [(level, pd.Series(index.get_level_values(place))) for place, level in enumerate(index.names)]
        columns = [level for level in levels if level[0] is None or level[0] not in frame.columns] + columns
    written = [values.as_text(header).strip() or f"column {place + 1}" for place, (header, _) in enumerate(columns)]
    table = values.table(name, dict(zip(layout.distinct(written), (_cells(c) for _, c in columns), strict=True)))
    return table.keep(table.body.counts() > 0)


def as_matrix(frame: pd.DataFrame) -> Table:
    table = as_table("matrix", frame)
    unlabelled = len(table.headers) == frame.shape[1] > 0 and (frame.iloc[:, 0].dtype.kind in "iuf")
    return as_table("matrix", frame, labelled=True) if unlabelled else table


def read(arcs: pd.DataFrame, nodes: pd.DataFrame | None, commodities: pd.DataFrame | None, report: Report) -> Network:
    readings = [Reading(as_table("arcs", arcs), report)]
    if not Shape(readings[0].table).has_margins():
        readings[0].kind = "arcs"
    if nodes is not None:
        reading = Reading(as_table("nodes", nodes), report, "nodes")
        if "node" not in candidates(reading) and all(
            map(reading.holds_numbers, filter(reading.sample, reading.table.headers))
        ):
            reading.table = as_table("nodes", nodes, labelled=True)
        readings.append(reading)
    if commodities is not None:
        reading = Reading(as_table("commodities", commodities), report)
        reading.kind = "commodities" if {"from", "to"} <= candidates(reading).keys() else "nodes"
        readings.append(reading)
    recognition.recognise(readings, report)
    return assembly.assemble(readings, report)


def _column(column: Sequence[Cell]) -> pd.Series[Any]:
    """Floats where they read back exactly. A column with a number such as 1/3 keeps its Fractions."""
    if any(isinstance(cell, str) for cell in column):
        return pd.Series(list(column))
    near: dict[Cell, int | float | None] = {
        cell: nearest_if_exact(cell) for cell in set(column) if cell is not None and not isinstance(cell, str)
    }
    narrow = all(value is not None and (isinstance(value, float) or abs(value) < 2**53) for value in near.values())
    if not narrow:
        return pd.Series(list(column), dtype=object)
    numbers: list[Any] = [near.get(cell, float("nan")) for cell in column]
    return pd.Series(numbers)


def _frame(table: Columns) -> pd.DataFrame:
    return pd.DataFrame({header: _column(column) for header, column in table.items()})


def frames(network: Network) -> Frames:
    tables = tabulation.tables(network)
    arcs = tables["arcs"]
    if costs := tables.get("costs"):
        # A commodity's own costs are further rows of the arc table.
        costs[tabulation.cost_header("cost", network.cost_name)] = costs.pop("cost")
        above, below = [None] * len(network.arcs), [None] * len(costs["arc"])
        arcs = {header: [*arcs.get(header, above), *costs.get(header, below)] for header in arcs | costs}
    commodities = _frame(tables["commodities"]) if network.commodities else None
    return Frames(_frame(arcs), _frame(tables["nodes"]), commodities)

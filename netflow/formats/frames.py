"""Exchange with pandas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from netflow.formats import label_columns, tabulation
from netflow.formats.report import ImportReport
from netflow.formats.spreadsheets import nearest_if_exact
from netflow.formats.tables import assembly, cells, layout, recognition, values
from netflow.formats.tables.cells import Cells, Table
from netflow.formats.tables.matching import candidates
from netflow.formats.tables.reading import TableReading
from netflow.formats.tabulation import AMOUNT_HEADERS, Cell, Columns
from netflow.model.errors import InputError
from netflow.model.network import Network
from netflow.model.node_keys import NODE_COLUMNS, NodeKeys, keys_of, with_keys


class Frames(NamedTuple):
    """A network's tables. ``from_pandas(*frames)`` gives the network back.

    The amounts are rows of ``commodities``, after the commodities' own, so that there are always three tables.
    """

    arcs: pd.DataFrame
    nodes: pd.DataFrame
    commodities: pd.DataFrame | None


def _cells(column: pd.Series[Any]) -> Cells:
    if column.dtype.kind in "iuf" or isinstance(column.dtype, pd.StringDtype):
        texts = pc.fill_null(pa.array(column, from_pandas=True).cast(pa.string()), "")
        return cells.trimmed(texts.combine_chunks() if isinstance(texts, pa.ChunkedArray) else texts)
    present = zip(column.array, column.notna(), strict=True)
    return cells.trimmed(cells.of(values.as_text(value) if given else "" for value, given in present))


def _columns(frame: pd.DataFrame, labelled: bool) -> dict[str, pd.Series[Any]]:
    """The index becomes the first columns if it has names or text, or if the rows are known to be ``labelled``."""
    columns: list[tuple[object, pd.Series[Any]]] = [
        (header, frame.iloc[:, place]) for place, header in enumerate(frame.columns)
    ]
    index = frame.index
    if labelled or any(level is not None for level in index.names) or index.dtype.kind not in "iu":
        levels = [(level, pd.Series(index.get_level_values(place))) for place, level in enumerate(index.names)]
        columns = [level for level in levels if level[0] is None or level[0] not in frame.columns] + columns
    written = [values.as_text(header).strip() or f"column {place + 1}" for place, (header, _) in enumerate(columns)]
    return dict(zip(layout.distinct(written), (column for _, column in columns), strict=True))


def as_table(name: str, frame: pd.DataFrame, *, labelled: bool = False) -> Table:
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"The {name} must be a pandas DataFrame, not a {type(frame).__name__}.")
    table = values.table(name, {header: _cells(column) for header, column in _columns(frame, labelled).items()})
    return table.keep(table.body.counts() > 0)


def as_matrix(frame: pd.DataFrame) -> Table:
    table = as_table("matrix", frame)
    unlabelled = len(table.headers) == frame.shape[1] > 0 and (frame.iloc[:, 0].dtype.kind in "iuf")
    return as_table("matrix", frame, labelled=True) if unlabelled else table


def read(
    arcs: pd.DataFrame,
    nodes: pd.DataFrame | None,
    commodities: pd.DataFrame | None,
    amounts: pd.DataFrame | None,
    report: ImportReport,
) -> Network:
    about: dict[str, Any] = {}
    if amounts is None and commodities is not None and _is_amount_table(commodities):
        commodities, amounts = _parted(commodities)
    if amounts is not None and _is_amount_table(amounts):
        amounts, about = _plain_amounts(amounts)
    readings = [TableReading(as_table("arcs", arcs), report)]
    if not readings[0].matrix.has_margins:
        readings[0].kind = "arcs"
    if nodes is not None:
        reading = TableReading(as_table("nodes", nodes), report, "nodes")
        if "node" not in candidates(reading) and all(
            map(reading.holds_numbers, filter(reading.sample, reading.table.headers))
        ):
            reading.table = as_table("nodes", nodes, labelled=True)
        readings.append(reading)
    if commodities is not None:
        reading = TableReading(as_table("commodities", commodities), report)
        reading.kind = "commodities" if {"from", "to"} <= candidates(reading).keys() else "nodes"
        readings.append(reading)
    if amounts is not None:
        readings.append(TableReading(as_table("amounts", amounts), report, "nodes"))
    recognition.recognise(readings, report)
    given = [frame for frame in (arcs, nodes, commodities, amounts) if frame is not None]
    named = [pair for reading, frame in zip(readings, given, strict=True) for pair in _node_keys(reading, frame)]
    network = assembly.assemble(readings, report)
    return replace(network, node_keys=keys_of(pair for pair in named if pair[0] in network.nodes.index), **about)


def _is_amount_table(frame: object) -> bool:
    """Whether it has the columns that ``frames`` gives the amounts."""
    return isinstance(frame, pd.DataFrame) and frame.columns.is_unique and {*AMOUNT_HEADERS} <= {*frame.columns}


def _parted(frame: pd.DataFrame) -> tuple[pd.DataFrame | None, pd.DataFrame]:
    """The commodities' own rows, which have a role and no period or demand; and the amounts."""
    if "role" not in frame:
        return None, frame
    own = frame["role"].notna()
    if not own.any() or frame.loc[own, ["period", "demand"]].notna().any(axis=None):
        return None, frame
    return frame[own].dropna(axis=1, how="all"), frame[~own].drop(columns="role")


def _plain_amounts(frame: pd.DataFrame) -> tuple[pd.DataFrame | None, dict[str, Any]]:
    """With numbered periods and with penalties; and the period names and ``sells`` that this takes out of it."""
    about: dict[str, Any] = {}
    if "price" in frame and "penalty" not in frame:
        frame, about["sells"] = frame.rename(columns={"price": "penalty"}), True
    if isinstance(frame["period"].dtype, pd.CategoricalDtype) and frame["period"].cat.ordered:
        periods = list(frame["period"].cat.categories)
        if names := tuple(takewhile(lambda period: isinstance(period, str), periods)):
            numbered = frame["period"].cat.rename_categories([*range(len(names)), *periods[len(names) :]])
            frame, about["period_names"] = frame.assign(period=numbered), names
    return frame if len(frame) else None, about


def _node_keys(reading: TableReading, frame: pd.DataFrame) -> Iterator[tuple[str, object]]:
    """Each value that was read as a node, with the name that it got. A matrix has them along its top and its side."""
    columns = _columns(frame, labelled=len(reading.table.headers) > frame.shape[1])
    if reading.kind == "matrix":
        found = [next(iter(columns.values())), pd.Series(list(frame.columns), dtype=object)]
    else:
        found = [columns[header] for field in NODE_COLUMNS if (header := reading.fields.get(field, "")) in columns]
    for column in found:
        distinct = column if column.dtype == object else column.drop_duplicates()
        yield from zip(cells.texts(_cells(distinct)), distinct.tolist(), strict=True)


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


def _frame(table: Columns, labels: NodeKeys) -> pd.DataFrame:
    columns: dict[str, Any] = {header: _column(column) for header, column in table.items()}
    return pd.DataFrame(with_keys(columns, labels))


def frames(network: Network, labels: NodeKeys) -> Frames:
    tables = label_columns.added(network, tabulation.tables(network))
    arcs = tables["arcs"]
    if costs := tables.get("costs"):
        # A commodity's own costs are further rows of the arc table.
        costs[tabulation.cost_header("cost", network.cost_name)] = costs.pop("cost")
        arcs = _stacked(arcs, costs)
    third = _frame(tables["commodities"], labels) if "commodities" in tables else None
    if network.amounts or network.period_names or network.sells:
        third = _amount_frame(network, tables.get("commodities", {}), labels)
    return Frames(_frame(arcs, labels), _frame(tables["nodes"], labels), third)


def _stacked(upper: Columns, lower: Columns) -> dict[str, list[Cell]]:
    above, below = ([None] * max(map(len, table.values()), default=0) for table in (upper, lower))
    return {header: [*upper.get(header, above), *lower.get(header, below)] for header in {**upper, **lower}}


def _amount_frame(network: Network, commodities: Columns, labels: NodeKeys) -> pd.DataFrame:
    """Named periods are ordered categories, which keep any names, used or not. Periods after those are numbers."""
    table, names = _stacked(commodities, tabulation.amount_table(network)), network.period_names
    frame = _frame(table, labels)
    if not names:
        return frame.astype({"period": "Int64"})
    later = sorted({t for t in table["period"] if isinstance(t, int) and t >= len(names)})
    periods = [names[t] if isinstance(t, int) and t < len(names) else t for t in table["period"]]
    return frame.assign(period=pd.Categorical(periods, [*names, *later], ordered=True))

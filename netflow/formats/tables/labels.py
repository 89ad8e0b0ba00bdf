"""The columns that are no field, as the labels of the network's nodes and arcs."""

import numpy as np

from netflow.formats.report import LABEL_MARK
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.reading import TableReading
from netflow.model import limits
from netflow.model.labels import LabelColumns, Texts
from netflow.model.vector import Indices


def _texts(column: Cells) -> Texts:
    distinct, codes = cells.coded(column)
    return np.array(cells.texts(distinct), dtype=object)[codes]


def _titles(tables: list[TableReading]) -> dict[str, str]:
    """Each header to the label that it is. Mode in one table and mode in another are one label."""
    titles: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for reading in tables:
        for header in reading.labels:
            own = header.removeprefix(LABEL_MARK)
            title = spellings.setdefault(own.casefold(), own)
            titles[header] = own if {title, LABEL_MARK + title} & {*reading.labels} else title
    kept = set(list(dict.fromkeys(titles.values()))[: limits.LABELS])
    if len(kept) < len({*titles.values()}):
        tables[0].report.inform(f"Only the first {limits.LABELS} labels are kept.")
    return {header: title for header, title in titles.items() if title in kept}


def of_arcs(tables: list[TableReading]) -> LabelColumns:
    titles = _titles(tables)
    parts = ({titles[h]: _texts(reading.table[h]) for h in reading.labels if h in titles} for reading in tables)
    return LabelColumns.join([(LabelColumns(part), len(reading)) for part, reading in zip(parts, tables, strict=True)])


def of_nodes(tables: list[TableReading], codes: list[Indices], count: int) -> LabelColumns:
    """``codes`` has, for each table, the node of each row. Where tables differ, the first counts."""
    titles, found = _titles(tables), dict[str, Texts]()
    for reading, nodes in zip(tables, codes, strict=True):
        for header in (header for header in reading.labels if header in titles):
            column = found.setdefault(titles[header], np.full(count, "", dtype=object))
            rows = np.flatnonzero(cells.filled(reading.table[header]) & (column[nodes] == ""))[::-1]
            column[nodes[rows]] = _texts(reading.table[header])[rows]
    return LabelColumns(found)

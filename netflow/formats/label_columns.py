"""A network's labels as columns to write, under headers that are read back as labels."""

import re
from collections.abc import Collection

from netflow.formats.report import LABEL_MARK, ImportReport
from netflow.formats.tabulation import Cell, Tables
from netflow.model.errors import InputError
from netflow.model.labels import LabelColumns, Texts
from netflow.model.messages import Message
from netflow.model.network import Network
from netflow.model.numbers import parse

_TAKEN = re.compile(r"(?i)label: .*|pos|mirror|key|u_for_edge|v_for_edge|column \d+|Unnamed: \d+|\s*")
"""Names that have a meaning in a graph, or that stand for no header."""
_PLAIN_NUMBER = re.compile(r"(?!-0$|-?0\.0000)-?(0|[1-9]\d{0,8})(\.\d{0,5}[1-9])?")
"""One that every format writes and reads back as the same text."""


def added(network: Network, tables: Tables) -> Tables:
    """The tables, with the labels after the columns of "arcs" and "nodes".

    A label keeps its own header if reading then takes it for a label with no doubt. The others get the mark.
    """
    labels = {"arcs": network.arcs.labels, "nodes": network.nodes.labels}
    if not any(labels.values()):
        return tables
    plain = _read_as_labels(network)
    return tables | {kind: tables[kind] | _columns(labels[kind], plain.get(kind, ())) for kind in labels}


def _read_as_labels(network: Network) -> dict[str, list[str]]:
    """For arcs and for nodes, the headers that the reader keeps without a guess, when it is tried on them."""
    from netflow.formats.tables import cells, recognition, values
    from netflow.formats.tables.reading import TableReading
    from netflow.formats.tables.vocabulary import field_of

    arcs, names, report = network.arcs, cells.of(network.nodes.names), ImportReport()
    keys = {
        "arcs": {"from": cells.take(names, arcs.tail), "to": cells.take(names, arcs.head)},
        "nodes": {"node": names},
    }
    readings = []
    for kind, labels in (("arcs", arcs.labels), ("nodes", network.nodes.labels)):
        tried = (h for h in labels if not (field_of(h) or field_of(h, kind) or _TAKEN.fullmatch(h)))
        table = values.table(kind, keys[kind] | {header: cells.of(labels[header]) for header in tried})
        readings.append(TableReading(table, report, kind, declared=True))
    try:
        recognition.recognise(readings, report)
    except InputError:
        return {}
    doubted = {said.column for said in (*report.faults, *report.notices) if isinstance(said, Message)}
    return {r.table.name: [h for h in r.labels if not r.guessed.get(h) and h not in doubted] for r in readings}


def _columns(labels: LabelColumns, plain: Collection[str]) -> dict[str, list[Cell]]:
    return {header if header in plain else LABEL_MARK + header: _cells(texts) for header, texts in labels.items()}


def _cells(texts: Texts) -> list[Cell]:
    """A column of numbers is written as numbers, so that a spreadsheet or pandas can compute with it."""
    distinct = set(texts) - {""}
    is_numeric = all(map(_PLAIN_NUMBER.fullmatch, distinct))
    values: dict[str, Cell] = {text: parse(text) if is_numeric else text for text in distinct}
    return list(map(values.get, texts))

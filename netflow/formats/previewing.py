"""The import preview's data: how each table and column would be read, even if the files have faults."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from netflow.formats.importing import Importer
from netflow.formats.report import LABEL, Choices, ImportReport
from netflow.formats.sources import Source
from netflow.model.errors import InputError
from netflow.model.messages import Kind, Message
from netflow.model.network import Network
from netflow.model.reading import ColumnUse, Reading, TableUse, Use

if TYPE_CHECKING:
    from netflow.formats.tables.reading import TableReading

SAMPLE_ROWS = 8
SHOWN_COLUMNS = 60


@dataclass(frozen=True)
class TablePreview:
    name: str
    """What choices call it."""
    file: str
    sheet: str | None
    kind: str
    """One of ``kinds``."""
    reason: str
    """Why it is of that kind. Completes "because ..."."""
    kinds: tuple[str, ...]
    """Empty for lanes that were made from positions."""
    fields: tuple[str, ...]
    """Those that a column of this kind of table can be given. A matrix has none."""
    formula_fields: tuple[str, ...]
    """Those that a formula can compute. In a matrix, the name cost in a formula stands for the cells."""
    columns: tuple[ColumnUse, ...]
    """The file's columns, then those that were made, such as formulas."""
    header_row: int | None
    row_count: int
    sample: tuple[tuple[str, ...], ...]
    """The first rows, with a cell for each of ``columns``."""
    is_placed: bool
    """Whether it has nodes with positions, so that it can be connected."""

    def read_as(self, kind: str) -> Choices:
        return Choices(tables={self.name: kind})

    def assign(self, header: str, field: str | None) -> Choices:
        """The choice that gives a field to a column or a formula. With None, a column is a label and a formula goes."""
        computed = [column.field for column in self.columns if column.use is Use.FORMULA and column.header == header]
        dropped = {f"{self.name}:{old}": "" for old in computed}
        return Choices(dropped if computed and not field else dropped | {f"{self.name}:{field or LABEL}": header})


@dataclass(frozen=True)
class Preview:
    network: Network | None
    """None if there are faults."""
    tables: tuple[TablePreview, ...]
    """Empty for DIMACS and JSON, which leave nothing to choose."""
    questions: tuple[Message, ...]
    """The faults and notices whose remedies are answers to choose from, the likeliest first."""
    faults: tuple[Message, ...]
    notices: tuple[str, ...]
    reading: Reading | None = None
    """``reading_file.dumps`` makes its file, and ``reading_file.read`` gives it back for ``Choices.reading``."""


def read_with(importer: Importer, sources: Sequence[Source], replacing: Network | None) -> Network:
    if replacing is None:
        return importer.network(sources)
    from netflow.formats.replacing import replaced

    return replaced(replacing, sources, importer)


def preview(*sources: Source, choices: Choices | None = None, replacing: Network | None = None) -> Preview:
    """Read as ``read(*sources, **choices.keywords(), replacing=replacing)`` does, but report instead of raising.

    To act on an answer or on a changed column, call again with ``choices | Choices(**remedy.options)``.
    """
    attempt = Importer(report := ImportReport(choices or Choices()))
    network, faults = None, tuple[Message, ...]()
    try:
        network = read_with(attempt, sources, replacing)
    except InputError as error:
        faults = error.faults
    notices = tuple(report.notices) if network is None else network.notices
    said = dict.fromkeys([*notices, *faults])
    questions = tuple(message for message in said if isinstance(message, Message) and message.kind is Kind.QUESTION)
    uses = attempt.reading.tables if attempt.reading else _uses(attempt)
    tables = tuple(map(_table, attempt.readings, uses))
    return Preview(network, tables, questions, faults, notices, attempt.reading)


def _uses(attempt: Importer) -> tuple[TableUse, ...]:
    """Of a graph's tables of edges and nodes."""
    from netflow.formats.tables.remembering import described

    return described(attempt.readings, attempt.report.choices).tables


def _table(reading: TableReading, use: TableUse) -> TablePreview:
    from netflow.formats.tables import cells
    from netflow.formats.tables.reading import TEXT_FIELDS
    from netflow.formats.tables.vocabulary import FIELDS, KINDS, has_positions

    table = reading.written or reading.table
    columns = (*use.columns[:SHOWN_COLUMNS], *(c for c in use.columns[SHOWN_COLUMNS:] if c.use is Use.FORMULA))
    computed = {formula: header for header, formula in reading.formulas.items()}
    headers = [computed.get(column.header, column.header) for column in columns]
    rows = range(min(len(table), SAMPLE_ROWS))
    texts = (tuple(cells.text(table[h], row) if h in table.headers else "" for h in headers) for row in rows)
    fields = FIELDS.get(reading.kind, ())
    return TablePreview(
        name=table.name,
        file=table.body.file,
        sheet=table.body.sheet,
        kind=use.kind,
        reason=use.reason,
        kinds=() if use.connects else KINDS,
        fields=fields,
        formula_fields=("cost",) if use.kind == "matrix" else tuple(f for f in fields if f not in TEXT_FIELDS),
        columns=columns,
        header_row=table.header_row,
        row_count=len(table),
        sample=tuple(tuple("(error)" if text.startswith(cells.FAILED) else text for text in row) for row in texts),
        is_placed=has_positions(reading.fields),
    )

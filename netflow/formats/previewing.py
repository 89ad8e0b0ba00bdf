"""The import preview's data: how each table and column would be read, even if the files have faults."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from netflow.formats.importing import Importer
from netflow.formats.report import Choices, ImportReport
from netflow.formats.sources import Source
from netflow.model.errors import InputError
from netflow.model.messages import Kind, Message
from netflow.model.network import Network

if TYPE_CHECKING:
    from netflow.formats.tables.reading import TableReading

SAMPLE_ROWS = 8
SHOWN_COLUMNS = 60


@dataclass(frozen=True)
class ColumnPreview:
    header: str
    field: str | None
    """None if it is ignored. In a matrix, each column of costs has the field "cost"."""
    reason: str
    """Completes "because ..."."""


@dataclass(frozen=True)
class TablePreview:
    name: str
    file: str
    sheet: str | None
    kind: str
    """One of ``kinds``."""
    kinds: tuple[str, ...]
    fields: tuple[str, ...]
    """Those that a column of this kind of table can be given. A matrix has none."""
    columns: tuple[ColumnPreview, ...]
    header_row: int | None
    row_count: int
    sample: tuple[tuple[str, ...], ...]

    def read_as(self, kind: str) -> Choices:
        return Choices(tables={self.name: kind})

    def assign(self, header: str, field: str | None) -> Choices:
        """The choice that gives a column that field, or has it ignored."""
        from netflow.formats.tables.vocabulary import field_of

        if field:
            return Choices({f"{self.name}:{field}": header})
        held = {column.field: column.header for column in self.columns}
        denied = [
            name
            for name in self.fields
            if held.get(name, header if name == field_of(header, self.kind) else None) == header
        ]
        return Choices({f"{self.name}:{name}": "" for name in denied})


@dataclass(frozen=True)
class Preview:
    network: Network | None
    """None if there are faults."""
    tables: tuple[TablePreview, ...]
    """Empty for DIMACS and JSON, which leave nothing to choose."""
    questions: tuple[Message, ...]
    """The faults and notices whose remedies are answers to choose from."""
    faults: tuple[Message, ...]
    notices: tuple[str, ...]


def preview(*sources: Source, choices: Choices | None = None) -> Preview:
    """Read as ``read(*sources, **choices.keywords())`` does, but report instead of raising.

    To act on an answer or on a changed column, call again with ``choices | Choices(**remedy.options)``.
    """
    attempt = Importer(report := ImportReport(choices or Choices()))
    network, faults = None, tuple[Message, ...]()
    try:
        network = attempt.network(sources)
    except InputError as error:
        faults = error.faults
    said = dict.fromkeys([*report.notices, *report.faults, *faults])
    questions = tuple(message for message in said if isinstance(message, Message) and message.kind is Kind.QUESTION)
    return Preview(network, tuple(map(_table, attempt.readings)), questions, faults, tuple(report.notices))


def _table(reading: TableReading) -> TablePreview:
    from netflow.formats.tables.vocabulary import FIELDS, KINDS

    table, body = reading.table, reading.table.body
    reasons = reading.reasons
    if reading.kind == "matrix" and not reasons:  # Another table's fault came before it was unfolded.
        reasons = dict.fromkeys(table.headers, "it is a part of the matrix")
    fields = dict.fromkeys(reasons if reading.kind == "matrix" else (), "cost")
    fields |= {header: field for field, header in reading.fields.items()}
    columns = tuple(
        ColumnPreview(header, fields.get(header), reasons.get(header, "it is not read"))
        for header in table.headers[:SHOWN_COLUMNS]
    )
    sample = tuple(tuple(body.row(row)[:SHOWN_COLUMNS]) for row in range(min(len(table), SAMPLE_ROWS)))
    allowed = FIELDS.get(reading.kind, ())
    return TablePreview(
        table.name, body.file, body.sheet, reading.kind, KINDS, allowed, columns, table.header_row, len(table), sample
    )

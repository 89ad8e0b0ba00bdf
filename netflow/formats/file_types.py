"""Recognising a file's type by its content, and reading what it holds: tables, or a whole network."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from netflow.formats import archives, dimacs, document, free_text, sources
from netflow.formats.report import ImportReport
from netflow.formats.sources import Upload, not_readable, refusal
from netflow.model.messages import Message
from netflow.model.network import Network
from netflow.model.validation import flaws

if TYPE_CHECKING:
    from netflow.formats.tables.cells import Table
    from netflow.formats.tables.reading import TableReading

_XML = re.compile(rb"\s*<([?!]|graphml|html|table)", re.IGNORECASE)
_GML = re.compile(
    rb'(?:\s++|#[^\n]*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++)){0,200}+graph\s*+\[\s*+(?:#|\]|\w++[\s\["])'
)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def contents(upload: Upload, report: ImportReport, readings: list[TableReading]) -> Network | list[Table]:
    """What one file holds. A graph adds its tables of edges and nodes to ``readings``, for a preview."""
    name = upload.name
    if _is_workbook(upload) or _is_parquet(upload):
        return tables_in(upload, report)
    if _XML.match(upload.data):
        return _graphml(upload, report, readings)
    if _XML.match(data := sources.as_utf8(upload, report)):
        return _graphml(Upload(name, re.sub(rb"\A\s*<\?xml[^>]*>", b"", data)), report, readings)
    if document.is_json(data):
        network = document.loads(name, data, report)
        for flaw in flaws(network)[:5]:
            report.inform(Message(f"The network is unfinished. {flaw.message}", name))
        return network
    if _GML.match(data):
        from netflow.formats import gml

        return gml.loads(name, data, report, readings)
    if dimacs.is_dimacs(data):
        return dimacs.loads(name, data, report)
    return tables_in(upload, report, data)


def _is_workbook(upload: Upload) -> bool:
    return archives.is_zip(upload) or upload.data.startswith(_OLD_OFFICE)


def _is_parquet(upload: Upload) -> bool:
    """A text might start with the same letters, but has no zero byte."""
    return upload.data.startswith((b"PAR1", b"PARE")) and b"\0" in upload.data


def _graphml(upload: Upload, report: ImportReport, readings: list[TableReading]) -> Network:
    from netflow.formats import graphml

    return graphml.loads(upload, report, readings)


def tables_in(upload: Upload, report: ImportReport, text: bytes | None = None) -> list[Table]:
    """The tables of a workbook, a Parquet file or a text file. ``text`` is the last as UTF-8, if that is at hand."""
    from netflow.formats.tables import delimited, layout

    if _is_parquet(upload):
        from netflow.formats import parquet

        return [parquet.table(upload, report)]
    if _is_workbook(upload):
        from netflow.formats.tables import sheets

        grids = sheets.grids(upload, report)
    else:
        if kind := free_text.kind_of(text := text or sources.as_utf8(upload, report)):
            raise not_readable(upload.name, kind)
        grids = [delimited.grid(upload.name, text)]
    if not (found := [table for grid in grids for table in layout.tables(delimited.resplit(grid), report)]):
        raise refusal(upload.name, "The file holds no table. It needs a header such as from,to,capacity,cost and rows.")
    return found

"""Recognising each file by its content, and reading the files of one network together."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from netflow.formats import archives, dimacs, document, sources
from netflow.formats.report import ImportReport
from netflow.formats.sources import Source, Upload, refusal
from netflow.model.errors import InputError, LimitError
from netflow.model.messages import Message
from netflow.model.network import Network
from netflow.model.validation import flaws

if TYPE_CHECKING:
    from netflow.formats.tables.cells import Table
    from netflow.formats.tables.reading import Reading

MOST_TABLES = 100
_XML = re.compile(rb"\s*<([?!]|graphml|html|table)", re.IGNORECASE)


@dataclass
class Importer:
    """Reads the files of one network. After a failure, ``readings`` still shows a preview how far it got."""

    report: ImportReport
    readings: list[Reading] = field(default_factory=list)
    _tables: list[Table] = field(default_factory=list)
    _whole: dict[str, Network] = field(default_factory=dict)

    def network(self, given: Sequence[Source]) -> Network:
        if not given:
            raise InputError("There is no file to read. Give at least one.")
        count = self._load(given)
        if self._whole and count > 1:
            raise refusal(next(iter(self._whole)), "This file holds a whole network. Read it without other files.")
        if self._whole:
            return replace(next(iter(self._whole.values())), notices=tuple(self.report.notices))
        if len(self._tables) > MOST_TABLES:
            raise sources.too_many(self._tables[-1].body.file, "tables", MOST_TABLES)
        from netflow.formats.tables import assembly, recognition

        self.readings = recognition.start(self._tables, self.report)
        recognition.recognise(self.readings, self.report)
        return assembly.assemble(self.readings, self.report)

    def _load(self, given: Sequence[Source]) -> int:
        seen: list[bytes] = []
        faults: list[Message] = []
        for source in given:
            try:
                for upload in archives.members(sources.load(source)):
                    if upload.data in seen:
                        self.report.inform(Message("Ignored, because an earlier file is the same.", upload.name))
                    else:
                        seen.append(upload.data)
                        self._add(upload)
            except LimitError:
                raise
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(*dict.fromkeys(faults))
        return len(seen)

    def _add(self, upload: Upload) -> None:
        name, report = upload.name, self.report
        if archives.is_zip(upload):
            self._tables += tables_in(upload, report)
        elif _XML.match(upload.data):
            self._add_xml(upload)
        elif _XML.match(data := sources.as_utf8(upload, report)):
            self._add_xml(Upload(name, re.sub(rb"\A\s*<\?xml[^>]*>", b"", data)))
        elif document.is_json(data):
            self._whole[name] = network = document.loads(name, data, report)
            for flaw in flaws(network)[:5]:
                report.inform(Message(f"The network is unfinished. {flaw.message}", name))
        elif dimacs.is_dimacs(data):
            self._whole[name] = dimacs.loads(name, data, report)
        else:
            self._tables += tables_in(upload, report, data)

    def _add_xml(self, upload: Upload) -> None:
        from netflow.formats import graphml

        self._whole[upload.name] = graphml.loads(upload, self.report, self.readings)


def tables_in(upload: Upload, report: ImportReport, text: bytes | None = None) -> list[Table]:
    """The tables of a workbook or a text file. ``text`` is the latter as UTF-8, if that is at hand."""
    from netflow.formats.tables import delimited, layout

    if archives.is_zip(upload):
        from netflow.formats.tables import sheets

        grids = sheets.grids(upload, report)
    else:
        grids = [delimited.grid(upload.name, text or sources.as_utf8(upload, report))]
    if not (found := [table for grid in grids for table in layout.tables(delimited.resplit(grid), report)]):
        raise refusal(upload.name, "The file holds no table. It needs a header such as from,to,capacity,cost and rows.")
    return found

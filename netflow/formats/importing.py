"""Reading the files of one network together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from netflow.formats import archives, file_types, sources
from netflow.formats.report import ImportReport
from netflow.formats.sources import Source, Upload, refusal
from netflow.model.errors import InputError, LimitError
from netflow.model.messages import Message
from netflow.model.network import Network
from netflow.model.reading import Reading

if TYPE_CHECKING:
    from netflow.formats.tables.cells import Table
    from netflow.formats.tables.reading import TableReading

MOST_TABLES = 100


@dataclass
class Importer:
    """Reads the files of one network. After a failure, ``readings`` still shows a preview how far it got."""

    report: ImportReport
    readings: list[TableReading] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    reading: Reading | None = None
    _whole: dict[str, Network] = field(default_factory=dict)

    def network(self, given: Sequence[Source]) -> Network:
        whole = self.load(given)
        return self.from_tables() if whole is None else whole

    def load(self, given: Sequence[Source]) -> Network | None:
        """Open the files. Returns the network if one file holds it whole, and otherwise leaves their ``tables``."""
        if not given:
            raise InputError("There is no file to read. Give at least one.")
        self.report.choices = self.report.choices.over_reading()
        count = self._load(given)
        if self._whole and count > 1:
            raise refusal(next(iter(self._whole)), "This file holds a whole network. Read it without other files.")
        if self._whole and self.report.choices.connect:
            raise refusal(next(iter(self._whole)), "This file holds a whole network, and no tables to connect.")
        if self._whole:
            return replace(next(iter(self._whole.values())), notices=tuple(self.report.notices))
        if len(self.tables) > MOST_TABLES:
            raise sources.too_many(self.tables[-1].body.file, "tables", MOST_TABLES)
        return None

    def from_tables(self) -> Network:
        from netflow.formats.tables import assembly, recognition, remembering

        self.readings = recognition.start(self.tables, self.report)
        try:
            recognition.recognise(self.readings, self.report)
        finally:
            self.reading = remembering.described(self.readings, self.report.choices)
        return replace(assembly.assemble(self.readings, self.report), reading=self.reading)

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
        if isinstance(found := file_types.contents(upload, self.report, self.readings), Network):
            self._whole[upload.name] = found
        else:
            self.tables += found

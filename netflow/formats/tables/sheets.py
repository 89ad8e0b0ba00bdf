"""The sheets of an XLSX workbook as grids."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import openpyxl
from openpyxl.utils import column_index_from_string

from netflow.formats import archives
from netflow.formats.report import ImportReport
from netflow.formats.sources import Upload, check_size, refusal, too_many
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Grid
from netflow.formats.tables.formulas import Formulas, is_stale
from netflow.formats.tables.values import as_text
from netflow.model.errors import InputError
from netflow.model.messages import Message

_VALUED = re.compile(rb'<c r="([A-Z]{1,3})[^<>]*+><[vif]')
_HIDDEN = re.compile(rb'<(?:\w+:)?row r="(\d{1,7})"[^<>]* hidden="(?:1|true)"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")


def grids(upload: Upload, report: ImportReport) -> list[Grid]:
    """A grid for each visible sheet. Formulas are read as the values last saved with them."""
    with archives.opened(upload) as archive, warnings.catch_warnings(action="ignore"):
        # A member that is larger than it declares fails here, before openpyxl unpacks it whole.
        parts = {member.filename: archives.unpacked(archive, member) for member in archive.infolist()}
        try:
            book = openpyxl.load_workbook(
                _for_openpyxl(upload, parts), read_only=True, data_only=True, keep_links=False
            )
            sheets: list[Any] = list(book.worksheets)
            shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
            for sheet in (sheet for sheet in sheets if sheet not in shown):
                report.note(
                    Message(f'Ignored the hidden sheet "{sheet.title}". Unhide it to have it read.', upload.name)
                )
            formulas = {sheet.title: Formulas.in_sheet(parts[sheet._worksheet_path]) for sheet in sheets}
            stale = is_stale(xml for name, xml in parts.items() if name.endswith("workbook.xml"))
            calculated = any(found.has_results for found in formulas.values())
            made = []
            for sheet in shown:
                # XlsxWriter saves 0 for each formula that it is given no value for, and marks the workbook as stale.
                found = formulas[sheet.title]
                unknown = found.empty + (found.zero if stale and not calculated else [])
                made.append(grid := _grid(upload.name, sheet, parts[sheet._worksheet_path], unknown, report))
                if found.zero and stale == calculated:
                    message = (
                        f"Formulas saved as 0 may never have been calculated: {len(found.zero):,} from this row on."
                    )
                    report.note(Message(f"{message} {cells.RECALCULATE}", grid.place, found.zero[0][0]))
            return made
        except (InputError, MemoryError):
            raise
        except Exception as error:  # openpyxl meets a damaged file with almost any exception.
            raise refusal(upload.name, "The workbook is damaged. Save it again as XLSX or CSV.") from error


def _for_openpyxl(upload: Upload, parts: dict[str, bytes]) -> io.BytesIO:
    """The workbook without two things that openpyxl misreads.

    It knows only the namespaces of Transitional OOXML, which are all that sets Strict apart here. And it drops the
    escape of an underscore from shared strings, unless that is in lower case, which would have them unescaped twice.
    """
    changed = {}
    for name, xml in parts.items():
        mended = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", xml).replace(b"_x005F_", b"_x005f_")
        if mended != xml:
            changed[name] = mended
    if not changed:
        return io.BytesIO(upload.data)
    members = tuple(Upload(name, xml) for name, xml in (parts | changed).items())
    return io.BytesIO(archives.packed(upload.name, members).data)


def _grid(file: str, sheet: Any, xml: bytes, uncalculated: list[tuple[int, int]], report: ImportReport) -> Grid:
    grid = replace(Grid.of(file, _text(sheet.title), _rows(file, sheet, xml, uncalculated), "."), typed=True)
    if b' hidden="' in xml and len(hidden := np.intersect1d(grid.rows, list(map(int, _HIDDEN.findall(xml))))):
        message = f"Hidden rows are read too: {len(hidden):,} from this one on. Delete those that don't count."
        report.note(Message(message, grid.place, int(hidden[0])))
    return grid


def _rows(file: str, sheet: Any, xml: bytes, uncalculated: list[tuple[int, int]]) -> Iterator[tuple[int, list[str]]]:
    """A cell merged downwards stands in each of its rows."""
    merged: dict[int, dict[int, int]] = {}
    for letters, first, last in _MERGED.findall(xml):
        merged.setdefault(int(first), {})[column_index_from_string(letters.decode()) - 1] = int(last)
    unknown: dict[int, list[int]] = {}
    for row, column in uncalculated:
        unknown.setdefault(row, []).append(column)
    cells.check_shape(file, xml.count(b"</row>"), _width(xml))
    sheet.reset_dimensions()
    carried: dict[int, tuple[int, str]] = {}
    count = size = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        texts = [_text(value) for value in values]
        fills = dict.fromkeys(unknown.get(number, []), cells.UNCALCULATED)
        if any(texts):
            fills |= {place: text for place, (last, text) in carried.items() if number <= last}
        for place, text in fills.items():
            texts += [""] * (place + 1 - len(texts))
            texts[place] = text
        carried |= {place: (last, texts[place]) for place, last in merged.get(number, {}).items() if place < len(texts)}
        # One shared string, or one far cell in each row, unpacks to far more than the XML takes.
        count, size = count + len(texts) + 10, size + sum(map(len, texts))
        check_size(file, size, "unpacks to")
        if count > cells.MOST_CELLS:
            raise too_many(file, "cells", cells.MOST_CELLS)
        while texts and not texts[-1]:
            texts.pop()
        yield number, texts


def _width(xml: bytes) -> int:
    """The number of columns up to the last cell that has a value."""
    letters = {match[1] for match in _VALUED.finditer(xml)}
    return max((column_index_from_string(column.decode()) for column in letters), default=0)


def _text(value: object) -> str:
    if isinstance(value, str):
        if "_x" in value:
            # Each escape, such as _x000D_, is one UTF-16 code unit.
            units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
            value = units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return value.replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(value, float):
        # A spreadsheet shows 15 digits, and what lies beyond is the noise of its arithmetic.
        return as_text(float(f"{value:.15g}"))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return as_text(value)

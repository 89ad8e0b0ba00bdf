"""Surveying an XLS workbook. The records are those of Microsoft's specification [MS-XLS]."""

import struct
from collections.abc import Iterator
from enum import IntEnum

from netflow.formats.sources import Upload, not_readable, refusal
from netflow.formats.workbooks.compound import CompoundFile
from netflow.formats.workbooks.survey import ERROR_CODES, LOCKED, Cell, SheetSurvey, Survey


class _Record(IntEnum):
    FORMULA = 0x0006
    END = 0x000A
    PASSWORD = 0x002F
    UNCALCULATED = 0x005E
    SHEET = 0x0085
    NUMBERS = 0x00BD
    RICH_TEXT = 0x00D6
    MERGED = 0x00E5
    SHARED_TEXT = 0x00FD
    NUMBER = 0x0203
    TEXT = 0x0204
    TRUTH_OR_ERROR = 0x0205
    ROW = 0x0208
    SHORT_NUMBER = 0x027E
    START = 0x0809


_PLAIN_VALUES = {_Record.RICH_TEXT, _Record.SHARED_TEXT, _Record.NUMBER, _Record.TEXT, _Record.SHORT_NUMBER}
_HIDDEN = 0x20
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


def survey(upload: Upload) -> Survey:
    container = CompoundFile(upload.data)
    if "encryptedpackage" in container.streams:
        raise refusal(upload.name, LOCKED)
    name = next((name for name in ("workbook", "book") if name in container.streams), None)
    if name is None or "worddocument" in container.streams:
        raise not_readable(upload.name, "a document")
    starts, is_stale = [], False
    sheets: dict[int, SheetSurvey] = {}
    nested: list[SheetSurvey] = []  # A chart is a sheet within a sheet.
    for place, kind, body in _records(container.read(name)):
        if kind == _Record.START:
            nested.append(sheets.setdefault(place, SheetSurvey()))
        elif not nested:
            continue
        elif kind == _Record.END:
            nested.pop()
        elif kind == _Record.SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
        elif kind == _Record.PASSWORD:
            raise refusal(upload.name, LOCKED)
        elif kind == _Record.UNCALCULATED:
            is_stale = True
        else:
            _add(nested[-1], kind, body)
    return Survey(upload.data, len(upload.data), [sheets[start] for start in starts], is_stale)


def _add(sheet: SheetSurvey, kind: int, body: bytes) -> None:
    if kind in _PLAIN_VALUES:
        sheet.add(*_cell(body))
    elif kind == _Record.NUMBERS:
        sheet.add(_cell(body)[0], int.from_bytes(body[-2:], "little"), len(body) // 6 - 1)
    elif kind == _Record.TRUTH_OR_ERROR:
        sheet.add(*(cell := _cell(body)))
        if body[7]:
            sheet.texts[cell] = ERROR_CODES.get(body[6], "#N/A")
    elif kind == _Record.FORMULA:
        sheet.add(*(cell := _cell(body)))
        result = body[6] if body[12:14] == b"\xff\xff" else None
        if result == _ERROR_RESULT:
            sheet.texts[cell] = ERROR_CODES.get(body[8], "#N/A")
        # A formula must have a value here, so a program that can't calculate saves 0 or an empty text.
        sheet.add_result(cell, is_zero=result == _EMPTY_RESULT or not any(body[6:14]))
    elif kind == _Record.ROW and body[12] & _HIDDEN:
        sheet.hidden.append(range(row := _cell(body)[0], row + 1))
    elif kind == _Record.MERGED:
        areas = struct.iter_unpack("<4H", body[2:])
        sheet.merged |= {(top + 1, left): bottom + 1 for top, bottom, left, right in areas if left == right}


def _cell(body: bytes) -> Cell:
    row, column = struct.unpack_from("<HH", body)
    return row + 1, column


def _records(data: bytes) -> Iterator[tuple[int, int, bytes]]:
    place = 0
    while place + 4 <= len(data):
        kind, size = struct.unpack_from("<HH", data, place)
        yield place, kind, data[place + 4 : place + 4 + size]
        place += 4 + size

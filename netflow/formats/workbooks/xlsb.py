"""Surveying an XLSB workbook. The records are those of Microsoft's specification [MS-XLSB]."""

import struct
from collections.abc import Iterator, Mapping
from enum import IntEnum

from netflow.formats.sources import Upload, refusal
from netflow.formats.workbooks import packages
from netflow.formats.workbooks.survey import ERROR_CODES, SheetSurvey, Survey


class _Record(IntEnum):
    ROW = 0
    ERROR = 3
    TEXT_FORMULA = 8
    NUMBER_FORMULA = 9
    ERROR_FORMULA = 11
    RICH_TEXT = 62
    SHEET = 156
    MERGED = 176


_VALUES = {*range(2, 12), _Record.RICH_TEXT}
_SHORT_VALUES = range(13, 19)
"""Cells without an address, which some libraries write and calamine skips."""
_HIDDEN = 0x10
_NO_TEXT = b"\xff" * 4


def survey(upload: Upload, parts: Mapping[str, bytes], workbook: str) -> Survey:
    targets = packages.targets(parts, workbook)
    listed = (body for kind, body in _records(parts[workbook]) if kind == _Record.SHEET and body[8:12] != _NO_TEXT)
    names = [targets[_text(body, 8)] for body in listed]
    sheets = {name: _sheet(upload.name, parts[name]) for name in set(names)}
    return Survey(upload.data, sum(map(len, parts.values())), [sheets[name] for name in names])


def _sheet(file: str, data: bytes) -> SheetSurvey:
    sheet, row = SheetSurvey(), 1
    for kind, body in _records(data):
        if kind in _VALUES:
            sheet.add(*(cell := (row, int.from_bytes(body[:4], "little"))))
            if kind in (_Record.ERROR, _Record.ERROR_FORMULA):
                sheet.texts[cell] = ERROR_CODES.get(body[8], "#N/A")
            elif kind == _Record.RICH_TEXT:
                sheet.texts[cell] = _text(body, 9)
            if _Record.TEXT_FORMULA <= kind <= _Record.ERROR_FORMULA:
                sheet.add_result(cell, is_zero=kind == _Record.NUMBER_FORMULA and not any(body[8:16]))
        elif kind == _Record.ROW:
            row = int.from_bytes(body[:4], "little") + 1
            if body[11] & _HIDDEN:
                sheet.hidden.append(range(row, row + 1))
        elif kind == _Record.MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            if left == right:
                sheet.merged[top + 1, left] = bottom + 1
        elif kind in _SHORT_VALUES:
            raise refusal(file, "The workbook stores its cells in a short form that can't be read. Save it as XLSX.")
    return sheet


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    end = 0
    while end < len(data):
        kind, start = _number(data, end)
        size, start = _number(data, start)
        yield kind, data[start : (end := start + size)]


def _number(data: bytes, start: int) -> tuple[int, int]:
    """A number stored seven bits to a byte, and the place after it."""
    value = 0
    for place in range(4):
        value |= ((byte := data[start + place]) & 0x7F) << 7 * place
        if byte < 0x80:
            break
    return value, start + place + 1


def _text(body: bytes, start: int) -> str:
    length = int.from_bytes(body[start : start + 4], "little")
    return body[start + 4 : start + 4 + 2 * length].decode("utf-16-le", "replace")

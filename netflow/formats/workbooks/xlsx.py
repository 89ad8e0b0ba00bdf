"""Surveying an XLSX workbook, and rewriting the cells that calamine would misread."""

import codecs
import io
import re
import zipfile
from collections.abc import Mapping

from netflow.formats.sources import Upload
from netflow.formats.tables import cells
from netflow.formats.workbooks import packages
from netflow.formats.workbooks.survey import SheetSurvey, Survey, column_letters, column_place

_CELL = rb"<(?:\w++:)?c\b"
_ADDRESS = rb"""[^<>]*?\sr=["']([A-Z]{1,3})(\d{1,7})["']"""
_VALUED = re.compile(rb"%b%b[^<>]*+(?<!/)>(?!\s*+</)" % (_CELL, _ADDRESS))
_ADDRESSED = re.compile(rb"(%b%b)([^<>]*+>)" % (_CELL, _ADDRESS))
_FORMULA = re.compile(
    rb"%b(?=%b)(?P<attributes>[^<>]*+)>\s*+<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*+>[^<]*+</(?:\w+:)?f>)"
    rb"\s*+(?:<(?:\w+:)?v\b[^<>]*+>(?P<value>[^<]*+))?" % (_CELL, _ADDRESS)
)
_ERROR = re.compile(rb"""(%b[^<>]*?\st=)["']e["']""" % _CELL)
_LONG_INTEGER = re.compile(rb"(%b[^<>]*+)(>\s*+<(?:\w+:)?v>-?\d{16,}+<)" % _CELL)
_HIDDEN = re.compile(rb'<(?:\w+:)?row\b(?=[^<>]* hidden="(?:1|true)")[^<>]*? r="(\d{1,7})"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')
_STALE = re.compile(rb'fullCalcOnLoad="(?:1|true)"|(?:calcOnSave|calcCompleted)="(?:0|false)"')
_XML, _UTF16 = (".xml", ".rels"), (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_ROOT_LINKS = "_rels/.rels"
_LINK_TO_WORKBOOK = (
    b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" '
    b'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="%b"/>'
    b"</Relationships>"
)
_SMALL_AREA = 1_000_000


def survey(upload: Upload, parts: Mapping[str, bytes], workbook: str) -> Survey:
    changed = {name: _as_utf8(xml) for name, xml in parts.items() if name.endswith(_XML) and xml.startswith(_UTF16)}
    parts = {**parts, **changed}
    targets = packages.targets(parts, workbook)
    names = [targets.get(sheet.get("id", ""), "") for sheet in packages.elements(parts[workbook], b"sheet")]
    sheets = {}
    for name in dict.fromkeys(names):
        xml = parts.get(name, b"")
        sheets[name] = sheet = _marks(xml)
        if (mended := _as_text(_measured(upload.name, xml, sheet))) != xml:
            changed[name] = mended
    if _ROOT_LINKS not in parts:  # Some programs leave it out, and calamine needs it.
        changed[_ROOT_LINKS] = _LINK_TO_WORKBOOK % workbook.encode()
    data = _repacked(upload, {**parts, **changed}) if changed else upload.data
    is_stale = bool(_STALE.search(parts[workbook]))
    return Survey(data, sum(map(len, parts.values())), [sheets[name] for name in names], is_stale)


def _as_utf8(xml: bytes) -> bytes:
    """calamine would find no cell in a part that is UTF-16."""
    return re.sub(rb"\A<\?xml[^>]*>", b"", xml.decode("utf-16").encode())


def _marks(xml: bytes) -> SheetSurvey:
    """The formulas, hidden rows and merged cells. A quick search comes first, since most sheets have none."""
    sheet = SheetSurvey()
    for match in _FORMULA.finditer(xml) if b"f>" in xml else ():
        cell, value = (int(match[2]), column_place(match[1])), (match["value"] or b"").strip()
        # An empty text is a result too.
        is_number = not re.search(rb'\bt="(?:str|inlineStr|b)"', match["attributes"])
        if is_number and not value:
            sheet.unsaved.append(cell)
        else:
            sheet.add_result(cell, is_zero=is_number and value == b"0")
    if b' hidden="' in xml:
        sheet.hidden = [range(row, row + 1) for row in map(int, _HIDDEN.findall(xml))]
    if b"mergeCell" in xml:
        sheet.merged = {(int(top), column_place(letters)): int(last) for letters, top, last in _MERGED.findall(xml)}
    return sheet


def _measured(file: str, xml: bytes, sheet: SheetSurvey) -> bytes:
    """Record the sheet's size. If it is mostly empty, its cells are moved together, so that a far one costs nothing."""
    cells.check_shape(file, xml.count(b"</row>"), 1)
    used_letters, used_rows = set(), set()
    for match in _VALUED.finditer(xml):
        used_letters.add(match[1])
        used_rows.add(match[2])
        sheet.filled += 1
    columns, rows = sorted(map(column_place, used_letters)), sorted(map(int, used_rows))
    sheet.height, sheet.width = max(rows, default=0), max(columns, default=-1) + 1
    cells.check_shape(file, len(rows), sheet.width)
    if sheet.height * sheet.width <= max(_SMALL_AREA, 2 * len(rows) * len(columns)):
        return xml
    sheet.rows, sheet.columns, sheet.height, sheet.width = rows, columns, len(rows), len(columns)
    new_letters = {column_letters(old).encode(): column_letters(new).encode() for new, old in enumerate(columns)}
    new_rows = {old: b"%d" % new for new, old in enumerate(rows, 1)}

    def moved(cell: re.Match[bytes]) -> bytes:
        start, letters, row, end = cell.groups()
        # A cell outside these rows and columns has no value, so it may go anywhere.
        address = new_letters.get(letters, b"A") + new_rows.get(int(row), b"1")
        return start[: -len(letters + row) - 1] + address + start[-1:] + end

    return _ADDRESSED.sub(moved, xml)


def _as_text(xml: bytes) -> bytes:
    """Mark as text the errors, which calamine would empty, and the integers that are too long for a float."""
    if b't="e"' in xml or b"t='e'" in xml:
        xml = _ERROR.sub(rb'\1"str"', xml)
    if re.search(rb"v>-?\d{16,}+<", xml):
        xml = _LONG_INTEGER.sub(lambda cell: re.sub(rb'\st="\w*"', b"", cell[1]) + b' t="str"' + cell[2], xml)
    return xml


def _repacked(upload: Upload, parts: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(io.BytesIO(upload.data)) as old, zipfile.ZipFile(data := io.BytesIO(), "w") as new:
        spellings = {name.lower(): name for name in old.namelist()}
        for name, part in parts.items():
            new.writestr(spellings.get(name, name), part)
    return data.getvalue()

"""Surveying an OpenDocument spreadsheet, in which one tag may stand for any number of equal rows or cells."""

import re
from collections.abc import Mapping
from datetime import timedelta
from itertools import product

from netflow.formats.sources import Upload, refusal, too_many
from netflow.formats.tables import cells
from netflow.formats.tables.values import as_text
from netflow.formats.workbooks.survey import LOCKED, SheetSurvey, Survey
from netflow.model import limits

_TAG = re.compile(rb"""<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])((?:"[^"]*+"|[^<>"])*+)>""")
_NEXT_TAG = re.compile(rb"</?table:|\Z")
_SHOWN = re.compile(rb"<text:p\b[^<>]*+>([^<]*+)")
_DURATION = re.compile(rb'time-value="PT(\d{1,9})H(\d\d?)M(\d\d?)')
_REPEATED = re.compile(rb'-repeated="(\d+)"')
_SPANNED = re.compile(rb'number-(rows|columns)-spanned="(\d+)"')
_ZERO = b'office:value="0"'


def survey(upload: Upload, parts: Mapping[str, bytes]) -> Survey:
    if b"encryption-data" in parts.get("meta-inf/manifest.xml", b""):
        raise refusal(upload.name, LOCKED)
    xml, sheets = parts["content.xml"], []
    sheet, rows, columns, marked = SheetSurvey(), range(1), range(0), 0
    for tag in _TAG.finditer(xml):
        name, attributes = tag.groups()
        count = int(repeated[1]) if (repeated := _REPEATED.search(attributes)) else 1
        if name == b"table":
            sheet, rows = SheetSurvey(), range(1)
            sheets += [sheet] if b"table:name=" in attributes else []
        elif name == b"table-row":
            rows, columns = range(rows.stop, rows.stop + count), range(0)
            if b'visibility="collapse"' in attributes or b'visibility="filter"' in attributes:
                sheet.hidden.append(rows)
        else:
            columns = range(columns.stop, columns.stop + count)
            if b"value-type=" in attributes or b"formula=" in attributes:
                sheet.add(rows[-1], columns[-1], len(rows) * count)
            if b"formula=" in attributes or b'"error"' in attributes or b"time-value=" in attributes:
                if (marked := marked + len(rows) * count) > limits.ELEMENTS:
                    raise too_many(upload.name, "formulas", limits.ELEMENTS)
                _mark(sheet, rows, columns, attributes, _shown(xml, tag))
            if (
                b"-spanned=" in attributes
                and (spans := dict(_SPANNED.findall(attributes))).get(b"columns", b"1") == b"1"
            ):
                sheet.merged[rows[0], columns[0]] = rows[0] + int(spans.get(b"rows", 1)) - 1
    return Survey(upload.data, len(xml), sheets)


def _shown(xml: bytes, cell: re.Match[bytes]) -> str | None:
    """The text that the cell shows. It comes last, after that of a comment."""
    end = _NEXT_TAG.search(xml, cell.end())
    paragraphs = _SHOWN.findall(xml, cell.end(), end.start() if end else len(xml))
    return paragraphs[-1].decode() if paragraphs else None


def _mark(sheet: SheetSurvey, rows: range, columns: range, attributes: bytes, shown: str | None) -> None:
    """Record errors, formulas, and durations of a day or more, which calamine leaves as PT30H00M00S."""
    text = None
    if b'"error"' in attributes or (cells.is_error(shown or "") and (shown or "").strip("#")):
        text = shown or "#N/A"
    elif (time := _DURATION.search(attributes)) and int(time[1]) >= 24:
        text = as_text(timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=int(time[3])))
    for cell in product(rows, columns):
        if text:
            sheet.texts[cell] = text
        if b"formula=" not in attributes:
            continue
        if shown is None and not re.search(rb"office:(\w+-)?value=", attributes):
            sheet.unsaved.append(cell)
        else:
            sheet.add_result(cell, is_zero=_ZERO in attributes)

"""Tables as CSV and XLSX, in which the user's text never becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Mapping
from fractions import Fraction

from netflow.formats.tabulation import Cell, Columns
from netflow.model.errors import LimitError
from netflow.model.numbers import exact, exact_text, plain

SHEET_ROWS = 1_048_575
_FORMULA = re.compile(r"['\s]*([-=+@]|# )")
_SIGNED_NUMBER = re.compile(r"-\d+(\.\d+)?")
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
"""In a cell, _x0041_ stands for a character, so text that looks like that has its first underscore escaped."""
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\ud800-\udfff]")


def _csv_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None or cell != cell else exact_text(cell)
    return "'" + cell if _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell) else cell


def table_csv(table: Columns) -> bytes:
    """Exact numbers, and an apostrophe before text that a spreadsheet would run. Reading takes it off again.

    Text beyond ASCII gets a byte-order mark, without which Excel garbles it.
    """
    text = io.StringIO()
    columns = (map(_csv_cell, [header, *column]) for header, column in table.items())
    csv.writer(text).writerows(zip(*columns, strict=True))
    written = text.getvalue()
    return written.encode("utf-8" if written.isascii() else "utf-8-sig", "replace")


def printable(text: str) -> str:
    """Without the control characters that XML can't hold."""
    return _CONTROL.sub("\ufffd", text)


def nearest_if_exact(value: int | Fraction | float) -> int | float | None:
    """The int or float that reads back as the same number, if there is one."""
    try:
        near = plain(value)
        return near if isinstance(value, float) or exact(near) == value else None
    except (ValueError, OverflowError):
        return None


def workbook(tables: Mapping[str, Columns], *, exactly: bool = False) -> bytes:
    """One sheet for each table. A number too long for a cell is rounded to 15 digits or, if ``exactly``, is text."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    for name, table in tables.items():
        if any(len(column) > SHEET_ROWS for column in table.values()):
            raise LimitError(f"The {name} table has more than the {SHEET_ROWS:,} rows of a sheet. Save it as CSV.")
    book, bold = Workbook(write_only=True), Font(bold=True)

    def written(value: Cell, *, heading: bool = False) -> object:
        if value is None or value != value:
            return None
        if not isinstance(value, str):
            if math.isfinite(value) and (not exactly or exact(f"{float(value):.15g}") == exact(value)):
                return plain(value)
            value = exact_text(value)
        cell = WriteOnlyCell(sheet, _ESCAPE.sub("_x005F_", printable(value)))
        cell.data_type = "s"
        if _FORMULA.match(value):
            cell.quotePrefix = True
        if heading:
            cell.font = bold
        return cell

    for name, table in tables.items():
        sheet = book.create_sheet(re.sub(r"[][\\/*?:]", " ", printable(name))[:31].strip("' ") or "Sheet")
        sheet.freeze_panes = "A2"
        for place, (header, column) in enumerate(table.items(), 1):
            longest = max(len(text) for text in [header, *column[:200]] if isinstance(text, str))
            sheet.column_dimensions[get_column_letter(place)].width = min(max(longest + 2, 11), 60)
        sheet.append([written(header, heading=True) for header in table])
        for row in zip(*table.values(), strict=True):
            sheet.append([written(value) for value in row])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()

"""Tables as CSV and XLSX, in which the user's text never becomes a formula."""

import csv
import io
import itertools
import math
import operator
import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from netflow.formats.tabulation import Cell, Columns
from netflow.model.errors import LimitError
from netflow.model.numbers import exact, exact_text, plain

SHEET_ROWS = 1_048_575
HEADER = "1F3A5F"
"""The colour of headers."""
_WIDEST = 60
_A4 = 9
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
    for name, table in tables.items():
        check_rows(name, table)
    book = Book(exactly=exactly)
    for name, table in tables.items():
        book.add_sheet(name).write_table(table)
    return book.to_bytes()


def check_rows(name: str, table: Columns) -> None:
    if any(len(column) > SHEET_ROWS for column in table.values()):
        raise LimitError(f"The {name} table has more than the {SHEET_ROWS:,} rows of a sheet. Save it as CSV.")


class Book:
    """A workbook that is written row by row."""

    def __init__(self, *, exactly: bool = False) -> None:
        from openpyxl import Workbook

        self._book, self._exactly = Workbook(write_only=True), exactly
        self._taken = {"history"}  # Excel keeps this name for itself.

    def add_sheet(self, name: str) -> "Sheet":
        """The name is changed as far as Excel needs: no more than 31 characters, none of some, and unique."""
        allowed = re.sub(r"[][\\/*?:\s]+", " ", printable(name)).strip("' ") or "Sheet"
        endings = itertools.chain([""], (f" {number}" for number in itertools.count(2)))
        titles = (_cut(allowed, 31 - len(ending)).rstrip("' ") + ending for ending in endings)
        title = next(title for title in titles if title.casefold() not in self._taken)
        self._taken.add(title.casefold())
        return Sheet(self._book.create_sheet(title), self._exactly)

    def to_bytes(self) -> bytes:
        data = io.BytesIO()
        self._book.save(data)
        return data.getvalue()


def _cut(text: str, length: int) -> str:
    """Excel counts UTF-16 units."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


class Sheet:
    def __init__(self, worksheet: Any, exactly: bool) -> None:
        self.worksheet, self._exactly = worksheet, exactly
        self._widths: Sequence[float] = ()
        self.rows = 0
        """Written so far."""

    def cell(self, value: Cell, **style: Any) -> Any:
        """For ``append``. The style is attributes of an openpyxl cell, such as ``font``."""
        from openpyxl.cell import WriteOnlyCell

        cell = WriteOnlyCell(self.worksheet, stored := self._stored(value))
        if isinstance(stored, str):
            cell.data_type = "s"
            if _FORMULA.match(stored):
                cell.quotePrefix = True
        for name, part in style.items():
            setattr(cell, name, part)
        return cell

    def append_wrapped(self, *cells: Any) -> None:
        """A row of cells whose text may take several lines. Not every program works out the height for itself."""
        lines = (
            sum(
                len(textwrap.wrap(line, int(width * (0.88 if cell.font.b else 0.98)))) or 1
                for line in value.split("\n")
            )
            for cell, width in zip(cells, self._widths, strict=False)
            if isinstance(value := getattr(cell, "value", None), str) and cell.alignment.wrap_text
        )
        self.worksheet.row_dimensions[self.rows + 1].height = min(15 * max(lines, default=1) + 2, 409)
        self.append(*cells)

    def append(self, *cells: Any) -> None:
        self.worksheet.append(cells)
        self.rows += 1

    def lay_out(self, widths: Sequence[float]) -> None:
        """Sets the columns' widths, and has them printed on one width of A4. It must come before the first row."""
        from openpyxl.utils import get_column_letter

        sheet, self._widths = self.worksheet, widths
        for place, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(place)].width = width
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        sheet.page_setup.paperSize = _A4
        sheet.page_setup.orientation = "landscape" if sum(widths) > 110 else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.oddFooter.center.text = "&A, page &P of &N"

    def write_table(self, table: Columns, formats: Sequence[str | None] = (), total: Sequence[Cell] = ()) -> None:
        """Under a header that stays in view and has filters. ``formats`` are the columns' number formats.

        The row ``total`` stands apart, so that sorting and filtering leave it alone."""
        from openpyxl.styles import Border, Font, PatternFill, Side
        from openpyxl.utils import get_column_letter

        formats = formats or [None] * len(table)
        widths = [_width(*item, bool(code)) for item, code in zip(table.items(), formats, strict=True)]
        self.lay_out(widths)
        if not table:
            return
        count = max(map(len, table.values()))
        self.worksheet.freeze_panes = "B2" if sum(widths) > 110 and widths[0] < 40 else "A2"
        self.worksheet.print_title_rows = "1:1"
        self.worksheet.auto_filter.ref = f"A1:{get_column_letter(len(table))}{count + 1}"
        look = {"font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"), "fill": PatternFill("solid", HEADER)}
        headers = [
            self.cell(h, alignment=_alignment(code, True), **look) for h, code in zip(table, formats, strict=True)
        ]
        self._widths = [width - 3 for width in widths]
        self.append_wrapped(*headers)
        self._widths, append = widths, self.append_wrapped if max(widths) >= _WIDEST else self.append
        writers = [self._writer(code, width >= _WIDEST) for code, width in zip(formats, widths, strict=True)]
        for row in zip(*table.values(), strict=True):
            append(*map(operator.call, writers, row))
        if total:
            look = {"font": Font(name="Calibri", size=11, bold=True), "border": Border(top=Side("thin"))}
            self.append()
            cells = zip(total, formats, strict=True)
            self.append(
                *(
                    self.cell(x, number_format=code or "General", alignment=_alignment(code), **look)
                    for x, code in cells
                )
            )

    def _writer(self, number_format: str | None, wraps: bool) -> Callable[[Cell], object]:
        """For the cells of one column. Making a styled cell is slow, so its numbers take turns in one."""
        look = {"alignment": _alignment(number_format, wraps)}
        number = self.cell(0, number_format=number_format, **look) if number_format else None

        def written(value: Cell) -> object:
            stored = self._stored(value)
            if isinstance(stored, str):
                if number_format or wraps:
                    return self.cell(value, **look)
                return stored if stored[:1].isalnum() else self.cell(value)
            if number is None or stored is None:
                return stored
            number.value = stored
            return number

        return written

    def _stored(self, value: Cell) -> str | int | float | None:
        if value is None or value != value:
            return None
        if not isinstance(value, str):
            if math.isfinite(value) and (not self._exactly or exact(f"{float(value):.15g}") == exact(value)):
                return plain(value)
            value = exact_text(value)
        return _ESCAPE.sub("_x005F_", printable(value)) or None


def _alignment(number_format: str | None, wraps: bool = False) -> Any:
    """Numbers line up with their header, which keeps clear of the filter's button."""
    from openpyxl.styles import Alignment

    return Alignment("right", wrap_text=wraps, indent=2) if number_format else Alignment("left", wrap_text=wraps)


def _width(header: str, column: Sequence[Cell], is_formatted: bool) -> float:
    """For the first rows and the sum of their numbers. A long header wraps, and leaves room for the filter's button."""
    cells = [cell for cell in column[:200] if cell is not None]
    longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
    numbers = [abs(float(cell)) for cell in cells if not isinstance(cell, str) and math.isfinite(cell)]
    digits = len(f"{sum(numbers):,.0f}") + 8 if numbers and is_formatted else 0
    heading = max(len(header) / (1 + is_formatted * 0.6), *map(len, header.split() or [""]))
    return min(max(1.1 * longest + 2, digits, heading + 5 + is_formatted, 11), _WIDEST)

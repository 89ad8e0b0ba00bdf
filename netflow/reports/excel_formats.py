"""The fonts and number formats of a report's workbook."""

import re
from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Font

from netflow.analysis import Measure, Units
from netflow.formats.spreadsheets import HEADER, printable
from netflow.model.numbers import Number
from netflow.model.tables import plain_cells

BOLD = Font(name="Calibri", size=11, bold=True)
TITLE = Font(name="Calibri", size=18, bold=True, color=HEADER)
HEADING = Font(name="Calibri", size=13, bold=True, color=HEADER)
QUIET = Font(name="Calibri", size=10, color="595959")
LINK = Font(name="Calibri", size=11, color="0563C1", underline="single")


def number_format(places: int, measure: Measure, units: Units, with_unit: bool = False) -> str:
    """Money always shows its currency. Other units are shown if asked, since a column has them in its heading."""
    digits = "#,##0" + "." * bool(places) + "0" * places
    if measure is Measure.PERCENT:
        return "0.0%"
    is_money = measure in (Measure.MONEY, Measure.RATE)
    symbol = re.sub(r'["\\;]', "", printable(units.symbol(measure)))[:40] if is_money or with_unit else ""
    if not symbol:
        return digits
    return f'"{symbol}"{digits}' if is_money and not symbol[-1].isalpha() else f'{digits}" {symbol}"'


def stored(cells: Sequence[Any], measure: Measure | None) -> Sequence[Any]:
    """As a spreadsheet wants them: a percentage as a part of 1, and a numbered period as text."""
    if measure is None:
        return [str(cell) if isinstance(cell, Number) else cell for cell in cells]
    if measure is Measure.PERCENT:
        return [None if cell is None else float(cell) / 100 for cell in cells]
    return plain_cells(cells)

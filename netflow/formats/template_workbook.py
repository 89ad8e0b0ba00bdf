"""The template workbook: a small made-up supply chain, with its headers and their help from the table of fields."""

import io
from dataclasses import dataclass
from typing import Any

from netflow.formats.spreadsheets import HEADER
from netflow.formats.tabulation import Cell, Columns, of_rows
from netflow.model.fields import FIELDS, Field

_FIELDS = {field.feature: field for field in FIELDS}
_SHEET_OF = {"nodes": "Sites", "arcs": "Lanes"}
_COLUMN_WIDTH = 22
_ABOUT = [
    "Replace the rows of the other sheets with your own, and upload the workbook.",
    "Delete any column that you don't need, and add any of those below.",
]


@dataclass(frozen=True)
class _Column:
    header: str
    help: str


def _help(field: Field) -> str:
    text = field.help.partition(". ")[0].replace("`", '"')
    return f"{text}. Empty: {field.empty_means}" if field.empty_means else text


def _of(feature: str) -> _Column:
    return _Column(_FIELDS[feature].label, _help(_FIELDS[feature]))


_PLACE = (_Column("Latitude", "Degrees north, for the map"), _Column("Longitude", "Degrees east, for the map"))
_LABEL_HELP = "A label, to filter and group by. Add any others that you like"
_SHEETS: dict[str, tuple[tuple[_Column, ...], list[tuple[Cell, ...]]]] = {
    "Sites": (
        (*map(_of, ("nodes.node", "nodes.supply", "nodes.capacity", "nodes.cost", "nodes.fixed_cost")), *_PLACE),
        [
            ("Lille plant", 700, None, 12, None, 50.63, 3.06),
            ("Lyon plant", 500, None, 14, None, 45.76, 4.84),
            ("Orléans depot", None, 800, 1.5, 900, 47.9, 1.91),
            ("Dijon depot", None, 500, 1, 1200, 47.32, 5.04),
        ],
    ),
    "Lanes": (
        (*map(_of, ("arcs.from", "arcs.to", "arcs.capacity", "arcs.cost")), _Column("Mode", _LABEL_HELP)),
        [
            ("Lille plant", "Orléans depot", 500, 3, "Rail"),
            ("Lille plant", "Dijon depot", None, 5.5, "Truck"),
            ("Lille plant", "Paris", 200, 4, "Truck"),
            ("Lyon plant", "Orléans depot", None, 5, "Truck"),
            ("Lyon plant", "Dijon depot", 400, 2, "Rail"),
            ("Orléans depot", "Paris", None, 2, "Truck"),
            ("Orléans depot", "Nantes", None, 4, "Truck"),
            ("Orléans depot", "Strasbourg", None, 9, "Truck"),
            ("Dijon depot", "Paris", None, 4, "Truck"),
            ("Dijon depot", "Strasbourg", None, 4, "Truck"),
        ],
    ),
    "Demand": (
        (_of("nodes.node"), _Column("Demand", "How much it must receive"), *_PLACE, _Column("Region", _LABEL_HELP)),
        [
            ("Paris", 450, 48.86, 2.35, "North"),
            ("Nantes", 200, 47.22, -1.55, "West"),
            ("Strasbourg", 250, 48.57, 7.75, "East"),
        ],
    ),
}

TABLES: dict[str, Columns] = {
    name: of_rows(tuple(column.header for column in columns), rows) for name, (columns, rows) in _SHEETS.items()
}


def workbook() -> bytes:
    """Each column has its help above its header, where reading skips it. A last sheet lists the other fields."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, (columns, rows) in _SHEETS.items():
        _fill(book.create_sheet(name), columns, rows)
    _fill_help(book.create_sheet("Help"))
    book.save(data := io.BytesIO())
    return data.getvalue()


def _fill(sheet: Any, columns: tuple[_Column, ...], rows: list[tuple[Cell, ...]]) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    for row in ([column.help for column in columns], [column.header for column in columns], *rows):
        sheet.append(row)
    for help_cell, header, first in zip(sheet[1], sheet[2], sheet[3], strict=True):
        side = "left" if isinstance(first.value, str) else "right"
        for cell in sheet[header.column_letter]:
            cell.alignment = Alignment(horizontal=side, indent=1, wrap_text=cell is help_cell)
        help_cell.font = Font(name="Calibri", size=9, italic=True, color="555555")
        header.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        header.fill = PatternFill("solid", HEADER)
        sheet.column_dimensions[header.column_letter].width = _COLUMN_WIDTH
    sheet.row_dimensions[1].height = 40
    sheet.freeze_panes = "A3"


def _fill_help(sheet: Any) -> None:
    """As one column of sentences, which reading takes for prose."""
    from openpyxl.styles import Font

    sheet.column_dimensions["A"].width = 120
    parts = {"How to fill this in": _ABOUT}
    for table, name in _SHEET_OF.items():
        others = (field for field in FIELDS if field.table == table and field.label not in TABLES[name])
        parts[f"More columns for the sheet {name}"] = [f"{field.name} — {_help(field)}." for field in others]
    for heading, lines in parts.items():
        sheet.append([heading])
        sheet.cell(sheet.max_row, 1).font = Font(name="Calibri", size=11, bold=True)
        for line in (*lines, None):
            sheet.append([line])

"""The sheets of a workbook as grids."""

import datetime
import heapq
import struct
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

import numpy as np

from netflow.formats import archives
from netflow.formats.report import ImportReport
from netflow.formats.sources import Upload, check_size, refusal, too_many
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Grid
from netflow.formats.tables.values import as_text
from netflow.formats.workbooks import ods, packages, values, xls, xlsb, xlsx
from netflow.formats.workbooks.survey import Cell, SheetSurvey, Survey, column_letters
from netflow.model import limits
from netflow.model.errors import InputError, LimitError
from netflow.model.messages import Message

MOST_EMPTY_CELLS = 10_000_000
"""Within the used ranges of a workbook's sheets. calamine takes as much memory for them as for filled cells."""
_BYTES_A_CELL = 100


def grids(upload: Upload, report: ImportReport) -> list[Grid]:
    """A grid for each visible sheet. Formulas are read as the values last saved with them."""
    book, sheets = _opened(upload)
    calculated = any(survey.has_results for survey in book.sheets)
    made = []
    for sheet in sheets:
        if sheet.batches is None:
            report.note(Message(f'Ignored the hidden sheet "{sheet.name}". Unhide it to have it read.', upload.name))
            continue
        survey = book.sheets[sheet.place]
        # XlsxWriter saves 0 for each formula that it is given no value for, and marks the workbook as stale.
        unknown = survey.unsaved + (survey.zero if book.is_stale and not calculated else [])
        rows = _rows(upload.name, sheet, survey, survey.texts | dict.fromkeys(unknown, cells.UNCALCULATED))
        made.append(grid := replace(Grid.of(upload.name, _text(sheet.name), rows, "."), typed=True))
        _note_hidden_rows(grid, survey.hidden, report)
        if survey.zero and book.is_stale == calculated:
            message = (
                f"Formulas saved as 0 or empty may never have been calculated: {len(survey.zero):,} from this row on."
            )
            report.note(Message(f"{message} {cells.RECALCULATE}", grid.place, survey.zero[0][0]))
    return made


def _opened(upload: Upload) -> tuple[Survey, list[values.Sheet]]:
    try:
        book = _survey(upload)
        memory = 3 * limits.FILE_BYTES + 10 * book.size + _BYTES_A_CELL * _checked_area(upload.name, book)
        sheets = values.sheets(book.data, max(memory, 2**28), 2 * limits.FILE_BYTES)
        if any(sheet.place >= len(book.sheets) for sheet in sheets):
            raise ValueError("A sheet was not surveyed.")
        return book, sheets
    except InputError:
        raise
    except values.TooLargeError:
        message = "The workbook is damaged, or unpacks to more than the limit. Save the data as CSV, or use less of it."
        raise LimitError(Message(message, upload.name)) from None
    except (ValueError, LookupError, OverflowError, struct.error) as error:
        raise refusal(upload.name, "The workbook is damaged. Save it again as XLSX or CSV.") from error
    except OSError as error:
        raise refusal(upload.name, f"The reader of workbooks could not run ({error}). Save the data as CSV.") from error


def _survey(upload: Upload) -> Survey:
    if not archives.is_zip(upload):
        return xls.survey(upload)
    with archives.opened(upload) as archive:
        # A member that is larger than it declares fails here, before calamine unpacks it whole.
        parts = {member.filename.lower(): archives.unpacked(archive, member) for member in archive.infolist()}
    if "content.xml" in parts:
        return ods.survey(upload, parts)
    workbook = packages.workbook_part(parts)
    return (xlsb.survey if workbook.endswith(".bin") else xlsx.survey)(upload, parts, workbook)


def _checked_area(file: str, book: Survey) -> int:
    """The number of cells, filled or not, that calamine will hold."""
    area = sum(sheet.height * sheet.width for sheet in book.sheets)
    filled = sum(sheet.filled for sheet in book.sheets)
    if area - filled > max(MOST_EMPTY_CELLS, 10 * filled):
        place, sheet = max(enumerate(book.sheets, 1), key=lambda each: each[1].height * each[1].width - each[1].filled)
        row, column = sheet.rows[sheet.height - 1], column_letters(sheet.columns[sheet.width - 1])
        message = (
            f"Sheet {place} reaches to row {row:,} and column {column}, which makes more than the limit of "
            f"{MOST_EMPTY_CELLS:,} empty cells. Delete the stray cells outside its tables, or save the data as CSV."
        )
        raise LimitError(Message(message, file))
    if area > cells.MOST_CELLS:
        raise too_many(file, "cells", cells.MOST_CELLS)
    for sheet in book.sheets:
        cells.check_shape(file, sheet.filled // max(sheet.width, 1), sheet.width)
    return area


def _note_hidden_rows(grid: Grid, hidden: list[range], report: ImportReport) -> None:
    starts, stops = np.searchsorted(grid.rows, [[rows.start for rows in hidden], [rows.stop for rows in hidden]])
    if count := int((stops - starts).sum()):
        message = f"Hidden rows are read too: {count:,} from this one on. Delete those that don't count."
        report.note(Message(message, grid.place, int(grid.rows[starts[stops > starts].min()])))


def _rows(
    file: str, sheet: values.Sheet, survey: SheetSurvey, fills: dict[Cell, str]
) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows, with ``fills`` in place of calamine's values. A cell merged downwards stands in each row."""
    merged = sorted(survey.merged.items(), reverse=True)
    carried: dict[int, tuple[int, str]] = {}
    size = 0
    for number, texts in _filled(_texts(sheet, survey), fills):
        while merged and merged[-1][0][0] <= number:
            (top, column), last = merged.pop()
            carried[column] = last, texts[column] if top == number and column < len(texts) else ""
        if carried:
            carried = {column: (last, text) for column, (last, text) in carried.items() if text and number <= last}
            for column, (_, text) in carried.items():
                _put(texts, column, text)
        # One shared string, or one merged cell, unpacks to far more than it takes in the file.
        check_size(file, size := size + sum(map(len, texts)), "unpacks to")
        while texts and not texts[-1]:
            texts.pop()
        yield number, texts


def _texts(sheet: values.Sheet, survey: SheetSurvey) -> Iterator[tuple[int, list[str]]]:
    for place, left, row in sheet.rows():
        if isinstance(survey.columns, range):
            texts = [""] * left + [_text(value) for value in row]
        else:
            texts = []
            for column, value in zip(survey.columns[left:], row, strict=False):
                if value != "":
                    _put(texts, column, _text(value))
        yield survey.rows[place], texts


def _filled(rows: Iterator[tuple[int, list[str]]], fills: dict[Cell, str]) -> Iterator[tuple[int, list[str]]]:
    by_row = {row: list(found) for row, found in groupby(sorted(fills), itemgetter(0))}
    # A row that holds nothing but errors is not among calamine's.
    for number, same in groupby(heapq.merge(rows, ((row, []) for row in by_row), key=itemgetter(0)), itemgetter(0)):
        texts = next(same)[1]
        for cell in by_row.get(number, ()):
            _put(texts, cell[1], fills[cell])
        yield number, texts


def _put(texts: list[str], column: int, text: str) -> None:
    texts += [""] * (column + 1 - len(texts))
    texts[column] = text


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.replace("\r\n", "\n").replace("\r", "\n") if "\r" in value else value
    if isinstance(value, float):
        # A spreadsheet shows 15 digits, and what lies beyond is the noise of its arithmetic.
        return str(float(f"{value:.15g}")).removesuffix(".0")
    return as_text(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else as_text(value)

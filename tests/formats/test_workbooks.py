"""The files in workbooks/ were saved by LibreOffice. Those called cells are one workbook in three formats."""

import random
from pathlib import Path

import pytest

from netflow import InputError, LimitError
from netflow.formats import Upload, archives
from netflow.formats.report import ImportReport
from netflow.formats.sources import load
from netflow.formats.tables import cells, sheets
from tests.formats.helpers import book, lanes, parse, places, refusal
from tests.formats.workbook_files import ods, ods_cell, xlsb

FOLDER = Path(__file__).parent / "workbooks"
HEADER = ["from", "to", "capacity"]


def rows(upload):
    """Each sheet's rows by their numbers, and the notices."""
    grids = sheets.grids(upload, report := ImportReport())
    return {grid.sheet: {int(n): grid.row(row) for row, n in enumerate(grid.rows)} for grid in grids}, report.notices


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_each_format_gives_the_same_cells(ending):
    found, notices = rows(load(FOLDER / f"cells.{ending}"))
    assert found == {
        "Lanes": {
            1: ["From", "To", "Capacity", "Cost", "Yield", "Lead time"],
            2: ["Köln", "b", "6", "0.3", "0.95", "2 days"],
            3: ["Köln", "c", "#DIV/0!", "1.125", "1", "1 days"],
            4: ["b", "c", "7", "4.5", "1", "1 days"],
            5: ["#N/A", "", "", "", "", ""],
        },
        "Demand": {2: ["", "Due"], 3: ["", "2026-03-01"], 4: ["", "#REF!"]},
    }
    assert [notice.row for notice in notices] == [4, None]
    assert "Hidden rows" in notices[0]
    assert 'hidden sheet "Old"' in notices[1]


def test_xlsb_has_its_errors_merged_cells_and_hidden_rows():
    made = xlsb({1: HEADER, 2: ["a", "b", 1.5], 3: [None, "c", b"\x07"], 5: ["b", "c", 2]}, [5], [(1, 2, 0, 0)])
    found, notices = rows(made)
    assert found == {"Lanes": {1: HEADER, 2: ["a", "b", "1.5"], 3: ["a", "c", "#DIV/0!"], 5: ["b", "c", "2"]}}
    assert [notice.row for notice in notices] == [5]
    assert places(refusal(made)) == [('book.xlsb, sheet "Lanes"', 3, "capacity")]


def test_a_formula_without_a_value_in_ods_is_not_an_empty_cell():
    found, _ = rows(ods([HEADER, ["a", "b", '<table:table-cell table:formula="of:=IF(2>1;2;3)"/>']], repeats=2))
    assert [found["Lanes"][row][2] for row in (2, 3)] == [cells.UNCALCULATED] * 2


def test_workbooks_of_each_format_may_share_an_archive():
    files = ods([HEADER, ["a", "b", 1]]), xlsb({1: HEADER, 2: ["b", "c", 2]})
    assert lanes(parse(archives.packed("both.zip", files)), "capacity") == [("a", "b", 1), ("b", "c", 2)]


def test_a_long_integer_in_xlsx_stays_exact():
    def enter(made):
        made["Lanes"]["C2"] = "12345678901234567891"
        made["Lanes"]["C2"].data_type = "n"

    assert parse(book(enter, Lanes=[HEADER, ["a", "b"]])).arcs[0].capacity == 12345678901234567891


def test_a_far_cell_in_xlsx_keeps_its_place():
    def stray(made):
        made["Lanes"]["XFD1048576"] = "note"
        made["Lanes"]["F900"].number_format = "0%"

    found, _ = rows(book(stray, Lanes=[[], [None, *HEADER], [None, "a", "b", "#N/A"]]))
    filled = {(n, column): text for n, row in found["Lanes"].items() for column, text in enumerate(row) if text}
    assert list(filled.items())[3:] == [((3, 1), "a"), ((3, 2), "b"), ((3, 3), "#N/A"), ((1_048_576, 16_383), "note")]


@pytest.mark.parametrize(
    ("make", "place"),
    [
        (lambda: load(FOLDER / "far_cell.xls"), "row 65,536 and column IV"),
        (lambda: xlsb({1: HEADER, 1_048_576: [None] * 99 + [1]}), "row 1,048,576 and column CV"),
        (lambda: ods([HEADER] * 999 + [[ods_cell(None, 16_383), 1]]), "row 1,000 and column XFD"),
    ],
)
def test_a_far_cell_in_another_format_is_refused_with_its_place(make, place):
    error = refusal(make())
    assert isinstance(error, LimitError)
    assert place in str(error)


def test_a_damaged_xls_file_is_refused_or_read_and_prints_nothing(capfd):
    data, chance, refused = (FOLDER / "cells.xls").read_bytes(), random.Random(1), 0
    for _ in range(25):
        damaged = bytearray(data)
        for _ in range(12):
            damaged[chance.randrange(8, len(data))] = chance.choice([0, 255, chance.randrange(256)])
        try:
            rows(Upload("book.xls", bytes(damaged)))
        except InputError:
            refused += 1
    assert refused
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("stream", "said"), [("EncryptedPackage", "password"), ("WordDocument", "is a document")])
def test_other_files_in_the_container_of_xls_are_named(stream, said):
    def entry(name):
        return f"{name}\0".encode("utf-16-le").ljust(64, b"\0") + bytes([2 * len(name) + 2])

    data = (FOLDER / "cells.xls").read_bytes().replace(entry("Workbook"), entry(stream))
    assert said in str(refusal(Upload("file", data)))

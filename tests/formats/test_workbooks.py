"""The workbooks of tests/workbooks give their known answers, however they are saved."""

import csv
import io
import json
from pathlib import Path

import openpyxl
import pytest

import netflow
from netflow.cli.flags import with_flags
from netflow.formats import Choices, Upload, preview
from netflow.formats.report import by_key
from tests.formats.helpers import book

FOLDER = Path(__file__).parents[1] / "workbooks"
CASES = {case["files"][0]: case for case in json.loads((FOLDER / "expected.json").read_text())}
SMALL = [name for name in CASES if name.endswith((".csv", ".xlsx")) and not name.startswith("analyst")]


def grids(path):
    if path.suffix == ".csv":
        return {path.stem: list(csv.reader(io.StringIO(path.read_text())))}
    sheets = openpyxl.load_workbook(path)
    return {sheet.title: [["" if x is None else str(x) for x in row] for row in sheet.values] for sheet in sheets}


def as_text(change=list, separator=",", encoding="utf-8"):
    def save(tables):
        texts = {name: "".join(separator.join(row) + "\r\n" for row in change(rows)) for name, rows in tables.items()}
        return [Upload(f"{name}.csv", text.encode(encoding)) for name, text in texts.items()]

    return save


def each_cell(change):
    return lambda rows: [list(map(change, row)) for row in rows]


def as_workbook(tables):
    def value(text):
        return float(text) if text.replace(".", "").lstrip("-").isdigit() else text or None

    return [book(**{name: [[], *([None, *map(value, row)] for row in rows)] for name, rows in tables.items()})]


WAYS = {
    "semicolons and decimal commas": as_text(each_cell(lambda text: text.replace(".", ",")), ";", "cp1252"),
    "tabs in UTF-16": as_text(separator="\t", encoding="utf-16"),
    "capitals": as_text(each_cell(str.upper), encoding="utf-8-sig"),
    "small letters": as_text(each_cell(str.lower)),
    "title rows": as_text(lambda rows: [["Network review"], ["Draft for the planners"], [], *rows]),
    "files in reverse order": lambda tables: as_text()(tables)[::-1],
    "one workbook, from cell B2": as_workbook,
}


def settling(case):
    given = list(zip(*[iter(case.get("settled_by", []))] * 2, strict=True))
    columns = [value.replace(".csv:", ":").split("=", 1) for flag, value in given if flag == "--column"]
    tables = [value.replace(".csv=", "=").split("=") for flag, value in given if flag == "--table"]
    return Choices(by_key(columns), dict(tables))


def check(case, files):
    shown = preview(*files)
    if shown.network is None:
        said = "\n".join(map(with_flags, shown.faults)).lower()
        assert all(word.lower() in said for word in case.get("asks") or case["refuses"])
    else:
        assert float(netflow.solve(shown.network).objective) == case["expect"]["objective"]
    if "settled_by" in case:
        assert netflow.solve(netflow.read(*files, **settling(case).keywords())).objective == case["expect"]["objective"]


@pytest.mark.parametrize("name", CASES)
def test_each_workbook_gives_its_answer_or_its_question(name):
    check(CASES[name], [FOLDER / file for file in CASES[name]["files"]])


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", SMALL)
def test_the_way_that_it_is_saved_changes_nothing(name, way):
    tables = {title: rows for file in CASES[name]["files"] for title, rows in grids(FOLDER / file).items()}
    check(CASES[name], WAYS[way](tables))


@pytest.mark.parametrize("name", [name for name in SMALL if "expect" in CASES[name]])
def test_a_saved_reading_gives_the_same_network_with_no_option(name, tmp_path):
    files = [FOLDER / file for file in CASES[name]["files"]]
    first = netflow.read(*files, **settling(CASES[name]).keywords(), save_reading=tmp_path / "reading.json")
    again = netflow.read(*files, reading=tmp_path / "reading.json")
    assert again == first
    assert [(t.kind, t.columns) for t in again.reading.tables] == [(t.kind, t.columns) for t in first.reading.tables]


@pytest.mark.parametrize("name", ["capacity_column_never_offered/links.csv", "suggested_options_cancel/leg_a.csv"])
def test_the_first_answers_to_all_the_questions_work_together(name):
    files, choices = [FOLDER / file for file in CASES[name]["files"]], Choices()
    questions = preview(*files).questions
    for question in questions:
        choices |= Choices(**question.remedies[0].options)
    assert len(questions) == 2
    assert netflow.solve(netflow.read(*files, **choices.keywords())).objective == CASES[name]["expect"]["objective"]

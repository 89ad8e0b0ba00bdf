"""Each limit refuses in a process that has far too little memory to do the work."""

import gzip
import io
import subprocess
import sys
import zipfile

import pytest

from netflow import LimitError
from netflow.model import limits
from tests.formats.helpers import book, refusal

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")

SCRIPT = """
import resource, sys
import netflow, netflow.formats.graphml, netflow.formats.tables.sheets
netflow.read(netflow.formats.Upload("warm", b"from,to\\na,b"))
used = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_DATA, (used + int(sys.argv[2]) * 2**20,) * 2)
try:
    netflow.read(sys.argv[1])
except netflow.InputError as error:
    print(type(error).__name__, error)
"""
TOO_MANY = limits.ARCS + 1
SHEET = "xl/worksheets/sheet1.xml"


def large_file(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def gzip_bomb(path):
    path.write_bytes(gzip.compress(b"a" * 2**24) * 64)


def workbook_with(path, chunks):
    with (
        zipfile.ZipFile(io.BytesIO(book(Lanes=[["from", "to"]]).data)) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {SHEET}:
            new.writestr(name, old.read(name))
        with new.open(SHEET, "w") as sheet:
            for chunk in chunks:
                sheet.write(chunk)


def workbook_bomb(path):
    workbook_with(path, [b" " * 2**24] * 13)


def workbook_that_lies_about_its_size(path):
    workbook_bomb(path)
    path.write_bytes(path.read_bytes().replace((13 * 2**24).to_bytes(4, "little"), (1000).to_bytes(4, "little")))


def workbook_of_far_cells(path):
    start = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>'
    rows = (b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (row, row) for row in range(1, 50_000))
    workbook_with(path, [start, *rows, b"</sheetData></worksheet>"])


def text(make):
    return lambda path: path.write_bytes(make())


CASES = {
    "large file": (large_file, "LimitError", "200 MB", 50),
    "gzip bomb": (gzip_bomb, "LimitError", "unpacks", 50),
    "workbook bomb": (workbook_bomb, "LimitError", "unpacks", 50),
    "lying workbook": (workbook_that_lies_about_its_size, "InputError", "damaged", 50),
    "far cells": (workbook_of_far_cells, "LimitError", "cells", 100),
    "CSV arcs": (text(lambda: b"from,to\n" + b"a,b\n" * (TOO_MANY + 1000)), "LimitError", "2,000,000 arcs", 100),
    "CSV columns": (text(lambda: b"from,to" + b"," * 10**7 + b"\na,b\n"), "LimitError", "columns", 100),
    "DIMACS arcs": (text(lambda: b"p max 2 1\n" + b"a 1 2 3\n" * TOO_MANY), "LimitError", "arcs", 100),
    "DIMACS nodes": (text(lambda: b"p max 99999999999 0\n"), "LimitError", "nodes", 50),
    "JSON arcs": (text(lambda: b'{"arcs":[' + b'{"from":1},' * TOO_MANY), "LimitError", "arcs", 100),
    "GraphML arcs": (text(lambda: b"<graphml>" + b"<edge/>" * TOO_MANY), "LimitError", "arcs", 100),
    "exponent": (text(lambda: b"from,to,cost\na,b,1e999999999\n"), "InputError", "exponent", 50),
    "digits": (text(lambda: b"from,to,cost\na,b," + b"7" * 41), "InputError", "40 digits", 50),
}


@pytest.mark.parametrize("case", CASES)
def test_a_limit_refuses_under_a_memory_cap(case, tmp_path):
    make, kind, cause, megabytes = CASES[case]
    make(path := tmp_path / "file")
    done = subprocess.run([sys.executable, "-c", SCRIPT, path, str(megabytes)], capture_output=True, text=True)
    assert done.stdout.startswith(kind), done.stderr
    assert cause in done.stdout


def test_the_arcs_of_all_tables_count_together(monkeypatch):
    monkeypatch.setattr(limits, "ARCS", 2)
    assert isinstance(refusal("from,to\na,b\nb,c\n", "from,to\nc,d\n"), LimitError)


def test_too_many_tables_are_refused():
    assert "100 tables" in str(refusal("from,to,cost\na,b,1\n\n" * 101))

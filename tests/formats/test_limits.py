"""Each limit refuses in a process that has far too little memory to do the work."""

import gzip
import io
import subprocess
import sys
import zipfile

import pyarrow as pa
import pytest

from netflow import Arc, LimitError, Network
from netflow.formats import Upload, archives, export
from netflow.formats.tables.reading import MOST_EXAMINED, TableReading
from netflow.model import limits
from netflow.model.notices import guesses
from tests.formats.helpers import book, lanes, parquet, parse, refusal
from tests.formats.workbook_files import ods, ods_cell, xlsb

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")

SCRIPT = """
import resource, sys
import netflow, netflow.formats.gml, netflow.formats.graphml, netflow.formats.parquet, netflow.formats.tables.sheets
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


def parquet_of_one_long_text(path):
    texts = pa.DictionaryArray.from_arrays([0] * 10_000, ["x" * 10**6])
    path.write_bytes(parquet({"from": texts, "to": texts}, store_schema=False).data)


def text(make):
    return lambda path: path.write_bytes(make())


def graphml(keys, edges):
    return b'<graphml>%b<graph><node id="a"/><node id="b"/>%b</graph></graphml>' % (keys, edges)


def document(text):
    return b'{"format": "netflow", "version": 1, %b}' % text


EDGE = b'<edge source="a" target="b"/>'
DEFAULTS = b"".join(b'<key id="k%d" for="edge"><default>1</default></key>' % key for key in range(5_000))
CASES = {
    "large file": (large_file, "LimitError", "200 MB", 50),
    "gzip bomb": (gzip_bomb, "LimitError", "unpacks", 50),
    "workbook bomb": (workbook_bomb, "LimitError", "unpacks", 50),
    "lying workbook": (workbook_that_lies_about_its_size, "InputError", "damaged", 50),
    "far cells": (workbook_of_far_cells, "LimitError", "cells", 100),
    "ODS repeats": (text(lambda: ods([[ods_cell(1, 1_000)]], repeats=10**6).data), "LimitError", "cells", 50),
    "XLSB shared text": (text(lambda: xlsb({1: ["x" * 10**6] * 16_000}).data), "LimitError", "unpacks", 50),
    "Parquet rows": (text(lambda: parquet({"to": pa.nulls(2 * TOO_MANY)}).data), "LimitError", "arcs", 50),
    "Parquet shared text": (parquet_of_one_long_text, "LimitError", "unpacks", 100),
    "GML arcs": (text(lambda: b"graph [\n" + b"edge [ ]\n" * TOO_MANY), "LimitError", "arcs", 100),
    "CSV arcs": (text(lambda: b"from,to\n" + b"a,b\n" * (TOO_MANY + 1000)), "LimitError", "2,000,000 arcs", 100),
    "CSV columns": (text(lambda: b"from,to" + b"," * 10**7 + b"\na,b\n"), "LimitError", "columns", 100),
    "DIMACS arcs": (text(lambda: b"p max 2 1\n" + b"a 1 2 3\n" * TOO_MANY), "LimitError", "arcs", 100),
    "DIMACS nodes": (text(lambda: b"p max 99999999999 0\n"), "LimitError", "nodes", 50),
    "JSON arcs": (text(lambda: b'{"arcs":[' + b'{"from":1},' * TOO_MANY), "LimitError", "arcs", 100),
    "GraphML arcs": (text(lambda: b"<graphml>" + b"<edge/>" * TOO_MANY), "LimitError", "arcs", 100),
    "JSON list": (text(lambda: b'{"arcs":[' + b"10," * (limits.NODES + 1)), "LimitError", "values", 100),
    "GraphML defaults": (text(lambda: graphml(DEFAULTS, EDGE * 10_000)), "LimitError", "values", 50),
    "exponent": (text(lambda: b"from,to,cost\na,b,1e999999999\n"), "InputError", "exponent", 50),
    "digits": (text(lambda: b"from,to,cost\na,b," + b"7" * 41), "InputError", "40 digits", 50),
}


@pytest.mark.slow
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


def keys(first, last):
    return b",".join(b'"k%d": "x"' % key for key in range(first, last))


LONG = b"x" * 600_000
LOWERED = {"NODES": 100, "ARCS": 1_000, "VALUES": 2_000, "ELEMENTS": 3_000, "TEXT": 200_000, "FILE_BYTES": 2**20}
PAST_LOWERED_LIMITS = {
    "JSON keys": (document(keys(0, 200)), "values outside"),
    "JSON keys in small objects": (
        document(b'"arcs": [%b]' % b",".join(b"{%b}" % keys(i, i + 5) for i in range(0, 200, 5))),
        "values outside",
    ),
    "JSON values after a string of brackets": (document(b'"title": "\\"{", "arcs": [%b1]' % (b"1," * 200)), "outside"),
    "JSON values": (document(b'"arcs": [%b{}]' % (b'{"x": 1, "y": 1, "to": 1},' * 900)), "2,000 values"),
    "JSON nodes": (document(b'"arcs": [], "nodes": [%b{}]' % (b'{"name": 1},' * 100)), "100 nodes"),
    "JSON string": (document(b'"arcs": [], "title": "%b"' % LONG), "200,000 characters"),
    "DIMACS line": (b"p min 2 1\na " + b"1 " * 200_000, "row 2: The row is longer"),
    "DIMACS node lines": (b"p min 2 0\n" + b"n 1 1\n" * 101, "100 nodes"),
    "CSV line": (b"from,to\na,b\n" + b"a," * 200_000, "row 3: The row is longer"),
    "CSV record of many lines": (b"from,to\n" + (b'"\n",' + b"a," * 500) * 500, "row 2: The row is longer"),
    "GML depth": (b"graph [ " + b"a [ " * 300, "levels"),
    "GML values": (b"graph [ " + b"a 1 " * 3_001, "3,000 values"),
    "GraphML nodes": (graphml(b"", b"".join(b'<g:node id="%d"/>' % i for i in range(1_001))), "1,000 nodes"),
    "GraphML elements": (graphml(b"<a/>" * 3_000, b""), "3,000 elements"),
    "GraphML depth": (b"<graphml>" + b"<a>" * 300, "levels"),
    "GraphML names": (graphml(b"<a %b/>" % b" ".join(b'a%d=""' % i for i in range(10_001)), b""), "names of"),
    "GraphML comment": (graphml(b"<!--%b-->" % LONG, b""), "one tag or comment"),
    "GraphML long default": (graphml(b'<key id="k"><default>%b</default></key>' % LONG[:9_999], EDGE * 200), "unpacks"),
    "GraphML attribute defaults": (b'<!DOCTYPE graphml [<!ATTLIST edge a CDATA "b">]><graphml/>', "declares"),
}


@pytest.fixture
def lowered_limits(monkeypatch):
    for name, limit in LOWERED.items():
        monkeypatch.setattr(limits, name, limit)


@pytest.mark.usefixtures("lowered_limits")
@pytest.mark.parametrize("case", PAST_LOWERED_LIMITS)
def test_each_count_has_its_limit(case):
    data, cause = PAST_LOWERED_LIMITS[case]
    assert cause in str(refusal(Upload("a", data)))


@pytest.mark.usefixtures("lowered_limits")
def test_the_values_of_arcs_and_the_commas_in_names_are_not_counted_as_loose_values():
    network = Network.build([Arc('a,"[\\', "b:},", 1, cost=2)] * 150)
    assert parse(*export(network, "a.json").files) == network


@pytest.mark.parametrize(
    "pack", [lambda file: archives.packed("b", (file,)).data, lambda file: gzip.compress(file.data)]
)
def test_a_packed_file_inside_an_archive_is_refused(pack):
    inner = Upload("inner", pack(Upload("a.csv", b"from,to\na,b\n")))
    assert "Unpack it" in str(refusal(archives.packed("outer.zip", (inner,))))


@pytest.mark.usefixtures("lowered_limits")
def test_the_workbooks_in_an_archive_share_one_limit(tmp_path):
    assert lanes(parse(archives.packed("a.zip", (book(Lanes=[["from", "to", "cost"], ["a", "b", 1]]),))), "cost")
    workbook_with(tmp_path / "book", [LONG])
    books = tuple(Upload(name, (tmp_path / "book").read_bytes()) for name in "ab")
    assert "unpacks" in str(refusal(archives.packed("a.zip", books)))


def test_only_the_first_columns_of_a_very_wide_table_are_searched_for_names(monkeypatch):
    sampled, sample = set(), TableReading.sample
    monkeypatch.setattr(TableReading, "sample", lambda self, header: sampled.add(header) or sample(self, header))
    text = "\n".join(",".join(row) for row in ([f"zq{n}" for n in range(1_000)], ["7"] * 1_000, ["7"] * 1_000))
    assert "No table is known" in str(refusal(text))
    assert 0 < len(sampled) <= MOST_EXAMINED


def test_known_headers_are_found_after_any_number_of_unknown_ones():
    header, row = ",".join(f"zq{n}" for n in range(1_000)), ",".join(["word"] * 1_000)
    network = parse(f"{header},Plant,Customer,cost\n{row},a,b,3\n")
    assert [(arc.tail, arc.head, arc.cost) for arc in network.arcs] == [("a", "b", 3)]
    assert any("Ignored the columns" in guess for guess in guesses(network.notices))

"""Files for the tests of formats, made in memory."""

import io

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from netflow import InputError
from netflow.cli.flags import with_flags
from netflow.formats import Upload, read

HOSTILE = ["<img src=x onerror=alert(1)>", "**a** $x$", "=1+1", "'=1+1", "@SUM(A1)", "-2+3", '"a", b;', "007", "NA"]


def uploads(*texts):
    return [t if isinstance(t, Upload) else Upload(f"{chr(97 + i)}.csv", t.encode()) for i, t in enumerate(texts)]


def parse(*texts, **options):
    return read(*uploads(*texts), **options)


def refusal(*texts, **options):
    with pytest.raises(InputError) as raised:
        parse(*texts, **options)
    return raised.value


def places(error):
    return [(fault.file, fault.row, fault.column) for fault in error.faults]


def lanes(network, *columns):
    return [(arc.tail, arc.head, *(getattr(arc, c) for c in columns or ("capacity", "cost"))) for arc in network.arcs]


def supplies(network):
    return {node.name: node.supply for node in network.nodes if node.supply}


def noticed(network, text):
    return any(text in with_flags(notice) for notice in network.notices)


def parquet(columns, name="lanes.parquet", **options):
    pq.write_table(pa.table(columns), data := io.BytesIO(), **options)
    return Upload(name, data.getvalue())


def book(change=None, **sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for title, rows in sheets.items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(made)
    made.save(data := io.BytesIO())
    return Upload("book.xlsx", data.getvalue())

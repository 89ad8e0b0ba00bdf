"""Text to a grid of cells: separated by commas, semicolons, tabs or bars, or aligned with spaces."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.csv

from netflow.formats.sources import check_lines, refusal, too_long
from netflow.formats.tables import aligned, cells
from netflow.formats.tables.cells import Grid
from netflow.formats.tables.vocabulary import known_count
from netflow.model import limits

_SEPARATORS = "\t;|,"
_SAMPLE_BYTES = 2**16
_BLOCK_BYTES = 2**20
_SAMPLE_ROWS = 200
_END = "\uffff"


def grid(name: str, data: bytes) -> Grid:
    """The cells of a text file, which must be UTF-8 with line feeds."""
    check_lines(name, data)
    data = data.rstrip(b"\n") if data.endswith(b"\n\n") else data
    lines = data.count(b"\n") + (not data.endswith(b"\n"))
    if lines > limits.ARCS:
        cells.check_shape(name, lines - data.count(b"\n\n"), 1)
    if declared := re.match(rb'"?sep=([\t -~])"?[,;\t]*\n', data):
        separator, data = declared[1].decode(), data[declared.end() - 1 :]
    else:
        separator = _separator(data[:_SAMPLE_BYTES].decode(errors="ignore"))
    if separator == " ":
        return Grid.of(name, None, aligned.rows(name, data.decode()), None)
    decimal = {",": ".", ";": ","}.get(separator)
    columns = _rectangle(name, data, separator, lines)
    if columns is None:
        widths = {number: len(row) for number, row in itertools.islice(_records(name, data, separator), _SAMPLE_ROWS)}
        return replace(Grid.of(name, None, _records(name, data, separator), decimal), widths=widths)
    return Grid(name, None, columns, np.arange(1, lines + 1), decimal)


def resplit(found: Grid) -> Grid:
    """Split a grid whose one column holds whole lines, as when a CSV file was opened with the wrong separator."""
    if (
        len(found.columns) != 1
        or not len(found)
        or not re.search("[,;\t]", cells.text(found.columns[0], len(found) - 1))
    ):
        return found
    split = grid(found.file, "\n".join(cells.texts(found.columns[0])).encode() + b"\n")
    return replace(split, sheet=found.sheet, rows=found.rows, widths={}) if len(split) == len(found) else found


def _separator(sample: str) -> str:
    """The separator that yields a row of known headers or, failing that, the most rows of one width."""
    lines = [line for line in sample.split("\n") if line.strip()][:_SAMPLE_ROWS]
    merits = {s: _merit(list(csv.reader(lines, delimiter=s, skipinitialspace=True))) for s in _SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    has_header, evenness = merits[best]
    # Spaces in titles and names are no sign of columns while another separator is in use.
    if (has_header and evenness > 0.5) or evenness >= 0.8 or all(re.fullmatch('"[^"]*"', line) for line in lines):
        return best
    return " " if _merit([line.split() for line in lines]) > merits[best] else best


def _merit(rows: list[list[str]]) -> tuple[bool, float]:
    """Whether some row is a header, and the share of rows that have the usual width."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return False, 0
    width, count = widths.most_common(1)[0]
    has_header = any(known_count(row) > 1 for row in rows[:30])
    return has_header, round((count + has_header * (widths.total() - count)) / len(rows), 1) + (width > 2) / 20


def _rectangle(name: str, data: bytes, separator: str, lines: int) -> tuple[cells.Cells, ...] | None:
    """Arrow's parser, for a file whose every line is one record of the same width. None for any other file."""
    if b'"' in data and (f'{separator} "'.encode() in data or data.count(b'"') % 2):
        return None
    width = io.BytesIO(data).readline().count(separator.encode()) + 1
    if lines > limits.ARCS and b"\n\n" in data:
        return None
    cells.check_shape(name, lines, width)
    names = [str(place) for place in range(width)]
    # Each block makes an array for each column, so a wide table gets fewer, larger blocks.
    block_size = max(_BLOCK_BYTES, width * 2**12)
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data),
            pyarrow.csv.ReadOptions(column_names=names, block_size=block_size, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False, newlines_in_values=b'"' in data),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_rows != lines:
        return None
    return tuple(cells.trimmed(cells.join(column.chunks)) for column in table.columns)


def _records(name: str, data: bytes, separator: str) -> Iterator[tuple[int, list[str]]]:
    if data.count(separator.encode()) > cells.MOST_CELLS:
        cells.check_shape(name, 1, cells.MOST_CELLS)
    number = 1

    def batches() -> Iterator[list[str]]:
        """The lines in batches. Refuses a record that outgrows the limit on a line by its quoted line breaks."""
        text, stalled = io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="\n"), 0
        while batch := text.readlines(_SAMPLE_BYTES):
            before = number
            yield batch
            if (stalled := stalled + sum(map(len, batch)) if number == before else 0) > limits.TEXT:
                raise too_long(name, number)
        yield [_END]

    reader = csv.reader(itertools.chain.from_iterable(batches()), delimiter=separator, skipinitialspace=True)
    unclosed = 'A quotation mark (") opens here and is never closed. Close it or remove it.'
    try:
        for record in reader:
            if record == [_END]:
                return
            if record and record[-1].endswith(_END):
                raise refusal(name, unclosed, number)
            yield number, record
            number = reader.line_num + 1
    except csv.Error:
        raise refusal(name, "A cell here is too long. Shorten it, or close its quotation mark.", number) from None

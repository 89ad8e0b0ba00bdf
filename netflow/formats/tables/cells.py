"""Columns of text, held in Arrow arrays so that no step needs a Python object for each cell."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from netflow.formats.sources import BLANKS, too_many
from netflow.model import limits
from netflow.model.messages import Message
from netflow.model.vector import Indices, Mask

Cells: TypeAlias = Any
"""A pyarrow.StringArray without nulls. An empty cell is ""."""

_SPARE_ROWS = 1_000
"""For titles, headers and notes."""
MOST_COLUMNS = 16_384
MOST_CELLS = 40_000_000

_GUARDED = re.compile(r"^'(['\s]*(?:[-=+@]|# ))")

UNCALCULATED = "=formula without a saved value"
"""Stands in a workbook's cell for a formula that was never calculated."""
FAILED = "=not computed: "
"""Starts the cell of a row for which one of our formulas has no value. The complaint follows."""
RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it and save it."
_ERROR = re.compile(
    r"#[¡¿]?[^\W\d_a-z][^\sa-z#]{1,20}[!?]|"
    r"#(N/[ABDV]|NV|I/T|Н/Д|Δ/Υ|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA)|Err:\d{3}|#{3,}"
)


def is_error(text: str) -> bool:
    """Whether a spreadsheet wrote this in place of a value: #DIV/0!, #N/A and the like, in any language."""
    return text == UNCALCULATED or text.startswith(FAILED) or bool(_ERROR.fullmatch(text))


def error_complaint(text: str) -> str:
    if text.startswith(FAILED):
        return text.removeprefix(FAILED)
    if text == UNCALCULATED:
        return f"The formula was never calculated, so it has no value. {RECALCULATE}"
    return f'"{text}" is a spreadsheet error. Correct the formula that gave it, or type the value.'


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > limits.ARCS + _SPARE_ROWS:
        raise too_many(name, "arcs", limits.ARCS)
    if columns > MOST_COLUMNS:
        raise too_many(name, "columns", MOST_COLUMNS)
    if rows * columns > MOST_CELLS:
        raise too_many(name, "cells", MOST_CELLS)


def of(texts: Iterable[str]) -> Cells:
    """Built from buffers, because ``pyarrow.array`` imports pandas, which takes longer than most files do."""
    encoded = [text.encode(errors="replace") for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.StringArray.from_buffers(len(encoded), pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded)))


def full(length: int, text: str) -> Cells:
    return take(of([text]), np.zeros(length, dtype=np.int64))


def of_integers(values: Indices) -> Cells:
    return _integer_array(values).cast(pa.string())


def _integer_array(values: Indices) -> Any:
    buffer = pa.py_buffer(np.ascontiguousarray(values, dtype=np.int64))
    return pa.Array.from_buffers(pa.int64(), len(values), [None, buffer])


def numpy(array: Any) -> NDArray[Any]:
    if array.type == pa.bool_():
        return numpy(array.cast(pa.uint8())).astype(bool)
    return np.from_dlpack(array) if len(array) else np.zeros(0, dtype=np.int64)


def take(cells: Cells, chosen: Indices | Mask) -> Cells:
    return cells if chosen.dtype == bool and chosen.all() else cells.take(_places_of(chosen))


def _places_of(chosen: Indices | Mask) -> Any:
    return _integer_array(np.flatnonzero(chosen) if chosen.dtype == bool else np.asarray(chosen, dtype=np.int64))


def where(chosen: Mask, cells: Cells | str, otherwise: Cells | str) -> Cells:
    """A single text stands in every row."""
    parts = [full(len(chosen), part) if isinstance(part, str) else part for part in (cells, otherwise)]
    return take(join(parts), np.arange(len(chosen)) + len(chosen) * ~chosen)


def join(parts: Sequence[Cells]) -> Cells:
    return parts[0] if len(parts) == 1 else pa.concat_arrays(parts or [of([])])


def by_part(values: Indices, parts: Sequence[Sized]) -> list[Indices]:
    """From a value for each row of the parts, end to end: the values of each part."""
    return np.split(values, np.cumsum([len(part) for part in parts], dtype=int))[:-1]


def _offsets(cells: Cells) -> NDArray[np.int32]:
    if not len(cells):
        return np.zeros(1, dtype=np.int32)
    return np.frombuffer(cells.buffers()[1], dtype=np.int32)[cells.offset : cells.offset + len(cells) + 1]


def raw(cells: Cells) -> bytes:
    """All the cells' bytes in a row: a quick way to learn that some character is in none of them."""
    offsets = _offsets(cells)
    return bytes(memoryview(cells.buffers()[2])[offsets[0] : offsets[-1]]) if offsets[-1] else b""


def lengths(cells: Cells) -> NDArray[np.int32]:
    offsets = _offsets(cells)
    return offsets[1:] - offsets[:-1]


def filled(cells: Cells) -> Mask:
    return lengths(cells) > 0


def without(cells: Cells, character: bytes) -> tuple[Cells, Indices]:
    """The cells without an ASCII character, and by row how many bytes followed its last use, or -1 if it has none."""
    data, offsets = raw(cells), _offsets(cells) - _offsets(cells)[0]
    after = np.full(len(cells), -1)
    if character not in data:
        return cells, after
    uses = np.flatnonzero(np.frombuffer(data, dtype=np.uint8) == ord(character))
    once_each = len(uses) == len(cells) and ((offsets[:-1] <= uses) & (uses < offsets[1:])).all()
    before = (np.arange(len(offsets)) if once_each else np.searchsorted(uses, offsets)).astype(np.int32)
    after = np.where(np.diff(before) > 0, offsets[1:] - uses[before[1:] - 1] - 1, after)
    buffers = pa.py_buffer(offsets - before), pa.py_buffer(data.translate(None, character))
    return pa.StringArray.from_buffers(len(cells), *buffers), after


def text(cells: Cells, row: int) -> str:
    return str(cells[int(row)].as_py())


def texts(cells: Cells) -> list[str]:
    found: list[str] = cells.to_pylist()
    return found


def coded(cells: Cells) -> tuple[Cells, Indices]:
    """The distinct texts in order of appearance, and each cell's place among them."""
    encoded = cells.dictionary_encode()
    return encoded.dictionary, numpy(encoded.indices).astype(np.int64)


def among(cells: Cells, others: Cells) -> Mask:
    return numpy(pc.is_in(cells, value_set=others))


def places(cells: Cells, others: Cells) -> Indices:
    """Where each cell first stands among the others, or -1."""
    found, known = np.full(len(cells), -1), among(cells, others)
    found[known] = numpy(pc.index_in(take(cells, known), value_set=others))
    return found


def equal(cells: Cells, others: Cells) -> Mask:
    return numpy(pc.equal(cells, others))


def lowered(cells: Cells) -> Cells:
    return pc.ascii_lower(cells) if raw(cells).isascii() else pc.utf8_lower(cells)


def trimmed(cells: Cells) -> Cells:
    """Without the differences that nobody can see: outer blanks, no-break spaces, and accents stored apart."""
    data = raw(cells)
    if data.isascii():
        return pc.ascii_trim_whitespace(cells) if any(blank in data for blank in b" \t\n\r\v\f") else cells
    if not unicodedata.is_normalized("NFC", data.decode()):
        cells = of(unicodedata.normalize("NFC", text) for text in texts(cells))
    return pc.replace_substring(pc.utf8_trim(cells, BLANKS), "\xa0", " ")


def unguarded(cells: Cells) -> Cells:
    """Without the apostrophe that keeps a spreadsheet from taking text for a formula."""
    return pc.replace_substring_regex(cells, _GUARDED.pattern, r"\1") if b"'" in raw(cells) else cells


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells of a file or a sheet, or of a part of one."""

    file: str
    sheet: str | None
    columns: tuple[Cells, ...]
    rows: Indices
    """Each row's number, as an editor or a spreadsheet shows it."""
    decimal: str | None = None
    """The decimal mark that the kind of file suggests."""
    widths: Mapping[int, int] = field(default_factory=dict)
    """By row number, how many cells the first lines of a text file have, if they differ."""
    typed: bool = False
    """Whether its numbers were stored as numbers, and so are written here with a decimal point."""

    @classmethod
    def of(cls, file: str, sheet: str | None, rows: Iterable[tuple[int, Sequence[str]]], decimal: str | None) -> Self:
        """From numbered rows of any lengths. They are packed in batches, to keep the memory small."""
        numbers: list[int] = []
        columns: list[list[Cells]] = []
        batch: list[Sequence[str]] = []

        def pack() -> None:
            while len(columns) < width:
                columns.append([of([""] * (len(numbers) - len(batch)))])
            for place, parts in enumerate(columns):
                parts.append(of([row[place] if place < len(row) else "" for row in batch]))
            batch.clear()

        width = 0
        for number, row in rows:
            if any(row):
                numbers.append(number)
                batch.append(row)
                width = max(width, len(row))
                check_shape(file, len(numbers), width)
                if len(batch) * width > 200_000:
                    pack()
        pack()
        return cls(file, sheet, tuple(trimmed(join(parts)) for parts in columns), np.array(numbers, np.int64), decimal)

    @property
    def place(self) -> str:
        return self.file if self.sheet is None else f'{self.file}, sheet "{self.sheet}"'

    def __len__(self) -> int:
        return len(self.rows)

    def row(self, row: int) -> list[str]:
        return [text(column, row) for column in self.columns]

    def counts(self) -> NDArray[np.int16]:
        """By row, how many cells are filled."""
        counts = np.zeros(len(self), dtype=np.int16)
        for column in self.columns:
            counts += filled(column)
        return counts

    def cut(self, start: int, stop: int) -> Self:
        return replace(self, columns=tuple(column[start:stop] for column in self.columns), rows=self.rows[start:stop])

    def keep(self, chosen: Indices | Mask) -> Self:
        if chosen.dtype == bool and chosen.all():
            return self
        rows = _places_of(chosen)
        return replace(self, columns=tuple(column.take(rows) for column in self.columns), rows=self.rows[chosen])


@dataclass(frozen=True, eq=False)
class Table:
    """A grid's body under its headers."""

    name: str
    """What the user calls it in a choice. No two tables of one reading have the same."""
    headers: tuple[str, ...]
    """All different. A column without a header is "column 3"."""
    body: Grid
    header_row: int | None = None
    across: Cells | None = None
    """For a table made from a matrix: the header that each row came from."""
    whole: frozenset[str] = frozenset()
    """Beside ``across``, the headers that are the file's own."""

    def __len__(self) -> int:
        return len(self.body)

    def __getitem__(self, header: str) -> Cells:
        return self._columns[header]

    @cached_property
    def _columns(self) -> dict[str, Cells]:
        return dict(zip(self.headers, self.body.columns, strict=True))

    def keep(self, chosen: Indices | Mask) -> Self:
        across = None if self.across is None else take(self.across, chosen)
        return replace(self, body=self.body.keep(chosen), across=across)

    def fault(self, message: str, row: int | None = None, header: str | None = None) -> Message:
        if row is None:
            return Message(message, self.body.place, None, header)
        column = header if self.across is None or header in self.whole else text(self.across, row)
        return Message(message, self.body.place, int(self.body.rows[row]), column)

"""A Parquet file as a table. Integers and decimals stay exact, and a float is read as its shortest decimal."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from netflow.formats.report import ImportReport
from netflow.formats.sources import Upload, check_size, refusal
from netflow.formats.tables import cells, layout, values
from netflow.formats.tables.cells import Cells, Grid, Table
from netflow.model.errors import InputError
from netflow.model.messages import Message
from netflow.model.wording import listed

_BATCH_CELLS = 1_000_000
_PREFIXED_BATCH_ROWS = 64
_UNNAMED_INDEX = "__index_level_"


def table(upload: Upload, report: ImportReport) -> Table:
    """Its rows are counted from 1, and its header has no row."""
    try:
        file = pq.ParquetFile(pa.BufferReader(upload.data))
        fields = _fields(upload.name, file.schema_arrow, report)
        columns = _columns(upload, file.metadata, fields)
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError, OverflowError) as error:
        raise refusal(upload.name, "The Parquet file is damaged, locked or cut short. Export it again.") from error
    names = ["" if field.name.startswith(_UNNAMED_INDEX) else " ".join(field.name.split()) for field in fields]
    headers = layout.distinct([name or f"column {place}" for place, name in enumerate(names, 1)])
    rows = np.arange(1, max(map(len, columns), default=0) + 1)
    body = Grid(upload.name, None, columns, rows, ".")
    body = replace(body.keep(body.counts() > 0), typed=True)
    if not len(body):
        raise refusal(upload.name, "The Parquet file has no rows of text or numbers. Export the table again.")
    return Table(PurePath(upload.name).name, headers, body)


def _fields(name: str, schema: Any, report: ImportReport) -> list[Any]:
    """The columns to read. An index of pandas comes first, unless it only numbers the rows."""
    if len(set(schema.names)) < len(schema):
        raise refusal(name, "Two columns have the same name. Rename one, and export the table again.")
    index = (schema.pandas_metadata or {}).get("index_columns", [])
    if skipped := [f'"{field.name}"' for field in schema if not _fits_a_cell(field.type)]:
        report.note(Message(f"Ignored what holds lists, records or binary data: {listed(skipped)}.", name))
    kept = (f for f in schema if not (f.name.startswith(_UNNAMED_INDEX) and pa.types.is_integer(f.type)))
    return sorted((field for field in kept if _fits_a_cell(field.type)), key=lambda field: field.name not in index)


def _fits_a_cell(kind: Any) -> bool:
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    tests = (pa.types.is_primitive, pa.types.is_decimal, pa.types.is_null, _is_text)
    return any(test(kind) for test in tests)


def _is_text(kind: Any) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.string_view())


def _columns(upload: Upload, metadata: Any, fields: list[Any]) -> tuple[Cells, ...]:
    """Measured before they are unpacked: first by what the file declares, and then batch by batch."""
    name, names = upload.name, [field.name for field in fields]
    cells.check_shape(name, metadata.num_rows, metadata.num_columns)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(place) for group in groups for place in range(group.num_columns)]
    check_size(name, sum(chunk.total_uncompressed_size for chunk in chunks), "unpacks to")
    # A text that is stored once for many rows is kept so until it is measured. One stored as the difference from the
    # row before can't be, so few such rows are unpacked at a time.
    prefixed = {c.path_in_schema for c in chunks if {"DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"} & set(c.encodings)}
    coded = [field.name for field in fields if _is_text(field.type) and field.name not in prefixed]
    file = pq.ParquetFile(pa.BufferReader(upload.data), metadata=metadata, read_dictionary=coded)
    batch_rows = _PREFIXED_BATCH_ROWS if prefixed else _BATCH_CELLS // max(len(names), 1)
    parts: list[list[Cells]] = [[] for _ in names]
    rows = size = 0
    for batch in file.iter_batches(batch_rows, columns=names, use_threads=False) if names else ():
        cells.check_shape(name, rows := rows + len(batch), len(names))
        for part, column in zip(parts, map(batch.column, names), strict=True):
            column.validate(full=True)
            if is_coded := pa.types.is_dictionary(column.type):
                texts = _texts(column.dictionary)
                size += pc.sum(pc.binary_length(texts).take(column.indices)).as_py() or 0
            else:
                size += len(cells.raw(texts := _texts(column)))
            check_size(name, size, "unpacks to")
            part.append(pc.fill_null(texts.take(column.indices), "") if is_coded else texts)
    return tuple(cells.trimmed(cells.join(part)) for part in parts)


def _texts(column: Any) -> Cells:
    kind = column.type
    if pa.types.is_duration(kind):
        return cells.of(map(values.as_text, column.cast(pa.duration("us"), safe=False).to_pylist()))
    if pa.types.is_timestamp(kind):
        local = pc.local_timestamp(column) if kind.tz else column
        column = pc.replace_substring(local.cast(pa.timestamp("s"), safe=False).cast(pa.string()), " 00:00:00", "")
    elif pa.types.is_floating(kind):
        column = column.cast(pa.float32()) if pa.types.is_float16(kind) else column
        column = pc.if_else(pc.is_nan(column), None, column)
    return pc.fill_null(column.cast(pa.string()), "")

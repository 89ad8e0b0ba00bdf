"""Finding the tables in a grid, among titles, empty rows and empty columns."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pyarrow.compute as pc

from netflow.formats.report import ImportReport
from netflow.formats.tables import blocks, cells
from netflow.formats.tables.cells import Grid, Table
from netflow.formats.tables.places import names_places
from netflow.formats.tables.vocabulary import (
    NODE_VALUES,
    field_of,
    is_header,
    is_numeric,
    known_count,
    named_fields,
    suggests_scale,
)
from netflow.model.messages import Message
from netflow.model.validation import MOST_OF_A_KIND
from netflow.model.vector import Mask
from netflow.model.wording import counted

_DEEPEST_HEADER = 60
_MOST_GAPS = 2_000
_UNNAMED = re.compile(r"column \d+")


def is_unnamed(header: str) -> bool:
    return bool(_UNNAMED.fullmatch(header))


def tables(grid: Grid, report: ImportReport) -> list[Table]:
    """The tables in a grid, which may be below or beside each other. Each is named after its sheet or its file."""
    grid = grid.keep(_has_content(grid))
    name = PurePath(grid.file).name if grid.sheet is None else grid.sheet
    found, grid = blocks.extract(name, grid, report)
    return found + [table for part in _stacked_parts(grid) for table in _with_headers(name, part, report)]


def _has_content(grid: Grid) -> Mask:
    """The rows that are neither empty nor a line drawn with dashes."""
    content = grid.counts() > 0
    for row in {*range(min(len(grid), _DEEPEST_HEADER)), *range(max(len(grid) - 3, 0), len(grid))}:
        if len(grid.columns) < 100 and all(re.fullmatch(r"(:?[-=+]{3,}:?|:-+:?|-+:)?", c) for c in grid.row(row)):
            content[row] = False
    return content


def _stacked_parts(grid: Grid) -> Iterator[Grid]:
    """Cut at each header that follows an empty row, perhaps with a title between."""
    start, counts = 0, grid.counts()
    for after_gap in (np.flatnonzero(np.diff(grid.rows) > 1) + 1)[:_MOST_GAPS].tolist():
        top = after_gap + int(counts[after_gap] == 1)
        if top + 1 < len(grid) and _starts_table(grid.row(top)) and _holds_a_table(grid.cut(start, after_gap)):
            yield grid.cut(start, after_gap)
            start = after_gap
    if len(grid):
        yield grid.cut(start, len(grid))


def _holds_a_table(grid: Grid) -> bool:
    """Whether the grid has a header and rows, and is more than a title of a few lines."""
    top = _header_row(grid)
    return len(grid) - top > (1 if _starts_table(grid.row(top)) else 2)


def _starts_table(row: list[str]) -> bool:
    fields = named_fields(row)
    if any(map(is_numeric, row)) or sum(map(bool, row)) < 2:
        return False
    if {"from", "to"} <= fields:
        # An arc from a node called source to one called sink is no header.
        return len(fields) > 2 or {"from", "to"} <= {cell.lower() for cell in row}
    about_nodes = "node" in fields and ({*NODE_VALUES, "amount"} & fields or {"x", "y"} <= {c.lower() for c in row})
    return bool(about_nodes or fields & {"supply", "demand", "capacity", "cost", "lat"})


def _header_row(grid: Grid) -> int:
    """The first row that names fields, unless a table has started above it; else the first full row."""
    counts = grid.cut(0, 10 * _DEEPEST_HEADER).counts()
    usual = float(np.median(counts[counts > 1])) if (counts > 1).any() else 1
    first_full = None
    for row in range(min(len(grid), _DEEPEST_HEADER)):
        found, below = grid.row(row), grid.row(row + 1) if row + 1 < len(grid) else []
        if (
            first_full is not None
            and row - first_full > 3
            and grid.rows[row] - grid.rows[first_full] == row - first_full
        ):
            break
        full = counts[row] >= usual - 1 and counts[row] * 2 > usual
        beside_index = not found[0] and counts[row] == usual - 1 and bool(named_fields(found))
        joined = bool(below) and grid.rows[row + 1] == grid.rows[row] + 1
        names_fields = _starts_table(found) or is_header(found) or beside_index
        next_is_better = not any(map(is_numeric, below)) and (
            len(named_fields(below)) > len(named_fields(found)) or (_starts_table(below) and not full)
        )
        label = next(filter(None, found))
        if label.endswith(":") and not {"from", "to"} <= named_fields(found):
            continue
        if names_fields and not next_is_better and (full or joined or {"from", "to"} <= named_fields(found)):
            return row
        if first_full is None and full and not label.startswith("#"):
            first_full = row
    return first_full or 0


def _with_headers(name: str, grid: Grid, report: ImportReport) -> Iterator[Table]:
    top = _header_row(grid)
    if top:
        message = f"Skipped {counted(top, 'row')} above the header in row {grid.rows[top]}."
        report.note(Message(message, grid.place), harmless=not _may_hold_data(grid.cut(0, top)))
    headers = [re.sub(r"^Unnamed: \d+$", "", " ".join(cell.split())) for cell in grid.row(top)]
    header_row = None if _is_data(headers, grid.cut(top + 1, top + 20)) else int(grid.rows[top])
    body = grid.cut(top + bool(header_row), len(grid))
    if grid.sheet is None:
        body = _without_comments(body, report)
        body = replace(body, columns=tuple(map(cells.unguarded, body.columns)))
        headers = cells.texts(cells.unguarded(cells.of(headers)))
    if header_row is None:
        headers = [""] * len(headers)
    elif grid.widths.get(header_row, len(headers)) < len(headers):
        headers = _for_longer_rows(headers, grid.widths[header_row], body, report)
    used = [bool(header or cells.filled(column).any()) for header, column in zip(headers, body.columns, strict=True)]
    for places in _side_by_side(headers, used):
        part = replace(body, columns=tuple(body.columns[place] for place in places))
        if header_row:
            part = _without_repeats(part.keep(part.counts() > 0), [headers[place] for place in places])
        yield Table(name, distinct([headers[place] or f"column {place + 1}" for place in places]), part, header_row)


def _without_comments(body: Grid, report: ImportReport) -> Grid:
    if b"#" not in cells.raw(body.columns[0]):
        return body
    comments = cells.numpy(pc.starts_with(body.columns[0], "# "))
    if comments.any():
        message = f'Skipped {counted(int(comments.sum()), "comment")} marked with "# ".'
        report.note(Message(message, body.place), harmless=not _may_hold_data(body.keep(comments)))
    return body.keep(~comments)


def _may_hold_data(skipped: Grid) -> bool:
    """Whether some row has a number beside other cells, or speaks of a scale, as a plain title does not."""
    rows = (list(filter(None, skipped.row(row))) for row in range(len(skipped)))
    return any(
        any(map(suggests_scale, row)) or (len(row) > 1 and not row[0].endswith(":") and any(map(is_numeric, row)))
        for row in rows
    )


def counts_up(texts: list[str]) -> bool:
    return any(texts == [str(first + row) for row in range(len(texts))] for first in (0, 1))


def _for_longer_rows(headers: list[str], width: int, body: Grid, report: ImportReport) -> list[str]:
    """The headers for rows that have more cells: shifted right if the rows start with labels, or else a fault."""
    first, *others = (cells.texts(column[:20]) for column in body.columns[: width + 1])
    if len(first) > 1 and all(others[-1][:-1]):
        labelled = not any(map(is_numeric, first)) and any(map(is_numeric, others[0])) and not named_fields(headers[:1])
        if labelled or (counts_up(first) and not all(map(is_numeric, others[0]))):
            return ["", *headers[:-1]]
    extra = replace(body, columns=body.columns[width:])
    for row in np.flatnonzero(extra.counts())[:MOST_OF_A_KIND].tolist():
        found = body.row(row)
        is_remark = is_numeric(found[width - 1]) and not any(map(is_numeric, found[width:]))
        if not is_remark:
            remedy = "Put a cell that holds the separator in quotation marks, or add a header."
            report.refuse(Message(f"The row has more cells than the header. {remedy}", body.place, int(body.rows[row])))
    return headers


def distinct(names: list[str]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    copies: Counter[str] = Counter()
    for name in names:
        unique = name
        while unique in found:
            copies[name] += 1
            unique = f"{name} (copy {copies[name]})".replace("(copy 1)", "(copy)")
        found[unique] = None
    return tuple(found)


def _is_data(row: list[str], below: Grid) -> bool:
    """Whether the first row is one like the rest, so that the table has no header."""
    if (not row[0] and len(below) and below.row(0)[0]) or re.search(r"\D[/\\]", row[0]):
        return False
    if names_places(row[0]) and counts_up(row[1:]) and row[2:] and row[0] not in cells.texts(below.columns[0]):
        return False  # Numbered periods or nodes, after a header such as Customer.
    if any(map(is_numeric, row)):
        return not any(map(field_of, row[2:])) and named_fields(row) <= {"from", "to"}
    seen = [text for column in below.columns[:2] for text in cells.texts(column)]
    return not named_fields(row) and any(cell and cell in seen for cell in row[:2])


def _side_by_side(headers: list[str], used: list[bool]) -> list[list[int]]:
    """The used columns, cut where each side is a table in itself: at an empty column, or after a supply."""
    runs: list[list[int]] = []
    for place in np.flatnonzero(used).tolist():
        if not runs or place > runs[-1][-1] + 1:
            runs.append([])
        runs[-1].append(place)
    groups = runs[:1]
    for run in runs[1:]:
        if all(_is_a_table([headers[place] for place in side]) for side in (groups[-1], run)):
            groups.append(run)
        else:
            groups[-1] += run
    return [part for group in groups for part in _supply_and_demand_tables(group, headers)]


def _is_a_table(headers: list[str]) -> bool:
    """Whether the headers have a column of names first, and then values. A matrix has more labels than fields."""
    keyed = field_of(headers[0]) in (None, "node", "from", "to", "commodity")
    return keyed and _starts_table(headers) and (len(headers) < 3 or known_count(headers) > 1)


def _supply_and_demand_tables(places: list[int], headers: list[str]) -> list[list[int]]:
    halves = [places[:2], places[2:]]
    amounts = [field_of(headers[place]) for place in places[1::2]] if len(places) == 4 else []
    paired = amounts in (["supply", "demand"], ["capacity", "demand"])
    return halves if paired and all(_is_a_table([headers[p] for p in half]) for half in halves) else [places]


def _without_repeats(body: Grid, headers: list[str]) -> Grid:
    """Drop the rows that repeat the header, as in files joined end to end and in printed pages."""
    if len(headers) < 2 or not len(body):
        return body
    repeats = np.ones(len(body), dtype=bool)
    for column, header in zip(reversed(body.columns), reversed(headers), strict=True):
        repeats &= cells.lengths(column) == len(header.encode())
        if not repeats.any():
            return body
        repeats &= cells.numpy(pc.starts_with(column, header))
    return body.keep(~repeats)

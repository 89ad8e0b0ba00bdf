"""Finding the tables in a grid, among titles, empty rows and empty columns."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pyarrow.compute as pc

from netflow.formats.report import Report
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Grid, Table
from netflow.formats.tables.vocabulary import AMOUNT, NODE_VALUES, is_header, is_numeric, known_count, meaning
from netflow.model.errors import Fault
from netflow.model.wording import counted

_DEEPEST_HEADER = 60
_MOST_GAPS = 2_000
_UNNAMED = re.compile(r"column \d+")


def is_unnamed(header: str) -> bool:
    return bool(_UNNAMED.fullmatch(header))


def tables(grid: Grid, report: Report) -> list[Table]:
    """Tables may stand below or beside each other. Each is named after its sheet or its file."""
    if grid.sheet is None:
        grid = replace(grid, columns=tuple(map(cells.unguarded, grid.columns)))
    grid = grid.keep(_has_content(grid))
    name = PurePath(grid.file).name if grid.sheet is None else grid.sheet
    return [table for part in _stacked(grid) for table in _headed(name, part, report)]


def _has_content(grid: Grid) -> np.ndarray:
    """Neither empty nor a rule drawn with dashes."""
    content = grid.counts() > 0
    for row in {*range(min(len(grid), _DEEPEST_HEADER)), *range(max(len(grid) - 3, 0), len(grid))}:
        if len(grid.columns) < 100 and all(re.fullmatch(r"(:?[-=+]{3,}:?|:-+:?|-+:)?", c) for c in grid.row(row)):
            content[row] = False
    return content


def _stacked(grid: Grid) -> Iterator[Grid]:
    """Cut at each header that follows an empty row, perhaps with a title between."""
    start, counts = 0, grid.counts()
    for after_gap in (np.flatnonzero(np.diff(grid.rows) > 1) + 1)[:_MOST_GAPS].tolist():
        top = after_gap + int(counts[after_gap] == 1 and after_gap + 1 < len(grid))
        if (
            after_gap > start
            and _starts_table(grid.row(top))
            and _header_row(grid.cut(start, after_gap), sure=True) is not None
        ):
            yield grid.cut(start, after_gap)
            start = after_gap
    if len(grid):
        yield grid.cut(start, len(grid))


def _fields(row: list[str]) -> set[str]:
    return {found.field for cell in row if (found := meaning(cell))}


def _starts_table(row: list[str]) -> bool:
    fields = _fields(row)
    if any(map(is_numeric, row)) or sum(map(bool, row)) < 2:
        return False
    if {"from", "to"} <= fields:
        # An arc from a node called source to one called sink is no header.
        return len(fields) > 2 or {"from", "to"} <= {cell.lower() for cell in row}
    return bool(fields & {"supply", "demand", AMOUNT, "lat"}) or ("node" in fields and bool(fields & {*NODE_VALUES}))


def _header_row(grid: Grid, *, sure: bool = False) -> int | None:
    """The first row that names fields, unless a full row above it starts a table; else the first full row."""
    counts = grid.cut(0, 10 * _DEEPEST_HEADER).counts()
    usual = float(np.median(counts[counts > 1])) if (counts > 1).any() else 1
    first_full = None
    for row in range(min(len(grid), _DEEPEST_HEADER)):
        if counts[row] < min(2, usual):
            continue
        found = grid.row(row)
        known, full = known_count(found), counts[row] >= usual - 1 and counts[row] * 2 > usual
        if found[0].startswith("#") and not is_header(found):
            continue
        in_data = (
            first_full is not None and row - first_full > 3 and (np.diff(grid.rows[first_full : row + 1]) == 1).all()
        )
        if (
            (_starts_table(found) or is_header(found))
            and not in_data
            and (full or {"from", "to"} <= _fields(found) or (np.diff(grid.rows[row : row + 2]) == 1).all())
        ):
            below = grid.row(row + 1) if row + 1 < len(grid) else []
            if not (is_header(below) and known_count(below) > known):
                return None if sure and not below else row
        if first_full is None and full and not next(filter(None, found)).endswith(":"):
            first_full = row
    if sure:
        return first_full if first_full is not None and len(grid) - first_full > 2 else None
    return first_full or 0


def _headed(name: str, grid: Grid, report: Report) -> Iterator[Table]:
    top = _header_row(grid) or 0
    if top:
        skipped = f"Skipped {counted(top, 'row')} above the header in row {grid.rows[top]}."
        report.note(Fault(skipped, grid.place))
    headers = [re.sub(r"^Unnamed: \d+$", "", " ".join(cell.split())) for cell in grid.row(top)]
    headless = _is_data(headers, grid.cut(top + 1, top + 20))
    body = grid.cut(top + (not headless), len(grid))
    used = [
        bool(header) or bool(cells.filled(column).any()) for header, column in zip(headers, body.columns, strict=True)
    ]
    for places in _side_by_side(headers, used):
        part = replace(body, columns=tuple(body.columns[place] for place in places))
        written = [headers[place] for place in places]
        if not headless:
            part = _without_repeats(part.keep(part.counts() > 0), written)
        named = distinct([("" if headless else headers[place]) or f"column {place + 1}" for place in places])
        yield Table(name, named, part, None if headless else int(grid.rows[top]))


def distinct(names: list[str]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    copies: dict[str, int] = {}
    for name in names:
        unique = name
        while unique in found:
            copies[name] = copies.get(name, 1) + 1
            unique = f"{name} ({copies[name]})"
        found[unique] = None
    return tuple(found)


def _is_data(row: list[str], below: Grid) -> bool:
    """Whether the first row is one like the rest, so that the table has no header."""
    if not row[0] and sum(map(is_numeric, row)) == sum(map(bool, row)) and len(below) and below.row(0)[0]:
        return False
    if any(map(is_numeric, row)):
        return (
            not _fields(row[2:])
            and (not _fields(row) or not _fields(row) - {"from", "to"})
            and not re.search(r"[/\\]", row[0])
        )
    return not known_count(row) and any(
        cell in cells.texts(column) for cell in row[:2] if cell for column in below.columns[:2]
    )


def _side_by_side(headers: list[str], used: list[bool]) -> list[list[int]]:
    """The used columns, cut at an empty one where each side is a table in itself."""
    runs: list[list[int]] = []
    for place in np.flatnonzero(used).tolist():
        if not runs or place > runs[-1][-1] + 1:
            runs.append([])
        runs[-1].append(place)
    groups = runs[:1]
    for run in runs[1:]:
        left, right = ([headers[place] for place in side] for side in (groups[-1], run))
        keyed = meaning(right[0]) is None or bool(_fields(right[:1]) & {"node", "from", "to", "commodity"})
        if (
            keyed
            and _starts_table(left)
            and _starts_table(right)
            and len(_fields(left) | _fields(right))
            and all(map(_is_whole, (left, right)))
        ):
            groups.append(run)
        else:
            groups[-1] += run
    return groups


def _is_whole(headers: list[str]) -> bool:
    """A matrix cut by an empty column leaves a side that has labels only."""
    return len(headers) < 3 or known_count(headers) > 1


def _without_repeats(body: Grid, headers: list[str]) -> Grid:
    """Files joined end to end, and printed pages, repeat the header."""
    if len(headers) < 2 or not len(body):
        return body
    repeats = np.ones(len(body), dtype=bool)
    for column, header in zip(reversed(body.columns), reversed(headers), strict=True):
        repeats &= cells.lengths(column) == len(header.encode())
        if not repeats.any():
            return body
        repeats &= cells.numpy(pc.starts_with(column, header))
    return body.keep(~repeats)

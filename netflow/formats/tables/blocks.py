"""Sheets that are laid out by hand around blocks of numbers, such as an Excel Solver model.

A *block* has names along its top and down its side. A *line* is a row or a column of numbers beside one, perhaps after
a gap or a line of signs such as <=. Each block of data becomes a plain matrix, with the likeliest lines as its margins.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import product, takewhile

from netflow.formats.report import ImportReport
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Grid, Table
from netflow.formats.tables.numerals import DASHES, MISSING, typed
from netflow.formats.tables.vocabulary import (
    OTHER_SIDE,
    field_of,
    is_numeric,
    margin_side,
    named_fields,
    names_a_total,
    word_set,
    words,
)
from netflow.model.messages import Message

_MOST_ROWS, _MOST_CELLS, _MOST_BLOCKS = 1_000, 40_000, 20
_REACH = 6
"""How many rows or columns away a line may be."""
_SIGNS = {
    "<=": "supply",
    "≤": "supply",
    "=<": "supply",
    ">=": "demand",
    "≥": "demand",
    "=>": "demand",
    "=": "",
    "==": "",
}
_NO_COST = DASHES | MISSING | {"", "x", "m", "inf"}
_DECISIONS = word_set("plan shipment shipments ship shipped decision decisions flow flows quantity quantities solution")

_Cell = tuple[int, int]


@dataclass(frozen=True)
class _Line:
    place: int
    label: str
    values: dict[str, str]
    sign: str | None
    """The side that the signs before it suggest: "" for =, and None if there are none."""
    is_sum: bool


@dataclass(eq=False)
class _Block:
    """Each pair is for the rows and then for the columns."""

    corner: _Cell
    places: tuple[list[int], list[int]]
    names: tuple[list[str], list[str]]
    title: str = ""
    lines: tuple[list[_Line], list[_Line]] = field(default_factory=lambda: ([], []))
    """Those with a value for each row, and those with one for each column."""

    def repeats(self, other: _Block) -> bool:
        pairs = zip(self.names, other.names, strict=True)
        return all(len({*one} & {*two}) >= max(2, min(len(one), len(two)) - 2) for one, two in pairs)


class _Sheet:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.cells = {
            (r, c): text for c, column in enumerate(grid.columns) for r, text in enumerate(cells.texts(column)) if text
        }
        self.taken: set[_Cell] = set()

    def at(self, axis: int, along: int, across: int) -> str:
        """With axis 1, rows and columns change roles."""
        return self.cells.get((across, along) if axis else (along, across), "")

    def follows(self, row: int) -> bool:
        return 0 < row < len(self.grid) and self.grid.rows[row] == self.grid.rows[row - 1] + 1

    def block_at(self, top: int, right: int) -> _Block | None:
        """The block whose first column is named in this cell. One line may lie between the names and the numbers."""
        firsts = [first for first in (top + 1, top + 2) if _is_cost(self.at(0, first, right))]
        if (top, right) in self.taken or not firsts or not _may_start_names(self.at(0, top, right)):
            return None
        corners = [x for x in product((right - 1, right - 2), firsts) if _may_start_names(self.at(1, *x))]
        if not corners:
            return None
        columns = self._names_from(1, top, right)
        for left, first in corners if columns[1:] else ():
            between = [self.at(0, top, right - 1)] * (left < right - 1) + [self.at(0, top + 1, left)] * (
                first > top + 1
            )
            if any(map(_is_name, between)) or not self.follows(top + 1):
                continue

            def is_row(row: int) -> bool:
                return self.follows(row) and all(_is_cost(self.at(0, row, column)) for column in columns)

            rows = list(takewhile(is_row, self._names_from(0, left, first)))
            names = [self.at(0, row, left) for row in rows], [self.at(0, top, column) for column in columns]
            is_a_list = len({text for row in rows if _is_name(text := self.at(0, row, left - 1))}) > 1
            if rows[1:] and not is_a_list and all(len({*x}) == len(x) for x in names) and not named_fields(names[1]):
                return _Block((top, left), (rows, columns), names, self._title(top, left, columns[-1]))
        return None

    def _names_from(self, axis: int, line: int, first: int) -> list[int]:
        """The places of a run of names, or of 1, 2, 3 after an empty corner: down a column, or along a row."""
        places = range(first, max(len(self.grid), len(self.grid.columns)))
        if self.at(axis, first, line) == "1" and not self.at(axis, first - 1, line):
            return list(takewhile(lambda place: self.at(axis, place, line) == str(place - first + 1), places))
        return list(takewhile(lambda place: _is_name(self.at(axis, place, line)), places))

    def _title(self, top: int, left: int, right: int) -> str:
        """The nearest text that stands alone above the block, other than a banner such as "To"."""
        for row in range(top - 1, max(top - 4, -1), -1):
            said = [text for column in range(max(left - 2, 0), right + 1) if (text := self.at(0, row, column))]
            if len(said) != 1 or is_numeric(said[0]):
                break
            if not {"to", "from", "destination"} & {*words(said[0])[:1]}:
                return said[0]
        return ""

    def inner(self, block: _Block) -> list[_Cell]:
        return [(row, column) for row in block.places[0] for column in block.places[1]]

    def find_lines(self, block: _Block, others: set[_Cell]) -> None:
        for axis in (0, 1):
            first, last = block.corner[1 - axis], block.places[1 - axis][-1]
            before = [first - 1] if not axis or self.follows(first) else []
            for places in (range(first + 1, block.places[1 - axis][0]), range(last + 1, last + 1 + _REACH), before):
                block.lines[axis].extend(self._lines(block, axis, list(places), others))

    def _lines(self, block: _Block, axis: int, places: list[int], others: set[_Cell]) -> list[_Line]:
        found, sign = [], None
        for place in places:
            texts = [self.at(axis, along, place) for along in block.places[axis]]
            own = {(place, along) if axis else (along, place) for along in (block.corner[axis], *block.places[axis])}
            if (
                own & others
                or not 0 <= place < (len(self.grid) if axis else len(self.grid.columns))
                or all(map(_is_name, texts))
            ):
                break
            if all(text.strip("'\"") in _SIGNS for text in texts):
                sign = _SIGNS[texts[0].strip("'\"")]
            elif all(is_numeric(text) or text == cells.UNCALCULATED for text in texts):
                label = self.at(axis, block.corner[axis], place) or self.at(axis, block.corner[axis] - 1, place)
                sums = (sum(_number(self.at(axis, a, b)) for b in block.places[1 - axis]) for a in block.places[axis])
                is_sum = cells.UNCALCULATED in texts or all(map(math.isclose, map(_number, texts), sums))
                values = dict(zip(block.names[axis], texts, strict=True))
                found.append(_Line(place, "" if is_numeric(label) else label, values, sign, is_sum and sign is None))
                sign = None
        return found

    def area(self, block: _Block) -> set[_Cell]:
        """The block, its lines, and all between them."""
        spans = [[block.corner[a], block.places[a][-1], *(line.place for line in block.lines[1 - a])] for a in (0, 1)]
        return {
            (r, c) for r in range(min(spans[0]), max(spans[0]) + 1) for c in range(min(spans[1]), max(spans[1]) + 1)
        }

    def signs_of_decisions(self, block: _Block) -> int:
        lines = [line for side in block.lines for line in side]
        is_blank = len({_number(self.cells.get(cell, "")) for cell in self.inner(block)}) == 1
        is_titled = bool(_DECISIONS.intersection(words(block.title))) and field_of(block.title) in (None, "amount")
        return 2 * is_blank + is_titled + any(x.sign is not None for x in lines) + any(x.is_sum for x in lines)

    def has_strays(self, block: _Block) -> bool:
        """Whether a cell such as a grand total stands among the lines, in a row or a column that is no line."""
        known = [{block.corner[a], *block.places[a], *(line.place for line in block.lines[1 - a])} for a in (0, 1)]
        return any(
            cell in self.cells and not (cell[0] in known[0] and cell[1] in known[1]) for cell in self.area(block)
        )


@lru_cache(maxsize=10_000)
def _is_name(text: str) -> bool:
    is_other = is_numeric(text) or text.strip("'\"") in _SIGNS or cells.is_error(text)
    return bool(text) and not is_other and not margin_side(text) and not names_a_total(text)


def _may_start_names(text: str) -> bool:
    return text == "1" or _is_name(text)


@lru_cache(maxsize=10_000)
def _is_cost(text: str) -> bool:
    return is_numeric(text) or text.lower() in _NO_COST or cells.is_error(text)


@lru_cache(maxsize=10_000)
def _number(text: str) -> float:
    try:
        return float(typed(text)) if is_numeric(text) else 0
    except ValueError:
        return 0


def extract(name: str, grid: Grid, report: ImportReport) -> tuple[list[Table], Grid]:
    """The blocks as tables, and the rest of the grid. A sheet that holds one plain matrix, or none, is left alone."""
    if len(grid) > _MOST_ROWS or len(grid) * len(grid.columns) > _MOST_CELLS:
        return [], grid
    sheet, blocks = _Sheet(grid), list[_Block]()
    for top, column in sorted(sheet.cells):
        if column and (block := sheet.block_at(top, column)):
            blocks.append(block)
            sheet.taken |= sheet.area(block)
    groups = _grouped(sheet, blocks) if len(blocks) <= _MOST_BLOCKS else []
    blocks = [block for group in groups for block in group]
    areas = {block: sheet.area(block) for block in blocks}
    for block in blocks:
        sheet.find_lines(block, set().union(*(area for other, area in areas.items() if other is not block)))
        areas[block] = sheet.area(block)
    if not blocks or (len(blocks) == 1 and not _is_irregular(sheet, blocks[0])):
        return [], grid
    tables = [table for group in groups for table in _tables(name, sheet, group, blocks, report)]
    used = set().union(*areas.values())
    rest = (
        cells.of("" if (r, c) in used else sheet.at(0, r, c) for r in range(len(grid)))
        for c in range(len(grid.columns))
    )
    left_over = replace(grid, columns=tuple(rest))
    return tables, left_over.keep(left_over.counts() > 1)


def _grouped(sheet: _Sheet, blocks: list[_Block]) -> list[list[_Block]]:
    """The blocks that have the same names, each cut down to those: a further row such as "Sent" is a line."""
    groups: list[list[_Block]] = []
    for block in blocks:
        if (group := next((group for group in groups if group[0].repeats(block)), None)) is None:
            groups.append(group := [])
        group.append(block)
    for group in groups:
        for axis in (0, 1):
            common = set.intersection(*({*block.names[axis]} for block in group))
            for block in group:
                while block.names[axis][2:] and block.names[axis][-1] not in common:
                    block.names[axis].pop()
                    block.places[axis].pop()
    return [g for g in groups if any(is_numeric(sheet.cells.get(cell, "")) for b in g for cell in sheet.inner(b))]


def _is_irregular(sheet: _Sheet, block: _Block) -> bool:
    margins = [_margin([block], axis, set()) for axis in (0, 1)]
    if None in margins:
        return False
    return any(line and not line.label for line in margins) or sheet.has_strays(block)


def _margin(blocks: list[_Block], axis: int, passing: set[str]) -> _Line | None:
    """The line that is labelled as a margin, or else one after signs, or else one with no label that is no sum."""
    lines = [line for block in blocks for line in block.lines[axis]]
    bounds = [line for line in lines if line.sign is not None and not passing & {*line.values}]
    labelled = [line for line in lines if margin_side(line.label)]
    bare = [line for line in blocks[0].lines[axis] if not line.label and not line.is_sum]
    labelled.sort(key=lambda line: line.is_sum)
    sums = [line for line in labelled if line.is_sum and bounds]
    return next(iter([*(line for line in labelled if line not in sums), *bounds, *bare]), None)


def _tables(name: str, sheet: _Sheet, group: list[_Block], blocks: list[_Block], report: ImportReport) -> list[Table]:
    grid = sheet.grid
    signs = {block: sheet.signs_of_decisions(block) for block in group}
    data = [block for block in group if signs[block] == min(signs.values())]
    for block in (block for block in group if block not in data):
        message = "This block has the names of another, and was taken for a model's decisions. Its cells are not read."
        report.note(Message(message, grid.place, int(grid.rows[block.corner[0]])))
    # Blocks that may each be the costs all get the margins, and the user is then asked which to use.
    priced = [block for block in data if field_of(block.title) in (None, "cost")] or data[:1]
    costs = priced[0]
    passing = [{name for block in blocks if block not in group for name in block.names[1 - axis]} for axis in (0, 1)]
    margins = [_margin([costs, *group], axis, passing[axis]) for axis in (0, 1)]
    labels = _margin_labels(margins, Message("", grid.place, int(grid.rows[costs.corner[0]])), report)
    tables = []
    for block in data:
        is_alone = len(blocks) == len(group) and len(data) == 1
        title = name if is_alone or not block.title else block.title
        tables.append(_matrix(title, sheet, block, margins if block in priced else [None, None], labels))
        for axis, lines in enumerate(block.lines):
            for line in (line for line in lines if line not in margins and not line.is_sum and line.sign is None):
                numbers = grid.rows[block.places[0]] if axis == 0 else grid.rows[[line.place] * len(line.values)]
                body = replace(grid, columns=(cells.of(line.values), cells.of(line.values.values())), rows=numbers)
                header = line.label if line.label.lower() not in ("", "node") else "unlabelled numbers"
                tables.append(Table(f"{name} {header}", ("node", header), body, int(grid.rows[block.corner[0]])))
    return tables


def _margin_labels(margins: list[_Line | None], where: Message, report: ImportReport) -> list[str]:
    """What to call the margin of the rows, and that of the columns. Without a clue, the larger is the supply."""
    sides = [(margin_side(line.label) or line.sign or None) if line else None for line in margins]
    if not any(sides) or sides[0] == sides[1]:
        totals = [sum(map(_number, line.values.values())) if line else math.nan for line in margins]
        sides = ["demand" if totals[0] < totals[1] and not math.isclose(*totals) else "supply", None]
    rows_are = sides[0] or OTHER_SIDE[sides[1] or "demand"]
    labels = []
    for line, side, names in zip(margins, (rows_are, OTHER_SIDE[rows_are]), ("rows", "columns"), strict=True):
        labels.append(line.label if line and margin_side(line.label) == side else side)
        if line and labels[-1] != line.label and line.sign != side:
            message = f"The numbers beside the {names} were read as their {side}. Label them to say otherwise."
            report.note(where.replace_parts(statement=message))
    return labels


def _matrix(name: str, sheet: _Sheet, block: _Block, margins: list[_Line | None], labels: list[str]) -> Table:
    (top, left), (rows, columns), (beside, below) = block.corner, block.places, margins
    body = [[sheet.at(0, row, column) for column in (left, *columns)] for row in rows]
    headers = [sheet.at(0, top, left) or "from/to", *block.names[1]]
    if beside:
        headers.append(labels[0])
        body = [[*row, beside.values.get(row[0], "")] for row in body]
    if below:
        body.append([labels[1], *(below.values.get(name, "") for name in block.names[1]), *[""] * bool(beside)])
    numbers = sheet.grid.rows[[*rows, *([below.place] if below else [])]]
    grid = replace(sheet.grid, columns=tuple(map(cells.of, zip(*body, strict=True))), rows=numbers)
    return Table(name, tuple(headers), grid, int(sheet.grid.rows[top]))

"""A cost matrix, with or without supplies and demands in its margins."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from netflow.formats.sources import too_many
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells, Grid, Table
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.matching import quoted
from netflow.formats.tables.numerals import DASHES, MISSING
from netflow.formats.tables.reading import Reading
from netflow.formats.tables.rows import repeats
from netflow.formats.tables.vocabulary import Match, field_of, is_numeric, is_total, meaning, words
from netflow.model import limits
from netflow.model.vector import Indices

_ENDLESS = frozenset(["m", "inf", "infinity", "∞"])
_FORBIDDEN = DASHES | MISSING | _ENDLESS | {"", "x", "×", "forbidden", "no"}
_REMARKS = frozenset(["remark", "remarks", "note", "notes", "comment", "comments", "description"])
_EDGE = 6
_SAMPLE = 200
_OTHER_SIDE = {"supply": "demand", "demand": "supply"}


@dataclass(frozen=True)
class Matrix:
    """The matrix as three ordinary tables, whose faults point into it."""

    arcs: Reading
    sources: Reading
    sinks: Reading


def _margin(label: str) -> str | None:
    known = meaning(label)
    if not known or known.match < Match.KEYWORD or re.search(r"\b(\d+|[A-Z])$", label):
        return None
    return {"supply": "supply", "capacity": "supply", "demand": "demand"}.get(known.field)


def _text_columns(table: Table) -> list[int]:
    """Those near the edges that hold words and no costs: the rows' names, and any remarks."""
    count = len(table.headers)
    edges = sorted({*range(min(_EDGE, count)), *range(max(count - _EDGE, 0), count)})
    samples = {place: list(filter(None, cells.texts(table.body.columns[place][:30]))) for place in edges}
    return [
        place
        for place, texts in samples.items()
        if not any(map(_is_value, texts)) and not _FORBIDDEN.issuperset(map(str.lower, texts))
    ]


def _is_value(text: str) -> bool:
    return bool(re.match(r"\W{0,3}\d|[A-Z]{3} \d+[.,]\d", text))


def _label_column(table: Table) -> int:
    """The first that is full of words, or else the first of all, whose names are then numbers."""
    first = table.body.columns[0][:_SAMPLE]
    if not all(map(_is_value, filter(None, cells.texts(first)))):
        return 0
    return next((p for p in _text_columns(table) if cells.filled(table.body.columns[p][:_SAMPLE]).mean() > 0.6), 0)


def _value_headers(table: Table) -> list[str]:
    label = _label_column(table)
    remarks = {
        place
        for place in _text_columns(table)
        if _REMARKS.intersection(words(table.headers[place])) or (place == label + 1 and len(table) > 2)
    }
    index = {0} if label and is_unnamed(table.headers[0]) else set()
    return [header for place, header in enumerate(table.headers) if place not in {label} | remarks | index]


def _row_margins(table: Table) -> dict[int, str]:
    column = table.body.columns[_label_column(table)]
    edges = {*range(min(2, len(table))), *range(max(len(table) - 4, 0), len(table))}
    return {row: side for row in sorted(edges) if (side := _margin(cells.text(column, row)))}


def _column_margins(table: Table) -> dict[str, str]:
    return {header: side for header in _value_headers(table) if (side := _margin(header))}


def _inner_headers(table: Table) -> list[str]:
    return [h for h in _value_headers(table) if not _margin(h) and not is_total(h)]


def _holds_costs(table: Table) -> bool:
    inner = _inner_headers(table)
    known = {found.field for header in inner if (found := meaning(header)) and found.match > Match.KEYWORD}
    sample = [text for header in inner[:50] for text in cells.texts(table[header][:50])]
    with_digits = [any(map(str.isdigit, text[:5])) for text in sample if text.lower() not in _FORBIDDEN]
    return not known & {"from", "to", "cost", "lat", "role"} and sum(with_digits) * 2 > len(with_digits)


def has_margins(table: Table) -> bool:
    rows, columns = _row_margins(table), _column_margins(table)
    return bool(rows) and {*rows.values(), *columns.values()} == {"supply", "demand"} and _holds_costs(table)


def is_headed_by(table: Table, names: Cells) -> bool:
    """Whether its headers are the names of nodes: those given, or those of its own rows."""
    inner = _inner_headers(table)
    named = cells.among(cells.of(inner), cells.join([names, table.body.columns[_label_column(table)][:20_000]]))
    return len(inner) > 1 and named.mean() > 0.7 and _holds_costs(table)


def looks_like_one(table: Table) -> bool:
    """Names along the top and down the side, and numbers between."""
    inner, corner = _inner_headers(table), table.headers[_label_column(table)]
    if len(inner) < 2 or any(map(is_unnamed, inner)) or not _holds_costs(table):
        return False
    if any((found := meaning(header)) and found.match > Match.KEYWORD and len(header) > 1 for header in inner):
        return False
    names = cells.texts(table[corner][:2000])
    if len(set(names)) < len(names) or [header.lower() for header in inner] == ["x", "y"]:
        return False
    if is_unnamed(corner) or re.search(r"[/\\]", corner):
        return True
    return not any(map(is_numeric, names)) and not (_column_margins(table) and field_of(corner) == "node")


def labels(table: Table) -> Cells:
    return cells.join([table.body.columns[_label_column(table)], cells.of(_inner_headers(table))])


def unfold(reading: Reading, *, supplying: Cells | None = None, apart: bool = False) -> Matrix:
    """Rows send to columns, unless the margins or the ``supplying`` nodes of other tables say otherwise.

    A name on both sides is one node, unless it has both a supply and a demand. ``apart`` leaves such names alone.
    """
    table = reading.table
    corner, inner = table.headers[_label_column(table)], _inner_headers(table)
    row_margins, column_margins = list(_row_margins(table)), list(_column_margins(table))
    body = _inner_rows(table)
    if len(body) * len(inner) > 2 * limits.ARCS:
        raise too_many(table.body.file, "arcs", limits.ARCS)
    side = _side_of_rows(table, supplying)
    reading.fields.update({"node": corner} | dict(zip([side], column_margins, strict=False)))
    down = _part(reading, body, "nodes", dict(reading.fields))
    columns, number = {"node": cells.of(inner)}, table.header_row or 1
    for row in row_margins[:1]:
        columns[_OTHER_SIDE[side]], number = cells.of(cells.text(table[h], row) for h in inner), table.body.rows[row]
    along = _made(reading, "nodes", columns, np.full(len(inner), number), columns["node"])
    _check_labels(reading, down, inner, [*column_margins[1:], *(cells.text(table[corner], r) for r in row_margins[1:])])
    sources, sinks = (down, along) if side == "supply" else (along, down)
    if not apart:
        sinks = _told_apart(sources, sinks)
    field = "cost" if apart else _content(table, corner)
    reading.reasons.update(dict.fromkeys(inner, f"it holds the {field} to or from that node"))
    reading.reasons.update(dict.fromkeys(column_margins, "its header says so") | {corner: "it names the rows"})
    if unread := [header for header in table.headers if header not in reading.reasons]:
        reading.report.note(reading.fault(f"Ignored the column{'s' * (len(unread) > 1)} {quoted(unread)}."))
    if not (row_margins or column_margins) or field != "cost":
        sent = "from each row to each column" if side == "supply" else "from each column to each row"
        reading.report.note(reading.fault(f"Read as a matrix of the {field} {sent}. Only an empty cell is no arc."))
    return Matrix(_pairs(reading, field, body, sources, sinks, by_row=side == "supply"), sources, sinks)


def _inner_rows(table: Table) -> Table:
    """Without the margins, totals and notes."""
    names, margins = cells.texts(table.body.columns[_label_column(table)]), _row_margins(table)
    last = int(np.flatnonzero(table.body.counts() > 1).max(initial=0))
    aside = [row in margins or is_total(name) or (row > last and " " in name) for row, name in enumerate(names)]
    if len(table) and not names[0] and not any(map(_is_value, table.body.row(0))):
        aside[0] = True  # A row of units.
    return table.keep(~np.array(aside, dtype=bool))


def _side_of_rows(table: Table, supplying: Cells | None) -> str:
    sides = [*_column_margins(table).values(), *(_OTHER_SIDE[side] for side in _row_margins(table).values())]
    if sides:
        return sides[0]
    corner = table.headers[_label_column(table)]
    if supplying is not None and len(supplying) and not cells.among(table[corner], supplying).any():
        return "demand" if cells.among(cells.of(table.headers), supplying).any() else "supply"
    return "demand" if field_of(re.split(r"[/\\]", corner)[0]) == "to" else "supply"


def _content(table: Table, corner: str) -> str:
    """The arc field in the cells: the cost, unless the corner or the table's name says another."""
    said = field_of(corner) if field_of(corner) in ("cost", "capacity") else field_of(PurePath(table.name).stem)
    return "capacity" if said == "capacity" and not has_margins(table) else "cost"


def _check_labels(whole: Reading, down: Reading, inner: list[str], spare_margins: list[str]) -> None:
    faults = whole.report.faults
    for label in spare_margins:
        faults.append(whole.fault(f'The matrix has a second margin, "{label}". Keep one each way.'))
    for header in inner:
        if is_unnamed(header) or header.endswith(" (copy)"):
            trouble = "The column's name is missing or used twice. Give it one of its own."
            faults.append(whole.table.fault(trouble, header=header))
    down.reject(~down.filled("node"), "node", "The name is missing. Fill it in, or delete the row.")
    down.reject(repeats(cells.coded(down["node"])[1]), "node", "The name is used twice. Give each row its own.")


def _part(whole: Reading, table: Table, kind: str, fields: dict[str, str]) -> Reading:
    return Reading(table, whole.report, kind, fields, declared=True)


def _made(whole: Reading, kind: str, columns: dict[str, Cells], rows: Indices, across: Cells) -> Reading:
    old = whole.table.body
    grid = Grid(old.file, old.sheet, tuple(columns.values()), rows, old.decimal)
    return _part(whole, Table(whole.table.name, tuple(columns), grid, across=across), kind, {f: f for f in columns})


def _told_apart(sources: Reading, sinks: Reading) -> Reading:
    """Plant 1 and market 1 are different nodes: one node could serve itself for nothing."""
    both = cells.among(sinks["node"], cells.take(sources["node"], sources.filled("supply"))) & sinks.filled("demand")
    if not both.any():
        return sinks
    shared = cells.among(sinks["node"], sources["node"])
    names = [f"{name} (to)" if twice else name for name, twice in zip(cells.texts(sinks["node"]), shared, strict=True)]
    example = names[int(shared.argmax())]
    sinks.report.note(sinks.fault(f'Names with both a supply and a demand are two nodes each, such as "{example}".'))
    columns = list(sinks.table.body.columns)
    columns[sinks.table.headers.index(sinks.fields["node"])] = cells.of(names)
    return replace(sinks, table=replace(sinks.table, body=replace(sinks.table.body, columns=tuple(columns))))


def _pairs(whole: Reading, field: str, body: Table, sources: Reading, sinks: Reading, *, by_row: bool) -> Reading:
    inner = _inner_headers(whole.table)
    source, sink = np.divmod(np.arange(len(sources) * len(sinks)), max(len(sinks), 1))
    row, column = (source, sink) if by_row else (sink, source)
    columns = {
        "from": cells.take(sources["node"], source),
        "to": cells.take(sinks["node"], sink),
        field: cells.take(cells.join([body[header] for header in inner]), column * len(body) + row),
    }
    pairs = _made(whole, "arcs", columns, body.body.rows[row], cells.take(cells.of(inner), column))
    return pairs.keep(~pairs.lookup(field, _FORBIDDEN if field == "cost" else _FORBIDDEN - _ENDLESS)[0])

"""A cost matrix, with or without supplies and demands in its margins."""

import re
from dataclasses import dataclass, replace

import numpy as np

from netflow.formats.report import Answer, Choices
from netflow.formats.sources import too_many
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells, Grid, Table
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.numerals import DASHES, MISSING
from netflow.formats.tables.reading import Reading
from netflow.formats.tables.vocabulary import Match, is_numeric, is_total, meaning
from netflow.model import limits

_FORBIDDEN = DASHES | MISSING | {"", "x", "×", "m", "inf", "infinity", "∞", "forbidden", "no"}
_MOST_WORDS_IN_MARGIN = 4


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


def _label_column(table: Table) -> int:
    """The first, unless that only numbers the rows or groups them."""
    if len(table.headers) < 3 or not is_unnamed(table.headers[0]):
        return 0
    return int(not any(map(is_numeric, cells.texts(table.body.columns[1][:20]))) and _is_labels(table.body.columns[1]))


def _is_labels(column: Cells) -> bool:
    return sum(text.lower() not in _FORBIDDEN for text in cells.texts(column[:20])) * 2 > len(column[:20])


def _row_margins(table: Table) -> dict[int, str]:
    column = table.body.columns[_label_column(table)]
    edges = {*range(min(2, len(table))), *range(max(len(table) - 4, 0), len(table))}
    return {row: side for row in sorted(edges) if (side := _margin(cells.text(column, row)))}


def _column_margins(table: Table) -> dict[str, str]:
    return {header: side for header in table.headers[_label_column(table) + 1 :] if (side := _margin(header))}


def _inner_headers(table: Table) -> list[str]:
    return [h for h in table.headers[_label_column(table) + 1 :] if not _margin(h) and not is_total(h)]


def _holds_costs(table: Table) -> bool:
    inner = _inner_headers(table)
    known = {found.field for header in inner if (found := meaning(header)) and found.match > Match.KEYWORD}
    sample = [
        text for header in inner[:50] for text in cells.texts(table[header][:50]) if text.lower() not in _FORBIDDEN
    ]
    return not known & {"from", "to", "cost", "lat", "role"} and sum(
        any(map(str.isdigit, text[:3])) for text in sample
    ) * 2 > len(sample)


def has_margins(table: Table) -> bool:
    rows, columns = _row_margins(table), _column_margins(table)
    return bool(rows) and {*rows.values(), *columns.values()} == {"supply", "demand"} and _holds_costs(table)


def is_bare(table: Table) -> bool:
    """Names along the top and down the side, numbers between, and a corner that is empty or reads "from/to"."""
    inner, corner = _inner_headers(table), table.headers[_label_column(table)]
    if len(inner) < 2 or any(map(is_unnamed, inner)) or not _holds_costs(table):
        return False
    if any((found := meaning(header)) and found.match > Match.KEYWORD and len(header) > 1 for header in inner):
        return False
    names = cells.texts(table[corner][:2000])
    known = meaning(corner)
    if len(set(names)) < len(names) or {"x", "y"} <= {header.lower() for header in inner[:2]}:
        return False
    if _column_margins(table) and (known and known.field == "node"):
        return False
    return (
        is_unnamed(corner)
        or bool(re.search(r"[/\\]", corner))
        or len(inner) > 2
        or bool(known)
        or not _column_margins(table)
    )


def labels(table: Table) -> Cells:
    return cells.join([table.body.columns[_label_column(table)], cells.of(_inner_headers(table))])


def unfold(reading: Reading, *, supplying: Cells | None = None, apart: bool = False) -> Matrix:
    """Rows send to columns, unless the margins or the ``supplying`` nodes of other tables say otherwise.

    A name on both sides is one node, unless it has both a supply and a demand. ``apart`` leaves such names alone.
    """
    table = reading.table
    corner, inner = table.headers[_label_column(table)], _inner_headers(table)
    row_margins, column_margins = _row_margins(table), _column_margins(table)
    names = cells.texts(table[corner])
    kept = np.array([row not in row_margins and not is_total(name) for row, name in enumerate(names)], dtype=bool)
    kept &= table.body.counts() > cells.filled(table[corner]) * np.array(
        [" " in name or "#" in name for name in names], dtype=bool
    )
    body = table.keep(kept)
    if len(body) * len(inner) > 2 * limits.ARCS:
        raise too_many(table.body.file, "arcs", limits.ARCS)
    side = next(iter(column_margins.values()), None) or {"supply": "demand", "demand": "supply"}.get(
        next(iter(row_margins.values()), "")
    )
    if side is None:
        known = meaning(re.split(r"[/\\]", corner)[0])
        backwards = (
            supplying is not None
            and cells.among(cells.of(inner), supplying).any()
            and not cells.among(body[corner], supplying).any()
        )
        side = "demand" if backwards or (known and known.field == "to") else "supply"
    across = "demand" if side == "supply" else "supply"

    down = _part(reading, body, "nodes", {"node": corner} | {side: h for h in list(column_margins)[:1]})
    margin = {across: cells.of(cells.text(table[header], row) for header in inner) for row in list(row_margins)[:1]}
    margin_row = table.body.rows[next(iter(row_margins))] if row_margins else table.header_row or 1
    along = _made(
        reading, "nodes", {"node": cells.of(inner), **margin}, np.full(len(inner), margin_row), cells.of(inner)
    )
    for unread in [*list(column_margins)[1:], *(names[row] for row in list(row_margins)[1:])]:
        reading.report.faults.append(reading.fault(f'The matrix has a second margin, "{unread}". Keep one each way.'))
    for header in filter(is_unnamed, inner):
        reading.report.faults.append(table.fault("This column of the matrix has no name. Give it one.", header=header))
    sources, sinks = (down, along) if side == "supply" else (along, down)
    if not apart:
        sinks = _told_apart(sources, sinks)
    reading.reasons.update(
        {corner: f"it names the nodes with a {side}"} | dict.fromkeys(inner, "costs to or from this node")
    )
    reading.fields.update({side: header for header in list(column_margins)[:1]} | {"node": corner})
    if not row_margins and not column_margins:
        sent = "from each row to each column" if side == "supply" else "from each column to each row"
        about = reading.fault(f"Read as a matrix of costs {sent}.")
        reading.report.guess(
            about, *(Answer(kind, Choices(tables={table.name: kind})) for kind in ("matrix", "ignore"))
        )
    return Matrix(_pairs(reading, body, inner, sources, sinks, by_row=side == "supply"), sources, sinks)


def _part(whole: Reading, table: Table, kind: str, fields: dict[str, str]) -> Reading:
    return Reading(table, whole.report, kind, fields, declared=True)


def _made(whole: Reading, kind: str, columns: dict[str, Cells], rows: np.ndarray, across: Cells) -> Reading:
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


def _pairs(whole: Reading, body: Table, inner: list[str], sources: Reading, sinks: Reading, *, by_row: bool) -> Reading:
    source, sink = np.divmod(np.arange(len(sources) * len(sinks)), max(len(sinks), 1))
    row, column = (source, sink) if by_row else (sink, source)
    costs = cells.join([cells.of([]), *(body[header] for header in inner)])
    columns = {
        "from": cells.take(sources["node"], source),
        "to": cells.take(sinks["node"], sink),
        "cost": cells.take(costs, column * len(body) + row),
    }
    pairs = _made(whole, "arcs", columns, body.body.rows[row], cells.take(cells.of(inner), column))
    return pairs.keep(~pairs.lookup("cost", _FORBIDDEN)[0])

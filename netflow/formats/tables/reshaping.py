"""Tables that keep some of their data outside the cells: names in their headers, or in their own names."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from netflow.formats.report import ImportReport
from netflow.formats.tables import cells, spread
from netflow.formats.tables.cells import Table
from netflow.formats.tables.layout import distinct, is_unnamed
from netflow.formats.tables.margins import MatrixView
from netflow.formats.tables.vocabulary import (
    AMOUNTS,
    POSITIONS,
    SITE_VALUES,
    field_of,
    is_numeric,
    margin_side,
    named_fields,
)
from netflow.model.wording import listed

_LISTED_ROWS, _LISTED_COLUMNS = 5_000, 3
_MOST_SIDEWAYS_ROWS = 20
_MOST_HEADERS = 2_000
_BESIDE_A_NAME = re.compile(
    r"(?i)(.*?(?<![^\W_])(?:from|to)[ _]|(?:cost|rate|price|distance)[ _:-]+)(?P<name>.+?)( ?\(.*\))?"
)


def reshaped(tables: list[Table], report: ImportReport) -> list[Table]:
    tables = [_upright(table, report) for table in tables] if tables[1:] else tables
    lists = {table: _names_in(table) for table in tables} if tables[1:] else {}
    known = {t: {k: v for other in lists if other is not t for k, v in lists[other].items()} for t in tables}
    alike: dict[tuple[str, ...], list[Table]] = defaultdict(list)
    for table in tables:
        alike[table.headers].append(table)
    return [part for t in tables for part in _parted(_with_own_name(t, alike[t.headers], known[t], report), known[t])]


def _upright(table: Table, report: ImportReport) -> Table:
    """A table of sites that lies on its side, with their names along the top and a row for each field, is turned."""
    corner, *names = table.headers
    if not names or not 0 < len(table) <= _MOST_SIDEWAYS_ROWS or named_fields(names) or table.header_row is None:
        return table
    rows = [table.body.row(row) for row in range(len(table))]
    numeric = [row[0] for row in rows if any(map(is_numeric, row[1:]))]
    if not numeric or not all(margin_side(label) or _is_about_a_site(label) for label in numeric):
        return table
    if any(map(is_unnamed, names)) or any(map(margin_side, names)):
        return table
    report.inform(table.fault("The table has a column for each node, and was turned."))
    columns = tuple(map(cells.of, [names, *(row[1:] for row in rows)]))
    body = replace(table.body, columns=columns, rows=np.full(len(names), table.header_row))
    return replace(table, headers=distinct([corner, *(row[0] for row in rows)]), body=body, across=columns[0])


def _names_in(table: Table) -> dict[str, tuple[str, str]]:
    """The texts in the table's first columns, by their lower case: each as it is written, and with its header."""
    headers = table.headers[:_LISTED_COLUMNS]
    columns = ((header, cells.texts(cells.coded(table[header][:_LISTED_ROWS])[0])) for header in headers)
    return {text.lower(): (text, h) for h, texts in columns for text in texts if text and not text[0].isdigit()}


def _with_own_name(table: Table, alike: list[Table], known: dict[str, tuple[str, str]], report: ImportReport) -> Table:
    """Of tables with the same headers, each may be named for its period, its product, or the site at one end."""
    fields = {field_of(header) for header in table.headers[:50]}
    if len(alike) < 2 or {"from", "to"} <= fields:
        return table
    names = [spread.key(PurePath(other.name).stem) for other in alike]
    own = names[alike.index(table)]
    has_amounts = bool(fields & {*AMOUNTS})
    if len({*names}) < len(names):
        return table
    if all(name.lower() in known and not field_of(name) for name in names):
        own, header = known[own.lower()]
        is_product = field_of(header) == "commodity"
        if not (has_amounts if is_product else "cost" in fields) or (is_product and "commodity" in fields):
            return table
        header = "commodity" if is_product else header
    elif has_amounts and "period" not in fields and all(map(spread.is_named_period, names)):
        header = "period"
    else:
        return table
    if table is alike[0]:
        report.note(table.fault(f'The names {listed(names)} of these tables were read as a column "{header}".'))
    body = replace(table.body, columns=(cells.full(len(table), own), *table.body.columns))
    return replace(table, headers=(distinct([*table.headers, header])[-1], *table.headers), body=body)


def _parted(table: Table, known: dict[str, tuple[str, str]]) -> list[Table]:
    """A matrix that has columns about its sites too, such as a fixed cost, becomes a matrix and a table of nodes."""
    if not 3 < len(table.headers) <= _MOST_HEADERS or {"from", "to"} <= {*map(field_of, table.headers)}:
        return [table]
    matrix = MatrixView(table)
    named = {header: name for header in table.headers if header != matrix.corner and (name := _node_in(header, known))}
    margin_column, margin_row, _ = matrix.margins
    if matrix.has_margins and margin_row is not None:
        about = [h for h in matrix.inner if _is_about_a_site(h) and not is_numeric(cells.text(table[h], margin_row))]
        named = {header: header for header in table.headers if header not in (matrix.corner, *about)}
        sites = matrix.inner_rows if about else table
    elif len({*named.values()}) == len(named) > 1 and margin_row is None:
        about, sites = [h for h in table.headers if h not in (matrix.corner, *named)], table
        is_plain = all(header == name for header, name in named.items()) and not any(map(_is_about_a_site, about))
        about = [] if is_plain and about == [margin_column] * len(about) else about
    else:
        return [table]
    if not about and all(header == name for header, name in named.items()):
        return [table]
    lanes = _columns(table, [matrix.corner, *named], [matrix.corner, *named.values()])
    nodes = replace(_columns(sites, [matrix.corner, *about], [matrix.corner, *about]), name=f"{table.name} sites")
    return [lanes, nodes] if about else [lanes]


def _node_in(header: str, known: dict[str, tuple[str, str]]) -> str | None:
    """The node that a header such as Leeds or "Cost from Leeds" names."""
    match = _BESIDE_A_NAME.fullmatch(header[:200])
    for text in (header, match["name"] if match else ""):
        name, listed_under = known.get(text.lower(), ("", ""))
        if name and not named_fields([name]) and field_of(listed_under) in (None, "node", "from", "to"):
            return None if spread.lists_products(listed_under) else name
    return None


def _is_about_a_site(header: str) -> bool:
    return field_of(header, "nodes") in (*SITE_VALUES, *POSITIONS) and not margin_side(header) and len(header) > 2


def _columns(table: Table, headers: list[str], titles: list[str]) -> Table:
    body = replace(table.body, columns=tuple(table[header] for header in headers))
    return replace(table, headers=tuple(titles), body=body).keep(np.asarray(body.counts() > 0))

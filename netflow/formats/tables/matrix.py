"""Unfolding a cost matrix into tables of arcs and nodes."""

from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from netflow.formats.sources import too_many
from netflow.formats.tables import cells, computed, names
from netflow.formats.tables.cells import Cells, Grid, Table
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.leftovers import report_unread
from netflow.formats.tables.margins import ENDLESS, FORBIDDEN, MatrixView
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.roles import is_another_leg
from netflow.formats.tables.rows import repeats
from netflow.formats.tables.vocabulary import OTHER_SIDE, field_of, is_unit_label, words
from netflow.model import limits
from netflow.model.vector import Indices


@dataclass(frozen=True)
class Matrix:
    """A matrix as tables of arcs, sources and sinks. Their faults name the matrix's own rows and columns."""

    arcs: TableReading
    sources: TableReading
    sinks: TableReading


def unfold(reading: TableReading, *, entered: Cells | None = None, apart: bool = False, field: str = "cost") -> Matrix:
    """The cells are the arcs' ``field``. A margin of capacities is the supply, unless its nodes are ``entered``.

    A name on both sides is one node, unless it has both a supply and a demand. ``apart`` leaves such names alone.
    """
    table, shape = reading.table, reading.matrix
    body, (margin_column, margin_row, side) = shape.inner_rows, shape.margins
    if len(body) * len(shape.inner) > 2 * limits.ARCS:
        raise too_many(table.body.file, "arcs", limits.ARCS)
    side = side or reading.rows_are
    reading.fields.update({"node": shape.corner} | ({side: margin_column} if margin_column else {}))
    down = TableReading(body, reading.report, "nodes", dict(reading.fields), declared=True)
    columns, number = {"node": cells.of(shape.inner)}, table.header_row or 1
    if margin_row is not None:
        columns[OTHER_SIDE[side]] = cells.of(cells.text(table[header], margin_row) for header in shape.inner)
        number = table.body.rows[margin_row]
    along = _derived_table(reading, "nodes", columns, np.full(len(shape.inner), number), columns["node"])
    down, along = names.checked(down, ("node",)), names.checked(along, ("node",))
    _check_names(down, shape.inner)
    sources, sinks = (down, along) if side == "supply" else (along, down)
    sinks = sinks if apart else _renamed_sinks(sources, sinks)
    label = (
        margin_column if side == "supply" else margin_row is not None and cells.text(table[shape.corner], margin_row)
    )
    if label and field_of(label) == "capacity" and entered is not None and cells.among(sources["node"], entered).all():
        sources.fields["capacity"] = sources.fields.pop("supply")
    _explain(reading, field, side)
    source, sink = np.divmod(np.arange(len(sources) * len(sinks)), max(len(sinks), 1))
    row, column = (source, sink) if side == "supply" else (sink, source)
    columns = {
        "from": cells.take(sources["node"], source),
        "to": cells.take(sinks["node"], sink),
        field: cells.take(cells.join([body[header] for header in shape.inner]), column * len(body) + row),
    }
    pairs = _derived_table(reading, "arcs", columns, body.body.rows[row], cells.take(cells.of(shape.inner), column))
    if field == "cost2":
        pairs.add_column(field, f"cost2: {_label(shape, field)}", pairs[field])
    for line, nodes, others, amount in (("column", along, down, OTHER_SIDE[side]), ("row", down, along, side)):
        if amount in nodes and not apart:
            idle = ~nodes.filled(amount) & ~cells.among(nodes["node"], others["node"])
            nodes.mention(idle, "", f"This {line} was read as a node, though it has no {amount}.")
    absent = pairs.lookup(field, FORBIDDEN - ENDLESS if field == "capacity" else FORBIDDEN)[0]
    pairs = pairs.keep(~absent)
    computed.add_to_matrix(reading, pairs)
    return Matrix(pairs, sources, sinks)


def as_assignment(matrix: Matrix) -> Matrix:
    """Give each node a supply or demand of 1, if the matrix has no margins and its rows and columns share no name."""
    sides = {"supply": matrix.sources, "demand": matrix.sinks}
    if any(field in side for field, side in sides.items()) or cells.among(*(s["node"] for s in sides.values())).any():
        return matrix
    matrix.arcs.report.note(matrix.arcs.fault("No supplies or demands are given, so each is 1: an assignment."))
    for field, side in sides.items():
        side.add_column(field, field, cells.of(["1"] * len(side)))
    return matrix


def field_in_cells(reading: TableReading, others: list[TableReading]) -> str:
    """The cost, unless the corner or the table's name says otherwise and the other tables of lanes bear that out."""
    shape = reading.matrix
    if shape.has_margins or field_of(shape.corner) == "cost":
        return "cost"
    fields = ("capacity", "cost2", "transit_time", "lower") if others else ("capacity",)
    field = next((field for field in fields if _label(shape, field)), "cost")
    if field != "cost2" or words(_label(shape, field))[0][:4] != "cost":
        return field
    return "cost" if is_another_leg(reading, others) else field


def _label(shape: MatrixView, field: str) -> str:
    """The corner or the table's name, if it names the field."""
    return next((text for text in (shape.corner, PurePath(shape.table.name).stem) if field_of(text) == field), "")


def _explain(reading: TableReading, field: str, side: str) -> None:
    shape = reading.matrix
    column, row, _ = shape.margins
    reading.reasons.update(dict.fromkeys(shape.inner, f"it holds the {field} to or from that node"))
    reading.reasons.update({shape.corner: "it names the rows"} | ({column: "it is the margin"} if column else {}))
    report_unread(reading, [header for header in reading.table.headers if header not in reading.reasons])
    skipped = ~np.isin(reading.table.body.rows, shape.inner_rows.body.rows) & (reading.table.body.counts() > 1)
    skipped[:1] &= not any(map(is_unit_label, cells.texts(reading.table[shape.corner][:1])))
    skipped[[] if row is None else row] = False
    reading.mention(skipped, "", "Skipped this row as a total or a note.")
    if not shape.has_margins:
        sent = "from each row to each column" if side == "supply" else "from each column to each row"
        margins = [f', with "{column}" as the {side}'] if column else []
        margins += [] if row is None else [f", with row {reading.table.body.rows[row]} as the {OTHER_SIDE[side]}"]
        message = f"Read as a matrix of the {field} {sent}{''.join(margins)}. A 0 is a real 0; an empty cell is no arc."
        reading.report.note(reading.fault(message))


def _check_names(down: TableReading, inner: list[str]) -> None:
    for header in inner:
        if is_unnamed(header) or header.endswith(" (copy)"):
            trouble = "The column's name is missing or used twice. Give it one of its own."
            down.report.faults.append(down.table.fault(trouble, header=header))
    down.reject(~down.filled("node"), "node", "The name is missing. Fill it in, or delete the row.")
    down.reject(repeats(cells.coded(down["node"])[1]), "node", "The name is used twice. Give each row its own.")


def _derived_table(
    whole: TableReading, kind: str, columns: dict[str, Cells], rows: Indices, across: Cells
) -> TableReading:
    old = whole.table.body
    grid = Grid(old.file, old.sheet, tuple(columns.values()), rows, old.decimal, typed=old.typed)
    table = Table(whole.table.name, tuple(columns), grid, across=across)
    return TableReading(table, whole.report, kind, {field: field for field in columns}, declared=True)


def _renamed_sinks(sources: TableReading, sinks: TableReading) -> TableReading:
    """Add " (to)" to sinks that have a source's name, since as one node each could serve itself at no cost."""
    both = cells.among(sinks["node"], cells.take(sources["node"], sources.filled("supply"))) & sinks.filled("demand")
    if not both.any():
        return sinks
    shared = cells.among(sinks["node"], sources["node"])
    new = [f"{name} (to)" if twice else name for name, twice in zip(cells.texts(sinks["node"]), shared, strict=True)]
    example = new[int(shared.argmax())]
    sinks.report.note(sinks.fault(f'Names with both a supply and a demand are two nodes each, such as "{example}".'))
    renamed = replace(sinks, fields=dict(sinks.fields))
    renamed.add_column("node", "node", cells.of(new))
    return renamed

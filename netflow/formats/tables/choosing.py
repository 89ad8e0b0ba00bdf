"""What the user's choices, and a saved reading, say about one table."""

from collections.abc import Iterator
from pathlib import PurePath

from netflow.formats.report import LABEL, LABEL_MARK, Choices
from netflow.formats.tables import expressions
from netflow.formats.tables.cells import Table
from netflow.formats.tables.expressions import Expression
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import ARC_VALUES, FIELDS, KINDS, field_of, words
from netflow.model.errors import InputError
from netflow.model.messages import Keywords, Message
from netflow.model.reading import Use
from netflow.model.wording import listed

DISTANCE = "distance"
"""In a formula on lanes that have no such column: the distance between their ends."""
SAME_ENDS = {"source": "from", "sink": "to"}

_ALL_FIELDS = (*dict.fromkeys(field for fields in FIELDS.values() for field in fields), LABEL)


def quoted(headers: list[str] | tuple[str, ...], joined_by: str = "and") -> str:
    return listed([f'"{header}"' for header in headers], 12, joined_by)


def is_called(table: Table, name: str) -> bool:
    own = (table.name, table.body.file, PurePath(table.name).stem)
    return name.casefold() in map(str.casefold, own)


def find_header(table: Table, wanted: str) -> str | None:
    if wanted in table.headers:
        return wanted
    spelling = "".join(words(wanted))
    return next((header for header in table.headers if spelling and "".join(words(header)) == spelling), None)


def field_name(key: str) -> str:
    """The field in a key of ``columns``, with a commodity's source and sink as from and to."""
    field = key.rpartition(":")[2].strip().lower().replace("-", "_").replace(" ", "_")
    return SAME_ENDS.get(field, field)


def operand(reading: TableReading, name: str) -> str | None:
    """The header that a name in a formula stands for. The cells of a matrix are called cost or distance."""
    if reading.kind == "matrix":
        return "cost" if name.lower() in ("cost", DISTANCE) else None
    is_distance = name.lower() == DISTANCE and reading.kind == "arcs"
    return find_header(reading.table, name) or (DISTANCE if is_distance else None)


def formula_in(reading: TableReading, text: str) -> Expression | None:
    """The text as a formula that this table can work out, unless it is just one of the file's headers."""
    if not text or _is_in_the_file(reading, text):
        return None
    if isinstance(formula := expressions.parsed(text), str):
        return None
    headers = [operand(reading, name) for name in formula.names]
    if formula.name and _is_in_the_file(reading, headers[0] or ""):
        return None
    return formula if all(headers) else None


def _resolved(reading: TableReading, wanted: str) -> str | None:
    """The header that a choice names, or its formula. None if this table has neither."""
    if not wanted or formula_in(reading, wanted):
        return wanted
    header = find_header(reading.table, wanted)
    is_broken_formula = header and any(sign in wanted and sign not in header for sign in "+*")
    return None if is_broken_formula else header


def _picks(reading: TableReading) -> Iterator[tuple[str, str]]:
    """Pairs of a field and a header. The saved reading comes first, then choices for all tables, then for this one."""
    for column in reading.saved.columns if reading.saved else ():
        if column.use is not Use.ACROSS and (header := _resolved(reading, column.header)):
            yield field_name(column.field or LABEL), header
    for key, wanted in sorted(reading.report.choices.column_pairs(), key=lambda choice: ":" in choice[0]):
        scope, field = key.rpartition(":")[0], field_name(key)
        header = _resolved(reading, wanted) if not scope or is_called(reading.table, scope) else None
        if header is not None and (scope or not _belongs_elsewhere(reading, field, header)):
            yield field, header


def _is_in_the_file(reading: TableReading, header: str) -> bool:
    """Such a column has one use, so a later choice takes it from an earlier one. A formula may serve several."""
    return header in reading.table.headers and header not in reading.made


def chosen(reading: TableReading) -> dict[str, str]:
    """Field to header or formula, or to "" for none."""
    fields = dict.fromkeys(reading.saved.without if reading.saved else (), "")
    for field, header in _picks(reading):
        if _is_in_the_file(reading, header):
            fields = {other: held for other, held in fields.items() if held != header}
        if field != LABEL:
            fields[field] = header
    return fields


def chosen_labels(reading: TableReading) -> set[str]:
    labels = {header for header in reading.table.headers if header.startswith(LABEL_MARK)}
    for field, header in _picks(reading):
        if field == LABEL:
            labels.add(header)
        elif _is_in_the_file(reading, header):
            labels.discard(header)
    return labels


def _belongs_elsewhere(reading: TableReading, field: str, header: str) -> bool:
    """Whether a choice is for another kind of table: the edges' "demand" as lower bound leaves the nodes' alone."""
    if field == LABEL:
        return False
    formula = formula_in(reading, header)
    if formula is not None and not any(find_header(reading.table, name) for name in formula.names):
        if formula.names and reading.keeps_own_costs:
            return True
        return reading.kind not in (("arcs", "matrix") if field in ARC_VALUES else ("nodes",))
    named = {find_header(reading.table, name) for name in formula.names} if formula else {header}
    if reading.kind == "nodes" and field in ARC_VALUES and named <= reading.arc_headers:
        return True
    own = [field_name(name) for name in FIELDS.get(reading.kind, ())]
    return field not in own and field_of(header) in own


def choice(reading: TableReading, field: str, header: str) -> Keywords:
    """The option that gives a column its field. It names the table wherever it could be meant for another."""
    scoped = header in reading.shared or not header or reading.has_peers
    return {"columns": {f"{reading.table.name}:{field}" if scoped else field: header}}


def chosen_kind(reading: TableReading) -> str | None:
    kinds = [kind for name, kind in reading.report.choices.tables.items() if is_called(reading.table, name)]
    return kinds[-1] if kinds else reading.saved.kind if reading.saved else None


def check_names(readings: list[TableReading], choices: Choices) -> None:
    """Refuse a choice that names a table, a kind or a field that does not exist."""
    tables = [reading.table for reading in readings]
    for name in [*choices.tables, *(key.rpartition(":")[0] for key in choices.columns)]:
        if name and not any(is_called(table, name) for table in tables):
            raise no_such_table(name, tables)
    saved = [reading.saved for reading in readings if reading.saved]
    for kind in (*choices.tables.values(), *(table.kind for table in saved)):
        if kind not in KINDS:
            raise InputError(f'"{kind}" is not a kind of table. Use {listed(KINDS, 9, "or")}.')
    for key in (*choices.columns, *(column.field for table in saved for column in table.columns if column.field)):
        if field_name(key) not in _ALL_FIELDS:
            raise InputError(f'There is no field "{key}". Use {listed(_ALL_FIELDS, 99, "or")}.')


def no_such_table(name: str, tables: list[Table]) -> InputError:
    return InputError(f'There is no table "{name}". Use {quoted([table.name for table in tables], "or")}.')


def check_columns(readings: list[TableReading], choices: Choices) -> None:
    """Refuse a header or a formula that fits no table, and point out a table that has only a part of a formula."""
    for key, wanted in choices.column_pairs():
        scope = key.rpartition(":")[0]
        meant = [reading for reading in readings if not scope or is_called(reading.table, scope)]
        fitting = [reading for reading in meant if _resolved(reading, wanted) is not None]
        formula = expressions.parsed(wanted)
        names = [] if isinstance(formula, str) else formula.names
        if not fitting:
            meant.sort(key=lambda r: (-sum(bool(operand(r, name)) for name in names), r.kind != "arcs"))
            raise InputError(_unknown(meant, key, wanted))
        for reading in meant:
            lacking = [name for name in names if not operand(reading, name)]
            is_alike = reading not in fitting and reading.kind == fitting[0].kind
            if is_alike and len(lacking) < len(names) and field_name(key) not in chosen(reading):
                message = (
                    f"The formula for the {field_name(key)} is not used here: there is no {quoted(lacking, 'or')}."
                )
                reading.report.note(reading.fault(message))


def _unknown(meant: list[TableReading], key: str, wanted: str) -> Message:
    """The first of the tables is the one that comes nearest."""
    present = quoted(list(dict.fromkeys(name for reading in meant for name in reading.table.headers)), "or")
    no_column = f'There is no column "{wanted[:80]}" to read as {key}. Use {present}.'
    table, formula = meant[0].table, expressions.parsed(wanted)
    if isinstance(formula, str):
        is_formula = len(wanted) > 80 or any(sign in wanted for sign in "+-*/([")
        return Message(f"{no_column} Or, if it is a formula: {formula}" if is_formula else no_column)
    if formula.name:
        return Message(no_column)
    lacking = [name for name in formula.names if not operand(meant[0], name)]
    usable = (DISTANCE,) if meant[0].connects else table.headers
    known = '"cost" for the cells of the matrix' if meant[0].kind == "matrix" else quoted(usable, "or")
    message = f'The formula "{wanted[:80]}" names {quoted(lacking)}, but there is no such column. Use {known}.'
    return Message(message, table.body.place, table.header_row)

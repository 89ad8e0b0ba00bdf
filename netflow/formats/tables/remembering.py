"""Describing how tables were read, and reading other tables the same way."""

from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import PurePath

from netflow.formats.report import Choices, ImportReport
from netflow.formats.tables import expressions, routes
from netflow.formats.tables.choosing import (
    DISTANCE,
    chosen,
    chosen_kind,
    chosen_labels,
    field_name,
    find_header,
    operand,
    quoted,
)
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import FIELDS, NAME_FIELDS
from netflow.model.messages import Message, Remedy
from netflow.model.reading import ColumnUse, Reading, TableUse, Use

_MOST_DESCRIBED = 400


def described(readings: list[TableReading], choices: Choices) -> Reading:
    options = ("decimal", "encoding", "dates", "shares_as_parts", "within", "nearest")
    return Reading(tuple(map(_table, readings)), **{option: getattr(choices, option) for option in options})


def _table(reading: TableReading) -> TableUse:
    fields = {header: field for field, header in reading.fields.items()}
    across, headers = reading.across, (reading.written or reading.table).headers
    if reading.kind == "matrix":
        matrix = reading.matrix
        margin = {matrix.margins[0]: matrix.margins[2]} if matrix.margins[0] and matrix.margins[2] else {}
        across = {matrix.corner: "node", **dict.fromkeys(matrix.inner[: _MOST_DESCRIBED // 10], "cost"), **margin}
        formula = chosen(reading).get("cost")
        columns = [ColumnUse(h, Use.ACROSS, across[h], "it is a part of the matrix") for h in headers if h in across]
        columns += [ColumnUse(formula, Use.FORMULA, "cost", "you chose it")] if formula else []
    else:
        shown = [h for place, h in enumerate(headers) if place < _MOST_DESCRIBED or h in fields]
        shown = [h for h in shown if h not in reading.made or h in (*reading.formulas, *reading.parts, *reading.labels)]
        shown += [header for header in reading.formulas if header not in shown]
        columns = [_column(reading, header, across.get(header) or fields.get(header)) for header in shown]
    return TableUse(
        _name(reading),
        f"by-{reading.spread_by}" if reading.spread_by else reading.kind,
        tuple(columns),
        reading.reason,
        tuple(field for field, header in chosen(reading).items() if not header),
        (_name(reading.connects[0]), _name(reading.connects[1])) if reading.connects else None,
    )


def _name(reading: TableReading) -> str:
    """Without the folders above its own, which say nothing about next month's files."""
    path = PurePath(reading.table.name)
    return "/".join(path.parts[-2:]) if reading.table.name == reading.file else reading.table.name


def _column(reading: TableReading, header: str, field: str | None) -> ColumnUse:
    if field is None:
        use = Use.LABEL if header in reading.labels else Use.IGNORED
    else:
        use = Use.ACROSS if header in reading.across else Use.FORMULA if header in reading.formulas else Use.FIELD
    reason = reading.reasons.get(header, "the table is not read" if reading.kind == "ignore" else "it is not read")
    return ColumnUse(reading.formulas.get(header, header), use, field, reason, reading.guessed.get(header, False))


def matched(saved: Reading, readings: list[TableReading]) -> dict[TableReading, TableUse]:
    """Each table with the saved one that it stands for: the one of its name, or else the one with its headers."""
    listed = [use for use in saved.tables if not use.connects]
    scores = [
        (score, reading, place)
        for reading in readings
        if not reading.declared
        for place, use in enumerate(listed)
        if (score := _likeness(reading, use)) > 0
    ]
    places: dict[TableReading, int] = {}
    for _, reading, place in sorted(scores, key=lambda option: -option[0]):
        if reading not in places and place not in places.values():
            places[reading] = place
    return {reading: listed[places[reading]] for reading in readings if reading in places}


def _likeness(reading: TableReading, use: TableUse) -> float:
    """0 if the table can't be that one."""
    mine, theirs = (PurePath(name).stem.casefold() for name in (reading.table.name, use.name))
    present = [column for column in use.columns if _is_present(reading, column)]
    keys = [column for column in use.columns if column.field in NAME_FIELDS]
    own = [column for column in present if column.use is not Use.FORMULA and column.header not in routes.parts(use)]
    share = (len(present) / max(len(use.columns), 1) + len(own) / len(reading.table.headers)) / 2
    has_values = any(column.field not in (None, *NAME_FIELDS) for column in present)
    alike = share > 0.75 or (share > 0.4 and has_values and all(key in present for key in keys))
    return (
        2 * (mine == theirs) + share + SequenceMatcher(None, mine, theirs).ratio() / 4 if alike or mine == theirs else 0
    )


def _is_present(reading: TableReading, column: ColumnUse) -> bool:
    return not _lacking(reading, column)


def _lacking(reading: TableReading, column: ColumnUse) -> list[str]:
    """The headers that the saved column needs and that this table does not have."""
    if column.use is not Use.FORMULA or isinstance(formula := expressions.parsed(column.header), str):
        return [] if find_header(reading.table, routes.whole(column.header, reading.table)) else [column.header]
    as_lanes = replace(reading, kind="arcs") if reading.kind == "ignore" else reading
    return [name for name in formula.names if not operand(as_lanes, name)]


def recall(saved: Reading, readings: list[TableReading], report: ImportReport) -> None:
    """Give each table its saved reading, and have the same tables connected."""
    pairs = matched(saved, readings)
    for reading, use in pairs.items():
        reading.saved = use
        if chosen_kind(reading) != use.kind:
            reading.saved = None
        elif routes.parts(use):
            routes.split(reading, routes.whole(routes.parts(use)[0], reading.table))
    names = {use.name: reading.table.name for reading, use in pairs.items()}
    if report.is_partial:
        return
    choices = report.choices
    gone = [use.name for use in saved.tables if use.kind != "ignore" and use.name not in names and not use.connects]
    for name in (name for name in gone if choices.tables.get(name) != "ignore"):
        trouble = f'The saved reading has a table "{name}", which is not among these files. Add it.'
        report.refuse(Message(trouble), Remedy("To do without it,", {"tables": {name: "ignore"}}))
    joined = [use.connects for use in saved.tables if use.connects and {*use.connects} <= names.keys()]
    report.choices = replace(
        choices,
        connect=choices.connect or [(names[one], names[other]) for one, other in joined],
        tables={name: kind for name, kind in choices.tables.items() if name not in gone},
    )
    for reading in readings:
        if reading not in pairs and chosen_kind(reading) is None:
            report.note(reading.fault("The saved reading has no such table, so this one was read afresh."))


def recall_connected(saved: Reading, connected: list[TableReading]) -> None:
    for reading in connected:
        ends = tuple(table.saved and table.saved.name for table in reading.connects or ())
        reading.saved = next((use for use in saved.tables if use.connects == ends), None)


def name_changes(reading: TableReading) -> None:
    """Name the saved columns that have gone. One that is new is kept as a label, like any other without a field."""
    if (saved := reading.saved) is None or reading.kind == "ignore":
        return
    expected = [] if reading.report.is_partial else [c for c in saved.columns if c.use not in (Use.ACROSS, Use.IGNORED)]
    for column in expected:
        if (
            reading.connects
            or column.header == DISTANCE
            or not (lacking := _lacking(reading, column))
            or field_name(column.field or "") in chosen(reading)
        ):
            continue
        if column.field is None:
            reading.report.inform(reading.fault(f'The label "{column.header}" of the saved reading has gone.'))
        elif not (column.use is Use.FIELD and column.header in chosen_labels(reading)):
            key = f"{reading.table.name}:{column.field}"
            answers = [Remedy(f'use "{header}"', {"columns": {key: header}}) for header in new_headers(reading)[:3]]
            trouble = f"The saved reading takes the {column.field} from {quoted(lacking)}, but that column has gone."
            without = Remedy(f"there is no {column.field}", {"columns": {key: ""}})
            reading.report.ask(reading.fault(trouble), *answers, without)


def new_headers(reading: TableReading) -> list[str]:
    """The columns that the saved reading does not know."""
    known = {find_header(reading.table, column.header) for column in reading.saved.columns} if reading.saved else ()
    return [header for header in reading.table.headers if header not in known and header not in reading.made]


def restore_reasons(reading: TableReading) -> None:
    """What was a guess when the reading was saved is still one."""
    if reading.saved is None or reading.kind not in FIELDS:
        return
    reading.reason = reading.saved.reason
    picked = {header for _, header in reading.report.choices.column_pairs()}
    for column in reading.saved.columns:
        header = find_header(reading.table, column.header) or ""
        is_same = reading.fields.get(column.field) == header if column.field else header in reading.unused()
        if is_same and header not in picked:
            reading.reasons[header], reading.guessed[header] = column.reason, column.is_guess

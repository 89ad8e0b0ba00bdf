"""Deciding whether each table holds arcs, nodes, commodities or a matrix: by its headers, then by its names."""

from collections import Counter
from dataclasses import replace

from netflow.formats.report import Choices, ImportReport
from netflow.formats.tables import amounts, dating, keys, leftovers, rows
from netflow.formats.tables.cells import Table
from netflow.formats.tables.layout import distinct
from netflow.formats.tables.margins import MatrixView
from netflow.formats.tables.matching import candidates, field_name, find_header, is_called, match_headers, quoted
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.vocabulary import (
    ARC_VALUES,
    FIELDS,
    KINDS,
    NODE_VALUES,
    SITE_VALUES,
    Match,
    echelon,
    field_of,
    is_about_results,
    words,
)
from netflow.model.errors import InputError
from netflow.model.wording import listed

_ALL_FIELDS = tuple(dict.fromkeys(field for fields in FIELDS.values() for field in fields))
_OUTPUT_SHEETS = {"report", "summary", "result", "results", "solution", "output", "dashboard", "readme", "notes"}


def start(tables: list[Table], report: ImportReport) -> list[TableReading]:
    """A ``TableReading`` for each table, with a unique name and as yet no kind or fields."""
    repeated = Counter(table.name for table in tables)
    in_folders = len({table.body.file for table in tables}) == len(tables)
    names = distinct([table.body.file if in_folders and repeated[table.name] > 1 else table.name for table in tables])
    shared = Counter(header for table in tables for header in table.headers)
    return [
        TableReading(
            replace(table, name=name), report, shared={header for header in table.headers if shared[header] > 1}
        )
        for table, name in zip(tables, names, strict=True)
    ]


def recognise(readings: list[TableReading], report: ImportReport) -> None:
    """Set each reading's kind, unless it is given, and its fields."""
    _check_choices(readings, report.choices)
    for reading in readings:
        if not reading.declared:
            rows.skip_units(reading)
    undecided = [reading for reading in readings if reading.kind == "ignore" and not _take_chosen_kind(reading)]
    for reading in undecided:
        reading.kind = _kind_by_headers(reading)
    _find_commodity_tables(undecided, readings)
    for reading in undecided:
        if reading.kind in ("nodes", "ignore") and _is_bare_matrix(reading, readings):
            reading.kind = "matrix"
    arc_headers = frozenset(header for reading in of_kind(readings, "arcs") for header in reading.table.headers)
    for reading in readings:
        reading.arc_headers = arc_headers
        match_headers(reading)
    for reading in of_kind(readings, "nodes"):
        keys.find_node_column(reading, readings)
    for reading in of_kind(readings, "arcs"):
        keys.prefer_listed_ends(reading, readings)
        keys.find_ends(reading, readings)
    for reading in of_kind(undecided, "ignore"):
        _try_as_arcs(reading, readings)
    for reading in of_kind(undecided, "ignore"):
        _try_as_nodes(reading, readings)
    for reading in undecided:
        if _is_earlier_output(reading, readings):
            reading.restart("ignore")
    for reading in readings:
        amounts.find_amounts(reading, readings)
    dating.find_periods(readings)
    for reading in readings:
        if reading.kind in FIELDS:
            leftovers.explain_columns(reading, readings)
        elif reading.kind == "ignore" and reading in undecided:
            leftovers.explain_unused_table(reading, readings)
    leftovers.note_mixed_units(readings, report)
    leftovers.refuse_unused_choices(readings, report)


def _check_choices(readings: list[TableReading], choices: Choices) -> None:
    tables = [reading.table for reading in readings]
    for name in [*choices.tables, *(key.rpartition(":")[0] for key in choices.columns)]:
        if name and not any(is_called(table, name) for table in tables):
            raise InputError(f'There is no table "{name}". Use {quoted([table.name for table in tables], "or")}.')
    for kind in choices.tables.values():
        if kind not in KINDS:
            raise InputError(f'"{kind}" is not a kind of table. Use {listed(KINDS, 9, "or")}.')
    for key, header in choices.columns.items():
        if field_name(key) not in _ALL_FIELDS:
            raise InputError(f'There is no field "{key}". Use {listed(_ALL_FIELDS, 99, "or")}.')
        scope = key.rpartition(":")[0]
        meant = [table for table in tables if not scope or is_called(table, scope)]
        if header and not any(find_header(table, header) for table in meant):
            present = list(dict.fromkeys(name for table in meant for name in table.headers))
            raise InputError(f'There is no column "{header}" to read as {key}. Use {quoted(present, "or")}.')


def _take_chosen_kind(reading: TableReading) -> bool:
    kinds = [kind for name, kind in reading.report.choices.tables.items() if is_called(reading.table, name)]
    if kinds:
        reading.kind = kinds[-1]
    return bool(kinds)


def _kind_by_headers(reading: TableReading) -> str:
    found = candidates(reading)
    if MatrixView(reading.table).has_margins():
        return "matrix"
    if "from" in found and "to" in found:
        return "arcs"
    if "cost" in found and sum(echelon(header) is not None for header in reading.table.headers) > 1:
        return "ignore"
    with_amount = "node" in found and "amount" in found and not found.keys() & {"cost", "from", "to"}
    return "nodes" if with_amount or found.keys() & {*NODE_VALUES} else "ignore"


def _find_commodity_tables(undecided: list[TableReading], readings: list[TableReading]) -> None:
    """A table with from and to lists commodities if it has a commodity or a demand, and no cost or capacity."""
    for reading in reversed(of_kind(undecided, "arcs")):
        found = {field for field, options in candidates(reading).items() if options[0][0] > Match.LAST_RESORT}
        beside_arcs = any(other is not reading and other.kind in ("arcs", "matrix", "ignore") for other in readings)
        terminals = [header.lower() for header in reading.table.headers] == ["source", "sink"]
        named = terminals or ("amount" in found and "demand" in words(reading.table.name))
        if not found & {*ARC_VALUES, "supply"} and (
            "commodity" in found or (beside_arcs and ("demand" in found or named))
        ):
            reading.kind = "commodities"


def _is_bare_matrix(reading: TableReading, readings: list[TableReading]) -> bool:
    others = [other for other in readings if other is not reading]
    shape = MatrixView(reading.table)
    return shape.is_headed_by(keys.names_anywhere(others)) or (
        not of_kind(others, "arcs") and shape.looks_like_a_matrix()
    )


def _try_as_arcs(reading: TableReading, readings: list[TableReading]) -> None:
    trial = replace(reading, report=ImportReport(reading.report.choices))
    trial.restart("arcs")
    match_headers(trial)
    certain = keys.find_ends(trial, readings)
    has_values = any(field in trial for field in (*ARC_VALUES, "loss"))
    alone = not of_kind(readings, "arcs") and not of_kind(readings, "matrix")
    if "from" in trial and "to" in trial and (alone or (certain and has_values and not _lists_sites(trial, readings))):
        reading.restart("arcs")
        match_headers(reading)
        keys.find_ends(reading, readings)


def _lists_sites(trial: TableReading, readings: list[TableReading]) -> bool:
    """Whether one supposed end lists known nodes once each, and the other only describes them, as a name or a city."""
    ends = [trial.fields[end] for end in ("from", "to")]
    if len({echelon(header) for header in ends} - {None}) == 2 or any(field_of(h) in ("from", "to") for h in ends):
        return False
    others = [other for other in readings if other.table is not trial.table]
    on_arcs, anywhere = keys.names_on_arcs(others), keys.names_anywhere(others)
    return any(
        len(set(names := trial.sample(key))) == len(names)
        and keys.share_in(trial, key, on_arcs) > 0.5
        and not (keys.share_in(trial, label, on_arcs) or keys.share_in(trial, label, anywhere))
        for key, label in (ends, ends[::-1])
    )


def _try_as_nodes(reading: TableReading, readings: list[TableReading]) -> None:
    """A table with no known header for a node's value is still about nodes if it has a column of their names."""
    ends = keys.names_on_arcs(readings)
    texts = [header for header in reading.examined() if not reading.holds_numbers(header)]
    texts += [header for _, header in candidates(reading).get("node", []) if header not in texts]
    least = 0 if "node" in candidates(reading) and candidates(reading).keys() & {*SITE_VALUES} else 0.5
    named = [header for header in texts or reading.table.headers[:1] if keys.share_in(reading, header, ends) > least]
    if named and (len(named) == 1 or "node" in candidates(reading)):
        reading.restart("nodes")
        match_headers(reading)
        keys.find_node_column(reading, readings)


def _shows_results(reading: TableReading) -> bool:
    if reading.kind == "arcs" and not any(field in reading for field in (*ARC_VALUES, "commodity", "loss")):
        return True
    titled = _OUTPUT_SHEETS.intersection(words(reading.table.name))
    return bool(titled) or (reading.kind != "matrix" and any(map(is_about_results, reading.unused())))


def _is_earlier_output(reading: TableReading, readings: list[TableReading]) -> bool:
    """Whether a workbook's table is an earlier answer or a summary, with the data on another sheet."""
    if reading.table.body.sheet is None or reading.kind == "ignore":
        return False
    data = [
        other for other in readings if other is not reading and other.kind != "ignore" and not _shows_results(other)
    ]
    ends = keys.names_on_arcs(data)
    if not len(ends):
        return False
    if reading.kind == "nodes":
        header = reading.fields.get("node")
        if not header or not (keys.share_in(reading, header, ends) or field_of(header) or keys.names_places(header)):
            return True
        covered = all(any(field in other for other in data) for field in NODE_VALUES if field in reading)
        signed = any("supply" in other and (other.numerals("supply").vector(".") < 0).any() for other in data)
        return _shows_results(reading) and (covered or signed)
    if reading.kind == "arcs" and all(end in reading for end in ("from", "to")):
        return _shows_results(reading) and all(
            keys.share_in(reading, reading.fields[end], ends) > 0.8 for end in ("from", "to")
        )
    return _shows_results(reading)

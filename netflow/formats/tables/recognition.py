"""The steps that give each table its kind, and each column its use."""

from collections import Counter
from dataclasses import replace

from netflow.formats.report import ImportReport
from netflow.formats.tables import (
    amounts,
    choosing,
    closures,
    computed,
    connecting,
    dating,
    directions,
    ids,
    leftovers,
    remembering,
    reshaping,
    roles,
    routes,
    rows,
    shapes,
    spread,
    tariffs,
)
from netflow.formats.tables.cells import Table
from netflow.formats.tables.layout import distinct
from netflow.formats.tables.matching import candidates, match_headers, set_keys
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.vocabulary import FIELDS, Match
from netflow.model import limits


def start(tables: list[Table], report: ImportReport) -> list[TableReading]:
    """A reading for each table, with a unique name and as yet no kind or fields."""
    tables = reshaping.reshaped(tables, report)
    repeated = Counter(table.name for table in tables)
    in_folders = len({table.body.file for table in tables}) == len(tables)
    names = distinct([table.body.file if in_folders and repeated[table.name] > 1 else table.name for table in tables])
    shared = Counter(header for table in tables for header in table.headers)
    return [
        TableReading(replace(table, name=name), report, shared={h for h in table.headers if shared[h] > 1})
        for table, name in zip(tables, names, strict=True)
    ]


def recognise(readings: list[TableReading], report: ImportReport) -> None:
    """Set each reading's kind, unless it is given, and its fields. Tables of connected lanes are added to the list."""
    for reading in readings:
        if not reading.declared:
            rows.skip_units(reading)
    if (saved := report.choices.reading) is not None:
        remembering.recall(saved, readings, report)
    connected = connecting.planned(readings, report)
    if saved is not None:
        remembering.recall_connected(saved, connected)
    readings += connected
    choosing.check_names(readings, report.choices)
    undecided = _decide_kinds(readings, connected)
    choosing.check_columns(readings, report.choices)
    _find_fields(readings, connected)
    directions.orient(readings)
    for reading in undecided:
        if roles.is_earlier_output(reading, readings):
            reading.restart("ignore")
            reading.reason = "it shows an answer or a summary"
    roles.find_numbered_costs(readings)
    amounts.find_amounts(readings)
    dating.find_periods(readings)
    for reading in of_kind(readings, "arcs"):
        tariffs.check_bands(reading)
    tariffs.check_units(readings)
    for reading in readings:
        remembering.restore_reasons(reading)
        if reading.kind in FIELDS:
            leftovers.explain_columns(reading, readings)
        elif reading.kind == "ignore" and reading in undecided:
            leftovers.explain_unused_table(reading, readings)
    leftovers.note_mixed_units(readings, report)
    leftovers.refuse_unused_choices(readings, report)


def _decide_kinds(readings: list[TableReading], connected: list[TableReading]) -> list[TableReading]:
    """Set the kinds and the columns of names. Returns the tables whose kind nobody gave."""
    given = {table: "nodes" for reading in connected for table in reading.connects or ()}
    for reading in readings:
        if kind := reading.kind if reading.kind != "ignore" else choosing.chosen_kind(reading):
            given[reading] = "nodes" if kind in spread.KINDS else kind
    for reading, kind in given.items():
        reading.kind, reading.reason = kind, reading.reason or "you chose it"
    decided = shapes.decide(readings, given)
    for reading, shape in decided.items():
        reading.kind = shape.kind
        reading.reason = reading.reason or roles.reason(shape)
    undecided = [reading for reading in readings if reading not in given]
    arc_headers = frozenset(header for reading in of_kind(readings, "arcs") for header in reading.table.headers)
    for reading, shape in decided.items():
        reading.arc_headers = arc_headers
        set_keys(reading, routes.split(reading, shape.route) or shape.keys, shape.linked, shape.axes)
    roles.find_commodity_tables(undecided, readings)
    for reading in readings:
        reading.has_peers = len(of_kind(readings, reading.kind)) > 1
        is_priced = connected and any(match > Match.LAST_RESORT for match, _ in candidates(reading).get("cost", []))
        reading.keeps_own_costs = bool(is_priced) and reading not in connected
    return undecided


def _find_fields(readings: list[TableReading], connected: list[TableReading]) -> None:
    """Nodes come before lanes, whose distances need their positions."""
    for reading in readings:
        rows.fill_groups(reading)
        if not directions.lane_tables([other for other in readings if other not in connected]):
            ids.number_points(reading)
    ids.translate(readings)
    ids.tell_apart(readings)
    spread.unfold_all(readings, directions.Lanes(readings).side_of)
    for reading in readings:
        remembering.name_changes(reading)
        if reading.kind == "arcs":
            closures.find_switch(reading)
        match_headers(reading)
    for reading in (*of_kind(readings, "nodes"), *of_kind(readings, "commodities")):
        computed.add_formulas(reading)
    listed = [reading for reading in readings if reading.lists_lanes and reading not in connected]
    measured = [reading for reading in listed if computed.needs_distances(reading)]
    if connected or measured:
        positions = connecting.Positions(readings)
        connecting.fill(connected, positions, limits.ARCS - sum(map(len, listed)))
        for reading in measured:
            connecting.add_distances(reading, positions)
    for reading in (*listed, *connected):
        computed.add_formulas(reading)

"""Tables that call one site by its code and by its name, or that each number their own sites from 1."""

from pathlib import PurePath

import numpy as np

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import quoted
from netflow.formats.tables.evidence import Names
from netflow.formats.tables.matching import candidates
from netflow.formats.tables.places import echelon, names_places, stem
from netflow.formats.tables.reading import TableReading, node_tables
from netflow.formats.tables.vocabulary import NAME_FIELDS, has_positions, words

_MOST_ALIASES = 10

_Key = tuple[TableReading, str]
"""A table, and the field of one of its columns of names."""


def number_points(reading: TableReading) -> None:
    """Name the rows of a table of positions that has no names."""
    if reading.kind == "nodes" and "node" not in reading and has_positions(candidates(reading)):
        kind = PurePath(reading.table.name).stem
        reading.add_column("node", "node", cells.of(f"{kind} {row + 1}" for row in range(len(reading))))
        reading.report.inform(reading.fault(f'The rows have no names, so they are called "{kind} 1" and so on.'))


def translate(readings: list[TableReading]) -> None:
    """Where a table of sites has a code and a name, other tables may use either. All get the one that lanes use."""
    lanes = [reading for reading in readings if reading.lists_lanes and not reading.connects]
    for sites in node_tables(readings) if readings[2:] else ():
        for header in (h for h in sites.unused()[:_MOST_ALIASES] if names_places(h) or {"name", "code"} & {*words(h)}):
            pair = [Names(sites["node"]), Names(sites.table[header])]
            if not all(names.is_unique for names in pair) or pair[0].share_in(pair[1:]):
                continue
            on_lanes = [Names(reading[end]) for reading in lanes for end in ("from", "to")]
            if pair[1].share_in(on_lanes) > pair[0].share_in(on_lanes):
                continue
            for other in readings:
                for field in (f for f in NAME_FIELDS if f in other and other is not sites):
                    _translate(other, field, sites, header)


def _translate(reading: TableReading, field: str, sites: TableReading, alias: str) -> None:
    places = cells.places(reading[field], sites.table[alias])
    found = (places >= 0) & reading.filled(field)
    if found.any() and not cells.among(reading[field], sites["node"]).any() and found.sum() * 2 > len(reading):
        renamed = cells.where(found, cells.take(sites["node"], np.maximum(places, 0)), reading[field])
        reading.table = reading.rewritten(field, renamed).table
        message = f'Its names are those under "{alias}" in "{sites.table.name}", and stand for the same sites.'
        reading.report.note(reading.fault(message, field=field))


def tell_apart(readings: list[TableReading]) -> None:
    """Put the kind of site before each number, if every column of numbers has one and some number is used for two."""
    listed = [reading for reading in readings if reading.kind != "ignore" and not reading.connects]
    keys = [(r, field) for r in listed for field in NAME_FIELDS if field in r]
    keys = [key for key in keys if key[0].holds_numbers(key[0].fields[key[1]])]
    kinds = {key: _kind_of_site(key) for key in keys}
    of_lanes = {kind for (_, field), kind in kinds.items() if field != "node"}
    of_nodes = {kind for (_, field), kind in kinds.items() if field == "node"}
    for key, kind in kinds.items():
        # The lanes may say DC where the table of sites says Warehouse.
        alike = [
            other for other in of_lanes - of_nodes if echelon(kind) is not None and echelon(other) == echelon(kind)
        ]
        kinds[key] = alike[0] if key[1] == "node" and kind not in of_lanes and len(alike) == 1 else kind
    of_nodes = {kind for (_, field), kind in kinds.items() if field == "node"}
    is_connected = any(reading.connects for reading in readings)
    is_known = all(kind and (kind in of_nodes or echelon(kind) is not None) for kind in kinds.values())
    if not is_known or not (is_connected or of_nodes <= of_lanes) or any(r.kind == "matrix" for r in readings):
        return
    if not any(_clash(one, other) for one in keys for other in keys if kinds[one] < kinds[other]):
        return
    for (reading, field), kind in kinds.items():
        reading.table = reading.rewritten(field, _named(kind, reading[field])).table
    examples = quoted([f"{kind} 1" for kind in dict.fromkeys(kinds.values())])
    readings[0].report.note(f"Each kind of site has numbers of its own, so {examples} are different nodes.")


def _kind_of_site(key: _Key) -> str:
    reading, field = key
    return stem(reading.fields[field]) or (stem(PurePath(reading.table.name).stem) if field == "node" else "")


def _clash(one: _Key, other: _Key) -> bool:
    """Whether a lane joins a number to itself, or two tables of sites both state values for one."""
    if one[0] is other[0]:
        return bool(cells.equal(one[0][one[1]], other[0][other[1]]).any())
    are_sites = one[1] == other[1] == "node"
    return are_sites and bool(cells.among(one[0]["node"], other[0]["node"]).any())


def _named(kind: str, column: Cells) -> Cells:
    distinct, codes = cells.coded(column)
    return cells.take(
        cells.of(f"{kind} {text}" if text[:1].isdigit() else text for text in cells.texts(distinct)), codes
    )

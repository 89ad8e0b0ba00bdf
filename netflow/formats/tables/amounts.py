"""Columns of amounts whose headers don't say whether they are supplies or demands."""

import numpy as np

from netflow.formats.tables import cells, sites, spread
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import choice, chosen
from netflow.formats.tables.directions import Lanes, ends, lane_tables, stated_ends
from netflow.formats.tables.matching import candidates, set_field
from netflow.formats.tables.numerals import Numerals
from netflow.formats.tables.questions import UNCLEAR, ask_about, unknown_numbers
from netflow.formats.tables.reading import TableReading, node_tables, of_kind
from netflow.formats.tables.vocabulary import (
    AMOUNTS,
    NODE_VALUES,
    OTHER_SIDE,
    POSITIONS,
    SINK_WORDS,
    SITE_VALUES,
    SOURCE_WORDS,
    field_of,
    side_named,
    words,
)
from netflow.model.messages import Remedy

_LIKELY_FIELDS = {
    "supply": ("supply", "cost", "demand"),
    "demand": ("demand", "supply"),
    "between": ("capacity", "cost", "fixed_cost", "supply", "demand"),
}
"""For numbers about nodes that lanes only leave, only enter, or both."""


def find_amounts(readings: list[TableReading]) -> None:
    """A table that has a saved reading has had all this decided."""
    fresh = [reading for reading in readings if reading.saved is None or reading.report.is_partial]
    tables, lanes = node_tables(fresh), Lanes(readings)
    for reading in of_kind(fresh, "commodities"):
        _find_commodity_columns(reading)
    for reading in of_kind(fresh, "arcs"):
        if {"from", "to", "capacity"} <= reading.fields.keys():
            _origin_capacity_as_supply(reading, readings)
    for reading in tables:
        _node_capacity_as_supply(reading, readings)
        _sign_by_role(reading)
        _check_sign(reading, lanes)
        _sign_by_name_or_place(reading, readings, lanes)
    for reading in tables:
        _ask_about_amounts(reading, readings, lanes)


def _entered(readings: list[TableReading]) -> Cells:
    return cells.join([cells.coded(ends(reading)[1])[0] for reading in lane_tables(readings)])


def _headers_for(reading: TableReading, field: str) -> list[str]:
    return [header for _, header in candidates(reading).get(field, []) if header in reading.unused()]


def _node_capacity_as_supply(reading: TableReading, readings: list[TableReading]) -> None:
    """Read a node table's capacities as supplies, if no arc enters those nodes and no table gives them a supply."""
    if "capacity" not in reading or "supply" in reading or chosen(reading).get("supply") == "":
        return
    limited = cells.take(reading["node"], reading.numerals("capacity").vector(".").finite() > 0)
    entered = _entered(readings)
    if (
        len(limited)
        and not cells.among(limited, cells.join([entered, sites.with_supply(readings, even_zero=False)])).any()
    ):
        reason = "no arc enters these nodes, so it is what they can supply"
        set_field(reading, "supply", reading.fields.pop("capacity"), reason, guessed=True)


def _origin_capacity_as_supply(reading: TableReading, readings: list[TableReading]) -> None:
    """Read a column such as "Plant capacity" as the supply, if it is the same on each arc from a plant."""
    header = reading.fields["capacity"]
    owners = {*words(reading.fields["from"]), *SOURCE_WORDS} - {"from", "to", "s"}
    if not owners.intersection(words(header)) or "supply" in reading or {"supply", "capacity"} & chosen(reading).keys():
        return
    (origins, origin), amount = cells.coded(reading["from"]), cells.coded(reading["capacity"])[1]
    is_repeated = len(np.unique(origin * len(reading) + amount)) == len(origins)
    if is_repeated and not cells.among(origins, _entered(readings)).any():
        del reading.fields["capacity"]
        set_field(reading, "supply", header, "it is the same on every arc from a node")


def _sign_by_role(reading: TableReading) -> None:
    """Find a column of unsigned amounts, and another that says whether each row is a source or a sink."""
    both = [h for h in [reading.fields.get("supply", "")] if "demand" in words(h) and "supply" not in chosen(reading)]
    unsigned = [header for header in both if not (reading.numerals("supply").vector(".") < 0).any()]
    headers = unsigned or ([] if "supply" in reading or "demand" in reading else _headers_for(reading, "amount"))
    for role in [reading.fields["role"]] if "role" in reading else reading.examined():
        said = {text.casefold() for text in cells.texts(cells.coded(reading.table[role])[0][:20])}
        if (headers or "amount" in reading) and said & SOURCE_WORDS and said & SINK_WORDS:
            set_field(reading, "role", role, "it tells sources from sinks")
            if headers:
                reading.fields.pop("supply", None)
                set_field(reading, "amount", headers[0], f'"{role}" says if it is a supply or a demand', guessed=True)
            return


def _likelier_sign(reading: TableReading, header: str, lanes: Lanes) -> str | None:
    """What a positive amount is, if more lanes then lead from supply to demand than with the other sign."""
    values = Numerals(reading.table[header]).vector(".")
    positive, negative = (cells.take(reading["node"], rows) for rows in (values > 0, values < 0))
    if not len(positive) or not len(negative):
        return None
    (reached, used), (_, used_otherwise) = lanes.service(positive, negative), lanes.service(negative, positive)
    if used_otherwise > used and reached < len(cells.coded(negative)[0]):
        return "demand"
    return "supply" if used > used_otherwise else None


def _check_sign(reading: TableReading, lanes: Lanes) -> None:
    """A header such as Supply/Demand or Net supply is also used where the supplies are the negative amounts."""
    header = reading.fields.get("supply", "")
    is_open = {"demand", "net"} & {*words(header)} or header.lower() in ("supplydemand", "netsupply")
    if not is_open or {"supply", "demand"} & {*chosen(reading)} or "demand" in reading:
        return
    if _likelier_sign(reading, header, lanes) == "demand":
        del reading.fields["supply"]
        set_field(reading, "demand", header, "only the negative amounts can reach the positive ones")
        remedy = Remedy("To change that,", choice(reading, "supply", header))
        message = "A negative amount was read as a supply, since the lanes lead from those nodes to the others."
        reading.report.note(reading.fault(message, field="demand"), remedy)


def _open_amounts(reading: TableReading) -> tuple[list[str], list[str]]:
    """The columns with a header such as Quantity; and, if there are none, the unknown columns of numbers."""
    choices = chosen(reading)
    if {*AMOUNTS} & {*reading.fields, *choices} or UNCLEAR in reading.reasons.values():
        return [], []
    if (headers := _headers_for(reading, "amount")) or reading.declared:
        return headers, []
    if any(field in reading for field in (*NODE_VALUES, *SITE_VALUES) if field not in POSITIONS):
        return [], []
    return [], [header for header in unknown_numbers(reading) if field_of(header) not in choices]


def _sign_by_name_or_place(reading: TableReading, readings: list[TableReading], lanes: Lanes) -> None:
    known, unknown = _open_amounts(reading)
    if len(headers := known or unknown) != 1:
        return
    if side := side_named(reading.table.name):
        set_field(reading, side, headers[0], "the table's name says so", guessed=True)
    elif known and not (Numerals(reading.table[known[0]]).vector(".") < 0).any():
        stated = dict(zip(("supply", "demand"), stated_ends(readings), strict=True))
        if (side := lanes.side_of(reading)) in stated and side and not cells.among(reading["node"], stated[side]).any():
            reason = f"no lane {'enters' if side == 'supply' else 'leaves'} these nodes"
            set_field(reading, side, known[0], reason, guessed=True)


def _ask_about_amounts(reading: TableReading, readings: list[TableReading], lanes: Lanes) -> None:
    known, unknown = _open_amounts(reading)
    if not (headers := known or unknown) or all(map(len, stated_ends(readings))):
        return
    if unknown and any(axis in reading for axis in POSITIONS) and (lanes.side_of(reading) != "demand"):
        return
    if sign := _likelier_sign(reading, headers[0], lanes):
        fields: tuple[str, ...] = (sign, OTHER_SIDE[sign])
    else:
        fields = _LIKELY_FIELDS.get(lanes.side_of(reading) or "", ("supply", "demand"))
    trouble = "The header doesn't say whether a positive amount is a supply or a demand."
    if fields[0] == "capacity":
        trouble = "The header doesn't say what these numbers are. Lanes both enter and leave these nodes."
    ask_about(reading, headers, trouble, fields, *spread.offers(reading, headers) * (fields[0] == "demand"))


def _find_commodity_columns(reading: TableReading) -> None:
    decided = {*reading.fields, *chosen(reading)}
    if "commodity" not in decided and (names := _headers_for(reading, "node")):
        set_field(reading, "commodity", names[0], "it names the rows", guessed=True)
    if "demand" in decided:
        return
    if headers := _headers_for(reading, "amount") or _headers_for(reading, "supply"):
        set_field(reading, "demand", headers[0], "it is the amount to send", guessed=True)
    elif unknown := unknown_numbers(reading):
        ask_about(reading, unknown, "The table has numbers, but no known header for the demand.", ("demand",))

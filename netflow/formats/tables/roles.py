"""What a table is for, once its shape is known: pairs of nodes may be demands, and a sheet may be an earlier answer."""

import numpy as np

from netflow.formats.tables import cells, directions
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.choosing import chosen
from netflow.formats.tables.evidence import Names
from netflow.formats.tables.matching import candidates, set_field
from netflow.formats.tables.places import names_places
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.rows import pair_codes
from netflow.formats.tables.shapes import Shape
from netflow.formats.tables.vocabulary import ARC_VALUES, NODE_VALUES, Match, field_of, is_about_results, words
from netflow.model.messages import Remedy

_OUTPUT_SHEETS = {"report", "summary", "result", "results", "solution", "output", "dashboard", "readme", "notes"}
_DEMAND_SHEETS = {
    "demand",
    "demands",
    "request",
    "requests",
    "order",
    "orders",
    "traffic",
    "commodities",
    "trips",
    "od",
}
_BY_HEADERS = "its headers say so"
_BESIDE_DEMANDS = ("transit_time", "period")
"""A demand between two nodes may have a deadline or a date, but no other value of an arc."""


def reason(shape: Shape) -> str:
    """Why the table is of that kind."""
    if shape.kind == "matrix":
        return "it has names along the top and down the side, and numbers between"
    if shape.kind == "ignore":
        return "no column holds the network's names, and no header is known"
    subject = "two columns hold" if shape.kind == "arcs" else "one column holds"
    return f"{subject} names that other tables have too" if shape.linked else f"{subject} the names of nodes"


def _on_lanes(tables: list[TableReading]) -> Cells:
    return cells.join(
        [cells.coded(end)[0] for reading in directions.lane_tables(tables) for end in directions.ends(reading)]
    )


def find_commodity_tables(undecided: list[TableReading], readings: list[TableReading]) -> None:
    """Pairs of nodes with an amount, and no cost or capacity, are demands between those nodes and not lanes."""
    for reading in reversed(of_kind(undecided, "arcs")):
        others = [other for other in readings if other is not reading]
        if why := _why_commodities(reading, others):
            is_guess = why != _BY_HEADERS
            ends = {"source": reading.fields["from"], "sink": reading.fields["to"]}
            reading.kind, reading.reason, reading.fields = "commodities", why, ends
            if is_guess:
                message = f"Read as commodities, each a demand between two nodes, because {why}."
                as_arcs = Remedy("If they are lanes,", {"tables": {reading.table.name: "arcs"}})
                reading.report.note(reading.fault(message), as_arcs)
            options = candidates(reading)
            if not options.keys() & {"demand", "amount", "supply"} and "capacity" in options:
                set_field(reading, "demand", options["capacity"][0][1], "it is the amount to send", guessed=True)


def _why_commodities(reading: TableReading, others: list[TableReading]) -> str:
    found = {field for field, options in candidates(reading).items() if options[0][0] > Match.LAST_RESORT}
    values = found & {*ARC_VALUES, "supply"}
    beside_lanes = bool(directions.lane_tables(others))
    is_named = bool(_DEMAND_SHEETS.intersection(words(reading.table.name)))
    terminals = [header.lower() for header in reading.table.headers] == ["source", "sink"]
    has_amounts = "amount" in candidates(reading) or "demand" in found
    if not values and ("commodity" in found or (beside_lanes and ("demand" in found or terminals))):
        return _BY_HEADERS
    if not beside_lanes or values - {*_BESIDE_DEMANDS, *["capacity"] * is_named} or not (has_amounts or is_named):
        return ""
    if not values and has_amounts and "demand" in words(reading.table.name):
        return _BY_HEADERS
    if not are_on_lanes(reading, others):
        return ""
    if is_named:
        return "its name says so, and its nodes are all on lanes"
    return "" if _are_lanes(reading, others) else "its nodes are all on lanes, but no lane joins some of its pairs"


def are_on_lanes(reading: TableReading, others: list[TableReading]) -> bool:
    """Whether nearly all of the table's ends are on the other tables' lanes, so that it adds no leg to the chain."""
    return bool(len(reading) and cells.among(cells.join(directions.ends(reading)), _on_lanes(others)).mean() >= 0.9)


def _are_lanes(reading: TableReading, others: list[TableReading]) -> bool:
    """Whether each of its pairs is a lane of the other tables."""
    joined = np.zeros(len(reading), dtype=bool)
    for other in directions.lane_tables(others):
        if other.kind == "matrix":
            sides = zip(directions.ends(reading), directions.ends(other), strict=True)
            joined |= np.logical_and(*(cells.among(mine, theirs) for mine, theirs in sides))
        else:
            own, listed = pair_codes(reading, other)
            joined |= np.isin(own, listed)
    return bool(joined.all())


def is_another_leg(reading: TableReading, others: list[TableReading]) -> bool:
    """Whether a table that is called cost2 shares no lane with the other tables, and so is no second cost of theirs."""
    for other in others:
        sides = zip(directions.ends(reading), directions.ends(other), strict=True)
        if all(cells.among(mine, theirs).any() for mine, theirs in sides):
            return False
    message = "It shares no lane with another table, so it holds the costs of one more leg, and no second cost."
    reading.report.note(reading.fault(message))
    return True


def find_numbered_costs(readings: list[TableReading]) -> None:
    tables = directions.lane_tables(readings)
    for reading in of_kind(tables, "arcs"):
        header, others = reading.fields.get("cost2", ""), [other for other in tables if other is not reading]
        is_numbered = "".join(words(header)) == "cost2" and not {"cost", "cost2"} & chosen(reading).keys()
        if is_numbered and others and "cost" not in reading and is_another_leg(reading, others):
            set_field(reading, "cost", reading.fields.pop("cost2"), "its lanes have no other cost")


def _shows_results(reading: TableReading) -> bool:
    if reading.kind == "arcs" and not any(field in reading for field in (*ARC_VALUES, "commodity", "loss", "active")):
        return not reading.connects
    titled = _OUTPUT_SHEETS.intersection(words(reading.table.name))
    return bool(titled) or (reading.kind != "matrix" and any(map(is_about_results, reading.unused())))


def is_earlier_output(reading: TableReading, readings: list[TableReading]) -> bool:
    """Whether a workbook's table is an earlier answer or a summary, with the data on another sheet."""
    if reading.table.body.sheet is None or reading.kind == "ignore":
        return False
    data = [
        other for other in readings if other is not reading and other.kind != "ignore" and not _shows_results(other)
    ]
    if not len(ends := _on_lanes(data)):
        return False

    def share(field: str) -> float:
        return Names(reading[field]).share_in([Names(ends)]) if field in reading else 0

    if reading.kind == "nodes":
        header = reading.fields.get("node")
        if not header or not (field_of(header) or names_places(header) or share("node")):
            return True
        covered = all(any(field in other for other in data) for field in NODE_VALUES if field in reading)
        signed = any("supply" in other and (other.numerals("supply").vector(".") < 0).any() for other in data)
        return _shows_results(reading) and (covered or signed)
    if reading.lists_lanes:
        return _shows_results(reading) and min(share("from"), share("to")) > 0.8
    return _shows_results(reading)

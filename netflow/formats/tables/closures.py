"""Lanes that a column such as Active or Status switches off."""

import re

import numpy as np

from netflow.formats.report import LABEL
from netflow.formats.tables import cells
from netflow.formats.tables.choosing import choice, chosen, chosen_labels
from netflow.formats.tables.matching import set_field
from netflow.formats.tables.reading import NO, YES, TableReading
from netflow.formats.tables.vocabulary import word_set, words
from netflow.model.messages import Remedy
from netflow.model.vector import Mask
from netflow.model.wording import counted

_ON = word_set("active available availability enabled open allowed valid include included usable operational use")
_OFF = frozenset(
    [
        "inactive",
        "unavailable",
        "disabled",
        "closed",
        "blocked",
        "suspended",
        "forbidden",
        "excluded",
        "exclude",
        "discontinued",
    ]
)
_OFF_VALUES = _OFF | {"not available", "not active", "not in use", "off", "cancelled", "canceled", "expired"}
_ON_VALUES = _ON | {"in use", "on", "ok"}


def find_switch(reading: TableReading) -> None:
    """The column that says which lanes may be used: yes and no under Active or Closed, or those words themselves."""
    if "active" in (choices := chosen(reading)):
        return
    taken = {*choices.values(), *chosen_labels(reading)}
    for header in reading.table.headers[:50]:
        if header in taken:
            continue
        said = {text.casefold() for text in reading.sample(header)}
        named = {*words(header)} & (_ON | _OFF)
        is_last = bool(named & {*words(header)[-1:], *words(header)[:2]}) and len(words(header)) < 4
        is_flag = is_last and said <= YES | NO
        is_status = "status" in words(header) or said <= _ON_VALUES | _OFF_VALUES
        if said and (is_flag or (is_status and said & (_ON_VALUES | _OFF_VALUES))):
            if header in (reading.fields.get("from"), reading.fields.get("to")):
                continue
            reading.fields = {field: other for field, other in reading.fields.items() if other != header}
            set_field(reading, "active", header, "it says which lanes may be used")
            return


def closed_rows(reading: TableReading) -> Mask:
    """The lanes that are switched off. An empty cell leaves a lane open."""
    if "active" not in reading:
        return np.zeros(len(reading), dtype=bool)
    yes, no, on, off = reading.lookup("active", YES, NO, _ON_VALUES, _OFF_VALUES)
    said = {*words(reading.fields["active"])}
    is_opposite = bool(said & _OFF) != bool(said & {"not", "non"})
    given = cells.filled(reading["active"])
    closed: Mask = given & (off | (yes if is_opposite else no))
    unclear = given & ~(yes | no | on | off)
    if unclear.any():
        written = re.sub(r"\s+", " ", cells.text(reading["active"], int(unclear.argmax())))[:60]
        reading.mention(unclear, "active", f'"{written}" says neither active nor inactive, so the lane is open.')
    if closed.any():
        message = f"Closed {counted(int(closed.sum()), 'lane')} that this column marks as not in use."
        remedy = Remedy("To use every lane,", choice(reading, LABEL, reading.fields["active"]))
        reading.report.note(reading.fault(message, int(closed.argmax()), "active"), remedy)
    return closed


def with_closures(reading: TableReading) -> TableReading:
    """With a capacity of 0 on the closed lanes, whose other numbers may then be missing."""
    if not (closed := closed_rows(reading)).any():
        return reading
    for field in ("lower", "cost", "cost2", "transit_time"):
        if field in reading:
            void = closed & (reading.numerals(field).bad | ~reading.filled(field) | (field == "lower"))
            reading = reading.rewritten(field, cells.where(void, "0", reading[field]))
    if "capacity" not in reading:
        reading = reading.without()
        reading.add_column("capacity", "capacity of closed lanes", cells.full(len(reading), ""))
    return reading.rewritten("capacity", cells.where(closed, "0", reading["capacity"]))


def closed_to_commodities(reading: TableReading) -> TableReading:
    """In a table of commodities' own costs, a row that is switched off closes the lane to that commodity alone."""
    if "cost" not in reading or not (closed := closed_rows(reading)).any():
        return reading
    return reading.rewritten("cost", cells.where(closed, "inf", reading["cost"]))

"""Both ends of a lane in one column: "A -> B" or, under a header such as Arc or Route, "A-B" and "(1, 2)"."""

import re

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Table
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import words
from netflow.model.reading import TableUse

_ARROW = re.compile(r"(.+?) ?(?:-+>|=>|→|⟶) ?(.+)")
_PAIR = re.compile(r"\(?([^-–,()]+?)(?: ?[-–,] ?| to )([^-–,()]+)\)?")
_ARC_HEADERS = frozenset(["arc", "arcs", "edge", "edges", "route", "lane", "link", "leg"])
_PART = re.compile(r"(.+): (?:from|to)")


def pattern_in(reading: TableReading, header: str) -> re.Pattern[str] | None:
    sample = reading.sample(header)
    for pattern in [_ARROW, _PAIR] if {*words(header)} & _ARC_HEADERS else [_ARROW]:
        tails = [match[1] for text in sample if (match := pattern.fullmatch(text[:500]))]
        # Lane codes such as L-1 and L-2 are no pairs.
        if len(tails) * 2 > len(sample) and (pattern is _ARROW or len(set(tails)) > 1):
            return pattern
    return None


def split(reading: TableReading, header: str) -> tuple[str, ...]:
    """Add a column for each end, and return their headers."""
    if header not in reading.table.headers:
        return ()
    pattern = pattern_in(reading, header) or _PAIR
    pairs = [(m[1], m[2]) if (m := pattern.fullmatch(t)) else (t, "") for t in cells.texts(reading.table[header])]
    for place, end in enumerate(("from", "to")):
        reading.add_column(None, f"{header}: {end}", cells.of(pair[place] for pair in pairs))
        reading.reasons[reading.table.headers[-1]] = f'it is a part of "{header}"'
    reading.parts = reading.table.headers[-2:]
    return reading.parts


def parts(saved: TableUse) -> list[str]:
    """The headers in a saved reading that ``split`` made."""
    headers = [column.header for column in saved.columns]
    return [header for header in headers if (match := _PART.fullmatch(header)) and match[1] in headers]


def whole(header: str, table: Table) -> str:
    """The header of the file's column that this one is, or was split from."""
    return match[1] if header not in table.headers and (match := _PART.fullmatch(header)) else header

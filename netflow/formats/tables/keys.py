"""Finding the columns that hold node names, where the headers don't say."""

import re

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.margins import MatrixView
from netflow.formats.tables.matching import candidates, chosen, pairs_of_ends, set_field
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.vocabulary import ARC_VALUES, Match, echelon, field_of, words

_SAMPLE = 2_000
_ARROW = re.compile(r"(.+?) ?(?:-+>|=>|→|⟶) ?(.+)")
_PAIR = re.compile(r"\(?([^-–,()]+?)(?: ?[-–,] ?| to )([^-–,()]+)\)?")
_ARC_HEADERS = frozenset(["arc", "arcs", "edge", "edges", "route", "lane", "link", "leg"])


def share_in(reading: TableReading, header: str, names: Cells) -> float:
    """The fraction of the column's first cells that are among the names."""
    sample = reading.sample(header)
    return float(cells.among(cells.of(sample), names).mean()) if sample else 0


def names_on_arcs(readings: list[TableReading], ends: tuple[str, ...] = ("from", "to")) -> Cells:
    parts = [cells.coded(reading[end])[0] for reading in of_kind(readings, "arcs") for end in ends if end in reading]
    return cells.join(parts + [MatrixView(reading.table).labels() for reading in of_kind(readings, "matrix")])


def names_anywhere(readings: list[TableReading]) -> Cells:
    """The first cells of each table's first columns: likely node names, for use before the fields are known."""
    parts = [column[:_SAMPLE] for reading in readings for column in reading.table.body.columns[:4]]
    return cells.join(parts + [MatrixView(reading.table).labels() for reading in of_kind(readings, "matrix")])


def suppliers(readings: list[TableReading]) -> Cells:
    supplying = (reading for reading in of_kind(readings, "nodes") if "supply" in reading and "node" in reading)
    return cells.join([cells.take(r["node"], r.numerals("supply").vector(".") > 0) for r in supplying])


def find_node_column(reading: TableReading, readings: list[TableReading]) -> None:
    if "node" in reading or "node" in chosen(reading):
        return
    found = candidates(reading)
    named = [header for field in ("node", "from", "to") for _, header in found.get(field, [])]
    options = named + [header for header in reading.examined() if field_of(header) in (None, "period", "year")]
    if not options:
        return
    header = options[0]
    if len(options) > 1 and not ("node" in found and found["node"][0][0] == Match.NAME):
        ends = names_on_arcs(readings)
        ends = ends if len(ends) else names_anywhere(of_kind(readings, "ignore"))
        options.sort(
            key=lambda h: (
                h not in named,
                echelon(h) is None,
                bool(field_of(h)),
                reading.holds_numbers(h),
                is_unnamed(h),
            )
        )
        header = max(options, key=lambda option: round(share_in(reading, option, ends), 1))
    if header in named or echelon(header) is not None:
        set_field(reading, "node", header, "its header says so")
    else:
        set_field(reading, "node", header, "it holds the names", guessed=True)


def find_ends(reading: TableReading, readings: list[TableReading]) -> bool:
    """Find the from and to columns where no header names them. False if none fit, or only their position does."""
    missing = [end for end in ("from", "to") if end not in reading and end not in chosen(reading)]
    if not missing or (len(missing) == 2 and _split_routes(reading)):
        return True
    known = cells.join([_listed(readings), names_on_arcs([other for other in readings if other is not reading])])
    unused = [
        header for header in reading.examined() if reading.sample(header) and not reading.numbers_the_rows(header)
    ]
    texts = [header for header in unused if not reading.holds_numbers(header)]
    matching = [header for header in unused if share_in(reading, header, known) > (0 if header in texts else 0.9)]
    places = [header for header in unused if names_places(header)]
    evident = [header for header in unused if header in places or (header in matching and header in texts)]
    options = [[header for header in evident if header in matching], evident]
    if any(field in reading for field in ARC_VALUES) or len(unused) <= len(missing) + 2:
        options.append(texts)
    options.append(unused if all(map(is_unnamed, reading.table.headers)) else matching)
    ends = next((option[: len(missing)] for option in options if len(option) >= len(missing)), None)
    if ends is None:
        return False
    if len(ends) == 2 and _run_backwards(reading, ends[0], ends[1], suppliers(readings)):
        ends.reverse()
    for end, header in zip(missing, ends, strict=True):
        reason = "its values are names in another table" if header in matching else "it holds names"
        set_field(reading, end, header, reason, guessed=True)
    return all(header in evident or header in matching for header in ends)


def prefer_listed_ends(reading: TableReading, readings: list[TableReading]) -> None:
    """Where the ends have both codes and names, take the kind that the node tables use."""
    pairs = [(tail, head) for (_, tail), (_, head) in pairs_of_ends(reading, candidates(reading))]
    if len(pairs) < 2:
        return
    listed = _listed(readings)
    best = next((pair for pair in pairs if any(share_in(reading, header, listed) for header in pair)), pairs[0])
    for end, header in zip(("from", "to"), best, strict=True):
        if reading.fields[end] != header:
            reading.reasons.pop(reading.fields[end])
            set_field(reading, end, header, "its values are names in another table")


def _listed(readings: list[TableReading]) -> Cells:
    return cells.join([reading["node"] for reading in of_kind(readings, "nodes") if "node" in reading])


def _split_routes(reading: TableReading) -> bool:
    """Both ends in one column: "A -> B" or, under a header such as Arc or Route, "A-B" and "(1, 2)"."""
    if sum(map(names_places, reading.unused())) > 1:
        return False
    for header in reading.unused()[:5]:
        sample, patterns = reading.sample(header), [_ARROW, _PAIR] if {*words(header)} & _ARC_HEADERS else [_ARROW]
        for pattern in patterns:
            tails = [match[1] for match in map(pattern.fullmatch, sample) if match]
            # Lane codes such as L-1 and L-2 are no pairs.
            if len(tails) * 2 > len(sample) and (pattern is _ARROW or len(set(tails)) > 1):
                pairs = [
                    (m[1], m[2]) if (m := pattern.fullmatch(t)) else (t, "") for t in cells.texts(reading.table[header])
                ]
                for place, end in enumerate(("from", "to")):
                    reading.add_column(end, f"{header}: {end}", cells.of(pair[place] for pair in pairs))
                    set_field(reading, end, reading.fields[end], f'it is a part of "{header}"', guessed=True)
                return True
    return False


def names_places(header: str) -> bool:
    """Whether the header is like Node, Plant or Customer."""
    return field_of(header) == "node" or echelon(header) is not None


def _run_backwards(reading: TableReading, left: str, right: str, supplying: Cells) -> bool:
    """Goods go from left to right, unless the supplies or headers such as Customer and Plant say otherwise."""
    from_left, from_right = (share_in(reading, header, supplying) for header in (left, right))
    if from_left or from_right:
        return not from_left
    first, second = echelon(left), echelon(right)
    return first is not None and second is not None and first > second

"""Giving each column of one table its field, by the user's choices and by the headers."""

import re

from netflow.formats.tables import cells
from netflow.formats.tables.choosing import SAME_ENDS, chosen, chosen_labels, formula_in
from netflow.formats.tables.numerals import Numerals
from netflow.formats.tables.places import names_places, place_kind
from netflow.formats.tables.questions import ask_which
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import FIELDS, KEYS, QUANTITIES, Match, field_of, is_priced, meaning

_MAY_BE_WORDS = ("fixed_cost", "yield", "per_unit", "loss", "penalty", "price")
"""Their other headers, such as Revenue and Spoilage, also stand over columns of words."""


def candidates(reading: TableReading) -> dict[str, list[tuple[Match, str]]]:
    """By field, the headers that may stand for it, surest first. A choice overrules every header."""
    choices = chosen(reading)
    taken = {*choices.values(), *chosen_labels(reading)}
    found: dict[str, list[tuple[Match, str]]] = {}
    # Under a saved reading, a new column is a label until the user says otherwise.
    for header in () if reading.saved and not reading.report.is_partial else reading.table.headers:
        known = meaning(header, reading.kind)
        if (
            known
            and known.field not in choices
            and header not in taken
            and header not in reading.made
            and _values_fit(reading, header, known.field, known.match)
        ):
            found.setdefault(known.field, []).append((known.match, header))
    for options in found.values():
        options.sort(key=lambda option: -option[0])
    return found | {field: [(Match.NAME, header)] for field, header in choices.items() if header}


def _values_fit(reading: TableReading, header: str, field: str, match: Match) -> bool:
    """Whether the cells suit the field. A header that can mean nothing else needs no check."""
    if match > (Match.SYNONYM if field in _MAY_BE_WORDS else Match.KEYWORD):
        return True
    sample = reading.sample(header)
    if field == "role":
        return any(text.casefold() in ("source", "sink") for text in sample)
    if field in QUANTITIES:
        return any(character.isdigit() for text in sample for character in text[:3]) or any(map(cells.is_error, sample))
    return bool(sample)


def set_field(reading: TableReading, field: str, header: str, reason: str, *, guessed: bool = False) -> None:
    reading.fields[field], reading.reasons[header] = header, reason
    reading.guessed[header] = guessed


def set_keys(reading: TableReading, headers: tuple[str, ...], linked: frozenset[str], axes: tuple[str, ...]) -> None:
    """Give the columns of names their fields. Lanes run down the chain that headers such as Plant suggest."""
    keys, choices = KEYS.get(reading.kind, ()), chosen(reading)
    unnamed = [header for header in headers if header and field_of(header) not in ("from", "to")]
    if len(unnamed) == 2 and not {"from", "to"} & choices.keys() and not reading.parts:
        headers = tuple(sorted(headers, key=reading.table.headers.index))
        first, second = map(place_kind, headers)
        headers = headers[::-1] if first is not None and second is not None and first > second else headers
    for field, header in zip(keys, headers, strict=False):
        key, known = SAME_ENDS.get(field, field), meaning(header)
        if not header:
            continue
        if choices.get(key):
            set_field(reading, field, header, "you chose it")
        elif header in reading.parts:
            set_field(reading, field, header, reading.reasons[header], guessed=True)
        elif known and known.field == key and known.match < Match.SYNONYM:
            set_field(reading, field, header, "its header suggests it", guessed=True)
        elif (known and known.field == key) or (
            key == "node" and (names_places(header) or field_of(header) in ("from", "to"))
        ):
            set_field(reading, field, header, "its header says so")
        else:
            reason = "its values are names in another table" if header in linked else "it holds names"
            set_field(reading, field, header, reason, guessed=True)
    for axis, header in zip("xy", axes, strict=False):
        if not {axis, "lat", "lon"} & choices.keys():
            set_field(reading, axis, header, "the table has a name and two numbers in each row", guessed=True)
    if reading.kind == "matrix":
        matrix = reading.matrix
        receives = field_of(re.split(r"[/\\]", matrix.corner)[0]) == "to"
        reading.rows_are = matrix.margins[2] or ("demand" if receives else "supply")


def match_headers(reading: TableReading) -> None:
    """Give the other fields of the reading's kind to the headers that name them. Formulas are left to ``computed``."""
    choices, free = chosen(reading), set(reading.unused())
    found = {
        field: [option for option in options if option[1] in free] for field, options in candidates(reading).items()
    }
    found = {
        field: options
        for field, options in found.items()
        if options and not formula_in(reading, choices.get(field, ""))
    }
    if reading.kind == "arcs":
        _choose_costs_and_times(reading, found, choices)
        if "undirected" not in {*found, *choices} and not reading.saved:
            found["undirected"] = _directions(reading)
    if "yield" in found or choices.get("yield"):
        found.pop("loss", None)
    for field in FIELDS.get(reading.kind, ()):
        if not (options := found.get(field)) or field in (*reading.fields, *KEYS[reading.kind]):
            continue
        match, header = options[0]
        rivals = [option for option in options if option[0] == match or _is_copy(option[1], header)]
        if field == "amount" and not choices.get(field):
            continue
        is_arc_period = field == "period" and reading.kind == "arcs" and match > Match.KEYWORD
        if field in ("period", "year") and not choices.get(field) and not is_arc_period:
            continue  # Left to ``dating``, which knows the other tables.
        if len(rivals) > 1 and not _same_values(reading, [other for _, other in rivals]):
            header = ask_which(reading, field, rivals)
        if choices.get(field):
            set_field(reading, field, header, "you chose it")
        elif match >= Match.SYNONYM:
            set_field(reading, field, header, "its header says so")
        else:
            is_usual = reading.declared and header == "weight"
            set_field(reading, field, header, "its header suggests it", guessed=not is_usual)


def _directions(reading: TableReading) -> list[tuple[Match, str]]:
    """The columns that hold only Directed or Undirected, as the column Type from Gephi does."""
    samples = {header: {text.lower() for text in reading.sample(header)} for header in reading.table.headers[:50]}
    return [(Match.SYNONYM, h) for h, said in samples.items() if said and said <= {"directed", "undirected"}]


def _is_copy(other: str, header: str) -> bool:
    return other.casefold() in (f"{header} (copy)".casefold(), f"{header}.1".casefold())


def _same_values(reading: TableReading, headers: list[str]) -> bool:
    return all(reading.table[header].equals(reading.table[headers[0]]) for header in headers[1:])


def _choose_costs_and_times(
    reading: TableReading, found: dict[str, list[tuple[Match, str]]], choices: dict[str, str]
) -> None:
    """Read times that are not whole periods as the second cost, and a second cost without a first as the cost."""
    weak = [option for option in found.get("cost", []) if option[0] == found["cost"][0][0] == Match.LAST_RESORT]
    if len(priced := [option for option in weak if is_priced(option[1])]) == 1:
        found["cost"] = priced  # "Rate ($)" rather than "Miles".
    times = found.get("transit_time", [])
    if times and times[0][0] < Match.NAME and not holds_integers(reading, times[0][1]):
        del found["transit_time"]
        reading.reasons[times[0][1]] = "its times are not whole periods"
        if "cost2" not in choices and "cost2" not in found:
            found["cost2"] = [(Match.LAST_RESORT, times[0][1])]
    if "cost" not in found and "cost" not in choices and found.get("cost2", [(Match.NAME, "")])[0][0] < Match.NAME:
        found["cost"] = [(Match.LAST_RESORT, found["cost2"].pop(0)[1])]


def holds_integers(reading: TableReading, header: str) -> bool:
    return not Numerals(cells.coded(reading.table[header])[0]).vector(".").fractional().any()

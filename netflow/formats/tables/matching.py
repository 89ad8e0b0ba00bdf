"""Giving each column of one table its field, by the user's choices and by the headers."""

import itertools
from pathlib import PurePath

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Table
from netflow.formats.tables.numerals import Numerals
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import ARC_VALUES, FIELDS, QUANTITIES, Match, field_of, is_priced, meaning, words
from netflow.model.messages import Keywords, Remedy
from netflow.model.wording import listed

_Ends = tuple[tuple[Match, str], tuple[Match, str]]

_SAME_ENDS = {"source": "from", "sink": "to"}
_MAY_BE_WORDS = ("fixed_cost", "yield", "per_unit", "loss", "penalty", "price")
"""Their other headers, such as Revenue and Spoilage, also stand over columns of words."""


def quoted(headers: list[str] | tuple[str, ...], joined_by: str = "and") -> str:
    return listed([f'"{header}"' for header in headers], 12, joined_by)


def is_called(table: Table, name: str) -> bool:
    return name.casefold() in (table.name.casefold(), table.body.file.casefold(), PurePath(table.name).stem.casefold())


def find_header(table: Table, wanted: str) -> str | None:
    spelling = "".join(words(wanted))
    alike = (header for header in table.headers if spelling and "".join(words(header)) == spelling)
    return wanted if wanted in table.headers else next(alike, None)


def field_name(key: str) -> str:
    """The field in a key of ``columns``, with a commodity's source and sink as from and to."""
    field = key.rpartition(":")[2].strip().lower().replace("-", "_").replace(" ", "_")
    return _SAME_ENDS.get(field, field)


def chosen(reading: TableReading) -> dict[str, str]:
    """The user's choices that bear on this table: field to header, or to "" for none."""
    found: dict[str, str] = {}
    for key, wanted in sorted(reading.report.choices.columns.items(), key=lambda choice: ":" in choice[0]):
        scope = key.rpartition(":")[0]
        if (not scope or is_called(reading.table, scope)) and (
            header := find_header(reading.table, wanted) if wanted else ""
        ) is not None:
            if not scope and _belongs_elsewhere(reading, field_name(key), header):
                continue
            found = {field: other for field, other in found.items() if not header or other != header}
            found[field_name(key)] = header
    return found


def _belongs_elsewhere(reading: TableReading, field: str, header: str) -> bool:
    """Whether a choice is for another kind of table: the edges' "demand" as lower bound leaves the nodes' alone."""
    own = [field_name(name) for name in FIELDS.get(reading.kind, ())]
    if reading.kind == "nodes" and field in ARC_VALUES and header in reading.arc_headers:
        return True
    return field not in own and field_of(header) in own


def candidates(reading: TableReading) -> dict[str, list[tuple[Match, str]]]:
    """By field, the headers that may stand for it, surest first. A choice overrules every header."""
    choices = chosen(reading)
    found: dict[str, list[tuple[Match, str]]] = {}
    for header in reading.table.headers:
        known = meaning(header, reading.kind)
        if (
            known
            and known.field not in choices
            and header not in choices.values()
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


def choice(reading: TableReading, field: str, header: str) -> Keywords:
    """The option that gives a column its field. It names the table, unless no other table has that header."""
    return {"columns": {f"{reading.table.name}:{field}" if header in reading.shared or not header else field: header}}


def set_field(reading: TableReading, field: str, header: str, reason: str, *, guessed: bool = False) -> None:
    reading.fields[field], reading.reasons[header] = header, reason
    reading.guessed[header] = guessed


def match_headers(reading: TableReading) -> None:
    """Give the fields of the reading's kind to the headers that name them."""
    found, choices = candidates(reading), chosen(reading)
    if reading.kind == "arcs":
        _choose_costs_and_times(reading, found, choices)
        if "undirected" not in {*found, *choices}:
            found["undirected"] = _directions(reading)
    if "yield" in found:
        found.pop("loss", None)
    if "from" in found and "to" in found:
        tail, head = pairs_of_ends(reading, found)[0]
        found["from"], found["to"] = [tail], [head]
    for field in FIELDS.get(reading.kind, ()):
        key = _SAME_ENDS.get(field, field)
        if not (options := found.get(key)) or field in reading:
            continue
        match, header = options[0]
        rivals = [other for surety, other in options if surety == match or _is_copy(other, header)]
        if field in ("node", "amount") and not choices.get(field):
            continue
        is_arc_period = field == "period" and reading.kind == "arcs" and match > Match.KEYWORD
        if field in ("period", "year") and not choices.get(field) and not is_arc_period:
            continue  # Left to ``dating``, which knows the other tables.
        if len(rivals) > 1 and not _same_values(reading, rivals):
            answers = (Remedy(f'use "{other}"', choice(reading, field, other)) for other in rivals)
            reading.report.ask(reading.fault(f"The columns {quoted(rivals)} could each be the {field}."), *answers)
        if choices.get(key):
            set_field(reading, field, header, "you chose it")
        elif match >= Match.SYNONYM:
            set_field(reading, field, header, "its header says so")
        else:
            set_field(
                reading, field, header, "its header suggests it", guessed=not (reading.declared and header == "weight")
            )


def _directions(reading: TableReading) -> list[tuple[Match, str]]:
    """The columns that hold only Directed or Undirected, as the column Type from Gephi does."""
    samples = {header: {text.lower() for text in reading.sample(header)} for header in reading.table.headers[:50]}
    return [(Match.SYNONYM, h) for h, said in samples.items() if said and said <= {"directed", "undirected"}]


def pairs_of_ends(reading: TableReading, found: dict[str, list[tuple[Match, str]]]) -> list[_Ends]:
    """Possible from and to columns, likeliest first: those with like headers, such as Origin ID and Target ID."""

    def merit(pair: _Ends) -> tuple[int, int, float]:
        (tail_match, tail), (head_match, head) = pair
        apart = reading.table.headers.index(head) - reading.table.headers.index(tail)
        return tail_match + head_match, -len({*words(tail)} ^ {*words(head)}), -abs(apart - 0.5)

    return sorted(itertools.product(found.get("from", [])[:5], found.get("to", [])[:5]), key=merit, reverse=True)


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
    if times and times[0][0] < Match.NAME and not _holds_integers(reading, times[0][1]):
        del found["transit_time"]
        reading.reasons[times[0][1]] = "its times are not whole periods"
        if "cost2" not in choices and "cost2" not in found:
            found["cost2"] = [(Match.LAST_RESORT, times[0][1])]
    if "cost" not in found and "cost" not in choices and found.get("cost2", [(Match.NAME, "")])[0][0] < Match.NAME:
        found["cost"] = [(Match.LAST_RESORT, found["cost2"].pop(0)[1])]


def _holds_integers(reading: TableReading, header: str) -> bool:
    values = Numerals(cells.coded(reading.table[header])[0]).vector(".")
    return not (values.values % values.scale).any()

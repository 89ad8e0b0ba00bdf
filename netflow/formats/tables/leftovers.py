"""Nothing is dropped in silence: each table, column or choice that found no use is asked about or reported."""

import re
from collections.abc import Mapping
from itertools import product

from netflow.formats.report import LABEL, LABEL_MARK, ImportReport
from netflow.formats.tables import cells, directions, roles
from netflow.formats.tables.choosing import choice, chosen, chosen_labels, field_name, find_header, formula_in, quoted
from netflow.formats.tables.layout import is_unnamed
from netflow.formats.tables.measures import is_distance
from netflow.formats.tables.numerals import DASHES
from netflow.formats.tables.places import names_no_place
from netflow.formats.tables.questions import UNCLEAR, ask_about, unknown_numbers
from netflow.formats.tables.reading import MOST_EXAMINED, NO, YES, TableReading
from netflow.formats.tables.rows import pair_codes, repeats
from netflow.formats.tables.vocabulary import (
    ARC_VALUES,
    KEYS,
    POSITIONS,
    SINK_WORDS,
    SOURCE_WORDS,
    Match,
    field_of,
    is_about_results,
    is_numeric,
    meaning,
    words,
)
from netflow.model import limits
from netflow.model.messages import Remedy
from netflow.model.vector import grouped
from netflow.model.wording import listed

_AMOUNTS = ("supply", "demand", "capacity", "lower", "storage")
_SWITCHES = {"active", "inactive", "enabled", "disabled", "open", "closed", "status", "include", "inuse", "available"}
_LABELS = {"id", "osmid", "key", "code", "ref", "name", "zip", "postcode", "phone", "date", "note", "notes", "comment"}
_WAYS = {"mode", "carrier", "haulier", "service", "vehicle"}
"""Rows that differ in one of these are ways to go, of which a plan may use any."""
_ROLES = SOURCE_WORDS | SINK_WORDS
_DIRECTIONS = {"both", "both ways", "two-way", "two way", "bidirectional", "undirected", "<->", "↔"}
_QUANTITY = re.compile(r"[^\w\s]{0,2} ?\d[\d.,]* ?[^\d\s]{0,12}|(usd|eur|gbp|chf) ?[\d.,]+|inf|unlimited")
_UNITS = {"currency", "ccy", "uom", "unit", "unitofmeasure"}


def explain_unused_table(reading: TableReading, readings: list[TableReading]) -> None:
    """Note an unused table if it lists things such as vehicles, or another in its file is used. Else refuse it."""
    table = reading.table
    headers = [header[:60] for header in table.headers]
    has_lanes = any(other.kind in ("arcs", "matrix") for other in readings)
    lists_other_things = has_lanes and (field_of(headers[0]) == "commodity" or names_no_place(headers[0]))
    if lists_other_things or any(other.kind != "ignore" and other.file == reading.file for other in readings):
        remedy = Remedy("To read it as arcs or another kind,", {"tables": {table.name: "arcs"}})
        names_fields = len(headers) > 1 and any(map(field_of, headers))
        is_short = len(headers) <= MOST_EXAMINED
        is_prose = is_short and not names_fields and not any(may_matter(reading, header) for header in table.headers)
        message = f"Ignored the table with {quoted(headers[:4])}."
        reading.report.note(reading.fault(message), remedy, harmless=is_prose)
    else:
        leave_out = Remedy("To leave it out,", {"tables": {table.name: "ignore"}})
        needs = "An arc table needs from and to, and a node table needs node and supply or demand."
        remedy = Remedy("Rename the headers, or", {"columns": {"from": ..., "to": ...}})
        reading.report.refuse(
            reading.fault(f"No table is known by {quoted(headers)}. {needs}"), remedy, *[leave_out] * has_lanes
        )


def explain_columns(reading: TableReading, readings: list[TableReading]) -> None:
    for field, header in reading.fields.items():
        if reading.guessed.get(header):
            about = reading.fault(f"Read as {field}: {reading.reasons[header]}.", field=field)
            reading.report.note(about, harmless=field in POSITIONS or (field == "node" and not reading.unused()))
    if lacking := [field for field in KEYS[reading.kind] if field not in reading]:
        remedy = Remedy("Rename the header, or", {"columns": dict.fromkeys(lacking, ...)})
        trouble = f"No column is known as {listed(lacking)} among {quoted(reading.table.headers)}."
        reading.report.refuse(reading.fault(trouble), remedy)
        return
    if reading.kind == "arcs" and "cost" not in {*reading.fields, *chosen(reading)}:
        _account_for_numbers(reading, readings)
    if not len(reading):
        reading.report.inform(reading.fault("The table has a header but no rows."))
    unused = [header for header in reading.unused() if header not in reading.parts]
    reading.labels = tuple(header for header in unused[: limits.LABELS] if _is_a_label(reading, header))
    choices, labels = chosen(reading), chosen_labels(reading)
    for header in unused:
        if header in labels and (header not in reading.guessed or reading.reasons[header] == UNCLEAR):
            reading.reasons[header], reading.guessed[header] = "you chose it", False
        reading.reasons.setdefault(header, _why_no_field(reading, header, choices))
        if not header.startswith(LABEL_MARK) and (warning := _warning(reading, header)):
            reading.report.note(reading.table.fault(warning, header=header))
    report_unread(reading, [h for h in unused if reading.reasons[h] != UNCLEAR and h not in reading.made])


def _is_a_label(reading: TableReading, header: str) -> bool:
    """A label says something of an arc or of a node, so it can't differ between the rows of one node."""
    if reading.kind == "commodities" or (is_unnamed(header) and reading.numbers_the_rows(header)):
        return False
    if reading.kind == "nodes":
        given = cells.filled(reading.table[header])
        (names, nodes), values = (cells.coded(cells.take(c, given)) for c in (reading["node"], reading.table[header]))
        if len(names) < len(nodes) and len(grouped(nodes, values[1])[1]) > len(names):
            reading.reasons.setdefault(header, "it differs between the rows of one node")
            return False
    return True


def report_unread(reading: TableReading, headers: list[str]) -> None:
    """The columns that are no field: those that might have been meant as one are a guess, and the rest a notice."""
    parallel = bool(headers) and "from" in reading and repeats(pair_codes(reading)[0]).any()
    for place, header in enumerate(headers):
        if header not in reading.guessed:
            reading.guessed[header] = place >= MOST_EXAMINED or may_matter(reading, header, parallel=bool(parallel))
    for matters, is_label in product((True, False), repeat=2):
        group = [h for h in headers if reading.guessed[h] == matters and (h in reading.labels) == is_label]
        if not group:
            continue
        message = f"Ignored the column{'s' * (len(group) > 1)} {quoted(group)}."
        if is_label:
            kept = f"columns {quoted(group)} as labels" if group[1:] else f"column {quoted(group)} as a label"
            message = f"Kept the {kept}{', with no effect on the answer' * matters}."
        unknown = [header for header in group[:5] if matters and not field_of(header) and reading.holds_numbers(header)]
        may_bound = unknown if reading.kind == "arcs" and "capacity" not in {*reading.fields, *chosen(reading)} else []
        remedies = [
            Remedy("To read it as the capacity,", choice(reading, "capacity", h)) for h in may_bound if not group[1:]
        ]
        reading.report.note(reading.fault(message), *remedies, harmless=not matters)


def may_matter(reading: TableReading, header: str, *, parallel: bool = False) -> bool:
    """Whether an unread column holds quantities, yes and no, or roles, as opposed to labels and remarks.

    Where rows are ``parallel``, with the same ends, any label may be what sets them apart: a product or a scenario.
    """
    sample = cells.texts(cells.coded(reading.table[header])[0][:200])
    said = {text.casefold() for text in sample} - DASHES - {""}
    field = field_of(header, reading.kind)
    if not said or reading.numbers_the_rows(header) or (field and chosen(reading).get(field) == ""):
        return False
    if (known := meaning(header)) and known.match > Match.KEYWORD and field in ("from", "to", "node", *POSITIONS):
        return False
    if (is_distance(header) and "cost" in reading) or (parallel and _WAYS.intersection(words(header))):
        return False
    if _LABELS.intersection(words(header)[-1:]) and (field, reading.kind) != ("period", "commodities"):
        return parallel and 1 < len(said) < len(reading)
    if field in (*ARC_VALUES, "supply", "demand", "commodity", "loss", "price", "penalty") or (
        parallel and len(said) > 1
    ):
        return True
    if reading.kind == "nodes" and not {"supply", "demand", "role"} & {*reading.fields} and said & _ROLES:
        return True
    quantities = any(map(_QUANTITY.fullmatch, said)) or any(map(is_numeric, said)) or any(map(cells.is_error, sample))
    return quantities or said <= YES | NO or bool(said & _DIRECTIONS)


def _warning(reading: TableReading, header: str) -> str:
    """The warning for an ignored column that switches rows on and off, or gives them different units."""
    if "".join(words(header)).removeprefix("is") not in _SWITCHES | _UNITS:
        return ""
    values = cells.texts(cells.coded(reading.table[header])[0][:20])
    if len(values := list(filter(None, values))) < 2:
        return ""
    if "".join(words(header)) in _UNITS:
        differ = not all(map(is_numeric, values))
        return f"The rows differ ({listed(values)}), but nothing was converted. Use one unit." if differ else ""
    return f"Every row was read, whatever this column says ({listed(values)}). Delete the rows that don't count."


def note_mixed_units(readings: list[TableReading], report: ImportReport) -> None:
    """Warn of amounts whose headers give different units, such as Supply (kt) and Demand (t)."""
    headers = [reading.fields[field] for reading in readings for field in _AMOUNTS if field in reading]
    by_unit = {" ".join(words(unit[1])): header for header in headers if (unit := re.search(r"[(\[](.+)[)\]]", header))}
    if len(by_unit) > 1:
        report.note(f"The headers {quoted(list(by_unit.values()))} seem to differ in unit. Nothing was converted.")


def _account_for_numbers(reading: TableReading, readings: list[TableReading]) -> None:
    """In an arc table without a cost, ask about or warn of an unknown column of numbers, which may be the cost."""
    if not (unknown := unknown_numbers(reading)):
        return
    others = [other for other in readings if other is not reading and other.kind in ("arcs", "matrix")]
    if "capacity" not in reading:
        trouble = "The table has numbers, but no known header for cost or capacity."
        as_demands = Remedy("each row is a demand between two nodes", {"tables": {reading.table.name: "commodities"}})
        lanes = directions.lane_tables(others)
        may_be_demands = lanes and len(unknown) == 1 and roles.are_on_lanes(reading, lanes)
        ask_about(reading, unknown, trouble, ("cost", "capacity"), *[as_demands] * bool(may_be_demands))
    elif not any("cost" in other or other.kind == "matrix" for other in others) and not all(
        map(is_about_results, unknown)
    ):
        remedy = Remedy("To change that,", choice(reading, "cost", unknown[0]))
        reading.report.note(reading.fault("No column is known as the cost, so every arc costs 0."), remedy)


def _why_no_field(reading: TableReading, header: str, choices: Mapping[str, str]) -> str:
    field = field_of(header, reading.kind) or ""
    if field in reading:
        return f'"{reading.fields[field]}" is the {field}'
    if field in choices:
        return f"you chose that the table has no {field}"
    if field in ("period", "year") and reading.kind != "commodities":
        return "it is not the period of a supply or a demand"
    if reading.numbers_the_rows(header):
        return "it only numbers the rows"
    return f"a table of {reading.kind} has no field with this header"


def refuse_unused_choices(readings: list[TableReading], report: ImportReport) -> None:
    for key, header in report.choices.column_pairs():
        if field_name(key) == LABEL or any(formula_in(reading, header) for reading in readings):
            continue
        holders = [(reading, found) for reading in readings if header and (found := find_header(reading.table, header))]
        used = (
            r.kind == "ignore" or (found in r.fields.values() and found in chosen(r).values()) for r, found in holders
        )
        if (
            holders
            and not any(used)
            and not any(field_name(key) in r and field_name(key) in chosen(r) for r, _ in holders)
        ):
            reading, found = holders[0]
            trouble = f"This table was read as {reading.kind}, and so has no {field_name(key)}."
            remedy = Remedy("Choose another field, or", {"tables": {reading.table.name: ...}})
            report.refuse(reading.table.fault(trouble, header=found), remedy)

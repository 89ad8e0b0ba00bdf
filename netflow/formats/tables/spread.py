"""Supplies and demands with their periods or products across the columns, which are unfolded into a row for each."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from netflow.formats.tables import cells, periods
from netflow.formats.tables.choosing import chosen, chosen_kind, chosen_labels, quoted
from netflow.formats.tables.layout import distinct, is_unnamed
from netflow.formats.tables.places import CUSTOMERS, place_kind
from netflow.formats.tables.reading import TableReading, node_tables
from netflow.formats.tables.vocabulary import (
    AMOUNTS,
    SINK_WORDS,
    SOURCE_WORDS,
    field_of,
    is_total,
    side_named,
    word_set,
    words,
)
from netflow.model.messages import Remedy
from netflow.model.reading import Use

_SideOf = Callable[[TableReading], str | None]

KINDS = {"by-period": "period", "by-commodity": "commodity"}

_MOST_COLUMNS = 2_000
_AMOUNT_WORD = re.compile(
    r"[(\[].*[)\]]|(?<![^\W_])(demands?|forecast|supply|capacity|required|orders?|qty|quantity|units|volume)(?![^\W_])",
    re.IGNORECASE,
)
_NUMBERED_PRODUCT = re.compile(r"(?i)(product|sku|item|commodity)[ _-]?(\d+|[a-z]\d*)")
_ALTERNATIVES = word_set(
    "low high base min max minimum maximum mean average avg std sd stdev deviation variance peak best worst old "
    "new current future actual planned plan copy scenario case last next daily weekly monthly annual yearly kg t "
    "tons tonnes lbs pallets cases m3 weight value growth share"
)


def key(header: str) -> str:
    """What sets the column apart from its neighbours: Jan in "Demand Jan (units)"."""
    spaced = re.sub(r"^(Demand|Supply)(?=[A-Z])", r"\1 ", header)
    return _AMOUNT_WORD.sub("", spaced).strip(" _-:.") or "".join(re.findall(r"[(\[](.*)[)\]]", header))


def _period(header: str) -> object:
    return periods.parse(key(header), "", day_first=True) or periods.parse(key(header), "", day_first=False)


def is_named_period(header: str) -> bool:
    return not isinstance(_period(header), int | None)


def _could_be_a_node(header: str) -> bool:
    """W1 may be a week or a warehouse."""
    return bool(re.fullmatch(r"[A-Za-z][ _-]?\d+", header))


def _columns(reading: TableReading) -> list[str]:
    """The columns of numbers that could each be one period's or one product's amounts."""
    taken = {*chosen_labels(reading), *(h for f, h in chosen(reading).items() if f not in ("supply", "demand"))}
    return [
        header
        for header in reading.table.headers[:_MOST_COLUMNS]
        if field_of(header, "nodes") in (None, "supply", "demand", "capacity", "amount") or is_named_period(header)
        if header not in taken and header != reading.fields.get("node") and header not in reading.made
        if key(header) and not is_unnamed(header) and not is_total(header) and "total" not in words(header)
        if not {"id", "code", "zip", "no"} & {*words(header)[-1:]}
        if reading.holds_numbers(header) or (not reading.sample(header) and is_named_period(header))
    ]


def is_evident(reading: TableReading) -> bool:
    """Whether the table's own name and headers show that it has amounts across its columns."""
    return _by_headers(reading, _columns(reading)) is not None


def _by_headers(reading: TableReading, headers: list[str]) -> tuple[str, list[str]] | None:
    is_named = side_named(reading.table.name) is not None
    sided = [header for header in headers if side_named(header)]
    dated = [h for h in headers if is_named_period(h) and (is_named or h in sided or not _could_be_a_node(h))]
    if len(dated) > 1:
        return "period", dated
    is_stated = any(field_of(h, "nodes") in AMOUNTS for h in reading.table.headers)
    group = sided or ([] if is_stated or not is_named else [h for h in headers if not field_of(h, "nodes")])
    group = group or [header for header in headers if not is_stated and _NUMBERED_PRODUCT.fullmatch(header)]
    keys = [_AMOUNT_WORD.sub("", header).strip() and key(header) for header in group]
    if len(set(keys)) < 2 or not all(keys) or any(_ALTERNATIVES.intersection(words(name)) for name in keys):
        return None
    if len({side_named(header) for header in group}) == len(group):
        return None  # "Weekly supply" beside "Shop demand".
    if all(name.isdigit() for name in keys):
        return ("period", group) if not sided else None
    return "commodity", group


def unfold_all(readings: list[TableReading], side_of: _SideOf) -> None:
    """``side_of`` says for a table of nodes whether lanes only leave them ("supply") or only enter them."""
    tables = [reading for reading in node_tables(readings) if not reading.declared]
    columns = {reading: _columns(reading) for reading in tables}
    for reading in tables:
        if (kind := chosen_kind(reading)) is not None or {"supply", "demand"} & chosen(reading).keys():
            found = _as_chosen(reading, KINDS[kind], columns[reading]) if kind in KINDS else None
        else:
            found = _by_headers(reading, columns[reading]) or _by_other_tables(reading, readings, columns, side_of)
            found = None if found and any(field_of(h) == found[0] for h in reading.table.headers) else found
        if found:
            by, headers = found
            by_lanes = side_of(reading)
            across = {header: _side(reading, header, headers, by_lanes) for header in headers}
            if kind is not None or _are_amounts(reading, across, by_lanes):
                _unfold(reading, by, across, guessed=kind is None)


def _are_amounts(reading: TableReading, across: dict[str, str], by_lanes: str | None) -> bool:
    """Not if they are costs or a warehouse's capacities, or only the parts of an amount that has its own column."""
    said = {word for text in (reading.table.name, *across) for word in words(text)}
    if said & {"cost", "costs", "price", "prices", "inventory", "stock"} and not said & {"demand", "supply"}:
        return False
    if said & {"capacity", "capacities"} and by_lanes != "supply":
        return False
    others = (header for header in reading.table.headers if header not in across and "total" not in words(header))
    return not any(field_of(header) in across.values() for header in others)


def _as_chosen(reading: TableReading, by: str, headers: list[str]) -> tuple[str, list[str]] | None:
    headers = [header for header in headers if by != "period" or _period(header) is not None]
    headers = [header for header in headers if side_named(header)] or headers
    if not headers:
        example = "Jan or Week 1" if by == "period" else "a product"
        reading.report.refuse(reading.fault(f"No column of numbers has a header such as {example}. Rename them."))
    return (by, headers) if headers else None


def _by_other_tables(
    reading: TableReading,
    readings: list[TableReading],
    columns: dict[TableReading, list[str]],
    side_of: _SideOf,
) -> tuple[str, list[str]] | None:
    """Headers that another table lists as products, or that the supplies and the demands both have."""
    listed = {
        text.casefold()
        for other in readings
        for header in other.table.headers[:50]
        if field_of(header) == "commodity" or lists_products(header)
        for text in other.sample(header)
    }
    if products := [header for header in columns[reading] if key(header).casefold() in listed]:
        return "commodity", products
    unknown = [header for header in columns[reading] if not field_of(header)]
    alike = [other for other in columns if other is not reading and unknown[1:] and {*unknown} <= {*columns[other]}]
    shared = unknown if any({side_of(other), side_of(reading)} == {"supply", "demand"} for other in alike) else []
    is_stated = any(field_of(header) in AMOUNTS for header in reading.table.headers)
    is_dated = unknown[1:] and all(_period(header) is not None for header in unknown)
    shared = unknown if is_dated and side_of(reading) == "demand" else shared
    if len(shared) > 1 and not is_stated:
        return "period" if all(_period(header) is not None for header in shared) else "commodity", shared
    return None


def lists_products(header: str) -> bool:
    return words(header)[:1] in (["item"], ["items"], ["products"])


def offers(reading: TableReading, headers: list[str]) -> list[Remedy]:
    """The answers that read these columns as periods or as products."""
    if reading.kind != "nodes" or len(headers) < 2 or not {*headers} <= {*_columns(reading)}:
        return []
    kind, noun = (
        ("by-period", "period") if all(_period(h) is not None for h in headers) else ("by-commodity", "product")
    )
    return [Remedy(f"each column is one {noun}", {"tables": {reading.table.name: kind}})]


def _side(reading: TableReading, header: str, headers: list[str], by_lanes: str | None) -> str:
    picked = [field for field in ("supply", "demand") if chosen(reading).get(field) in headers]
    saved = [c.field for c in reading.saved.columns if c.use is Use.ACROSS] if reading.saved else []
    said = ({text.casefold() for text in reading.sample(other)} for other in reading.table.headers[:10])
    by_role = any(texts & SOURCE_WORDS and texts & SINK_WORDS for texts in said)
    found = [*picked, side_named(header), *saved, by_role and "amount", side_named(reading.table.name)]
    found += ["demand" if place_kind(reading.fields["node"]) == CUSTOMERS else by_lanes]
    return next((side for side in found if side in AMOUNTS), "demand")


def _unfold(reading: TableReading, by: str, across: dict[str, str], *, guessed: bool) -> None:
    reading.across, headers = across, list(across)
    table, rows = reading.table, np.tile(np.arange(len(reading)), len(headers))
    cells.check_shape(reading.file, len(rows), len(table.headers) - len(headers) + 3)
    place, amounts = np.repeat(np.arange(len(headers)), len(table)), cells.join([table[header] for header in headers])
    keys = [key(header) for header in headers]
    is_year = all(re.fullmatch(r"(19|20)\d\d", name) for name in keys)
    made = {by: cells.where(cells.filled(amounts), cells.take(cells.of(keys), place), "")}
    for side in dict.fromkeys(reading.across.values()):
        made[side] = cells.where(np.array([reading.across[h] == side for h in headers])[place], amounts, "")
    kept = [header for header in table.headers if header not in reading.across]
    titles = distinct([*kept, *("year" if field == "period" and is_year else field for field in made)])
    columns = (*(cells.take(table[header], rows) for header in kept), *made.values())
    body = replace(table.body, columns=columns, rows=table.body.rows[rows])
    long = replace(table, headers=titles, body=body, across=cells.take(cells.of(headers), place), whole=frozenset(kept))
    order = np.argsort(rows, kind="stable")
    reading.written, reading.table, reading.spread_by = table, long.keep(order), by
    reading.fields |= dict(zip(made, titles[len(kept) :], strict=True))
    reading.made |= {*titles[len(kept) :]}
    noun = "period" if by == "period" else "product"
    reading.reasons |= {header: f"it is the {side} of one {noun}" for header, side in reading.across.items()}
    reading.reason = f"it has a column for each {noun}"
    sides = " or ".join(dict.fromkeys(reading.across.values()))
    message = f"Read {quoted(headers)} as the {sides} of one {noun} each."
    remedy = Remedy("If they are not,", {"tables": {table.name: "nodes"}})
    reading.report.note(reading.fault(message), *[remedy] * guessed, harmless=not guessed)

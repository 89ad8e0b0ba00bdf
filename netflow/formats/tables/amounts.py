"""Columns of amounts whose headers don't say whether they are supplies or demands."""

import numpy as np

from netflow.formats.tables import cells, keys, sites
from netflow.formats.tables.matching import candidates, choice, chosen, set_field
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.vocabulary import NODE_VALUES, SINK_WORDS, SITE_VALUES, SOURCE_WORDS, field_of, words
from netflow.model.messages import Remedy

UNCLEAR = "its meaning is unclear"


def find_amounts(reading: TableReading, readings: list[TableReading]) -> None:
    if reading.kind == "commodities":
        _find_commodity_columns(reading)
    elif reading.kind == "arcs" and {"from", "to", "capacity"} <= reading.fields.keys():
        _origin_capacity_as_supply(reading, readings)
    elif reading.kind == "nodes" and "node" in reading:
        _node_capacity_as_supply(reading, readings)
        _sign_by_role(reading)
        _sign_by_name_or_ask(reading, readings)


def unknown_numbers(reading: TableReading) -> list[str]:
    unused = (header for header in reading.examined() if header not in reading.reasons)
    return [header for header in unused if reading.holds_numbers(header) and not reading.numbers_the_rows(header)]


def ask_about(
    reading: TableReading,
    headers: list[str],
    trouble: str,
    fields: tuple[str, ...],
    denied: str = "",
    more: tuple[Remedy, ...] = (),
) -> None:
    """Ask which of the fields these columns are. "Ignore it" rules out the field ``denied``, or else the first."""
    answers = [
        Remedy(f'"{header}" is the {field}', choice(reading, field, header))
        for header in headers[:3]
        for field in fields
    ]
    ignore = Remedy("ignore it", choice(reading, denied or fields[0], ""))
    reading.report.ask(reading.table.fault(trouble, header=headers[0]), *answers, *more, ignore)
    reading.reasons.update(dict.fromkeys(headers, UNCLEAR))


def _headers_for(reading: TableReading, field: str) -> list[str]:
    return [header for _, header in candidates(reading).get(field, []) if header in reading.unused()]


def _node_capacity_as_supply(reading: TableReading, readings: list[TableReading]) -> None:
    """Read a node table's capacities as supplies, if no arc enters those nodes and no table gives them a supply."""
    if "capacity" not in reading or "supply" in reading or chosen(reading).get("supply") == "":
        return
    limited = cells.take(reading["node"], reading.numerals("capacity").vector(".").finite() > 0)
    entered = keys.names_on_arcs(of_kind(readings, "arcs"), ("to",))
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
    if is_repeated and not cells.among(origins, keys.names_on_arcs(of_kind(readings, "arcs"), ("to",))).any():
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


def _sign_by_name_or_ask(reading: TableReading, readings: list[TableReading]) -> None:
    if {"supply", "demand", "amount"} & {*reading.fields, *chosen(reading)} or UNCLEAR in reading.reasons.values():
        return
    headers = _headers_for(reading, "amount")
    if not (headers or reading.declared or any(field in reading for field in (*NODE_VALUES, *SITE_VALUES))):
        headers = [header for header in unknown_numbers(reading) if field_of(header) not in chosen(reading)]
    named = {{"supplies": "supply", "demands": "demand"}.get(word, word) for word in words(reading.table.name)}
    if len(headers) == len(said := named & {"supply", "demand"}) == 1:
        set_field(reading, said.pop(), headers[0], "the table's name says so", guessed=True)
    elif headers and not all(any(field in other for other in readings) for field in ("supply", "demand")):
        trouble = "The header doesn't say whether a positive amount is a supply or a demand."
        ask_about(reading, headers, trouble, ("supply", "demand"))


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

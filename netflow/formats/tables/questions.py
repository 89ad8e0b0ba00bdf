"""Asking what columns of numbers are. The first answers fit together, and reading goes on with them."""

from netflow.formats.report import LABEL
from netflow.formats.tables import cells, spread
from netflow.formats.tables.choosing import choice, chosen, chosen_labels, quoted
from netflow.formats.tables.expressions import spelled
from netflow.formats.tables.measures import cost_unit, is_distance, is_load
from netflow.formats.tables.numerals import Numerals
from netflow.formats.tables.reading import TableReading
from netflow.formats.tables.vocabulary import Match, is_priced, words
from netflow.model.messages import Remedy

UNCLEAR = "its meaning is unclear"
_MOST_ASKED = 6


def unknown_numbers(reading: TableReading) -> list[str]:
    decided = {*reading.reasons, *chosen_labels(reading)}
    unused = (header for header in reading.examined() if header not in decided)
    return [header for header in unused if reading.holds_numbers(header) and not reading.numbers_the_rows(header)]


def ask_about(reading: TableReading, headers: list[str], trouble: str, fields: tuple[str, ...], *first: Remedy) -> None:
    """One question for each column: which of the fields it is, likeliest first, or whether it is a label.

    With an answer in ``first``, which settles all the columns at once, there is one question.
    """
    fields = tuple(field for field in fields if field not in {*reading.fields, *chosen(reading)})
    likeliest = _likeliest(reading, headers[:_MOST_ASKED], fields)
    for header in headers[: 1 if first else _MOST_ASKED]:
        answers = {field: Remedy(f'"{header}" is the {field}', choice(reading, field, header)) for field in fields}
        answers[LABEL] = Remedy(f'"{header}" is only a label', choice(reading, LABEL, header))
        likely = answers.pop(likeliest.get(header, LABEL))
        reading.report.ask(reading.table.fault(trouble, header=header), *first, likely, *answers.values())
    reading.reasons.update(dict.fromkeys(headers, UNCLEAR))
    reading.fields.update({} if first else {field: header for header, field in likeliest.items()})


def _likeliest(reading: TableReading, headers: list[str], fields: tuple[str, ...]) -> dict[str, str]:
    """Header to field, with no field twice. A node has a supply or a demand, so only the first of those counts."""
    wanted = [field for place, field in enumerate(fields) if not (place and field in ("supply", "demand"))]
    by_size = sorted(headers, key=lambda header: _size(reading, header))
    if len(headers) == 1 and "capacity" in wanted and _size(reading, headers[0])[0] > 0:
        return {headers[0]: "capacity"}
    found = {}
    for field in wanted[: len(headers)]:
        found[by_size.pop(0 if field == "cost" else -1)] = field
    return found


def _size(reading: TableReading, header: str) -> tuple[int, float]:
    """A cost has decimals and is small. A bound or an amount is whole and large, or unlimited."""
    values = Numerals(cells.of(reading.sample(header))).vector(".")
    is_money = is_priced(header) or bool(values.fractional().any())
    return (1 if not values.bounded else -1 if is_money else 0), float(values.finite().floats().mean())


def ask_which(reading: TableReading, field: str, options: list[tuple[Match, str]]) -> str:
    """Ask which of several columns is the field. Returns the likeliest: a cost for each unit, before one for a load."""

    def doubt(option: tuple[Match, str]) -> tuple[int, int]:
        unit = cost_unit(option[1]) if field == "cost" else None
        by_load = is_load(unit) or any(map(is_load, words(option[1])))
        return -option[0], 2 if field == "cost" and (by_load or is_distance(option[1])) else unit is None

    headers = [header for _, header in sorted(options, key=doubt)]
    answers = [Remedy(f'use "{header}"', choice(reading, field, header)) for header in headers]
    if field == "cost" and len({doubt(option)[1] for option in options}) == 1 == len({*map(cost_unit, headers)}):
        answers.append(Remedy("add them up", choice(reading, field, " + ".join(map(spelled, headers)))))
    if field == "cost" and [*map(is_distance, headers)] == [False, True]:
        answers.append(Remedy("multiply them", choice(reading, field, " * ".join(map(spelled, headers)))))
    if field in ("supply", "demand"):
        answers += spread.offers(reading, headers)
    reading.report.ask(reading.fault(f"The columns {quoted(headers)} could each be the {field}."), *answers)
    return headers[0]

"""Finding the column that gives each row its period."""

from netflow.formats.tables.choosing import chosen
from netflow.formats.tables.matching import candidates, holds_integers, set_field
from netflow.formats.tables.periods import Unit, parse, unit_in
from netflow.formats.tables.questions import ask_which
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.vocabulary import AMOUNTS, Match, words


def find_periods(readings: list[TableReading]) -> None:
    """A Month or a Date is a period beside amounts or where a node has several rows, and on arcs if those are dated.

    Elsewhere it is more likely the day on which a site opened or a rate was agreed.
    """
    tables = of_kind(readings, "nodes")
    for reading in tables:
        names = reading.sample(reading.fields["node"]) if "node" in reading else []
        has_amounts = {*AMOUNTS} & reading.fields.keys()
        if has_amounts or len(set(names)) < len(names) or "period" in map(str.lower, reading.table.headers):
            _find_period(reading)
    if any("period" in reading for reading in tables):
        for reading in of_kind(readings, "arcs"):
            _find_period(reading)
    if not any("period" in reading for reading in readings):
        for reading in of_kind(readings, "arcs"):
            _set_aside_uneven_times(reading)


def _set_aside_uneven_times(reading: TableReading) -> None:
    """Hours need not be whole where time plays no part. Under the field's own name they are meant as periods."""
    header = reading.fields.get("transit_time", "transit_time")
    if header != "transit_time" and "transit_time" not in chosen(reading) and not holds_integers(reading, header):
        del reading.fields["transit_time"]
        reading.reasons[header] = "its times are not whole periods"
        del reading.guessed[header]


def _find_period(reading: TableReading) -> None:
    found = candidates(reading)
    options, years = ([x for x in found.get(field, []) if x[1] in reading.unused()] for field in ("period", "year"))
    if "period" not in {*reading.fields, *chosen(reading)}:
        if not options and years and len(set(reading.sample(years[0][1]))) > 1:
            options, years = years, []
        if not options:
            return
        match, header = options[0]
        if match < Match.SYNONYM and _is_date_of_an_order(reading, header):
            reading.reasons[header], reading.guessed[header] = "it is the day of an order, not a due date", True
            return
        if len(rivals := [option for option in options if option[0] == match]) > 1:
            header = ask_which(reading, "period", rivals)
        is_sure = match > Match.KEYWORD or (reading.kind == "nodes" and words(header) == [unit_in(header)])
        reason = "its header says so" if is_sure else "its header suggests it"
        set_field(reading, "period", header, reason, guessed=not is_sure)
    if years and "period" in reading and _lacks_years(reading):
        set_field(reading, "year", years[0][1], f'it is the year of "{reading.fields["period"]}"')


def _is_date_of_an_order(reading: TableReading, header: str) -> bool:
    numbered = (words(other) for other in reading.unused()[:50] if other != header)
    has_orders = any(said[:1] in (["order"], ["po"]) and {*said[1:]} <= {"id", "no", "number"} for said in numbered)
    return has_orders and words(header) in (["date"], ["order", "date"])


def _lacks_years(reading: TableReading) -> bool:
    header = reading.fields["period"]
    values = [parse(text, header, day_first=True) for text in reading.sample(header)[:1]]
    if values and isinstance(values[0], int):
        return unit_in(header) in (Unit.WEEK, Unit.MONTH, Unit.QUARTER)
    return any(isinstance(value, tuple) and not value.has_year for value in values)

"""Rate cards: costs in different units, and weight bands that look like bounds."""

import numpy as np

from netflow.formats.report import LABEL
from netflow.formats.tables.choosing import choice, chosen, chosen_labels, quoted
from netflow.formats.tables.expressions import spelled
from netflow.formats.tables.measures import (
    ANY_UNIT,
    DISTANCES,
    amount_unit,
    cost_unit,
    currency_in,
    is_distance,
    is_load,
    plural,
)
from netflow.formats.tables.questions import UNCLEAR
from netflow.formats.tables.reading import TableReading, of_kind
from netflow.formats.tables.rows import pair_codes, repeats
from netflow.formats.tables.vocabulary import AMOUNTS, words
from netflow.model.messages import Remedy

_BAND_ENDS = {
    "lower": {"min", "minm", "minimum", "from", "lower", "low", "start", "break"},
    "capacity": {"max", "maxm", "maximum", "to", "upper", "high", "end"},
}
_BAND_WORDS = frozenset(["weight", "wgh", "wgt", "wt", "band", "break", "tier", "bracket", "slab"])


def check_units(readings: list[TableReading]) -> None:
    """Ask about each cost that is for a load or a distance, or in another unit or currency than the rest."""
    priced = [reading for reading in readings if reading.kind in ("arcs", "nodes") and "cost" in reading]
    amounts = [r.fields[f] for r in of_kind(readings, "nodes") for f in AMOUNTS if f in r]
    units = {reading: cost_unit(reading.fields["cost"]) for reading in priced}
    units = {reading: None if reading.fields["cost"] in reading.formulas else unit for reading, unit in units.items()}
    counted_in = [unit for unit in map(amount_unit, amounts) if unit]
    said = [*counted_in, *(unit for unit in units.values() if unit and unit not in DISTANCES)]
    usual = min(said, key=lambda unit: (is_load(unit) and unit not in counted_in, unit == ANY_UNIT), default=None)
    for reading, unit in units.items():
        if unit not in counted_in:
            _check_unit(reading, unit, usual, has_others=len(priced) > 1)
    currencies = {r: currency for r in priced if (currency := currency_in(r.fields["cost"]))}
    first = next(iter(currencies.values()), "")
    for reading, currency in currencies.items():
        if currency != first and reading.fields["cost"] not in reading.formulas:
            _ask(reading, f"This cost is in {currency}, but another is in {first}.", [])
    for reading in of_kind(priced, "arcs"):
        _check_rate_by_distance(reading)


def _check_unit(reading: TableReading, unit: str | None, usual: str | None, *, has_others: bool) -> None:
    if unit is None or unit in DISTANCES:
        return
    header = reading.fields["cost"]
    sizes = [other for other in reading.table.headers[:50] if other != header and _is_size_of(reading, other, unit)]
    divided = [
        Remedy(f'divide it by "{size}"', choice(reading, "cost", f"{spelled(header)} / {spelled(size)}"))
        for size in sizes
    ]
    differs = usual != unit and (is_load(unit) or ANY_UNIT not in (unit, usual))
    if differs:
        _ask(
            reading,
            f"This cost is per {unit}, but the flow is counted in {plural(usual or unit)}.",
            divided,
        )
    elif is_load(unit) and (sizes or has_others):
        trouble = f"This cost is per {unit}, and a cost must be for each unit of flow."
        if sizes:
            _ask(reading, trouble, divided)
        else:
            _point_out(reading, trouble)


def _is_size_of(reading: TableReading, header: str, load: str) -> bool:
    """Whether the column says how much one load holds, as "Crates per truck" and "Truck capacity" do."""
    found = {word.removesuffix("s") for word in words(header)}
    is_money = currency_in(header) or found & {"cost", "price", "rate", "fee"}
    holds = cost_unit(header) == load or (load in found and found & {"capacity", "size", "load"}) or found & {"payload"}
    return bool(holds) and not is_money and reading.holds_numbers(header)


def _check_rate_by_distance(reading: TableReading) -> None:
    """A distance is the cost only for want of a better one, and a rate for each km is better."""
    header = reading.fields["cost"]
    if "cost" in chosen(reading):
        return
    labels = chosen_labels(reading)
    numbers = [other for other in reading.table.headers[:50] if other not in labels]
    rates = [other for other in numbers if cost_unit(other) in DISTANCES and reading.holds_numbers(other)]
    lengths = [other for other in numbers if is_distance(other) and reading.holds_numbers(other)]
    if rates and lengths and header in (*rates, *lengths):
        product = f"{spelled(lengths[0])} * {spelled(rates[0])}"
        answer = Remedy("multiply them", choice(reading, "cost", product))
        _ask(reading, f'"{rates[0]}" is a rate for a distance, and "{lengths[0]}" is the distance.', [answer])
    elif header in rates:
        _point_out(reading, "This is a rate for a distance, but it was read as the cost of the whole lane.")


def _ask(reading: TableReading, trouble: str, answers: list[Remedy]) -> None:
    if "cost" in chosen(reading):
        _point_out(reading, f"{trouble} It was used as it is, as you chose.")
        return
    converted = Remedy("", {"columns": {f"{reading.table.name}:cost": ...}})
    as_written = Remedy("use it as it is", choice(reading, "cost", reading.fields["cost"]))
    advice = "" if answers else " Convert it with a formula."
    reading.report.ask(reading.fault(trouble + advice, field="cost"), *(answers or [converted]), as_written)


def _point_out(reading: TableReading, trouble: str) -> None:
    reading.report.note(reading.fault(trouble, field="cost"))


def check_bands(reading: TableReading) -> None:
    """Ask before the least and most weight of a rate's band are taken for bounds, or the bands for parallel lanes."""
    if not {"from", "to", "cost"} <= reading.fields.keys() or reading.fields.get("lower") == "lower":
        return
    decided = {*chosen(reading).values(), *chosen_labels(reading)}
    bounds = {field: reading.fields[field] for field in ("lower", "capacity") if field in reading}
    named = {
        field: header
        for field, ends in _BAND_ENDS.items()
        for header in reversed(reading.table.headers[:50])
        if ends & {*words(header)} and _BAND_WORDS & {*words(header)} and reading.holds_numbers(header)
    }
    if "lower" in named and (named["lower"] == bounds.get("lower") or repeats(pair_codes(reading)[0]).any()):
        bounds = named
    elif "lower" not in bounds or not _are_stacked(reading):
        return
    if decided & {*bounds.values()}:
        return
    headers = list(bounds.values())
    prefix = f"{reading.table.name}:" if reading.has_peers else ""
    reading.report.ask(
        reading.table.fault(
            f"{quoted(headers)} {'look' if headers[1:] else 'looks'} like the bands of a rate card. They are no "
            "bounds on the flow, and a lane has one rate. Keep only the row of the band that you ship in.",
            header=headers[0],
        ),
        Remedy("they are bands, and the cheapest row of a lane applies", {"columns": {prefix + LABEL: headers}}),
        Remedy("they bound the flow", {"columns": {prefix + field: h for field, h in bounds.items()}}),
    )
    reading.fields = {field: header for field, header in reading.fields.items() if header not in headers}
    reading.reasons |= dict.fromkeys(headers, UNCLEAR)


def _are_stacked(reading: TableReading) -> bool:
    """Whether some lane has rows whose ranges follow one another, as 0 to 99 and 100 to 499 do."""
    if "capacity" not in reading:
        return False
    pairs, lower = pair_codes(reading)[0], reading.numerals("lower").vector(".").floats()
    order = np.lexsort((lower, pairs))
    again = pairs[order][1:] == pairs[order][:-1]
    gap = lower[order][1:] - reading.numerals("capacity").vector(".").floats()[order][:-1]
    return bool((again & (gap >= 0) & (gap <= 1) & (lower[order][1:] > 0)).any())

"""One calendar for the period columns of all tables: months, weeks and dates become periods 0, 1, 2 and so on."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from netflow.formats.tables import cells, periods
from netflow.formats.tables.numerals import DASHES, MISSING
from netflow.formats.tables.periods import Moment, Unit, unit_in
from netflow.formats.tables.reading import TableReading
from netflow.model.messages import Message, Remedy
from netflow.model.vector import Indices

MOST_NAMED_PERIODS = 100_000
_LIKE_A_YEAR = 1_900
_IN_A_YEAR = {Unit.WEEK: 52, Unit.MONTH: 12, Unit.QUARTER: 4}
_EXAMPLES = {
    Unit.MONTH: "a month. Write it like Mar, March 2026 or 2026-03",
    Unit.WEEK: "a week. Write it like 5, Week 5 or 2026-W05",
    Unit.QUARTER: "a quarter. Write it like Q1 or 2026-Q1",
}
_ANY_EXAMPLE = (
    "a period. Write a whole number from 0 up, a month (Mar 2026), a week (W05), a quarter (Q1) or a date (2026-03-31)"
)


@dataclass(frozen=True)
class Timeline:
    names: tuple[str, ...] = ()
    """Empty if the periods are whole numbers."""
    unit: Unit | None = None
    length: int = 0
    """How many periods the supplies and demands span. 0 if none is dated."""


@dataclass
class _Label:
    """A distinct text of one period column."""

    column: "_Column"
    code: int
    text: str
    value: Moment | date | int

    def fault(self, message: str) -> Message:
        return self.column.reading.fault(message, int((self.column.codes == self.code).argmax()), "period")


class _Column:
    def __init__(self, reading: TableReading) -> None:
        self.reading, self.header = reading, reading.fields["period"]
        distinct, self.codes = cells.coded(reading["period"])
        self.texts = [text if text.lower() not in DASHES | MISSING else "" for text in cells.texts(distinct)]
        self.labels: list[_Label] = []

    def parsed(self, text: str, *, day_first: bool) -> Moment | date | int | None:
        return periods.parse(text, self.header, day_first=day_first)

    def read(self, *, day_first: bool) -> None:
        values = [self.parsed(text, day_first=day_first) for text in self.texts]
        bad = np.array([bool(text) and value is None for text, value in zip(self.texts, values, strict=True)], bool)
        wanted = _EXAMPLES.get(unit_in(self.header) or Unit.PERIOD, _ANY_EXAMPLE)
        self.reading.reject(
            bad[self.codes], "period", lambda row: f'"{self.texts[self.codes[row]][:60]}" is not {wanted}.'
        )
        self.labels = [
            _Label(self, code, periods.without_time(text), value)
            for code, (text, value) in enumerate(zip(self.texts, values, strict=True))
            if value is not None
        ]

    def rewritten(self) -> TableReading:
        """A label that was refused becomes 0, so that its row causes no further faults."""
        numbers = {label.code: str(label.value) for label in self.labels if isinstance(label.value, int)}
        texts = cells.of(numbers.get(code, text and "0") for code, text in enumerate(self.texts))
        return self.reading.rewritten("period", cells.take(texts, self.codes))


def numbered(readings: list[TableReading]) -> tuple[list[TableReading], Timeline]:
    """The tables with whole numbers in their period columns, and what those numbers stand for."""
    columns = {reading: _Column(_with_years(reading)) for reading in readings if "period" in reading}
    if not columns:
        return readings, Timeline()
    day_first = _is_day_first(list(columns.values()))
    for column in columns.values():
        column.read(day_first=day_first)
    labels = [label for column in columns.values() for label in column.labels]
    labels.sort(key=lambda label: label.column.reading.kind != "nodes")
    headed = next((unit for label in labels if (unit := unit_in(label.column.header)) not in (None, Unit.PERIOD)), None)
    names, unit = _number(labels, headed) if any(type(label.value) is not int for label in labels) else ((), headed)
    dated = [label.value for label in labels if label.column.reading.kind == "nodes" and isinstance(label.value, int)]
    if not names and dated and min(dated) >= _LIKE_A_YEAR:
        message = f"Periods count from 0, so there are {min(dated):,} empty ones before the first amount."
        remedy = "If these are years, or months such as 202603, head the column Year or Month."
        labels[0].column.reading.report.note(labels[0].fault(f"{message} {remedy}"))
    timeline = Timeline(names, unit, max(dated) - (0 if names else min(dated)) + 1 if dated else 0)
    return [columns[reading].rewritten() if reading in columns else reading for reading in readings], timeline


def _with_years(reading: TableReading) -> TableReading:
    """With the column Year, if there is one, written into the months, weeks or quarters beside it."""
    if "year" not in reading:
        return reading
    unit = unit_in(reading.fields["period"])
    pairs = zip(cells.texts(reading["period"]), cells.texts(reading["year"]), strict=True)
    texts = (f"{unit} {text} {year}" if text.isdigit() else text and f"{text} {year}" for text, year in pairs)
    return reading.rewritten("period", cells.of(text.strip() for text in texts))


def _is_day_first(columns: list[_Column]) -> bool:
    """How dates such as 03/04/2026 are written: as the user chose, or as another date proves. Otherwise ask."""
    report = columns[0].reading.report
    if report.choices.dates:
        return report.choices.dates == "day-first"
    doubts = [
        (_Label(column, code, text, 0), one, other)
        for column in columns
        for code, text in enumerate(column.texts)
        if not text.isdigit()
        and (one := column.parsed(text, day_first=True)) != (other := column.parsed(text, day_first=False))
    ]
    for _, one, other in doubts:
        if one is None or other is None:
            return other is None
    if doubts and not all(label.text.count(".") == 2 for label, _, _ in doubts):  # Points are only used day first.
        label = doubts[0][0]
        report.ask(
            label.fault(f'"{label.text}" may have the day or the month first.'),
            Remedy("the day is first", {"dates": "day-first"}),
            Remedy("the month is first", {"dates": "month-first"}),
        )
    return True


def _number(labels: list[_Label], headed: Unit | None) -> tuple[tuple[str, ...], Unit]:
    """Replace each label's value with its period. Return the periods' names and their unit."""
    named = [label for label in labels if not isinstance(label.value, int)]
    first, report = named[0], named[0].column.reading.report
    unit = _unit(named, headed)
    moments = [periods.of_date(label.value, unit) if isinstance(label.value, date) else label.value for label in named]
    if not _are_of_one_kind(labels, known := [moment for moment in moments if isinstance(moment, Moment)]):
        return (), unit
    counts, has_year = np.array([moment.ordinal for moment in known], dtype=np.int64), known[0].has_year
    cycle = 0 if has_year or unit not in _IN_A_YEAR else _IN_A_YEAR[unit] + (unit is Unit.WEEK and 53 in counts)
    cycle = cycle if counts.min() >= 1 and counts.max() <= cycle else 0
    start = _start_of_run(counts, cycle) if cycle else int(counts.min())
    places = (counts - start) % cycle if cycle else counts - start
    last = named[int(places.argmax())]
    if places.max() >= MOST_NAMED_PERIODS:
        report.refuse(last.fault(f'"{last.text}" is over {MOST_NAMED_PERIODS:,} {unit}s after the first. Correct it.'))
        return (), unit
    if periods.may_be_a_day(last.text) and (np.diff(np.unique(places)) >= 12).any():
        report.refuse(last.fault(f'"{last.text}" may be a day, or a month and a year. Add the year in four digits.'))
    day, own = first.value if isinstance(first.value, date) else None, dict[int, str]()
    for label, place in zip(named, places.tolist(), strict=True):
        label.value = place
        own.setdefault(place, label.text)
    run = ((count - 1) % cycle + 1 if cycle else count for count in range(start, start + max(own) + 1))
    names = [own.get(t) or periods.name(Moment(unit, count, has_year), first.text, day) for t, count in enumerate(run)]
    span = f'from "{names[0]}" to "{names[-1]}"'
    if start != counts.min():
        message = f"The {unit}s were read as running over the new year, {span}. If they don't, add the years."
        report.note(last.fault(message))
    elif day and len(names) > 1:
        message = f"The dates count in {unit}s: {len(names):,} periods, {span}."
        report.inform(first.column.reading.fault(message, field="period"))
    return tuple(names), unit


def _unit(named: list[_Label], headed: Unit | None) -> Unit:
    """The unit that the labels name. Dates count in the one that their header names, or else in that of their grid."""
    days = {label.value for label in named if isinstance(label.value, date)}
    stated = next((label.value.unit for label in named if isinstance(label.value, Moment)), headed) or Unit.PERIOD
    return periods.grid_of(days) if days and stated in (Unit.PERIOD, Unit.HOUR, Unit.MINUTE) else stated


def _are_of_one_kind(labels: list[_Label], moments: list[Moment]) -> bool:
    """Refuse the labels that are unlike the first. Beside named amounts, arcs may still give whole numbers."""
    named = [label for label in labels if not isinstance(label.value, int)]
    first, report = named[0], named[0].column.reading.report
    kinds = [(moment.unit, moment.has_year) for moment in moments]
    strays = [label for label, kind in zip(named, kinds, strict=True) if kind != kinds[0]]
    for label in (label for label in labels if isinstance(label.value, int)):
        if label.column.reading.kind == "nodes" or first.column.reading.kind != "nodes":
            strays.append(label)
        elif label is label.column.labels[0]:
            report.note(label.fault(f"Whole numbers count from 0, which is the first {kinds[0][0]} of the amounts."))
    for label in strays[:20]:
        trouble = f'"{label.text}" and "{first.text}" are different kinds of period.'
        report.refuse(label.fault(f"{trouble} Write all in one way, and all with a year or all without."))
    return not strays


def _start_of_run(counts: Indices, cycle: int) -> int:
    """Which of some months, weeks or quarters without a year comes first. ``counts`` are in the order of the rows.

    It is the earliest in the year, unless a start later in the year makes the run shorter and the rows agree, as with
    Nov, Dec, Jan; or the rows go once round the year from there, as with July to June.
    """
    listed = list(dict.fromkeys(counts.tolist()))
    ordered = sorted(listed)
    lengths = {start: (ordered[place - 1] - start) % cycle + 1 for place, start in enumerate(ordered)}
    best: int = min(ordered, key=lengths.__getitem__)
    turn = ordered.index(listed[0])
    if listed == ordered[turn:] + ordered[:turn] and lengths[listed[0]] == lengths[best] and len(listed) > 2:
        best = listed[0]
    is_unbroken = lengths[best] == len(listed) > 2
    return best if is_unbroken or listed.index(best) < listed.index(ordered[0]) else int(ordered[0])

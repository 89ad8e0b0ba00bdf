"""What the name of one period says: 3, Mar 2026, W05, Q2 or a date."""

import calendar
import re
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from netflow.formats.tables import numerals
from netflow.formats.tables.vocabulary import words


class Unit(StrEnum):
    MINUTE = "minute"
    HOUR = "hour"
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    QUARTER = "quarter"
    YEAR = "year"
    PERIOD = "period"


class Moment(NamedTuple):
    unit: Unit
    ordinal: int
    """One more for each later unit."""
    has_year: bool
    """If so, ``ordinal`` runs on through the years. Otherwise it is the number in the name, such as 3 for March."""


# fmt: off
MONTHS = ("January", "February", "March", "April", "May", "June", "July", "August", "September", "October",
          "November", "December")
_UNIT_WORDS = {
    Unit.MINUTE: "minute minutes mins", Unit.HOUR: "hour hours hr hrs h hourly", Unit.DAY: "day days d daily",
    Unit.WEEK: "week weeks wk wks weekly", Unit.MONTH: "month months mo mth monthly",
    Unit.QUARTER: "quarter quarters qtr quarterly", Unit.YEAR: "year years yr annum annual yearly",
    Unit.PERIOD: "period periods",
}
# fmt: on
_MONTH_NUMBERS = {name[:size].lower(): number for number, name in enumerate(MONTHS, 1) for size in (3, 4, 9)}
_PREFIXES = {
    **dict.fromkeys(("w", "wk", "week", "cw", "kw"), Unit.WEEK),
    **dict.fromkeys(("q", "qtr", "quarter"), Unit.QUARTER),
    **dict.fromkeys(("m", "month"), Unit.MONTH),
    **dict.fromkeys(("d", "day"), Unit.DAY),
    **dict.fromkeys(("p", "t", "period"), Unit.PERIOD),
    **dict.fromkeys(("y", "fy", "year"), Unit.YEAR),
}
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d(:[\d.]+)?( ?[AP]M|Z|[-+]\d\d:?\d\d)?$", re.IGNORECASE)
_SPREADSHEET_EPOCH = date(1899, 12, 30)


@lru_cache(maxsize=1_000)
def unit_in(text: str) -> Unit | None:
    """The unit of time that a header such as "Fixed cost ($/month)" names. "Transit period (days)" is in days."""
    found = set(words(text))
    return next((unit for unit, names in _UNIT_WORDS.items() if found.intersection(names.split())), None)


def without_time(label: str) -> str:
    return _TIME_OF_DAY.sub("", label)


def may_be_a_day(label: str) -> bool:
    """Whether a month's two digits may be a day rather than a year, as in Jan 12."""
    return bool(re.fullmatch(r"[a-z]{3,9}[-. /]+[0-3]\d|[0-3]\d[-. /]+[a-z]{3,9}", label.lower()))


def parse(label: str, header: str, *, day_first: bool) -> Moment | date | int | None:
    """A whole number is a period as it stands, unless it spells a date that the header leads one to expect."""
    text = without_time(label[:60]).casefold()
    try:
        if whole := re.fullmatch(r"([0-9]{1,9})(\.0+)?", text):
            return _of_digits(whole[1], header)
        if "/" not in text and (number := _whole_number(text)) is not None:
            return number
        if not re.fullmatch(r"[a-z0-9][-a-z0-9 ./,_'’]*", text):
            return None
        parts = re.findall(r"[a-z]+|[0-9]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|^week (of|ending|starting) ", "", text))
        names, numbers = [part for part in parts if part.isalpha()], [part for part in parts if part.isdigit()]
        if not names:
            return _of_numbers(numbers, day_first=day_first)
        if len(names) == 1 and names[0] in _MONTH_NUMBERS:
            return _of_month(_MONTH_NUMBERS[names[0]], numbers)
        if names == ["fy", "q"] or names == ["q", "fy"]:
            return _in_year(Unit.QUARTER, *sorted(numbers, key=len))
        if len(names) == 1 and names[0] in _PREFIXES and len(numbers) in (1, 2):
            if len(numbers) == 1:
                return _counted(_PREFIXES[names[0]], int(numbers[0]))
            return _in_year(_PREFIXES[names[0]], *(numbers[::-1] if parts[0].isdigit() else numbers))
    except (ValueError, TypeError, OverflowError):  # There is no such day, week or month.
        return None
    return None


def _whole_number(text: str) -> int | None:
    """One that is written like 1,000 or "3 days"."""
    try:
        number = numerals.typed(text)
    except ValueError:
        return None
    return number if isinstance(number, int) and 0 <= number < 2**31 else None


def _year(digits: str) -> int:
    if len(digits) not in (2, 4) or not 1900 <= (year := int(digits) + 2000 * (len(digits) == 2)) < 2200:
        raise ValueError(digits)
    return year


def _of_digits(digits: str, header: str) -> Moment | date | int | None:
    unit, number = unit_in(header), int(digits)
    if len(digits) == 8 and "date" in words(header):
        return date(_year(digits[:4]), int(digits[4:6]), int(digits[6:]))
    if len(digits) == 5 and "date" in words(header):
        return _SPREADSHEET_EPOCH + timedelta(number)
    if len(digits) == 6 and unit in (Unit.MONTH, Unit.WEEK):
        return _in_year(unit, digits[4:], digits[:4])
    return Moment(unit, number, has_year=True) if len(digits) == 4 and unit is Unit.YEAR else number


def _of_numbers(numbers: list[str], *, day_first: bool) -> Moment | date | None:
    if len(numbers) == 2 and max(map(len, numbers)) == 4:
        return _in_year(Unit.MONTH, *sorted(numbers, key=len))
    if len(numbers) != 3:
        return None
    first, second, third = numbers
    if len(first) == 4:
        return date(_year(first), int(second), int(third))
    return date(_year(third), *map(int, (second, first) if day_first else (first, second)))


def _of_month(month: int, numbers: list[str]) -> Moment | date | None:
    if not numbers:
        return Moment(Unit.MONTH, month, has_year=False)
    if len(numbers) == 1:
        return _in_year(Unit.MONTH, str(month), numbers[0])
    day, year = sorted(numbers, key=len)
    return date(_year(year), month, int(day))


def _counted(unit: Unit, number: int) -> Moment | None:
    return Moment(unit, number, has_year=False) if unit is not Unit.QUARTER or 1 <= number <= 4 else None


def _in_year(unit: Unit, digits: str, year: str) -> Moment | None:
    number = int(digits)
    if unit is Unit.WEEK:
        return of_date(date.fromisocalendar(_year(year), number, 1), unit)
    if unit in (Unit.MONTH, Unit.QUARTER):
        return of_date(date(_year(year), number * 3 if unit is Unit.QUARTER else number, 1), unit)
    return None


def of_date(day: date, unit: Unit) -> Moment:
    """The day, week, month, quarter or year in which a date lies."""
    months = day.year * 12 + day.month - 1
    counts = {Unit.WEEK: (day.toordinal() - 1) // 7, Unit.MONTH: months, Unit.QUARTER: months // 3, Unit.YEAR: day.year}
    return Moment(unit, counts.get(unit, day.toordinal()), has_year=True)


def grid_of(days: set[date]) -> Unit:
    """Months or weeks if the dates are a whole number of them apart, and otherwise days."""
    if len(days) == 1:
        return Unit.DAY
    if len({day.day for day in days}) == 1 or all(map(_ends_month, days)):
        return Unit.MONTH
    return Unit.WEEK if len({day.weekday() for day in days}) == 1 else Unit.DAY


def _ends_month(day: date) -> bool:
    return day.day == calendar.monthrange(day.year, day.month)[1]


def name(moment: Moment, like: str, day: date | None) -> str:
    """A name for a period that no row names, after the label of another and the date which that label is, if any."""
    unit, count, has_year = moment
    if day and unit in (Unit.DAY, Unit.WEEK):
        return date.fromordinal(count if unit is Unit.DAY else count * 7 + 1 + day.weekday()).isoformat()
    if unit is Unit.MONTH and day:
        year, month = count // 12, count % 12 + 1
        last = calendar.monthrange(year, month)[1]
        return date(year, month, last if _ends_month(day) else min(day.day, last)).isoformat()
    if unit is Unit.MONTH and (spelled := next((word for word in words(like) if word in _MONTH_NUMBERS), None)):
        text = MONTHS[(count - (not has_year)) % 12][: None if len(spelled) > 4 or spelled in ("june", "july") else 3]
        return f"{text} {count // 12}" if has_year else text
    if not has_year:
        return re.sub(r"\d+", lambda old: str(count).zfill(len(old[0]) * old[0].startswith("0")), like)
    if unit is Unit.WEEK:
        return "{}-W{:02}".format(*date.fromordinal(count * 7 + 1).isocalendar())
    if unit is Unit.MONTH:
        return f"{count // 12}-{count % 12 + 1:02}"
    return f"{count // 4}-Q{count % 4 + 1}" if unit is Unit.QUARTER else str(count)

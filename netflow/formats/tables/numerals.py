"""A column of numbers as people type them, read exactly."""

import math
import re
import string
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.model import limits
from netflow.model.numbers import UNLIMITED, Number, abridged, decimal_places, divide, exact_text, parse, simplest
from netflow.model.vector import Indices, Mask, Vector

DASHES = frozenset(["-", "--", "---", "–", "—", "−", "."])
MISSING = frozenset(["na", "n/a", "n.a.", "nan", "null", "none", "nil", "<na>", "\\n"])
UNLIMITED_WORDS = frozenset(
    ["inf", "infinity", "infinite", "∞", "unlimited", "unbounded", "uncapacitated", "no limit", "unlim", "unbegrenzt"]
)
_CURRENCY = (
    r"(?:US|AU?|CA?|NZ|HK|R|S)?\$|[€£¥₹₩₽₺₪￥]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|kr\.?|zł|Kč"
)
_UNIT = r"kg|t|tons?|tonnes?|lbs?|km|mi|miles?|units?|pcs|pallets?|TEU|l|MWh?|kWh?|[GM]bps|h|hrs?|hours?|d|days?|weeks?"
_DRESSED = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner>-?)(?P<core>[\d.,][\d.,' /]*?(?:e[-+]?\d+)?)"
    rf"(?P<trailing>-?) ?(?P<after>%|(?:{_CURRENCY})(?: ?/ ?(?:{_UNIT}))?|{_UNIT})?",
    re.IGNORECASE,
)
_VULGAR = re.compile(r" ?([¼-¾⅐-⅞])")
_OWED = re.compile(rf"^({_CURRENCY})? ?\((.*)\)$")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN_SIGNS = _FULL_WIDTH | str.maketrans("−–’⁄", "--'/")
_NOTATIONS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:(?:[{group}]\d\d)*[{group}]\d{{3}}|([{group}' ])\d{{3}}(?:\2\d{{3}})*))"
        rf"(?:[{mark}](\d*))?([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_SCIENTIFIC = r"^-?[0-9]+([.,][0-9]+)?[eE][-+]?[0-3]?[0-9]$"
"""With an exponent that is within the limit."""
_INT64_DIGITS = 18


@dataclass(frozen=True)
class _Numeral:
    """One text's value under each decimal mark that it can be read with."""

    values: dict[str, Number]
    unit: str = ""
    complaint: str = ""


def _numeral(text: str) -> _Numeral:
    if text.lower().lstrip("+") in UNLIMITED_WORDS:
        return _Numeral(dict.fromkeys(".,", UNLIMITED))
    complaint = f'"{abridged(text)}" is not a number'
    if len(text) > 400 or not (match := _DRESSED.fullmatch(_tidied(text))):
        return _Numeral({}, complaint=complaint)
    minuses = (match["sign"] + match["inner"] + match["trailing"]).count("-")
    values: dict[str, Number] = {}
    for mark in ".," if minuses < 2 else "":
        try:
            if (value := _value(match["core"].strip(), mark)) is not None:
                values[mark] = divide(-value if minuses else value, 100 if match["after"] == "%" else 1)
        except ValueError as error:
            complaint = str(error)
    return _Numeral(values, (match["before"] or "") + (match["after"] or ""), complaint)


def typed(text: str) -> Number:
    """One number from a form or a command line. The app writes 1,200 for thousands, so that is how it is read."""
    values = (numeral := _numeral(text.strip())).values
    if not values:
        raise ValueError(numeral.complaint)
    return values["."] if "." in values else values[","]


def written(values: Vector) -> Cells:
    """Cells that read back as exactly these values. None has three decimals, which might be taken for thousands."""
    places = decimal_places(Fraction(1, values.scale))
    places = None if places is None or places >= _INT64_DIGITS else 4 if places == 3 else places
    digits = None if places is None or not values.bounded else values.integers(10**places)
    if places is None or digits is None:
        distinct, codes = np.unique(values.values, return_inverse=True)
        column = cells.take(cells.of(_unmistakable(divide(item, values.scale)) for item in distinct.tolist()), codes)
        return column if values.bounded else cells.where(values.unlimited, "inf", column)
    if not places:
        return cells.of_integers(digits)
    padded = pc.ascii_lpad(cells.of_integers(np.abs(digits)), places + 1, "0")
    column = pc.binary_replace_slice(padded, -places, -places, ".")
    return cells.where(digits < 0, pc.binary_replace_slice(column, 0, 0, "-"), column)


def _unmistakable(value: Number) -> str:
    text = exact_text(value)
    return text + "0" * (text[-4:-3] == ".")


def _tidied(text: str) -> str:
    """With plain digits, signs and spaces, and with an accountant's (3) as -3."""
    if not text.isascii():
        text = _VULGAR.sub(lambda part: " " + unicodedata.normalize("NFKC", part[1]), text)
        text = text.translate(_PLAIN_SIGNS)
    text = " ".join(text.split()).removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    return _OWED.sub(r"-\1\2", text) if text.endswith(")") else text


def _value(core: str, mark: str) -> Number | None:
    if "/" in core and (mixed := re.fullmatch(r"(\d+) (\d+/\d+)", core)):
        return simplest(parse(mixed[1]) + parse(mixed[2]))
    parts = [_NOTATIONS[mark].fullmatch(part.strip()) for part in core.split("/")]
    spelled = [re.sub(r"\D", "", p[1]) + (f".{p[3]}" if p[3] else "") + (p[4] or "") for p in parts if p]
    return parse("/".join(spelled)) if len(spelled) == len(parts) <= 2 and all(spelled) else None


class Numerals:
    """Plain decimals are converted by column. Each distinct text among the rest is looked at once.

    The decimal mark matters only for a *doubtful* cell such as 1,200; every other cell tells its own.
    """

    def __init__(self, column: Cells, placeholders: frozenset[str] = frozenset()) -> None:
        self.column = column
        self.filled = cells.filled(column)
        self.doubtful = np.zeros(len(column), dtype=bool)
        self.marks: set[str] = set()
        """The decimal marks that some cell proves."""
        plain = self._read_plain()
        self._others = np.flatnonzero(self.filled & ~plain)
        distinct, self._codes = cells.coded(cells.take(column, self._others))
        found = cells.texts(distinct)
        skipped = [text.lower().lstrip("$€£ ") in placeholders for text in found]
        self._numerals = [_numeral("0" if skip else text) for text, skip in zip(found, skipped, strict=True)]
        self.placeholders = self._spread(skipped)
        self.filled = self.filled & ~self.placeholders
        self.doubtful |= self._spread([len(set(numeral.values.values())) > 1 for numeral in self._numerals])
        self.marks.update(*(numeral.values for numeral in self._numerals if len(numeral.values) == 1))
        self.bad = self._spread([not numeral.values for numeral in self._numerals])

    def _spread(self, by_text: list[bool]) -> Mask:
        found = np.zeros(len(self.column), dtype=bool)
        found[self._others] = np.array(by_text, dtype=bool)[self._codes]
        return found

    def _read_plain(self) -> Mask:
        """Cells such as -12, 0.5, 0,5 and 1.5e-07 become digits, a count of decimal places and an exponent."""
        digits, data = self.column, cells.raw(self.column)
        self._exponents: Indices = np.zeros(len(digits), dtype=np.int64)
        if b"e" in data or b"E" in data:
            digits, self._exponents = _without_exponents(digits)
        size = cells.lengths(digits)
        if b"-" in data:
            digits = pc.ascii_ltrim(digits, "-")
        minuses, size = size - cells.lengths(digits), cells.lengths(digits)
        self._places = np.zeros(len(digits), dtype=np.int64)
        self._with_comma = np.zeros(len(digits), dtype=bool)
        for mark in ".,":
            if mark.encode() in data:
                digits, after = cells.without(digits, mark.encode())
                self._places = np.maximum(after, self._places)
                self._with_comma = (after >= 0) & (mark == ",")
        count = cells.lengths(digits)
        plain: Mask = cells.numpy(pc.ascii_is_decimal(digits)) & (minuses < 2) & (size - count < 2)
        plain &= count <= limits.DIGITS
        self._digits = _integers(digits, plain)
        if (marked := plain & (self._places > 0)).any():
            self.doubtful = (
                marked & (self._places == 3) & (count <= 6) & (self._digits >= 10 ** np.clip(count - 1, 3, 5))
            )
            proof = self._with_comma[marked & ~self.doubtful]
            self.marks = {mark for mark, used in ((",", proof.any()), (".", not proof.all())) if used}
        self._places[~plain] = 0
        self._digits[minuses > 0] *= -1
        return plain

    def looks_grouped(self) -> bool:
        """Whether the doubtful cells are like 1,200 beside 800: neither fixed nor free decimals are written so."""
        texts = cells.texts(cells.take(self.column, self.filled)[:2000])
        return any(re.search(r"[.,]\d\d0\D*$", text) for text in texts) and any(
            re.fullmatch(r"[^\d.,]*[1-9]\d{0,2}[^\d.,]*", text) for text in texts
        )

    def units(self) -> dict[str, int]:
        """Each currency or unit that is written in a cell, and the first row that has it."""
        found: dict[str, int] = {}
        for code, first in zip(*np.unique(self._codes, return_index=True), strict=True):
            if (unit := self._numerals[code].unit.lower().removesuffix("s")) not in ("", "%"):
                found.setdefault(unit, int(self._others[first]))
        return found

    def complaint(self, row: int) -> str:
        return self._numerals[int(self._codes[np.searchsorted(self._others, row)])].complaint

    def vector(self, mark: str) -> Vector:
        """The column's values under this decimal mark, with 0 for cells that are empty or bad."""
        places = np.where(self.doubtful & (self._with_comma != (mark == ",")), 0, self._places)
        plain = _scaled(self._digits, places - self._exponents)
        if not len(self._others):
            return plain
        others = Vector.of(n.values.get(mark, next(iter(n.values.values()), 0)) for n in self._numerals)
        order = np.arange(len(plain))
        order[self._others] = len(plain) + self._codes
        return Vector.join(plain, others).take(order)


def _without_exponents(column: Cells) -> tuple[Cells, Indices]:
    """The cells with 1.5 in place of 1.5e-07, and by row the exponent that was taken off."""
    has_one = cells.numpy(pc.match_substring_regex(column, _SCIENTIFIC))
    exponents = np.zeros(len(column), dtype=np.int64)
    ends = pc.ascii_ltrim(pc.ascii_ltrim(cells.take(column, has_one), "-.," + string.digits), "eE+")
    exponents[has_one] = cells.numpy(ends.cast(pa.int64()))
    return cells.where(has_one, pc.ascii_rtrim(pc.ascii_rtrim(column, string.digits), "eE+-"), column), exponents


def _integers(digits: Cells, chosen: Mask) -> NDArray[Any]:
    """The chosen cells' values, and 0 for the rest. They are Python's own integers if some are too long for int64."""
    long = chosen & (cells.lengths(digits) > _INT64_DIGITS)
    if long.any():
        long &= cells.lengths(pc.ascii_ltrim(digits, "0")) > _INT64_DIGITS
    values = np.zeros(len(digits), dtype=object if long.any() else np.int64)
    values[chosen & ~long] = cells.numpy(cells.take(digits, chosen & ~long).cast(pa.int64()))
    values[long] = list(map(int, cells.texts(cells.take(digits, long))))
    return values


def _scaled(digits: NDArray[Any], places: Indices) -> Vector:
    """Each ``digits / 10**places``, over their least common denominator, and in int64 if that can hold them."""
    if not places.any() and digits.dtype != object:
        return Vector(digits)
    most = int(places.max(initial=0))
    shifts = most - places
    powers = np.array([10**shift for shift in range(shifts.max() + 1)], dtype=object)
    if digits.dtype != object and ((np.abs(digits) + 1) * powers.astype(float)[shifts]).max() < 2.0**61:
        values = digits * powers.astype(np.int64)[shifts]
    else:
        values = digits.astype(object) * powers[shifts]
    if not values.any():
        return Vector.full(len(values))
    common = math.gcd(10**most, *values[:1000].tolist())
    if common > 1:
        common = math.gcd(common, int(np.gcd.reduce(values)))
        values //= common
    is_narrow = values.dtype == object and np.abs(values).max() < 2**61
    return Vector(values.astype(np.int64) if is_narrow else values, 10**most // common)

"""Exact numbers: reading them, and writing them for files and for people."""

import math
import numbers
import re
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeAlias

from netflow.model import limits

Number: TypeAlias = int | Fraction | float
"""An int or a Fraction. A float is either UNLIMITED or part of an approximate answer."""

UNLIMITED = math.inf

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_SHOWN_DIGITS = 12


def simplest(value: Number) -> Number:
    """A whole Fraction as an int, anything else as it is."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def divide(numerator: Number, denominator: Number) -> Number:
    """Division that keeps two ints exact, as ``/`` does not."""
    if isinstance(numerator, float) and math.isinf(numerator) and not isinstance(denominator, float) and denominator:
        return numerator if denominator > 0 else -numerator  # A tiny fraction would become the float 0.
    if isinstance(numerator, float) or isinstance(denominator, float):
        return numerator / denominator
    return numerator if type(numerator) is int and denominator == 1 else simplest(Fraction(numerator, denominator))


def parse(text: str) -> Number:
    """Read ``12``, ``-0.1``, ``2.5e3``, ``1/3`` or ``inf``. The ValueError says what is wrong with anything else.

    >>> parse("0.1") + parse("0.2") == parse("3/10")
    True
    """
    text = text.strip()
    if text.lower() in ("inf", "+inf"):
        return UNLIMITED
    above, slash, below = text.partition("/")
    value = _parse_decimal(above.strip(), text)
    if not slash:
        return value
    if not (denominator := _parse_decimal(below.strip(), text)):
        raise ValueError(f'"{abridged(text)}" divides by zero')
    return divide(value, denominator)


def _parse_decimal(text: str, whole_text: str) -> Number:
    if not (match := _DECIMAL.fullmatch(text)):
        raise ValueError(f'"{abridged(whole_text)}" is not a number')
    sign, whole, decimals, exponent = match.groups("")
    decimals = decimals.rstrip("0")
    digits = (whole + decimals).lstrip("0")
    significant = digits.rstrip("0")
    if not significant:
        return 0
    if len(significant) > limits.DIGITS:
        raise ValueError(f'"{abridged(whole_text)}" has more than {limits.DIGITS} digits')
    # The size is judged from the text, so that 1e999999999 is never worked out.
    written = int(exponent or 0) if len(exponent) < 8 else math.inf
    power = written + len(digits) - len(significant) - len(decimals)
    reach = limits.DIGITS + limits.EXPONENT
    if abs(written) > limits.EXPONENT or not -reach <= power <= reach - len(significant):
        raise ValueError(f'"{abridged(whole_text)}" has an exponent beyond {limits.EXPONENT}')
    mantissa, ten = int(sign + significant), int(10 ** abs(int(power)))
    return mantissa * ten if power >= 0 else divide(mantissa, ten)


def abridged(text: str) -> str:
    """For quoting in a complaint."""
    return text if len(text) <= 60 else text[:57] + "..."


def exact(value: object) -> Number:
    """Any Python or NumPy number, or its text, as an exact number. The float 0.1 means one tenth."""
    if isinstance(value, bool):
        raise ValueError(f'"{value}" is not a number')
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Fraction):
        return simplest(value)
    return parse(str(value))


def is_computed(value: Number) -> bool:
    """Whether the number is a float written out with more digits than people type.

    >>> is_computed(exact(2**0.5)), is_computed(exact(1234.56789)), is_computed(Fraction(1, 3))
    (True, False, False)
    """
    return isinstance(value, Fraction) and Fraction(repr(float(value))) == value != Fraction(f"{float(value):.13g}")


def decimal_places(value: Fraction) -> int | None:
    """How many decimals write the value in full, or None if they never end."""
    rest, counts = value.denominator, []
    for prime in (2, 5):
        count = 0
        while rest % prime == 0:
            rest, count = rest // prime, count + 1
        counts.append(count)
    return max(counts) if rest == 1 else None


def _in_full(value: Fraction, places: int) -> Decimal:
    return Decimal(f"{value.numerator * 10**places // value.denominator}e-{places}")


def exact_text(value: Number) -> str:
    """Text for a file, which ``parse`` reads back to the same value: ``0.35``, ``1/3``, ``inf``."""
    if not isinstance(value, Fraction):
        return str(value)
    places = decimal_places(value)
    if places is None or len((decimal := _in_full(value, places)).as_tuple().digits) > limits.DIGITS:
        return str(value)
    return f"{decimal:f}"


def show(value: Number) -> str:
    """Text for people: ``1,475``, ``0.35``, ``100/3``, ``∞``. Rounding is marked with ``≈``."""
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        if math.isinf(value):
            return "∞" if value > 0 else "-∞"
        return f"{Decimal(f'{value + 0.0:.10g}'):,f}"
    places = decimal_places(value)
    if places is not None and places <= _SHOWN_DIGITS:
        return f"{_in_full(value, places):,f}"
    if value.denominator < 100 and abs(value) < 1000:
        return str(value)
    digits = max(6, len(str(abs(int(value)))) + 2)
    return f"≈{Context(prec=digits).divide(Decimal(value.numerator), Decimal(value.denominator)):,f}"


def plain(value: Number) -> int | float:
    """The nearest value that JSON, charts and DataFrames can hold."""
    if isinstance(value, int):
        return value
    return value.numerator if isinstance(value, Fraction) and value.denominator == 1 else float(value)

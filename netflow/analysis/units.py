"""The one way of writing an amount of money or goods for people, in the user's own currency and unit."""

import math
import re
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from typing import Self

from netflow.model.network import Network
from netflow.model.numbers import Number

_UNIT_IN_BRACKETS = re.compile(r"\s*[(\[][^)\]]*[)\]]\s*$")
_PER_UNIT = re.compile(r"[\s_]+per[\s_]+\w+$", re.IGNORECASE)
_MOST_DECIMALS = 12


class Measure(Enum):
    """What the numbers of a figure or a column count."""

    MONEY = auto()
    """A total."""
    RATE = auto()
    """Money for each unit."""
    QUANTITY = auto()
    SECOND = auto()
    """A total of the second criterion."""
    PERCENT = auto()
    """From 0 to 100."""
    NUMBER = auto()


def rounded(value: Number, keep_zeros: bool = False) -> str:
    """To two decimals, or to three significant digits below 1. ``keep_zeros`` writes 2.5 as 2.50, as for money.

    >>> [rounded(value) for value in (1475, Fraction(100, 3), 0.001234, 2.5)], rounded(2.5, keep_zeros=True)
    (['1,475', '33.33', '0.00123', '2.5'], '2.50')
    """
    if isinstance(value, float) and math.isinf(value):
        return "∞" if value > 0 else "-∞"
    size, places = abs(Fraction(value)), 2
    while size and size * 10**places < 100 and places < _MOST_DECIMALS:
        places += 1
    whole, part = divmod(math.floor(size * 10**places + Fraction(1, 2)), 10**places)
    decimals = f"{part:0{places}}".rstrip("0")
    decimals = decimals.ljust(2, "0") if keep_zeros and decimals else decimals
    return f"{'-' * (value < 0 and bool(whole or part))}{whole:,}{'.' * bool(decimals)}{decimals}"


@dataclass(frozen=True)
class Units:
    """Each is "" where the data does not say.

    >>> units = Units("$", "pallets", "CO2", "kg")
    >>> units.money(Fraction(-24691, 10)), units.quantity(1200), units.second(0.5), Units("CHF").money(7)
    ('-$2,469.10', '1,200 pallets', '0.5 kg', '7 CHF')
    """

    currency: str = ""
    unit: str = ""
    second_name: str = ""
    """The second criterion without its unit: "CO2" for the header "CO2 (kg/unit)"."""
    second_unit: str = ""

    @classmethod
    def of(cls, network: Network) -> Self:
        header = network.cost2_name or ""
        name = _PER_UNIT.sub("", _UNIT_IN_BRACKETS.sub("", header)) or header
        name = {"cost2": "second cost", "co2": "CO2"}.get(name, name)
        return cls(network.currency, network.unit, name, network.cost2_unit)

    def money(self, value: Number) -> str:
        """A sign such as $ stands before the number, and a code such as CHF after it."""
        text = rounded(value, keep_zeros=True)
        if not self.currency or self.currency[-1].isalpha():
            return f"{text} {self.currency}".rstrip()
        return f"-{self.currency}{text[1:]}" if text.startswith("-") else f"{self.currency}{text}"

    def quantity(self, value: Number) -> str:
        return f"{rounded(value)} {self.unit}".rstrip()

    def second(self, value: Number) -> str:
        return f"{rounded(value)} {self.second_unit}".rstrip()

    @staticmethod
    def percent(value: Number) -> str:
        """To one decimal, but never 0% or 100% for what is only near them."""
        shown = round(float(value), 1)
        return f"{min(max(shown, 0.1), 99.9) if 1e-7 < value < 100 - 1e-7 else shown:g}%"

    def write(self, value: Number, measure: Measure) -> str:
        writers = {
            Measure.MONEY: self.money,
            Measure.RATE: self.money,
            Measure.QUANTITY: self.quantity,
            Measure.SECOND: self.second,
            Measure.PERCENT: self.percent,
        }
        return writers[measure](value) if measure in writers else rounded(value)

    def symbol(self, measure: Measure) -> str:
        """What goes in brackets after a heading."""
        return {
            Measure.MONEY: self.currency,
            Measure.RATE: self.currency,
            Measure.QUANTITY: self.unit,
            Measure.SECOND: self.second_unit,
            Measure.PERCENT: "%",
        }.get(measure, "")

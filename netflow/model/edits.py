"""What a change does to a value: it sets it, adds to it or scales it. People write ``=40``, ``-2`` and ``+15%``."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from netflow.model.numbers import UNLIMITED, Number, decimal_places, divide, exact, exact_text, show, simplest
from netflow.model.vector import Vector
from netflow.model.wording import listed

Reader = Callable[[str], Number]
"""Reads one number, or raises a ValueError that says what is wrong."""

_SUPPLY = next(field for field in NODE_FIELDS if field.name == "supply")
DEMAND = replace(_SUPPLY, name="demand", label="Demand", headers="demands")
"""A negative supply in the tables, but a positive amount to a change."""
EDITABLE = (*ARC_FIELDS, DEMAND, *NODE_FIELDS)

_WORDS = {Kind.FLAG: {"yes": 1, "no": 0, "true": 1, "false": 0}, Kind.ROLE: {"source": 1, "sink": -1}}
"""The fields that hold a word, and the number that stands for each word in an edit."""
_SHARES = ("ratio", "mix", "yield")
_PERCENT = re.compile(r"=?\s*([-+−–])([^%]*)%")


class How(StrEnum):
    SET = "set"
    ADD = "add"
    SCALE = "scale"


def fields_named(name: str) -> tuple[Field, ...]:
    """The lane field and the node field with this name, or else with this heading or other header, such as CO2."""
    wanted = re.sub(r"[\W_]", "", name.lower())
    spellings: tuple[Callable[[Field], str], ...] = (
        lambda field: field.name.replace("_", ""),
        lambda field: f"{field.label.lower().replace(' ', '')} {field.headers}",
        lambda field: field.weak_headers,
    )
    for spelling in spellings:
        if found := next((field for field in EDITABLE if wanted in spelling(field).split()), None):
            return tuple(field for field in EDITABLE if field.name == found.name)
    names = list(dict.fromkeys(field.name for field in EDITABLE))
    near = difflib.get_close_matches(name.lower()[:80], names, 1)
    remedy = f'Did you mean "{near[0]}"?' if near else f"The fields are {listed(names, len(names))}."
    raise InputError(f'There is no field "{name[:80]}". {remedy}')


def holds_words(field: Field) -> bool:
    return field.kind in _WORDS


def percent_factor(text: str, read: Reader = exact) -> Number | None:
    """The factor that ``+15%`` or ``-2.5%`` stands for. None if the text is not a percentage with a sign.

    >>> percent_factor("+15%"), percent_factor("15")
    (Fraction(23, 20), None)
    """
    if not (match := _PERCENT.fullmatch(text.strip())):
        return None
    if not 0 <= (percent := read(match[2].strip())) < UNLIMITED:
        raise ValueError(f'"{text[:60]}" is not a percentage')
    return divide(100 + (percent if match[1] == "+" else -percent), 100)


@dataclass(frozen=True)
class Edit:
    how: How
    value: Number | None
    """The new value, the amount to add or the factor. None empties the cell."""

    def __post_init__(self) -> None:
        if self.how is not How.SET and self.value in (None, UNLIMITED):
            raise ValueError("the amount to add or to scale by must be a finite number")
        if self.how is How.SCALE and (self.value or 0) < 0:
            raise ValueError("a value can't be lowered by more than 100%")

    @classmethod
    def parse(cls, text: str, field: Field, read: Reader = exact) -> Self:
        """From ``+15%``, ``*2``, ``-2``, ``=40``, ``=yes``, or ``=`` for an empty cell. Otherwise a ValueError."""
        text = text.strip().replace("−", "-")
        sign, rest = text[:1], text[1:].strip()
        if text == "=":
            return cls(How.SET, None)
        if words := _WORDS.get(field.kind):
            if (word := text.removeprefix("=").strip().lower()) not in words:
                raise ValueError(f"{field.name} can only be set to {listed(list(words)[:2], joined_by='or')}")
            return cls(How.SET, words[word])
        if (factor := percent_factor(text, read)) is not None:
            return cls(How.SCALE, factor)
        if sign == "=" and rest.endswith("%") and field.name in _SHARES:
            return cls(How.SET, divide(read(rest[:-1]), 100))
        if "%" in text:
            raise ValueError(f'"{text[:60]}" has no sign to say whether it raises or lowers')
        if sign == "=":
            return cls(How.SET, read(rest))
        if sign in ("*", "x", "×"):
            return cls(How.SCALE, read(rest))
        if sign in ("+", "-"):
            return cls(How.ADD, read(rest) * (1 if sign == "+" else -1))
        raise ValueError(f'"{text[:60]}" does not say whether to set, add or scale')

    @classmethod
    def typed(cls, text: str, field: Field, read: Reader = exact) -> Self:
        """In a place that asks for a new value: a number sets it, even with a sign, and ``+15%`` scales it."""
        return cls.parse("=" + text.strip().removeprefix("="), field, read)

    def text(self, field: Field) -> str:
        """What ``parse`` reads back."""
        if self.how is How.SET or self.value is None:
            return "=" + self._new_value(field, exact_text)
        step = self._step
        if self.how is How.SCALE and not isinstance(step, int | float) and decimal_places(step) is None:
            return f"*{exact_text(self.value)}"
        return "+" * (step >= 0) + exact_text(step) + "%" * (self.how is How.SCALE)

    def sentence(self, what: str, field: Field, place: str = "") -> str:
        """``Raise the cost by 15%``, with the place at its end."""
        if self.value is None:
            return f"Clear {what}{place}"
        if self.how is How.SET:
            return f"Set {what} to {self._new_value(field, show)}{place}"
        step = self._step
        verb, amount = ("Lower", -step) if step < 0 else ("Raise", step)
        return f"{verb} {what} by {show(amount)}{'%' * (self.how is How.SCALE)}{place}"

    def applied(self, values: Vector) -> Vector:
        """Adding and scaling leave an unlimited value as it is."""
        assert self.value is not None
        if self.how is How.SET:
            return Vector.full(len(values), self.value)
        finite = values.finite()
        result = finite + self.value if self.how is How.ADD else finite * self.value
        return Vector(result.values, result.scale, values.unlimited)

    def of(self, value: Number) -> Number:
        return self.applied(Vector.of([value]))[0]

    @property
    def _step(self) -> Number:
        """What is added, or the percentage by which the value grows."""
        return simplest(100 * ((self.value or 0) - 1)) if self.how is How.SCALE else self.value or 0

    def _new_value(self, field: Field, write: Callable[[Number], str]) -> str:
        if self.value is None:
            return ""
        words = (word for word, number in _WORDS.get(field.kind, {}).items() if number == self.value)
        return next(words, write(self.value))

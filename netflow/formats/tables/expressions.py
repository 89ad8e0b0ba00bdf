"""A formula such as ``miles * 0.02 + [Toll fee]``, parsed into a tree and worked out exactly on whole columns."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from netflow.model import limits
from netflow.model.numbers import UNLIMITED, Number, divide, parse
from netflow.model.vector import Mask, Vector

_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?!\w)|(?P<name>\w+)"
    r"|\[(?P<header>(?:[^\[\]]|\[[^\[\]]*\])+)\]|(?P<sign>[-+*/(),]))"
)
_FUNCTIONS = ("min", "max")
_HELP = "Use numbers, headers, + - * /, brackets, min and max, with a header that has spaces in [square brackets]"


@dataclass(frozen=True)
class Expression:
    operation: str
    """One of + - * / min max; or "name" or "number", which have no parts."""
    parts: tuple[Expression, ...] = ()
    name: str = ""
    number: Number = 0

    @property
    def names(self) -> list[str]:
        return [self.name] if self.name else list(dict.fromkeys(name for part in self.parts for name in part.names))


def spelled(header: str) -> str:
    """The header as a formula names it."""
    return header if header.isidentifier() and header.lower() not in _FUNCTIONS else f"[{header}]"


@lru_cache(maxsize=256)
def parsed(text: str) -> Expression | str:
    """The tree, or else a sentence that says what is wrong.

    >>> parsed("max(2, [Unit cost] / load)").names
    ['Unit cost', 'load']
    >>> parsed("(2 + a")
    'The formula lacks a ")". Add it.'
    """
    if len(text) > limits.FORMULA_CHARACTERS:
        return f"The formula has more than the limit of {limits.FORMULA_CHARACTERS:,} characters. Shorten it."
    try:
        return _Parser(text).whole()
    except ValueError as error:
        return f"The formula {error}."


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens: list[tuple[str, str]] = []
        place, text = 0, text.strip().removeprefix("=")
        while place < len(text):
            if not (match := _TOKEN.match(text, place)) or not match.lastgroup:
                raise ValueError(f'can\'t have "{text[place:].strip()[:20]}". {_HELP}')
            self.tokens.append((match.lastgroup, match[match.lastgroup]))
            place = match.end()
        if len(self.tokens) > limits.FORMULA_PARTS:
            raise ValueError(f"has more than the limit of {limits.FORMULA_PARTS} names, numbers and signs. Shorten it")
        self.tokens.reverse()

    def whole(self) -> Expression:
        found = self._sum()
        if self.tokens:
            raise ValueError(f'can\'t go on with "{self.tokens[-1][1][:20]}". {_HELP}')
        return found

    def _take(self, signs: str) -> str:
        """The next token if it is one of these signs, or else nothing."""
        is_next = self.tokens and self.tokens[-1][0] == "sign" and self.tokens[-1][1] in signs
        return self.tokens.pop()[1] if is_next else ""

    def _sum(self) -> Expression:
        found = self._product()
        while sign := self._take("+-"):
            found = Expression(sign, (found, self._product()))
        return found

    def _product(self) -> Expression:
        found = self._factor()
        while sign := self._take("*/"):
            found = Expression(sign, (found, self._factor()))
        return found

    def _factor(self) -> Expression:
        if sign := self._take("+-"):
            return Expression(sign, (Expression("number"), self._factor()))
        if self._take("("):
            return self._closed(self._sum())
        if not self.tokens or self.tokens[-1][0] == "sign":
            raise ValueError(f"lacks a number or a header after a sign. {_HELP}")
        kind, text = self.tokens.pop()
        if kind == "number":
            try:
                return Expression("number", number=parse(text))
            except ValueError as error:
                raise ValueError(f"has a number that can't be used: {error}") from None
        if kind == "header" or not self._take("("):
            return Expression("name", name=text)
        if text.lower() not in _FUNCTIONS:
            raise ValueError(f'has no function "{text[:20]}". {_HELP}')
        parts = [self._sum()]
        while self._take(","):
            parts.append(self._sum())
        return self._closed(Expression(text.lower(), tuple(parts)))

    def _closed(self, found: Expression) -> Expression:
        if not self._take(")"):
            raise ValueError('lacks a ")". Add it')
        return found


class Evaluation:
    """Works formulas out on columns. A row that has no value gets 0, and its reason in ``troubles``."""

    def __init__(self, columns: Mapping[str, Vector], length: int) -> None:
        self._columns, self._length = columns, length
        self.troubles: dict[str, Mask] = {}

    def value(self, expression: Expression) -> Vector:
        if expression.parts:
            values = map(self.value, expression.parts)
            return reduce(lambda left, right: self._apply(expression.operation, left, right), values)
        return self._columns[expression.name] if expression.name else Vector.full(self._length, expression.number)

    def _fail(self, rows: Mask, trouble: str) -> None:
        self.troubles[trouble] = self.troubles.get(trouble, False) | rows

    def _apply(self, operation: str, left: Vector, right: Vector) -> Vector:
        if operation in _FUNCTIONS:
            return left.where(left <= right if operation == "min" else left >= right, right)
        if operation == "/":
            self._fail(~right.nonzero(), "divides by zero")
            right = _reciprocals(right)
        endless = left.unlimited | right.unlimited
        if operation in "+-":
            result = left.finite() + (right.finite() if operation == "+" else -right.finite())
            undefined = right.unlimited & (operation == "-")
        else:
            result = left.finite() * right.finite()
            undefined = endless & ~((left > 0) & (right > 0))
        self._fail(undefined, "subtracts an unlimited value, or multiplies one by 0 or less")
        return self._short(result.where(~endless | undefined, UNLIMITED))

    def _short(self, values: Vector) -> Vector:
        """In lowest terms, and without the numbers that are too long to keep. Each step then takes a bounded time."""
        if values.values.dtype != object and values.scale < 2**62:
            return values
        items, most = list(values), 10**limits.DIGITS
        long = [not isinstance(item, float) and max(abs(item.numerator), item.denominator) >= most for item in items]
        self._fail(np.array(long, dtype=bool), f"gives a number with more than {limits.DIGITS} digits")
        return Vector.of(0 if is_long else item for item, is_long in zip(items, long, strict=True))


def _reciprocals(values: Vector) -> Vector:
    """With 0 for 0, and for an unlimited value."""
    distinct, codes = np.unique(values.values, return_inverse=True)
    return Vector.of(divide(values.scale, item) if item else 0 for item in distinct.tolist()).take(codes)

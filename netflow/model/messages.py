"""A notice or an error as data, so that the library, the command line and the app can each word its remedies."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Any, Self, TypeAlias

from netflow.model.wording import listed

Keywords: TypeAlias = Mapping[str, Any]
"""Keyword arguments of ``read`` or ``solve``. The value ``...`` is one that the user must fill in."""

Instruction: TypeAlias = Callable[[Keywords], str]
"""Words the setting of some options as an order, such as "give --decimal comma"."""


class Severity(StrEnum):
    NOTE = "note"
    """It can't change the answer."""
    GUESS = "guess"
    """Something was assumed or left out, and that can change the answer."""
    ERROR = "error"


class Kind(StrEnum):
    STATEMENT = "statement"
    QUESTION = "question"
    """The input can be read in several ways, and each remedy is one. A guess took the first."""


@dataclass(frozen=True)
class Remedy:
    """Options that would put something right."""

    label: str
    """For a question, the answer: "it has decimals". Otherwise the words before the instruction: "To read it,"."""
    options: Keywords

    @property
    def is_complete(self) -> bool:
        """Whether it can be applied as it is, with no option left to fill in."""
        return not _has_blank(self.options)


def _has_blank(value: Any) -> bool:
    items = value.values() if isinstance(value, Mapping) else value if isinstance(value, list | tuple) else ()
    return value is ... or any(map(_has_blank, items))


def as_arguments(options: Keywords) -> str:
    """The library's instruction.

    >>> as_arguments({"columns": {"cost": "Toll"}, "encoding": ...})
    'give columns={"cost": "Toll"}, encoding=...'
    """

    def literal(value: Any) -> str:
        if isinstance(value, Mapping):
            return "{" + ", ".join(f"{literal(key)}: {literal(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list | tuple):
            return ("[{}]" if isinstance(value, list) else "({})").format(", ".join(map(literal, value)))
        return (
            json.dumps(value, ensure_ascii=False) if isinstance(value, str) else "..." if value is ... else str(value)
        )

    return "give " + ", ".join(f"{name}={literal(value)}" for name, value in options.items())


class Message(str):
    """A notice or an error. As a string it is the place, the statement and the remedies in the library's words.

    >>> print(Message("It is not UTF-8.", "a.csv", 3, remedies=[Remedy("To read it,", {"encoding": "cp1252"})]))
    a.csv, row 3: It is not UTF-8. To read it, give encoding="cp1252".
    """

    statement: str
    """What happened, and any advice that needs no option."""
    file: str | None
    row: int | None
    """Counted as an editor or a spreadsheet does: the file's first line is 1."""
    column: str | None
    kind: Kind
    severity: Severity
    remedies: tuple[Remedy, ...]
    message: str
    """The statement and the worded remedies, without the place."""

    def __new__(
        cls,
        statement: str,
        file: str | None = None,
        row: int | None = None,
        column: str | None = None,
        *,
        kind: Kind = Kind.STATEMENT,
        severity: Severity = Severity.ERROR,
        remedies: Iterable[Remedy] = (),
        instruction: Instruction = as_arguments,
    ) -> Self:
        remedies = tuple(remedies)
        asks = kind is Kind.QUESTION
        advice = _answers(remedies, instruction, severity) if asks else _sentences(remedies, instruction)
        message = " ".join([statement, *advice])
        place = [file, row is not None and f"row {row}", column is not None and f'column "{column}"']
        where = ", ".join(part for part in place if part)
        self = super().__new__(cls, f"{where}: {message}" if where else message)
        self.statement, self.message, self.file, self.row, self.column = statement, message, file, row, column
        self.kind, self.severity, self.remedies = kind, severity, remedies
        return self

    def __getnewargs__(self) -> tuple[str]:
        """Pickling and copying keep the text as it is worded, and then restore the attributes."""
        return (str(self),)

    def replace_parts(self, **changes: Any) -> Message:
        """A copy with other arguments. ``instruction=...`` words the remedies for another front end."""
        return Message(**{name: part for name, part in vars(self).items() if name != "message"} | changes)


def as_message(text: str) -> Message:
    return text if isinstance(text, Message) else Message(text)


def worded(text: str, instruction: Instruction) -> str:
    """A message with its remedies in a front end's words. Plain text has none, and stays as it is."""
    return text.replace_parts(instruction=instruction) if isinstance(text, Message) else text


def _sentences(remedies: tuple[Remedy, ...], instruction: Instruction) -> list[str]:
    """One for each label."""
    return [
        _sentence(label, [instruction(remedy.options) for remedy in group])
        for label, group in groupby(remedies, lambda remedy: remedy.label)
    ]


def _answers(remedies: tuple[Remedy, ...], instruction: Instruction, severity: Severity) -> list[str]:
    """An error offers every answer. A guess offers an option to fill in, or else the answers that it did not take."""
    opening = ""
    if severity is not Severity.ERROR:
        opening, remedies = "To change that,", tuple(r for r in remedies if not r.is_complete) or remedies[1:]
    orders = [instruction(r.options) + (f" ({r.label})" if r.is_complete else "") for r in remedies]
    return [_sentence(opening, orders)] if orders else []


def _sentence(opening: str, orders: list[str]) -> str:
    """Alternatives that begin with the same verb share it."""
    first, *others = dict.fromkeys(orders)
    verb = first.partition(" ")[0]
    words = f"{opening} {listed([first, *(order.removeprefix(f'{verb} ') for order in others)], 9, 'or')}".lstrip()
    return f"{words[0].upper()}{words[1:]}."

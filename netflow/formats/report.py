"""The options for one import, and the faults and notices that it gathers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any, Protocol

from netflow.model.errors import InputError
from netflow.model.messages import Kind, Message, Remedy, Severity, as_message
from netflow.model.reading import Reading

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
DATE_ORDERS = ("day-first", "month-first")
LABEL = "label"
"""In ``columns``, the key for the headers that are no field."""
LABEL_MARK = "label: "
"""Before a header, it says that the column is a label, whatever its name and its values."""


@dataclass(frozen=True)
class Choices:
    """The keyword options of ``read`` as one value. ``earlier | later`` joins two."""

    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """``FIELD`` or ``TABLE:FIELD`` to a header, to a formula, or to "" for none. Of several, a table takes its own."""
    tables: Mapping[str, str] = field(default_factory=dict)
    """A table's name to its kind, or to "ignore"."""
    decimal: str | None = None
    encoding: str | None = None
    shares_as_parts: bool = False
    dates: str | None = None
    connect: Sequence[tuple[str, str]] = ()
    """Pairs of tables' names. Beside a ``reading``, they replace its pairs."""
    within: float | None = None
    nearest: int | None = None
    reading: Reading | None = None
    """It decides whatever the other options leave open."""

    def __post_init__(self) -> None:
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f'"{self.decimal}" is not a decimal mark. Use point or comma.')
        if self.dates not in (None, *DATE_ORDERS):
            raise InputError(f'"{self.dates}" is not an order of dates. Use day-first or month-first.')
        if not all(isinstance(header, str) for _, header in self.column_pairs()):
            raise InputError('Each column must be given as text, such as columns={"cost": "Toll"}.')
        if not all(isinstance(pair, tuple | list) and [*map(type, pair)] == [str, str] for pair in self.connect):
            raise InputError('Give the tables to connect as pairs, such as [("plants.csv", "shops.csv")].')
        if self.within is not None and not (isinstance(self.within, Real) and 0 <= self.within < math.inf):
            raise InputError(f'Lanes can\'t be within "{self.within}". Give a distance of 0 or more.')
        if self.nearest is not None and not (isinstance(self.nearest, Integral) and self.nearest > 0):
            raise InputError(f'Lanes can\'t be from the nearest "{self.nearest}". Give a whole number, 1 or more.')

    def column_pairs(self) -> list[tuple[str, str]]:
        given: Mapping[str, Any] = self.columns
        return [(key, h) for key, value in given.items() for h in (value if type(value) in (list, tuple) else [value])]

    def __or__(self, later: Choices) -> Choices:
        pairs = later.column_pairs()
        taken = {(key.rpartition(":")[0], header) for key, header in pairs if header}
        replaced = {key for key, header in pairs if key.rpartition(":")[2] != LABEL and (":" in key or not header)}
        kept = [(k, h) for k, h in self.column_pairs() if (k.rpartition(":")[0], h) not in taken and k not in replaced]
        joined = {"columns": by_key(kept + pairs), "tables": {**self.tables, **later.tables}}
        return replace(self, **later.keywords() | joined)

    def over_reading(self) -> Choices:
        """With the reading's options for the files as a whole, wherever these give none."""
        if (saved := self.reading) is None:
            return self
        return Choices(**{name: value for name, value in vars(saved).items() if name != "tables"}) | self

    def keywords(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value or (name == "within" and value == 0)}


def by_key(pairs: Iterable[tuple[str, str]]) -> dict[str, str | Sequence[str]]:
    """Pairs of a key and a header as the option ``columns``."""
    found: dict[str, list[str]] = {}
    for key, header in pairs:
        found.setdefault(key, []).append(header)
    return {key: headers if headers[1:] else headers[0] for key, headers in found.items()}


class NumberSource(Protocol):
    """A table whose numbers may show which decimal mark another table uses."""

    @property
    def file(self) -> str: ...

    def decimal_marks(self) -> set[str]: ...


@dataclass
class ImportReport:
    """Gathers the faults and notices of one import, so that the user gets all of them at once."""

    choices: Choices = field(default_factory=Choices)
    faults: list[Message] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    readings: Sequence[NumberSource] = field(default=(), repr=False)
    """The tables whose numbers are being read."""
    is_partial: bool = False
    """Whether the files replace only a part of a network, so that tables and columns of its reading may be missing."""

    def note(self, notice: str, *remedies: Remedy, harmless: bool = False) -> None:
        """Report something that was assumed or left out. It is a guess, unless it is known to be ``harmless``."""
        severity = Severity.NOTE if harmless else Severity.GUESS
        if (message := as_message(notice).replace_parts(severity=severity, remedies=remedies)) not in self.notices:
            self.notices.append(message)

    def inform(self, notice: str) -> None:
        """Report something that can't change the answer."""
        self.note(notice, harmless=True)

    def guess(self, about: Message, *answers: Remedy) -> None:
        """Report that the first of several possible answers was taken."""
        self.note(about.replace_parts(kind=Kind.QUESTION), *answers)

    def ask(self, about: Message, *answers: Remedy) -> None:
        """Refuse the input until the user has chosen one of the answers."""
        self.faults.append(about.replace_parts(kind=Kind.QUESTION, remedies=answers))

    def refuse(self, about: Message, *remedies: Remedy) -> None:
        self.faults.append(about.replace_parts(remedies=remedies))

    def error(self) -> InputError:
        files = list(dict.fromkeys(fault.file for fault in self.faults))
        distinct = dict.fromkeys(self.faults)
        return InputError(*sorted(distinct, key=lambda fault: (files.index(fault.file), fault.row or 0)))

    def raise_faults(self) -> None:
        if self.faults:
            raise self.error()

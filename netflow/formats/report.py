"""The options for one import, and the faults and notices that it gathers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from netflow.model.errors import InputError
from netflow.model.messages import Kind, Message, Remedy, Severity, as_message

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True)
class Choices:
    """The keyword options of ``read`` as one value. ``earlier | later`` joins two."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """``FIELD`` or ``TABLE:FIELD`` to a header, or to "" for no column."""
    tables: Mapping[str, str] = field(default_factory=dict)
    """A table's name to its kind, or to "ignore"."""
    decimal: str | None = None
    encoding: str | None = None
    shares_as_parts: bool = False
    dates: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f'"{self.decimal}" is not a decimal mark. Use point or comma.')
        if self.dates not in (None, *DATE_ORDERS):
            raise InputError(f'"{self.dates}" is not an order of dates. Use day-first or month-first.')

    def __or__(self, later: Choices) -> Choices:
        taken = {(key.rpartition(":")[0], header) for key, header in later.columns.items() if header}
        kept = {key: header for key, header in self.columns.items() if (key.rpartition(":")[0], header) not in taken}
        return Choices(
            {**kept, **later.columns},
            {**self.tables, **later.tables},
            later.decimal or self.decimal,
            later.encoding or self.encoding,
            later.shares_as_parts or self.shares_as_parts,
            later.dates or self.dates,
        )

    def keywords(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value}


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

    def raise_faults(self) -> None:
        if self.faults:
            files = list(dict.fromkeys(fault.file for fault in self.faults))
            distinct = dict.fromkeys(self.faults)
            raise InputError(*sorted(distinct, key=lambda fault: (files.index(fault.file), fault.row or 0)))

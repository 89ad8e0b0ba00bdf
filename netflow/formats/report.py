"""What the user chose for a reading, and what the reading has to tell them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

from netflow.formats.quoting import command_line
from netflow.model.errors import Fault, InputError
from netflow.model.notices import Guess
from netflow.model.wording import listed

if TYPE_CHECKING:
    from netflow.formats.tables.reading import Reading

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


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

    def __post_init__(self) -> None:
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f'"{self.decimal}" is not a decimal mark. Use point or comma.')

    def __or__(self, later: Choices) -> Choices:
        taken = {(key.rpartition(":")[0], header) for key, header in later.columns.items() if header}
        kept = {key: header for key, header in self.columns.items() if (key.rpartition(":")[0], header) not in taken}
        return Choices(
            {**kept, **later.columns},
            {**self.tables, **later.tables},
            later.decimal or self.decimal,
            later.encoding or self.encoding,
            later.shares_as_parts or self.shares_as_parts,
        )

    def keywords(self) -> dict[str, Any]:
        return {option.name: getattr(self, option.name) for option in fields(self)}

    def flags(self) -> str:
        """As typed on the command line."""
        words = [word for key, header in self.columns.items() for word in ("--column", f"{key}={header}")]
        words += [word for name, kind in self.tables.items() for word in ("--table", f"{name}={kind}")]
        words += ["--decimal", self.decimal] if self.decimal else []
        words += ["--encoding", self.encoding] if self.encoding else []
        return command_line([*words, "--shares-as-parts"] if self.shares_as_parts else words)


@dataclass(frozen=True)
class Answer:
    label: str
    choices: Choices
    """To be joined to the choices so far."""


@dataclass(frozen=True)
class Question:
    about: Fault
    answers: tuple[Answer, ...]
    blocking: bool
    """False where reading went on with the first answer, and said so in a notice."""


@dataclass
class Report:
    """Gathers faults, so that all of them come at once."""

    choices: Choices = field(default_factory=Choices)
    faults: list[Fault] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list, repr=False)
    """The tables whose numbers are being read. One may show which decimal mark another uses."""

    def note(self, notice: Fault | str, *, harmless: bool = False) -> None:
        """Report something that was assumed or left out. It is a ``Guess``, unless it is known to be ``harmless``."""
        if (text := str(notice)) not in self.notices:
            self.notices.append(text if harmless else Guess(text))

    def inform(self, notice: Fault | str) -> None:
        """Report something that can't change the answer."""
        self.note(notice, harmless=True)

    def guess(self, about: Fault, *answers: Answer) -> None:
        self.note(about)
        self.questions.append(Question(about, answers, blocking=False))

    def ask(self, about: Fault, *answers: Answer) -> None:
        """Refuse, with the option that gives each answer."""
        remedies = listed([f"{answer.choices.flags()} ({answer.label})" for answer in answers], 9, "or")
        self.faults.append(Fault(f"{about.message} Give {remedies}.", about.file, about.row, about.column))
        self.questions.append(Question(about, answers, blocking=True))

    def raise_faults(self) -> None:
        if self.faults:
            files = list(dict.fromkeys(fault.file for fault in self.faults))
            distinct = dict.fromkeys(self.faults)
            raise InputError(*sorted(distinct, key=lambda fault: (files.index(fault.file), fault.row or 0)))

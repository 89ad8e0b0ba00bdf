"""The reading of a network's files, as a value: what each table was read as, and what each column was used for.

``formats.preview`` gives one even for files with faults, ``read`` keeps it in ``Network.reading``, and
``read(..., reading=...)`` applies it to other files of the same layout. To change one, give ``Choices`` beside it.
"""

from dataclasses import dataclass
from enum import StrEnum


class Use(StrEnum):
    FIELD = "field"
    FORMULA = "formula"
    """A field that is computed from other columns. Its header is the formula."""
    ACROSS = "across"
    """One of a matrix's nodes, or one period or product of several across the top. Next month's may be others."""
    LABEL = "label"
    IGNORED = "ignored"


@dataclass(frozen=True)
class ColumnUse:
    header: str
    use: Use
    field: str | None = None
    """None for a label, and for a column that is ignored."""
    reason: str = ""
    """Completes "because ..."."""
    is_guess: bool = False


@dataclass(frozen=True)
class TableUse:
    name: str
    """Of the sheet, or of the file without its folder."""
    kind: str
    """One of ``formats.tables.vocabulary.KINDS``."""
    columns: tuple[ColumnUse, ...] = ()
    reason: str = ""
    """Completes "because ..."."""
    without: tuple[str, ...] = ()
    """The fields that the user said this table does not have."""
    connects: tuple[str, str] | None = None
    """For lanes that were made from positions: the names of the two tables that they join."""


@dataclass(frozen=True)
class Reading:
    """Beside the tables, it has the options of ``read`` that were given for the files as a whole."""

    tables: tuple[TableUse, ...]
    decimal: str | None = None
    encoding: str | None = None
    dates: str | None = None
    shares_as_parts: bool = False
    within: float | None = None
    nearest: int | None = None

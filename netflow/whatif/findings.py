"""What a what-if analysis returns."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeVar

from netflow.model.errors import InputError, TimeLimitError
from netflow.model.messages import Message
from netflow.model.node_keys import NodeKeys
from netflow.model.tables import Table, Tables


@dataclass(frozen=True, kw_only=True, repr=False)
class Findings(Tables):
    """What an analysis found: a ``summary`` sentence and a ``table`` of exact numbers, also given by ``to_pandas``."""

    summary: str
    table: Table
    complete: bool = True
    """False if the time limit ended the work early. The rows that are there are right."""
    notices: tuple[str, ...] = ()
    """The guesses about the input on which the findings rest."""
    node_keys: NodeKeys = field(default_factory=dict, compare=False)

    def tables(self) -> dict[str, Table]:
        return {"findings": self.table}

    def _node_keys(self) -> NodeKeys:
        return self.node_keys

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary}>"


def as_one_message(error: InputError) -> Message:
    """For a cell of a table: the first fault, with its remedies left for the front end to word."""
    first, *others = error.faults
    return first.replace_parts(statement=f"{first.statement} ({len(others):,} more not shown.)") if others else first


def worded_table(table: Table, word: Callable[[str], str]) -> Table:
    """With the remedies of the messages in its cells in a front end's words."""
    return {
        header: [word(cell) if isinstance(cell, Message) else cell for cell in column]
        if isinstance(column, list)
        else column
        for header, column in table.items()
    }


F = TypeVar("F", bound=Findings)


def last_findings(stages: Iterator[F]) -> F:
    """Runs an analysis, which yields its findings as they grow, until it ends or time runs out."""
    latest = next(stages)
    with suppress(TimeLimitError):
        for latest in stages:  # noqa: B007
            pass
    return latest

"""What a what-if analysis returns."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeVar

from netflow.model.errors import TimeLimitError
from netflow.model.labels import Labels
from netflow.model.tables import Table, Tables


@dataclass(frozen=True, kw_only=True, repr=False)
class Findings(Tables):
    """The outcome of an analysis: a sentence, and a table with exact numbers."""

    summary: str
    table: Table
    complete: bool = True
    """False if the time limit ended the work early. The rows that are there are right."""
    notices: tuple[str, ...] = ()
    """The guesses about the input on which the findings rest."""
    labels: Labels = field(default_factory=dict, compare=False)

    def tables(self) -> dict[str, Table]:
        return {"findings": self.table}

    def _node_labels(self) -> Labels:
        return self.labels

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary}>"


F = TypeVar("F", bound=Findings)


def last_findings(stages: Iterator[F]) -> F:
    """An analysis yields its findings as they grow. This gives the last, which is incomplete if time ran out."""
    latest = next(stages)
    with suppress(TimeLimitError):
        for latest in stages:  # noqa: B007
            pass
    return latest

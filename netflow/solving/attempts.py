"""The one loop that tries engines until an answer passes the checker."""

from collections.abc import Callable, Iterable
from typing import TypeAlias, TypeVar

from netflow.model.errors import SolverError, TimeLimitError
from netflow.verify import Rejected

T = TypeVar("T")
V = TypeVar("V")

Attempt: TypeAlias = Callable[[], Iterable[T]]
"""Runs one engine, and gives its answers, best first. It gives none if the numbers don't suit it."""


def first_proved(attempts: Iterable[Attempt[T]], check: Callable[[T], V]) -> tuple[T, V]:
    """The first answer that passes, and what the check returned."""
    failure: SolverError | None = None
    for attempt in attempts:
        try:
            for answer in attempt():
                try:
                    return answer, check(answer)
                except Rejected as rejection:
                    failure = rejection
        except TimeLimitError:
            raise
        except SolverError as error:
            failure = error
    raise SolverError(
        f"No answer passed the check ({failure}). The numbers may differ too much in size: "
        "leave a capacity empty if a very large one means no limit, or choose other units."
    )

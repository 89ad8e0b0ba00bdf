"""Notices that say more than their text."""

import warnings
from collections.abc import Iterable

from netflow.model.errors import NetflowWarning


class Guess(str):
    """A notice of something that the reader assumed or left out, and that can change the answer."""

    __slots__ = ()


def guesses(notices: Iterable[str]) -> tuple[Guess, ...]:
    return tuple(notice for notice in notices if isinstance(notice, Guess))


def warn_of_guesses(notices: Iterable[str], depth: int = 1) -> None:
    """Raise a NetflowWarning for each guess, at the line that called the public function ``depth`` calls up."""
    for guess in guesses(notices):
        warnings.warn(guess, NetflowWarning, stacklevel=depth + 2)

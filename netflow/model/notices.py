"""Notices that say more than their text."""

from collections.abc import Iterable


class Guess(str):
    """A notice of something that the reader assumed or left out, and that can change the answer."""

    __slots__ = ()


def guesses(notices: Iterable[str]) -> tuple[Guess, ...]:
    return tuple(notice for notice in notices if isinstance(notice, Guess))

"""Telling the guesses among a network's or a result's notices, and saving them."""

import re
import warnings
from collections.abc import Iterable

from netflow.model.errors import NetflowWarning
from netflow.model.messages import Message, Severity

_SAVED_FLAGS = re.compile(
    r" (To change that|To read it|If it has decimals|If it is in thousands), give --.*", re.DOTALL
)


def guess(statement: str) -> Message:
    return Message(statement, severity=Severity.GUESS)


def is_guess(notice: str) -> bool:
    return isinstance(notice, Message) and notice.severity is Severity.GUESS


def guesses(notices: Iterable[str]) -> tuple[Message, ...]:
    return tuple(notice for notice in notices if isinstance(notice, Message) and is_guess(notice))


def texts_to_save(notices: Iterable[str]) -> list[str]:
    """The guesses without their remedies: those are options for reading the original files, not the saved one."""
    return [str(notice.replace_parts(remedies=())) for notice in guesses(notices)]


def saved_guess(text: str) -> Message:
    """A guess from a saved file. Files of the first release end some with a command-line option, which is dropped."""
    return guess(_SAVED_FLAGS.sub("", text))


def warn_of_guesses(notices: Iterable[str], depth: int = 1) -> None:
    """Raise a NetflowWarning for each guess, at the line that called the public function ``depth`` calls up."""
    for notice in guesses(notices):
        warnings.warn(notice, NetflowWarning, stacklevel=depth + 2)

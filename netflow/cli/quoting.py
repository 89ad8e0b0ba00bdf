"""Quoting for the options that a message advises, so that they can be pasted into cmd.exe or a POSIX shell."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w+=:./-]+")
_SPECIAL_IN_DOUBLE_QUOTES = re.compile(r'["$`!\n]|\\\\|\\\Z|%\w+%')
"""To one shell or the other."""


def command_line(words: Iterable[str], platform: str = sys.platform) -> str:
    """Double quotes, which both shells read alike. A word that they would read differently is quoted by platform."""
    return " ".join(_quoted(word, platform) for word in words)


def _quoted(word: str, platform: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    if not _SPECIAL_IN_DOUBLE_QUOTES.search(word):
        return f'"{word}"'
    if platform != "win32":
        return shlex.quote(word)
    # Backslashes before a quote are doubled, and so is a quote. A percent sign can only be escaped outside quotes.
    parts = (re.sub(r'(\\+)(?="|\Z)', r"\1\1", part).replace('"', '""') for part in word.split("%"))
    return "^%".join(f'"{part}"' if part else "" for part in parts)

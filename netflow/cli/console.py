"""Readable output where the console's encoding, such as cp1252 on Windows, lacks netflow's symbols."""

import codecs
import io
import sys

_HANDLER = "netflow-ascii"
_IN_ASCII: dict[str, str | int | None] = {
    "→": "->",
    "←": "<-",
    "↔": "<->",
    "−": "-",
    "–": "-",
    "—": "-",
    "…": "...",
    "×": "x",
    "÷": "/",
    "·": "*",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "∞": "inf",
    "₁": "1",
    "₂": "2",
    "“": '"',
    "”": '"',
    "’": "'",
}


def spell_out_missing_symbols() -> None:
    """Any other letter that the encoding lacks becomes an escape, so that two names never look the same."""
    codecs.register_error(_HANDLER, _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end].translate(str.maketrans(_IN_ASCII))
    return missing.encode("ascii", "backslashreplace").decode(), error.end

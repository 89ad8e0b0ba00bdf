"""What the library has to say, in the app's words: a control stands where the command line has an option."""

import re

from netflow.formats import Preview
from netflow.model.notices import Guess

_OPTIONS = (
    (r"give --column .*HEADER", "choose the columns on the Import page"),
    (r"give --table .* or another kind", "choose what it is read as on the Import page"),
    (r"give --table .*=KIND", "change what the table is read as"),
    (r"give --decimal \w+", "choose the decimal mark on the Import page"),
    (r" \(--(horizon|column \w+=)\)", ""),
    (r"Use the method auto\.", "Home solves it."),
    (r"give --encoding", "choose the encoding on the Import page"),
)


def plain(message: object) -> str:
    """A guess stays a guess."""
    text = str(message)
    for option, control in _OPTIONS:
        text = re.sub(option, control, text)
    return Guess(text) if isinstance(message, Guess) else text


def faults(preview: Preview) -> list[str]:
    """Those that are not questions, which the app asks with buttons."""
    asked = tuple(f"{question.about.message} Give --" for question in preview.questions if question.blocking)
    return [plain(fault) for fault in preview.faults if not fault.message.startswith(asked)]


def trouble(preview: Preview, most: int) -> str:
    lines = [*(plain(question.about) for question in preview.questions if question.blocking), *faults(preview)]
    return "\n".join([*lines[:most], *([f"... and {len(lines) - most:,} more."] if lines[most:] else [])])

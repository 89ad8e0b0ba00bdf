"""The remedies of a message as command-line flags."""

from collections.abc import Mapping

from netflow.cli.quoting import command_line
from netflow.model.errors import InputError, NetflowError, first_lines
from netflow.model.messages import Keywords, worded

_REPEATED = {"columns": "--column", "tables": "--table", "sources": "--source", "sinks": "--sink"}
_PLACEHOLDERS = {
    "columns": "HEADER",
    "tables": "KIND",
    "sources": "NODE",
    "sinks": "NODE",
    "horizon": "T",
    "nearest": "K",
    "within": "D",
}


def as_flags(options: Keywords) -> str:
    """The command line's instruction.

    >>> as_flags({"columns": {"cost": "Unit cost", "to": ...}, "shares_as_parts": True})
    'give --column "cost=Unit cost" --column to=HEADER --shares-as-parts'
    """
    words = []
    for name, value in options.items():
        flag, placeholder = _REPEATED.get(name, f"--{name.replace('_', '-')}"), _PLACEHOLDERS.get(name, "NAME")
        if isinstance(value, Mapping):
            for key, items in value.items():
                for item in items if isinstance(items, list) else [items]:
                    words += [flag, f"{key}={placeholder if item is ... else item}"]
        elif name == "connect":
            words += [word for pair in value for word in (flag, *(("A", "B") if ... in pair else pair))]
        else:
            words += [flag] if value is True else [flag, placeholder if value is ... else str(value)]
    return f"give {command_line(words)}"


def with_flags(message: str | NetflowError) -> str:
    if isinstance(message, InputError):
        return first_lines([worded(fault, as_flags) for fault in message.faults])
    return worded(message, as_flags) if isinstance(message, str) else str(message)

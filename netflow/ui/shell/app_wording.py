"""The remedies of a message as the app's controls."""

from collections.abc import Callable

from netflow.model.errors import InputError, first_lines
from netflow.model.messages import Keywords, Kind, Message, Remedy, Severity

_CONTROLS = {
    "columns": "choose the columns on the Import page",
    "tables": "choose what the table is read as on the Import page",
    "decimal": "choose the decimal mark on the Import page",
    "dates": "choose the order of dates on the Import page",
    "encoding": "choose the encoding on the Import page",
    "shares_as_parts": "have the shares read as parts on the Import page",
    "connect": "choose the tables to connect on the Import page",
    "within": "set the longest lane on the Import page",
    "nearest": "keep only the nearest lanes on the Import page",
    "horizon": "give a horizon",
    "max_open": "change Most sites to open",
    "sources": "choose one under Sources and sinks",
    "sinks": "choose one under Sources and sinks",
    "method": "solve it on the Plan page",
}


def as_controls(options: Keywords) -> str:
    """The app's instruction."""
    return " and ".join(_CONTROLS[name] for name in options)


def as_controls_below(options: Keywords) -> str:
    """The instruction on the Import page itself."""
    return as_controls(options).replace("on the Import page", "below")


def plain(message: str | Exception, instruction: Callable[[Keywords], str] = as_controls) -> str:
    """In the app's words. A guess stays a guess, and keeps these words when it is saved."""
    if isinstance(message, InputError):
        return first_lines([plain(fault, instruction) for fault in message.faults])
    if not isinstance(message, Message):
        return str(message)
    remedies = message.remedies
    if message.kind is Kind.QUESTION:  # The import preview offers the answers themselves.
        remedies = () if message.severity is Severity.ERROR else (Remedy("To change that,", remedies[0].options),)
    text = message.replace_parts(kind=Kind.STATEMENT, remedies=remedies, instruction=instruction)
    return text.replace_parts(statement=text.message, remedies=())

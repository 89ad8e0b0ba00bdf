"""Every error that netflow raises on purpose. Their text is written for the user."""

from dataclasses import dataclass

MOST_FAULTS_SHOWN = 50


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. The message ends with the remedy."""

    message: str
    file: str | None = None
    row: int | None = None
    """Counted as an editor or a spreadsheet does: the file's first line is 1."""
    column: str | None = None

    def __str__(self) -> str:
        row = None if self.row is None else f"row {self.row}"
        column = None if self.column is None else f'column "{self.column}"'
        place = ", ".join(filter(None, (self.file, row, column)))
        return f"{place}: {self.message}" if place else self.message


class NetflowError(Exception):
    """The base of all netflow errors."""


class NetflowWarning(UserWarning):
    """An answer rests on a guess about the input. The same text is in the result's ``notices``."""


class InputError(NetflowError, ValueError):
    """The files, the network or the options can't be used as they are. ``faults`` lists each cause."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if len(self.faults) > MOST_FAULTS_SHOWN:
            lines.append(f"... and {len(self.faults) - MOST_FAULTS_SHOWN:,} more.")
        return "\n".join(lines)


class LimitError(InputError):
    """The work is past one of the documented limits."""


class SolverError(NetflowError):
    """No answer could be found and verified."""


class TimeLimitError(SolverError):
    """The time limit ran out first."""

"""A workbook's values, read by python-calamine in a child process.

calamine ends its whole process when it can't get the memory that a file asks for, and a small or damaged file can ask
for any amount. The child runs this file as a script, which therefore imports nothing from netflow.
"""

import io
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

Row: TypeAlias = tuple[int, int, Sequence[object]]
"""A row's place and that of its first value, both counted from 0; and its values, with "" for an empty cell."""

_BATCH_CELLS = 50_000
_DAMAGED, _TOO_LARGE = 3, 4


class TooLargeError(Exception):
    """The values need more memory than was allowed."""


@dataclass(frozen=True)
class Sheet:
    place: int
    """Among all the workbook's sheets, charts included."""
    name: str
    batches: list[bytes] | None
    """Pickled lists of rows, which take little memory until they are used. None if the sheet is hidden."""

    def rows(self) -> Iterator[Row]:
        return (row for batch in self.batches or () for row in pickle.loads(batch))


def sheets(data: bytes, memory: int, most_bytes: int) -> list[Sheet]:
    """The worksheets, read within ``memory`` bytes. A damaged file raises ValueError."""
    command = [sys.executable, "-P", __file__, str(memory), str(most_bytes), *sys.path]
    child = subprocess.run(command, input=data, capture_output=True, check=False)
    if child.returncode == _TOO_LARGE or b"memory allocation" in child.stderr:
        raise TooLargeError
    if child.returncode == _DAMAGED:
        raise ValueError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise ChildProcessError(child.stderr.decode(errors="replace").strip().rpartition("\n")[2])
    return [Sheet(*sheet) for sheet in pickle.loads(child.stdout)]


def _read(data: bytes, most_bytes: int) -> Iterator[tuple[int, str, list[bytes] | None]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found = {place: sheet for place, sheet in enumerate(book.sheets_metadata) if sheet.typ == SheetTypeEnum.WorkSheet}
    shown = {place for place, sheet in found.items() if sheet.visible == SheetVisibleEnum.Visible} or set(found)
    for place, about in found.items():
        if place not in shown:
            yield place, about.name, None
            continue
        sheet, batches = book.get_sheet_by_index(place), []
        for batch in _batches(sheet.iter_rows(), sheet.start[1]) if sheet.start else ():
            batches.append(pickle.dumps(batch))
            if (most_bytes := most_bytes - len(batches[-1])) < 0:
                raise MemoryError
        yield place, about.name, batches


def _batches(rows: Iterator[Sequence[object]], left: int) -> Iterator[list[Row]]:
    """calamine's rows start at the top of the sheet, but at the first column that is used."""
    batch: list[Row] = []
    for place, values in enumerate(rows):
        if values.count("") < len(values):
            batch.append((place, left, values))
        if len(batch) * len(values) > _BATCH_CELLS:
            yield batch
            batch = []
    yield batch


def _limit_memory(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # A lower limit is in force already.
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))


def _serve(memory: str, most_bytes: str, *path: str) -> None:
    sys.path[:] = path
    _limit_memory(int(memory))
    try:
        pickle.dump(list(_read(sys.stdin.buffer.read(), int(most_bytes))), sys.stdout.buffer)
    except MemoryError:
        sys.exit(_TOO_LARGE)
    except ImportError:
        raise
    except BaseException as error:  # A panic in calamine is no Exception.
        print(error, file=sys.stderr)
        sys.exit(_DAMAGED)


if __name__ == "__main__":
    _serve(*sys.argv[1:])

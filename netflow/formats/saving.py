"""The one way that netflow writes files, so that a write that fails leaves the old files as they were."""

import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from netflow.formats.sources import refusal

_INPUTS: ContextVar[tuple[Path, ...]] = ContextVar("inputs", default=())


@contextmanager
def protecting(inputs: Iterable[Path]) -> Iterator[None]:
    """Within the block, ``save`` refuses to replace these files, under any name."""
    token = _INPUTS.set((*_INPUTS.get(), *(path.expanduser() for path in inputs)))
    try:
        yield
    finally:
        _INPUTS.reset(token)


def check_not_an_input(path: Path) -> None:
    for protected in _INPUTS.get():
        with suppress(OSError):
            if path.expanduser().samefile(protected):
                raise refusal(str(path), "This is one of the input files. Choose another name for the output.")


def save(files: Iterable[tuple[Path, bytes]]) -> None:
    """Write each file as a draft beside its target, and rename the drafts only once all are whole.

    A file that is replaced keeps its permissions, and a symbolic link still leads to it.
    """
    drafts: dict[Path, Path] = {}
    try:
        for given, contents in files:
            check_not_an_input(given)
            with _explaining(path := given.expanduser()):
                if path.exists() and not path.is_file():
                    path.write_bytes(contents)  # A pipe or a device has nothing to lose, and must not be replaced.
                    continue
                target = Path(os.path.realpath(path))
                drafts[draft := target.with_name(f".netflow-{secrets.token_hex(8)}.tmp")] = target
                _write_draft(draft, target, contents)
        for draft, target in drafts.items():
            with _explaining(target):
                draft.replace(target)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, target: Path, contents: bytes) -> None:
    with draft.open("xb") as file:
        # Opening the old file shows now, before any renaming, whether it is read-only or locked by another program.
        with suppress(FileNotFoundError), target.open("r+b"):
            old = target.stat()
            if hasattr(os, "chown"):
                for owner in ((-1, old.st_gid), (old.st_uid, -1)):
                    with suppress(OSError):
                        os.chown(draft, *owner)
            with suppress(PermissionError):  # Some file systems have no permissions.
                draft.chmod(stat.S_IMODE(old.st_mode))
        file.write(contents)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Check that the folder exists, can be written to and has room, and that the file is not open."
        raise refusal(str(path), f"The file can't be written ({error.strerror}). {remedy}") from None

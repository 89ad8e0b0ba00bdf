"""ZIP files: workbooks, and archives of other files."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from netflow.formats.sources import Upload, check_size, not_readable, refusal, too_many
from netflow.model.errors import InputError

_MOST_MEMBERS = 100
_MOST_ENTRIES = 20_000
_OFFICE_PART = "[Content_Types].xml"
_DOCUMENT_FOLDERS = ("word/", "ppt/", "visio/")


def is_zip(upload: Upload) -> bool:
    return upload.data.startswith(b"PK\x03\x04")


@contextmanager
def opened(upload: Upload) -> Iterator[zipfile.ZipFile]:
    """Open an archive within the limits. Its declared sizes can be trusted: ``zipfile`` never unpacks past them."""
    if upload.data.count(b"PK\x01\x02") > _MOST_ENTRIES:  # Each entry of the archive's directory starts so.
        raise too_many(upload.name, "packed files", _MOST_ENTRIES)
    try:
        with zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
            check_size(upload.name, sum(member.file_size for member in archive.infolist()), "unpacks to")
            if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in archive.infolist()):
                raise NotImplementedError
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError):
        raise refusal(upload.name, "The file is damaged, locked or packed in an unusual way. Save it again.") from None


def unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo | str) -> bytes:
    """A member's bytes. Unlike ``ZipFile.read``, this never inflates more than the declared size."""
    with archive.open(member) as file:
        return b"".join(iter(lambda: file.read(2**20), b""))


def members(upload: Upload) -> list[Upload]:
    """The files in an archive. Anything else, a workbook included, is its own one member."""
    if not is_zip(upload):
        return [upload]
    with opened(upload) as archive:
        if _is_workbook(upload.name, archive):
            return [upload]
        files = [m for m in archive.infolist() if not m.is_dir() and not PurePosixPath(m.filename).name.startswith(".")]
        if not 0 < len(files) <= _MOST_MEMBERS:
            raise refusal(upload.name, f"The archive has {len(files):,} files. Pack just those of one network.")
        found = [Upload(f"{upload.name}/{member.filename}", unpacked(archive, member)) for member in files]
    _check_inner(upload.name, found)
    return found


def _is_workbook(name: str, archive: zipfile.ZipFile) -> bool:
    """False for an archive of files. Any other kind of document is refused."""
    names = archive.namelist()
    if "content.xml" in names and "META-INF/manifest.xml" in names:
        if "mimetype" in names and b"spreadsheet" not in unpacked(archive, "mimetype"):
            raise not_readable(name, "a document")
        return True
    if _OFFICE_PART in names and any(each.startswith(_DOCUMENT_FOLDERS) for each in names):
        raise not_readable(name, "a document")
    if any(each.startswith("Index/") and each.endswith(".iwa") for each in names):
        raise not_readable(name, "a Numbers or Pages document")
    return _OFFICE_PART in names


def _check_inner(name: str, files: list[Upload]) -> None:
    """The workbooks in an archive share one limit on what they unpack to. Nothing else may be packed twice."""
    size = 0
    for file in files:
        is_workbook = False
        if is_zip(file):
            with opened(file) as inner:
                size += sum(member.file_size for member in inner.infolist())
                is_workbook = _is_workbook(file.name, inner)
        if not is_workbook and file.data.startswith((b"PK\x03\x04", b"\x1f\x8b")):
            raise refusal(file.name, "This is a packed file inside an archive. Unpack it, and give its files instead.")
        check_size(name, size, "unpacks to")


def packed(name: str, files: tuple[Upload, ...]) -> Upload:
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(file.name, file.data)
    return Upload(name, data.getvalue())

"""From a path or an upload to bytes and text, within the limits."""

import codecs
import gzip
import io
import os
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from netflow.formats import code_pages
from netflow.formats.report import ImportReport
from netflow.model import limits
from netflow.model.errors import InputError, LimitError
from netflow.model.messages import Message, Remedy

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
KNOWN_FORMATS = "CSV or other text tables, XLSX, XLS, XLSB, ODS, Parquet, GraphML, GML, DIMACS and netflow's JSON"
_UNREADABLE_KINDS = {
    rb"%PDF-": "a PDF document",
    rb"\{\\rtf": "a document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0": "a picture",
    rb"SQLite format 3\0|....Standard (Jet|ACE) DB": "a database",
    rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": "an archive other than ZIP or gzip",
}
_CHUNK = 2**20
_MOST_STRAY_BYTES = 100_000
BLANKS = " \t\n\r\v\f\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"


@dataclass(frozen=True)
class Upload:
    """A file in memory, or pasted text encoded as UTF-8."""

    name: str
    data: bytes

    def __repr__(self) -> str:
        return f"Upload({self.name!r}, {len(self.data):,} bytes)"


Source: TypeAlias = str | os.PathLike[str] | Upload


def refusal(name: str, message: str, row: int | None = None) -> InputError:
    return InputError(Message(message, name, row))


def not_readable(name: str, kind: str) -> InputError:
    """The refusal of a file that is no table and no graph. ``kind`` says what it is, such as "a picture"."""
    return refusal(name, f"This is {kind}, not a table. Save the data in a format that can be read: {KNOWN_FORMATS}.")


def too_many(name: str, what: str, limit: int) -> LimitError:
    return LimitError(Message(f"It has more than the limit of {limit:,} {what}. Use a smaller network.", name))


def check_size(name: str, size: int, verb: str = "is", most: int | None = None) -> None:
    if size > (most := most or limits.FILE_BYTES):
        limit = f"{most / 2**20:g} MB"
        raise LimitError(Message(f"The file {verb} more than the limit of {limit}. Use a smaller one.", name))


def check_lines(name: str, data: bytes) -> None:
    """Refuse a line that is too long to be split into cells. Jumping ahead by the limit keeps this quick."""
    start = 0
    while len(data) - start > limits.TEXT:
        if (end := data.rfind(b"\n", start, start + limits.TEXT + 1)) < 0:
            raise too_long(name, data.count(b"\n", 0, start) + 1)
        start = end + 1


def too_long(name: str, row: int) -> LimitError:
    message = f"The row is longer than the limit of {limits.TEXT:,} characters. Use fewer columns or shorter cells."
    return LimitError(Message(message, name, row))


def load(source: Source, most_bytes: int | None = None) -> Upload:
    """The source's bytes, unpacked if they are gzipped. ``most_bytes`` replaces the limit on a file's size."""
    upload = source if isinstance(source, Upload) else _opened(source)
    check_size(upload.name, len(upload.data), most=most_bytes)
    return _unzipped(upload, most_bytes) if upload.data.startswith(b"\x1f\x8b") else upload


def _opened(path: str | os.PathLike[str]) -> Upload:
    if not isinstance(path, str | os.PathLike):
        remedy = "Give each path as its own argument; use from_pandas for DataFrames, and Upload for bytes."
        raise InputError(f"A {type(path).__name__} is not a file. {remedy}")
    name = os.fspath(path)
    try:
        with Path(path).expanduser().open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            check_size(name, size)
            return Upload(name, file.read(size or limits.FILE_BYTES + 1))
    except FileNotFoundError:
        raise refusal(name, "There is no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise refusal(name, "This is a folder. Name the files in it.") from None
    except OSError as error:
        raise refusal(name, f"The file can't be opened ({error.strerror}). Check the name and its rights.") from None


def _unzipped(upload: Upload, most_bytes: int | None) -> Upload:
    try:
        # Measured first and kept only then, so that refusing costs no memory.
        with gzip.open(io.BytesIO(upload.data)) as packed:
            while packed.read(_CHUNK):
                check_size(upload.name, packed.tell(), "unpacks to", most_bytes)
            packed.seek(0)
            return Upload(upload.name, packed.read())
    except (OSError, EOFError, zlib.error):
        raise refusal(upload.name, "The gzip file is damaged or cut short. Pack or download it again.") from None


def as_utf8(upload: Upload, report: ImportReport) -> bytes:
    """The text as UTF-8, with no byte-order mark and with line feeds only."""
    name, data = upload.name, upload.data
    for start, kind in _UNREADABLE_KINDS.items():
        if re.match(start, data, re.DOTALL):
            raise not_readable(name, kind)
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding := marked or report.choices.encoding or _unmarked_utf16(data):
        data = _recoded(upload, encoding)
    if b"\0" in data.rstrip(b"\0") or len(re.findall(rb"[\1-\10]", data[:200])) > 5:
        raise not_readable(name, "binary data of an unknown format")
    if not encoding and not data.isascii() and not code_pages.is_utf8(data):
        data = _mixed_as_utf8(upload, report) or _recoded(upload, _code_page(upload, report))
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.rstrip(b"\0\x1a").removeprefix(codecs.BOM_UTF8)
    if fence := re.match(rb"\s*```\w*\n", data):
        data = b"\n" * fence[0].count(b"\n") + data[fence.end() :].rstrip().removesuffix(b"```")
    if not data or data.isspace():
        raise refusal(name, "The file is empty. It needs a header such as from,to,capacity,cost and a row an arc.")
    return data


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 without a byte-order mark, by the zero bytes of its digits and separators."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 8 < len(data[:2000]) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _recoded(upload: Upload, encoding: str) -> bytes:
    try:
        data = upload.data.decode(encoding).encode()
    except LookupError:
        raise InputError(f'There is no encoding called "{encoding}". Try utf-8, cp1252 or shift_jis.') from None
    except UnicodeError:
        remedy = Remedy("Save it as UTF-8, or", {"encoding": ...})
        raise InputError(Message(f"The text is not valid {encoding}.", upload.name, remedies=[remedy])) from None
    check_size(upload.name, len(data), "is, as UTF-8,")
    return data


def _mixed_as_utf8(upload: Upload, report: ImportReport) -> bytes | None:
    """UTF-8 with a few bytes of a Western code page in it, as when two files are joined. None for any other text."""
    valid = upload.data.decode(errors="ignore")
    strays = len(upload.data) - len(valid.encode())
    # Only letters among plain ones count: two bytes of a Chinese character can be an accented letter by chance.
    accents = re.findall("(?<=[A-Za-z])[\xa0-\u017f]|[\xa0-\u017f](?=[a-z])", valid[:_CHUNK])
    if not 0 < strays <= _MOST_STRAY_BYTES:
        return None
    text, stray = upload.data.decode(errors="surrogateescape"), re.compile("[\udc80-\udcff]")
    if len(stray.findall(text[:_CHUNK])) >= len(accents):
        return None
    report.note(
        Message("Some bytes are not UTF-8 like the rest, and were read as cp1252. Check the names.", upload.name)
    )
    return stray.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text).encode()


def _code_page(upload: Upload, report: ImportReport) -> str:
    """The likeliest code page, reported as a guess. If none is clearly best, the file is refused with a question."""
    pages, is_clear = code_pages.candidates(upload.data)
    words = code_pages.sample(upload.data)
    # The words on which the likeliest readings disagree come first.
    words.sort(key=lambda word: len({word.decode(page, "replace") for page in pages[:2]}), reverse=True)
    shown = {page: b" ".join(words[:3]).decode(page, "replace")[:40] for page in pages}
    answers = [Remedy(f"{page}: {text}", {"encoding": page}) for page, text in shown.items()]
    if is_clear:
        message = f'The text is not UTF-8 and was read as {pages[0]} ("{shown[pages[0]]}").'
        report.guess(Message(message, upload.name), *answers, Remedy("another encoding", {"encoding": ...}))
    else:
        report.ask(Message("The text is not UTF-8, and its names can be read in several ways.", upload.name), *answers)
        raise InputError(report.faults.pop())
    return pages[0]

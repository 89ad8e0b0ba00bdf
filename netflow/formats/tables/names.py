"""Node names: checking and numbering them, and pointing out the ones that are probably typing slips."""

import difflib
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netflow.formats.report import ImportReport
from netflow.formats.tables import cells
from netflow.formats.tables.cells import Cells
from netflow.formats.tables.numerals import DASHES, MISSING
from netflow.formats.tables.reading import TableReading
from netflow.model.vector import Indices

_MOST_DIGITS = 8
_MOST_COMPARED = 2_000
_MOST_POINTED_OUT = 10
_SCIENTIFIC = r"^[0-9]([.,][0-9]{1,30})?[eE]\+[0-3][0-9]$"
_NO_NAMES = DASHES | MISSING - {"na", "nil"}


def checked(reading: TableReading, fields: tuple[str, ...]) -> TableReading:
    """Refuse spreadsheet errors in these columns of names, and write out the ids that were saved like 1E+00."""
    for field in (field for field in fields if field in reading):
        column = reading[field]
        data = cells.raw(column)
        if data.isdigit():
            continue
        if any(sign in data for sign in (b"#", b"=", b"Err:")):
            _reject_errors(reading, field)
        if b"+" in data:
            reading = _with_whole_ids(reading, field)
        if (absent := cells.among(pc.ascii_lower(column), cells.of(_NO_NAMES))).any():
            written = cells.text(column, int(absent.argmax()))
            reading.mention(absent, field, f'"{written}" was read as a name. If the name is missing, fill it in.')
    return reading


def _reject_errors(reading: TableReading, field: str) -> None:
    distinct, codes = cells.coded(reading[field])
    errors = np.array([cells.is_error(name) for name in cells.texts(distinct)], dtype=bool)[codes]
    reading.reject(errors, field, lambda row: cells.error_complaint(cells.text(reading[field], row)))


def _with_whole_ids(reading: TableReading, field: str) -> TableReading:
    distinct, codes = cells.coded(reading[field])
    found, rounded = cells.texts(distinct), np.zeros(len(distinct), dtype=bool)
    changed = rounded.copy()
    for place in np.flatnonzero(cells.numpy(pc.match_substring_regex(distinct, _SCIENTIFIC))):
        value = Decimal(found[place].replace(",", "."))
        if value == int(value):
            found[place], changed[place] = str(int(value)), True
            rounded[place] = int(value.as_tuple().exponent) > 0
    for rows, harmless in (((changed & ~rounded)[codes], True), (rounded[codes], False)):
        if rows.any():
            row = int(rows.argmax())
            message = f'"{cells.text(reading[field], row)}" was read as the name {found[codes[row]]}.'
            warning = "" if harmless else " If digits were lost, different nodes are now one: save the ids as text."
            reading.mention(rows, field, message + warning, harmless=harmless)
    return reading.rewritten(field, cells.take(cells.of(found), codes))


def number(listed: Cells, tails: Cells, heads: Cells) -> tuple[Cells, Indices, Indices, Indices]:
    """The names, and each cell's place among them. Listed nodes come first, then arc ends as they appear."""
    column = cells.join([listed, tails, heads])
    codes, count, arcs = _codes(column), len(listed), len(tails)
    turns = np.arange(len(codes), dtype=np.int32)
    turns[count:] = count + np.arange(2 * arcs, dtype=np.int32).reshape(arcs, 2).T.ravel()
    first = np.full(int(codes.max(initial=0)) + 1, len(codes), dtype=np.int32)
    np.minimum.at(first, codes, turns)
    rows = np.flatnonzero(first[codes] == turns)
    rows = rows[np.argsort(turns[rows], kind="stable")]
    places = np.zeros(len(first), dtype=np.int64)
    places[codes[rows]] = np.arange(len(rows))
    of_listed, of_tails, of_heads = np.split(places[codes], [count, count + arcs])
    return cells.take(column, rows), of_listed, of_tails, of_heads


def _codes(names: Cells) -> Indices:
    """A small number for each name. Names that are such numbers already need no hashing, which is the slow part."""
    size = cells.lengths(names)
    if cells.raw(names).isdigit() and 0 < size.min() <= size.max() <= _MOST_DIGITS:
        numbers = cells.numpy(names.cast(pa.int64()))
        unpadded = numbers >= np.array([0, 0, *(10**power for power in range(1, _MOST_DIGITS))])[size]
        if unpadded.all() and numbers.max() <= 4 * len(names):
            return numbers
    return cells.coded(names)[1]


def _simplified(names: Cells) -> Cells:
    """Without case, blanks, underscores, leading zeros and a final ".0", so that lookalikes become equal."""
    data = cells.raw(names)
    if not data.isascii():
        names = cells.of(unicodedata.normalize("NFKC", name) for name in cells.texts(names))
        names = pc.replace_substring(names, "\u200b", "")
    if b"." in data:
        names = pc.replace_substring_regex(names, r"\.0*$", "")
    for blank in (b" ", b"\t", b"\n", b"_"):
        names = cells.without(names, blank)[0]
    return pc.utf8_lower(pc.ascii_ltrim(names, "0#"))


def lookalike_of(name: str, names: Sequence[str]) -> str | None:
    """Another of the names that differs from this one only in how it is written."""
    known = cells.of(names)
    alike = cells.take(known, cells.among(_simplified(known), _simplified(cells.of([name]))))
    return next((other for other in cells.texts(alike) if other != name), None)


def lookalike_warning(first: str, second: str) -> str:
    return f'"{first}" and "{second}" are read as two nodes. If they are one, spell them the same way.'


def note_lookalikes(names: Cells, report: ImportReport) -> None:
    simplified, codes = cells.coded(_simplified(names))
    if len(simplified) == len(names):
        return
    repeated = np.flatnonzero(np.bincount(codes) > 1)
    for code in repeated[:_MOST_POINTED_OUT]:
        first, second, *_ = cells.texts(cells.take(names, codes == code))
        report.note(lookalike_warning(first, second))
    if len(repeated) > _MOST_POINTED_OUT:
        more = len(repeated) - _MOST_POINTED_OUT
        report.note(f"{more:,} more names differ from another only in how they are written.")


class NameSuggester:
    """Finds the known name that an unknown one was probably meant to be. Only the first few are looked up."""

    def __init__(self, known: Cells) -> None:
        self._known = known
        self._tries = 0

    def complaint(self, names: Cells, alternative: str, row: int) -> str:
        name = cells.text(names, row)
        self._tries += 1
        nearest = self._nearest(name) if self._tries <= _MOST_POINTED_OUT * 2 else None
        remedy = f'Did you mean "{nearest}"? Correct the name' if nearest else "Use a name from the arcs"
        return f'Node "{name}" is on no arc. {remedy}{alternative}.'

    def _nearest(self, name: str) -> str | None:
        if self._tries == 1:
            self._simplified = _simplified(self._known)
        if (alike := cells.among(self._simplified, _simplified(cells.of([name])))).any():
            return cells.text(self._known, int(alike.argmax()))
        pool = self._known
        if len(pool) > _MOST_COMPARED:
            pool = cells.take(pool, cells.numpy(pc.starts_with(pool, name[:3])))[:_MOST_COMPARED]
        by_lower = {known.lower()[:80]: known for known in cells.texts(pool)}
        return next((by_lower[near] for near in difflib.get_close_matches(name.lower()[:80], by_lower, 1)), None)

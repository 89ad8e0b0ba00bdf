"""Recognising text that is no table: prose, or a list of numbers in some program's own format."""

import re
from collections import Counter
from itertools import pairwise

_SAMPLE_BYTES = 2**16
_SAMPLE_LINES = 400
_NUMBER = re.compile(r"[-+]?(\d++\.?+\d*+|\.\d++)([eE][-+]?\d++)?")
_SEPARATOR = re.compile(r"[\t|]|[,;](?=[^\s\"')])|(?<=[^\s.:!?)])  +")
"""In a sentence, a space follows a comma, and a wide gap only follows a stop."""
_WORDS_OF_A_SENTENCE = 6
_LONG_TEXT_LINES = 40


def kind_of(data: bytes) -> str | None:
    """What the text is, to complete "This is ...", or None if it may be a table."""
    lines = data[:_SAMPLE_BYTES].decode(errors="ignore").split("\n")
    lines = lines[:-1] if len(data) > _SAMPLE_BYTES and len(lines) > 1 else lines
    lines = [line.strip() for line in lines if line.strip() and not line.lstrip().startswith("#")][:_SAMPLE_LINES]
    if _is_list_of_numbers([line.split() for line in lines]):
        return "a list of numbers in an unknown format"
    return "running text" if _is_prose(lines) else None


def _is_list_of_numbers(rows: list[list[str]]) -> bool:
    """In a table without a header, each row has two ends, and leaves off at most two values.

    The first and the last row may hold something else, such as the number of nodes.
    """
    words = [word for row in rows for word in row]
    if len(rows) < 3 or not all(map(_is_number, rows[0])):
        return False
    if sum(not _is_number(word) for word in words) * 10 > len(words):
        return False
    widths = [len(row) for row in rows[1:-1]]
    return widths.count(1) > 1 or max(widths) - min(widths) > 2


def _is_prose(lines: list[str]) -> bool:
    """Most of it is in sentences, which commas don't cut into even columns, and it holds no rows of a table."""
    in_sentences = sum(len(line) for line in lines if _is_sentence(line))
    cuts = Counter(len(re.findall("[,;]", line)) for line in lines if not line.endswith("."))
    is_even = any(count and rows > 1 and rows * 5 >= len(lines) * 4 for count, rows in cuts.items())
    pairs = list(map(_are_rows, pairwise(lines)))
    # In a long text, two lines may be alike by chance.
    has_table = any(map(all, pairwise(pairs))) if len(lines) > _LONG_TEXT_LINES else any(pairs)
    return in_sentences * 2 > sum(map(len, lines)) and not is_even and not has_table


def _is_sentence(line: str) -> bool:
    words = line.split()
    is_wordy = sum(any(map(str.isdigit, word)) for word in words) * 4 <= len(words)
    return len(words) >= _WORDS_OF_A_SENTENCE and is_wordy and not _SEPARATOR.search(re.sub(r"\d,\d", "", line))


def _are_rows(pair: tuple[str, str]) -> bool:
    """Whether the lines have the same number of cells. Cells parted by single spaces count only if some are numbers."""
    upper, lower = pair
    if len(_SEPARATOR.findall(upper)) == len(_SEPARATOR.findall(lower)) > 0:
        return not (_is_sentence(upper) or _is_sentence(lower))
    above, below = (line.split(", ") if ", " in upper else line.split() for line in pair)
    is_ended = upper.endswith(".") or lower.endswith(".")
    return len(above) == len(below) > 2 and not is_ended and sum(map(_is_number, below)) * 4 >= len(below)


def _is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))

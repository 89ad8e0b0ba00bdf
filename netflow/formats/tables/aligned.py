"""Text whose columns are set apart by spaces, as typed by hand or printed by a program."""

import io
import re
from collections import Counter
from collections.abc import Iterator

from netflow.formats.sources import refusal
from netflow.formats.tables import cells
from netflow.formats.tables.vocabulary import field_of, is_header

_WORD = re.compile(r'"[^"]*"|\S+')
_PHRASE = re.compile(r'"[^"]*"|\S+(?: \S+)*')
_RULE = re.compile(r"[-=+_\s]*")
_SAMPLE = 200
_LONGEST_LINE = 2**20


def rows(name: str, text: str) -> Iterator[tuple[int, list[str]]]:
    """Each numbered line as cells. A header after an empty line starts a table with columns of its own."""
    block: list[tuple[int, str]] = []
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > _LONGEST_LINE:
            cells.check_shape(name, 1, len(line))
        if _RULE.fullmatch(line):
            continue
        if block and number > block[-1][0] + 1 and is_header(line.split()):
            yield from _table(name, block)
            block = []
        block.append((number, line.rstrip().expandtabs()))
    yield from _table(name, block)


def _table(name: str, block: list[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    if not block:
        return
    top, header = _header([line for _, line in block[:_SAMPLE]])
    yield from ((number, [line]) for number, line in block[:top])
    spans = [match.span() for match in header]
    names = [match[0].strip('"') for match in header]
    below = [line for _, line in block[top + 1 : top + _SAMPLE]]
    if below and _has_row_labels(block[top][1], len(names), below):
        spans, names = [(0, max(spans[0][0] - 1, 1)), *spans], ["", *names]
    yield block[top][0], names
    for number, line in block[top + 1 :]:
        yield number, [cell.strip('"') for cell in _split(name, number, line, spans)]


def _header(lines: list[str]) -> tuple[int, list[re.Match[str]]]:
    """The header's line and its cells. Single spaces are inside cells only if wider gaps explain the table."""
    counts = {pattern: [len(pattern.findall(line)) for line in lines] for pattern in (_PHRASE, _WORD)}
    usual = {pattern: Counter(reversed(found)).most_common(1)[0][0] for pattern, found in counts.items()}
    full = [top for top, count in enumerate(counts[_WORD]) if count > 1 and count >= min(usual.values()) - 1]
    known = [top for top in full if is_header(_PHRASE.findall(lines[top])) or is_header(lines[top].split())]
    spaced = [top for top in full if counts[_PHRASE][top] > 1]
    close = [top for top in full if abs(counts[_WORD][top] - usual[_WORD]) <= 1]
    top = next(iter([top for top in known if top in spaced or top in close] or spaced or close or full), 0)
    phrases, words = counts[_PHRASE][top], counts[_WORD][top]
    by_words = counts[_WORD][top + 1 :].count(words) + counts[_WORD][top + 1 :].count(words + 1)
    by_phrases = max(counts[pattern][top + 1 :].count(phrases) for pattern in counts)
    pattern = _PHRASE if phrases > 1 and by_phrases >= by_words else _WORD
    return top, list(pattern.finditer(lines[top]))


def _has_row_labels(header: str, width: int, lines: list[str]) -> bool:
    """Whether the rows start with a column that has no header: an index, or a matrix with an empty corner."""
    indent = len(header) - len(header.lstrip())
    if indent and all(len(line) - len(line.lstrip()) + len(line.split()[0]) < indent for line in lines):
        return True
    longer = sum(len(_WORD.findall(line)) == width + 1 and len(_PHRASE.findall(line)) != width for line in lines)
    return field_of(header.split()[0]) not in ("from", "to", "node", "commodity") and longer * 2 > len(lines)


def _split(name: str, number: int, line: str, spans: list[tuple[int, int]]) -> list[str]:
    if line.lstrip().startswith("#"):
        return [line.strip()]
    words, phrases = _WORD.findall(line), _PHRASE.findall(line)
    if len(phrases) == len(spans):
        return phrases
    if len(phrases) == 1 and len(words) <= len(spans):
        return words
    placed: list[list[str]] = [[] for _ in spans]
    for match in _WORD.finditer(line):
        overlaps = [min(stop, match.end()) - max(start, match.start()) for start, stop in spans]
        placed[overlaps.index(max(overlaps))].append(match[0])
    # A name of two words beside an empty cell has as many words as a full row, but one wide gap fewer.
    if len(words) == len(spans) and [" ".join(cell) for cell in placed if cell] != phrases:
        return words
    if len(phrases) == 1 and not all(placed):
        if not any(word[0].isdigit() for word in words[-1:]):
            return phrases
        remedy = "Put names that hold spaces in quotation marks, or separate the cells with commas."
        raise refusal(name, f"The row has {len(words)} cells for {len(spans)} columns. {remedy}", number)
    return [" ".join(cell) for cell in placed]

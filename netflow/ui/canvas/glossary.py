"""The terms that the player explains. They are read from the manual's glossary, so that there is only one list."""

import re
from functools import cache

from netflow.samples import APP_FOLDER

_UNMARKED_SECTION = "Other words"
_ROW = re.compile(r"^\|(.+?)(?<!\\)\|(.+?)(?<!\\)\|", re.MULTILINE)
_ITALIC = re.compile(r"(?<!\*)\*([^*]+)\*(?!\*)")

Entry = tuple[list[str], str]
"""The words of one row, and their meaning in plain text."""


@cache
def entries() -> list[Entry]:
    return parse((APP_FOLDER / "docs" / "glossary.md").read_text(encoding="utf-8"))


def parse(markdown: str) -> list[Entry]:
    """A row's words are those of its first cell, and any that its meaning puts in italics."""
    found = []
    for section in re.split(r"^## ", markdown, flags=re.MULTILINE)[1:]:
        if section.startswith(_UNMARKED_SECTION):
            continue
        for first, meaning in _ROW.findall(section):
            if first.strip(" -:") not in ("", "Word"):
                words = [*re.split(r"[,()]", first), *_ITALIC.findall(meaning)]
                found.append((list(filter(None, map(_plain, words))), _plain(meaning)))
    return found


def _plain(markdown: str) -> str:
    return re.sub(r"[`*\\]", "", re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", markdown)).strip()

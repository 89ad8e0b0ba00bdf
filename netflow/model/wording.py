"""Small pieces of English that messages share."""

from collections.abc import Sequence


def listed(names: Sequence[str], most: int = 5, joined_by: str = "and", rest: str = "more") -> str:
    """``a``, ``a and b``, ``a, b and c``, or the first few and a count of the rest."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} {rest}"]
    return f" {joined_by} ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"

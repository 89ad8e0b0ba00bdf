"""Random choices that are the same on every machine and in every version of Python."""

import hashlib
from collections.abc import Sequence
from itertools import count
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Random numbers from SHA-256 of the seed and a counter, since ``random`` may change between Python versions."""

    def __init__(self, seed: str) -> None:
        self._seed, self._throws = seed, count()

    def between(self, least: int, most: int) -> int:
        """A whole number from ``least`` to ``most``, both included."""
        digest = hashlib.sha256(f"{self._seed} {next(self._throws)}".encode()).digest()
        return least + int.from_bytes(digest[:8], "big") % (most - least + 1)

    def pick(self, items: Sequence[T]) -> T:
        return items[self.between(0, len(items) - 1)]

    def some(self, items: Sequence[T], number: int) -> list[T]:
        """That many different items, in random order."""
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(number)]

    def parts(self, total: int, number: int) -> list[int]:
        """Positive whole numbers that add up to the total."""
        cuts = [0, *sorted(self.some(range(1, total), number - 1)), total]
        return [cuts[at + 1] - cuts[at] for at in range(number)]

"""A column of exact numbers that is as fast as NumPy while the numbers allow it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from netflow.model.numbers import UNLIMITED, Number, divide, plain

Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.int64]

_ROOM = 2**62
_LARGEST_SCALE = 10**120


def indices(values: Iterable[int]) -> Indices:
    return np.fromiter(values, dtype=np.int64)


def grouped(*columns: Indices) -> tuple[Indices, Indices]:
    """Groups the rows that agree in every column, none of which is negative. Groups are numbered in sorted order.

    Returns each row's group, and one row of each group.

    >>> [part.tolist() for part in grouped(indices([7, 2, 7]), indices([0, 1, 0]))]
    [[1, 0, 1], [1, 2]]
    """
    keys, span = np.zeros(len(columns[0]), dtype=np.int64), 1
    for column in columns:
        if (width := int(column.max(initial=0)) + 1) * span >= _ROOM:
            keys, span = np.unique(keys, return_inverse=True)[1], len(keys)
        if width > 1:
            keys, span = keys * width + column, span * width
    if span > 8 * len(keys):
        keys, span = np.unique(keys, return_inverse=True)[1], len(keys)
    member = np.full(span, -1)
    member[keys] = np.arange(len(keys))
    return (np.cumsum(member >= 0) - 1)[keys], member[member >= 0]


class Vector(Sequence[Number]):
    """An immutable sequence whose item ``i`` is ``values[i] / scale``, or UNLIMITED where ``unlimited[i]``.

    ``values`` is int64 where that is safe. An operation that could overflow moves to Python's own numbers first,
    so results are exact whatever their size. Only ``Vector.approximate`` brings floats in.

    >>> list(Vector.of([Fraction(1, 10), 2, UNLIMITED]) + 1)
    [Fraction(11, 10), 3, inf]
    """

    def __init__(self, values: NDArray[Any], scale: int = 1, unlimited: Mask | None = None) -> None:
        self.unlimited: Mask = np.zeros(len(values), dtype=bool) if unlimited is None else unlimited
        self.bounded = unlimited is None or not np.count_nonzero(unlimited)
        self.values = values if self.bounded else np.where(self.unlimited, 0, values)
        self.scale = scale

    @staticmethod
    def of(numbers: Iterable[Number]) -> Vector:
        """From ints, Fractions and UNLIMITED. Any other float makes the whole vector approximate."""
        items: list[Any] = list(numbers)
        kinds = set(map(type, items))
        unlimited = None
        if float in kinds:
            unlimited = np.array([type(item) is float and item == UNLIMITED for item in items], dtype=bool)
            if sum(type(item) is float for item in items) > unlimited.sum():
                return Vector(np.array(items, dtype=float), 1, unlimited)
            items = [0 if type(item) is float else item for item in items]
        scale = 1
        if Fraction in kinds:
            for denominator in {item.denominator for item in items}:
                if (scale := math.lcm(scale, denominator)) > _LARGEST_SCALE:
                    return Vector(np.array(items, dtype=object), 1, unlimited)
            items = [item.numerator * (scale // item.denominator) for item in items]
        narrow = not items or max(max(items), -min(items)) < _ROOM
        return Vector(np.array(items, dtype=np.int64 if narrow else object), scale, unlimited)

    @staticmethod
    def full(length: int, value: Number = 0) -> Vector:
        if type(value) is int and abs(value) < _ROOM:
            return Vector(np.full(length, value, dtype=np.int64))
        return Vector.of([value]).take(np.zeros(length, dtype=np.int64))

    @staticmethod
    def approximate(values: Iterable[float] | NDArray[Any]) -> Vector:
        return Vector(np.array(values, dtype=float))

    @staticmethod
    def join(*parts: Vector) -> Vector:
        if len(parts) == 1:
            return parts[0]
        arrays, scale = _aligned(*parts)
        return Vector(np.concatenate(arrays), scale, np.concatenate([part.unlimited for part in parts]))

    @property
    def is_exact(self) -> bool:
        return self.values.dtype.kind != "f"

    @cached_property
    def _size(self) -> Any:
        """The largest magnitude in ``values``."""
        if not len(values := self.values):
            return 0
        size = max(values[values.argmax()], -values[values.argmin()])  # On a short array this is far quicker than max.
        return size.item() if isinstance(size, np.generic) else size

    def _roomy(self, factor: Any) -> NDArray[Any]:
        """``values``, in a type that can hold them times ``factor``."""
        overflows = self.values.dtype.kind == "i" and max(self._size, 1) * abs(factor) >= _ROOM
        return self.values.astype(object) if overflows else self.values

    def __len__(self) -> int:
        return len(self.values)

    @overload
    def __getitem__(self, index: int) -> Number: ...
    @overload
    def __getitem__(self, index: slice) -> Vector: ...
    def __getitem__(self, index: int | slice) -> Number | Vector:
        if isinstance(index, slice):
            return Vector(self.values[index], self.scale, self.unlimited[index])
        return UNLIMITED if self.unlimited[index] else divide(self.values.item(index), self.scale)

    def __iter__(self) -> Iterator[Number]:
        items: list[Number] = self.values.tolist()
        if self.scale != 1 or self.values.dtype == object:
            quotients = {item: divide(item, self.scale) for item in set(items)}
            items = [quotients[item] for item in items]
        for index in np.flatnonzero(self.unlimited).tolist():
            items[index] = UNLIMITED
        return iter(items)

    def __repr__(self) -> str:
        return f"Vector({list(self[:20])}{', ...' if len(self) > 20 else ''})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vector):
            return isinstance(other, list | tuple) and list(self) == list(other)
        return len(self) == len(other) and not self._compared(other, np.not_equal).any()

    def __hash__(self) -> int:
        return hash(len(self))

    def take(self, chosen: Indices | Mask) -> Vector:
        return Vector(self.values[chosen], self.scale, None if self.bounded else self.unlimited[chosen])

    def where(self, keep: Mask, otherwise: Vector | Number = 0) -> Vector:
        other = _vector(otherwise)
        (mine, theirs), scale = _aligned(self, other)
        unlimited = None if self.bounded and other.bounded else np.where(keep, self.unlimited, other.unlimited)
        return Vector(np.where(keep, mine, theirs), scale, unlimited)

    def finite(self) -> Vector:
        """With 0 in place of UNLIMITED."""
        return Vector(self.values, self.scale)

    def nonzero(self) -> Mask:
        return np.asarray(self.values != 0, dtype=bool) | self.unlimited

    def fractional(self) -> Mask:
        """The items that are neither whole nor UNLIMITED."""
        return np.asarray(self.values % self.scale != 0, dtype=bool)

    def any(self) -> bool:
        return not self.bounded or bool(np.count_nonzero(self.values))

    def floats(self) -> NDArray[np.float64]:
        values = self.values if self.scale < 2**53 else self.values.astype(object)
        floats = np.asarray(values / self.scale, dtype=float)
        return floats if self.bounded else np.where(self.unlimited, np.inf, floats)

    def plain(self) -> list[int | float]:
        """The nearest ints and floats, for JSON, charts and DataFrames."""
        whole = self.scale == 1 and self.values.dtype.kind == "i"
        return list(self) if whole else [plain(item) for item in self]  # type: ignore[arg-type]

    def integers(self, scale: int) -> Indices | None:
        """The finite items times ``scale``, a multiple of ``self.scale``; None if int64 can't hold them."""
        if not self.is_exact or self._size * (factor := scale // self.scale if self._size else 1) >= _ROOM:
            return None
        narrow = self.values.astype(np.int64)
        return narrow * factor if self.values.dtype != object or np.array_equal(narrow, self.values) else None

    def numerators(self, scale: int) -> Vector:
        """The items times ``scale``, a multiple of ``self.scale``, however large that makes them."""
        factor = scale // self.scale
        return Vector(self.values if factor == 1 else self._roomy(factor) * factor, 1, self.unlimited)

    def in_full(self) -> Vector:
        """Each float as the binary fraction that it is. An exact vector stays as it is."""
        if self.is_exact:
            return self
        mantissas, exponents = np.frexp(self.values)
        lowest = int(exponents.min(initial=0))
        values = np.ldexp(mantissas, 53).astype(np.int64).astype(object) << (exponents - lowest).astype(object)
        return Vector(values, 2 ** (53 - lowest), self.unlimited)

    def narrowed(self) -> Vector:
        """The same numbers, back in int64 if they fit."""
        narrow = self.integers(self.scale)
        return self if narrow is None else Vector(narrow, self.scale, self.unlimited)

    def largest(self) -> Number:
        """The largest finite magnitude."""
        return divide(self._size, self.scale)

    def sum(self) -> Number:
        if not self.bounded:
            return UNLIMITED
        total = self._roomy(len(self)).sum()
        return divide(total.item() if isinstance(total, np.generic) else total, self.scale)

    def sum_by(self, groups: Indices, count: int) -> Vector:
        """Item ``g`` of the result adds up the items whose group is ``g``."""
        may_overflow = self.values.dtype.kind == "i" and self._size * len(self) >= _ROOM
        values = self._roomy(int(np.bincount(groups).max())) if may_overflow else self.values
        totals = np.zeros(count, dtype=values.dtype)
        np.add.at(totals, groups, values)
        unlimited = None if self.bounded else np.bincount(groups[self.unlimited], minlength=count) > 0
        return Vector(totals, self.scale, unlimited)

    def min_by(self, groups: Indices, count: int) -> Vector:
        """Item ``g`` of the result is the least of the items whose group is ``g``, or UNLIMITED if there is none."""
        groups, values = groups[~self.unlimited], self.values[~self.unlimited]
        least = np.zeros(count, dtype=values.dtype)
        least[groups] = values
        np.minimum.at(least, groups, values)
        return Vector(least, self.scale, np.bincount(groups, minlength=count) == 0)

    def without_noise(self, *terms: Vector) -> Vector:
        """For display: with 0 where a float is only the rounding error of the terms that it was worked out from."""
        if self.is_exact:
            return self
        size = sum(np.abs(term.finite().floats()) for term in terms) + np.zeros(len(self))
        return self.where(np.abs(self.floats()) > 1e-7 * size + 1e-13 * size.max(initial=0))

    def dot(self, other: Vector) -> Number:
        """The sum of products, in which nothing times UNLIMITED is nothing."""
        both = self.nonzero() & other.nonzero()
        return (self.take(both) * other.take(both)).sum()

    def __neg__(self) -> Vector:
        if not self.bounded:
            raise ArithmeticError("a vector can't hold minus infinity")
        return Vector(-self.values, self.scale)

    def __abs__(self) -> Vector:
        return Vector(np.abs(self.values), self.scale, self.unlimited)

    def __add__(self, other: Vector | Number) -> Vector:
        other = _vector(other)
        (mine, theirs), scale = _aligned(self, other)
        total = Vector(
            mine + theirs, scale, None if self.bounded and other.bounded else self.unlimited | other.unlimited
        )
        return total if (roomy := total._roomy(1)) is total.values else Vector(roomy, scale, total.unlimited)

    def __sub__(self, other: Vector | Number) -> Vector:
        return self + -_vector(other)

    def __mul__(self, other: Vector | Number) -> Vector:
        """Item by item. UNLIMITED may only meet positive numbers."""
        other = _vector(other)
        unlimited = self.unlimited | other.unlimited
        if unlimited.any() and (unlimited & ~((self > 0) & (other > 0))).any():
            raise ArithmeticError("infinity times a number that is not positive")
        if not (self.is_exact and other.is_exact):
            return Vector(self.finite().floats() * other.finite().floats(), 1, unlimited)
        return Vector(self._roomy(other._size) * other.values, self.scale * other.scale, unlimited)

    def _compared(self, other: Vector | Number, relation: Callable[[Any, Any], Mask]) -> Mask:
        if type(other) is int and other == 0:
            holds = relation(self.values, 0)
            return holds if self.bounded else np.where(self.unlimited, relation(1, 0), holds)
        other = _vector(other)
        holds = relation(*_aligned(self, other)[0])
        if self.bounded and other.bounded:
            return holds
        return np.where(self.unlimited | other.unlimited, relation(self.unlimited, other.unlimited), holds)

    def __lt__(self, other: Vector | Number) -> Mask:
        return self._compared(other, np.less)

    def __le__(self, other: Vector | Number) -> Mask:
        return self._compared(other, np.less_equal)

    def __gt__(self, other: Vector | Number) -> Mask:
        return self._compared(other, np.greater)

    def __ge__(self, other: Vector | Number) -> Mask:
        return self._compared(other, np.greater_equal)


def _vector(value: Vector | Number) -> Vector:
    """A single number becomes a vector of one, which NumPy broadcasts."""
    return value if isinstance(value, Vector) else Vector.full(1, value)


def _aligned(*vectors: Vector) -> tuple[list[NDArray[Any]], int]:
    """The vectors' values over one common scale."""
    if not all(vector.is_exact for vector in vectors):
        return [vector.finite().floats() for vector in vectors], 1
    scale = math.lcm(*(vector.scale for vector in vectors))
    factors = [scale // vector.scale for vector in vectors]
    return [v.values if f == 1 else v._roomy(f) * f for v, f in zip(vectors, factors, strict=True)], scale

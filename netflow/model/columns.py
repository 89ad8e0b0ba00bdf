"""The node and arc tables, stored by column. Indexing or iterating one gives its rows."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from netflow.model.fields import ARC_FIELDS, NODE_FIELDS, Column, Field, Kind, join, take
from netflow.model.labels import LabelColumns
from netflow.model.rows import Arc, Node, Role
from netflow.model.vector import Indices, Mask, Vector, indices


class _Columns:
    """What the node and arc tables share: between ``names`` and ``labels``, each dataclass field is a column."""

    labels: LabelColumns

    def __len__(self) -> int:
        raise NotImplementedError

    def _columns(self) -> dict[str, Any]:
        return {column.name: getattr(self, column.name) for column in dataclasses.fields(self)[1:-1]}  # type: ignore[arg-type]

    def _taken(self, chosen: Indices | Mask) -> dict[str, Any]:
        columns = {name: take(column, chosen) for name, column in self._columns().items()}
        return columns | {"labels": self.labels.take(chosen)}

    def _joined(self, other: Self) -> dict[str, Any]:
        columns = {name: join(column, getattr(other, name)) for name, column in self._columns().items()}
        return columns | {"labels": LabelColumns.join([(self.labels, len(self)), (other.labels, len(other))])}

    def values(self, field: Field) -> list[Any]:
        """By row: the field's value, as ``Node`` or ``Arc`` holds it."""
        return field.values(getattr(self, field.attribute))

    def given(self, field: Field) -> Mask:
        """By row: whether the field has another value than its default."""
        return field.given(getattr(self, field.attribute))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(mine, theirs, equal_nan=True) if isinstance(mine, np.ndarray) else mine == theirs
            for name in ("names", "labels", *self._columns())
            for mine, theirs in [(getattr(self, name), getattr(other, name))]
        )


def _with_defaults(columns: dict[str, Any], table: Iterable[Field], length: int) -> dict[str, Any]:
    """Fields with the same default share one column of it."""
    blanks: dict[object, Column] = {}
    for field in table:
        if field.attribute not in columns and field.kind is not Kind.ROLE:
            if (key := (field.kind, field.default)) not in blanks:
                blanks[key] = field.blank(length)
            columns[field.attribute] = blanks[key]
    return columns


@dataclass(frozen=True, eq=False)
class NodeTable(_Columns):
    names: tuple[str, ...]
    supply: Vector
    is_source: Mask
    is_sink: Mask
    storage: Vector
    holding_cost: Vector
    x: NDArray[np.float64]
    """NaN where the node has no position."""
    y: NDArray[np.float64]
    capacity: Vector
    cost: Vector
    cost2: Vector
    fixed_cost: Vector
    open: Indices
    """1 for yes, 0 for no, and -1 where the solver chooses."""
    single_source: Mask
    penalty: Vector
    """UNLIMITED where the demand must be met."""
    labels: LabelColumns = dataclasses.field(default_factory=LabelColumns)

    @classmethod
    def of(cls, names: Iterable[str], **columns: Any) -> Self:
        """A table with the given columns, and defaults in the rest."""
        names = tuple(names)
        nobody = np.zeros(len(names), dtype=bool)
        return cls(names, **_with_defaults({"is_source": nobody, "is_sink": nobody} | columns, NODE_FIELDS, len(names)))

    def take(self, chosen: Indices | Mask) -> Self:
        """The chosen rows, in the order given."""
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return type(self)(tuple(self.names[node] for node in rows.tolist()), **self._taken(rows))

    def followed_by(self, other: Self) -> Self:
        """The rows of both tables."""
        return type(self)(self.names + other.names, **self._joined(other))

    @property
    def role(self) -> NDArray[np.object_]:
        """By node: a Role, or None."""
        return np.array([None, Role.SOURCE, Role.SINK], dtype=object)[np.where(self.is_source, 1, 2 * self.is_sink)]

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, node: int) -> Node:
        return next(iter(self.take(indices([node]))))

    def __iter__(self) -> Iterator[Node]:
        return map(Node, self.names, *map(self.values, NODE_FIELDS), self.labels.rows(len(self)))


@dataclass(frozen=True, eq=False)
class ArcTable(_Columns):
    names: tuple[str, ...] = dataclasses.field(repr=False)
    """The node table's names, which ``tail`` and ``head`` index."""
    tail: Indices
    head: Indices
    capacity: Vector
    lower: Vector
    cost: Vector
    cost2: Vector
    ratio: Vector
    mix: Vector
    transit_time: Indices
    period: Indices
    """EVERY_PERIOD where the arc always exists."""
    undirected: Mask
    yield_: Vector
    per_unit: Vector
    fixed_cost: Vector
    labels: LabelColumns = dataclasses.field(default_factory=LabelColumns)

    @classmethod
    def of(cls, names: tuple[str, ...], tail: Indices, head: Indices, **columns: Any) -> Self:
        """A table with the given columns, and defaults in the rest."""
        return cls(names, tail, head, **_with_defaults(columns, ARC_FIELDS, len(tail)))

    def take(self, chosen: Indices | Mask) -> Self:
        """The chosen rows, in the order given."""
        return type(self)(self.names, **self._taken(chosen))

    def followed_by(self, other: Self) -> Self:
        """The rows of both tables. They must be over the same nodes, though the other may have more at the end."""
        return type(self)(other.names, **self._joined(other))

    def label(self, arc: int) -> str:
        return f"{self.names[self.tail[arc]]} {'–' if self.undirected[arc] else '→'} {self.names[self.head[arc]]}"

    def __len__(self) -> int:
        return len(self.tail)

    def __getitem__(self, arc: int) -> Arc:
        return next(iter(self.take(indices([arc]))))

    def __iter__(self) -> Iterator[Arc]:
        ends = ([self.names[node] for node in end.tolist()] for end in (self.tail, self.head))
        return map(Arc, *ends, *map(self.values, ARC_FIELDS), self.labels.rows(len(self)))

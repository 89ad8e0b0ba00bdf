"""Labels: the columns of a node or arc table that are no field, such as Mode or Region. They are kept as text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from netflow.model import limits
from netflow.model.errors import LimitError
from netflow.model.vector import Indices, Mask

Texts: TypeAlias = NDArray[np.object_]
"""A column of str, with "" in the rows that have no value."""


class LabelColumns(Mapping[str, Texts]):
    """Header to column. A column in which no row has a value is not kept.

    >>> labels = LabelColumns.of_rows([{"Mode": "Rail"}, {}, {"Mode": "Truck", "Miles": 12}])
    >>> labels["Mode"].tolist(), list(labels.take(np.array([2])).rows(1))
    (['Rail', '', 'Truck'], [{'Mode': 'Truck', 'Miles': '12'}])
    """

    def __init__(self, columns: Mapping[str, Texts] | None = None) -> None:
        self._columns = {header: column for header, column in (columns or {}).items() if any(column)}

    @classmethod
    def of_rows(cls, rows: Sequence[Mapping[str, object]]) -> Self:
        headers = dict.fromkeys(header for row in rows for header in row)
        if len(headers) > limits.LABELS:
            raise LimitError(
                f"The rows have {len(headers):,} different labels, and the limit is {limits.LABELS}. Keep fewer."
            )
        return cls({str(header): texts([row.get(header) for row in rows]) for header in headers})

    @classmethod
    def join(cls, parts: Sequence[tuple[LabelColumns, int]]) -> Self:
        """The labels of several tables, end to end. Each comes with its number of rows."""
        headers = dict.fromkeys(header for labels, _ in parts for header in labels)
        return cls({header: np.concatenate([part.column(header, n) for part, n in parts]) for header in headers})

    def column(self, header: str, length: int) -> Texts:
        """Empty in every row if there is no such label."""
        return self[header] if header in self else np.full(length, "", dtype=object)

    def take(self, chosen: Indices | Mask) -> Self:
        return type(self)({header: column[chosen] for header, column in self.items()})

    def rows(self, length: int) -> Iterator[dict[str, str]]:
        """For each row, the labels that it has."""
        if not self:
            return ({} for _ in range(length))
        rows = zip(*self.values(), strict=True)
        return ({header: text for header, text in zip(self, row, strict=True) if text} for row in rows)

    def __getitem__(self, header: str) -> Texts:
        return self._columns[header]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Mapping)
            and self.keys() == other.keys()
            and all(np.array_equal(column, other[header]) for header, column in self.items())
        )

    def __repr__(self) -> str:
        return f"<Labels: {', '.join(self) or 'none'}>"


def texts(values: Sequence[object]) -> Texts:
    return np.array(["" if value is None else str(value) for value in values], dtype=object)

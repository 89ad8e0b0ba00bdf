"""Tables of exact numbers, and their forms for pandas and JSON."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from netflow.model.display import Displayed
from netflow.model.errors import InputError
from netflow.model.node_keys import NodeKeys, keys_to_use, with_keys
from netflow.model.numbers import Number, plain
from netflow.model.vector import Vector

if TYPE_CHECKING:
    import pandas as pd

Table: TypeAlias = Mapping[str, Sequence[Any]]
"""Columns by header. A cell is text, a number or None."""


class Tables(Displayed, ABC):
    @abstractmethod
    def tables(self) -> dict[str, Table]:
        """By name, the main one first, with exact numbers."""

    @abstractmethod
    def _node_keys(self) -> NodeKeys:
        """Those of the network that the tables describe."""

    def table_names(self) -> list[str]:
        """All that ``to_pandas`` takes."""
        return list(self.tables())

    def _table(self, name: str) -> Table:
        """One table, with exact numbers. Capitals don't matter in its name, and a space may stand for ``_``."""
        tables = self.tables()
        if (own := name_among(name, tables)) is None:
            raise InputError(f'There is no table "{name}". Choose from: {", ".join(self.table_names())}.')
        return tables[own]

    def to_pandas(self, table: str | None = None, *, labels: str = "text") -> pd.DataFrame:
        """One of ``table_names``, by default the main one, as a DataFrame with fractions as floats.

        With ``labels="original"``, nodes have the labels that they came with, such as integers, in place of text.
        """
        import pandas as pd

        found = self._table(table) if table else next(iter(self.tables().values()))
        columns = {header: plain_cells(column) for header, column in found.items()}
        return pd.DataFrame(with_keys(columns, keys_to_use(labels, self._node_keys())))


def table_key(name: str) -> str:
    return " ".join(str(name).replace("_", " ").replace("-", " ").casefold().split())


def name_among(name: str, names: Iterable[str]) -> str | None:
    return next((own for own in names if table_key(own) == table_key(name)), None)


def plain_cells(column: Sequence[Any]) -> list[Any]:
    """A column with its fractions as floats."""
    if isinstance(column, Vector):
        return column.plain()
    return [plain(cell) if isinstance(cell, Number) else cell for cell in column]


def records(table: Table) -> list[dict[str, Any]]:
    """A table as one object for each row, for JSON."""
    return [dict(zip(table, row, strict=True)) for row in zip(*map(plain_cells, table.values()), strict=True)]

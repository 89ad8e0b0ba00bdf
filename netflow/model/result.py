"""A checked answer, as the library, the command line and the pages see it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from netflow.model.answer import Proof, Rounds, Status
from netflow.model.errors import InputError
from netflow.model.labels import Labels, labels_to_use, relabelled
from netflow.model.network import Network
from netflow.model.numbers import Number, plain
from netflow.model.task import Method, Problem, Terminals
from netflow.model.trace import Trace
from netflow.model.vector import Vector

if TYPE_CHECKING:
    import pandas as pd

Table: TypeAlias = Mapping[str, Sequence[Any]]
"""Columns by header. A cell is text, a number or None."""


class Tables(ABC):
    @abstractmethod
    def tables(self) -> dict[str, Table]:
        """By name, the main one first, with exact numbers."""

    @abstractmethod
    def _node_labels(self) -> Labels:
        """Those of the network that the tables describe."""

    def to_pandas(self, table: str | None = None, *, labels: str = "text") -> pd.DataFrame:
        """One of ``tables``, by default the main one, as a DataFrame with fractions as floats.

        With ``labels="original"``, nodes have the labels that they came with, such as integers, in place of text.
        """
        import pandas as pd

        tables = self.tables()
        table = table or next(iter(tables))
        if table not in tables:
            raise InputError(f'There is no table "{table}". Choose from: {", ".join(tables)}.')
        columns = {header: plain_cells(column) for header, column in tables[table].items()}
        return pd.DataFrame(relabelled(columns, labels_to_use(labels, self._node_labels())))


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Tables):
    """Problems with more to tell extend this class, ``tables`` and ``to_dict``."""

    network: Network
    problem: Problem
    method: Method
    engine: str
    status: Status
    summary: str
    """The answer in a sentence."""
    reason: str
    """Its proof in a sentence or two."""
    verified: bool
    tolerance: float
    """The relative tolerance of the check; 0 when it was exact."""
    horizon: int | None = None
    shortest_horizon: int | None = None
    """If the horizon is too short: the shortest that works."""
    objective: Number | None = None
    flow_value: Number | None = None
    cost: Number | None = None
    flows: Vector | None = None
    """By arc, in input order; negative where an undirected arc is used backwards. None unless optimal."""
    proof_nodes: tuple[int, ...] = ()
    """Indices of the nodes that the reason speaks of."""
    proof_arcs: tuple[int, ...] = ()
    """Indices of the arcs that the reason speaks of."""
    notices: tuple[str, ...] = ()
    proof: Proof | None = None
    terminals: Terminals | None = None
    trace: Trace | None = None
    rounds: Rounds | None = None
    """The rounds of the method ``augmenting``, by what found the subgraph. None for other methods."""

    @property
    def check(self) -> str:
        """How the answer was verified, in words."""
        return f"verified to a relative tolerance of {self.tolerance:g}" if self.tolerance else "verified exactly"

    def loads(self) -> Vector:
        """By arc: all that it carries, in either direction, of any commodity and in any period."""
        return Vector.full(len(self.network.arcs)) if self.flows is None else abs(self.flows)

    def tables(self) -> dict[str, Table]:
        return {"arcs": self._arc_table(), "nodes": self._node_table()}

    def to_dict(self) -> dict[str, Any]:
        """What ``netflow solve --json`` prints."""
        figures = {"objective": self.objective, "flow_value": self.flow_value, "cost": self.cost}
        tails, heads = self._ends()
        flows = [None] * len(tails) if self.flows is None else self.flows.plain()
        return {
            "status": str(self.status),
            "problem": str(self.problem),
            "method": str(self.method),
            "verified": self.verified,
            **{key: None if value is None else plain(value) for key, value in figures.items()},
            "horizon": self.horizon,
            "shortest_horizon": self.shortest_horizon,
            "engine": self.engine,
            "rounds": self.rounds,
            "tolerance": self.tolerance,
            "summary": self.summary,
            "proof": {
                "reason": self.reason,
                "nodes": [self.network.nodes.names[node] for node in self.proof_nodes],
                "arcs": list(self.proof_arcs),
            },
            "notices": list(self.notices),
            "arcs": [{"from": a, "to": b, "flow": flow} for a, b, flow in zip(tails, heads, flows, strict=True)],
        }

    def _node_labels(self) -> Labels:
        return self.network.labels

    def _ends(self) -> tuple[list[str], list[str]]:
        names = np.array(self.network.nodes.names, dtype=object)
        return names[self.network.arcs.tail].tolist(), names[self.network.arcs.head].tolist()

    def _arc_table(self) -> Table:
        arcs = self.network.arcs
        tails, heads = self._ends()
        table: dict[str, Sequence[Any]] = {"from": tails, "to": heads}
        table["flow"] = [None] * len(arcs) if self.flows is None else self.flows
        table |= {"lower": arcs.lower, "capacity": arcs.capacity, "cost": arcs.cost}
        if self.flows is not None:
            table["total_cost"] = abs(self.flows) * arcs.cost
        return table

    def _node_table(self) -> Table:
        nodes, arcs = self.network.nodes, self.network.arcs
        table: dict[str, Sequence[Any]] = {"node": nodes.names, "supply": nodes.supply}
        if self.flows is not None:
            table["net_outflow"] = self.flows.sum_by(arcs.tail, len(nodes)) - self.flows.sum_by(arcs.head, len(nodes))
        if self.proof and (prices := self.proof.cost_prices or self.proof.value_prices):
            table["potential"] = prices.potentials
        return table

    def __repr__(self) -> str:
        return f"<Result {self.problem} by {self.method}: {self.summary}>"


def plain_cells(column: Sequence[Any]) -> list[Any]:
    """A column with its fractions as floats."""
    if isinstance(column, Vector):
        return column.plain()
    return [plain(cell) if isinstance(cell, Number) else cell for cell in column]


def records(table: Table) -> list[dict[str, Any]]:
    """A table as one object for each row, for JSON."""
    return [dict(zip(table, row, strict=True)) for row in zip(*map(plain_cells, table.values()), strict=True)]

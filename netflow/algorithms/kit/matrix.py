"""A transportation problem as a full, balanced matrix, and the way from its shipments back to a proved solution.

A *line* is a row or a column, and the rows are numbered first. Cells are numbered row by row.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model import limits
from netflow.model.errors import LimitError
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number, divide, simplest
from netflow.model.solution import Flows, Prices, Proof, Solution, Status
from netflow.model.trace import Recorder, Trace
from netflow.model.vector import Indices, Vector

DUMMY, FORBIDDEN = -1, -2
"""In place of a cell's arc."""

Scaled = NDArray[Any]
"""Exact costs or prices, as integers over the matrix's ``scale``."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Dummy lines, whose cells cost 0, make supply equal demand. A forbidden pair costs ``big_m``, which is so much
    that the cheapest plan sends all that it can on allowed pairs."""

    instance: Instance
    problem: FlowProblem
    """The network's own supplies and arcs. Its capacities can't bind, so they are left out."""
    nodes: Indices
    """By line: its node, or DUMMY."""
    amounts: tuple[Number, ...]
    """By line: its supply or demand."""
    arcs: Indices
    """By cell: its arc, DUMMY or FORBIDDEN."""
    costs: Scaled
    """By row and column."""
    scale: int
    big_m: int

    @classmethod
    def of(cls, instance: Instance, is_recorded: bool = False, is_square: bool = False) -> Self:
        """A square matrix has a dummy line for each missing unit. Any other has one at most."""
        arcs, terminals = instance.network.arcs, instance.terminals
        supply = (terminals.most * Vector(terminals.sign)).sum_by(terminals.node, len(instance.network.nodes))
        problem = FlowProblem(supply, arcs.tail, arcs.head, arcs.lower, Vector.full(len(arcs), UNLIMITED), arcs.cost)
        is_column = (supply < 0) | (np.bincount(arcs.head, minlength=len(supply)) > 0)
        sides, amounts = [], list[Number]()
        for own, lacking in ((np.flatnonzero(~is_column), -supply.sum()), (np.flatnonzero(is_column), supply.sum())):
            dummies: list[Number] = [1] * int(lacking) if is_square else [lacking] * (lacking > 0)
            dummies = dummies or [0] * (not len(own))
            sides.append(np.append(own, np.full(len(dummies), DUMMY)))
            amounts += [*abs(supply.take(own)), *dummies]
        rows, columns = sides
        _check_size(len(rows), len(columns), is_recorded)
        place = np.where(is_column, is_column.cumsum(), (~is_column).cumsum()) - 1
        cells = np.where((rows == DUMMY)[:, None] | (columns == DUMMY), DUMMY, FORBIDDEN)
        cells[place[arcs.tail], place[arcs.head]] = np.arange(len(arcs))
        big_m, scale = problem.cost_above_any_path(2 * min(cells.shape)), arcs.cost.scale
        fits = 4 * len(amounts) * big_m * scale < 2**62
        values = np.array([*arcs.cost.values.tolist(), big_m * scale, 0], dtype=np.int64 if fits else object)
        nodes = np.concatenate(sides)
        return cls(instance, problem, nodes, tuple(amounts), cells.ravel(), values[cells], scale, big_m)

    @property
    def height(self) -> int:
        return len(self.costs)

    @property
    def width(self) -> int:
        return len(self.nodes) - self.height

    def ends(self, cell: int) -> tuple[int, int]:
        """The two lines that meet in a cell."""
        row, column = divmod(cell, self.width)
        return row, self.height + column

    def cells_of(self, line: int) -> range:
        if line < self.height:
            return range(line * self.width, (line + 1) * self.width)
        return range(line - self.height, len(self.arcs), self.width)

    def number(self, scaled: Any) -> Number:
        return divide(int(scaled), self.scale)

    def cost(self, cell: int) -> Number:
        return self.number(self.costs.flat[cell])

    def reduced(self, prices: Scaled) -> Scaled:
        """By row and column: cost - u - v. ``prices`` are by line, so the u come first."""
        reduced: Scaled = self.costs - prices[: self.height, None]
        reduced -= prices[self.height :]
        return reduced

    def flows(self, shipments: Mapping[int, Number]) -> dict[int, Number]:
        """By arc, from shipments by cell."""
        return {int(self.arcs[cell]): amount for cell, amount in shipments.items() if self.arcs[cell] >= 0}

    def total(self, shipments: Mapping[int, Number]) -> Number:
        """The cost of what is sent on allowed pairs."""
        return simplest(sum(self.problem.cost[arc] * flow for arc, flow in self.flows(shipments).items()))

    def forbidden_in_use(self, shipments: Mapping[int, Number]) -> list[int]:
        return [cell for cell, amount in shipments.items() if amount and self.arcs[cell] == FORBIDDEN]

    def on_forbidden(self, shipments: Mapping[int, Number]) -> Number:
        return simplest(sum(shipments[cell] for cell in self.forbidden_in_use(shipments)))

    def solution(
        self, shipments: Mapping[int, Number], prices: Scaled, engine: str, recorder: Recorder | None = None
    ) -> Solution:
        """From a cheapest plan for the matrix, and the prices that leave no reduced cost negative."""
        problem, by_arc, count = self.problem, self.flows(shipments), len(self.problem.tail)
        trace = MatrixTrace(steps=tuple(recorder.steps), arc_count=count, matrix=self) if recorder else None
        flows = Vector.of(by_arc.get(arc, 0) for arc in range(count))
        excess, sends_most = problem.excess(flows), self.instance.problem.maximises_flow
        if not sends_most and (excess < 0).any():
            starved = problem.reachable(flows, excess < 0, backwards=True).astype(np.int64)
            return Solution(Status.INFEASIBLE, engine, Proof(conflict=Prices.of(Vector(-starved))), trace=trace)
        cut = Prices.of(Vector(problem.reachable(flows, excess > 0).astype(np.int64)), 1) if sends_most else None
        return Solution(Status.OPTIMAL, engine, Proof(self._node_prices(prices), cut), Flows.by_arc(flows), trace)

    def _node_prices(self, prices: Scaled) -> Prices:
        """A potential is u at a row and -v at a column, up to a constant. A row with supply left over has the largest
        u, and a column that is short the largest v, so the checker's prices are measured from those."""
        is_row, is_real = np.arange(len(prices)) < self.height, self.nodes != DUMMY
        top_u, top_v = (max(prices[is_real & side].tolist(), default=0) for side in (is_row, ~is_row))
        value_price = top_u + top_v if self.instance.problem.maximises_flow else 0
        potentials = (np.where(is_row, prices, -prices) - top_u + value_price)[is_real]
        by_node = potentials[np.argsort(self.nodes[is_real])]
        return Prices.of(Vector.of(map(self.number, by_node)), self.number(value_price))


@dataclass(frozen=True, kw_only=True)
class MatrixTrace(Trace):
    """The steps of a method that ran on a matrix."""

    matrix: Matrix


def _check_size(rows: int, columns: int, is_recorded: bool) -> None:
    has = f"with any dummy rows or columns this one has {rows:,} × {columns:,}"
    if is_recorded and rows * columns > limits.STEPPING_CELLS:
        raise LimitError(f"Stepping takes a matrix of up to {limits.STEPPING_CELLS:,} cells; {has}.")
    if rows * columns > limits.MATRIX_CELLS:
        raise LimitError(f"This method takes a matrix of up to {limits.MATRIX_CELLS:,} cells; {has}. Use auto.")

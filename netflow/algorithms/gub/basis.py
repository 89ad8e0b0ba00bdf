"""The basis (28): a spanning tree for each commodity, the excess columns, and the slacks of the rows with room."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from netflow.algorithms.gub.block_program import COST_ROW, BlockProgram, ColumnKind
from netflow.algorithms.gub.inverse import Inverse, Line
from netflow.algorithms.kit.spanning_tree import NONE, SpanningTree
from netflow.algorithms.kit.standard_form import FlowProblem
from netflow.model.numbers import UNLIMITED, Number, simplest
from netflow.model.vector import Vector, indices


class Case(StrEnum):
    FLOW_FOR_FLOW = "1a"
    SLACK_FOR_FLOW = "1b"
    FLOW_FOR_SLACK = "1c"
    SLACK_FOR_SLACK = "1d"
    KEY_EXCHANGED = "2a"
    KEY_REPLACED = "2b"


@dataclass(frozen=True)
class Direction:
    """What one unit of the entering column does to the basis."""

    entering: int
    z: Line
    """The paper's Z0, as far as S1 goes: the reduced cost, then how much of each excess column is displaced."""
    change: Mapping[int, Number]
    """By column, for those that change: 1 for the entering one, and minus the paper's P-hat for the basic ones."""


class Basis:
    """The working basis S1 has the rows ``tight`` and the columns ``excess``. The first of each stands for the cost."""

    def __init__(self, form: BlockProgram, cost: Sequence[Number]) -> None:
        self.form = form
        self.trees = [_tree(form, block, arcs) for block, arcs in zip(form.blocks, form.first_trees, strict=True)]
        self.value = {column: 0 for tree in form.first_trees for column in tree} | form.first_values
        """The value of each basic column."""
        self.tight, self.excess = [COST_ROW, *form.first_excess], [NONE, *form.first_excess.values()]
        self.cycles: list[dict[int, int]] = [{}, *map(self.cycle, self.excess[1:])]
        """The paper's V: the cycle of each excess column."""
        self.inverse = Inverse([1] + [-1] * len(form.first_excess))
        self.set_costs(cost)

    def set_costs(self, cost: Sequence[Number]) -> None:
        """Only the first row of S1 holds costs, so only the first row of its inverse changes."""
        self.cost = cost
        weights = {i: -self.coupled(cycle).get(COST_ROW, 0) for i, cycle in enumerate(self.cycles)}
        self.inverse.rows[0] = [1, *self.inverse.combination(weights)[1:]]

    @property
    def prices(self) -> dict[int, Number]:
        """Equation (15): by tight row, the first row of the inverse."""
        return dict(zip(self.tight[1:], self.inverse.rows[0][1:], strict=True))

    def cycle(self, column: int) -> dict[int, int]:
        """The paper's circuit: the column and its tree path, in order, each with 1 if it points the same way, or -1."""
        if (commodity := self.form.columns[column].commodity) == NONE:
            return {column: 1}
        start = self.form.blocks[commodity].start
        cycle = self.trees[commodity].cycle(column - start)
        return {start + arc: direction for arc, direction in zip(cycle.arcs, cycle.directions, strict=True)}

    def coupled(self, amounts: Mapping[int, Number]) -> dict[int, Number]:
        """What these amounts of columns add to each coupling row. For a cycle it is Q0 of equation (29)."""
        totals: dict[int, Number] = {COST_ROW: 0}
        for column, amount in amounts.items():
            totals[COST_ROW] += self.cost[column] * amount
            for row, sign in self.form.columns[column].entries:
                totals[row] = totals.get(row, 0) + sign * amount
        return totals

    def direction(self, entering: int) -> Direction:
        """Equations (21) to (26). Only the product with the inverse multiplies; the rest adds up cycles."""
        cycle = self.cycle(entering)
        q = self.coupled(cycle)
        z = self.inverse.times([q.get(row, 0) for row in self.tight])
        change: dict[int, Number] = dict(cycle)
        for amount, own_cycle in zip(z, self.cycles, strict=True):
            for column, sign in own_cycle.items() if amount else ():
                change[column] = change.get(column, 0) - sign * amount
        added = self.coupled(change)
        change |= {self.form.slack[row]: -amount for row, amount in added.items() if row != COST_ROW and amount}
        return Direction(entering, z, {column: simplest(amount) for column, amount in change.items() if amount})

    def move(self, direction: Direction, theta: Number) -> None:
        for column, amount in direction.change.items():
            self.value[column] = simplest(self.value.get(column, 0) + theta * amount)

    def is_key(self, column: int) -> bool:
        return column in self.value and self.form.columns[column].commodity != NONE and column not in self.excess

    def partners(self, key: int) -> list[int]:
        """The excess columns that can take the place of a tree arc: those whose cycles contain it."""
        return [column for column, cycle in zip(self.excess, self.cycles, strict=True) if key in cycle]

    def exchange(self, key: int, partner: int, direction: Direction) -> Direction:
        """Case 2a: the partner joins the tree, and the key column becomes an excess column in its place."""
        i = self.excess.index(partner)
        self.inverse.exchange(i, {j: cycle[key] for j, cycle in enumerate(self.cycles) if key in cycle})
        self.excess[i] = key
        self._swap_in_tree(partner, key)
        self.cycles = [
            self.cycle(column) if key in cycle else cycle
            for column, cycle in zip(self.excess, self.cycles, strict=True)
        ]
        z = [-direction.change.get(key, 0) if j == i else x for j, x in enumerate(direction.z)]
        return Direction(direction.entering, z, direction.change)

    def replace(self, leaving: int, direction: Direction) -> Case:
        """Cases 1a to 1d; or 2b, for a key column that has no partner."""
        entering, is_key = direction.entering, self.is_key(leaving)
        del self.value[leaving]
        if is_key:
            self._swap_in_tree(entering, leaving)
            return Case.KEY_REPLACED
        if (row := self._slack_row(leaving)) is None:
            return self._replace_excess(self.excess.index(leaving), direction)
        return self._replace_slack(row, direction)

    def _replace_excess(self, r: int, direction: Direction) -> Case:
        if (freed := self._slack_row(direction.entering)) is None:
            self.inverse.replace_column(r, direction.z)
            self.excess[r], self.cycles[r] = direction.entering, self.cycle(direction.entering)
            return Case.FLOW_FOR_FLOW
        t = self.tight.index(freed)
        self.inverse.shrink(r, t, direction.z)
        del self.excess[r], self.cycles[r], self.tight[t]
        return Case.SLACK_FOR_FLOW

    def _replace_slack(self, row: int, direction: Direction) -> Case:
        v = {j: self.coupled(cycle).get(row, 0) for j, cycle in enumerate(self.cycles)}
        pivot = -direction.change[self.form.slack[row]]
        if (freed := self._slack_row(direction.entering)) is None:
            self.inverse.grow(v, direction.z, pivot)
            self.tight.append(row)
            self.excess.append(direction.entering)
            self.cycles.append(self.cycle(direction.entering))
            return Case.FLOW_FOR_SLACK
        t = self.tight.index(freed)
        self.inverse.replace_row(t, v, direction.z, pivot)
        self.tight[t] = row
        return Case.SLACK_FOR_SLACK

    def _slack_row(self, column: int) -> int | None:
        own = self.form.columns[column]
        return own.entries[0][0] if own.kind is ColumnKind.SLACK else None

    def _swap_in_tree(self, entering: int, leaving: int) -> None:
        commodity = self.form.columns[leaving].commodity
        start = self.form.blocks[commodity].start
        self.trees[commodity].exchange(entering - start, leaving - start)


def _tree(form: BlockProgram, block: range, tree_columns: list[int]) -> SpanningTree:
    """A commodity's tree, used only for its shape: its arcs have no bounds, and their flows are in ``Basis.value``."""
    columns, zeros = form.columns[block.start : block.stop], Vector.full(len(block))
    tail, head = indices(column.tail for column in columns), indices(column.head for column in columns)
    graph = FlowProblem(Vector.full(form.root + 1), tail, head, zeros, Vector.full(len(block), UNLIMITED), zeros)
    return SpanningTree(graph, zeros, (column - block.start for column in tree_columns), form.root)

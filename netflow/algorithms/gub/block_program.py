"""The linear program (6): a block of columns for each commodity, tied together by the coupling rows.

Each block has one more node than the network: the root, whose equation is the one that the paper drops. Supplies
come from it and, in a maximum flow, deliveries return to it: together they are section VII's fictitious arc.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from netflow.algorithms.kit.spanning_tree import NONE
from netflow.model.instance import Instance
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.solution import Flows

COST_ROW = 0


class RowKind(Enum):
    COST = auto()
    CAPACITY = auto()
    LOWER = auto()
    """Written as ``-flow <= -lower``."""
    END = auto()
    """A supply or a demand that limits a fictitious arc."""


@dataclass(frozen=True, slots=True)
class Row:
    limit: RowKind
    subject: int
    """An arc, or for END an item of ``Instance.terminals``."""
    total: Number


class ColumnKind(Enum):
    FLOW = auto()
    END = auto()
    SLACK = auto()
    ARTIFICIAL = auto()


@dataclass(frozen=True, slots=True)
class Column:
    kind: ColumnKind
    entries: tuple[tuple[int, int], ...] = ()
    """Its coupling rows, each with 1 or -1."""
    commodity: int = NONE
    tail: int = NONE
    head: int = NONE
    cost: Number = 0
    arc: int = NONE
    direction: int = 1
    """-1 for the column that takes an undirected arc from head to tail."""


class BlockProgram:
    """Columns are numbered block by block; then come the slacks, and the artificial columns of the lower bounds.

    ``first_trees`` and ``first_values`` are a basis in which artificial columns meet each demand and lower bound.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.root = instance, len(instance.network.nodes)
        self.rows = [Row(RowKind.COST, NONE, 0)]
        self.columns: list[Column] = []
        self.blocks: list[range] = []
        self.first_trees: list[list[int]] = []
        self.first_values: dict[int, Number] = {}
        self.arc_entries = self._add_arc_rows()
        for commodity in range(len(instance.network.commodities)):
            self._add_block(commodity)
        # Ties go to the first column, so a demand that just fills an arc gets the price, and the arc is not blamed.
        ends_first = sorted(range(1, len(self.rows)), key=lambda row: self.rows[row].limit is not RowKind.END)
        self.slack = {row: self._add(Column(ColumnKind.SLACK, ((row, 1),))) for row in ends_first}
        self.first_excess: dict[int, int] = {}
        """For each lower bound's row, the artificial column that stands in for its slack."""
        for row, slack in self.slack.items():
            if (total := self.rows[row].total) >= 0:
                self.first_values[slack] = total
            else:
                self.first_excess[row] = self._add(Column(ColumnKind.ARTIFICIAL, ((row, -1),)))
                self.first_values[self.first_excess[row]] = -total

    def flows(self, values: Iterable[tuple[int, Number]]) -> Flows:
        """The flows on the network's arcs, from columns and their values."""
        columns = ((self.columns[column], value) for column, value in values)
        return Flows.of((c.commodity, c.arc, c.direction * value) for c, value in columns if c.kind is ColumnKind.FLOW)

    def _add(self, column: Column) -> int:
        self.columns.append(column)
        return len(self.columns) - 1

    def _add_row(self, limit: RowKind, subject: int, total: Number) -> int:
        self.rows.append(Row(limit, subject, total))
        return len(self.rows) - 1

    def _add_arc_rows(self) -> list[tuple[tuple[int, int], ...]]:
        """Returns each arc's entries."""
        arcs, holders = self.instance.network.arcs, self.instance.holder.tolist()
        entries: list[list[tuple[int, int]]] = [[] for _ in holders]
        for arc, (capacity, lower) in enumerate(zip(arcs.capacity, arcs.lower, strict=True)):
            if capacity != UNLIMITED and holders[arc] == arc:
                entries[arc].append((self._add_row(RowKind.CAPACITY, arc, capacity), 1))
            if lower:
                entries[arc].append((self._add_row(RowKind.LOWER, arc, -lower), -1))
        return [tuple(entries[holder]) for holder in holders]

    def _add_block(self, commodity: int) -> None:
        arcs, entries, start = self.instance.network.arcs, self.arc_entries, len(self.columns)
        rows = zip(arcs.tail.tolist(), arcs.head.tolist(), self.instance.costs(commodity), arcs.undirected, strict=True)
        for arc, (tail, head, cost, undirected) in enumerate(rows):
            if cost != UNLIMITED:
                cost = 0 if self.instance.problem.maximises_flow else cost
                self._add(Column(ColumnKind.FLOW, entries[arc], commodity, tail, head, cost, arc))
                if undirected:
                    self._add(Column(ColumnKind.FLOW, entries[arc], commodity, head, tail, cost, arc, -1))
        on_arcs = range(start, len(self.columns))
        self.first_trees.append(self._first_tree(commodity, on_arcs, self._add_ends(commodity)))
        self.blocks.append(range(start, len(self.columns)))

    def _add_ends(self, commodity: int) -> dict[int, int]:
        """Returns the columns that join nodes to the root in the first tree, by node."""
        instance, ends, hung = self.instance, self.instance.terminals, {}
        for end in (ends.commodity == commodity).nonzero()[0].tolist():
            node, amount, is_sink = int(ends.node[end]), ends.most[end], ends.is_sink[end]
            if is_sink and not instance.problem.maximises_flow:
                hung[node] = self._add(Column(ColumnKind.ARTIFICIAL, (), commodity, self.root, node))
                self.first_values[hung[node]] = amount
                continue
            entries = ((self._add_row(RowKind.END, end, amount), 1),) if instance.can_bind[end] else ()
            if is_sink:
                self._add(Column(ColumnKind.END, entries, commodity, node, self.root, cost=-1))
            else:
                hung[node] = self._add(Column(ColumnKind.END, entries, commodity, self.root, node))
        return hung

    def _first_tree(self, commodity: int, on_arcs: range, hung: dict[int, int]) -> list[int]:
        """Grows outwards from the sources, then by arcs of either direction. Other components hang from the root."""
        touching: list[list[int]] = [[] for _ in range(self.root)]
        for column in on_arcs:
            touching[self.columns[column].tail].append(column)
            touching[self.columns[column].head].append(column)

        def grow(nodes: Iterable[int], forwards_only: bool) -> None:
            waiting = deque(nodes)
            while waiting:
                for column in touching[waiting.popleft()]:
                    tail, head = self.columns[column].tail, self.columns[column].head
                    if (new := head if forwards_only or tail in hung else tail) not in hung:
                        hung[new] = column
                        waiting.append(new)

        grow([node for node, column in hung.items() if self.columns[column].kind is ColumnKind.END], forwards_only=True)
        grow(hung, forwards_only=False)
        for node in range(self.root):
            if node not in hung:
                hung[node] = self._add(Column(ColumnKind.ARTIFICIAL, (), commodity, self.root, node))
                grow([node], forwards_only=False)
        return list(hung.values())

"""The network. It is stored by column for speed, and reads as rows of Node and Arc for convenience."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from netflow.model.errors import InputError
from netflow.model.fields import EVERY_PERIOD, FIELDS, Field
from netflow.model.labels import Labels, labels_of
from netflow.model.numbers import UNLIMITED, Number, exact
from netflow.model.scenario import Scenario
from netflow.model.vector import Indices, Mask, Vector, indices


class Role(StrEnum):
    SOURCE = "source"
    SINK = "sink"


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    supply: Number = 0
    """Positive for a supply, negative for a demand."""
    role: Role | None = None
    storage: Number = 0
    """How much may wait here from one period to the next."""
    holding_cost: Number = 0
    x: float | None = None
    y: float | None = None
    """Grows upwards, as latitude does."""


@dataclass(frozen=True, slots=True)
class Arc:
    tail: str
    """The node it leaves: the ``from`` column."""
    head: str
    """The node it enters: the ``to`` column."""
    capacity: Number = UNLIMITED
    lower: Number = 0
    cost: Number = 0
    cost2: Number = 0
    ratio: Number = 0
    """Its share of all that leaves the tail, a split node. 0 on an ordinary arc."""
    mix: Number = 0
    """Its share of all that enters the head, an assembly node. 0 on an ordinary arc."""
    transit_time: int = 0
    period: int | None = None
    """The one departure period in which it exists, or None for every period."""
    undirected: bool = False


@dataclass(frozen=True)
class Commodity:
    name: str
    sources: Mapping[str, Number]
    """Node name to supply. UNLIMITED where no amount was given."""
    sinks: Mapping[str, Number]
    """Node name to demand, as a positive amount. UNLIMITED where no amount was given."""
    costs: Mapping[int, Number] = field(default_factory=dict)
    """Arc index to this commodity's own cost, in place of the arc's. UNLIMITED closes the arc to it."""


class _Columns:
    """What the node and arc tables share: their dataclass fields are columns of one length."""

    def _columns(self) -> dict[str, Any]:
        return {column.name: getattr(self, column.name) for column in fields(self)}  # type: ignore[arg-type]

    def followed_by(self, other: Self) -> Self:
        """The rows of both. Arc tables must be over the same nodes, though the other's may have more at the end."""

        def joined(mine: Any, theirs: Any) -> Any:
            if isinstance(mine, tuple):
                return mine + theirs if isinstance(self, NodeTable) else theirs
            return Vector.join(mine, theirs) if isinstance(mine, Vector) else np.concatenate([mine, theirs])

        return type(self)(*map(joined, self._columns().values(), other._columns().values()))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(mine, theirs, equal_nan=True) if isinstance(mine, np.ndarray) else mine == theirs
            for mine, theirs in zip(self._columns().values(), other._columns().values(), strict=True)
        )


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

    @classmethod
    def of(cls, names: Iterable[str], **columns: Any) -> Self:
        """A table with the given columns, and defaults in the rest."""
        names = tuple(names)
        zeros, no, nowhere = Vector.full(len(names)), np.zeros(len(names), dtype=bool), np.full(len(names), np.nan)
        return replace(cls(names, zeros, no, no, zeros, zeros, nowhere, nowhere), **columns)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, node: int) -> Node:
        role = Role.SOURCE if self.is_source[node] else Role.SINK if self.is_sink[node] else None
        x, y = (None if math.isnan(axis[node]) else float(axis[node]) for axis in (self.x, self.y))
        return Node(self.names[node], self.supply[node], role, self.storage[node], self.holding_cost[node], x, y)

    def __iter__(self) -> Iterator[Node]:
        return map(self.__getitem__, range(len(self)))


@dataclass(frozen=True, eq=False)
class ArcTable(_Columns):
    names: tuple[str, ...] = field(repr=False)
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

    @classmethod
    def of(cls, names: tuple[str, ...], tail: Indices, head: Indices, **columns: Any) -> Self:
        """A table with the given columns, and defaults in the rest."""
        count = len(tail)
        zeros, instant = Vector.full(count), np.zeros(count, dtype=np.int64)
        unlimited, always, no = Vector.full(count, UNLIMITED), instant + EVERY_PERIOD, instant != 0
        blank = cls(names, tail, head, unlimited, zeros, zeros, zeros, zeros, zeros, instant, always, no)
        return replace(blank, **columns)

    def take(self, chosen: Indices | Mask) -> Self:
        """The chosen rows, in the order given."""
        columns = {name: column for name, column in self._columns().items() if name != "names"}
        rows: dict[str, Any] = {
            name: column.take(chosen) if isinstance(column, Vector) else column[chosen]
            for name, column in columns.items()
        }
        return replace(self, **rows)

    def label(self, arc: int) -> str:
        return f"{self.names[self.tail[arc]]} {'–' if self.undirected[arc] else '→'} {self.names[self.head[arc]]}"

    def __len__(self) -> int:
        return len(self.tail)

    def __getitem__(self, arc: int) -> Arc:
        return next(iter(self.take(indices([arc]))))

    def __iter__(self) -> Iterator[Arc]:
        ends = ([self.names[node] for node in end.tolist()] for end in (self.tail, self.head))
        amounts = (self.capacity, self.lower, self.cost, self.cost2, self.ratio, self.mix)
        periods = [None if period == EVERY_PERIOD else period for period in self.period.tolist()]
        return map(Arc, *ends, *amounts, self.transit_time.tolist(), periods, self.undirected.tolist())


@dataclass(frozen=True)
class Network:
    """Nodes, arcs and commodities. It never changes; it may be unfinished, and is validated when read or solved.

    >>> network = Network.build([Arc("plant", "shop", capacity=5, cost="0.1")], [Node("plant", supply=3)])
    >>> [node.name for node in network.nodes], network.arcs[0].cost
    (['plant', 'shop'], Fraction(1, 10))
    """

    nodes: NodeTable
    arcs: ArcTable
    commodities: tuple[Commodity, ...] = ()
    scenarios: tuple[Scenario, ...] = field(default=(), kw_only=True)
    title: str = ""
    description: str = ""
    cost_name: str = "cost"
    cost2_name: str | None = None
    """None when the network has no second cost."""
    geographic: bool = False
    """Whether x and y are longitude and latitude."""
    is_circulation: bool = field(default=False, kw_only=True)
    """Whether its file says that flow only goes round, so that a node with no arc into it is not taken for a source."""
    notices: tuple[str, ...] = field(default=(), compare=False)
    """What the reader guessed, ignored or adjusted."""
    labels: Labels = field(default_factory=dict, kw_only=True, compare=False)
    """Node name to the caller's own label, where that was not the same text."""

    @classmethod
    def build(
        cls, arcs: Iterable[Arc], nodes: Iterable[Node] = (), commodities: Iterable[Commodity] = (), **about: Any
    ) -> Self:
        """From rows, whose numbers may be any Python number or its text. Arc ends need not be listed as nodes.

        ``about`` sets the remaining fields, such as ``title``.
        """
        arcs, nodes = list(arcs), list(nodes)
        given = [*(node.name for node in nodes), *(end for arc in arcs for end in (arc.tail, arc.head))]
        about.setdefault("labels", labels_of((str(label), label) for label in given))
        listed = {str(node.name) for node in nodes}
        ends = dict.fromkeys(map(str, given))
        node_table = _node_table(nodes + [Node(name) for name in ends if name not in listed])
        arc_table = _arc_table(arcs, node_table)
        if arc_table.cost2.any() and about.get("cost2_name") is None:
            about["cost2_name"] = "cost2"
        return cls(node_table, arc_table, tuple(map(_exact_commodity, commodities)), **about)

    def with_arcs(self, arcs: Iterable[Arc]) -> Self:
        """With further arcs between its nodes."""
        return replace(self, arcs=self.arcs.followed_by(_arc_table(list(arcs), self.nodes)))

    @cached_property
    def is_split(self) -> Mask:
        """By node: whether its outgoing arcs have shares."""
        return np.bincount(self.arcs.tail[self.arcs.ratio.nonzero()], minlength=len(self.nodes)) > 0

    @cached_property
    def is_assembly(self) -> Mask:
        """By node: whether its incoming arcs have shares."""
        return np.bincount(self.arcs.head[self.arcs.mix.nonzero()], minlength=len(self.nodes)) > 0

    @cached_property
    def closed_shares(self) -> Mask:
        """By arc: whether it stands among shares without one. That is a share of 0, and its capacity is 0."""
        arcs = self.arcs
        lacking: Mask = (
            self.is_split[arcs.tail] & ~arcs.ratio.nonzero() | self.is_assembly[arcs.head] & ~arcs.mix.nonzero()
        )
        return lacking

    @property
    def open_ends(self) -> tuple[Mask, Mask]:
        """By node: those that arcs only leave, and those that arcs only enter. Loops don't count."""
        arcs = self.arcs
        entered, left = np.zeros((2, len(self.nodes)), dtype=bool)
        proper = arcs.tail != arcs.head
        left[arcs.tail[proper]] = entered[arcs.head[proper]] = True
        left[arcs.head[proper & arcs.undirected]] = entered[arcs.tail[proper & arcs.undirected]] = True
        return left & ~entered, entered & ~left

    def ends(self, sources: Mask, sinks: Mask) -> tuple[Mask, Mask]:
        """A maximum flow's sources and sinks: those given, or else by role, by supply, or at the open ends."""

        def first_found(*candidates: Mask, taken: Mask) -> Mask:
            return next((free for candidate in candidates if (free := candidate & ~taken).any()), taken & False)

        nodes, (never_entered, never_left) = self.nodes, self.open_ends
        sources = first_found(sources, nodes.is_source, nodes.supply > 0, never_entered, taken=sinks)
        return sources, first_found(sinks, nodes.is_sink, nodes.supply < 0, never_left, taken=sources)

    @cached_property
    def fields_in_use(self) -> tuple[Field, ...]:
        """Those for which some row has another value than the default."""

        def in_use(column: Vector | NDArray[Any], default: Number) -> bool:
            if not isinstance(column, Vector):
                return bool((column != default).any())
            return (
                not column.unlimited.all() if default == UNLIMITED else (column - default if default else column).any()
            )

        return tuple(f for f in FIELDS if in_use(getattr(getattr(self, f.table), f.name), f.default))

    @property
    def has_shares(self) -> bool:
        return bool(self.is_split.any() or self.is_assembly.any())

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<Network{title}: {len(self.nodes)} nodes, {len(self.arcs)} arcs>"


def _exact(value: object, owner: object, column: str) -> Number:
    try:
        return exact(value)
    except ValueError as error:
        raise InputError(f"In the {column} of {owner}, {error}. Give a number such as 12, 0.5 or 1/3.") from None


def _numbers(rows: list[Arc] | list[Node], *columns: str) -> dict[str, Vector]:
    def cell(row: Arc | Node, column: str) -> Number:
        value = getattr(row, column)
        return value if type(value) is int or value is UNLIMITED else _exact(value, row, column)

    return {column: Vector.of(cell(row, column) for row in rows) for column in columns}


def _periods(arc: Arc, column: str) -> int:
    value = _exact(getattr(arc, column), arc, column)
    if not isinstance(value, int) or not 0 <= value < 2**31:
        raise InputError(f"The {column} of {arc.tail} → {arc.head} must be a whole number of periods, 0 or more.")
    return value


def _node_table(nodes: list[Node]) -> NodeTable:
    for node in nodes:
        if node.role not in (None, *Role):
            raise InputError(f'Node {node.name} has the role "{node.role}". Use "source", "sink" or None.')
    return NodeTable.of(
        (str(node.name) for node in nodes),
        is_source=np.array([node.role == Role.SOURCE for node in nodes], dtype=bool),
        is_sink=np.array([node.role == Role.SINK for node in nodes], dtype=bool),
        x=np.array([node.x for node in nodes], dtype=float),
        y=np.array([node.y for node in nodes], dtype=float),
        **_numbers(nodes, "supply", "storage", "holding_cost"),
    )


def _arc_table(arcs: list[Arc], nodes: NodeTable) -> ArcTable:
    return ArcTable.of(
        nodes.names,
        indices(nodes.index[str(arc.tail)] for arc in arcs),
        indices(nodes.index[str(arc.head)] for arc in arcs),
        transit_time=indices(_periods(arc, "transit_time") for arc in arcs),
        period=indices(EVERY_PERIOD if arc.period is None else _periods(arc, "period") for arc in arcs),
        undirected=np.array([arc.undirected for arc in arcs], dtype=bool),
        **_numbers(arcs, "capacity", "lower", "cost", "cost2", "ratio", "mix"),
    )


def _exact_commodity(commodity: Commodity) -> Commodity:
    owner = f"commodity {commodity.name}"
    return Commodity(
        str(commodity.name),
        {str(node): _exact(amount, owner, "sources") for node, amount in commodity.sources.items()},
        {str(node): _exact(amount, owner, "sinks") for node, amount in commodity.sinks.items()},
        {arc: _exact(cost, owner, "costs") for arc, cost in commodity.costs.items()},
    )

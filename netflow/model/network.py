"""The network. Its nodes and arcs are stored by column, and can be read as rows of ``Node`` and ``Arc``."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from itertools import repeat
from operator import attrgetter, is_not
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from netflow.model.amounts import Amount, exact_amount
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, EVERY_PERIOD, NODE_FIELDS, Column, Field, Kind, join, take
from netflow.model.labels import Labels, labels_of
from netflow.model.numbers import UNLIMITED, Number, exact
from netflow.model.scenario import Scenario
from netflow.model.vector import Indices, Mask, Vector, grouped, indices


class Role(StrEnum):
    SOURCE = "source"
    SINK = "sink"


@dataclass(frozen=True, slots=True)
class Node:
    """One place in a network. Give it to ``Network.build``, or read it from ``Network.nodes``.

    Numbers may be ints, floats, Fractions or text such as "1/3". ``Network.build`` checks them.

    Parameters
    ----------
    name : str
        Unique in its network.
    supply : number, default 0
        Positive for a supply, negative for a demand.
    role : {"source", "sink"}, optional
        Makes it a source or a sink without giving an amount.
    storage : number, default 0
        How much may wait here from one period to the next.
    holding_cost : number, default 0
        The cost of a unit's wait for one period.
    x, y : float, optional
        Its position in drawings. ``y`` grows upwards, as latitude does.
    capacity : number, default unlimited
        The most throughput in a period: what arrives or is made here, plus the part of its own supply that is used.
    cost, cost2 : number, default 0
        Per unit of throughput.
    fixed_cost : number, default 0
        Paid once if it has any throughput. The solver chooses which sites open.
    open : bool, optional
        True forces the site open and its fixed cost paid, and False closes it.
    single_source : bool, default False
        Whether one incoming arc must carry everything.
    penalty : number, optional
        The cost of each unit of its demand that goes unmet. Without it the demand must be met.

    Examples
    --------
    >>> network = Network.build([Arc("plant", "shop")], [Node("plant", supply=5), Node("shop", supply=-3)])
    >>> network.nodes[1].supply
    -3
    """

    name: str
    supply: Number = 0
    role: Role | None = None
    storage: Number = 0
    holding_cost: Number = 0
    x: float | None = None
    y: float | None = None
    capacity: Number = UNLIMITED
    cost: Number = 0
    cost2: Number = 0
    fixed_cost: Number = 0
    open: bool | None = None
    single_source: bool = False
    penalty: Number | None = None


@dataclass(frozen=True, slots=True)
class Arc:
    """One link between two nodes. Give it to ``Network.build``, or read it from ``Network.arcs``.

    Numbers may be ints, floats, Fractions or text such as "1/3". ``Network.build`` checks them.

    Parameters
    ----------
    tail, head : str
        The nodes that it leaves and enters: the columns ``from`` and ``to``.
    capacity : number, default unlimited
        The most flow.
    lower : number, default 0
        The least flow.
    cost, cost2 : number, default 0
        The cost of each unit of flow, and a second criterion such as emissions.
    ratio : number, default 0
        Its share of all that leaves the tail, a split node. 0 on an ordinary arc.
    mix : number, default 0
        Its share of all that enters the head, an assembly node. 0 on an ordinary arc.
    transit_time : int, default 0
        Whole periods from departure to arrival.
    period : int, optional
        The one departure period in which it exists. By default it exists in all.
    undirected : bool, default False
        Whether flow may go both ways, within one capacity.
    yield_ : number, default 1
        What arrives for each unit sent. The capacity, the lower bound and the costs apply to what is sent.
    per_unit : number, default 0
        A recipe: each unit made at the head uses this much of what arrives on this arc.
    fixed_cost : number, default 0
        Paid once if it carries anything.

    Examples
    --------
    >>> Network.build([Arc("plant", "shop", capacity=5, cost="1/3")]).arcs[0].cost
    Fraction(1, 3)
    """

    tail: str
    head: str
    capacity: Number = UNLIMITED
    lower: Number = 0
    cost: Number = 0
    cost2: Number = 0
    ratio: Number = 0
    mix: Number = 0
    transit_time: int = 0
    period: int | None = None
    undirected: bool = False
    yield_: Number = 1
    per_unit: Number = 0
    fixed_cost: Number = 0


@dataclass(frozen=True)
class Commodity:
    """One of several products that share the arcs' capacities. Give it to ``Network.build``.

    Parameters
    ----------
    name : str
        Unique in its network.
    sources : mapping of str to number
        Node name to supply. ``math.inf`` is no limit.
    sinks : mapping of str to number
        Node name to demand, as a positive amount. ``math.inf`` is no limit.
    costs : mapping of int to number, optional
        Arc index to this commodity's own cost, in place of the arc's. ``math.inf`` closes the arc to it.

    Examples
    --------
    >>> tiles = Commodity("tiles", sources={"plant": 4}, sinks={"shop": 4})
    >>> Network.build([Arc("plant", "shop", capacity=5)], commodities=[tiles]).commodities[0].sinks
    {'shop': 4}
    """

    name: str
    sources: Mapping[str, Number]
    sinks: Mapping[str, Number]
    costs: Mapping[int, Number] = dataclasses.field(default_factory=dict)


class _Columns:
    """What the node and arc tables share: beside ``names``, their dataclass fields are columns of one length."""

    def _columns(self) -> dict[str, Any]:
        return {column.name: getattr(self, column.name) for column in dataclasses.fields(self)[1:]}  # type: ignore[arg-type]

    def _taken(self, chosen: Indices | Mask) -> dict[str, Any]:
        return {name: take(column, chosen) for name, column in self._columns().items()}

    def _joined(self, other: Self) -> dict[str, Any]:
        return {name: join(column, getattr(other, name)) for name, column in self._columns().items()}

    def values(self, field: Field) -> list[Any]:
        """By row: the field's value, as ``Node`` or ``Arc`` holds it."""
        return field.values(getattr(self, field.attribute))

    def given(self, field: Field) -> Mask:
        """By row: whether the field has another value than its default."""
        return field.given(getattr(self, field.attribute))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(mine, theirs, equal_nan=True) if isinstance(mine, np.ndarray) else mine == theirs
            for name in ("names", *self._columns())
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
        return map(Node, self.names, *map(self.values, NODE_FIELDS))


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
        return map(Arc, *ends, *map(self.values, ARC_FIELDS))


@dataclass(frozen=True)
class Network:
    """Nodes, arcs and commodities: what ``solve`` takes.

    Make one with ``read``, ``from_pandas``, ``from_networkx`` or ``Network.build``. A network never changes. It may be
    unfinished: it is validated when it is read from tables, and when it is solved.

    Attributes
    ----------
    nodes, arcs : tables
        Indexing or iterating gives ``Node`` and ``Arc`` rows. Each column is an attribute, such as ``arcs.cost``.
    commodities : tuple of Commodity
        Empty if all flow is one product.
    amounts : tuple of Amount
        Supplies and demands beside those of the nodes and the commodities.
    period_names : tuple of str
        The user's names for period 0 and those after it, such as months. Empty if periods are only numbered.
    sells : bool
        Whether the penalties are selling prices, so that an answer shows its profit.
    scenarios : tuple of Scenario
        The what-ifs that are saved with it.
    title, description : str
    cost_name, cost2_name : str
        What the two criteria are called. ``cost2_name`` is None if there is no second cost.
    geographic : bool
        Whether x and y are longitude and latitude.
    is_circulation : bool
        Whether its file says that flow only goes round, so that a node with no arc into it is not taken for a source.
    notices : tuple of str
        What the reader guessed, ignored or adjusted.
    labels : mapping
        Node name to the caller's own label, where that was not the same text.

    Examples
    --------
    >>> network = Network.build([Arc("plant", "shop", capacity=5, cost="0.1")], [Node("plant", supply=3)])
    >>> [node.name for node in network.nodes], network.arcs[0].cost
    (['plant', 'shop'], Fraction(1, 10))
    """

    nodes: NodeTable
    arcs: ArcTable
    commodities: tuple[Commodity, ...] = ()
    scenarios: tuple[Scenario, ...] = dataclasses.field(default=(), kw_only=True)
    title: str = ""
    description: str = ""
    cost_name: str = "cost"
    cost2_name: str | None = None
    geographic: bool = False
    is_circulation: bool = dataclasses.field(default=False, kw_only=True)
    amounts: tuple[Amount, ...] = dataclasses.field(default=(), kw_only=True)
    period_names: tuple[str, ...] = dataclasses.field(default=(), kw_only=True)
    sells: bool = dataclasses.field(default=False, kw_only=True)
    notices: tuple[str, ...] = dataclasses.field(default=(), compare=False)
    labels: Labels = dataclasses.field(default_factory=dict, kw_only=True, compare=False)

    @classmethod
    def build(
        cls, arcs: Iterable[Arc], nodes: Iterable[Node] = (), commodities: Iterable[Commodity] = (), **about: Any
    ) -> Self:
        """Make a network from rows.

        Parameters
        ----------
        arcs : iterable of Arc
        nodes : iterable of Node, optional
            Those that have values of their own. The arcs' other ends are added.
        commodities : iterable of Commodity, optional
        **about
            The network's other attributes, such as ``title`` and ``amounts``.

        Returns
        -------
        Network

        Raises
        ------
        InputError
            If a value is not of its field's type.
        """
        arcs, nodes = list(arcs), list(nodes)
        given = [*(node.name for node in nodes), *(end for arc in arcs for end in (arc.tail, arc.head))]
        about.setdefault("labels", labels_of((str(label), label) for label in given))
        listed = {str(node.name) for node in nodes}
        ends = dict.fromkeys(map(str, given))
        node_table = _node_table(nodes + [Node(name) for name in ends if name not in listed])
        arc_table = _arc_table(arcs, node_table)
        if (arc_table.cost2.any() or node_table.cost2.any()) and about.get("cost2_name") is None:
            about["cost2_name"] = "cost2"
        about["amounts"] = amounts = tuple(map(exact_amount, about.get("amounts", ())))
        own = tuple(map(_exact_commodity, commodities))
        named = dict.fromkeys(amount.commodity for amount in amounts)
        unlisted = (name for name in named if name is not None and name not in {commodity.name for commodity in own})
        return cls(node_table, arc_table, (*own, *(Commodity(name, {}, {}) for name in unlisted)), **about)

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
        """By arc: whether it has no share though other arcs at its node have. Such an arc must have capacity 0."""
        arcs = self.arcs
        lacking: Mask = (
            self.is_split[arcs.tail] & ~arcs.ratio.nonzero() | self.is_assembly[arcs.head] & ~arcs.mix.nonzero()
        )
        return lacking

    @cached_property
    def ingredient_counts(self) -> Indices:
        """By node: how many ingredients its recipe has. The dated arcs from one node are one, in different periods."""
        arcs = self.arcs.take(self.arcs.per_unit.nonzero())
        ingredient = np.where(arcs.period == EVERY_PERIOD, len(self.nodes) + np.arange(len(arcs)), arcs.tail)
        return np.bincount(arcs.head[grouped(arcs.head, ingredient)[1]], minlength=len(self.nodes))

    @cached_property
    def last_dated_period(self) -> int | None:
        """Of the amounts. None if none of them is dated."""
        return max((amount.period for amount in self.amounts if amount.period is not None), default=None)

    def period_name(self, period: int) -> str:
        """``March``, or ``period 2`` if it has no name."""
        return self.period_names[period] if period < len(self.period_names) else f"period {period:,}"

    @cached_property
    def stated_ends(self) -> tuple[Mask, Mask]:
        """By node: those that have a supply, and those that have a demand, of no particular commodity."""
        supplies, demands = self.nodes.supply > 0, self.nodes.supply < 0
        for amount in self.amounts:
            if amount.commodity is None and amount.supply:
                (supplies if amount.supply > 0 else demands)[self.nodes.index[amount.node]] = True
        return supplies, demands

    @property
    def may_supply(self) -> Mask:
        """By node: the sites that no arc enters. They are the sources of a network that states no supply at all."""
        nodes = self.nodes
        return self.open_ends[0] & (~nodes.capacity.unlimited | nodes.cost.nonzero() | nodes.fixed_cost.nonzero())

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
        sources = first_found(sources, nodes.is_source, self.stated_ends[0], never_entered, taken=sinks)
        return sources, first_found(sinks, nodes.is_sink, self.stated_ends[1], never_left, taken=sources)

    @cached_property
    def fields_in_use(self) -> tuple[Field, ...]:
        """The fields that methods must declare, and for which some row has another value than the default."""
        features = (field for field in (*ARC_FIELDS, *NODE_FIELDS) if field.is_feature)
        return tuple(field for field in features if getattr(self, field.table).given(field).any())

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


def _checked(value: Any, row: Arc | Node, field: Field) -> Any:
    """A row's value, in the type that its column stores."""
    if field.kind is Kind.FLAG:
        if isinstance(value, str) and field.table == "nodes":
            if value.lower() not in ("yes", "no"):
                raise InputError(f'The {field.name} of {row} is "{value}". Give True or False.')
            return value.lower() == "yes"
        return bool(value)
    if field.kind is Kind.POSITION:
        return value
    number = value if type(value) is int else _exact(value, row, field.name)
    if field.kind is Kind.PERIODS and not (isinstance(number, int) and 0 <= number < 2**31):
        owner = f"{row.tail} → {row.head}" if isinstance(row, Arc) else row.name
        raise InputError(f"The {field.name} of {owner} must be a whole number of periods, 0 or more.")
    return number


def _columns_of(rows: Sequence[Arc | Node], table: Iterable[Field]) -> dict[str, Column]:
    """The columns in which some row has a value. Roles are left to the caller."""
    columns = {}
    for field in table:
        values, default = list(map(attrgetter(field.attribute), rows)), field.row_default
        if field.kind is not Kind.ROLE and any(map(is_not, values, repeat(default))):
            cells = zip(values, rows, strict=True)
            columns[field.attribute] = field.column(
                [x if x is default else _checked(x, row, field) for x, row in cells]
            )
    return columns


def _node_table(nodes: list[Node]) -> NodeTable:
    for node in nodes:
        if node.role not in (None, *Role):
            raise InputError(f'Node {node.name} has the role "{node.role}". Use "source", "sink" or None.')
    return NodeTable.of(
        (str(node.name) for node in nodes),
        is_source=np.array([node.role == Role.SOURCE for node in nodes], dtype=bool),
        is_sink=np.array([node.role == Role.SINK for node in nodes], dtype=bool),
        **_columns_of(nodes, NODE_FIELDS),
    )


def _arc_table(arcs: list[Arc], nodes: NodeTable) -> ArcTable:
    return ArcTable.of(
        nodes.names,
        indices(nodes.index[str(arc.tail)] for arc in arcs),
        indices(nodes.index[str(arc.head)] for arc in arcs),
        **_columns_of(arcs, ARC_FIELDS),
    )


def _exact_commodity(commodity: Commodity) -> Commodity:
    owner = f"commodity {commodity.name}"
    return Commodity(
        str(commodity.name),
        {str(node): _exact(amount, owner, "sources") for node, amount in commodity.sources.items()},
        {str(node): _exact(amount, owner, "sinks") for node, amount in commodity.sinks.items()},
        {arc: _exact(cost, owner, "costs") for arc, cost in commodity.costs.items()},
    )

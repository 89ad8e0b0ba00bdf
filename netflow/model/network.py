"""The network: its tables of nodes and arcs, and all else that the user gave."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from netflow.model.amounts import Amount, exact_amount
from netflow.model.building import arc_table, exact_commodity, node_table
from netflow.model.columns import ArcTable, NodeTable
from netflow.model.display import Displayed
from netflow.model.fields import ARC_FIELDS, EVERY_PERIOD, NODE_FIELDS, Field
from netflow.model.node_keys import NodeKeys, keys_of
from netflow.model.reading import Reading
from netflow.model.rows import Arc, Commodity, Node, Role
from netflow.model.scenario import Scenario
from netflow.model.vector import Indices, Mask, grouped

__all__ = ["Arc", "ArcTable", "Commodity", "Network", "Node", "NodeTable", "Role"]


@dataclass(frozen=True)
class Network(Displayed):
    """Nodes, arcs and commodities: what ``solve`` takes.

    Make one with ``read``, ``from_pandas``, ``from_networkx`` or ``Network.build``. A network never changes. It may be
    unfinished: it is validated when it is read from tables, and when it is solved.

    Attributes
    ----------
    nodes, arcs : tables
        Indexing or iterating gives ``Node`` and ``Arc`` rows. Each column is an attribute, such as ``arcs.cost``,
        and ``labels`` maps each label's header to its column of text.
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
    currency, unit, cost2_unit : str
        What the cost, the flow and the second cost are counted in, such as "$", "pallets" and "kg". Empty if unknown.
    geographic : bool
        Whether x and y are longitude and latitude.
    is_circulation : bool
        Whether its file says that flow only goes round, so that a node with no arc into it is not taken for a source.
    notices : tuple of str
        What the reader guessed, ignored or adjusted.
    reading : Reading or None
        How its files' tables and columns were read. Give it to ``read`` to read other files the same way.
    node_keys : mapping
        Node name to the caller's own object for it, where that was not the same text.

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
    currency: str = dataclasses.field(default="", kw_only=True, compare=False)
    unit: str = dataclasses.field(default="", kw_only=True, compare=False)
    cost2_unit: str = dataclasses.field(default="", kw_only=True, compare=False)
    reading: Reading | None = dataclasses.field(default=None, kw_only=True, compare=False)
    notices: tuple[str, ...] = dataclasses.field(default=(), compare=False)
    node_keys: NodeKeys = dataclasses.field(default_factory=dict, kw_only=True, compare=False)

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
        about.setdefault("node_keys", keys_of((str(key), key) for key in given))
        listed = {str(node.name) for node in nodes}
        ends = dict.fromkeys(map(str, given))
        all_nodes = node_table(nodes + [Node(name) for name in ends if name not in listed])
        all_arcs = arc_table(arcs, all_nodes)
        if (all_arcs.cost2.any() or all_nodes.cost2.any()) and about.get("cost2_name") is None:
            about["cost2_name"] = "cost2"
        about["amounts"] = amounts = tuple(map(exact_amount, about.get("amounts", ())))
        own = tuple(map(exact_commodity, commodities))
        named = dict.fromkeys(amount.commodity for amount in amounts)
        unlisted = (name for name in named if name is not None and name not in {commodity.name for commodity in own})
        return cls(all_nodes, all_arcs, (*own, *(Commodity(name, {}, {}) for name in unlisted)), **about)

    def with_arcs(self, arcs: Iterable[Arc]) -> Self:
        """With further arcs between its nodes."""
        return replace(self, arcs=self.arcs.followed_by(arc_table(list(arcs), self.nodes)))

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

    @property
    def own_ends(self) -> tuple[Mask, Mask]:
        """Those of ``ends`` when none are given."""
        return self.ends(*np.zeros((2, len(self.nodes)), dtype=bool))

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

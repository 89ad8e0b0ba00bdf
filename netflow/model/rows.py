"""One node, arc or commodity, as a caller gives it and reads it."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from netflow.model.numbers import UNLIMITED, Number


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
    labels : mapping of str to str, optional
        Any further facts, such as ``{"Region": "West"}``. They filter, group and colour, and never change the answer.

    Examples
    --------
    >>> from netflow import Network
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
    labels: Mapping[str, str] = dataclasses.field(default_factory=dict, hash=False, repr=False)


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
    labels : mapping of str to str, optional
        Any further facts, such as ``{"Mode": "Rail"}``. They filter, group and colour, and never change the answer.

    Examples
    --------
    >>> from netflow import Network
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
    labels: Mapping[str, str] = dataclasses.field(default_factory=dict, hash=False, repr=False)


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
    >>> from netflow import Network
    >>> tiles = Commodity("tiles", sources={"plant": 4}, sinks={"shop": 4})
    >>> Network.build([Arc("plant", "shop", capacity=5)], commodities=[tiles]).commodities[0].sinks
    {'shop': 4}
    """

    name: str
    sources: Mapping[str, Number]
    sinks: Mapping[str, Number]
    costs: Mapping[int, Number] = dataclasses.field(default_factory=dict)

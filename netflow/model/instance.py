"""The whole question that a solver is asked: network, problem, terminals and horizon."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np

from netflow.model.fields import EVERY_PERIOD, join, take
from netflow.model.network import Commodity, Network
from netflow.model.numbers import Number
from netflow.model.solution import Flows
from netflow.model.vector import Indices, Mask, Vector, grouped, indices

COMMODITIES, HORIZON, BUNDLES = "commodities", "horizon", "bundles"
"""The features of an instance that are not columns of its network."""
SHARES = frozenset({"arcs.ratio", "arcs.mix"})
PLAIN = frozenset({"nodes.supply", "arcs.capacity", "arcs.lower", "arcs.cost", "arcs.cost2", "arcs.undirected"})
"""The features of a plain network, which every method takes."""
YIELDS, RECIPES = frozenset({"arcs.yield"}), frozenset({"arcs.per_unit"})
OVER_TIME = frozenset({HORIZON, "arcs.transit_time", "arcs.period", "nodes.storage", "nodes.holding_cost"})
SITES = frozenset({"nodes.capacity", "nodes.cost", "nodes.cost2", "nodes.open"})
AMOUNTS = frozenset({"nodes.penalty", "amounts"})
"""Penalties, supplies that the commodities share, and terminals that meet at one node in one period."""
CHOICES = frozenset({"nodes.fixed_cost", "nodes.single_source", "arcs.fixed_cost"})

ANY_COMMODITY = -1
"""In place of a terminal's commodity: the commodities share its supply."""


class Problem(StrEnum):
    MAX_FLOW = "max-flow"
    MIN_COST = "min-cost"
    MIN_COST_MAX_FLOW = "min-cost-max-flow"
    FRONTIER = "frontier"
    MULTICOMMODITY_MIN_COST = "multicommodity-min-cost"
    MULTICOMMODITY_MAX_FLOW = "multicommodity-max-flow"

    @property
    def is_multicommodity(self) -> bool:
        return self in (Problem.MULTICOMMODITY_MIN_COST, Problem.MULTICOMMODITY_MAX_FLOW)

    @property
    def maximises_flow(self) -> bool:
        return self in (Problem.MAX_FLOW, Problem.MIN_COST_MAX_FLOW, Problem.MULTICOMMODITY_MAX_FLOW)

    @property
    def minimises_cost(self) -> bool:
        return self in (Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW, Problem.MULTICOMMODITY_MIN_COST)


@dataclass(frozen=True)
class Terminals:
    """Where flow enters and leaves: one row for each source and each sink of each commodity.

    A source sends, and a sink receives, from ``least`` to ``most``. Everywhere else, what enters a node leaves it.
    """

    commodity: Indices
    node: Indices
    is_sink: Mask
    least: Vector
    most: Vector
    period: Indices
    """Over time: the one period in which it sends or receives, or EVERY_PERIOD if it may choose."""
    penalty: Vector
    """The cost of each unit by which a sink receives less than ``most``. UNLIMITED where none is stated."""

    @staticmethod
    def of(rows: Iterable[tuple[int, int, bool, Number, int, Number]]) -> Terminals:
        """From (commodity, node, is_sink, most, period, penalty). Nothing is required of them yet."""
        commodity, node, is_sink, most, period, penalty = list(zip(*rows, strict=True)) or [()] * 6
        amounts = Vector.full(len(node)), Vector.of(most)
        return Terminals(
            indices(commodity), indices(node), indices(is_sink) > 0, *amounts, indices(period), Vector.of(penalty)
        )

    def take(self, chosen: Indices | Mask) -> Terminals:
        columns: list[Any] = [take(getattr(self, column.name), chosen) for column in fields(self)]
        return Terminals(*columns)

    def followed_by(self, other: Terminals) -> Terminals:
        columns: list[Any] = [join(getattr(self, column.name), getattr(other, column.name)) for column in fields(self)]
        return Terminals(*columns)

    @cached_property
    def overlapping(self) -> Mask:
        """Those that could send or receive the same commodity at the same node in the same period as another."""
        at_node, _ = grouped(self.commodity + 1, self.node)
        in_period, _ = grouped(at_node, self.period + 1)
        has_undated = np.bincount(at_node, self.period == EVERY_PERIOD)[at_node] > 0
        return np.where(has_undated, np.bincount(at_node)[at_node], np.bincount(in_period)[in_period]) > 1

    @property
    def sign(self) -> Indices:
        """1 for a source and -1 for a sink."""
        return np.where(self.is_sink, -1, 1)

    @property
    def sources(self) -> Indices:
        """Their nodes."""
        return self.node[~self.is_sink]

    @property
    def sinks(self) -> Indices:
        return self.node[self.is_sink]

    @property
    def demand(self) -> Number:
        """The least that the sinks must receive in all."""
        return self.least.take(self.is_sink).sum()

    @property
    def supply(self) -> Number:
        """The most that the sources can send in all."""
        return self.most.take(~self.is_sink).sum()

    def __len__(self) -> int:
        return len(self.node)


@dataclass(frozen=True)
class Instance:
    """A problem with one commodity has only commodity 0, and one without a horizon has only period 0.

    An arc's capacity and lower bound apply, in each period, to the total of all commodities and both directions.
    """

    network: Network
    problem: Problem
    terminals: Terminals
    horizon: int | None = None
    bundles: tuple[tuple[int, int], ...] = ()
    """Pairs of arcs that together have the capacity of the first."""
    max_open: int | None = None
    """How many of the sites that have a fixed cost may open."""
    max_cost2: Number | None = None
    """The most that the second cost may add up to."""
    notices: tuple[str, ...] = ()
    """One for each thing that was assumed in posing it."""

    @cached_property
    def features(self) -> frozenset[str]:
        """All that a method or a lowering must handle to answer this question rightly."""
        fields = (field for field in self.network.fields_in_use if self.horizon is not None or not field.over_time)
        terminals = self.terminals
        is_general = not terminals.penalty.unlimited.all() or (terminals.commodity == ANY_COMMODITY).any()
        others = {
            COMMODITIES: bool(self.commodities),
            HORIZON: self.horizon is not None,
            BUNDLES: bool(self.bundles),
            "amounts": is_general or (bool(self.network.amounts) and terminals.overlapping.any()),
        }
        return frozenset(field.feature for field in fields) | {name for name, present in others.items() if present}

    @property
    def commodities(self) -> tuple[Commodity, ...]:
        """Empty if the problem treats all flow as one product."""
        return self.network.commodities if self.problem.is_multicommodity else ()

    @property
    def commodity_count(self) -> int:
        return len(self.commodities) or 1

    @cached_property
    def sides(self) -> Indices:
        """By node: 1 at a source, -1 at a sink, and 0 if it is neither or both."""
        is_source, is_sink = np.zeros((2, len(self.network.nodes)), dtype=np.int64)
        is_source[self.terminals.sources] = is_sink[self.terminals.sinks] = 1
        return np.asarray(is_source - is_sink)

    @cached_property
    def holder(self) -> Indices:
        """By arc: the arc whose capacity it uses, which outside a bundle is itself."""
        holder = np.arange(len(self.network.arcs))
        holder[[second for _, second in self.bundles]] = [first for first, _ in self.bundles]
        return holder

    @cached_property
    def can_bind(self) -> Mask:
        """By terminal: whether its amount can limit the flow. A supply that covers its commodity's demand can't."""
        terminals = self.terminals
        wanted = terminals.most.where(terminals.is_sink).sum_by(terminals.commodity, self.commodity_count)
        return ~terminals.most.unlimited & (terminals.is_sink | (terminals.most < wanted.take(terminals.commodity)))

    @cached_property
    def alike(self) -> Indices:
        """By commodity: the first one that has the same costs."""
        first: dict[frozenset[tuple[int, Number]], int] = {}
        costs = [frozenset(commodity.costs.items()) for commodity in self.commodities] or [frozenset()]
        return indices(first.setdefault(own, number) for number, own in enumerate(costs))

    def costs(self, commodity: int) -> Vector:
        """By arc; UNLIMITED where it is closed to the commodity."""
        common, own = self.network.arcs.cost, self.commodities[commodity].costs if self.commodities else None
        if not own:
            return common
        rows = np.arange(len(common))
        rows[list(own)] = len(common) + np.arange(len(own))
        return Vector.join(common, Vector.of(own.values())).take(rows)

    def unit_costs(self, flows: Flows) -> Vector:
        """What a unit costs, for each item of the flows."""
        commodities, common = self.commodities, self.network.arcs.cost.take(flows.arc)
        if not any(commodity.costs for commodity in commodities):
            return common
        items = zip(flows.commodity.tolist(), flows.arc.tolist(), common, strict=True)
        return Vector.of(commodities[commodity].costs.get(arc, cost) for commodity, arc, cost in items)

    def with_costs(self, cost: Vector) -> Instance:
        return replace(self, network=replace(self.network, arcs=replace(self.network.arcs, cost=cost)))

    def demands_as_limits(self) -> Instance:
        """For several commodities: the question of how much of the demand fits."""
        terminals = replace(self.terminals, least=Vector.full(len(self.terminals)))
        return replace(self, problem=Problem.MULTICOMMODITY_MAX_FLOW, terminals=terminals)

    def terminal_name(self, terminal: int) -> str:
        """``Shop``, or with commodities and dated amounts ``Tea at Shop in March``."""
        network, commodity, period = self.network, self.terminals.commodity[terminal], self.terminals.period[terminal]
        what = f"{self.commodities[commodity].name} at " if self.commodities and commodity != ANY_COMMODITY else ""
        when = (
            f" in {network.period_name(period)}"
            if period != EVERY_PERIOD and network.last_dated_period is not None
            else ""
        )
        return f"{what}{network.nodes.names[self.terminals.node[terminal]]}{when}"

    @property
    def conserves_flow(self) -> bool:
        """Whether the sinks receive just what the sources send."""
        return not self.features & (YIELDS | RECIPES)

    def refuse_unknown(self, known: frozenset[str], who: str) -> None:
        """Guards code that would otherwise lose a feature in silence. Users meet the registry's refusals first."""
        if unknown := self.features - known:
            raise NotImplementedError(f"{who} does not handle {', '.join(sorted(unknown))}")

"""The limits of a lowered instance that could be raised, under the names that the user knows them by."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import ANY_COMMODITY, Instance
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.picking import lane_name
from netflow.model.vector import Mask, Vector
from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Part
from netflow.solving.result import Result


@dataclass(frozen=True)
class Limit:
    """A lane's capacity in all periods; or in one period a site's capacity, its storage, or a supply."""

    part: Part
    index: int
    """The arc of a lane, and otherwise the node."""
    period: int | None
    commodity: str | None
    amount: Number
    price: Number
    """The dual price. The true worth is no more than this, and on a degenerate network often less."""
    arcs: tuple[int, ...] = ()
    """Those of the static instance that have it as their capacity."""
    terminals: tuple[int, ...] = ()
    """Or the source of the static instance that has it as its supply."""

    @property
    def kind(self) -> str:
        return {Part.STORE: "storage", Part.SUPPLY: "supply"}.get(self.part, "capacity")

    def place(self, network: Network) -> str:
        """``a → b``, or ``North in March``."""
        if self.part is Part.LANE:
            return lane_name(network, self.index)
        return network.nodes.names[self.index] + (
            "" if self.period is None else f" in {network.period_name(self.period)}"
        )

    def name(self, network: Network) -> str:
        """``capacity on a → b``, or ``supply of tea at North in March``."""
        what = "" if self.commodity is None else f" of {self.commodity}"
        return f"{self.kind}{what} {'on' if self.part is Part.LANE else 'at'} {self.place(network)}"

    def raised(self, static: Instance, extra: Number) -> Instance:
        def more(column: Vector, rows: tuple[int, ...]) -> Vector:
            return column.where(~np.isin(np.arange(len(column)), rows), column + extra) if rows else column

        arcs, terminals = static.network.arcs, static.terminals
        network = replace(static.network, arcs=replace(arcs, capacity=more(arcs.capacity, self.arcs)))
        least = terminals.least.where(terminals.is_sink) if self.terminals else terminals.least
        terminals = replace(terminals, least=least, most=more(terminals.most, self.terminals))
        return replace(static, network=network, terminals=terminals)


def widenable(chain: Chain, lanes: Mask) -> Mask:
    """By static arc: whether its capacity is that of one of these lanes, an open site, a storage or a supply."""
    origins, network = chain.origins, chain.original.network
    found = np.isin(origins.part, (Part.STORE, Part.SUPPLY))
    for part, is_open in ((Part.LANE, lanes & ~network.closed_shares), (Part.SITE, network.nodes.open != 0)):
        found[origins.part == part] = is_open[origins.index[origins.part == part]]
    return np.asarray(found & ~chain.static.network.arcs.capacity.unlimited)


def priced_limits(result: Result, network: Network) -> list[Limit]:
    """Those with a dual price, in the objective's unit. ``network`` is the user's, with any choices still in it."""
    proved, origins = result.proved, result.origins
    reduced = proved.verdict.for_value if result.problem.maximises_flow else proved.verdict.for_cost
    assert reduced is not None
    prices, arcs, posed = proved.limit_prices(reduced), network.arcs, origins.original.network
    single = network.nodes.single_source
    has_gate = arcs.fixed_cost.nonzero() | single[arcs.head] | (arcs.undirected & single[arcs.tail])
    can_widen = widenable(result.chain, ~has_gate | posed.arcs.capacity.nonzero())
    priced, is_lane = can_widen & (prices > 0), origins.part == Part.LANE
    lanes = np.unique(origins.index[priced & is_lane])
    copies = np.flatnonzero(is_lane & np.isin(origins.index, lanes))
    copies = copies[np.argsort(origins.index[copies], kind="stable")]
    rows, spans = (
        tuple(copies.tolist()),
        pairwise([0, *np.searchsorted(origins.index[copies], lanes, "right").tolist()]),
    )
    by_lane = origins.total(Part.LANE, prices.where(priced)).take(lanes)
    on_lanes = [
        Limit(Part.LANE, lane, None, None, amount, price, rows[start:end])
        for lane, amount, price, (start, end) in zip(
            lanes.tolist(), arcs.capacity.take(lanes), by_lane, spans, strict=True
        )
    ]
    found = []
    for arc in np.flatnonzero(priced & ~is_lane).tolist():
        part, index, period = Part(origins.part[arc]), int(origins.index[arc]), int(origins.period[arc])
        if part is Part.SUPPLY:
            found.append(replace(_supply(origins.original, index, prices[arc]), arcs=(arc,)))
        else:
            amount = proved.instance.network.arcs.capacity[arc]
            found.append(
                Limit(part, index, None if period == EVERY_PERIOD else period, None, amount, prices[arc], (arc,))
            )
    return on_lanes + _merged([*found, *_sources(result, -reduced.terminals)])


def _sources(result: Result, prices: Vector) -> Iterator[Limit]:
    static, origins = result.proved.instance, result.origins
    terminals = static.terminals
    is_supply = ~terminals.is_sink & (origins.sign > 0) & ~terminals.most.unlimited
    if static.commodities and static.conserves_flow and not origins.original.network.amounts:
        is_supply &= (
            np.bincount(terminals.commodity[~terminals.is_sink], minlength=static.commodity_count)[terminals.commodity]
            > 1
        )
    if not result.problem.maximises_flow and terminals.least == terminals.most:
        # With supply equal to demand, one more unit at a source can only replace a unit at the dearest one.
        prices -= min(prices.take(is_supply), default=0)
    for row in np.flatnonzero(is_supply & (prices > 0)).tolist():
        yield replace(_supply(origins.original, int(origins.terminal[row]), prices[row]), terminals=(row,))


def _supply(instance: Instance, terminal: int, price: Number) -> Limit:
    terminals = instance.terminals
    commodity, period = int(terminals.commodity[terminal]), int(terminals.period[terminal])
    is_dated = period != EVERY_PERIOD and instance.network.last_dated_period is not None
    name = instance.commodities[commodity].name if instance.commodities and commodity != ANY_COMMODITY else None
    node = int(terminals.node[terminal])
    return Limit(Part.SUPPLY, node, period if is_dated else None, name, terminals.most[terminal], price)


def _merged(limits: list[Limit]) -> list[Limit]:
    """Rows of supply for the same node, commodity and period are one limit."""
    merged: dict[object, Limit] = {}
    for limit in limits:
        key = limit.part, limit.index, limit.period, limit.commodity
        merged[key] = replace(limit, amount=limit.amount + merged[key].amount) if key in merged else limit
    return list(merged.values())

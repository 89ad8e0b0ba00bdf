"""The least added capacity, as the cheapest flow when each lane and site may overflow at a cost of 1 a unit."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance
from netflow.model.network import ArcTable, Commodity
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Options
from netflow.model.vector import Mask, Vector
from netflow.solving.lowering import Chain
from netflow.solving.lowering.base import beside
from netflow.solving.lowering.origins import NONE, Part
from netflow.solving.run import answer
from netflow.whatif.limits import widenable
from netflow.whatif.openings import Openings, best_openings, usable_lanes


class Place(NamedTuple):
    part: Part
    """A lane or a site."""
    number: int
    """Of the arc or the node."""
    period: int | None


def least_additions(free: Instance, options: Options) -> dict[Place, Number] | None:
    """For an instance that minimises cost and has no costs. None if no added capacity would do."""
    lanes = np.ones(len(free.network.arcs), dtype=bool)
    is_open = best_openings(free, lambda linear: _with_overflows(Chain.of(linear), lanes), options.watch)
    if is_open is None:
        return None
    chain = _with_overflows(Chain.of(Openings(is_open, 0).held_in(free)), usable_lanes(free, is_open))
    if (plan := answer(chain.static, options).checked_plan) is None:
        return None
    origins, loads = chain.origins, plan.loads
    used = np.flatnonzero(chain.static.network.arcs.cost.nonzero() & loads.nonzero())
    additions: dict[Place, Number] = {}
    for arc in used[np.argsort(origins.period[used], kind="stable")].tolist():
        period = None if origins.period[arc] == EVERY_PERIOD else int(origins.period[arc])
        place = Place(Part(origins.part[arc]), int(origins.index[arc]), period)
        additions[place] = additions.get(place, 0) + loads[arc]
    return additions


def _with_overflows(chain: Chain, lanes: Mask) -> Chain:
    """Adds an unlimited arc of cost 1 beside each limited copy of a site, or of one of these lanes.

    An arc with a share is first cut in three, so that the share also covers the overflow beside its middle part.
    """
    network, origins, arcs = chain.static.network, chain.origins, chain.static.network.arcs
    is_limited = widenable(chain, lanes) & np.isin(origins.part, (Part.LANE, Part.SITE)) & ~network.closed_shares
    is_cut = is_limited & (arcs.ratio.nonzero() | arcs.mix.nonzero())
    limited, old = np.flatnonzero(is_limited), arcs.take(is_cut)
    ends = np.append(old.tail, old.head)
    nodes, new = beside(network.nodes, ends, "cut")
    entry, exit_ = np.split(new, 2)
    tail, head = arcs.tail.copy(), arcs.head.copy()
    tail[is_cut], head[is_cut] = entry, exit_
    middles = replace(arcs, names=nodes.names, tail=tail, head=head, yield_=arcs.yield_.where(~is_cut, 1))
    middles = replace(middles, ratio=arcs.ratio.where(~is_cut), mix=arcs.mix.where(~is_cut))
    zeros = Vector.full(len(limited))
    extended = (
        middles.followed_by(replace(middles.take(limited), capacity=zeros + UNLIMITED, lower=zeros, cost=zeros + 1))
        .followed_by(ArcTable.of(nodes.names, old.tail, entry, ratio=old.ratio))
        .followed_by(ArcTable.of(nodes.names, exit_, old.head, mix=old.mix, yield_=old.yield_))
    )
    overflow_of = {arc: len(arcs) + number for number, arc in enumerate(limited.tolist())}

    def closed_alike(commodity: Commodity) -> Commodity:
        closed = {overflow_of[arc]: UNLIMITED for arc in commodity.costs if arc in overflow_of}
        return replace(commodity, costs={**commodity.costs, **closed})

    network = replace(network, nodes=nodes, arcs=extended, commodities=tuple(map(closed_alike, network.commodities)))
    rows = np.append(np.arange(len(arcs)), limited)
    origins = replace(
        origins,
        part=origins.part[rows],
        index=origins.index[rows],
        direction=origins.direction[rows],
        period=origins.period[rows],
    )
    origins = origins.with_arcs(Part.LINK, np.full(len(ends), NONE)).with_nodes(origins.node[ends])
    return Chain(chain.original, replace(chain.static, network=network), origins, None)

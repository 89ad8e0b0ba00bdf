"""A *gate* is one yes-or-no choice: whether a site or a lane is open, or a lane is its node's single source."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import Instance
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.vector import Indices, Mask, Vector
from netflow.model.wording import counted, listed
from netflow.verify import Plan


@dataclass(frozen=True)
class Gates:
    """The sites come first, then the lanes with a fixed cost, then the ways into nodes with a single source."""

    instance: Instance
    sites: Indices
    lanes: Indices
    ways: Indices
    """Arcs."""
    way_is_backwards: Mask

    @staticmethod
    def of(instance: Instance) -> Gates:
        nodes, arcs = instance.network.nodes, instance.network.arcs
        forced = np.flatnonzero(nodes.fixed_cost.nonzero() & (nodes.open == 1))
        if instance.max_open is not None and len(forced) > instance.max_open:
            names = listed([nodes.names[node] for node in forced.tolist()])
            raise InputError(
                f"At most {counted(instance.max_open, 'site')} may open, but {len(forced):,} are forced open: {names}. "
                "Raise the limit, or leave their column open empty."
            )
        back = np.flatnonzero(arcs.undirected & (arcs.tail != arcs.head))
        arc, into = np.append(np.arange(len(arcs)), back), np.append(arcs.head, arcs.tail[back])
        ways = np.flatnonzero(nodes.single_source[into] & (np.bincount(into, minlength=len(nodes))[into] > 1))
        sites, lanes = nodes.fixed_cost.nonzero() & (nodes.open < 0), arcs.fixed_cost.nonzero()
        return Gates(instance, np.flatnonzero(sites), np.flatnonzero(lanes), arc[ways], ways >= len(arcs))

    def __len__(self) -> int:
        return len(self.sites) + len(self.lanes) + len(self.ways)

    @property
    def costs(self) -> Vector:
        nodes, arcs = self.instance.network.nodes, self.instance.network.arcs
        return Vector.join(
            nodes.fixed_cost.take(self.sites), arcs.fixed_cost.take(self.lanes), Vector.full(len(self.ways))
        )

    @property
    def forced_cost(self) -> Number:
        nodes = self.instance.network.nodes
        return nodes.fixed_cost.take(nodes.open == 1).sum()

    @property
    def groups(self) -> tuple[Indices, Indices]:
        """By gate, its group or -1; and by group, how many of its gates may be open."""
        nodes, arcs, limit = self.instance.network.nodes, self.instance.network.arcs, self.instance.max_open
        served, group = np.unique(
            np.where(self.way_is_backwards, arcs.tail[self.ways], arcs.head[self.ways]), return_inverse=True
        )
        room = len(self.sites) if limit is None else limit - (nodes.fixed_cost.nonzero() & (nodes.open == 1)).sum()
        of_sites = np.full(len(self.sites), len(served) if room < len(self.sites) else -1)
        return np.concatenate([of_sites, np.full(len(self.lanes), -1), group]), np.append(np.ones_like(served), room)

    def allows(self, is_open: Mask) -> bool:
        group, most = self.groups
        return bool((np.bincount(group[is_open & (group >= 0)], minlength=len(most)) <= most).all())

    def used_by(self, plan: Plan) -> Mask:
        """The gates that the plan needs open."""
        used = np.zeros((2, len(self.instance.network.arcs)), dtype=bool)
        used[(plan.flows.amount < 0).astype(int), plan.flows.arc] = True
        ways = used[self.way_is_backwards.astype(int), self.ways]
        return np.concatenate([plan.is_open[self.sites], (used[0] | used[1])[self.lanes], ways])

    def fixed(self, is_open: Mask) -> tuple[Instance, Mask]:
        """The linear instance that these openings leave, without fixed costs; and the arcs that it turns round.

        An undirected arc that may only be used backwards becomes a directed one, from its head to its tail.
        """
        nodes, arcs = self.instance.network.nodes, self.instance.network.arcs
        sites, lanes, ways = np.split(is_open, [len(self.sites), len(self.sites) + len(self.lanes)])
        state = nodes.open.copy()
        state[self.sites] = sites
        ahead, back = np.ones(len(arcs), dtype=bool), arcs.undirected.copy()
        ahead[self.lanes[~lanes]] = back[self.lanes[~lanes]] = False
        ahead[self.ways[~ways & ~self.way_is_backwards]] = back[self.ways[~ways & self.way_is_backwards]] = False
        turned, usable = back & ~ahead, ahead | back
        arcs = replace(
            arcs,
            tail=np.where(turned, arcs.head, arcs.tail),
            head=np.where(turned, arcs.tail, arcs.head),
            undirected=ahead & back,
            capacity=arcs.capacity.where(usable),
            lower=arcs.lower.where(usable),
            fixed_cost=Vector.full(len(arcs)),
        )
        nodes = replace(
            nodes, open=state, fixed_cost=Vector.full(len(nodes)), single_source=nodes.single_source & False
        )
        if not self.instance.problem.maximises_flow:
            # A site may be a source only because it has a fixed cost. Without that cost it needs the role.
            terminals = self.instance.terminals
            is_open_ended = np.isin(np.arange(len(nodes)), terminals.node[terminals.most.unlimited])
            nodes = replace(nodes, is_source=nodes.is_source | (is_open_ended & self.instance.network.may_supply))
        network: Network = replace(self.instance.network, nodes=nodes, arcs=arcs)
        return replace(self.instance, network=network, max_open=None), turned

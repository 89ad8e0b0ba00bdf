"""Which copies of each arc are worth making: lines 3 to 7 of procedure EN."""

from dataclasses import dataclass

import numpy as np

from netflow.model import limits
from netflow.model.errors import LimitError
from netflow.model.fields import EVERY_PERIOD
from netflow.model.instance import Instance, Terminals
from netflow.model.network import Network
from netflow.model.reach import reached, strong_components
from netflow.model.vector import Indices, Mask

WAITING = -1
"""In place of an arc's number, for a move from one period to the next at the same node."""
NEVER = 2**40
LONGEST_HORIZON = 2**31


@dataclass(frozen=True)
class Ends:
    """Where flow may appear, and where it may end."""

    at_any_time: Mask
    """By node, as are the next two: the sources that may send in any period."""
    sinks: Mask
    """Those that may receive in any period."""
    churning: Mask
    """The nodes on a cycle that takes no time and has a yield, where flow can grow from nothing or fade away."""
    dated: Terminals
    """The terminals that have one period."""

    @staticmethod
    def of(instance: Instance) -> "Ends":
        terminals, count = instance.terminals, len(instance.network.nodes)
        undated = terminals.period == EVERY_PERIOD
        sources, sinks = (
            np.bincount(terminals.node[undated & side], minlength=count) > 0
            for side in (~terminals.is_sink, terminals.is_sink)
        )
        return Ends(sources, sinks, _churning(instance.network), terminals.take(~undated))

    def keys(self, horizon: int) -> Indices:
        """Of the dated terminals, as ``Pruning.keys`` has them."""
        return self.dated.node * (horizon + 1) + self.dated.period


@dataclass(frozen=True)
class Moves:
    """All that a unit can do: follow an arc, go back along an undirected arc that takes time, or wait in storage."""

    arc: Indices
    direction: Indices
    tail: Indices
    head: Indices
    time: Indices
    period: Indices
    two_way: Mask
    """Undirected and instant, so that one undirected copy serves both directions."""
    shared: Mask
    """In a bundle, or undirected, slow and limited: its copy shares a capacity with that of the opposite move."""
    never_pruned: Mask
    """Flow here need not be on its way from a source to a sink: it is forced, or may go round a cycle in no time."""

    @staticmethod
    def of(instance: Instance) -> "Moves":
        network, arcs = instance.network, instance.network.arcs
        is_bundled = np.bincount(instance.holder, minlength=len(arcs))[instance.holder] > 1
        instant = arcs.transit_time == 0
        slow = arcs.undirected & ~instant & (arcs.tail != arcs.head)
        back, stores = np.flatnonzero(slow), np.flatnonzero(network.nodes.storage > 0)
        arc = np.concatenate([np.arange(len(arcs)), back])
        gainful = (arcs.cost < 0) | (arcs.cost2 < 0)
        gainful[[arc for commodity in network.commodities for arc, cost in commodity.costs.items() if cost < 0]] = True
        forced = arcs.lower > 0

        def column(by_arc: Indices | Mask, waiting: int) -> Indices:
            return np.concatenate([by_arc[arc], np.full(len(stores), waiting)])

        return Moves(
            arc=column(np.arange(len(arcs)), WAITING),
            direction=np.repeat([1, -1, 1], [len(arcs), len(back), len(stores)]),
            tail=np.concatenate([arcs.tail, arcs.head[back], stores]),
            head=np.concatenate([arcs.head, arcs.tail[back], stores]),
            time=column(arcs.transit_time, 1),
            period=column(arcs.period, EVERY_PERIOD),
            two_way=column(arcs.undirected & instant, 0) > 0,
            shared=column((slow | is_bundled) & ~arcs.capacity.unlimited, 0) > 0,
            never_pruned=column(forced | (instant & (instant & (forced | gainful)).any()), 0) > 0,
        )


@dataclass(frozen=True)
class Copies:
    """Moves at their periods of departure."""

    move: Indices
    period: Indices

    def take(self, chosen: Mask) -> "Copies":
        return Copies(self.move[chosen], self.period[chosen])


@dataclass(frozen=True)
class Pruning:
    network: Network
    ends: Ends
    moves: Moves
    earliest: Indices
    """The paper's h(i): the shortest time from a source to each node, or NEVER."""
    remaining: Indices
    """The paper's h-bar(i): the shortest time from each node to a sink, plus the periods by which its demand is due
    before the horizon; or NEVER."""

    @staticmethod
    def of(instance: Instance) -> "Pruning":
        network, ends, moves = instance.network, Ends.of(instance), Moves.of(instance)
        tail, head = _both_ways(moves.tail, moves.head, moves.two_way)
        time = np.concatenate([moves.time, moves.time[moves.two_way]])
        first, spare = (np.where(free | ends.churning, 0, NEVER) for free in (ends.at_any_time, ends.sinks))
        sending, due = ends.dated.take(~ends.dated.is_sink), ends.dated.take(ends.dated.is_sink)
        np.minimum.at(first, sending.node, sending.period)
        np.minimum.at(spare, due.node, min(instance.horizon or 0, NEVER) - due.period)
        return Pruning(
            network, ends, moves, _shortest_times(tail, head, time, first), _shortest_times(head, tail, time, spare)
        )

    def windows(self, horizon: int, pruned: bool = True) -> tuple[Indices, Indices]:
        """For each move, its first period and how many it has: the sets T(i, j) of equation (6)."""
        moves = self.moves
        trimmed, dated = ~moves.never_pruned & pruned, moves.period != EVERY_PERIOD
        first = np.where(trimmed, self.earliest[moves.tail], 0)
        last = horizon - moves.time - np.where(trimmed, self.remaining[moves.head], 0)
        first, last = np.maximum(first, moves.period), np.where(dated, np.minimum(last, moves.period), last)
        return first, np.maximum(last - first + 1, 0)

    def size(self, horizon: int) -> int:
        """No fewer than the arcs of the expanded network, found without making any."""
        network, moves, ends = self.network, self.moves, self.ends
        counts = self.windows(min(horizon, LONGEST_HORIZON))[1].astype(float)
        count = len(network.nodes)
        node_copies = np.minimum(
            np.bincount(moves.tail, counts, count) + np.bincount(moves.head, counts, count), horizon + 1.0
        )
        links = ends.sinks.astype(int) + ends.at_any_time + network.is_split + network.is_assembly
        return int(counts.sum() + node_copies @ links)

    def check_size(self, horizon: int) -> None:
        if horizon >= LONGEST_HORIZON:
            raise LimitError(f"A horizon must be below {LONGEST_HORIZON:,}. Count time in longer periods.")
        if (size := self.size(horizon)) > limits.EXPANDED_ARCS:
            raise LimitError(
                f"Over a horizon of {horizon:,} the time-expanded network would have up to {size:,} arcs, and the "
                f"limit is {limits.EXPANDED_ARCS:,}. Shorten the horizon, or count time in longer periods."
            )

    def copies(self, horizon: int, pruned: bool = True) -> Copies:
        first, counts = self.windows(horizon, pruned)
        move = np.repeat(np.arange(len(counts)), counts)
        return Copies(move, np.arange(len(move)) + (first - np.cumsum(counts) + counts)[move])

    def keys(self, copies: Copies, horizon: int) -> tuple[Indices, Indices]:
        """The two ends of each copy, each as ``node * (horizon + 1) + period``."""
        moves, move = self.moves, copies.move
        tail, head = moves.tail[move] * (horizon + 1), moves.head[move] * (horizon + 1)
        return tail + copies.period, head + copies.period + moves.time[move]

    def on_a_route(self, copies: Copies, horizon: int) -> Mask:
        """Line 7: since nothing waits unless it is stored, a copy inside its window may still be out of reach."""
        keys, numbers = np.unique(np.concatenate(self.keys(copies, horizon)), return_inverse=True)
        node = keys // (horizon + 1)
        own_tail, own_head = np.split(numbers, 2)
        tail, head = _both_ways(own_tail, own_head, self.moves.two_way[copies.move])
        ends, dated = self.ends, self.ends.keys(horizon)
        supplied = reached(
            tail, head, (ends.at_any_time | ends.churning)[node] | np.isin(keys, dated[~ends.dated.is_sink])
        )
        drained = reached(head, tail, (ends.sinks | ends.churning)[node] | np.isin(keys, dated[ends.dated.is_sink]))
        useful: Mask = (supplied[own_tail] & drained[own_head]) | self.moves.never_pruned[copies.move]
        return useful


def _both_ways(tail: Indices, head: Indices, two_way: Mask) -> tuple[Indices, Indices]:
    return np.concatenate([tail, head[two_way]]), np.concatenate([head, tail[two_way]])


def _shortest_times(tail: Indices, head: Indices, time: Indices, starts: Indices) -> Indices:
    """``starts`` is the time at which each node is reached without an arc, or NEVER."""
    import networkx as nx

    root, first = len(starts), np.flatnonzero(starts < NEVER)
    tail, head, time = (
        np.append(tail, np.full(len(first), root)),
        np.append(head, first),
        np.append(time, starts[first]),
    )
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_node(root)
    slowest_first = np.argsort(-time)  # Of parallel arcs, the last one added stands.
    graph.add_weighted_edges_from(zip(*(part[slowest_first].tolist() for part in (tail, head, time)), strict=True))
    found = nx.single_source_dijkstra_path_length(graph, root)
    times = np.full(root + 1, NEVER, dtype=np.int64)
    times[list(found)] = np.minimum(list(found.values()), NEVER)
    return times[:root]


def _churning(network: Network) -> Mask:
    arcs = network.arcs.take(network.arcs.transit_time == 0)
    if not (changes := (arcs.yield_ - 1).nonzero()).any():
        return np.zeros(len(network.nodes), dtype=bool)
    part = strong_components(*_both_ways(arcs.tail, arcs.head, arcs.undirected), len(network.nodes))
    return np.isin(part, part[arcs.tail[changes & (part[arcs.tail] == part[arcs.head])]])

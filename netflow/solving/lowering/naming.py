"""The nodes and arcs of a lowered network in the user's words: "through North", "unmet at Ash in March"."""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from netflow.solving.lowering import Chain
from netflow.solving.lowering.origins import Part

ROOT = "root"
"""The node that a simplex method joins to all others."""


class Duty(Enum):
    """What a lowered node does for the user's node. Each value is its name, with ``{}`` for that node's."""

    OWN = "{}"
    ENTRANCE = "arrivals at {}"
    SUPPLY = "supply at {}"
    DEMAND = "demand at {}"
    SHORTAGE = "shortage at {}"
    SHARES = "shares at {}"


class Place(NamedTuple):
    """One of the user's nodes; over time, in one period. A period beyond the horizon, or -1, stands for any."""

    node: int
    period: int | None


_ARCS = {Part.SITE: "through {}", Part.SHORTAGE: "unmet at {}", Part.STORE: "stock at {}"}


class LoweredNames:
    """For the static instance of a chain, followed by the nodes that a method adds.

    A network that was only expanded over numbered periods keeps the textbook's names, such as A@2.
    """

    def __init__(self, chain: Chain, added: Sequence[str] = ()) -> None:
        self.chain, self.own, self.static = chain, chain.original.network, chain.static.network
        is_dated = self.own.last_dated_period is not None or bool(self.own.period_names)
        self.is_reworded = chain.before_time is not None or (chain.expansion is not None and is_dated)
        count = len(self.static.nodes)
        self.places, self.duties = [Place(node, None) for node in range(count)], [Duty.OWN] * count
        names: Iterable[str] = self.static.nodes.names
        if self.is_reworded:
            self.places, self.duties = _places(chain), _duties(chain)
            names = (duty.value.format(self.place_name(node)) for node, duty in enumerate(self.duties))
        self.nodes = [*names, *added]

    def place_name(self, node: int) -> str:
        """The name of the user's node that a lowered one is part of."""
        if not self.is_reworded:
            return self.static.nodes.names[node]
        own, period = self.places[node]
        if period is None:
            return self.own.nodes.names[own]
        is_copy = 0 <= period <= (self.chain.original.horizon or 0)
        return f"{self.own.nodes.names[own]} in {self.own.period_name(period) if is_copy else 'any period'}"

    def duty(self, node: int) -> Duty:
        return self.duties[node] if node < len(self.duties) else Duty.OWN

    def part(self, arc: int | None) -> Part | None:
        """None for an arc that a method added."""
        return Part(self.chain.origins.part[arc]) if arc is not None and 0 <= arc < len(self.static.arcs) else None

    def is_inside(self, arc: int | None) -> bool:
        """Whether the arc only joins two parts of one of the user's nodes."""
        if arc is None or self.part(arc) in (None, Part.LANE):
            return False
        return self.places[int(self.static.arcs.tail[arc])] == self.places[int(self.static.arcs.head[arc])]

    def phrase(self, arc: int | None) -> str:
        """What an arc stands for, or "" if its two ends say it."""
        if arc is None or not self.is_reworded or (part := self.part(arc)) is None:
            return ""
        tail, head = int(self.static.arcs.tail[arc]), int(self.static.arcs.head[arc])
        if part in _ARCS:
            return _ARCS[part].format(self.place_name(tail))
        if not self.is_inside(arc):
            return ""
        return self.nodes[head if self.duties[head] in (Duty.DEMAND, Duty.SHARES) else tail]

    def label(self, arc: int) -> str:
        """Like ``ArcTable.label``."""
        arcs = self.static.arcs
        ends = self._stop(int(arcs.tail[arc])), self._stop(int(arcs.head[arc]))
        return self.phrase(arc) or (" – " if arcs.undirected[arc] else " → ").join(ends)

    def arc(self, arc: int | None, start: int, end: int) -> str:
        """A method's arc as it is travelled, for use in a sentence."""
        if arc is not None and (phrase := self.phrase(arc)):
            return f"“{phrase}”{'' if start == self.static.arcs.tail[arc] else ' backwards'}"
        # Each part of a node has its own arc to the root.
        is_artificial = any(node >= len(self.places) and self.nodes[node] == ROOT for node in (start, end))
        if self.duty(start) is Duty.SHORTAGE and end >= len(self.places) and not is_artificial:
            return f"“met at {self.place_name(start)}”"  # What a shortage leaves unused is the demand that is met.
        return " → ".join(self.nodes[node] if is_artificial else self._stop(node) for node in (start, end))

    def terminal(self, kind: str, node: int) -> str:
        """``supply at Plant``, where ``kind`` is supply or demand."""
        return self.nodes[node] if self.duty(node) is Duty.SHORTAGE else f"{kind} at {self.place_name(node)}"

    def stops(self, nodes: Sequence[int]) -> list[str]:
        """The names along a route. A site that it passes through is named once."""
        names = [self._stop(node) for node in nodes]
        return [
            name
            for i, name in enumerate(names)
            if not i or name != names[i - 1] or not self._is_one(nodes[i - 1 : i + 1])
        ]

    def _is_one(self, pair: Sequence[int]) -> bool:
        return any(self.duty(node) is not Duty.OWN for node in pair)

    def _stop(self, node: int) -> str:
        return self.place_name(node) if self.duty(node) in (Duty.ENTRANCE, Duty.SHARES) else self.nodes[node]


def _places(chain: Chain) -> list[Place]:
    nodes = chain.origins.node.tolist()
    if chain.expansion is None:
        return [Place(node, None) for node in nodes]
    return list(map(Place, nodes, map(round, chain.static.network.nodes.x.tolist())))


def _duties(chain: Chain) -> list[Duty]:
    """Each node that was added before the expansion over time is known by the arc that came with it."""
    expansion, origins = chain.expansion, chain.before_time
    network = (expansion.original if expansion else chain.static).network
    duties = [Duty.OWN] * len(network.nodes)
    columns = (origins.part, origins.index, network.arcs.tail, network.arcs.head) if origins else ()
    for part, index, tail, head in zip(*(column.tolist() for column in columns), strict=True):
        if part == Part.SUPPLY and chain.original.terminals.is_sink[index]:
            duties[head] = Duty.DEMAND
        elif part != Part.LANE:
            duties[tail] = {Part.SUPPLY: Duty.SUPPLY, Part.SHORTAGE: Duty.SHORTAGE}.get(part, Duty.ENTRANCE)
    if expansion is None:
        return duties
    # The node for a copy's shares stands beside its column.
    copies = zip(expansion.node_origin.tolist(), expansion.network.nodes.x.tolist(), strict=True)
    return [Duty.SHARES if x % 1 else duties[node] for node, x in copies]

"""The working arcs, and the residual network of a flow on them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass

from netflow.algorithms.augmenting.share_groups import ShareGroup
from netflow.model.numbers import Number, simplest


@dataclass(frozen=True)
class Arcs:
    """The working arcs. An undirected arc has minus its capacity as its lower bound."""

    tail: Sequence[int]
    head: Sequence[int]
    lower: Sequence[Number]
    upper: Sequence[Number]

    def room(self, arc: int, flow: Number, rate: Number) -> Number:
        """The residual capacity along the arc if ``rate`` is positive, else against it."""
        return simplest(self.upper[arc] - flow if rate > 0 else flow - self.lower[arc])

    def surplus(self, flows: Mapping[int, Number]) -> dict[int, Number]:
        """Inflow less outflow, at the nodes where these flows don't balance."""
        net: dict[int, Number] = defaultdict(int)
        for arc, flow in flows.items():
            net[self.tail[arc]] -= flow
            net[self.head[arc]] += flow
        return {node: simplest(amount) for node, amount in net.items() if amount}


@dataclass(frozen=True, eq=False, slots=True)
class Move:
    """A group crossed whole, forwards or backwards. For an ordinary arc, an arc of the residual network."""

    number: int
    """Even if it is forwards; the next number is the same group backwards."""
    rates: Mapping[int, Number]
    """By arc: the change of flow for each unit of the move."""
    surplus: Mapping[int, Number]
    """By node: what each unit of the move brings, or takes if negative."""

    @property
    def group(self) -> int:
        return self.number // 2

    @property
    def is_plain(self) -> bool:
        """Whether it is one ordinary arc."""
        return len(self.rates) == 1

    def other_end(self, node: int) -> int:
        """For a move over one ordinary arc: the end that is not ``node``."""
        return sum(self.surplus) - node


class Residual:
    """A flow that may be changed by the moves of the given groups, so as to send more from source to sink."""

    def __init__(self, arcs: Arcs, groups: Iterable[ShareGroup], flow: list[Number], source: int, sink: int) -> None:
        self.arcs, self.flow, self.source, self.sink = arcs, flow, source, sink
        self.moves: list[Move] = []
        self.taking: dict[int, list[Move]] = defaultdict(list)
        """By node: the moves that take flow from it."""
        self.bringing: dict[int, list[Move]] = defaultdict(list)
        """By node: the moves that bring flow to it."""
        self._forward_move: dict[int, int] = {}
        self.groups_with_shares = 0
        """How many groups have more than one arc. With none, this is an ordinary network."""
        for group in groups:
            self.groups_with_shares += len(group.shares) > 1
            if not group.locked:
                self._add(group)
        self.is_open = [self._has_room(move) for move in self.moves]
        """By move: whether all its arcs have room."""

    def _add(self, group: ShareGroup) -> None:
        self._forward_move |= dict.fromkeys(group.shares, len(self.moves))
        for sign in (1, -1):
            rates = {arc: sign * share for arc, share in group.shares.items()}
            self.moves.append(move := Move(len(self.moves), rates, self.arcs.surplus(rates)))
            for node, amount in move.surplus.items():
                (self.bringing if amount > 0 else self.taking)[node].append(move)

    def restricted(self, is_allowed: Callable[[Move], bool]) -> "Residual":
        """A view of the network as it stands, in which all other moves are closed."""
        view = copy(self)
        view.is_open = [self.is_open[move.number] and is_allowed(move) for move in self.moves]
        return view

    def move_over(self, arc: int, forwards: bool) -> Move | None:
        """The move that goes along the arc, or against it. None if its group can carry no flow."""
        return self.moves[self._forward_move[arc] + (not forwards)] if arc in self._forward_move else None

    def room(self, arc: int, rate: Number) -> Number:
        return self.arcs.room(arc, self.flow[arc], rate)

    def _has_room(self, move: Move) -> bool:
        return all(self.room(arc, rate) > 0 for arc, rate in move.rates.items())

    def push(self, rates: Mapping[int, Number], amount: Number) -> None:
        """Section 4.5: changes each arc's flow by its rate times ``amount``, and opens and closes moves to match."""
        for arc, rate in rates.items():
            self.flow[arc] = simplest(self.flow[arc] + rate * amount)
        for forward in {self._forward_move[arc] for arc in rates}:
            for number in (forward, forward + 1):
                self.is_open[number] = self._has_room(self.moves[number])

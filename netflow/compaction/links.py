"""``Link``, an arc during compaction, and ``Side``, which lets one rule serve both split and assembly nodes."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from netflow.model.numbers import UNLIMITED, Number, divide, simplest


class Link(NamedTuple):
    """An arc between numbered nodes. One that replaces several takes over the row of one of them."""

    row: int
    tail: int
    head: int
    capacity: Number
    lower: Number
    cost: Number
    cost2: Number
    ratio: Number
    mix: Number
    transit_time: int
    undirected: bool

    def turned(self) -> "Link":
        return self._replace(tail=self.head, head=self.tail)


class Side(Enum):
    """Which of a node's arcs have shares. Those are its *branches*; the arcs on its other side are its *stems*."""

    SPLIT = "split"
    ASSEMBLY = "assembly"

    def __init__(self, value: str) -> None:
        self.splits = value == "split"  # Much quicker to look up than ``self is Side.SPLIT``.

    @property
    def mirror(self) -> "Side":
        return Side.ASSEMBLY if self.splits else Side.SPLIT

    def near(self, link: Link) -> int:
        """The node whose branch this is."""
        return link.tail if self.splits else link.head

    def far(self, link: Link) -> int:
        return link.head if self.splits else link.tail

    def share(self, link: Link) -> Number:
        return link.ratio if self.splits else link.mix

    def branch(self, link: Link, node: int, share: Number) -> Link:
        """The link as a branch of this node."""
        return link._replace(tail=node, ratio=share) if self.splits else link._replace(head=node, mix=share)


SIDES = tuple(Side)


def _is_fixed(amount: Number) -> bool:
    """Whether it is 0 or UNLIMITED, which no positive factor changes."""
    return not amount or (type(amount) is float and amount == UNLIMITED)


def times(amount: Number, factor: Number) -> Number:
    """The product with a positive factor. UNLIMITED stays, even if the factor is too small for a float."""
    return amount if _is_fixed(amount) or factor == 1 else simplest(amount * factor)


def over(amount: Number, factor: Number) -> Number:
    """The quotient by a positive factor."""
    return amount if _is_fixed(amount) or factor == 1 else divide(amount, factor)


def within(link: Link, carriers: Iterable[tuple[Link, Number]]) -> Link:
    """The link with the bounds that keep each carrier within its own, when that carries so many times its flow."""
    bounds = [(over(carrier.lower, factor), over(carrier.capacity, factor)) for carrier, factor in carriers]
    return link._replace(lower=max(lower for lower, _ in bounds), capacity=min(upper for _, upper in bounds))


def charged(link: Link, carriers: Iterable[tuple[Link, Number]]) -> Link:
    """The link with the costs of all the carriers, each carrying so many times its flow."""
    costs = [(times(carrier.cost, factor), times(carrier.cost2, factor)) for carrier, factor in carriers]
    cost, cost2 = (simplest(sum(column)) for column in zip(*costs, strict=True))
    return link._replace(cost=cost, cost2=cost2)


def joined(side: Side, stem: Link, branch: Link) -> Link:
    """One arc for the way through a node, from its only stem to one branch. It carries what the branch carried."""
    share = side.share(branch) or 1
    node, own = side.near(stem), times(side.share(stem), share)
    return Link(
        row=branch.row,
        tail=node if side.splits else branch.tail,
        head=branch.head if side.splits else node,
        capacity=min(times(stem.capacity, share), branch.capacity),
        lower=max(times(stem.lower, share), branch.lower),
        cost=simplest(stem.cost + branch.cost),
        cost2=simplest(stem.cost2 + branch.cost2),
        ratio=own if side.splits else branch.ratio,
        mix=branch.mix if side.splits else own,
        transit_time=stem.transit_time + branch.transit_time,
        undirected=branch.undirected,
    )


def ends(links: Iterable[Link]) -> Iterator[int]:
    for link in links:
        yield link.tail
        yield link.head

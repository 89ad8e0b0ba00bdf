"""``Link``, an arc during compaction, and ``Side``, which lets one rule serve both split and assembly nodes."""

from collections.abc import Iterable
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
    return amount if _is_fixed(amount) else simplest(factor * amount)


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


def joined(side: Side, stem: Link, branch: Link, row: int) -> Link:
    """One arc for the way through a node, from its only stem to one branch. It carries what the branch carried."""
    capacity, lower, own = stem.capacity, stem.lower, side.share(stem)
    if share := side.share(branch):
        capacity, lower, own = times(capacity, share), times(lower, share), times(own, share)
    return Link(
        row,
        stem.tail if side.splits else branch.tail,
        branch.head if side.splits else stem.head,
        min(capacity, branch.capacity),
        max(lower, branch.lower),
        simplest(stem.cost + branch.cost),
        simplest(stem.cost2 + branch.cost2),
        own if side.splits else branch.ratio,
        branch.mix if side.splits else own,
        stem.transit_time + branch.transit_time,
        branch.undirected,
    )


def ends(links: Iterable[Link]) -> list[int]:
    return [node for link in links for node in (link.tail, link.head)]

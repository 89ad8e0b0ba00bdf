"""Share groups: sets of arcs whose flows can only change together.

The arcs out of a split node keep their proportions, and so do the arcs into an assembly node. An arc that belongs to
both ties the two families into one group. An ordinary arc is a group by itself.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from netflow.model.network import ArcTable
from netflow.model.numbers import Number, divide, simplest


@dataclass(frozen=True)
class ShareGroup:
    shares: Mapping[int, Number]
    """By arc: its flow, up to one factor for the whole group."""
    locked: bool = False
    """The shares contradict each other, so only zero flow keeps them all."""


def families(arcs: ArcTable) -> tuple[list[dict[int, Number]], list[dict[int, Number]]]:
    """The shares by arc: for each split node, and for each assembly node."""
    splits: dict[int, dict[int, Number]] = defaultdict(dict)
    mixes: dict[int, dict[int, Number]] = defaultdict(dict)
    for by_node, shares, ends in ((splits, arcs.ratio, arcs.tail), (mixes, arcs.mix, arcs.head)):
        for arc, (share, node) in enumerate(zip(shares, ends.tolist(), strict=True)):
            if share:
                by_node[node][arc] = share
    return list(splits.values()), list(mixes.values())


def share_groups(arcs: ArcTable) -> list[ShareGroup]:
    """Partitions the arcs into share groups, in the order of each group's first arc."""
    families_of: dict[int, list[dict[int, Number]]] = defaultdict(list)
    for kind in families(arcs):
        for family in kind:
            for arc in family:
                families_of[arc].append(family)
    found: list[ShareGroup] = []
    placed: set[int] = set()
    for arc in range(len(arcs)):
        if arc not in placed:
            found.append(_tied_to(arc, families_of) if arc in families_of else ShareGroup({arc: 1}))
            placed.update(found[-1].shares)
    return found


def _tied_to(first: int, families_of: Mapping[int, list[dict[int, Number]]]) -> ShareGroup:
    shares, locked = {first: families_of[first][0][first]}, False
    waiting, done = [first], set()
    while waiting:
        arc = waiting.pop()
        for family in families_of[arc]:
            if id(family) in done:
                continue
            done.add(id(family))
            throughput = divide(shares[arc], family[arc])
            for other, share in family.items():
                if other not in shares:
                    shares[other] = simplest(share * throughput)
                    waiting.append(other)
                locked |= shares[other] != share * throughput
    return ShareGroup(shares, locked)

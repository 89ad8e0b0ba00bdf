"""One application of a rule: the arcs that it takes out, those that it puts in, and how a flow is carried back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from netflow.compaction.links import Link, Side, over, times
from netflow.model.network import Network
from netflow.model.numbers import Number
from netflow.model.trace import Step, Trace

PSEUDOCODE = (
    "while a rule applies",
    "  C1 merge a group of split nodes",
    "  C2 bypass a pass-through node",
    "  C3 merge parallel arcs",
    "  tidy away loops and shares of 1",
    "C4 align the capacities at split nodes",
    "the network is compact",
)


@dataclass(frozen=True, kw_only=True)
class Rewrite(Step):
    rule: ClassVar[str]
    removed: tuple[Link, ...]
    added: tuple[Link, ...]
    removed_nodes: tuple[int, ...] = ()

    def carry_back(self, flows: list[Number]) -> None:
        """Turn the flows after this step into those before it, by row. Unless overridden, each row keeps its own."""


@dataclass(frozen=True, kw_only=True)
class GroupMerged(Rewrite):
    rule, line = "C1", 1
    side: Side
    root: int
    stems: Mapping[int, Link]
    """The arc that led to each of the merged nodes, each after the arc that led to it."""

    def carry_back(self, flows: list[Number]) -> None:
        for stem in self.stems.values():
            flows[stem.row] = 0
        for link in reversed(self.removed):
            if stem_above := self.stems.get(self.side.near(link)):
                flows[stem_above.row] += flows[link.row]

    def path(self, link: Link) -> list[Link]:
        """The removed arcs that an added one stands for, starting at the root."""
        path = [next(old for old in self.removed if old.row == link.row)]
        while stem := self.stems.get(self.side.near(path[-1])):
            path.append(stem)
        return path[::-1]


@dataclass(frozen=True, kw_only=True)
class NodeBypassed(Rewrite):
    rule, line = "C2", 2

    def carry_back(self, flows: list[Number]) -> None:
        (first, second), (node,) = self.removed, self.removed_nodes
        flow = flows[self.added[0].row]
        flows[first.row] = flow if first.head == node else -flow
        flows[second.row] = flow if second.tail == node else -flow


@dataclass(frozen=True, kw_only=True)
class ParallelsAdded(Rewrite):
    """Parallel arcs without shares."""

    rule, line = "C3", 3

    def carry_back(self, flows: list[Number]) -> None:
        """Each arc gets its lower bound; the rest fills them in order."""
        (merged,) = self.added
        total = flows[merged.row]
        rest: Number = (total if total >= 0 else -total) - merged.lower
        for link in self.removed:
            room: Number = link.capacity - link.lower
            extra: Number = rest if link is self.removed[-1] or rest < room else room
            rest -= extra
            flows[link.row] = (link.lower + extra) * (1 if (link.tail == merged.tail) == (total >= 0) else -1)


@dataclass(frozen=True, kw_only=True)
class BranchesMerged(Rewrite):
    """Parallel arcs with shares."""

    rule, line = "C3", 3
    side: Side
    contradictory: bool
    """Their ratios and their mixes are in different proportions, which only no flow at all can keep."""

    def carry_back(self, flows: list[Number]) -> None:
        (merged,) = self.added
        whole = over(flows[merged.row], self.side.share(merged))
        for link in self.removed:
            flows[link.row] = times(whole, self.side.share(link))


@dataclass(frozen=True, kw_only=True)
class ShareDropped(Rewrite):
    """A node with one branch becomes ordinary."""

    rule, line = "Tidy", 4
    side: Side


@dataclass(frozen=True, kw_only=True)
class LoopDropped(Rewrite):
    rule, line = "Tidy", 4

    def carry_back(self, flows: list[Number]) -> None:
        flows[self.removed[0].row] = 0


@dataclass(frozen=True, kw_only=True)
class ReturnFolded(Rewrite):
    """A branch that leads straight back, to its own node or to that node's mother, is netted out."""

    rule, line = "Tidy", 4
    side: Side
    back: Link
    stem: Link | None
    """The arc between the mother and the node; None if ``back`` is a loop."""

    def carry_back(self, flows: list[Number]) -> None:
        share = self.side.share(self.back)
        stem_row = None if self.stem is None else self.stem.row
        whole = over(sum(flows[link.row] for link in self.added if link.row != stem_row), 1 - share)
        flows[self.back.row] = times(whole, share)
        if stem_row is not None:
            flows[stem_row] += flows[self.back.row]


@dataclass(frozen=True, kw_only=True)
class CapacitiesAligned(Rewrite):
    """``removed`` and ``added`` hold all the arcs whose flows are tied to each other, changed or not."""

    rule, line = "C4", 5
    nodes: tuple[int, ...]
    weights: tuple[Number, ...]
    """What each arc carries for each unit through the first of the nodes."""
    most: Number
    """The least normalised capacity."""
    contradictory: bool
    """The shares disagree round a cycle, so nothing can flow."""


@dataclass(frozen=True, kw_only=True)
class CompactionTrace(Trace):
    """Rows and node numbers are those of ``start``. The steps move no flow."""

    steps: tuple[Rewrite, ...]
    start: Network
    """The original, with its sources and sinks marked."""

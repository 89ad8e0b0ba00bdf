"""Push-relabel: flood the source's arcs, then push each node's excess downhill, raising the node when it is stuck.

A. V. Goldberg and R. E. Tarjan, "A new approach to the maximum-flow problem", 1988: the first-in, first-out order, and
now and then a reset of all heights by breadth-first search. No residual arc ever drops by more than one level.
"""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

from netflow.algorithms.kit.flow_run import FlowRun
from netflow.algorithms.kit.search import breadth_first, distances_to, unlimited_arcs
from netflow.algorithms.kit.standard_form import StandardForm
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Watch
from netflow.model.trace import Recorder, Step

LEAST_RELABELS_BEFORE_RESET = 50
"""So that a network of the size that is worked by hand meets only pushes and relabels."""


@dataclass(frozen=True, kw_only=True)
class Flooded(Step):
    line = 0
    heights: Mapping[int, int]


@dataclass(frozen=True, kw_only=True)
class Pushed(Step):
    line = 3
    way: int
    amount: Number


@dataclass(frozen=True, kw_only=True)
class Relabelled(Step):
    line = 4
    node: int
    height: int


@dataclass(frozen=True, kw_only=True)
class HeightsReset(Step):
    line = 5
    heights: Mapping[int, int]


class PushRelabel(FlowRun):
    name = "the exact push-relabel method"
    pseudocode = (
        "lift the source to height n; fill its arcs",
        "while some other node has excess",
        "  if an arc with room leads one level down",
        "    push excess along it",
        "  else relabel: lift the node until one does",
        "  (only on long runs: recompute all heights)",
        "the nodes still reached give a minimum cut",
    )

    def __init__(self, form: StandardForm, watch: Watch, recorder: Recorder | None = None) -> None:
        super().__init__(form, watch, recorder)
        self.height = [0] * len(self.residual.excess)
        self.ceiling = len(self.height)
        """Excess at this height has nowhere to go."""

    def move_excess(self) -> None:
        self.flood()
        relabels, most = 0, max(len(self.height), LEAST_RELABELS_BEFORE_RESET)
        while self.active:
            relabels += self.discharge(self.active[0])
            if relabels >= most:
                self.watch.tick(f"{len(self.active):,} nodes have excess")
                self.reset_heights()
                relabels = 0

    def flood(self) -> None:
        """While lower bounds are being met there is no source, and the excess is there already."""
        residual, count = self.residual, len(self.residual.excess)
        self.sources = [node for node in residual.with_excess() if residual.excess[node] == UNLIMITED]
        self.height = [count if node in self.sources else 0 for node in range(count)]
        self.ceiling = 2 * count if self.sources else count
        ways = [way for node in self.sources for way in residual.leaving[node] if residual.end[way] != node]
        ways = [way for way in ways if residual.room[way]]
        plenty = self._most_that_could_flow() if any(residual.room[way] == UNLIMITED for way in ways) else 0
        for way in ways:
            residual.send((way,), plenty if residual.room[way] == UNLIMITED else residual.room[way])
        self.active = deque(filter(self.is_active, range(count)))
        if self.recorder:
            self.recorder.add(Flooded(flows=residual.flows(ways), heights=dict(enumerate(self.height))))

    def _most_that_could_flow(self) -> Number:
        """An unlimited arc can't be filled. It gets the room of the cut round all that unlimited arcs reach."""
        residual = self.residual
        inside = breadth_first(residual, unlimited_arcs(residual)).labels
        return sum(
            residual.room[way] for node in inside for way in residual.leaving[node] if residual.end[way] not in inside
        )

    def is_active(self, node: int) -> bool:
        return 0 < self.residual.excess[node] < UNLIMITED and self.height[node] < self.ceiling

    def downhill(self, node: int) -> list[int]:
        """The admissible arcs: they have room, and lead exactly one level down."""
        end, room, height, below = self.residual.end, self.residual.room, self.height, self.height[node] - 1
        return [way for way in self.residual.leaving[node] if room[way] and height[end[way]] == below]

    def discharge(self, node: int) -> int:
        """Pushes and relabels until the node has no excess. Returns the number of relabels."""
        relabels = 0
        while True:
            for way in self.downhill(node):
                self.push(way)
                if not self.residual.excess[node]:
                    return relabels
            self.relabel(node)
            relabels += 1
            if self.height[node] >= self.ceiling:
                return relabels

    def push(self, way: int) -> Number:
        residual, excess = self.residual, self.residual.excess
        node, other = residual.start[way], residual.end[way]
        amount = min(excess[node], residual.room[way])
        if excess[other] <= 0 < excess[other] + amount:
            self.active.append(other)
        residual.send((way,), amount)
        if not excess[node]:
            self.active.remove(node)
        if self.recorder:
            self.recorder.add(Pushed(flows=residual.flows([way]), way=way, amount=amount))
        return amount

    def relabel(self, node: int) -> None:
        end, room, height = self.residual.end, self.residual.room, self.height
        around = [height[end[way]] for way in self.residual.leaving[node] if room[way] and end[way] != node]
        height[node] = min(min(around, default=self.ceiling) + 1, self.ceiling)
        if height[node] == self.ceiling:
            self.active.remove(node)
        if self.recorder:
            self.recorder.add(Relabelled(node=node, height=height[node]))

    def reset_heights(self) -> None:
        """Each height becomes the distance to the sink or, failing that, n plus the distance to the source."""
        residual, count = self.residual, len(self.height)
        lacking = [node for node, excess in enumerate(residual.excess) if excess < 0]
        forwards = distances_to(residual, lacking, avoiding=self.sources)
        back = {node: count + steps for node, steps in distances_to(residual, self.sources, avoiding=forwards).items()}
        heights = dict.fromkeys(range(count), self.ceiling) | back | forwards
        self.height = list(heights.values())
        self.active = deque(filter(self.is_active, self.active))
        if self.recorder:
            self.recorder.add(HeightsReset(heights=heights))


solve = PushRelabel.solve

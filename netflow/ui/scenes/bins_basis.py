"""The basis of BiNS on the canvas: arcs with two costs, and the table of tree vectors with both potentials."""

import re

from netflow.algorithms.bins import steps
from netflow.algorithms.kit.spanning_tree import NONE, ArcState
from netflow.model.numbers import Number, show, simplest
from netflow.ui.scenes.basis import BasisView
from netflow.ui.scenes.network import flow_label
from netflow.ui.scenes.traced import TracedScene

MOST_ARCS_LABELLED_IN_FULL = 30
"""Past this, an arc shows only its flow; its bounds and costs, and the potentials, are in tooltips."""
_LONGEST_NAME = 10


def short_names(criteria: tuple[str, str]) -> tuple[str, str]:
    """The names of the two costs without their units, or c₁ and c₂ if that is still too long for a label."""
    first, second = (re.sub(r"\s*[(\[].*", "", name) for name in criteria)
    fit = first != second and all(0 < len(name) <= _LONGEST_NAME for name in (first, second))
    return (first, second) if fit else ("c₁", "c₂")


class TwoCostBasis(BasisView):
    """If a single artificial arc holds the tree, no cycle uses it. Its node is then shown as the root."""

    def __init__(self, scene: TracedScene, trace: steps.BinsTrace, criteria: tuple[str, str]) -> None:
        form, start = trace.criteria.form, trace.steps[0]
        assert isinstance(start, steps.Started)
        self.added_root, real_arcs = len(form.problem.supply), len(form.problem.tail)
        # Each node has an artificial arc, and these follow the real arcs in the order of the nodes.
        hung = [node for node in range(self.added_root) if start.states[real_arcs + node] is ArcState.TREE]
        self.root = hung[0] if len(hung) == 1 else self.added_root
        super().__init__(scene, form, form.problem if len(hung) == 1 else trace.problem)
        self.cost2, self.is_crowded = list(trace.criteria.cost2), self.real_arcs > MOST_ARCS_LABELLED_IN_FULL
        self.cost_names = short_names(criteria)
        for arc in range(self.real_arcs if self.is_crowded else 0):
            bounds = f"from {show(self.lower[arc])} to {show(self.upper[arc])}"
            scene.set_arc(arc, tooltip=f"{bounds}, {self._costs(arc)}")
        self.rows: dict[int, steps.TreeRow] = {}
        self.vectors = scene.add_table("Tree vectors", ["Node", "Parent", "Depth", "Thread", "π₁", "π₂"])

    def label(self, arc: int) -> str:
        if self.is_crowded or arc >= self.real_arcs:
            return show(self.flow[arc]) if self.flow[arc] else ""
        costs = [self._costs(arc)] if self.cost[arc] or self.cost2[arc] else []
        return flow_label(self.flow[arc], self.upper[arc], more=costs)

    def _costs(self, arc: int) -> str:
        return f"{self.cost_names[0]} {show(self.cost[arc])}, {self.cost_names[1]} {show(self.cost2[arc])}"

    def show_rows(self, step: steps.BasisStep) -> None:
        self.rows |= step.rows
        skips_root = self.root != self.added_root
        for node, row in sorted(step.rows.items()):
            if skips_root and node == self.added_root:
                continue
            potentials = list(map(show, row.potentials))
            note = "π₁ {}, π₂ {}".format(*potentials)
            self.scene.set_node(node, note="" if self.is_crowded else note, tooltip=note)
            predecessor = NONE if node == self.root else row.predecessor
            thread = self.root if row.thread == self.added_root else row.thread
            above = "–" if predecessor == NONE else self.names[predecessor]
            self.vectors.set_row(
                node, [self.names[node], above, row.depth - skips_root, self.names[thread], *potentials]
            )

    def along_tree(self, arc: int) -> tuple[Number, Number]:
        """Under each cost, what a unit pays from the arc's tail to its head along the tree."""
        tail, head = self.rows[self.tail[arc]].potentials, self.rows[self.head[arc]].potentials
        return simplest(tail[0] - head[0]), simplest(tail[1] - head[1])

    def reduced_costs(self, arc: int) -> tuple[Number, Number]:
        first, second = self.along_tree(arc)
        return simplest(self.cost[arc] - first), simplest(self.cost2[arc] - second)

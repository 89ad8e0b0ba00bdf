"""A second view of a basis, in which the nodes move so that the spanning tree is drawn as a tree."""

from collections.abc import Iterable, Mapping

from netflow.algorithms.kit.spanning_tree import NONE, ArcState
from netflow.algorithms.network_simplex.steps import SimplexTrace, TreeRow, TreeStep
from netflow.solving.lowering import Chain
from netflow.solving.lowering.naming import LoweredNames
from netflow.ui.scenes.basis import BasisView

NETWORK, TREE = "Network", "Tree"
MOST_NODES = 40
_MOST_LEVELS_DOWNWARDS = 4


def views(chain: Chain, trace: SimplexTrace) -> list[str]:
    """No tree where it would be too large to read, or where one drawn node stands for several of the tree's."""
    fits = 1 < len(trace.problem.supply) <= MOST_NODES and not LoweredNames(chain).is_reworded
    return [NETWORK, TREE] if fits else []


class TreeView:
    """The tree hangs from its root; a deep one runs from left to right. Other arcs show only while they are marked."""

    def __init__(self, basis: BasisView, trace: SimplexTrace) -> None:
        self.basis = basis
        depths = (row.depth for step in trace if isinstance(step, TreeStep) for row in step.rows.values())
        self.runs_down = max(depths) + trace.is_big_m <= _MOST_LEVELS_DOWNWARDS

    def draw(self, rows: Mapping[int, TreeRow], marked: Iterable[int]) -> None:
        basis, shown = self.basis, set(marked)
        for node, across in places_across(rows).items():
            if node < basis.node_count:
                place = (across, rows[node].depth)
                basis.scene.set_node(node, place=place if self.runs_down else place[::-1], view=TREE)
        for arc, state in enumerate(basis.state):
            basis.scene.set_arc(arc, hidden=state is not ArcState.TREE and arc not in shown, view=TREE)


def places_across(rows: Mapping[int, TreeRow]) -> dict[int, float]:
    """The leaves stand side by side, and each parent is midway over its children."""
    children: dict[int, list[int]] = {node: [] for node in (NONE, *rows)}
    for node in sorted(rows):
        children[rows[node].predecessor].append(node)
    across: dict[int, float] = {}

    def place(node: int, leaves: int) -> int:
        for child in children[node]:
            leaves = place(child, leaves)
        below = children[node]
        across[node] = (across[below[0]] + across[below[-1]]) / 2 if below else leaves
        return leaves if below else leaves + 1

    place(children[NONE][0], 0)
    return across

"""A first tree of real arcs for a lesson in the network simplex: one worth improving, a sample's or a student's."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from netflow.algorithms.bins.method import from_tree
from netflow.algorithms.bins.steps import BinsTrace
from netflow.algorithms.kit.spanning_tree import NONE
from netflow.algorithms.kit.standard_form import FlowProblem, StandardForm
from netflow.algorithms.network_simplex.first_tree import FirstTree, Forest, forest_of, other_end
from netflow.algorithms.network_simplex.method import NetworkSimplex
from netflow.model.instance import Problem
from netflow.model.numbers import UNLIMITED, Number, show
from netflow.model.options import Basis, EnteringRule, Watch
from netflow.model.vector import Vector
from netflow.model.wording import counted, listed
from netflow.samples import samples
from netflow.solving.result import Result

_CLIMBS_PER_ARC = 4


def dear_tree(form: StandardForm, watch: Watch) -> Basis | None:
    """A feasible basis that leaves the method work to do, or None if no flow is feasible.

    It is reached from the cheapest one by pivots that raise the cost. A maximum flow keeps its value.
    """
    problem = form.problem
    cheapest = NetworkSimplex(problem, EnteringRule.BLOCK_SEARCH)
    cheapest.run(watch, "Finding a first tree: pivot")
    if not cheapest.is_feasible():
        return None
    climb = _Climb(form, cheapest.finish().flows)
    for _ in islice(climb.pivots(), _CLIMBS_PER_ARC * len(problem.tail)):
        watch.tick("Finding a first tree")
    flows = climb.finish().flows
    tree = tuple(arc for arc in FirstTree.around(problem, flows).arcs if arc < len(flows))
    return Basis(tree, tuple(sorted({*np.flatnonzero(flows > problem.lower).tolist()} - {*tree})))


def from_lessons_tree(run: Result, sample: str | None) -> Result:
    """A sample may name the tree to start from, such as a paper's. It holds only for that sample's own question."""
    settings = {} if sample is None else samples()[sample].settings
    if "tree" not in settings or not isinstance(run.trace, BinsTrace):
        return run
    if run.horizon != settings.get("horizon") or run.instance.problem is not Problem.MIN_COST:
        return run
    network = run.chain.static.network
    arcs = {network.arcs.label(arc): arc for arc in range(len(network.arcs))}
    root = network.nodes.index[settings["root"]]
    return replace(run, trace=from_tree(run.trace, [arcs[name] for name in settings["tree"]], root))


class _Climb(NetworkSimplex):
    """The simplex with its costs turned round. It avoids endless cycles, and flow both ways on an undirected arc."""

    def __init__(self, form: StandardForm, flows: Vector) -> None:
        cost = form.problem.cost
        turned = replace(form.problem, cost=cost.where(np.arange(len(cost)) == form.return_arc, -cost))
        super().__init__(turned, EnteringRule.FIRST_ELIGIBLE, first=FirstTree.around(turned, flows))
        self.opposite = form.reverse_arcs | {back: arc for arc, back in form.reverse_arcs.items()}

    def violation(self, arc: int) -> Number:
        if (gain := super().violation(arc)) <= 0:
            return 0
        cycle = self.tree.cycle(arc)
        if (delta := min(self.tree.room(cycle))) == UNLIMITED:
            return 0
        change = {each: direction * delta for each, direction in zip(cycle.arcs, cycle.directions, strict=True)}
        against = (self.opposite[each] for each in change if change[each] > 0 and each in self.opposite)
        return 0 if any(self.tree.flow[each] + change.get(each, 0) for each in against) else gain


class Judgement(NamedTuple):
    """What a student is told about the arcs that they have chosen so far."""

    text: str
    blamed: tuple[int, ...] = ()
    flows: Vector | None = None
    """Known once the arcs are a spanning tree."""

    @property
    def is_feasible(self) -> bool:
        return self.flows is not None and not self.blamed


def tidied(problem: FlowProblem, basis: Basis) -> Basis:
    """Without what the problem can't have. The basis may come from a link, or from before an edit of the network."""
    arcs = range(len(problem.tail))
    tree = {arc for arc in basis.tree if arc in arcs}
    full = {arc for arc in basis.full if arc in arcs and _can_fill(problem, arc)} - tree
    return Basis(tuple(sorted(tree)), tuple(sorted(full)))


def clicked(problem: FlowProblem, basis: Basis, arc: int) -> Basis:
    """A click takes an arc from its lower bound into the tree, from the tree to full, and from full back again."""
    if arc in basis.full:
        return Basis(basis.tree, tuple(each for each in basis.full if each != arc))
    if arc in basis.tree:
        return tidied(problem, Basis(tuple(each for each in basis.tree if each != arc), (*basis.full, arc)))
    return tidied(problem, Basis((*basis.tree, arc), basis.full))


def _can_fill(problem: FlowProblem, arc: int) -> bool:
    return problem.lower[arc] < problem.upper[arc] < UNLIMITED


def judge(problem: FlowProblem, basis: Basis, node_names: list[str], arc_name: Callable[[int], str]) -> Judgement:
    """Whether the basis is a spanning tree with a feasible flow, and if not, why. The problem must be feasible."""
    forest = forest_of(problem, basis.tree)
    if spare := sorted({*basis.tree} - {*forest.values()}):
        cycle = _cycle(problem, forest, spare[0])
        verb = "form a cycle" if len(cycle) > 1 else "is a loop"
        text = f"{listed([arc_name(arc) for arc in cycle], 5)} {verb}, and a tree has none. Take an arc out."
        return Judgement(text, cycle)
    needed = sum(arc != NONE for arc in forest_of(problem, range(len(problem.tail))).values())
    if len(basis.tree) < needed:
        ends = zip(problem.tail.tolist(), problem.head.tolist(), strict=True)
        tops = {node: _way_up(problem, forest, node)[0] for node in forest}
        one, other = next((node_names[a], node_names[b]) for a, b in ends if tops[a] != tops[b])
        count = f"You have {len(basis.tree)} of the {counted(needed, 'arc')} of a spanning tree"
        return Judgement(f"{count}: nothing joins {one} to {other} yet.")
    flows = FirstTree.of(problem, basis).flows[: len(problem.tail)]
    if broken := tuple(np.flatnonzero((flows < problem.lower) | (flows > problem.upper)).tolist()):
        arc = broken[0]
        low, high = show(problem.lower[arc]), show(problem.upper[arc])
        bound = f"above its capacity of {high}" if flows[arc] > problem.upper[arc] else f"but can't go below {low}"
        need = f"To balance every node, {arc_name(arc)} would have to carry {show(flows[arc])}, {bound}."
        return Judgement(f"{need} Change the tree, or which arcs are full.", broken, flows)
    return Judgement("This is a spanning tree, and its flow keeps every bound.", (), flows)


def _way_up(problem: FlowProblem, forest: Forest, node: int) -> tuple[int, set[int]]:
    """The top of the node's tree, and the arcs that lead there."""
    arcs = set()
    while (arc := forest[node]) != NONE:
        arcs.add(arc)
        node = other_end(problem, arc, node)
    return node, arcs


def _cycle(problem: FlowProblem, forest: Forest, arc: int) -> tuple[int, ...]:
    from_tail, from_head = (_way_up(problem, forest, int(ends[arc]))[1] for ends in (problem.tail, problem.head))
    return tuple(sorted({arc} | (from_tail ^ from_head)))

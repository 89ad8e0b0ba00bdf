"""An exercise in compaction. Its network is a tree of split nodes, with arcs doubled and divided at random."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from string import ascii_uppercase
from typing import Any

from netflow.compaction import compact, steps
from netflow.model.network import Arc, Network, Node, Role
from netflow.model.tables import Table
from netflow.solving.result import Result
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import Size, are_friendly, by_arc
from netflow.teaching.exercises.largest import SHARES, SPLIT_NODE, MaximumFlowExercise

_SINKS = ("t", "u")


def _fork(dice: Dice, node: str, ends: Sequence[str], weight: Fraction | int) -> list[tuple[Arc, Fraction]]:
    """A split node's two arcs, each with its part of the whole flow."""
    share = dice.pick(SHARES)
    return [(Arc(node, end, ratio=part), weight * part) for end, part in zip(ends, (share, 1 - share), strict=True)]


class CompactionExercise(MaximumFlowExercise):
    name, title, page, has_turns = "compaction", "Compaction", "compaction", True
    step_limits = (5, 7, 10)
    step_headings = ("Step", "Rule", "Arcs taken out", "Arcs put in, with capacities and shares")

    def draw(self, dice: Dice, size: Size) -> Network:
        names = iter(ascii_uppercase)
        chain = ["s", *(next(names) for _ in range(size.of(2, 2, 3)))]
        nested = dice.some([True, size is Size.LARGE], 2)
        ends = [next(names) if is_nested else sink for sink, is_nested in zip(_SINKS, nested, strict=True)]
        branches = _fork(dice, chain[-1], ends, 1)
        for stem, weight in list(branches):
            branches += [] if stem.head in _SINKS else _fork(dice, stem.head, _SINKS, weight)
        if size is not Size.SMALL:
            leaf, weight = dice.pick([branch for branch in branches if branch[0].head in _SINKS])
            branches[branches.index((leaf, weight))] = replace(leaf, head=(middle := next(names))), weight
            branches.append((Arc(middle, leaf.head), weight))
        # Each capacity allows a whole number of lots through the first split node, which keeps all numbers whole.
        lot = math.lcm(*(weight.denominator for _, weight in branches))
        least = -(-12 // lot)
        arcs = [Arc(*pair, lot * dice.between(2 * least, 5 * least)) for pair in pairwise(chain)]
        for arc in dice.some(arcs, size.of(0, 1, 1)):
            at = arcs.index(arc)
            arcs[at : at + 1] = [replace(arc, capacity=part) for part in dice.parts(int(arc.capacity), 2)]
        arcs += [replace(arc, capacity=weight * lot * dice.between(least, 5 * least)) for arc, weight in branches]
        passed = map(Node, sorted({arc.tail for arc in arcs} - {"s"}))
        return Network.build(arcs, [Node("s", role=Role.SOURCE), *passed, *(Node(n, role=Role.SINK) for n in _SINKS)])

    def suits(self, result: Result, size: Size) -> bool:
        """All four rules are needed, numbers stay whole, and the limit lies behind a split node."""
        assert result.flows is not None
        shares = result.network.arcs.ratio
        if not are_friendly(result.flows) or not all(shares[arc] for arc in result.proof_arcs):
            return False
        trace = compact(result.network, record=True).trace
        assert trace is not None
        links = [link for step in trace.steps for link in step.added]
        return (
            len(trace) <= self.most_steps(size)
            and {step.rule for step in trace.steps} == {"C1", "C2", "C3", "C4"}
            and isinstance(trace.steps[-1], steps.CapacitiesAligned)
            and are_friendly(link.capacity for link in links)
            and are_friendly((link.ratio for link in links), 12)
            and result.network.arcs.capacity.largest() < 100
        )

    def answer(self, result: Result) -> dict[str, Table]:
        """Once the capacities are aligned, the maximum flow fills every arc."""
        compaction = compact(result.network)
        small, arcs = compaction.network.arcs, result.network.arcs
        shares = [share or None for share in small.ratio]
        flows = {"flow": compaction.expand(small.capacity), "capacity": arcs.capacity}
        return {
            "Compact network": by_arc(compaction.network, {"capacity and flow": small.capacity, "share": shares}),
            **super().answer(result),
            "Flows": by_arc(result.network, flows),
        }

    def tasks(self, result: Result) -> list[str]:
        return [
            "Apply rules C1 to C3 until none applies, and then C4. Record each step, and draw what is left.",
            "Read off the maximum flow from s to the sinks t and u, and carry it back to the original arcs.",
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            f"{SPLIT_NODE} The order of C1 to C3 is free.",
            "C1: a split node fed by one split node alone merges into it. Shares multiply along each path, whose "
            "capacity is the least of each arc's capacity × the shares after that arc.",
            "C2: a node with one arc in and one out is bypassed. The new arc has the smaller capacity, and any "
            "share that the arc in had.",
            "C3: parallel arcs merge, and their capacities add. If they have shares, the shares add, and the capacity "
            "is the least capacity ÷ share, times the new share.",
            "C4: each arc at a split node gets its share of the least capacity ÷ share. The arc in has share 1.",
        ]

    def settings(self, size: Size) -> dict[str, Any]:
        return {}

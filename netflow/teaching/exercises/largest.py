"""Exercises in finding a maximum flow: by paths, by subgraphs through split nodes, and over time."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from netflow.algorithms.augmenting import steps
from netflow.model.instance import Problem
from netflow.model.network import Arc, Network
from netflow.model.numbers import divide
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.solving import bottleneck_prices, result_tables
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import ExerciseKind, Size, are_friendly, by_arc, steps_of
from netflow.teaching.exercises.ladder import Outlines, ladder

SHARES = (Fraction(1, 2), Fraction(1, 3), Fraction(2, 3), Fraction(1, 4), Fraction(3, 4))
RESIDUAL = "A path may go along an arc that has room, or against one that carries flow."
CUT = "Give a cut whose capacity equals the flow."
SPLIT_NODE = "A half-circle is a split node: each arc that leaves it carries its share of all that enters."


class MaximumFlowExercise(ExerciseKind):
    problem, method = Problem.MAX_FLOW, Method.AUGMENTING

    def is_short(self, result: Result, size: Size) -> bool:
        return size.of(2, 3, 3) <= len(steps_of(result, steps.Augmented)) <= self.most_steps(size)

    def answer(self, result: Result) -> dict[str, Table]:
        assert result.flows is not None
        flows = by_arc(result.network, {"flow": result.flows, "capacity": result.network.arcs.capacity})
        return {"Flows": flows, **_proof(result)}


def _proof(result: Result) -> dict[str, Table]:
    found = bottleneck_prices.bottlenecks(result)
    limits: Table = {"arc": [limit.place for limit in found], "capacity": [limit.limit for limit in found]}
    if not result.network.has_shares:
        return {"Minimum cut": limits}
    assert result.proof and result.proof.value_prices
    prices = result.proof.value_prices
    tolls = [divide(potential, prices.value_price) for potential in prices.potentials]
    return {
        "Prices": {**limits, "price": [limit.price for limit in found], "product": [limit.worth for limit in found]},
        "The least price of going on from each node to the sink": {"node": result.network.nodes.names, "price": tolls},
    }


def _takes_flow_back(result: Result) -> bool:
    return any(rate < 0 for step in steps_of(result, steps.Solved) for rate in step.solution.rates.values())


class PathsExercise(MaximumFlowExercise):
    name, title, page, has_turns = "augmenting-paths", "Augmenting paths", "maximum_flow", True
    step_limits = (4, 6, 8)
    step_headings = ("Round", "Path from s to t, node by node", "Room on each arc", "Bottleneck", "Flow so far")

    def settings(self, size: Size) -> dict[str, Any]:
        return super().settings(size) | {"flow_method": self.method}

    def draw(self, dice: Dice, size: Size) -> Network:
        outlines: Outlines = size.of([(1, 2, 2, 1)], [(1, 2, 3, 1), (1, 3, 2, 1)], [(1, 3, 3, 1), (1, 2, 3, 2, 1)])
        shape = ladder(dice, dice.pick(outlines), size.of(0, 1, 2), terminals=True)
        # Paths taken from the top of the drawing downwards would never block each other, so the order is shuffled.
        names = [node.name for node in shape.nodes]
        pairs = sorted(dice.some(shape.pairs, len(shape.pairs)), key=lambda ends: names.index(ends[0]))
        arcs = [Arc(*ends, dice.between(2, 15) if {"s", "t"} & {*ends} else dice.between(3, 9)) for ends in pairs]
        return Network.build(arcs, shape.nodes)

    def suits(self, result: Result, size: Size) -> bool:
        """A path goes against an arc, and the cut is neither the source's arcs nor the sink's."""
        inside = 1 < len(result.proof_nodes) < len(result.network.nodes) - 1
        return inside and self.is_short(result, size) and _takes_flow_back(result)

    def tasks(self, result: Result) -> list[str]:
        return [
            "Starting with no flow, find a maximum flow from s to t by augmenting paths. Record each round.",
            CUT,
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            RESIDUAL,
            "Take a path with the fewest arcs, by breadth-first search from s. Try each node's arcs in the order of "
            "the table. Send as much as the path allows.",
        ]


class SubgraphsExercise(MaximumFlowExercise):
    name, title, page, has_turns = "augmenting-subgraphs", "Augmenting subgraphs", "maximum_flow", True
    step_limits = (3, 4, 5)
    step_headings = ("Round", "Arcs, each with its change as a multiple of a", "Largest a", "Gain", "Flow so far")

    def draw(self, dice: Dice, size: Size) -> Network:
        outlines: Outlines = size.of([(1, 2, 2, 1)], [(1, 2, 3, 1), (1, 3, 2, 1)], [(1, 3, 3, 1)])
        shape = ladder(dice, dice.pick(outlines), size.of(0, 1, 1), terminals=True)
        forks = {node.name: [pair for pair in shape.pairs if pair[0] == node.name] for node in shape.nodes[1:]}
        pairs_of_arcs = [arcs for arcs in forks.values() if len(arcs) == 2]
        ratio: dict[tuple[str, str], Fraction] = {}
        for upper, lower in dice.some(pairs_of_arcs, min(len(pairs_of_arcs), size.of(1, 1, 2))):
            ratio[upper] = dice.pick(SHARES[: size.of(5, 5, 3)])
            ratio[lower] = 1 - ratio[upper]
        arcs = [Arc(*ends, 2 * dice.between(1, 10), ratio=ratio.get(ends, 0)) for ends in shape.pairs]
        return Network.build(arcs, shape.nodes)

    def suits(self, result: Result, size: Size) -> bool:
        """The quick search finds each subgraph, flows stay whole, all split nodes are used, and a cut is no proof."""
        network, solved = result.network, steps_of(result, steps.Solved)
        assert result.flows is not None
        without_shares = replace(network, arcs=replace(network.arcs, ratio=Vector.full(len(network.arcs))))
        failures = len(steps_of(result, steps.Stuck)) + sum(bool(step.solution.failure) for step in solved)
        return (
            int(network.is_split.sum()) == size.of(1, 1, 2)
            and self.is_short(result, size)
            and failures <= size.of(1, 2, 3)
            and (size is Size.SMALL or bool(failures) or _takes_flow_back(result) or len(solved) > 3)
            and not steps_of(result, steps.SearchedFully)
            and not any(step.found for step in steps_of(result, steps.Asked))
            and all(flow for flow, share in zip(result.flows, network.arcs.ratio, strict=True) if share)
            and all(are_friendly(step.flows.values()) for step in steps_of(result, steps.Augmented))
            and all(are_friendly(step.solution.rates.values(), 10) for step in solved)
            and self.run(without_shares, size).flow_value != result.flow_value
        )

    def tasks(self, result: Result) -> list[str]:
        return [
            "Starting with no flow, find a maximum flow from s to t by augmenting subgraphs. Record each round.",
            "No cut is as small as this flow. Prove it largest all the same: give each full arc a price, so that a "
            "unit can't get from s to t for less than 1, and price × capacity adds up to the flow.",
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            SPLIT_NODE,
            "Grow a subgraph from s in the residual network, shortest branch first. Cross a split node on all its "
            "arcs at once, forwards or backwards, and give each loose end a branch of its own.",
            "Write each arc's change as a multiple of one variable a, so that every node balances. Divide each arc's "
            "room by its multiple: the least quotient is a.",
            "Other subgraphs than the solution's may be right too. The maximum is the same.",
        ]


class OverTimeExercise(MaximumFlowExercise):
    name, title, page = "flow-over-time", "Flow over time", "flow_over_time"
    step_limits = (4, 6, 8)
    step_headings = ("Round", "Path, with the period at each node", "Amount", "Flow so far")

    def draw(self, dice: Dice, size: Size) -> Network:
        shape = ladder(dice, size.of((1, 2, 1), (1, 2, 1), (1, 2, 2, 1)), size.of(1, 1, 0), terminals=True)
        arcs = [Arc(*ends, dice.between(1, 7), transit_time=dice.between(1, 3)) for ends in shape.pairs]
        return Network.build(arcs, shape.nodes)

    def horizon(self, size: Size) -> int:
        return size.of(4, 5, 6)

    def suits(self, result: Result, size: Size) -> bool:
        """Every node is used, some arc in several periods, and a slower route too. The expansion fits on a page."""
        assert result.expansion is not None and result.flows is not None
        network, flows, arcs = result.network, result.flows, result.network.arcs
        earliest = result.expansion.pruning.earliest
        is_detour = earliest[arcs.tail] + arcs.transit_time > earliest[arcs.head]
        return (
            size.of(3, 5, 6) <= len(steps_of(result, steps.Augmented)) <= self.most_steps(size)
            and all(flows.sum_by(arcs.tail, len(network.nodes)).nonzero()[:-1])
            and int(flows.nonzero().sum()) >= len(arcs) - 1
            and bool((flows > arcs.capacity).any())
            and bool((flows.nonzero() & is_detour).any())
            and len(result.expansion.network.arcs) <= size.of(14, 20, 28)
        )

    def answer(self, result: Result) -> dict[str, Table]:
        assert result.checked_plan is not None
        table = result_tables.schedule(result.checked_plan)
        schedule = {header: table[header] for header in ("departs", "arrives", "from", "to", "flow")}
        return {"Schedule": schedule, **_proof(result.static)}

    def tasks(self, result: Result) -> list[str]:
        return [
            f"How much can get from s to t in periods 0 to {result.horizon}? For each node, find h, the shortest "
            "time from s, and h̄, the shortest time to t.",
            "Draw the time-expanded network, without the copies that no route passes through.",
            "Find a maximum flow in it by augmenting paths. Give the schedule, and a cut of the same capacity.",
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            "s may send in every period. A capacity holds for each period of departure.",
            "Nothing waits at a node: what arrives in a period leaves in the same one.",
            f"Keep the copies of a node for periods h to {result.horizon} − h̄, and join those of t to a super sink.",
            "Write A@2 for the copy of A in period 2. Any augmenting paths will do.",
        ]

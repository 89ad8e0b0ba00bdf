"""Exercises in finding a cheapest flow: by the network simplex, and by bit scaling."""

from dataclasses import replace
from typing import Any

from netflow.algorithms.bit_scaling import steps as scaling
from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.algorithms.kit.standard_form import standard_form
from netflow.algorithms.network_simplex import steps as simplex
from netflow.model.instance import Problem
from netflow.model.network import Arc, Network
from netflow.model.numbers import show
from netflow.model.options import EnteringRule, Options
from netflow.model.tables import Table
from netflow.solve import solve_with
from netflow.solving.methods import Method
from netflow.solving.posing import pose
from netflow.solving.result import Result
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import ExerciseKind, Size, by_arc, steps_of
from netflow.teaching.exercises.ladder import Outlines, ladder
from netflow.teaching.first_tree import dear_tree

REDUCED_COST = "The reduced cost of an arc is cost − π(from) + π(to)."
_PIVOT_RULES = (
    "An empty arc is eligible if its reduced cost is negative, and a full one if it is positive. The one "
    "furthest from 0 enters; in a tie, the first in the table.",
    "Go round the cycle in the direction of the new flow, from its node nearest the root. "
    "Of the arcs with the least room, the last one leaves.",
)


class MinCostExercise(ExerciseKind):
    def answer(self, result: Result) -> dict[str, Table]:
        assert result.flows is not None and result.proof and result.proof.cost_prices
        network, arcs, potentials = result.network, result.network.arcs, result.proof.cost_prices.potentials
        reduced = arcs.cost - potentials.take(arcs.tail) + potentials.take(arcs.head)
        columns = {"flow": result.flows, "capacity": arcs.capacity, "cost": arcs.cost, "reduced cost": reduced}
        return {
            "Flows": by_arc(network, columns),
            "Potentials, up to a constant": {"node": network.nodes.names, "π": potentials},
        }


class BigMExercise(MinCostExercise):
    name, title, page, has_turns = "network-simplex", "Network simplex from big M", "network_simplex", True
    problem, method = Problem.MIN_COST, Method.NETWORK_SIMPLEX
    step_limits = (5, 7, 10)
    step_headings = ("Pivot", "Enters", "Reduced cost", "Cycle", "δ", "Leaves", "New potentials")

    def draw(self, dice: Dice, size: Size) -> Network:
        outlines: Outlines = size.of([(1, 2, 1)], [(1, 2, 2), (2, 2, 1)], [(2, 2, 2), (2, 3, 2)])
        shape = ladder(dice, dice.pick(outlines), size.of(1, 2, 3))
        arcs = [Arc(*ends, dice.between(2, 9), cost=dice.between(1, 9)) for ends in shape.pairs]
        return Network.build(arcs, shape.with_supplies(dice, dice.between(5, 12)))

    def suits(self, result: Result, size: Size) -> bool:
        """A pivot that moves flow takes a real arc out of the tree, and some arc ends outside it, at capacity."""
        pivots, real = steps_of(result, simplex.Pivoted), range(len(result.network.arcs))
        states = {arc: state for pivot in pivots for arc, state in pivot.states.items()}
        return (
            size.of(4, 6, 8) <= len(pivots) <= self.most_steps(size)
            and ArcState.UPPER in states.values()
            and any(pivot.delta and pivot.moved and pivot.leaving_arc in real for pivot in pivots)
        )

    def tasks(self, result: Result) -> list[str]:
        return [
            "Meet every demand at least cost, by the network simplex method. Record each pivot.",
            "Give the flows and their cost, and the potentials that prove that no plan is cheaper.",
        ]

    def rules(self, result: Result) -> list[str]:
        assert isinstance(result.trace, simplex.SimplexTrace)
        return [
            f"Start with a root, joined to each node by an unlimited artificial arc of cost "
            f"{show(result.trace.problem.cost[-1])}. It runs from the root to a node with a demand, and from any other "
            "node to the root, and carries that node's demand or supply. Once it leaves the tree, it is gone.",
            f"{REDUCED_COST} It is 0 on the tree, and π(root) = 0.",
            *_PIVOT_RULES,
        ]

    def settings(self, size: Size) -> dict[str, Any]:
        return super().settings(size) | {"entering_rule": EnteringRule.MOST_VIOLATED, "first_tree": "big-m"}


class FeasibleTreeExercise(BigMExercise):
    name, title = "feasible-tree", "Network simplex"
    step_limits = (3, 5, 7)

    def run(self, network: Network, size: Size) -> Result:
        options = Options(self.method, record=True, advise=False)
        basis = dear_tree(standard_form(pose(network, self.problem)), options.watch)
        return solve_with(network, self.problem, replace(options, basis=basis))

    def suits(self, result: Result, size: Size) -> bool:
        """The first pivot moves flow and changes the tree, and both an empty and a full arc enter."""
        pivots, entered = steps_of(result, simplex.Pivoted), steps_of(result, simplex.Entered)
        return (
            size.of(2, 3, 5) <= len(pivots) <= self.most_steps(size)
            and bool(pivots[0].delta and pivots[0].moved)
            and len({step.reduced_cost < 0 for step in entered}) == 2
        )

    def given_columns(self, result: Result) -> Table:
        start, arcs = steps_of(result, simplex.Started)[0], range(len(result.network.arcs))
        states = {ArcState.TREE: "in the tree", ArcState.LOWER: "empty", ArcState.UPPER: "full"}
        return {"at the start": [states[start.states[arc]] for arc in arcs]}

    def rules(self, result: Result) -> list[str]:
        rows = steps_of(result, simplex.Started)[0].rows
        root = next(node for node, row in rows.items() if row.depth == 1)
        name = result.network.nodes.names[root]
        return [
            "Start from the tree in the table. The flows on its arcs follow from the supplies, the demands and the "
            f"full arcs. Its root is {name}.",
            f"{REDUCED_COST} It is 0 on the tree, and π({name}) = {show(rows[root].potential)} throughout.",
            *_PIVOT_RULES,
        ]

    def settings(self, size: Size) -> dict[str, Any]:
        return super().settings(size) | {"first_tree": "feasible"}


class BitScalingExercise(MinCostExercise):
    name, title, page = "bit-scaling", "Bit scaling", "bit_scaling"
    problem, method = Problem.MIN_COST_MAX_FLOW, Method.BIT_SCALING
    step_limits = (5, 8, 12)
    step_headings = ("Search", "Digit", "Arc", "Reduced cost", "Way back, if any", "New potentials")

    def draw(self, dice: Dice, size: Size) -> Network:
        shape = ladder(dice, *size.of(((1, 2, 1), 1), ((1, 2, 1), 1), ((1, 2, 2, 1), 1)), terminals=True)
        arcs = [Arc(*ends, dice.between(1, size.of(3, 7, 7)), cost=dice.between(1, 9)) for ends in shape.pairs]
        return Network.build(arcs, shape.nodes)

    def suits(self, result: Result, size: Size) -> bool:
        """Every digit is used, a flow is doubled, one search finds no way back, and one takes flow off an arc."""
        phases, real = steps_of(result, scaling.Doubled), range(len(result.network.arcs))
        paths = [step.search.path for step in steps_of(result, scaling.Searched)]
        return (
            len(paths) <= self.most_steps(size)
            and len(phases) == size.of(2, 3, 3)
            and all(phase.arcs for phase in phases)
            and any(phases[-1].flows.values())
            and None in paths
            and any(move.direction < 0 and move.arc in real for path in paths for move in path or ())
        )

    def tasks(self, result: Result) -> list[str]:
        return [
            "Write the capacities in binary. By bit scaling, find the cheapest of the largest flows from s to t.",
            "Record each search, and the flows and potentials at the end of each phase.",
            "Give the flow's value and cost, and show that the last potentials prove it cheapest.",
        ]

    def rules(self, result: Result) -> list[str]:
        assert isinstance(result.trace, scaling.ScalingTrace)
        names, start = result.network.nodes.names, steps_of(result, scaling.Started)[0]
        given = ", ".join(f"π({name}) = {show(x)}" for name, x in zip(names, start.potentials, strict=True) if x)
        return [
            f"Add an unlimited arc t → s of cost {show(result.trace.auxiliary.problem.cost[-1])}. Start with {given}; "
            f"the other potentials, all other capacities and all flows are 0. {REDUCED_COST}",
            "For each binary digit, highest first, double all capacities and flows. Then add a unit to each arc with "
            "a 1 there, in the order of the table.",
            "If that arc i → j has a reduced cost c < 0, run Dijkstra's method from j on the reduced costs of the "
            "residual network. Stop at distance −c, or at i if it is nearer.",
            "Raise π at each node reached by the stopping distance less its own. If i was reached, push one unit "
            "round the cycle.",
        ]

"""An exercise in BiNS: from a given cheapest tree along the efficient boundary."""

from typing import Any

from netflow.algorithms.bins import steps
from netflow.algorithms.kit.spanning_tree import ArcState
from netflow.frontier import FrontierResult
from netflow.model.instance import Problem
from netflow.model.network import Arc, Network
from netflow.model.numbers import UNLIMITED
from netflow.model.tables import Table
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises.cheapest import REDUCED_COST
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import ExerciseKind, Size, are_friendly, by_arc, steps_of
from netflow.teaching.exercises.ladder import Outlines, ladder


class BinsExercise(ExerciseKind):
    name, title, page = "bins", "Efficient boundary (BiNS)", "efficient_boundary"
    problem, method = Problem.FRONTIER, Method.BINS
    step_limits = (3, 4, 5)
    step_headings = ("Pivot", "Eligible arcs, each with its λ", "Enters", "δ", "Leaves", "New totals")

    def draw(self, dice: Dice, size: Size) -> Network:
        outlines: Outlines = size.of([(2, 2)], [(2, 3), (3, 2)], [(1, 2, 2, 1), (1, 3, 2)])
        shape = ladder(dice, dice.pick(outlines), size.of(2, 3, 2))
        arcs = []
        for ends in shape.pairs:
            cost = dice.between(1, 8)
            arcs.append(Arc(*ends, dice.between(5, 15), cost=cost, cost2=max(1, 9 - cost + dice.between(-3, 1))))
        return Network.build(arcs, shape.with_supplies(dice, dice.between(10, 16)), cost2_name="time")

    def suits(self, result: Result, size: Size) -> bool:
        """Each pivot reaches a new corner, λ decides between arcs, and nothing is left to a rule for ties."""
        pivots, pricings = steps_of(result, steps.Pivoted), steps_of(result, steps.Priced)
        lambdas = [value for step in pricings for value in step.lambdas.values()]
        states = steps_of(result, steps.Started)[0].states
        in_tree = sum(states[arc] is ArcState.TREE for arc in range(len(result.network.arcs)))
        return (
            size.of(2, 2, 3) <= len(pivots) <= self.most_steps(size)
            and len(steps_of(result, steps.Cornered)) == len(pivots) + 1
            and in_tree == len(result.network.nodes) - 1
            and -UNLIMITED not in lambdas
            and are_friendly(lambdas, size.of(7, 9, 12))
            and any(len(step.lambdas) > 1 for step in pricings)
            and all(len(step.steepest) <= 1 for step in pricings)
            and all(step.room.count(step.delta) == 1 for step in steps_of(result, steps.Blocked))
        )

    def given_columns(self, result: Result) -> Table:
        start, arcs = steps_of(result, steps.Started)[0], range(len(result.network.arcs))
        return {
            "first flow": [start.flows.get(arc, 0) for arc in arcs],
            "first tree": ["yes" if start.states[arc] is ArcState.TREE else "" for arc in arcs],
        }

    def answer(self, result: Result) -> dict[str, Table]:
        assert isinstance(result, FrontierResult)
        numbers = range(len(result.points))
        corners: Table = {
            "corner": [number + 1 for number in numbers],
            "cost": [point.cost for point in result.points],
            "time": [point.cost2 for point in result.points],
            "cost of a unit of time saved": [None, *result.exchange_rates],
        }
        plans = {f"corner {number + 1}": result.plan(number).flows or () for number in numbers}
        return {"Corners": corners, "Flows": by_arc(result.network, plans)}

    def settings(self, size: Size) -> dict[str, Any]:
        return {"boundary_view": "Pivots (BiNS)"}

    def tasks(self, result: Result) -> list[str]:
        return [
            "The table gives a plan of least cost, and its tree. From there, find every corner of the efficient "
            "boundary between cost and time, by BiNS. Record each pivot.",
            "Plot the corners, and say along each edge what a unit of time saved costs.",
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            f"Keep two potentials, π₁ for cost and π₂ for time. {REDUCED_COST} It is 0 on the tree, which fixes "
            "the potentials up to a constant.",
            "An empty arc is eligible if its reduced cost in time is negative, and a full one if that is positive.",
            "An arc's slope λ is its reduced cost in time ÷ that in cost. The eligible arc with the least λ enters, "
            "and the arc with the least room on its cycle leaves. Stop when no arc is eligible.",
        ]

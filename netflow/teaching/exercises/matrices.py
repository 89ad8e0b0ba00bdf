"""Exercises on a cost matrix: the transportation tableau from each start, and the Hungarian method."""

from typing import Any

from netflow.algorithms.hungarian import steps as hungarian
from netflow.algorithms.kit.matrix import MatrixTrace
from netflow.algorithms.tableau import steps
from netflow.algorithms.tableau.starts import Start
from netflow.model.instance import Problem
from netflow.model.network import Arc, Network, Node
from netflow.model.tables import Table
from netflow.solving import bipartite
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import ExerciseKind, Size, steps_of
from netflow.teaching.tableau_text import RULES, START_NAMES


def _network(dice: Dice, supplies: list[int], demands: list[int], dearest: int) -> Network:
    rows, columns = "ABCDEF"[: len(supplies)], "PQRSTW"[: len(demands)]
    nodes = map(Node, rows + columns, [*supplies, *(-demand for demand in demands)])
    return Network.build([Arc(row, column, cost=dice.between(1, dearest)) for row in rows for column in columns], nodes)


class _MatrixExercise(ExerciseKind):
    page, problem, has_turns = "transportation", Problem.MIN_COST, True

    def settings(self, size: Size) -> dict[str, Any]:
        return {"matrix_view": self.method}

    def own_data(self, result: Result) -> dict[str, Table]:
        nodes, costs = result.network.nodes, result.network.arcs.cost
        rows, columns = [node for node in nodes if node.supply > 0], [node for node in nodes if node.supply < 0]
        table: dict[str, list[Any]] = {"from/to": [*(row.name for row in rows), "Demand"]}
        for at, column in enumerate(columns):
            table[column.name] = [*costs[at :: len(columns)], -column.supply]
        return {"Costs": table | {"Supply": [*(row.supply for row in rows), None]}}

    def answer(self, result: Result) -> dict[str, Table]:
        assert result.flows is not None and isinstance(result.trace, MatrixTrace)
        network, used = result.network, result.flows.nonzero()
        pairs = [network.arcs.label(arc) for arc in used.nonzero()[0].tolist()]
        prices = bipartite.dual_prices(network, result.flows)
        return {
            "Pairs in use": {"pair": pairs, "ships": result.flows.take(used), "cost": network.arcs.cost.take(used)},
            "Prices that prove it (others may too)": {"row or column": network.nodes.names, "u or v": prices},
        }


class NorthWestExercise(_MatrixExercise):
    method = Method.TABLEAU_NORTH_WEST
    name, title = str(method), f"Tableau, {START_NAMES[Start(method)]}"
    step_limits = (3, 4, 5)
    step_headings = ("Pivot", "Enters", "Reduced cost", "Loop", "θ", "Leaves", "New cost")

    def draw(self, dice: Dice, size: Size) -> Network:
        """A large one has supply to spare, and so a dummy column."""
        rows, columns = size.of((3, 3), (3, 4), (4, 4))
        total = dice.between(12, 18)
        supplies, demands = dice.parts(total + size.of(0, 0, 2), rows), dice.parts(total, columns)
        return _network(dice, [5 * amount for amount in supplies], [5 * amount for amount in demands], 12)

    def suits(self, result: Result, size: Size) -> bool:
        """The start leaves work to do. A small one is never degenerate."""
        pivots = steps_of(result, steps.Pivoted)
        amounts = [*(step.amount for step in steps_of(result, steps.Filled)), *(pivot.theta for pivot in pivots)]
        fewest = 1 if self.method is Method.TABLEAU_VOGEL else 2
        is_plain = all(amounts) or size is not Size.SMALL
        return fewest <= len(pivots) <= self.most_steps(size) and is_plain and any(pivot.theta for pivot in pivots)

    def tasks(self, result: Result) -> list[str]:
        return [
            "A cell's small number is the cost of one unit. Make a first plan by the rule below, and give its cost.",
            "Improve it by u-v pricing, and record each pivot. Give the cheapest plan, its cost, and its u and v.",
        ]

    def rules(self, result: Result) -> list[str]:
        last_line = " Once a single row or column is open, take its cheapest cell." * (
            self.method is Method.TABLEAU_VOGEL
        )
        return [
            "Any supply to spare goes to a dummy column, whose cells cost 0 and count like any others.",
            f"{RULES[Start(self.method)]}{last_line} Ship all you can there, and close the row or column that runs "
            "out. If both do, close only the row, unless it is the last open one. A later cell then ships 0.",
            "u is 0 in the first row, and u + v is the cost in every basic cell. The cell with the most negative "
            "cost - u - v enters, and the smallest − cell of its loop leaves.",
            "Every tie goes to the first cell, reading row by row.",
        ]


class LeastCostExercise(NorthWestExercise):
    method = Method.TABLEAU_LEAST_COST
    name, title = str(method), f"Tableau, {START_NAMES[Start(method)]}"


class VogelExercise(NorthWestExercise):
    method = Method.TABLEAU_VOGEL
    name, title = str(method), f"Tableau, {START_NAMES[Start(method)]}"


class HungarianExercise(_MatrixExercise):
    name, title, method = "hungarian", "Hungarian method", Method.HUNGARIAN
    step_limits = (2, 3, 4)
    step_headings = ("Round", "Covering lines", "Least uncovered entry", "New zeros")

    def draw(self, dice: Dice, size: Size) -> Network:
        """A large one has a row too many, and so a dummy column."""
        rows, columns = size.of((4, 4), (5, 5), (6, 5))
        return _network(dice, [1] * rows, [1] * columns, 20)

    def suits(self, result: Result, size: Size) -> bool:
        """The reductions are not enough, and some cover needs both a row and a column."""
        assert isinstance(result.trace, MatrixTrace)
        rounds, rows = steps_of(result, hungarian.Adjusted), result.trace.matrix.height
        is_mixed = any(min(step.lines) < rows <= max(step.lines) for step in rounds)
        return size.of(1, 2, 2) <= len(rounds) <= self.most_steps(size) and is_mixed

    def tasks(self, result: Result) -> list[str]:
        return [
            "Pair each column with a row of its own at least cost, by the Hungarian method. Show each matrix.",
            "Give the pairs and their cost. Check that it equals all that you took off the rows and columns.",
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            "A dummy column of zeros makes the matrix square, if it needs one.",
            "Take each row's least entry off that row. Then do the same for the columns.",
            "Cover the zeros with the fewest lines. If that takes one for each row, assign on zeros. If not, take the "
            "least uncovered entry off all uncovered ones, add it where two lines cross, and cover again.",
            "There may be several covers with the fewest lines. Any will do, and leads to the same cost.",
        ]

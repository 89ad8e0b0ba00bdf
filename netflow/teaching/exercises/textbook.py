"""Exercises in the textbook methods: four for a maximum flow, and two for a cheapest one."""

from itertools import pairwise
from typing import Any

from netflow.algorithms.cycle_cancelling.method import ExcessMoved
from netflow.algorithms.dinic.method import Levelled
from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.push_relabel.method import Pushed, Relabelled
from netflow.model.instance import Problem
from netflow.model.network import Arc, Network
from netflow.model.tables import Table
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises.cheapest import REDUCED_COST, MinCostExercise
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import Size, steps_of
from netflow.teaching.exercises.ladder import Outlines, ladder
from netflow.teaching.exercises.largest import CUT, RESIDUAL, PathsExercise

_OWN_ARCS_FIRST = "At each node, try its own arcs in the order of the table, then those that you could go against."
_POTENTIALS = "Give the flows and their cost, and potentials that prove that no plan is cheaper."


def _paths(result: Result) -> list[tuple[int, ...]]:
    return [step.path for step in steps_of(result, steps.Augmented)]


def _takes_flow_back(result: Result) -> bool:
    return any(way % 2 for path in _paths(result) for way in path)


class FordFulkersonExercise(PathsExercise):
    name, title, method = "ford-fulkerson", "Ford-Fulkerson", Method.FORD_FULKERSON

    def suits(self, result: Result, size: Size) -> bool:
        """The cut is neither the source's arcs nor the sink's, and the run shows the method's idea."""
        inside = 1 < len(result.proof_nodes) < len(result.network.nodes) - 1
        return inside and size.of(3, 4, 5) <= len(_paths(result)) <= self.most_steps(size) and self.is_telling(result)

    def is_telling(self, result: Result) -> bool:
        return _takes_flow_back(result)

    def tasks(self, result: Result) -> list[str]:
        return [
            f"Starting with no flow, find a maximum flow from s to t by the {self.title} method. Record each round.",
            CUT,
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            RESIDUAL,
            "Search depth first from s. At each node, try the arcs that touch it in the order of the table, and never "
            "visit a node twice. Send as much as the path allows.",
            "At s, begin with the arc after the one by which the last path left. After the last arc comes the first.",
        ]


class EdmondsKarpExercise(FordFulkersonExercise):
    name, title, method = "edmonds-karp", "Edmonds-Karp", Method.EDMONDS_KARP

    def rules(self, result: Result) -> list[str]:
        return [
            RESIDUAL,
            f"Take a path with the fewest arcs, by breadth-first search from s. {_OWN_ARCS_FIRST}",
            "Send as much as the path allows.",
        ]


class DinicExercise(FordFulkersonExercise):
    name, title, method = "dinic", "Dinic", Method.DINIC
    step_headings = ("Phase", "Level of each node", "Path from s to t", "Bottleneck", "Flow so far")

    def is_telling(self, result: Result) -> bool:
        """There is a second phase, and one phase has several paths."""
        return 2 <= len(steps_of(result, Levelled)) < len(_paths(result))

    def rules(self, result: Result) -> list[str]:
        return [
            RESIDUAL,
            "Begin a phase by giving each node its level: the fewest arcs of such a path from s.",
            f"Fill paths on which each arc goes up by one level, until none is left. {_OWN_ARCS_FIRST}",
        ]


class PushRelabelExercise(FordFulkersonExercise):
    name, title, method = "push-relabel", "Push-relabel", Method.PUSH_RELABEL
    step_limits = (10, 15, 20)
    step_headings = ("Step", "Node", "Its excess", "Push: to where, and how much", "Relabel: new height")

    def draw(self, dice: Dice, size: Size) -> Network:
        outlines: Outlines = size.of([(1, 2, 1)], [(1, 2, 2, 1)], [(1, 2, 3, 1), (1, 3, 2, 1)])
        shape = ladder(dice, dice.pick(outlines), size.of(1, 0, 1), terminals=True)
        return Network.build([Arc(*ends, dice.between(1, 9)) for ends in shape.pairs], shape.nodes)

    def suits(self, result: Result, size: Size) -> bool:
        """Some excess goes back to the source, and some goes on from one inner node to another."""
        pushes, arcs = steps_of(result, Pushed), list(result.network.arcs)
        used = [(arcs[push.way // 2], push.way % 2) for push in pushes]
        return (
            size.of(6, 10, 14) <= len(pushes) + len(steps_of(result, Relabelled)) <= self.most_steps(size)
            and any(arc.tail == "s" for arc, _ in used)
            and any(arc.tail != "s" and arc.head != "t" and not back for arc, back in used)
        )

    def tasks(self, result: Result) -> list[str]:
        return ["Find a maximum flow from s to t by the push-relabel method. Record each push and each relabel.", CUT]

    def rules(self, result: Result) -> list[str]:
        return [
            f"Give s the height {len(result.network.nodes)} and the other nodes 0. Fill every arc that leaves s.",
            "Nodes with excess, other than s and t, wait in a queue, at first in the order of the alphabet. Work on "
            "the first until it has none. A node that gains excess joins the end.",
            f"Push as much as you can to a node exactly one level lower, along an arc with room or against one with "
            f"flow. {_OWN_ARCS_FIRST}",
            "If no push is possible, relabel: lift the node to one above the lowest node that it could send to.",
        ]


class ShortestPathsExercise(MinCostExercise):
    name, title, page, has_turns = "successive-shortest-paths", "Successive shortest paths", "network_simplex", True
    problem, method = Problem.MIN_COST, Method.SUCCESSIVE_SHORTEST_PATHS
    step_limits = (4, 5, 7)
    step_headings = ("Round", "Cheapest path", "Cost of a unit", "New potentials", "δ", "Cost so far")

    def draw(self, dice: Dice, size: Size) -> Network:
        outlines: Outlines = size.of([(1, 2, 1)], [(1, 2, 2, 1)], [(1, 2, 3, 1), (1, 3, 2, 1)])
        shape = ladder(dice, dice.pick(outlines), size.of(1, 1, 2))
        arcs = [Arc(*ends, dice.between(2, 9), cost=dice.between(1, 9)) for ends in shape.pairs]
        return Network.build(arcs, shape.with_supplies(dice, dice.between(5, 12)))

    def suits(self, result: Result, size: Size) -> bool:
        """A path takes flow back, and each path is dearer than the last."""
        cost = result.network.arcs.cost
        prices = [sum(cost[way // 2] * (-1) ** way for way in path) for path in _paths(result)]
        is_short = size.of(3, 3, 4) <= len(prices) <= self.most_steps(size)
        return is_short and _takes_flow_back(result) and all(one < other for one, other in pairwise(prices))

    def tasks(self, result: Result) -> list[str]:
        return ["Meet the demand at least cost, by successive shortest paths. Record each round.", _POTENTIALS]

    def rules(self, result: Result) -> list[str]:
        return [
            f"Start with no flow, and with every π at 0. {REDUCED_COST} Going against an arc, it changes its sign.",
            f"{RESIDUAL} Find a cheapest one to the demand, by Dijkstra's search on the reduced costs.",
            "If the demand is at distance D, raise π at each nearer node by D less its own distance.",
            "Send as much as the path allows, but no more than is still needed.",
        ]

    def settings(self, size: Size) -> dict[str, Any]:
        return super().settings(size) | {"cost_method": self.method}


class CycleCancellingExercise(ShortestPathsExercise):
    name, title, method = "cycle-cancelling", "Cycle cancelling", Method.CYCLE_CANCELLING
    step_limits = (3, 4, 6)
    step_headings = ("Round", "Negative cycle, node by node", "Cost of a unit", "δ", "Saving", "New total cost")

    def suits(self, result: Result, size: Size) -> bool:
        return size.of(2, 3, 4) <= len(_paths(result)) <= self.most_steps(size)

    def given_columns(self, result: Result) -> Table:
        (first,) = steps_of(result, ExcessMoved)
        return {"first flow": [first.flows.get(arc, 0) for arc in range(len(result.network.arcs))]}

    def tasks(self, result: Result) -> list[str]:
        return [
            "The first flow in the table meets the demand. Make it the cheapest, by cancelling negative cycles.",
            _POTENTIALS,
        ]

    def rules(self, result: Result) -> list[str]:
        return [
            "A cycle may go along an arc that has room, at its cost, or against one with flow, at minus its cost.",
            "Find a cycle whose total is negative, and send as much around it as it allows. Stop when there is none.",
            f"Other cycles than the solution's may be right too. The least cost is the same. {REDUCED_COST}",
        ]

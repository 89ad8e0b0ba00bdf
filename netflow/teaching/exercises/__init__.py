"""Exercises to do by hand, each made from an algorithm, a size and a seed.

>>> generate("feasible-tree", "small", 1).title
'Network simplex: small exercise 1'
"""

from dataclasses import dataclass, replace
from typing import Any

from netflow.model.errors import InputError, SolverError
from netflow.model.network import Network
from netflow.model.solution import Status
from netflow.model.tables import Table
from netflow.model.vector import Vector
from netflow.model.wording import listed
from netflow.solving.result import Result
from netflow.teaching.exercises import matrices, textbook
from netflow.teaching.exercises.cheapest import BigMExercise, BitScalingExercise, FeasibleTreeExercise
from netflow.teaching.exercises.commodities import GubExercise
from netflow.teaching.exercises.compacting import CompactionExercise
from netflow.teaching.exercises.dice import Dice
from netflow.teaching.exercises.kind import ExerciseKind, Size, by_arc
from netflow.teaching.exercises.largest import OverTimeExercise, PathsExercise, SubgraphsExercise
from netflow.teaching.exercises.two_costs import BinsExercise

KINDS: dict[str, ExerciseKind] = {
    kind.name: kind()
    for kind in (
        FeasibleTreeExercise,
        BigMExercise,
        CompactionExercise,
        textbook.FordFulkersonExercise,
        textbook.EdmondsKarpExercise,
        textbook.DinicExercise,
        textbook.PushRelabelExercise,
        textbook.CycleCancellingExercise,
        textbook.ShortestPathsExercise,
        matrices.NorthWestExercise,
        matrices.LeastCostExercise,
        matrices.VogelExercise,
        matrices.HungarianExercise,
        PathsExercise,
        SubgraphsExercise,
        BitScalingExercise,
        BinsExercise,
        GubExercise,
        OverTimeExercise,
    )
}
LARGEST_SEED = 999_999_999
_MOST_DRAWS = 20_000


@dataclass(frozen=True, eq=False)
class Exercise:
    kind: ExerciseKind
    size: Size
    seed: int
    result: Result
    """The checked answer, with its steps. For compaction it is a maximum flow on the original network."""

    @property
    def network(self) -> Network:
        return self.result.network

    @property
    def title(self) -> str:
        return self.network.title

    @property
    def file_stem(self) -> str:
        return f"{self.kind.name}-{self.size}-{self.seed}"

    @property
    def settings(self) -> dict[str, Any]:
        return self.kind.settings(self.size)

    def data(self) -> dict[str, Table]:
        """The question's tables, by title. A column that would be empty is left out."""
        if own := self.kind.own_data(self.result):
            return own
        network, arcs, nodes = self.network, self.network.arcs, self.network.nodes

        def filled(columns: Table) -> Table:
            return {header: [cell or None for cell in column] for header, column in columns.items() if any(column)}

        columns = {"capacity": arcs.capacity, "cost": arcs.cost, network.cost2_name or "": arcs.cost2}
        columns |= {"share": arcs.ratio, "transit time": Vector(arcs.transit_time)}
        tables = {"Arcs": by_arc(network, {**filled(columns), **self.kind.given_columns(self.result)})}
        if ends := [node for node in nodes if node.supply]:
            amounts = {"supply": [max(n.supply, 0) for n in ends], "demand": [max(-n.supply, 0) for n in ends]}
            tables["Nodes"] = {"node": [node.name for node in ends], **filled(amounts)}
        if goods := network.commodities:
            tables["Commodities"] = {
                "name": [good.name for good in goods],
                "from": [listed(list(good.sources)) for good in goods],
                "to": [listed(list(good.sinks)) for good in goods],
                "demand": [sum(good.sinks.values()) for good in goods],
            }
        return tables


def generate(algorithm: str, size: str = Size.SMALL, seed: int = 1) -> Exercise:
    """Draws networks from the seed until one makes a good exercise. The same arguments give the same exercise."""
    for what, name, known in (("algorithm", algorithm, list(KINDS)), ("size", size, list(Size))):
        if name not in known:
            raise InputError(f'There is no exercise of the {what} "{name}". Choose {listed(known, len(known), "or")}.')
    if not is_seed(seed):
        raise InputError(f"The seed must be a whole number from 0 to {LARGEST_SEED:,}, not {seed!r}.")
    kind, size, dice = KINDS[algorithm], Size(size), Dice(f"{algorithm} {size} {seed}")
    title = f"{kind.title}: {size} exercise {seed}"
    for _ in range(_MOST_DRAWS):
        network = replace(kind.draw(dice, size), title=title, description="An exercise, made up from its seed.")
        result = kind.run(network, size)
        if result.status is Status.OPTIMAL and kind.suits(result, size):
            return Exercise(kind, size, seed, result)
    raise SolverError(f"The seed {seed} gives no exercise that suits. Try another.")


def is_seed(value: object) -> bool:
    return type(value) is int and 0 <= value <= LARGEST_SEED

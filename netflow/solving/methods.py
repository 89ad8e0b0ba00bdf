"""The registry of methods. The command's choices, the refusals and the pages all read it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from importlib import import_module
from typing import Any, Self

from netflow.model.instance import BUNDLES, CHOICES, COMMODITIES, PLAIN, SHARES, YIELDS, Problem


class MatrixKind(StrEnum):
    TRANSPORTATION = "transportation"
    ASSIGNMENT = "assignment"


@dataclass(frozen=True)
class MethodSpec:
    module: str
    """Its folder in ``algorithms/``, whose ``method.py`` has ``solve(instance, options)``."""
    problems: tuple[Problem, ...]
    features: frozenset[str] = PLAIN
    """What it handles by itself. Lowerings remove other features, and what is left is refused."""
    options: tuple[str, ...] = ("record",)
    """The fields of ``Options`` that it reads, of those that only some methods take."""
    matrix: MatrixKind | None = None
    """For a method that works on a cost matrix: the only kind of network that it takes."""


_CHEAPEST = (Problem.MIN_COST, Problem.MIN_COST_MAX_FLOW)
_SEVERAL = (Problem.MULTICOMMODITY_MIN_COST, Problem.MULTICOMMODITY_MAX_FLOW)
_TABLEAU = MethodSpec("tableau", _CHEAPEST, matrix=MatrixKind.TRANSPORTATION)


class Method(StrEnum):
    """One row for each method: its name, and its MethodSpec."""

    spec: MethodSpec

    AUTO = (
        "auto",
        MethodSpec("", tuple(Problem), PLAIN | SHARES | YIELDS | CHOICES | {COMMODITIES, BUNDLES}, options=()),
    )
    NETWORK_SIMPLEX = (
        "network-simplex",
        MethodSpec("network_simplex", _CHEAPEST, options=("record", "entering_rule", "start")),
    )
    AUGMENTING = "augmenting", MethodSpec("augmenting", (Problem.MAX_FLOW,), PLAIN | SHARES, ("record", "start"))
    BINS = "bins", MethodSpec("bins", (Problem.FRONTIER,))
    BIT_SCALING = "bit-scaling", MethodSpec("bit_scaling", _CHEAPEST)
    GUB = "gub", MethodSpec("gub", _SEVERAL, PLAIN | {COMMODITIES, BUNDLES})
    FORD_FULKERSON = "ford-fulkerson", MethodSpec("ford_fulkerson", (Problem.MAX_FLOW,))
    EDMONDS_KARP = "edmonds-karp", MethodSpec("edmonds_karp", (Problem.MAX_FLOW,))
    DINIC = "dinic", MethodSpec("dinic", (Problem.MAX_FLOW,))
    PUSH_RELABEL = "push-relabel", MethodSpec("push_relabel", (Problem.MAX_FLOW,))
    SUCCESSIVE_SHORTEST_PATHS = "successive-shortest-paths", MethodSpec("successive_shortest_paths", _CHEAPEST)
    CYCLE_CANCELLING = "cycle-cancelling", MethodSpec("cycle_cancelling", _CHEAPEST)
    TABLEAU_NORTH_WEST = "tableau-north-west", _TABLEAU
    TABLEAU_LEAST_COST = "tableau-least-cost", _TABLEAU
    TABLEAU_VOGEL = "tableau-vogel", _TABLEAU
    HUNGARIAN = "hungarian", MethodSpec("hungarian", _CHEAPEST, matrix=MatrixKind.ASSIGNMENT)

    def __new__(cls, name: str, spec: MethodSpec | None = None) -> Self:
        method = str.__new__(cls, name)
        method._value_ = name
        if spec is not None:
            method.spec = spec
        return method

    @property
    def solve(self) -> Callable[..., Any]:
        """The entry point of a named method. It is imported on first use, which keeps the command quick to start."""
        entry: Callable[..., Any] = import_module(f"netflow.algorithms.{self.spec.module}.method").solve
        return entry


def methods_for(problem: Problem) -> tuple[Method, ...]:
    """Those for networks of any shape, so not the ones that need a cost matrix."""
    return tuple(method for method in Method if problem in method.spec.problems and not method.spec.matrix)

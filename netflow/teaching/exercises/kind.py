"""What each kind of exercise must provide."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from enum import StrEnum
from typing import Any, ClassVar, TypeVar

from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.options import Options
from netflow.model.tables import Table
from netflow.model.trace import Step
from netflow.solve import solve_with
from netflow.solving.methods import Method
from netflow.solving.result import Result
from netflow.teaching.exercises.dice import Dice

T = TypeVar("T")
S = TypeVar("S", bound=Step)


class Size(StrEnum):
    SMALL = "small"
    MEDIUM = "medium"
    LARGE = "large"

    def of(self, small: T, medium: T, large: T) -> T:
        return {Size.SMALL: small, Size.MEDIUM: medium, Size.LARGE: large}[self]


class ExerciseKind(ABC):
    """One algorithm's exercises. Random networks are drawn until one suits, as judged by an exact method's steps."""

    name: ClassVar[str]
    title: ClassVar[str]
    page: ClassVar[str]
    """The route of the page that plays it."""
    problem: ClassVar[Problem]
    method: ClassVar[Method]
    has_turns: ClassVar[bool] = False
    """Whether its page lets a student make the algorithm's choices."""
    step_limits: ClassVar[tuple[int, int, int]]
    step_headings: ClassVar[tuple[str, ...]]
    """The headings of the table in which the student writes each step."""

    @abstractmethod
    def draw(self, dice: Dice, size: Size) -> Network: ...

    @abstractmethod
    def suits(self, result: Result, size: Size) -> bool:
        """Whether this optimal run is short enough to do by hand, and needs the idea of the algorithm."""

    @abstractmethod
    def tasks(self, result: Result) -> list[str]: ...

    @abstractmethod
    def rules(self, result: Result) -> list[str]:
        """All that a student needs to know to take the same steps as the solution."""

    @abstractmethod
    def answer(self, result: Result) -> dict[str, Table]:
        """By title, the tables that give the answer and let a student check its proof."""

    def most_steps(self, size: Size) -> int:
        """The most pivots, rounds, searches or rewrites. The student's table has this many rows."""
        return size.of(*self.step_limits)

    def horizon(self, size: Size) -> int | None:
        return None

    def own_data(self, result: Result) -> dict[str, Table]:
        """The question's tables by title, if tables of arcs and nodes don't suit it."""
        return {}

    def given_columns(self, result: Result) -> Table:
        """Further columns for the question's table of arcs."""
        return {}

    def settings(self, size: Size) -> dict[str, Any]:
        """The settings that make the algorithm's page solve this exercise."""
        horizon = self.horizon(size)
        return {"problem": self.problem} | ({} if horizon is None else {"horizon": horizon})

    def run(self, network: Network, size: Size) -> Result:
        options = Options(self.method, horizon=self.horizon(size), record=True, advise=False)
        return solve_with(network, self.problem, options)


def steps_of(result: Result, kind: type[S]) -> list[S]:
    return [step for step in result.trace or () if isinstance(step, kind)]


def by_arc(network: Network, columns: Table) -> Table:
    return {"arc": [network.arcs.label(arc) for arc in range(len(network.arcs))], **columns}


def are_friendly(numbers: Iterable[Number], denominator: int = 1) -> bool:
    """Whether the numbers are easy to work with by hand: no denominator is larger than the given one."""
    return all(number == UNLIMITED or number.as_integer_ratio()[1] <= denominator for number in numbers)

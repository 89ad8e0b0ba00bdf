"""What every lowering declares, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from netflow.model.instance import Instance
from netflow.model.solution import Solution


class Lowered(Protocol):
    @property
    def instance(self) -> Instance:
        """The simpler instance."""

    def lift(self, solution: Solution) -> Solution:
        """A solution of the simpler instance, as one of the instance that was lowered."""


L = TypeVar("L", bound=Lowered, covariant=True)


@dataclass(frozen=True)
class Lowering(Generic[L]):
    name: str
    removes: frozenset[str]
    keeps: frozenset[str]
    """The features that it carries over. Any other feature in use is an error, never a silent loss."""
    needs: frozenset[str]
    """The features that the simpler instance always has, so that the method must take them."""
    build: Callable[[Instance], L]

    def __call__(self, instance: Instance) -> L:
        instance.refuse_unknown(self.removes | self.keeps, self.name)
        return self.build(instance)

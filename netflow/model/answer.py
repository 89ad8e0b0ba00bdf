"""What a solver claims, with the proof that the checker is asked to confirm.

Signs, everywhere in netflow:

    reduced cost of an arc   = cost - potential[from] + potential[to] + split price + mix price
    reduced cost of a node   = potential, less the value price at a source; it applies to outflow - inflow

Optimal means that whatever has a positive reduced cost is at its lower bound, and a negative one at its upper bound.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypedDict

from netflow.model.numbers import Number
from netflow.model.trace import Trace
from netflow.model.vector import Vector


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"


@dataclass(frozen=True)
class Prices:
    potentials: Vector
    value_price: Number = 0
    """What one more unit of flow from the sources is taken to be worth."""
    split: Vector | None = None
    """By arc. Weighted by ratio they sum to 0 at each split node, so they cancel in any flow that keeps the shares."""
    mix: Vector | None = None
    """Likewise at each assembly node."""


@dataclass(frozen=True)
class Proof:
    """Each part is present where the problem and the status call for it."""

    cost_prices: Prices | None = None
    """Under these, no flow of the same value is cheaper."""
    value_prices: Prices | None = None
    """Under these, with costs set aside, no flow is larger. Without shares they mark a minimum cut."""
    conflict: Prices | None = None
    """Under these, with costs set aside, every flow within the bounds sums to more than 0, where a balanced flow
    sums to exactly 0. Without shares they mark a set of nodes: -1 if it can't get enough, 1 if it can't send enough."""
    ray: Vector | None = None
    """By arc: a cycle or route that can be added to the flow without end, improving it each time."""


class Rounds(TypedDict):
    """How many augmenting subgraphs the paper's search found, and how many the linear program supplied."""

    search: int
    lp: int


@dataclass(frozen=True)
class Answer:
    status: Status
    engine: str
    """What did the work, in the user's words."""
    proof: Proof
    flows: Vector | None = None
    """By arc; negative where an undirected arc is used from head to tail. Feasible, unless it is None."""
    trace: Trace | None = None
    rounds: Rounds | None = None

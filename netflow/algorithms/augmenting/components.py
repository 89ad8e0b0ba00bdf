"""Stages 2 and 3, sections 4.2 and 4.3: a subgraph's components, and the equations that tie them to one variable."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from netflow.algorithms.augmenting.residual import Move, Residual
from netflow.algorithms.kit.elimination import null_space
from netflow.model.numbers import Number, divide, simplest


class Term(NamedTuple):
    """``coefficient`` times the variable of a component: 0.6a."""

    coefficient: Number
    component: int


@dataclass(frozen=True)
class Balance:
    """What the subgraph's arcs bring to a node and take from it, one positive term for each."""

    node: int
    inflow: tuple[Term, ...]
    outflow: tuple[Term, ...]

    @property
    def net_outflow(self) -> dict[int, Number]:
        """By component."""
        net: dict[int, Number] = defaultdict(int)
        for sign, terms in ((1, self.outflow), (-1, self.inflow)):
            for coefficient, component in terms:
                net[component] += sign * coefficient
        return net


@dataclass(frozen=True)
class Components:
    count: int
    terms: Mapping[int, Term]
    """By arc: its change of flow, negative where the subgraph goes against the arc."""
    equations: tuple[Balance, ...]
    """One for each boundary node: a node that the proportions within components don't already balance."""
    source: Balance


class Failure(Enum):
    """Why a subgraph can't augment the flow."""

    ONLY_ZERO = auto()  # The equations have no other solution.
    WRONG_SIGN = auto()  # Some component would have to run backwards.
    NO_GAIN = auto()  # The source gets back at least as much as it sends.


@dataclass(frozen=True)
class Rates:
    """A subgraph's changes of flow, as multiples of one variable: that of the first component that carries any."""

    failure: Failure | None
    dimensions: int = 0
    """How many independent solutions the equations have."""
    values: tuple[Number, ...] = ()
    """By component: its variable, as a multiple of the one that is left."""
    rates: Mapping[int, Number] = field(default_factory=dict)
    """By arc: its change of flow, as such a multiple. Arcs that don't change are left out."""
    gain: Number = 0
    """The net outflow of the source."""

    @property
    def variable(self) -> int:
        return self.values.index(1)


def identify(residual: Residual, moves: Sequence[Move]) -> Components:
    """Section 4.2. Two moves are in one component if one brings flow to a node and only the other takes it on."""
    terminals = (residual.source, residual.sink)
    meeting: dict[int, list[Move]] = defaultdict(list)
    for move in moves:
        for node in move.surplus:
            meeting[node].append(move)
    terms: dict[int, Term] = {}
    count = 0
    for first in moves:
        if next(iter(first.rates)) in terms:
            continue
        amounts: dict[Move, Number] = {first: 1}
        for move in (members := [first]):
            for node, surplus in move.surplus.items():
                if len(meeting[node]) != 2 or node in terminals:
                    continue
                other = meeting[node][meeting[node][0] is move]
                if other not in amounts and (amount := divide(-amounts[move] * surplus, other.surplus[node])) > 0:
                    amounts[other] = amount
                    members.append(other)
        rates = {arc: rate * amount for move, amount in amounts.items() for arc, rate in move.rates.items()}
        largest = max(max(rates.values()), -min(rates.values()))
        terms |= {arc: Term(divide(rate, largest), count) for arc, rate in rates.items()}
        count += 1
    balances = _balances(residual, terms)
    inner = (balance for node, balance in balances.items() if node not in terminals)
    equations = tuple(balance for balance in inner if any(balance.net_outflow.values()))
    return Components(count, terms, equations, balances.get(residual.source, Balance(residual.source, (), ())))


def _balances(residual: Residual, terms: Mapping[int, Term]) -> dict[int, Balance]:
    sides: dict[int, tuple[list[Term], list[Term]]] = defaultdict(lambda: ([], []))
    for arc, (rate, component) in terms.items():
        tail, head = residual.arcs.tail[arc], residual.arcs.head[arc]
        origin, target, term = (tail, head, rate) if rate > 0 else (head, tail, -rate)
        sides[origin][1].append(Term(term, component))
        sides[target][0].append(Term(term, component))
    return {node: Balance(node, tuple(inflow), tuple(outflow)) for node, (inflow, outflow) in sides.items()}


def solve(components: Components) -> Rates:
    """Section 4.3. If several variables are left free, each is tried alone, and the first that gains is taken."""
    every = range(components.count)
    basis = null_space((equation.net_outflow for equation in components.equations), every)
    solutions = []
    for vector in basis.values():
        values = tuple(divide(vector.get(component, 0), vector[min(vector)]) for component in every)
        rates = {arc: simplest(rate * values[part]) for arc, (rate, part) in components.terms.items() if values[part]}
        gain = simplest(sum(rate * values[part] for part, rate in components.source.net_outflow.items()))
        failure = Failure.WRONG_SIGN if min(values) < 0 else Failure.NO_GAIN if gain <= 0 else None
        solutions.append(Rates(failure, len(basis), values, rates, gain))
    return min(solutions, key=lambda solution: solution.failure is not None, default=Rates(Failure.ONLY_ZERO))

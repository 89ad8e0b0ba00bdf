"""Solves a cost matrix as a network, and gives the solution by row and column."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from netflow.formats.tables.cost_matrix import CostMatrix
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.numbers import Number, show
from netflow.model.solution import Status
from netflow.model.vector import Indices, Vector
from netflow.model.wording import counted
from netflow.solve import solve
from netflow.solving import bipartite
from netflow.solving.float_totals import ROUNDING_ERROR
from netflow.solving.result import Result
from netflow.transportation.matrix import as_network


@dataclass(frozen=True)
class SolvedPairs:
    """The solved network of a cost matrix, numbered as in ``as_network``. Costs and prices keep their signs."""

    height: int
    """The number of rows."""
    maximise: bool
    network: Network
    result: Result
    """The result for the network that was solved, whose costs are negated when maximising."""
    flows: Vector
    remainder: bipartite.Remainder
    prices: Vector | None
    """By node; None unless optimal."""

    @property
    def status(self) -> Status:
        return Status.INFEASIBLE if self.remainder.blocked else Status.OPTIMAL

    @property
    def total(self) -> Number:
        return self.flows.dot(self.network.arcs.cost)

    @property
    def cells(self) -> tuple[Indices, Indices]:
        """The row and the column of each arc."""
        return self.network.arcs.tail, self.network.arcs.head - self.height

    @property
    def used(self) -> Indices:
        return np.flatnonzero(self.flows.nonzero())

    @property
    def reduced_costs(self) -> Vector | None:
        """By arc: how the total changes for each unit that is forced onto it."""
        if self.prices is None:
            return None
        arcs = self.network.arcs
        return (arcs.cost - self.prices.take(arcs.tail) - self.prices.take(arcs.head)).without_noise(arcs.cost)

    @property
    def summary(self) -> str:
        is_assignment = bipartite.has_unit_amounts(self.network)
        kind = "assignment" if is_assignment else "plan"
        sent = counted(len(self.used), "pair") if is_assignment else f"send {show(self.flows.sum())}"
        figures = f"{sent} {'for a total of' if self.maximise else 'at cost'} {show(self.total)}"
        if self.remainder.blocked:
            return f"No full {kind} exists. The best partial one: {figures}. {self.remainder.who}"
        return f"{'Best' if self.maximise else 'Cheapest'} {kind}: {figures}. {self.remainder.who}".strip()

    @property
    def reason(self) -> str:
        beats = "gains more" if self.maximise else "costs less"
        return self.remainder.blocked or (
            f"No pair {beats} than the prices of its row and its column together, and the pairs in use match them."
        )


@dataclass(frozen=True)
class Shipment(SolvedPairs):
    """With the matrix itself, for a page to show."""

    matrix: CostMatrix


def ship(matrix: CostMatrix, maximise: bool = False, **options: Any) -> Shipment:
    """Solves the matrix. ``options`` are passed to ``netflow.solve``."""
    return Shipment(**vars(solve_pairs(as_network(matrix), len(matrix.sources), maximise, **options)), matrix=matrix)


def solve_pairs(network: Network, height: int, maximise: bool, **options: Any) -> SolvedPairs:
    posed = network
    if maximise:
        posed = replace(network, arcs=replace(network.arcs, cost=-network.arcs.cost), cost_name="negated gain")
    result = _most_for_least(posed, options)
    flows = result.flows
    assert flows is not None
    if result.tolerance and not (flows.is_exact and flows.scale == 1):
        flows = Vector.approximate(flows.floats()).without_noise(Vector.of([flows.largest()]))
    remainder, reduced, prices = bipartite.remainder(posed, flows), result.proved.verdict.for_cost, None
    if not remainder.blocked:
        prices = bipartite.dual_prices(posed, flows, reduced.arcs if reduced else None) * (-1 if maximise else 1)
    return SolvedPairs(height, maximise, network, result, flows, remainder, prices)


def _most_for_least(network: Network, options: dict[str, Any]) -> Result:
    """Every demand is met if that is possible; otherwise the supplies and the demands are both limits."""
    nodes = network.nodes
    if not (nodes.supply > 0).any():
        # A maximum flow would take the rows for sources without a limit.
        network = replace(network, nodes=replace(nodes, supply=Vector.full(len(nodes))))
    may_suffice = network.nodes.supply.sum() >= -ROUNDING_ERROR * abs(network.nodes.supply).sum()
    if may_suffice and (result := solve(network, Problem.MIN_COST, **options)).flows is not None:
        return result
    return solve(network, Problem.MIN_COST_MAX_FLOW, **options)

"""The base case of a what-if analysis: a network, problem and options. Changed copies are solved from a warm start."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from netflow.model.errors import InputError
from netflow.model.instance import Problem
from netflow.model.network import Network
from netflow.model.numbers import Number, simplest
from netflow.model.options import Options
from netflow.model.scenario import Change
from netflow.model.solution import Status
from netflow.model.validation import validate
from netflow.model.vector import Indices
from netflow.solve import solve_with
from netflow.solving import choice
from netflow.solving.posing import pose
from netflow.solving.result import Result
from netflow.whatif.changes import changed

_SERVING = {
    Problem.MIN_COST: Problem.MIN_COST_MAX_FLOW,
    Problem.MULTICOMMODITY_MIN_COST: Problem.MULTICOMMODITY_MAX_FLOW,
}
_NOISE = 1e-8


@dataclass(frozen=True)
class Delivery:
    """The flow and cost of one solve. If the demands can't all be met, those of the plan that serves the most."""

    flow: Number | None
    """None if the problem is unbounded, or if lower bounds rule out every flow."""
    cost: Number | None
    """None in those cases too, and if the problem does not minimise cost."""
    unmet: Number = 0
    result: Result | None = field(default=None, compare=False)


def difference(after: Number, before: Number) -> Number:
    """``after - before``, or 0 if they are floats that differ only by rounding error."""
    change = simplest(after - before)
    return 0 if isinstance(change, float) and abs(change) <= _NOISE * max(after, -after, before, -before) else change


@dataclass(frozen=True)
class BaseCase:
    network: Network
    problem: Problem
    options: Options

    @staticmethod
    def of(network: Network, problem: Problem | None, options: Options, one_criterion: bool = True) -> "BaseCase":
        """Chooses the problem, sources and sinks from the unchanged network, so that no change can move them."""
        validate(network)
        if problem is None:
            problem = choice.suggested_problem(replace(network, cost2_name=None) if one_criterion else network, options)
        if problem is Problem.FRONTIER and one_criterion:
            raise InputError(
                "This analysis needs one criterion, and frontier has two. Use min-cost or min-cost-max-flow."
            )
        if problem in (Problem.MAX_FLOW, Problem.MIN_COST_MAX_FLOW) or (
            problem is Problem.FRONTIER and not choice.has_demands(network, options)
        ):
            terminals = pose(network, Problem.MAX_FLOW, options).terminals
            options = _between(network, options, terminals.sources, terminals.sinks)
        return BaseCase(network, problem, replace(options, warm={}, advise=False))

    @property
    def meets_demands(self) -> bool:
        return self.problem in _SERVING

    def solve(self, network: Network) -> Result:
        # Progress is told by the analysis, which knows how far it has come.
        return solve_with(network, self.problem, replace(self.options, watch=self.options.watch.quiet()))

    def serve_most(self, network: Network) -> Result | None:
        """The plan that meets as much of the demand as can be met; with one commodity, the cheapest such plan."""
        nodes, case = network.nodes, replace(self, problem=_SERVING[self.problem])
        if self.problem.is_multicommodity:
            return case.solve(network)
        demands = nodes.supply < 0
        # A source with no stated supply gets one that can't bind, so that it still sends in period 0 only.
        supply = nodes.supply.where(~nodes.is_source | nodes.supply.nonzero(), -nodes.supply.take(demands).sum())
        if not ((supply > 0).any() and demands.any()):
            return None
        options = _between(network, self.options, np.flatnonzero(supply > 0), np.flatnonzero(demands))
        result = replace(case, options=options).solve(replace(network, nodes=replace(nodes, supply=supply)))
        return replace(result, notices=())

    def delivery_after(self, changes: Iterable[Change] = ()) -> Delivery:
        network = changed(self.network, changes)
        return self.delivery(self.solve(network))

    def delivery(self, result: Result) -> Delivery:
        unmet: Number = 0
        if result.status is Status.INFEASIBLE and self.meets_demands:
            demand, served = result.instance.terminals.demand, self.serve_most(result.network)
            if served is None:
                has_no_flow = result.network.arcs.lower.any()
                return Delivery(None, None, 0, result) if has_no_flow else Delivery(0, 0, demand, result)
            result, unmet = served, difference(demand, served.flow_value) if served.flow_value is not None else 0
        return Delivery(result.flow_value, result.cost if result.problem.minimises_cost else None, unmet, result)


def _between(network: Network, options: Options, sources: Indices, sinks: Indices) -> Options:
    names = network.nodes.names
    return replace(
        options, sources=tuple(names[v] for v in sources.tolist()), sinks=tuple(names[v] for v in sinks.tolist())
    )

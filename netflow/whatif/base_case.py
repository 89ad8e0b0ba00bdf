"""The base case of a what-if analysis: a network, problem and options. Changed copies are solved from a warm start."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from netflow.frontier import solving as frontier
from netflow.model.edits import How
from netflow.model.errors import InputError
from netflow.model.instance import CHOICES, Problem
from netflow.model.network import Network
from netflow.model.notices import guesses
from netflow.model.numbers import UNLIMITED, Number, exact, simplest
from netflow.model.options import Options
from netflow.model.scenario import Action, Change
from netflow.model.solution import Status
from netflow.model.validation import validate
from netflow.model.vector import Indices
from netflow.solve import solve_with
from netflow.solving import choice
from netflow.solving.posing import horizon_of, pose
from netflow.solving.result import Result
from netflow.solving.run import answer
from netflow.whatif.amount_changes import emptied
from netflow.whatif.changes import changed, leaves_nothing
from netflow.whatif.openings import HELD, Openings, has_choices
from netflow.whatif.serving import finished, has_penalties, required, serve_most

_NOISE = 1e-8


@dataclass(frozen=True)
class Delivery:
    """The flow and cost of one solve. If the demands can't all be met, those of the plan that serves the most."""

    flow: Number | None
    """None if the problem is unbounded, or if lower bounds rule out every flow."""
    cost: Number | None
    """None in those cases too, and if the problem does not minimise cost."""
    served: Number | None = None
    """The flow, less what goes to demands that have a penalty."""
    unmet: Number = 0
    """Of the demand that has no penalty."""
    forgone: Number = 0
    """The demand that has a penalty, and goes unmet."""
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
    known: Result | None = None
    """The answer for the network itself, if it is at hand. Later solves can't start from it."""
    openings: Openings | None = None
    """If they are held. Results are then for the linear network that they leave."""

    @staticmethod
    def of(network: Network, problem: Problem | None, options: Options, one_criterion: bool = True) -> "BaseCase":
        """Takes the problem, sources, sinks and horizon from the unchanged network, so that no change moves them."""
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
        return BaseCase(network, problem, replace(options, horizon=horizon_of(network, options), warm={}, advise=False))

    @property
    def meets_demands(self) -> bool:
        return self.problem in (Problem.MIN_COST, Problem.MULTICOMMODITY_MIN_COST)

    @property
    def guesses(self) -> tuple[str, ...]:
        """Those made in reading the network, and in deciding what it sends and receives."""
        is_frontier = self.problem is Problem.FRONTIER
        problem = frontier.underlying_problem(self.network, self.options) if is_frontier else self.problem
        return guesses((*self.network.notices, *pose(self.network, problem, self.options).notices))

    @property
    def quiet(self) -> Options:
        """For one solve of many. Progress is told by the analysis, which knows how far it has come."""
        return replace(self.options, watch=self.options.watch.quiet())

    def knowing(self, result: Result) -> "BaseCase":
        """So that the search for the base's openings is not made again."""
        return replace(self, known=result) if has_choices(result.instance) else self

    def with_openings_held(self) -> "BaseCase":
        """With the base plan's open-or-closed choices, if there are any, in every later solve."""
        if self.openings or not any(field.feature in CHOICES for field in self.network.fields_in_use):
            return self
        result = self.known or self.solve(self.network)
        chosen = self.delivery(result).result
        if chosen is None or chosen.checked_plan is None:
            raise InputError(f"This analysis is for the openings of a plan, and there is none. {result.summary}")
        return replace(self, known=None, openings=Openings.of(chosen.checked_plan))

    def qualified(self, summary: str) -> str:
        return summary if self.openings is None else f"{summary} {HELD}"

    def under(self, changes: Sequence[Change], network: Network, base: Result | None = None) -> "BaseCase":
        """The case for the network that these changes make: with their limits. ``base`` has the base plan."""
        if self.problem.maximises_flow and _empties_an_end(self.network, network, changes):
            raise InputError("In a maximum flow, a supply or a demand of 0 means no limit. Close the node instead.")
        options = self.options
        for change in changes:
            if change.action is Action.LIMIT_SITES:
                options = replace(options, max_open=int(change.value or 0))
            elif change.action is Action.LIMIT_COST2:
                options = replace(options, max_cost2=self._second_limit(change, base))
        return self if options is self.options else replace(self, options=options, known=None)

    def _second_limit(self, change: Change, base: Result | None) -> Number | None:
        if self.problem is Problem.FRONTIER:
            raise InputError(
                "A limit on the second cost picks one plan from the frontier. Compare by min-cost instead."
            )
        if change.how is How.SET:
            return None if change.value == UNLIMITED else change.value
        if base is None or base.checked_plan is None:
            raise InputError("The base has no plan to measure that limit from. Give the limit as a number.")
        return change.edit.of(exact(base.checked_plan.cost2))

    def solve(self, network: Network) -> Result:
        if self.openings is not None:
            validate(network)
            return answer(self.openings.held_in(pose(network, self.problem, self.options)), self.quiet)
        if network is self.network and self.known and self.known.status is not Status.FEASIBLE:
            return self.known
        # Beside a search for openings a warm start saves little. Without one, ties fall as they do in ``solve``.
        is_search = any(field.feature in CHOICES for field in network.fields_in_use)
        return solve_with(network, self.problem, replace(self.quiet, warm=None) if is_search else self.quiet)

    def delivery_after(self, changes: Sequence[Change] = ()) -> Delivery:
        """Never from a search for openings that was stopped."""
        network = changed(self.network, changes)
        return self.delivery(finished(self.under(changes, network).solve(network), self.options))

    def delivery(self, result: Result) -> Delivery:
        instance, held_cost = result.instance, self.openings.fixed_cost if self.openings else 0
        is_short = result.status is Status.INFEASIBLE and self.meets_demands
        if is_short and instance.max_cost2 is not None:
            return Delivery(None, None, result=result)
        if is_short:
            if (most := serve_most(instance, self.quiet)) is None:
                if has_penalties(instance) or result.network.arcs.lower.any():
                    return Delivery(None, None, result=result)
                return Delivery(0, held_cost, 0, instance.terminals.demand, result=result)
            result = most
        served = result.flow_value
        forgone: Number = 0
        if (plan := result.checked_plan) is not None and has_penalties(instance):
            served = plan.handled.take(required(instance)).sum()
            forgone = plan.unmet.take(~required(instance)).sum()
        unmet = difference(instance.terminals.demand, served) if is_short and served is not None else 0
        cost = simplest(result.cost + held_cost) if result.cost is not None and result.problem.minimises_cost else None
        return Delivery(result.flow_value, cost, served, unmet, forgone, result)


def _empties_an_end(before: Network, after: Network, changes: Sequence[Change]) -> bool:
    """Whether an edit took a node's amount to 0, while some lane of that node is still open."""
    if not any(map(leaves_nothing, changes)):
        return False
    zeros, arcs = emptied(before, after), after.arcs
    return bool(((zeros[arcs.tail] | zeros[arcs.head]) & arcs.capacity.nonzero()).any())


def _between(network: Network, options: Options, sources: Indices, sinks: Indices) -> Options:
    names = network.nodes.names
    return replace(
        options,
        sources=tuple(names[v] for v in np.unique(sources).tolist()),
        sinks=tuple(names[v] for v in np.unique(sinks).tolist()),
    )
